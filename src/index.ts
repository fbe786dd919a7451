export { type AutomungeResult, automunge, automungeAsync } from './automunge.ts';
export type { DriftReports } from './drift/drift-report.ts';
export type { DriftVerdict } from './drift/verdict.ts';
export { explain } from './explain/explain.ts';
export type { MlCmnd } from './learners/ml-cmnd.ts';
export { type AutomodelOptions, automodel, automodelAsync } from './model/automodel.ts';
export type {
  AssignCat,
  AssignInfill,
  AssignNan,
  AssignParam,
  CategoryCode,
  ParamsOf,
} from './options/category-types.ts';
export type { AutomungeOptions, EvalCat } from './options/fit-options.ts';
export type { Logger } from './options/shared.ts';
export { autoinference, postmunge, postmungeStream } from './postmunge.ts';
export type { CustomColumns } from './registry/custom-kernel.ts';
export type { ProcessEntry, TreeEntry } from './registry/registry.ts';
export * from './runtime.ts';
export type { OutputForm } from './table/output.ts';
export type { Progress } from './task.ts';
