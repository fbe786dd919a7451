import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Validator } from '@seriousme/openapi-schema-validator';
import Ajv from 'ajv/dist/2020.js';
import { compile, postmunge, predict } from 'mungetree';
import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { csv, fails, fitted, succeeds } from '../support/command.js';
import { scratch } from '../support/files.js';
import { requestHead, serving } from '../support/server.js';
import { codesOf, dataset, datasetPath } from '../support/tables.js';

const test = suite('mungetree serve');

const PENGUINS = dataset('penguins.json');
const [PENGUIN] = PENGUINS;
const ROWS = [
  ...PENGUINS.filter((_, at) => at % 9 === 3),
  { ...PENGUIN, Island: 'Atlantis', 'Beak Length (mm)': 'long' },
];

async function trained(label, ...flags) {
  const model = scratch('model.json');
  await succeeds('train', datasetPath('penguins.json'), '-l', label, '-m', model, '--seed', '1');
  return { model, dict: JSON.parse(readFileSync(model, 'utf8')), server: await serving(model, ...flags) };
}

async function byCommand(model, ...flags) {
  const rows = scratch('rows.json', JSON.stringify(ROWS));
  return JSON.parse((await succeeds('predict', model, rows, '--out-format', 'json', ...flags)).stdout);
}

let species;
let mass;

test.before(async () => {
  species = await trained('Species', '--max-body-bytes', '100000', '--max-batch-rows', '50');
  mass = await trained('Body Mass (g)');
});

test.after(() => Promise.all([species?.server.stop(), mass?.server.stop()]));

test('it listens on this machine alone', () => assert.match(species.server.url, /^http:\/\/127\.0\.0\.1:\d+$/));

test('one row, a batch, the command line and the server agree on classes', async () => {
  const { model, dict, server } = species;
  const { labels, classes, probabilities } = predict(dict, ROWS, { printstatus: 'silent' });
  const expected = labels.map((label, at) => ({ label, probabilities: probabilities[at] }));
  const bare = ({ warnings, ...answer }) => answer;
  const encoder = compile(dict);
  assert.equal(
    ROWS.map((row) => encoder.predict(row)),
    expected,
  );
  assert.equal((await server.post('/predict', ROWS)).body.map(bare), expected);
  assert.equal(await Promise.all(ROWS.map(async (row) => bare((await server.post('/predict', row)).body))), expected);
  assert.equal((await server.get('/health')).classes, classes);
  const written = await byCommand(model, '--probabilities');
  assert.equal(
    written.map((row) => ({ label: row.Species, probabilities: classes.map((each) => row[`probability_${each}`]) })),
    expected,
  );
});

test('they agree on numbers and their intervals', async () => {
  const { model, dict, server } = mass;
  const { labels, lower, upper } = predict(dict, ROWS, { interval: 0.9, printstatus: 'silent' });
  const expected = labels.map((label, at) => [label, lower[at], upper[at]]);
  const { body } = await server.post('/predict?interval=0.9', ROWS);
  assert.equal(
    body.map((each) => [each.label, each.lower, each.upper]),
    expected,
  );
  assert.equal((await byCommand(model, '--interval', '0.9')).map(Object.values), expected);
});

test('/encode gives the features of a batch, and each row has its own warnings', async () => {
  const { body } = await species.server.post('/encode', ROWS);
  const { test: matrix } = postmunge(species.dict, ROWS, { output: 'matrix', printstatus: 'silent' });
  assert.equal(
    body.flatMap(({ features }) => features),
    [...matrix.data],
  );
  assert.equal([codesOf(body[0]), codesOf(body.at(-1))], [[], ['UNSEEN_LEVEL', 'UNPARSEABLE_CELL']]);
  assert.equal(codesOf((await species.server.post('/predict', { Iland: 'Dream', Sex: 'MALE' })).body), [
    'MISSPELT_KEY',
  ]);
  assert.equal(await species.server.post('/predict', []), { status: 200, body: [] });
});

test('the description is valid OpenAPI, and real requests and answers fit it', async () => {
  for (const [{ server }, path] of [
    [species, '/predict'],
    [mass, '/predict?interval=0.8'],
  ]) {
    const description = await server.get('/openapi.json');
    assert.equal(await new Validator().validate(description), { valid: true });
    const ajv = new Ajv({ strict: false }).addSchema(description, 'api');
    const fits = (name, value) => ajv.validate(`api#/components/schemas/${name}`, value);
    assert.ok(ROWS.every((row) => fits('Row', row)));
    assert.not(fits('Row', { Island: {} }));
    assert.ok((await server.post(path, ROWS)).body.every((each) => fits('Prediction', each)));
    assert.ok((await server.post('/encode', ROWS)).body.every((each) => fits('Encoding', each)));
    assert.ok(fits('Refusal', (await server.post(path, [{ Sex: {} }])).body));
  }
});

