import * as Plot from '@observablehq/plot';
import { total } from '../../base/stats/two-sample.ts';
import type { CalibrationBin, Evaluation } from '../../contract/evaluation-format.ts';
import type { FinalModel } from '../../contract/model-format.ts';
import { heldOutRows, NO_SCORES, scoreRows } from '../explain/scores.ts';
import { counted, percent, whole } from './figures.ts';
import { barRows, folded, html, type Markup, note } from './markup.ts';
import { plot, tickText } from './plot.ts';

const MOST_CLASSES_DRAWN = 12;
/** With more classes than this, the matrix's columns are headed by numbers. */
const MOST_CLASSES_NAMED_TWICE = 4;
const MOST_COLUMNS_SHOWN = 10;
/** The strongest tint of a cell, in percent, under which its count can still be read. */
const STRONGEST_TINT = 55;

const card = (heading: string, about: string, body: Markup): Markup =>
  html`<article class="card"><h3>${heading}</h3>${note(about)}${body}</article>`;

function scoresCard(evaluation: Evaluation): Markup {
  const rows = scoreRows([evaluation.metrics, evaluation.constant]).map(
    ({ name, better, values }) =>
      html`<tr><th scope="row">${name}</th>${values.map((value) => html`<td>${value}</td>`)}<th>${better}</th></tr>`,
  );
  const table = html`<table class="scores"><tr><th></th><th>Model</th><th>Constant</th><th>Better</th></tr>${rows}</table>`;
  return card('Scores', `On ${heldOutRows(evaluation)}, beside a constant guess from the training labels.`, table);
}

function confusionCard(classes: readonly string[], confusion: readonly number[][]): Markup {
  const sizes = confusion.map((row) => total(row));
  const commonest = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]).slice(0, MOST_CLASSES_DRAWN);
  const drawn = commonest.sort((a, b) => a - b);
  const isNumbered = drawn.length > MOST_CLASSES_NAMED_TWICE;
  const name = (place: number): Markup => html`<bdi>${classes[place]}</bdi>`;
  const heads = drawn.map(
    (place, at) => html`<th scope="col" title="${classes[place]}">${isNumbered ? at + 1 : name(place)}</th>`,
  );
  const rows = drawn.map((actual, at) => {
    const cells = drawn.map((predicted) => {
      const count = confusion[actual][predicted];
      const tint = Math.round(STRONGEST_TINT * Math.sqrt(count / (sizes[actual] || 1)));
      return html`<td${actual === predicted && html` class="right"`} style="--share:${tint}%">${whole(count)}</td>`;
    });
    return html`<tr><th scope="row" title="${classes[actual]}">${isNumbered && `${at + 1}. `}${name(actual)}</th>${cells}</tr>`;
  });
  const cut = drawn.length < classes.length ? ` These are the ${drawn.length} commonest of ${classes.length}.` : '';
  const table = html`<table class="confusion${isNumbered && ' many'}"><tr><th></th>${heads}</tr>${rows}</table>`;
  return card('Confusion matrix', `Actual classes run down, and predicted ones across.${cut}`, table);
}

/** A plot with one scale on both axes, and the diagonal on which a perfect model would lie. */
function diagonalPlot(
  description: string,
  scale: Plot.ScaleOptions & { domain: number[] },
  marks: Plot.Markish[],
): Markup {
  const axis = { ...scale, ticks: 4, tickSize: 0, grid: true, inset: 6, labelArrow: false };
  const diagonal = scale.domain.map((end) => [end, end]);
  return plot(description, {
    height: 210,
    marginTop: 22,
    marginLeft: 42,
    marginRight: 16,
    marginBottom: 32,
    x: { ...axis, label: 'Predicted' },
    y: { ...axis, label: 'Actual' },
    r: { range: [0, 7] },
    marks: [Plot.line(diagonal, { strokeDasharray: '3 3', strokeWidth: 1 }), ...marks],
  });
}

function calibrationCard(bins: readonly CalibrationBin[], classes: readonly string[] = []): Markup {
  const place = { x: 'predicted', y: 'actual' };
  const most = Math.max(...bins.map(({ rows }) => rows));
  const figure = diagonalPlot('The calibration curve', { domain: [0, 1], tickFormat: percent }, [
    Plot.line(bins, { ...place, stroke: 'var(--train)', strokeOpacity: 0.5 }),
    Plot.dot(bins, {
      ...place,
      // A bin of a few rows must still be seen.
      r: ({ rows }) => rows + most / 20,
      fill: 'var(--train)',
      title: ({ rows }) => counted(rows, 'row'),
    }),
  ]);
  const subject = classes.length === 2 ? `"${classes[1]}"` : 'the likeliest class';
  return card(
    'Calibration',
    `The probability of ${subject}, against how often it came true. Larger dots hold more rows.`,
    figure,
  );
}

function sampleCard({ actual, predicted }: NonNullable<Evaluation['sample']>): Markup {
  const values = [...actual, ...predicted];
  const scale = { domain: [Math.min(...values), Math.max(...values)], tickFormat: tickText };
  const dots = Plot.dot(actual, { x: predicted, y: actual, r: 2, fill: 'var(--train)', fillOpacity: 0.55 });
  const figure = diagonalPlot('Predicted against actual labels', scale, [dots]);
  return card(
    'Predicted against actual',
    `${counted(actual.length, 'held-out row')}. A perfect model would lie on the line.`,
    figure,
  );
}

function importanceCard(importance: Evaluation['importance']): Markup {
  const bars = barRows(
    importance.map(({ column, share }) => ({ label: html`<bdi>${column}</bdi>`, value: share, text: percent(share) })),
  );
  const body = folded(bars, MOST_COLUMNS_SHOWN, (part) => html`<div class="bars wide">${part}</div>`);
  return card(
    'Importance by source column',
    "Each column's share of how far the predictions move when it is shuffled.",
    body,
  );
}

/** How the dict's model did on rows that it did not train on, and what it relies on. */
export function modelSection({ evaluation }: FinalModel): Markup {
  if (!evaluation) return note(`The dict holds a model of the labels. ${NO_SCORES}`);
  const { classes, confusion, calibration, sample, importance } = evaluation;
  return html`<div class="cards model">
      ${scoresCard(evaluation)}
      ${classes && confusion && confusionCard(classes, confusion)}
      ${calibration && calibrationCard(calibration, classes)}
      ${sample && sampleCard(sample)}
    </div>
    ${importance.length > 0 && importanceCard(importance)}`;
}
