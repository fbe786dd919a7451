export {
  type OnnxExport,
  type OnnxOptions,
  type SqlExport,
  type SqlOptions,
  toOnnx,
  toSql,
} from './tools/export/export.ts';
