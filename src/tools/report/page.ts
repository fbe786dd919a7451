import type { Warning } from '../../base/warnings.ts';
import type { PostprocessDict } from '../../contract/dict-format.ts';
import type { DriftVerdict } from '../../contract/drift-format.ts';
import type { Comparison } from '../drift/verdict.ts';
import { unlabelledRowsNote } from '../explain/findings.ts';
import { columnsSection } from './columns-section.ts';
import { driftSection } from './drift-section.ts';
import { counted, whole } from './figures.ts';
import { barRows, folded, html, Markup } from './markup.ts';
import { modelSection } from './model-section.ts';
import { STYLE } from './style.ts';

export interface NewRows {
  comparisons: Comparison[];
  verdicts: DriftVerdict[];
  warnings: Warning[];
}

const MOST_ROWS_SHOWN = 15;
const MEASURES = { accuracy: 'accuracy', r2: 'R²', mixed: 'score' };

function importanceSection({ featureImportance, importanceBase }: PostprocessDict): Markup | undefined {
  if (!featureImportance || !importanceBase) return undefined;
  const measure = MEASURES[importanceBase.measure];
  const bars = barRows(
    featureImportance.map(({ column, metric }) => ({
      label: html`<bdi>${column}</bdi>`,
      value: metric,
      text: metric.toFixed(3),
    })),
  );
  return html`<p class="note">The ${measure} that a model loses on held-out rows when a column is shuffled.
    With none shuffled, it is ${importanceBase.score.toFixed(3)}.</p>
    <div class="card">${folded(bars, MOST_ROWS_SHOWN, (part) => html`<div class="bars wide">${part}</div>`)}</div>`;
}

function warningsSection(warnings: readonly Warning[]): Markup {
  if (warnings.length === 0) return html`<p class="note">Nothing was dropped, guessed or replaced.</p>`;
  const items = warnings.map(({ code, message }) => html`<li><code>${code}</code> <bdi>${message}</bdi></li>`);
  return html`<div class="card">${folded(items, MOST_ROWS_SHOWN, (part) => html`<ul class="warnings">${part}</ul>`)}</div>`;
}

function overview({ trainRowCount, features, labels, idColumns }: PostprocessDict): string {
  const names = (role: string, list: readonly string[]): string =>
    list.length === 0 ? '' : ` ${role}${list.length > 1 ? 's' : ''}: ${list.join(', ')}.`;
  const labelNames = labels.sources.map(({ name }) => name);
  return `${counted(features.sources.length, 'source column')} became ${counted(features.columns.length, 'feature')}, fitted on ${counted(trainRowCount, 'row')}.${names('Label', labelNames)}${names('ID column', idColumns)}`;
}

export function page(title: string, dict: PostprocessDict, newRows?: NewRows): Markup {
  const ofNewRows = newRows?.warnings.map((each) => ({ ...each, message: `In the new rows: ${each.message}` })) ?? [];
  const warnings = [...dict.warnings, ...ofNewRows];
  const flagged = newRows?.verdicts.filter(({ verdict }) => verdict !== 'stable');
  const sections = [
    {
      id: 'drift',
      heading: 'Drift',
      tally: `${flagged?.length} of ${newRows?.verdicts.length}`,
      body: newRows && driftSection(newRows.verdicts, newRows.comparisons),
    },
    { id: 'model', heading: 'Model', body: dict.finalModel && modelSection(dict.finalModel) },
    {
      id: 'columns',
      heading: 'Columns',
      tally: whole(dict.features.sources.length + dict.labels.sources.length),
      body: columnsSection(dict),
    },
    { id: 'importance', heading: 'Feature importance', body: importanceSection(dict) },
    { id: 'warnings', heading: 'Warnings', tally: whole(warnings.length), body: warningsSection(warnings) },
  ].filter(({ body }) => body);
  return html`<!doctype html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      <meta name="generator" content="mungetree">
      <title>${title}</title>
      <style>${new Markup(STYLE)}</style>
    </head>
    <body>
      <header><h1>${title}</h1><p>${[overview(dict), ...unlabelledRowsNote(dict)].join(' ')}</p></header>
      <nav>${sections.map(({ id, heading, tally }) => html`<a href="#${id}">${heading} ${tally && html`<b>${tally}</b>`}</a>`)}</nav>
      <main>${sections.map(({ id, heading, body }) => html`<section id="${id}"><h2>${heading}</h2>${body}</section>`)}</main>
    </body>
    </html>
  `;
}
