import { automunge } from 'mungetree';
import { repeat } from '../support/tables.js';

export const TABLE = {
  size: repeat([1.5, 2, 8, null, 4.25, 3]),
  city: repeat(['Oslo', 'Lima', 'Oslo', 'Pune', null, 'Lima']),
  sold: repeat(['yes', 'no', 'no', 'yes', 'no', 'maybe']),
};

/** Fits the table, or other columns, with `sold` as the label. */
export const fitSmall = (options, table = TABLE) =>
  automunge(table, { labelsColumn: 'sold' in table && 'sold', randomseed: 1, mlInfill: false, ...options });

export const smallDict = (options, table) => fitSmall(options, table).postprocessDict;
