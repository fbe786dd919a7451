import { isRecord } from '../../base/json.ts';
import type { Output } from '../../contract/dict-format.ts';
import type { Column, FeatureColumn } from '../../data/columns/column.ts';
import { asNumbers, asText } from '../../data/columns/convert.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { isList, type TableInput, toFrame } from '../../data/table/input.ts';

/** Reads a set that `automunge` or `postmunge` returned, in any form. One column may come as a plain list. */
export function readEncoded(table: TableInput | ArrayLike<unknown>, names: readonly string[]): Frame {
  const isFlat = isList(table) && names.length === 1 && !isList(table[0]) && !isRecord(table[0]);
  const frame = toFrame((isFlat ? Object.fromEntries([[names[0], table]]) : table) as TableInput, {
    only: new Set(names),
    namesForWidth: (width) => (width === names.length ? names : undefined),
  });
  const isEmpty = frame.rowCount === 0 && frame.names.length === 0;
  return isEmpty ? toFrame(Object.fromEntries(names.map((name) => [name, []]))) : frame;
}

/** An output as a learner reads it. Only one that is passed through can be other than numbers. */
export function learnerColumn(column: Column, { type }: Output): FeatureColumn {
  if (type !== 'cell') return asNumbers(column);
  return column.kind === 'levels' ? asText(column) : column;
}
