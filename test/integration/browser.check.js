import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { automunge, compile, invertLabels, postmunge, predict, trainModel } from 'mungetree';
import { readTable } from 'mungetree/io';
import { report } from 'mungetree/report';
import { chromium } from 'playwright-core';
import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { bundle } from '../support/bundle.js';
import { startServer } from '../support/examples.js';
import { fixture } from '../support/files.js';
import { dataset, repeat } from '../support/tables.js';

const test = suite('Chromium');

const NO_EVAL = "default-src 'none'; script-src 'self'";
const QUIET_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
];

const HOSTILE = [
  '<script>window.wasRun = true</script>',
  '"><img src=x onerror="window.wasRun = true">',
  '</svg></style></title><svg onload="window.wasRun = true">',
  '=1+1',
  '__proto__',
];

/** Each hostile text as a header and, in every column, as a level. */
const hostileTable = () =>
  Object.fromEntries(
    HOSTILE.map((name, shift) => [name, repeat([...HOSTILE.slice(shift), ...HOSTILE], 90).slice(0, 60)]),
  );

function csvOf(names, rows) {
  const quoted = (cell) => `"${String(cell ?? '').replaceAll('"', '""')}"`;
  return [names, ...rows].map((row) => `${row.map(quoted).join(',')}\r\n`).join('');
}

function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const places = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  const found = process.env.CHROMIUM ?? places.find(existsSync);
  if (!found) throw new Error('Chromium is not on the PATH. Install it, or set CHROMIUM to its path.');
  return found;
}

function assertSameNumbers(actual, expected, columns) {
  assert.is(actual.length, expected.length);
  // Within one step of a 32-bit float: engines may round sines and logarithms differently.
  const at = expected.findIndex(
    (value, i) => !(Math.abs(actual[i] - value) <= 2 ** -23 * Math.max(1, Math.abs(value))),
  );
  assert.is(at, -1, `${columns[at % columns.length]} is ${actual[at]}, where Node has ${expected[at]}.`);
}

const files = new Map();
let server;
let example;
let browser;
let page;
/** Uncaught errors, and anything that the policy refused. */
let faults;

const visit = (path) => page.goto(`http://127.0.0.1:${server.address().port}${path}`);

/**
 * Runs a function as a module of the page, given an entry point and an input. Playwright's own `evaluate` would be
 * exempt from the policy.
 */
async function runInPage(entry, action, input, policy = NO_EVAL) {
  const script = `import * as entry from '/entry.js';
    try { window.outcome = { value: await (${action})(entry, JSON.parse(${JSON.stringify(JSON.stringify(input))})) }; }
    catch (error) { window.outcome = { error: error.name + ': ' + error.message }; }`;
  files.set('/entry.js', ['text/javascript', (await bundle(entry)).code]);
  files.set('/run.js', ['text/javascript', script]);
  files.set('/', ['text/html', '<!doctype html><script type="module" src="/run.js"></script>', policy]);
  await visit('/');
  await page.waitForFunction(() => window.outcome);
  const { value, error } = JSON.parse(await page.evaluate(() => JSON.stringify(window.outcome)));
  if (error) throw new Error(error);
  return value;
}

async function drop(text) {
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], 'table.csv'));
    return transfer;
  }, text);
  await page.dispatchEvent('#drop', 'drop', { dataTransfer });
}

async function download(name) {
  const [saved] = await Promise.all([page.waitForEvent('download'), page.locator('button', { hasText: name }).click()]);
  return readFileSync(await saved.path());
}

async function assertStaysText() {
  const text = await page.locator('body').textContent();
  for (const hostile of HOSTILE) assert.ok(text.includes(hostile), hostile);
  assert.is(await page.locator('body script, img, [onload], [onerror]').count(), 0);
  assert.is(await page.evaluate(() => window.wasRun), undefined);
}

