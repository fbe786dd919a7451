import { MungeError } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertSnapshot } from './snapshots.js';

/** Warnings lie in a list, a dict, a fit's result or a replay's reports. */
const warningsOf = (result) =>
  Array.isArray(result) ? result : (result.postprocessDict ?? result.reports ?? result).warnings;

async function linesOf(action) {
  try {
    const result = await action();
    if ('stderr' in result) return [`exit ${result.status}`, ...result.stderr.trimEnd().split('\n')];
    return warningsOf(result).map(({ code, message }) => `warning ${code}: ${message}`);
  } catch (error) {
    if (!(error instanceof MungeError)) throw error;
    return [`error ${error.code}: ${error.message}`];
  }
}

const withoutScratchFolders = (line) => line.replace(/[^\s"']*mungetree-\w+[\\/]test-\w+[\\/]/g, '');

/**
 * Pins what each case tells a user, in the snapshot beside the test file. A case is a function that throws, or returns
 * something with warnings, or returns what a command printed. To add one, write its line and run
 * `UPDATE_SNAPSHOTS=1 npm test`.
 */
export function pinMessages(testUrl, cases) {
  test('the errors and warnings are worded as in the snapshot', async () => {
    const entries = [];
    for (const [name, action] of Object.entries(cases)) {
      const lines = await linesOf(action);
      assert.ok(lines.length > 0, `"${name}" gave no error and no warning.`);
      entries.push(`# ${name}\n${lines.map(withoutScratchFolders).join('\n')}\n`);
    }
    assertSnapshot(testUrl, entries.join('\n'));
  });
  test.run();
}
