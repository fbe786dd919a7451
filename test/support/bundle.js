import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

/** An entry point as a browser gets it. There are no polyfills, so importing a Node built-in fails the build. */
export async function bundle(entry) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: `export * from '${entry}';`, resolveDir: fileURLToPath(new URL('.', import.meta.url)) },
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    write: false,
    metafile: true,
  });
  return { code: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}
