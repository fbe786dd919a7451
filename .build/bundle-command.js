// Node takes longer to load hundreds of modules than many a run takes, so those of the command and of the file worker
// are joined into a few files. The library's entry points stay as the compiler wrote them.
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, relative, resolve } from 'node:path';
import { build } from 'esbuild';

const MAIN = 'dist/src/cli/main.js';
const WORKER = 'dist/src/io/threads/worker.js';
/** Most commands need all that this one imports. */
const CORE = 'dist/src/cli/commands/apply.js';
const NOTICES = 'dist/BUNDLED-LICENSES.txt';

/** The dependencies that a run on CSV or Parquet loads. The others stay where npm put them. */
const JOINED =
  /^(#io-host|commander|cli-progress|fastest-levenshtein|seedrandom|@noble\/\w+|hyparquet(-writer)?|zstddec)(\/|$)/;

const isDependency = (path) => relative('.', path).split(/[\\/]/).includes('node_modules');
const addressFrom = (folder, path) => JSON.stringify(`./${relative(folder, path).replaceAll('\\', '/')}`);

const othersOutside = {
  name: 'others-outside',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^[^./]/ }, ({ path, importer, kind }) => {
      const isJoined = kind === 'entry-point' || JOINED.test(path) || (isDependency(importer) && !isBuiltin(path));
      return isJoined ? undefined : { external: true, sideEffects: !isBuiltin(path) };
    }),
};

/**
 * Each module keeps the address of its own file, by which it finds its worker. esbuild makes a file for each set of
 * lazy imports that share some code, so the modules of `core` are kept together by having all others import them.
 */
const ownModules = (folder, core) => ({
  name: 'own-modules',
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      if (isDependency(path)) return undefined;
      const address = `new URL(${addressFrom(folder, path)}, import.meta.url).href`;
      const source = readFileSync(path, 'utf8').replaceAll('import.meta.url', address);
      const importsCore = core && !core.has(path);
      return { contents: importsCore ? `${source}\nimport ${addressFrom(dirname(path), CORE)};` : source };
    }),
});

async function bundle(entry, { core, write = true }) {
  const { metafile } = await build({
    entryPoints: [entry],
    outdir: dirname(entry),
    write,
    allowOverwrite: true,
    bundle: true,
    splitting: true,
    chunkNames: 'bundled-[hash]',
    format: 'esm',
    platform: 'node',
    minifyWhitespace: true,
    lineLimit: 200,
    metafile: true,
    logOverride: { 'ignored-bare-import': 'silent' },
    // zstddec would load all of Node's HTTP client to read a string of its own.
    define: { fetch: 'undefined' },
    banner: { js: "import{createRequire as requireAt}from'node:module';const require=requireAt(import.meta.url);" },
    plugins: [othersOutside, ownModules(dirname(entry), core)],
  });
  return metafile.inputs;
}

/** A module, and all that it imports before it runs. */
function loadedWith(path, inputs, found = new Set()) {
  if (found.has(resolve(path))) return found;
  found.add(resolve(path));
  for (const each of inputs[path].imports) {
    if (!each.external && each.kind !== 'dynamic-import') loadedWith(each.path, inputs, found);
  }
  return found;
}

/** The licence of a dependency's file: that of its package, or else the comment at its top. */
function noticeOf(path) {
  const [folder] = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path);
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((each) => /^licen[sc]e/i.test(each));
  const text = file ? readFileSync(join(folder, file), 'utf8') : readFileSync(path, 'utf8').match(/^(\/\/.*|\s)*/)[0];
  return `${name} ${version}\n\n${text.trim()}\n`;
}

const core = loadedWith(CORE, await bundle(CORE, { write: false }));
const inputs = { ...(await bundle(MAIN, { core })), ...(await bundle(WORKER, {})) };
const notices = new Set(Object.keys(inputs).filter(isDependency).sort().map(noticeOf));
writeFileSync(NOTICES, [...notices].join('\n---\n\n'));
chmodSync(MAIN, 0o755);
