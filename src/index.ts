export type { Logger } from './base/journal.ts';
export type { Progress } from './base/task.ts';
export type { CustomColumns, ProcessEntry } from './contract/custom-category.ts';
export type { DriftReports, DriftVerdict } from './contract/drift-format.ts';
export type { OutputForm } from './data/table/output.ts';
export { type AutomungeResult, automunge, automungeAsync } from './fit/automunge.ts';
export {
  type CrossValidated,
  type CrossValidateOptions,
  crossValidate,
  crossValidateAsync,
} from './fit/cross-validation/cross-validate.ts';
export { type AutomodelOptions, automodel, automodelAsync } from './fit/final-model/automodel.ts';
export { type TrainModelOptions, trainModel, trainModelAsync } from './fit/final-model/train-model.ts';
export type {
  AssignCat,
  AssignInfill,
  AssignNan,
  AssignParam,
  CategoryCode,
  ParamsOf,
} from './fit/options/category-types.ts';
export type { AutomungeOptions, EvalCat } from './fit/options/fit-options.ts';
export type { TreeEntry } from './fit/registry/registry.ts';
export type { MlCmnd } from './learn/ml-cmnd.ts';
export * from './runtime.ts';
export { explain } from './tools/explain/explain.ts';
export { autoinference, postmunge, postmungeStream } from './tools/postmunge.ts';