test.before(async () => {
  server = createServer(({ url }, response) => {
    const [type, body, policy] = files.get(url) ?? ['text/plain', ''];
    const headers = { 'content-type': `${type}; charset=utf-8`, ...(policy && { 'content-security-policy': policy }) };
    response.writeHead(200, headers).end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  example = await startServer('browser/serve.js');
  browser = await chromium.launch({ executablePath: findChromium(), args: QUIET_FLAGS });
});

test.after(async () => {
  server?.close();
  example?.stop();
  await browser?.close();
});

test.before.each(async () => {
  await page?.close();
  // Neither is Node's, and neither may matter.
  page = await browser.newPage({ timezoneId: 'Pacific/Chatham', locale: 'tr-TR' });
  page.setDefaultTimeout(120_000);
  faults = [];
  page.on('pageerror', ({ message }) => faults.push(message));
  page.on('console', (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()));
});

test('the policy of these tests does forbid eval', async () => {
  const failure = await runInPage('mungetree/runtime', () => Function('return 1')(), null).catch(String);
  assert.match(String(failure), 'EvalError');
});

const FITS = {
  'the defaults': {},
  'the adaptive preset': { preset: 'adaptive' },
  'other categories': {
    assigncat: { bxcx: 'US Gross', qttf: 'IMDB Votes', or19: 'Distributor', bnep: 'IMDB Rating', bshr: 'Release Date' },
    timeZone: 'America/New_York',
  },
};

for (const [name, options] of Object.entries(FITS)) {
  test(`a dict fitted in Node with ${name} gives the same numbers in the runtime, without eval`, async () => {
    const movies = dataset('movies.json');
    const [known, rows] = [0, 1].map((part) => movies.filter((_, row) => row % 8 === part));
    const dict = automunge(known, { labelsColumn: 'Major Genre', randomseed: 1, ...options }).postprocessDict;
    const replay = ({ postmunge, compile, invertLabels }, { dict, rows }) => {
      const { test, testLabels } = postmunge(dict, rows, { output: 'matrix' });
      const encoder = compile(dict);
      const singly = rows.flatMap((row) => [...encoder.encode(row)]);
      return { batch: [...test.data], singly, labels: [...invertLabels(dict, testLabels)] };
    };
    const inNode = replay({ postmunge, compile, invertLabels }, { dict, rows });
    const inBrowser = await runInPage('mungetree/runtime', replay, { dict, rows });
    assert.is(inNode.batch.length, rows.length * dict.finalColumnsTrain.length);
    assertSameNumbers(inBrowser.batch, inNode.batch, dict.finalColumnsTrain);
    assertSameNumbers(inBrowser.singly, inNode.batch, dict.finalColumnsTrain);
    assert.equal(inBrowser.labels, inNode.labels);
    assert.equal(faults, []);
  });
}

for (const [labelsColumn, interval] of [
  ['MPAA Rating', false],
  ['IMDB Rating', 0.9],
]) {
  test(`a model of ${labelsColumn} trained in Node predicts the same in the runtime, without eval`, async () => {
    const movies = dataset('movies.json');
    const [known, rows] = [0, 1].map((part) => movies.filter((_, row) => row % 8 === part));
    const dict = trainModel(known, { labelsColumn, randomseed: 1, printstatus: 'silent' });
    const answer = ({ predict, compile }, { dict, rows, interval }) => {
      const { labels, probabilities, lower, upper } = predict(dict, rows, { interval, printstatus: 'silent' });
      const encoder = compile(dict);
      const singly = rows.map((row) => encoder.predict(row, { interval }));
      return {
        classes: probabilities ? [labels, singly.map(({ label }) => label)] : [],
        batch: (probabilities ?? labels.map((label, at) => [label, lower[at], upper[at]])).flat(),
        singly: singly.flatMap((each) => each.probabilities ?? [each.label, each.lower, each.upper]),
      };
    };
    const inNode = answer({ predict, compile }, { dict, rows, interval });
    const inBrowser = await runInPage('mungetree/runtime', answer, { dict, rows, interval });
    assert.ok(new Set(inNode.batch).size > rows.length);
    assertSameNumbers(inBrowser.batch, inNode.batch, [labelsColumn]);
    assertSameNumbers(inBrowser.singly, inNode.batch, [labelsColumn]);
    assert.equal(inBrowser.classes, inNode.classes);
    assert.equal(faults, []);
  });
}

test('the main entry fits without eval, and Node replays its dict', async () => {
  const rows = dataset('penguins.json');
  const fit = ({ automunge }, rows) => {
    const { train, postprocessDict } = automunge(rows, { labelsColumn: 'Species', shuffletrain: false, randomseed: 1 });
    return { dict: postprocessDict, numbers: train.columnNames().map((name) => [...train.array(name)]) };
  };
  const { dict, numbers } = await runInPage('mungetree', fit, rows);
  const replayed = postmunge(dict, rows).test;
  assert.equal(replayed.columnNames(), fit({ automunge }, rows).dict.finalColumnsTrain);
  for (const [position, name] of replayed.columnNames().entries()) {
    assertSameNumbers(numbers[position], [...replayed.array(name)], [name]);
  }
  assert.equal(faults, []);
});

test('the learner that needs Node says so', async () => {
  const fit = ({ automunge }, rows) => automunge(rows, { mlCmnd: { autoMLType: 'ml-random-forest' } });
  assert.match(await runInPage('mungetree', fit, dataset('penguins.json')).catch(String), 'trains only in Node');
});

test('a File reads in a page as it does in Node', async () => {
  const csv = 'Report\n\ntown;größe\nKöln;1,5\nBern;0042\n';
  const contents = new Map([
    ['latin.csv', Buffer.from(csv, 'latin1')],
    ['wide.csv.gz', gzipSync(Buffer.from(`\ufeff${csv}`, 'utf16le'))],
    ['rows.json', Buffer.from('{"data":[{"n":9007199254740995,"é":[1]}]}')],
    ...readdirSync(fixture(''), { recursive: true })
      .filter((name) => /\.(parquet|arrows?|xlsx)$/.test(name) && !/unsupported|spark/.test(name))
      .map((name) => [name, readFileSync(fixture(name))]),
  ]);
  const read = async ({ readTable }, given) => {
    const tables = [];
    for (const [name, bytes] of given) {
      const codes = [];
      const table = await readTable(new File([Uint8Array.from(bytes)], name), {
        onWarning: ({ code }) => codes.push(code),
      });
      const texts = (column) => Array.from(table.array(column), (cell) => `${typeof cell} ${cell?.valueOf()}`);
      tables.push({ name, codes, columns: table.columnNames().map((column) => [column, texts(column)]) });
    }
    return tables;
  };
  const given = [...contents].map(([name, bytes]) => [name, [...bytes]]);
  assert.equal(
    await runInPage('mungetree/io', read, given, `${NO_EVAL} 'wasm-unsafe-eval'`),
    await read({ readTable }, given),
  );
  assert.match(await runInPage('mungetree/io', ({ readTable }) => readTable('a.csv'), null).catch(String), 'no paths');
  assert.equal(faults, []);
});

test('the example page goes from a dropped file to a table and a dict that agree', async () => {
  const penguins = dataset('penguins.json');
  const names = Object.keys(penguins[0]);
  await page.goto(example.url);
  await drop(csvOf(names, penguins.map(Object.values)));
  await page.getByLabel('Column to predict').selectOption('Species');
  await page.locator('article.label').waitFor();
  assert.equal(await page.locator('article h2').allTextContents(), names);
  assert.match(await page.locator('article', { hasText: 'Body Mass' }).textContent(), 'Body Mass (g)_nmbr');

  const dict = JSON.parse(await download('dict'));
  const table = await readTable(await download('table'));
  assert.equal(table.columnNames(), [...dict.finalColumnsTrain, ...dict.finalColumnsLabels]);
  const replayed = postmunge(dict, penguins).test;
  for (const name of dict.finalColumnsTrain) assertSameNumbers(table.array(name), [...replayed.array(name)], [name]);
  const species = penguins.map(({ Species }) => Species);
  assert.equal([...invertLabels(dict, table.array(dict.finalColumnsLabels[0]))], species);
  assert.equal(faults, []);
});

test('the example page keeps hostile text as text, and guards formulas in its CSV', async () => {
  const columns = Object.values(hostileTable());
  const rows = columns[0].map((_, row) => columns.map((cells) => cells[row]));
  await page.goto(example.url);
  await page.setInputFiles('#file', { name: 'a.csv', mimeType: 'text/csv', buffer: Buffer.from(csvOf(HOSTILE, rows)) });
  await page.locator('article').first().waitFor();
  assert.equal(await page.locator('article h2').allTextContents(), HOSTILE);
  await assertStaysText();
  const [header] = String(await download('table')).split('\n');
  assert.match(header, ",'=1+1_");
  assert.not.match(header, /(^|,)"?=/);
  assert.equal(faults, []);
});

test('the example page explains a file that it cannot use', async () => {
  await page.goto(example.url);
  const refusals = {
    '': 'is empty',
    'a,b\n1,2\n3\n': 'Line 3',
    'a,b\n1,"2\n': 'never closed',
    '<html><table>': 'HTML',
  };
  for (const [text, message] of Object.entries(refusals)) {
    await drop(text);
    assert.ok(await page.getByRole('alert').filter({ hasText: message }).textContent());
    assert.not.ok(await page.getByRole('button', { name: 'dict' }).isVisible());
  }
});

test('the report renders hostile headers and levels as text, and fetches nothing', async () => {
  const table = { ...hostileTable(), [`${HOSTILE[2]} amount`]: repeat([1, 5, 2, 8, null, 13], 10) };
  const dict = automunge(table, { labelsColumn: HOSTILE[0], randomseed: 1 }).postprocessDict;
  const shifted = { ...table, [HOSTILE[1]]: repeat([HOSTILE[2], `new ${HOSTILE[0]}`], 30) };
  files.set('/report', ['text/html', report(dict, shifted, { title: HOSTILE[2] })]);
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await visit('/report');
  assert.is(await page.title(), HOSTILE[2]);
  await assertStaysText();
  assert.is(await page.locator('.tree').count(), Object.keys(table).length);
  assert.ok((await page.locator('svg').first().boundingBox()).width > 100);
  assert.equal(requests, [page.url()]);
  assert.equal(faults, []);
});

test.run();
