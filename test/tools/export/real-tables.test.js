import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertExports } from '../../support/engines.js';
import { codesOf, replay } from '../../support/tables.js';
import { imputingDict, predictingDict, REAL_TABLES, realTable } from './real-tables.js';

for (const name of Object.keys(REAL_TABLES)) {
  test(`${name}: every engine gives the features, with ML infill, and the labels`, async () => {
    const table = await realTable(name, 120);
    const { fresh } = table;
    const imputing = imputingDict(name, table);
    assert.ok(imputing.features.imputers[0].plan.first.estimators.some(({ ensembles }) => ensembles.length > 0));
    if (name !== 'weather') assert.ok(codesOf(replay(imputing, fresh)).includes('UNSEEN_LEVEL'));
    for (const dict of [imputing, predictingDict(table)]) await assertExports(dict, fresh, { data: fresh });
  });
}

test.run();
