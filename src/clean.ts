export { autoClean, type CleanResult } from './tools/clean/auto-clean.ts';
export type { CleanOptions } from './tools/clean/options.ts';
