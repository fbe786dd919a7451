export { autoClean, type CleanResult } from './auto-clean.ts';
export type { CleanOptions } from './options.ts';
