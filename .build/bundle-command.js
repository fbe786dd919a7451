// Node takes longer to load the command's hundreds of modules than many a run takes, so they are joined into a few files.
// The library's entry points stay as the compiler wrote them, and the dependencies stay where npm put them.
import { chmodSync, readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { build } from 'esbuild';

const FOLDER = 'dist/src/cli';
const MAIN = `${FOLDER}/main.js`;

/** Each module keeps the address of its own file, by which it finds its worker. */
const ownAddresses = {
  name: 'own-addresses',
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      const address = `new URL(${JSON.stringify(relative(FOLDER, path).replaceAll('\\', '/'))}, import.meta.url).href`;
      return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', address) };
    }),
};

await build({
  entryPoints: [MAIN],
  outdir: FOLDER,
  allowOverwrite: true,
  bundle: true,
  splitting: true,
  chunkNames: 'bundled-[hash]',
  format: 'esm',
  platform: 'node',
  packages: 'external',
  plugins: [ownAddresses],
});
chmodSync(MAIN, 0o755);
