import { existsSync, readFileSync } from 'node:fs';
import { toOnnx, toSql } from 'mungetree/export';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { csv, fails, fitted, succeeds } from '../support/command.js';
import { scratch } from '../support/files.js';

const ORDERS = csv('size,note', ['1,007', '5,red fox', '9,blue hen']);
const CONFIG = 'mlInfill: false\nassigncat: { hash: note }';
const data = { note: ['007', 'red fox', 'blue hen'] };

test('export writes what the library gives, in the format that the name asks for', async () => {
  const { model, dict } = await fitted(ORDERS, { config: CONFIG });
  const levels = scratch('levels.csv', csv('Note', data.note));
  const [onnx, sql] = [scratch('model.onnx'), scratch('model.sql')];
  const { stderr } = await succeeds('export', model, '--out', onnx, '--data', levels);
  assert.match(stderr, 'warning: Column "note" is looked up');
  assert.ok(readFileSync(onnx).equals(toOnnx(dict, { data }).bytes));
  await succeeds(
    'export',
    model,
    '-o',
    sql,
    '--data',
    levels,
    '--dialect',
    'spark',
    '--table',
    'shop.orders',
    '--keep',
    'size',
  );
  assert.is(
    readFileSync(sql, 'utf8'),
    toSql(dict, { data, dialect: 'spark', table: 'shop.orders', keep: ['size'] }).sql,
  );
  assert.is((await succeeds('export', model, '-o', '-', '--data', levels)).stdout, toSql(dict, { data }).sql);
});

test('a refusal or a misused flag writes no file', async () => {
  const { model, train } = await fitted(ORDERS, { config: CONFIG });
  const out = scratch('model.onnx');
  await fails(1, /"note", category hash.*--data.*NOT_EXPORTABLE/, 'export', model, '-o', out);
  await fails(1, 'STRICT_WARNING', 'export', model, '-o', out, '--data', train, '--strict');
  await fails(2, '--dialect is for SQL', 'export', model, '-o', out, '--dialect', 'spark');
  await fails(2, 'End the name in .onnx or .sql', 'export', model, '-o', scratch('model.pmml'));
  assert.not.ok(existsSync(out));
});

test.run();
