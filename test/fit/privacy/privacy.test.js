import { automodel, automunge, compile, invertLabels, postmunge, postmungeStream } from 'mungetree';
import * as runtime from 'mungetree/runtime';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { sealed } from '#src/contract/checksum.js';

const rows = Array.from({ length: 60 }, (_, i) => ({
  ticket: `t${i}`,
  salary: 1000 + i * 7,
  city: ['Oslo', 'Lima', 'Kyiv'][i % 3],
  outcome: ['won', 'lost', 'open'][(i >> 1) % 3],
}));
const BASE = { labelsColumn: 'outcome', trainIdColumn: 'ticket', shuffletrain: false, randomseed: 3, output: 'rows' };
const fit = (options, table = rows) => automunge(table, { ...BASE, mlInfill: false, ...options });
const saved = (dict) => JSON.parse(JSON.stringify(dict));
const hasCode = (code) => (error) => error.code === code;
const plain = fit();
const outcomes = rows.map(({ outcome }) => outcome);
const codes = plain.labels.map((row) => Object.values(row)[0]);

test('privacyEncode numbers and shuffles the features, and leaves labels and IDs alone', () => {
  const { train, labels, trainId, postprocessDict: dict } = fit({ privacyEncode: true });
  const names = plain.postprocessDict.finalColumnsTrain.map((_, position) => String(position));
  assert.equal([dict.finalColumnsTrain, Object.keys(train[0])], [names, names]);
  assert.equal([labels, trainId], [plain.labels, plain.trainId]);
  const columnsOf = (table) => Object.keys(table[0]).map((name) => table.map((row) => row[name]).join());
  assert.not.equal(columnsOf(train), columnsOf(plain.train));
  assert.equal(columnsOf(train).sort(), columnsOf(plain.train).sort());
  assert.equal([dict.columnMap, dict.profile], [{}, undefined]);
  assert.equal([...dict.columnTypeReport.allNumeric, ...dict.columnTypeReport.allCategoric].sort(), names);
});

test('private columns replay, compile and invert', () => {
  const { train, postprocessDict } = fit({ privacyEncode: true });
  const dict = saved(postprocessDict);
  assert.equal(postmunge(dict, rows, { output: 'rows' }).test, train);
  assert.equal([...compile(dict).encode(rows[5])], Object.values(train[5]));
  const { recovered } = postmunge(dict, train, { inversion: 'test', output: 'rows' });
  assert.equal(
    recovered,
    rows.map(({ salary, city }) => ({ salary, city })),
  );
});

test("'private' also numbers the labels, and shuffles the rows of both calls", async () => {
  const result = fit({ privacyEncode: 'private', dfTest: rows });
  const { postprocessDict: dict } = result;
  assert.equal(dict.finalColumnsLabels, [String(dict.finalColumnsTrain.length)]);
  const replayed = postmunge(dict, rows, { output: 'rows' });
  for (const [ids, labels] of [
    [result.trainId, result.labels],
    [result.testId, result.testLabels],
    [replayed.testId, replayed.testLabels],
  ]) {
    assert.not.equal(ids, plain.trainId);
    assert.equal(
      [...invertLabels(dict, labels)],
      ids.map((id) => outcomes[id.Automunge_index]),
    );
  }
  const { value } = await postmungeStream(dict, [rows]).next();
  assert.is(value.reports.warnings[0].code, 'UNSHUFFLED_ROWS');
});

test('numbers pass over the names of IDs and of an earlier fit', () => {
  const arrays = rows.map(Object.values);
  const { postprocessDict: first } = fit({ privacyEncode: true, labelsColumn: 3, trainIdColumn: 0 }, arrays);
  assert.is(first.finalColumnsTrain[0], '1');
  const more = { age: rows.map((_, i) => i) };
  const joined = automunge(more, { ppdAppend: first, mlInfill: false }).postprocessDict;
  assert.ok(joined.finalColumnsTrain.every((name) => /^\d+$/.test(name)));
  assert.is(new Set(joined.finalColumnsTrain).size, first.finalColumnsTrain.length + 2);
  assert.throws(() => automunge(more, { ppdAppend: first, privacyEncode: 'private' }), /one mode for both/);
});

test('privacyEncode prevails over the options that would show what it hides, with a warning', () => {
  const { train, postprocessDict } = fit({ privacyEncode: true, origHeaders: true });
  assert.equal(train, fit({ privacyEncode: true }).train);
  assert.match(postprocessDict.warnings.at(0).message, /^origHeaders has no effect/);
  for (const asked of [{ driftreport: true }, { driftreport: 'report_full' }, { featureeval: true }]) {
    const { test: encoded, reports } = postmunge(postprocessDict, rows, { ...asked, output: 'rows' });
    assert.equal([encoded.length, Object.keys(reports)], [rows.length, ['warnings', 'finalColumnsTest']]);
    assert.match(reports.warnings[0].message, /is left out/);
  }
});