test('a bad request is refused with its cause, and the server carries on', async () => {
  const { server } = species;
  const refusals = [
    ['', 400, /empty/],
    ['\n\n{"Island":', 400, /^Line 3 .*not valid JSON/],
    ['{"Island":', 400, /^Line 1 .*not valid JSON/],
    ['{} {}', 400, /the end of the body/],
    [Buffer.from([0x7b, 0xff, 0x7d]), 400, /UTF-8/],
    ['null', 400, /where a row was expected/],
    [[PENGUIN, 7], 400, /position 1.*Found 7/],
    ['{"Sex":"MALE","Sex":"FEMALE"}', 400, /"Sex" twice/],
    [[PENGUIN, { Sex: { a: 1 } }], 400, /position 1.*"Sex"/],
    [{ rows: [PENGUIN] }, 400, /keys are not the dict's/],
    [`{"Sex":${'['.repeat(50_000)}`, 400, /depth of nesting/],
    [Array(51).fill({}), 413, /more than 50 rows/],
    [{ Island: 'x'.repeat(8_000_000) }, 413, /over 100000 bytes/],
    [[PENGUIN], 400, /^interval needs one label of numbers/, '/predict?interval=0.9'],
    [PENGUIN, 400, /"intreval"/, '/predict?intreval=0.9'],
    [PENGUIN, 404, /POST \/predict/, '/constructor'],
    [PENGUIN, 405, /takes GET/, '/health'],
  ];
  for (const [sent, expected, cause, path = '/predict'] of refusals) {
    const { status, body } = await server.post(path, sent);
    assert.is(status, expected, String(cause));
    assert.match(body.error, cause);
  }
  const chunk = `${(60_000).toString(16)}\r\n${' '.repeat(60_000)}\r\n`;
  const chunked = 'POST /predict HTTP/1.1\r\nhost: a\r\nconnection: close\r\ntransfer-encoding: chunked\r\n\r\n';
  const raw = [
    ['nonsense\r\n\r\n', /^HTTP\/1.1 400 .*not valid HTTP/s],
    [`${chunked}${chunk.repeat(3)}0\r\n\r\n`, /^HTTP\/1.1 413 /],
    [requestHead('/predict', 1e9, 'expect: 100-continue\r\n'), /^HTTP\/1.1 413 /],
    [requestHead('/predict', 0, `long: ${'x'.repeat(20_000)}\r\n`), /^HTTP\/1.1 431 /],
  ];
  for (const [sent, reply] of raw) assert.match(await (await server.open(sent)).reply, reply);
  (await server.open(`${requestHead('/predict', 99)}{`)).socket.resetAndDestroy();
  assert.is((await server.post('/predict', `{"__proto__":{"a":1},"Island":"Dream"}`)).status, 200);
});

test('a slow client is cut off, and cannot hold up a stop', async () => {
  const server = await serving(species.model, '--timeout', '0.3');
  const stalled = await Promise.all(['', 'POST /pre', `${requestHead('/predict', 99)}{`].map(server.open));
  for (const { reply } of stalled) assert.match(await reply, /^HTTP\/1.1 408 .*within 0.3 s/s);
  await server.open(`${requestHead('/predict', 99)}{`);
  assert.is((await server.stop()).status, 0);
});

test('SIGTERM lets accepted requests finish, and no value is ever logged', async () => {
  const server = await serving(species.model, '--timeout', '60');
  await server.post('/predict', { Island: 'Secret Isle', Sex: { secret: 1 } });
  await server.post('/predict', { Island: 'Secret Isle' });
  const silent = await server.open();
  // This answer is larger than the sockets' buffers, so it is still going out at the stop.
  const batch = JSON.stringify(Array(10_000).fill({ Island: 'Secret Isle', Sex: 'secret', 'Body Mass (g)': 'secret' }));
  const reading = await server.open(requestHead('/encode', batch.length) + batch);
  await once(reading.socket, 'data');
  reading.socket.pause();
  const row = JSON.stringify(PENGUIN);
  const writing = await server.open(requestHead('/predict', row.length, 'expect: 100-continue\r\n'));
  await once(writing.socket, 'data');

  server.stop();
  await silent.reply;
  assert.is((await server.open().catch((error) => error)).code, 'ECONNREFUSED');
  await sleep(150);
  writing.socket.write(row);
  reading.socket.resume();
  assert.match(await writing.reply, /200 OK.*connection: close.*"label":"Adelie"/s);
  assert.is(JSON.parse((await reading.reply).split('\r\n\r\n')[1]).length, 10_000);
  const { status, stdout, stderr } = await server.exit;
  assert.equal([status, stdout, stderr], [0, '', `Listening on ${server.url}\n`]);
});

test('a dict without a model encodes, and reads a body as it would a JSON file', async () => {
  const ids = ['9007199254740995', '9007199254740996', '9007199254740997'];
  const { model, dict } = await fitted(
    csv(
      'code,car.km',
      ids.map((id, at) => `${id},${at + 0.5}`),
    ),
  );
  const server = await serving(model, '--strict');
  try {
    const { body } = await server.post('/encode', `\ufeff{"code": ${ids[0]}, "car": {"km": 2.5}}`);
    assert.equal(body.features, [...compile(dict).encode({ code: ids[0], 'car.km': 2.5 })]);
    assert.is((await server.post('/encode', { code: 1 })).body.code, 'STRICT_WARNING');
    assert.match((await server.post('/predict', {})).body.error, /no model/);
    const description = await server.get('/openapi.json');
    assert.equal(
      [await new Validator().validate(description), description.paths['/predict']],
      [{ valid: true }, undefined],
    );
  } finally {
    await server.stop();
  }
});

test('a batch whose answer would not fit is refused', async () => {
  const levels = Array.from({ length: 1000 }, (_, at) => `level ${at}`);
  const { model } = await fitted(csv('code', levels, 1), { config: 'mlInfill: false\nassigncat: { onht: [code] }' });
  const server = await serving(model, '--max-batch-rows', '40000');
  const { status, body } = await server.post('/encode', Array(40_000).fill({})).finally(server.stop);
  assert.is(status, 413);
  assert.match(body.error, /Send at most \d+ rows/);
});

test('a port in use, and flags that make no sense, are clear errors', async () => {
  await fails(1, /is in use/, 'serve', species.model, '--port', new URL(species.server.url).port);
  await fails(2, /0 to 65535/, 'serve', species.model, '--port', '70000');
  await fails(2, /It is empty/, 'serve', scratch('absent.json'), '--host', '');
});

test.run();
