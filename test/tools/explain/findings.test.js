import { automunge, explain } from 'mungetree';
import { report } from 'mungetree/report';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const { postprocessDict } = automunge({ x: ['ab', 'cd', 'ef', 'gh', 'ab'], y: [1.5, null, 4, null, 7] }, 'y', {
  assigncat: { splt: 'x' },
});
const pages = [explain(postprocessDict), report(postprocessDict)];

test('explain and the report tell of the rows without a label', () => {
  for (const page of pages) assert.match(page, 'Dropped 2 rows for want of a label.');
});

test('neither draws a step that gives no output', () => {
  assert.ok(postprocessDict.features.sources[0].steps.some(({ category }) => category === 'splt'));
  for (const page of pages) {
    assert.match(page, /─ NArw|class="step"[^>]*>NArw/);
    assert.not.match(page, /─ splt|class="step"[^>]*>splt/);
  }
});

test.run();
