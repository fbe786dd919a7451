export { CategoricalEncoder } from './categorical-encoder.ts';
export type { EncoderOptions, Mapping, Method } from './options.ts';
export type { ColumnChoice } from './plan.ts';
