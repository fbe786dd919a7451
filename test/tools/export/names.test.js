import { trainModel } from 'mungetree';
import { toOnnx, toSql } from 'mungetree/export';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { answersOf, assertAnswers, assertExports, DATABASES, runOnnx, runSql } from '../../support/engines.js';
import { codesOf, fit, repeat } from '../../support/tables.js';
import { AWKWARD_OPTIONS, awkwardTable } from './awkward.js';

const DIALECTS = ['duckdb', 'postgres'];

test("a user's text stays text as a level, a class and a column's name", async () => {
  const table = awkwardTable();
  for (const dialect of DIALECTS) await DATABASES[dialect]('CREATE TABLE t (kept integer)');
  const mlCmnd = { mlInfillCmnd: { RandomForestClassifier: { nEstimators: 2 } } };
  await assertExports(trainModel(table, { ...AWKWARD_OPTIONS, mlCmnd, randomseed: 1 }), table);
  for (const dialect of DIALECTS) assert.equal(await runSql(dialect, 'SELECT * FROM t'), { kept: [] });
});

test('a level with the character 0 does not end the query', async () => {
  const table = { code: repeat(['a\0b', 'ab', 'c']) };
  const { dict } = fit(table, { assigncat: { ordl: 'code' } });
  await assertExports(dict, table, {}, ['duckdb']);
  await assertExports(dict, { code: ['ab', 'c', 'a'] }, {}, ['onnx', 'postgres']);
});

test('the ID columns and those to keep come first, from a table of any name', async () => {
  const table = { id: ['007', '8', '9'], size: [1, 5, 9], note: ['a', 'b', null] };
  const { dict } = fit(table, { trainIdColumn: 'id', ignore: 'note' });
  const names = { 'my shop.inputs': '"my shop".inputs', Encode_1: '"Encode_1"' };
  for (const dialect of DIALECTS) {
    await runSql(dialect, 'CREATE SCHEMA "my shop"', table);
    for (const [name, quoted] of [...Object.entries(names), [['a."b'], '"a.""b"']]) {
      await DATABASES[dialect](`CREATE TABLE ${quoted} AS SELECT * FROM data`);
      const result = await runSql(dialect, toSql(dict, { dialect, table: name, keep: ['note'] }).sql);
      assert.equal(Object.keys(result), ['id', 'note', ...dict.finalColumnsTrain]);
      assertAnswers(result, { id: table.id, note: table.note, ...answersOf(dict, table) }, dialect);
    }
  }
});

test("an ONNX output gives way to a column of its name, and the metadata names the model's features", async () => {
  const table = { features: [1, 2, 3, 9], Add1: [4, 6, 8, 9], constant0: [4, 2, 1, 1] };
  const { dict } = fit(table, { floatprecision: 32 });
  const exported = toOnnx(dict);
  assert.equal(codesOf(exported), ['CHANGED_NAME']);
  const { features_2 } = await runOnnx(exported.bytes, table);
  assertAnswers({ ...features_2 }, { ...Object.values(answersOf(dict, table)) }, 'onnx');
  assert.ok(Buffer.from(exported.bytes).includes(JSON.stringify(dict.finalColumnsTrain)));
});

test.run();
