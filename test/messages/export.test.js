import { trainModel } from 'mungetree';
import { toOnnx, toSql } from 'mungetree/export';
import { pinMessages } from '../support/messages.js';
import { fit, repeat } from '../support/tables.js';

const size = Array.from({ length: 24 }, (_, row) => (row === 3 ? null : 1 + ((row * 7) % 23)));
const table = { size, weight: size.map((_, row) => row * row), kind: repeat(['oak', 'ash', 'elm'], 8) };
const dictOf = (options, columns = table) => fit(columns, { floatprecision: 32, ...options }).dict;
const modelOf = (label, options, columns = table) =>
  trainModel(columns, { labelsColumn: label, randomseed: 1, mlCmnd: { autoMlType: 'linear' }, ...options });
const twice = {
  processdict: {
    twic: { customTrain: (cells) => cells.map((cell) => 2 * cell), nArowtype: 'numeric', defaultinfill: 'zeroinfill' },
  },
  transformdict: { twic: { auntsuncles: ['twic'] } },
};

pinMessages(import.meta.url, {
  'a sequential category': () => toOnnx(dictOf({ assigncat: { dxdt: 'size' } })),
  'several refusals': () =>
    toSql(dictOf({ assigncat: { DTnb: 'weight', hash: 'kind' }, assigninfill: { adjinfill: 'size' } })),
  'a function over numbers': () => toSql(dictOf({ ...twice, assigncat: { twic: 'size' } })),
  'a hash of numbers': () => toSql(dictOf({ transformdict: { nmbr: { auntsuncles: ['hsh2'] } } })),
  'injected gaps': () => toSql(dictOf({ assignnan: { injections: { size: { injectRatio: 0.5 } } } })),
  'text in ONNX': () => toOnnx(dictOf({ assigncat: { excl: 'kind' } })),
  'kernel PCA': () =>
    toSql(dictOf({ pcaNComponents: 1, mlCmnd: { pcaType: 'KernelPCA', pcaCmnd: { kernel: 'rbf' } } })),
  'infill by neighbours': () => toSql(dictOf({ mlInfill: true, mlCmnd: { autoMlType: 'knn' } })),
  'several labels': () => toSql(modelOf(['kind', 'weight'])),
  'a label of dates': () => toSql(modelOf('day', {}, { ...table, day: size.map((_, row) => new Date(row * 4e9)) })),
  'data without the column': () => toSql(dictOf({ assigncat: { hash: 'kind' } }), { data: { size } }),
  'an unknown dialect': () => toSql(dictOf(), { dialect: 'mysql' }),
  'an option of SQL for ONNX': () => toOnnx(dictOf(), { table: 'orders' }),
  'a table without a name': () => toSql(dictOf(), { table: 'shop.' }),
  'columns that differ in case': () => toSql(dictOf({}, { size, Size: size })),
  'too many columns for PostgreSQL': () =>
    toSql(dictOf({ assigncat: { text: 'code' } }, { code: Array.from({ length: 1700 }, (_, row) => `c${row}`) }), {
      dialect: 'postgres',
    }),
  'imputation noise under strict': () => toSql(dictOf({ mlInfill: true }), { strict: true }),
  'levels from data': () => toSql(dictOf({ assigncat: { hash: 'kind' } }), { data: table }),
  'other types': () => toOnnx(dictOf({ catType: true, floatprecision: 64 })),
  'a label of times': () => toSql(modelOf('at', {}, { ...table, at: size.map((_, row) => `10:${10 + row}:00`) })),
  privacy: () => toSql(dictOf({ privacyEncode: 'private' })),
  'bins of a logarithm': () => toSql(dictOf({ assigncat: { lgnr: 'size' } })),
  'a model of 64-bit logarithms': () =>
    toSql(modelOf('kind', { floatprecision: 64, assigncat: { log0: 'size' }, mlCmnd: { autoMlType: 'randomforest' } })),
  'names that PostgreSQL cuts short': () => toSql(dictOf({}, { ['x'.repeat(62)]: size }), { dialect: 'postgres' }),
  'an ID called label': () => toSql(modelOf('kind', { trainIdColumn: 'label' }, { ...table, label: size })),
});
