import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/project.js';

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name.replaceAll('\\', '/')}`),
];

export const read = (page) => readFileSync(join(ROOT, page), 'utf8');

/** A page's JavaScript and TypeScript examples, each with the line of its opening fence. */
export function examplesOf(page) {
  const text = read(page);
  return [...text.matchAll(/^ *```(js|javascript|ts|typescript)\n(.*?)^ *```/gms)].map((found) => ({
    isTypeScript: found[1].startsWith('t'),
    program: found[2],
    line: text.slice(0, found.index).split('\n').length,
  }));
}
