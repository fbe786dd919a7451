import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as lowerings from '#library/lowerings.js';
import { KERNELS } from '#src/serve/load/kernels.js';
import { bundle } from '../../support/bundle.js';

/** Methods of a formula. A minifier keeps their names. */
const FORMULA = /\.(plus|minus|times|over|clamp|choose|orElse|asNumber|pick)\(|\.call\("|mayBeGap|readsGaps/;

test('no lowering enters the runtime bundle', async () => {
  assert.is(FORMULA.exec((await bundle('mungetree/runtime')).code)?.[0], undefined);
});

test('the export bundles for a browser', async () => {
  assert.match((await bundle('mungetree/export')).code, FORMULA);
});

test('each lowering has the name of a kernel', () => {
  assert.equal(
    Object.keys(lowerings).filter((name) => !KERNELS.has(name)),
    [],
  );
});

test.run();