test('a generated key is returned, never kept, and opens the dict in every call', async () => {
  for (const size of [16, 24, 32]) {
    const { train, encryptKey, postprocessDict } = fit({ encryptKey: size });
    const dict = saved(postprocessDict);
    assert.equal([encryptKey.length, train], [size, plain.train]);
    for (const form of ['hex', 'base64'])
      assert.not.match(JSON.stringify(dict), Buffer.from(encryptKey).toString(form));
    const options = { encryptKey, output: 'rows' };
    assert.equal(postmunge(dict, rows, options).test, train);
    assert.equal(runtime.postmunge(dict, rows, options).test, train);
    assert.equal((await postmungeStream(dict, [rows], options).next()).value.test, train);
    const hex = Buffer.from(encryptKey).toString('hex');
    assert.equal([...compile(dict, { encryptKey: hex }).encode(rows[0])], Object.values(train[0]));
  }
});

const key = Uint8Array.from({ length: 32 }, (_, i) => i);

test('without the key, only labels invert, even after the key has been used', async () => {
  const { train, labels, encryptKey, postprocessDict: dict } = fit({ encryptKey: key });
  assert.is(encryptKey, undefined);
  postmunge(dict, rows, { encryptKey: key });
  assert.throws(() => postmunge(dict, rows), hasCode('WRONG_KEY'));
  assert.throws(() => postmunge(dict, train, { inversion: 'test' }), hasCode('WRONG_KEY'));
  assert.throws(() => compile(dict), /is encrypted/);
  assert.is(
    await postmungeStream(dict, [rows])
      .next()
      .catch(({ code }) => code),
    'WRONG_KEY',
  );
  assert.equal([...invertLabels(dict, codes)], outcomes);
  assert.equal(postmunge(dict, labels, { inversion: 'labels' }).recovered.array('outcome'), outcomes);

  const closed = fit({ encryptKey: key, privacyEncode: 'private' }).postprocessDict;
  assert.throws(() => invertLabels(closed, codes), hasCode('WRONG_KEY'));
  assert.equal([...invertLabels(closed, codes, { encryptKey: key })], outcomes);
});

test('each mode leaves less in the open', () => {
  const readable = (privacyEncode) => {
    const text = JSON.stringify({ ...fit({ encryptKey: key, privacyEncode }).postprocessDict, encrypted: null });
    return ['Oslo', 'ticket', 'salary', 'outcome'].filter((word) => text.includes(word));
  };
  assert.equal([false, true, 'private'].map(readable), [['salary', 'outcome'], ['outcome'], []]);
});

test('an encrypted dict says that there were warnings, but not what they were', () => {
  const { warnings } = fit(
    { encryptKey: key },
    rows.map((row) => ({ ...row, secret: null })),
  ).postprocessDict;
  assert.equal(
    warnings.map(({ code, count }) => [code, count]),
    [['ENCRYPTED_WARNINGS', 1]],
  );
  assert.not.match(warnings[0].message, 'secret');
});

test('reductions and the final model work under both protections', () => {
  const { train, labels, postprocessDict } = fit({ privacyEncode: 'private', encryptKey: key, binary: true });
  const options = { encryptKey: key, output: 'rows' };
  const { recovered } = postmunge(postprocessDict, train, { ...options, inversion: 'test' });
  assert.equal(
    recovered.sort((a, b) => a.salary - b.salary),
    rows.map(({ salary, city }) => ({ salary, city })),
  );
  const withModel = automodel(train, labels, postprocessDict, { encryptKey: key, threads: 1 });
  assert.not.ok(withModel.finalModel);
  const unlabelled = rows.map(({ salary, city }) => ({ salary, city }));
  assert.is(postmunge(withModel, unlabelled, options).testLabels.length, rows.length);
});

test('a wrong key or a changed byte is a clear error', () => {
  const dict = fit({ encryptKey: key }).postprocessDict;
  const open = (each, encryptKey = key) => postmunge(each, rows, { encryptKey });
  open(dict);
  assert.throws(() => open(dict, key.toReversed()), /wrong key/);
  const flipped = (text) => (text[0] === 'A' ? 'B' : 'A') + text.slice(1);
  for (const change of [
    { encrypted: { ...dict.encrypted, data: flipped(dict.encrypted.data) } },
    { encrypted: { ...dict.encrypted, nonce: flipped(dict.encrypted.nonce) } },
    { encrypted: { ...dict.encrypted, data: '*' } },
    { finalColumnsLabels: ['other'] },
  ]) {
    assert.throws(() => open({ ...dict, ...change }), hasCode('INVALID_DICT'));
    assert.throws(() => open(sealed({ ...dict, ...change })), hasCode('WRONG_KEY'));
  }
  open(Object.fromEntries(Object.entries(dict).reverse()));
  assert.throws(() => open(plain.postprocessDict), /not encrypted/);
  assert.throws(
    () => fit({ encryptKey: 'hunter2' }),
    ({ message }) => message.includes('16, 24 or 32') && !message.includes('hunter2'),
  );
});

test('every encryption has its own nonce, and an encrypted dict can be added to', () => {
  const [first, second] = [0, 1].map(() => fit({ encryptKey: key }).postprocessDict);
  assert.is.not(first.encrypted.nonce, second.encrypted.nonce);
  const age = rows.map((_, i) => i);
  assert.throws(() => automunge({ age }, { ppdAppend: first }), hasCode('WRONG_KEY'));
  const joined = automunge({ age }, { ppdAppend: first, encryptKey: key }).postprocessDict;
  assert.throws(() => compile(joined), hasCode('WRONG_KEY'));
  assert.equal(compile(joined, { encryptKey: key }).columns, [...first.finalColumnsTrain, 'age_nmbr', 'age_NArw']);
});

test.run();
