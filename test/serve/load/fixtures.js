import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

const FOLDER = new URL('fixtures/', import.meta.url);

/** The content of each fixture whose name starts so. */
export const readFixtures = (prefix) =>
  readdirSync(FOLDER)
    .filter((file) => file.startsWith(prefix))
    .map((file) => JSON.parse(gunzipSync(readFileSync(new URL(file, FOLDER)))));

/** Numbers may differ in their last digits, since engines round `Math.exp` and its like differently. */
export const agrees = (actual, saved) =>
  typeof saved === 'number'
    ? typeof actual === 'number' && Math.abs(actual - saved) <= 1e-6 * Math.max(1, Math.abs(saved))
    : JSON.stringify(actual) === JSON.stringify(saved);
