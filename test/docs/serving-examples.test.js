import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { examplePath, startServer } from '../support/examples.js';

const test = suite('the examples that train and serve a model');

const GENTOO = {
  Island: 'Biscoe',
  'Beak Length (mm)': 48.7,
  'Beak Depth (mm)': 14.1,
  'Flipper Length (mm)': 220,
  'Body Mass (g)': 5400,
  Sex: 'MALE',
};

test.before(async (context) => {
  context.folder = mkdtempSync(join(tmpdir(), 'mungetree-'));
  const saved = join(context.folder, 'penguins.json');
  context.printed = execFileSync(process.execPath, [examplePath('train-model.js'), saved], { encoding: 'utf8' });
  context.server = await startServer('serve-predictions.js', saved);
  context.post = async (body) => {
    const text = typeof body === 'string' ? body : JSON.stringify(body);
    const response = await fetch(context.server.url, { method: 'POST', body: text });
    return { status: response.status, ...(await response.json()) };
  };
});

test.after(({ server, folder }) => {
  server?.stop();
  rmSync(folder, { recursive: true });
});

test('a forest trained on the matrix names nine in ten held-out species', ({ printed }) => {
  const [, right, all] = /(\d+) of (\d+) held-out/.exec(printed);
  assert.ok(right / all >= 0.9, printed);
});

test('the server predicts from a raw row, with or without gaps', async ({ post }) => {
  assert.equal(await post(GENTOO), { status: 200, label: 'Gentoo' });
  assert.equal(await post({ ...GENTOO, 'Body Mass (g)': null, Sex: undefined }), { status: 200, label: 'Gentoo' });
  const adelie = { Island: 'Torgersen', 'Beak Length (mm)': '37.8', 'Flipper Length (mm)': '186' };
  assert.equal(await post(adelie), { status: 200, label: 'Adelie' });
});

test('the server says what is wrong with a request, and carries on', async ({ post, server }) => {
  const refusals = [
    ['{"Island":', 400, 'not JSON'],
    ['null', 400, 'JSON object'],
    [[GENTOO], 400, 'JSON object'],
    [{ Iland: 'Dream' }, 400, '"Iland" is not one of the columns'],
    [{ ...GENTOO, Island: 'Atlantis' }, 400, 'Atlantis'],
    [{ ...GENTOO, 'Body Mass (g)': 'heavy' }, 400, 'heavy'],
    [{ ...GENTOO, Sex: {} }, 400, 'Sex'],
    [{ Island: 'x'.repeat(70_000) }, 413, '65536 bytes'],
  ];
  for (const [body, status, message] of refusals) {
    const reply = await post(body);
    assert.is(reply.status, status, message);
    assert.match(reply.error, message);
  }
  assert.is((await fetch(server.url)).status, 404);
  assert.is((await post(GENTOO)).status, 200);
});

test.run();
