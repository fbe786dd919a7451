// Plain-text snapshots. `UPDATE_SNAPSHOTS=1 npm test` rewrites them, and the diff then shows what changed.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import * as assert from 'uvu/assert';

/** Compares text with the snapshot beside a test file: `name.snap.txt` for `name.test.js`. */
export function assertSnapshot(testUrl, text) {
  const file = new URL(testUrl.replace(/\.test\.js$/, '.snap.txt'));
  if (process.env.UPDATE_SNAPSHOTS) writeFileSync(file, text);
  const saved = existsSync(file) ? readFileSync(file, 'utf8').replaceAll('\r\n', '\n') : '';
  assert.fixture(text, saved, 'The snapshot differs. If the change is meant, run again with UPDATE_SNAPSHOTS=1.');
}
