import { once } from 'node:events';
import { connect } from 'node:net';
import { ended, start } from './command.js';

/** Runs `mungetree serve` on a free port of this machine. `exit` gives what it printed, once it has ended. */
export async function serving(model, ...flags) {
  const child = start(['serve', model, '--port', '0', ...flags]);
  const exit = ended(child);
  const [first] = await Promise.race([once(child.stderr, 'data'), exit.then(() => [''])]);
  const [url] = /http:\S+/.exec(first) ?? [];
  if (!url) throw new Error(`The server did not start: ${(await exit).stderr}`);
  const kill = () => child.kill('SIGKILL');
  process.once('exit', kill);
  exit.then(() => process.off('exit', kill));
  return {
    url,
    exit,
    stop() {
      child.kill('SIGTERM');
      return exit;
    },
    /** Posts a value as JSON, or text and bytes as they are. */
    async post(path, value) {
      const body = typeof value === 'string' || Buffer.isBuffer(value) ? value : JSON.stringify(value);
      const response = await fetch(url + path, { method: 'POST', body });
      return { status: response.status, body: await response.json() };
    },
    get: async (path) => (await fetch(url + path)).json(),
    /** Opens a connection and writes text. `reply` gives all that came back, once the server has closed it. */
    async open(text = '') {
      const socket = connect(new URL(url).port, '127.0.0.1');
      await once(socket, 'connect');
      const chunks = [];
      socket.on('data', (chunk) => chunks.push(chunk)).on('error', () => {});
      socket.write(text);
      return {
        socket,
        reply: new Promise((resolve) => socket.on('close', () => resolve(String(Buffer.concat(chunks))))),
      };
    },
  };
}

export const requestHead = (path, length, more = '') =>
  `POST ${path} HTTP/1.1\r\nhost: localhost\r\n${more}content-length: ${length}\r\n\r\n`;
