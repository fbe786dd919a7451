import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { trainModel } from 'mungetree';
import { toOnnx } from 'mungetree/export';
import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { answersOf, assertAnswers, typeOf } from '../support/engines.js';
import { fit } from '../support/tables.js';
import { AWKWARD_OPTIONS, awkwardTable } from '../tools/export/awkward.js';
import { fitCategories, newRowsFor } from '../tools/export/categories.js';
import { imputingDict, predictingDict, REAL_TABLES, realTable } from '../tools/export/real-tables.js';

const test = suite('Export');
const python = process.env.SPARK_PYTHON ?? 'python3';
const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'mungetree-'));

test.after(() => rmSync(folder, { recursive: true }));

/** Between them these use every operation that a dialect writes. */
const CATEGORIES = 'sint artn bnry ord3 rbst bxcx log0 rais qttf bnwo pwr2 tlbn'.split(' ');

async function makeCases() {
  const cases = {};
  for (const name of Object.keys(REAL_TABLES)) {
    const table = await realTable(name, 100);
    cases[`${name}-infill`] = { dict: imputingDict(name, table), table: table.fresh, dates: 'timestamptz' };
    cases[`${name}-model`] = { dict: predictingDict(table), table: table.fresh };
  }
  const mlCmnd = { mlInfillCmnd: { RandomForestClassifier: { nEstimators: 1, maxDepth: 3 } } };
  cases.awkward = {
    dict: trainModel(awkwardTable(), { ...AWKWARD_OPTIONS, mlCmnd, randomseed: 1 }),
    table: awkwardTable(),
  };
  const kernels = fitCategories(CATEGORIES, { assigninfill: { zeroinfill: ['x0', 'x1'] } });
  cases.kernels = { dict: kernels, table: newRowsFor(kernels) };
  const levels = fit({ city: ['São Paulo', 'Paris', 'Oslo'], bit: [0, 1, 1] }, { assigncat: { ordl: 'city' } }).dict;
  cases.spellings = {
    dict: levels,
    table: { city: [' SÃO\u00a0paulo', 'paris\n', 'Olso', null], bit: [1, 0, 2, null] },
  };
  return cases;
}

test("onnxruntime, after onnx.checker, and Spark give the product's features and labels", async () => {
  const cases = await makeCases();
  const saved = {};
  for (const [name, { dict, table, dates = 'timestamp' }] of Object.entries(cases)) {
    const { bytes, warnings } = toOnnx(dict, { data: table });
    writeFileSync(join(folder, `${name}.onnx`), bytes);
    writeFileSync(join(folder, `${name}.json`), JSON.stringify(dict));
    const mapColumns = (change) =>
      Object.fromEntries(Object.entries(table).map(([column, cells]) => [column, change(cells)]));
    saved[name] = {
      table: mapColumns((cells) => cells.map((cell) => (cell instanceof Date ? cell.getTime() : cell))),
      types: mapColumns((cells) => typeOf(cells).replace('timestamp', dates)),
      needsData: warnings.some(({ code }) => code === 'LOOKED_UP'),
      hasOnnx: true,
    };
  }
  saved.text = {
    table: { city: ['Oslo'], size: ['1,5'] },
    types: { city: 'text', size: 'text' },
    needsData: false,
    hasOnnx: false,
  };
  writeFileSync(join(folder, 'text.json'), JSON.stringify(fit({ size: [1, 2, 4] }).dict));
  writeFileSync(join(folder, 'cases.json'), JSON.stringify(saved));
  execFileSync(python, [pathOf('export_engines.py'), folder], { stdio: 'inherit' });

  const results = JSON.parse(readFileSync(join(folder, 'results.json'), 'utf8'));
  for (const [name, { dict, table }] of Object.entries(cases)) {
    assert.is(results[name].spark.error, undefined, results[name].spark.error);
    for (const engine of ['onnx', 'spark'])
      assertAnswers(results[name][engine], answersOf(dict, table), `${name} in ${engine}`);
  }
  assert.match(results.text.spark.error, "'size' is text, where SQL needs a number");
});

test('the examples of docs/export.md run', () => {
  const page = readFileSync(pathOf('../../docs/export.md'), 'utf8');
  const blocks = (language) =>
    [...page.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, text]) => text);
  const cwd = join(folder, 'examples');
  mkdirSync(join(cwd, 'node_modules/.bin'), { recursive: true });
  symlinkSync(pathOf('../../node_modules/vega-datasets'), join(cwd, 'node_modules/vega-datasets'), 'junction');
  symlinkSync(pathOf('../../dist/src/cli/main.js'), join(cwd, 'node_modules/.bin/mungetree'));
  for (const script of blocks('sh')) execFileSync('sh', ['-ec', script], { cwd });
  const printed = blocks('python').map((program) => execFileSync(python, ['-c', program], { cwd, encoding: 'utf8' }));
  assert.is(printed.length, 2);
  for (const text of printed) assert.match(text, 'Gentoo');
});

test.run();
