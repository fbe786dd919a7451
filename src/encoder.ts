export { CategoricalEncoder } from './tools/encoder/categorical-encoder.ts';
export type { EncoderOptions, Mapping, Method } from './tools/encoder/options.ts';
export type { ColumnChoice } from './tools/encoder/plan.ts';
