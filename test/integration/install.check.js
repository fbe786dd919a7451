import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { datasetPath } from '../support/tables.js';

const test = suite('Installed outside the checkout');

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const tool = (name) => join(ROOT, 'node_modules/.bin', name);

function run(cwd, program, ...args) {
  const env = { ...process.env, npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd, env, encoding: 'utf8' });
  if (status !== 0) throw error ?? new Error(`${program} ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

let folder;
let source;
let tarball;

test.before(() => {
  folder = mkdtempSync(join(tmpdir(), 'mungetree-'));
  // A repository of the working tree, so that uncommitted changes are checked and nothing built comes along.
  source = join(folder, 'source');
  const files = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(source, file));
  run(source, 'git', 'init');
  run(source, 'git', 'add', '.');
  run(source, 'git', '-c', 'user.name=test', '-c', 'user.email=test@localhost', 'commit', '--no-gpg-sign', '-m', 'All');
  symlinkSync(join(ROOT, 'node_modules'), join(source, 'node_modules'));
  cpSync(join(source, 'LICENSE'), join(source, 'dist/stale.js'));
  run(source, 'npm', 'pack', '--pack-destination', folder);
  tarball = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz')),
  );
});

test.after(() => rmSync(folder, { recursive: true }));

test('publint finds nothing', () => {
  assert.match(run(folder, tool('publint'), 'run', tarball, '--strict'), 'All good');
});

test('the types resolve for every ESM consumer', () => {
  assert.match(
    run(folder, tool('attw'), tarball, '--profile', 'esm-only', '--no-definitely-typed'),
    'mungetree/runtime',
  );
});

const ORIGINS = { 'npm pack': () => tarball, 'a git URL': () => `git+${pathToFileURL(source)}` };

for (const [position, [origin, specifier]] of Object.entries(ORIGINS).entries()) {
  const project = () => join(folder, `project-${position}`);
  const inProject = (...command) => run(project(), ...command);

  test(`from ${origin}, it installs the build and the Spark module, and nothing else`, () => {
    mkdirSync(project());
    writeFileSync(join(project(), 'package.json'), '{ "private": true }');
    cpSync(new URL('consumer', import.meta.url), project(), { recursive: true });
    cpSync(datasetPath('penguins.json'), join(project(), 'penguins.json'));
    inProject('npm', 'install', specifier(), '@types/node@20');
    const listed = (path) => readdirSync(join(project(), 'node_modules/mungetree', path)).sort();
    assert.equal(listed('dist'), ['BUNDLED-LICENSES.txt', 'library', 'src', 'types']);
    assert.equal(listed('src'), ['spark']);
    assert.equal(listed('src/spark'), ['mungetree_spark.py']);
    assert.not.ok(listed('.').includes('test'));
  });

  test(`from ${origin}, the library works`, () => void inProject(process.execPath, 'library.mjs'));

  test(`from ${origin}, its workers start`, () => void inProject(process.execPath, 'workers.mjs'));

  test(`from ${origin}, its types hold under strict, with its declarations checked too`, () => {
    const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--types', 'node', '--pretty', 'false', 'types.mts'];
    inProject(tool('tsc'), '--skipLibCheck', ...flags);
    // The declarations of arquero and flechette have faults of their own. No other file may.
    const { stdout } = spawnSync(tool('tsc'), flags, { cwd: project(), encoding: 'utf8' });
    assert.is(stdout.replace(/^node_modules\/(arquero|@uwdata\/flechette)\/.*\n/gm, ''), '');
  });

  test(`from ${origin}, the command fits, applies and inverts`, () => {
    const mungetree = (line) => inProject('node_modules/.bin/mungetree', ...line.split(' '));
    const fitted = mungetree('fit penguins.json --label Species --model model.json --out -');
    assert.is(mungetree('apply model.json penguins.json'), fitted);
    writeFileSync(join(project(), 'encoded.csv'), fitted);
    assert.match(mungetree('invert model.json encoded.csv'), /^Species\nAdelie\n/);
  });
}

test.run();
