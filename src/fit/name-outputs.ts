import type { FinalColumn, SourceOutput, SourcePlan } from '../contract/dict-format.ts';
import { makerOfSlots } from '../contract/summaries.ts';
import { nameClaimer } from '../data/columns/frame.ts';

/** Gives every output a name that no other has. A column passed through keeps its own, so it claims first. */
export function nameOutputs(sources: readonly SourcePlan[], taken: Iterable<string>, exclSuffix: boolean): void {
  const claim = nameClaimer(taken);
  const derived: SourceOutput[] = [];
  for (const source of sources) {
    const makers = makerOfSlots(source);
    for (const output of source.outputs) {
      const step = source.steps[makers[output.slot] ?? -1];
      const isBare = !exclSuffix && step?.category === 'excl' && output.name.endsWith('_excl');
      if (isBare) output.name = output.name.slice(0, -'_excl'.length);
      if (isBare || !step) output.name = claim(output.name);
      else derived.push(output);
    }
  }
  for (const output of derived) output.name = claim(output.name);
}

export const finalColumnsOf = (sources: readonly SourcePlan[]): FinalColumn[] =>
  sources.flatMap(({ outputs }) => outputs.map(({ name, type, yields }) => ({ name, from: name, type, yields })));

/** Names a source's sole encoded column after the source. Several columns keep their suffixes, to stay apart. */
export function restoreHeaders(sources: readonly SourcePlan[], columns: readonly FinalColumn[]): void {
  const byOutput = new Map(columns.map((column) => [column.from, column]));
  const inUse = new Set(columns.map(({ name }) => name));
  for (const { name, outputs } of sources) {
    const encoded = outputs.filter(({ yields }) => yields !== 'boolexclude');
    const column = encoded.length === 1 && !inUse.has(name) ? byOutput.get(encoded[0].name) : undefined;
    if (column) column.name = name;
  }
}

/** LightGBM refuses the characters of JSON in a feature's name, and XGBoost `[`, `]` and `<`. */
const UNSAFE = /[\s[\]{}":,<]+/g;

/** Puts an underscore for each run of unsafe characters. A name that is safe already is kept. */
export function makeNamesSafe(columns: readonly FinalColumn[], taken: readonly string[]): void {
  const claim = nameClaimer([...taken, ...columns.map(({ name }) => name)]);
  for (const column of columns) {
    const safe = column.name.replace(UNSAFE, '_');
    if (safe !== column.name) column.name = claim(safe);
  }
}
