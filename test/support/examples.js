import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export const examplePath = (name) => fileURLToPath(new URL(`../../docs/examples/${name}`, import.meta.url));

/** Starts an example that is a server on a free port, and returns the address that it prints. */
export async function startServer(name, ...args) {
  const options = { env: { ...process.env, PORT: '0' }, stdio: ['ignore', 'pipe', 'inherit'] };
  const child = spawn(process.execPath, [examplePath(name), ...args], options);
  for await (const line of createInterface(child.stdout)) {
    return { url: /http:\S+/.exec(line)[0], stop: () => child.kill() };
  }
  throw new Error(`${name} ended without listening.`);
}
