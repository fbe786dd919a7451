import { plural } from '../../base/errors.ts';
import { readSettings } from '../../base/settings.ts';
import type { PostprocessDict, SidePlan, SourceOutput, SourcePlan } from '../../contract/dict-format.ts';
import { makerOfSlots } from '../../contract/summaries.ts';
import { describeReader } from '../../data/reader/describe.ts';
import { openDict } from '../../serve/load/load-dict.ts';
import type { CodeOptions } from '../../serve/options/replay-options.ts';
import { CODE_SETTINGS } from '../../serve/options/shared.ts';
import { readColumns } from '../../serve/replay/intake.ts';
import { stepsWithOutput, unlabelledRowsNote } from './findings.ts';
import { printable } from './printable.ts';
import { evaluationLines } from './scores.ts';

interface Branch {
  text: string;
  branches: Branch[];
}

const MOST_NAMES = 4;

const drawn = (branches: readonly Branch[]): string[] =>
  branches.flatMap(({ text, branches: inner }, position) => {
    const isLast = position === branches.length - 1;
    return [`${isLast ? '└─' : '├─'} ${text}`, ...drawn(inner).map((line) => `${isLast ? ' ' : '│'}  ${line}`)];
  });

const heading = (title: string): string[] => [title, '─'.repeat(title.length)];

const listed = (names: readonly string[]): string =>
  names.length > MOST_NAMES
    ? `${names[0]}, ${names[1]}, …, ${names.at(-1)} (${names.length} columns)`
    : names.join(', ');

function infillNote({ infill }: SourceOutput): string {
  if (infill === 'standard') return '';
  return infill === 'learned' ? ', gaps filled by a model' : `, gaps filled by ${infill.method}`;
}

function outcome(outputs: readonly SourceOutput[], { columns, reductions }: SidePlan): string {
  if (outputs.length === 0) return '';
  const names = new Set(outputs.map(({ name }) => name));
  const returned = columns.filter(({ from }) => names.has(from));
  const type = outputs[0].type === 'cell' ? 'as it came' : outputs[0].type;
  const fates = reductions
    .filter(({ inputs }) => inputs.some((name) => names.has(name)))
    .map(({ kernel }) => `into ${kernel}`);
  if (returned.length > 0)
    fates.unshift(`${listed(returned.map(({ name }) => name))} [${type}${infillNote(outputs[0])}]`);
  return ` → ${fates.join(' and ') || 'left out'}`;
}

function sourceLines(source: SourcePlan, side: SidePlan): string[] {
  const makers = makerOfSlots(source);
  const shown = stepsWithOutput(source);
  const madeBy = (step: number | undefined) => source.outputs.filter(({ slot }) => makers[slot] === step);
  const branchesOf = (parent: number | undefined): Branch[] =>
    source.steps.flatMap(({ category, inputs }, step) =>
      makers[inputs[0]] === parent && shown.has(step)
        ? { text: category + outcome(madeBy(step), side), branches: branchesOf(step) }
        : [],
    );
  const readAs = [...new Set(source.readers.map(describeReader))].join('; ');
  const root = `${source.name}: ${source.category}${outcome(madeBy(undefined), side)}`;
  return [
    root,
    ...[`Read as ${readAs}. ${source.reason}`, ...drawn(branchesOf(undefined))].map((line) => `  ${line}`),
    '',
  ];
}

function sideLines(title: string, side: SidePlan): string[] {
  if (side.sources.length === 0) return [];
  const reductions = side.reductions.flatMap(({ kernel, inputs, outputs }) => [
    `${kernel} of ${plural(inputs.length, 'column')} → ${listed(outputs.map(({ name }) => name))}`,
    '',
  ]);
  return [...heading(title), ...side.sources.flatMap((source) => sourceLines(source, side)), ...reductions];
}

function importanceLines({ featureImportance: ranked, importanceBase: base }: PostprocessDict): string[] {
  if (!ranked || !base) return [];
  const lines = ranked.map(({ column, metric }) => `${metric.toFixed(3).padStart(7)}  ${column}`);
  return [...heading(`Loss of ${base.measure} (${base.score.toFixed(3)}) when a column is shuffled`), ...lines, ''];
}

const modelLines = ({ finalModel }: PostprocessDict): string[] =>
  finalModel ? [...heading('Model'), ...evaluationLines(finalModel.evaluation), ''] : [];

/** What a dict does, as text: each source column, why it got its category, and the tree of its outputs. */
export function explain(postprocessDict: PostprocessDict, options?: Pick<CodeOptions, 'encryptKey'>): string {
  const { encryptKey } = readSettings({ encryptKey: CODE_SETTINGS.encryptKey }, options, 'option');
  const dict = openDict(postprocessDict, encryptKey);
  const { features, labels, idColumns, warnings } = dict;
  const read = readColumns({ dict });
  const ignored = dict.inputColumns.filter((name) => !read.has(name));
  const lines = [
    `Fitted on ${plural(dict.trainRowCount, 'row')} with seed ${dict.randomseed}. ${plural(dict.inputColumns.length, 'column')} in; ${plural(features.columns.length, 'feature')} and ${plural(labels.columns.length, 'label column')} out.`,
    ...unlabelledRowsNote(dict),
    ...(idColumns.length > 0 ? [`ID columns: ${idColumns.join(', ')}`] : []),
    ...(ignored.length > 0 ? [`Ignored columns: ${ignored.join(', ')}`] : []),
    ...(dict.rowIndependent ? [] : ["A row's numbers depend on the rows around it, or on random draws."]),
    '',
    ...sideLines('Features', features),
    ...sideLines('Labels', labels),
    ...importanceLines(dict),
    ...modelLines(dict),
    ...warnings.map(({ message }) => `Warning: ${message}`),
  ];
  return `${lines
    .map((line) => printable(line))
    .join('\n')
    .trimEnd()}\n`;
}
