import { explain } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fit, repeat } from '../../support/tables.js';

const TABLE = { x: repeat([1, 2, null, 8]), k: repeat(['a', 'b', 'c', 'a']), y: repeat(['p', 'q', 'p', 'q']) };

test('each column has its category, its reason and its generations', () => {
  const { dict } = fit(TABLE, {
    labelsColumn: 'y',
    assigncat: { root: 'x' },
    assigninfill: { modeinfill: 'k' },
    processdict: { root: { functionpointer: 'mnmx' } },
    transformdict: { root: { parents: ['root'], cousins: ['NArw'], coworkers: ['nmbr', 'log0'] } },
  });
  const text = explain(dict);
  const tree = [
    'x: root',
    `  Read as numbers. ${dict.features.sources[0].reason}`,
    '  ├─ root',
    '  │  ├─ nmbr → x_root_nmbr [float64]',
    '  │  └─ log0 → x_root_log0 [float64]',
    '  └─ NArw → x_NArw [int8]',
  ];
  assert.match(text, tree.join('\n'));
  assert.match(text, 'k_1010_0, k_1010_1 [int8, gaps filled by modeinfill]');
  assert.match(text, /\nLabels\n─+\ny: /);
});

test('reductions and feature importance are shown', () => {
  const { dict } = fit(TABLE, { labelsColumn: 'y', binary: true, featureselection: true });
  assert.match(explain(dict), /1010 → into \w+\n[\s\S]*when a column is shuffled\n─+\n +-?\d\.\d{3} {2}[xk]\n/);
});

test.run();
