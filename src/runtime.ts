// Replay and inversion on plain arrays, for browsers and edge runtimes: no arquero, no Node built-ins, no eval.

export { type ErrorCode, MungeError } from './base/errors.ts';
export type { Warning, WarningCode } from './base/warnings.ts';
export { defineCategory } from './contract/define-category.ts';
export type { PostprocessDict } from './contract/dict-format.ts';
export type { Evaluation, Metrics } from './contract/evaluation-format.ts';
export type { ColumnImportance, ImportanceBase } from './contract/importance-format.ts';
export type { Cell } from './data/columns/column.ts';
export type { Matrix, TableInput } from './data/table/input.ts';
export type { Columns, Row } from './data/table/plain-output.ts';
export { type CompileOptions, compile, type Encoder } from './serve/compile/compile.ts';
export type { InferenceOptions } from './serve/final-model/autoinference.ts';
export { type Predicted, type PredictOptions, predict } from './serve/final-model/predict.ts';
export type { RowPrediction } from './serve/final-model/predict-row.ts';
export { invertLabels, type Labels, type Predictions } from './serve/invert/invert-labels.ts';
export { autoinference, postmunge, postmungeStream } from './serve/plain-tables.ts';
export type { InversionReports, Inverted, Replayed, Reports } from './serve/replay/replay.ts';
export type { PostmungeOptions, StreamOptions } from './serve/replay/signature.ts';
