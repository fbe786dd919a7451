import { automunge } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { normalQuantile } from '#src/base/stats/normal.js';
import { chooseScaling } from '#src/fit/evaluate/choose-scaling.js';

const bell = Array.from({ length: 60 }, (_, i) => normalQuantile((i + 0.5) / 60));
const table = {
  bell,
  flat: bell.map((_, i) => i ** 1.5),
  tail: bell.map((z) => Math.exp(z) + 1),
  tailAtZero: bell.map((z) => Math.exp(z) - 1),
  lowerTail: bell.map((z) => -Math.exp(z)),
  constant: bell.map(() => 3),
};

const categories = (options) => {
  const { features, labels } = automunge(table, { mlInfill: false, ...options }).postprocessDict;
  return Object.fromEntries([...features.sources, ...labels.sources].map(({ name, category }) => [name, category]));
};

test('powertransform chooses a scaling by the shape of each column', () => {
  assert.equal(categories({ powertransform: true }), {
    bell: 'nmbr',
    flat: 'mnmx',
    tail: 'bxcx',
    tailAtZero: 'MAD3',
    lowerTail: 'mnmx',
    constant: 'nmbr',
  });
});

test('ptfm does so for the columns named, and a label is left alone unless it is named', () => {
  const chosen = categories({ assigncat: { ptfm: 'flat' } });
  assert.equal([chosen.flat, chosen.tail], ['mnmx', 'nmbr']);
  assert.is(categories({ powertransform: true, labelsColumn: 'flat' }).flat, 'lbnb');
  assert.is(categories({ assigncat: { ptfm: 'flat' }, labelsColumn: 'flat' }).flat, 'mnmx');
});

test('Box-Cox needs every value to be at least 0.1, and the reason gives the figures', () => {
  const from = (least) => chooseScaling(Float64Array.from(bell, (z) => Math.exp(z) - Math.exp(bell[0]) + least));
  assert.equal([from(0.1).category, from(0.099).category], ['bxcx', 'MAD3']);
  assert.match(from(1).reason, /long upper tail \(Shapiro-Wilk p < 0\.001, skew 2\.\d+\)/);
});

test.run();
