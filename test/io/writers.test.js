import { readTable } from 'mungetree/io';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fixture } from '../support/files.js';
import { fit, recover, repeat, replay } from '../support/tables.js';
import { assertSameFeatures } from '../support/writers.js';

test("a dict fitted on any writer's file gives the same features on every other", () =>
  assertSameFeatures(fixture('writers')));

test('a percent is the same in a CSV and in a sheet, whichever was trained on', async () => {
  const lines = ['50%', '7%', '100%', '12.5%', '', '30%', '57%', '2%'].map((share, n) => `${share},${n}`);
  const csv = await readTable(Buffer.from(`share,n\n${lines.join('\n')}`));
  const sheet = await readTable(fixture('kinds/percent.xlsx'));
  const [onCsv, onSheet] = [fit(csv), fit(sheet)];
  assert.equal(replay(onCsv.dict, sheet).test, onCsv.train);
  assert.equal(replay(onSheet.dict, csv).test, onSheet.train);
  const rounded = ({ train }) => train.share_nmbr.map((value) => value.toFixed(12));
  assert.equal(rounded(onCsv), rounded(onSheet));
});

test("Spark's intervals are seconds, and invert to their spelling", () => {
  const wait = ["INTERVAL '3 13:01:00.5' DAY TO SECOND", "INTERVAL '0 00:45:00.0' DAY TO SECOND"];
  const { dict, train } = fit({ wait: repeat(wait) }, { assigncat: { exc2: 'wait' } });
  assert.equal(recover(dict, train).wait.slice(0, 2), wait);
  const others = ["INTERVAL '-1 02' DAY TO HOUR", "INTERVAL '10:30' HOUR TO MINUTE", "INTERVAL '90' SECOND"];
  assert.equal(replay(dict, { wait: [wait[0], ...others] }).test.wait_exc2, [306_060.5, -93_600, 37_800, 90]);
});

test.run();
