// The loops over a file's bytes. This folder is written in what TypeScript and AssemblyScript have in common, and
// the build compiles it with both, so that the same code runs where a page's policy forbids WebAssembly.
// Keep to numbers and functions: the only memory is that which the primitives read and write.
import { tablePowers } from './powers.ts';
import { tableDigits, tableExponents } from './write-numbers.ts';

export { lookUpRows, numberRows, packFlags, readRuns } from './bit-runs.ts';
export { codeCells } from './code-cells.ts';
export { readNumbers } from './read-numbers.ts';
export { scanRow } from './scan-row.ts';
export { writeCells, writeDigits } from './write-rows.ts';

/** Fills the tables of a new memory. */
export function prepare(): void {
  tablePowers();
  tableDigits();
  tableExponents();
}
