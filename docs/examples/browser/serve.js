// Bundles the page in memory and serves it on this machine only. PORT chooses the port; 0 takes any free one.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

// No eval, no inline code and no network. The decoders of Parquet and Arrow use WebAssembly.
const POLICY = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'";

/** @param {string} name */
const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
const bundle = await build({
  entryPoints: [beside('app.js')],
  bundle: true,
  minify: true,
  format: 'esm',
  write: false,
});
/** @type {Map<string, [type: string, body: Uint8Array]>} */
const files = new Map([
  ['/', ['text/html', readFileSync(beside('index.html'))]],
  ['/style.css', ['text/css', readFileSync(beside('style.css'))]],
  ['/app.js', ['text/javascript', bundle.outputFiles[0].contents]],
]);

const server = createServer(({ url = '' }, response) => {
  const [type, body] = files.get(url) ?? ['text/plain', 'Not found.'];
  const headers = { 'content-type': `${type}; charset=utf-8`, 'content-security-policy': POLICY };
  response.writeHead(files.has(url) ? 200 : 404, headers).end(body);
});
server.listen(Number(process.env.PORT ?? 8080), '127.0.0.1', () => {
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  console.log(`Open http://127.0.0.1:${port}/`);
});
