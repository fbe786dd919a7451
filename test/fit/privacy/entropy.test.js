import { automunge, postmunge } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { seededRandom } from '#src/base/random.js';

const x = Array.from({ length: 20 }, (_, i) => i);
const table = { a: x, b: x };
const BASE = {
  mlInfill: false,
  narwMarker: false,
  shuffletrain: false,
  output: 'columns',
  assigncat: { DBnb: ['a', 'b'] },
  assignparam: { globalAssignparam: { flipProb: 1, testFlipProb: 1 } },
};
const fit = (options) => automunge(table, { ...BASE, ...options });
const columns = (sheet) => Object.values(sheet).map((array) => [...array]);
const factory = (seed) => seededRandom(seed, 'mine');

const CALLS = {
  automunge(options) {
    const { train, postprocessDict } = fit(options);
    return { noise: columns(train), warnings: postprocessDict.warnings };
  },
  postmunge(options) {
    const { test: rows, reports } = postmunge(fit().postprocessDict, table, { output: 'columns', ...options });
    return { noise: columns(rows), warnings: reports.warnings };
  },
};

for (const [name, call] of Object.entries(CALLS)) {
  const noise = (options) => call({ randomseed: 1, ...options }).noise;
  const warned = (options) =>
    call(options)
      .warnings.map(({ message }) => message)
      .join();

  test(`${name}: entropy seeds change the noise, which stays repeatable`, () => {
    assert.equal(noise({ entropySeeds: [4, 5] }), noise({ entropySeeds: Int32Array.of(4, 5) }));
    assert.not.equal(noise({ entropySeeds: [4, 5] }), noise({ entropySeeds: [4, 6] }));
    assert.not.equal(noise({ entropySeeds: 4 }), noise());
    assert.is(warned({ entropySeeds: 4 }), '');
  });

  test(`${name}: primary seeds replace the call's seed, and supplemental ones join it`, () => {
    const heedsSeed = (samplingDict) => {
      const [first, second] = [1, 2].map((randomseed) => noise({ randomseed, entropySeeds: 4, samplingDict }));
      return first.join() !== second.join();
    };
    const bulk = { samplingType: 'bulk_seeds' };
    const dicts = [{}, { seeding_type: 'primary_seeds' }, bulk, { ...bulk, seedingType: 'supplemental_seeds' }];
    assert.equal(dicts.map(heedsSeed), [true, false, false, true]);
    assert.throws(() => noise({ samplingDict: dicts[1] }), /needs entropySeeds/);
  });

  test(`${name}: a generator or a factory makes the noise`, () => {
    assert.equal(noise({ randomGenerator: factory }), noise({ randomGenerator: factory }));
    assert.not.equal(noise({ randomGenerator: factory }), noise());
    assert.not.equal(noise({ randomGenerator: factory }), noise({ randomGenerator: factory, entropySeeds: 4 }));
    assert.equal(noise({ randomGenerator: factory(7) }), noise({ randomGenerator: factory(7), randomseed: 2 }));
    assert.match(warned({ randomGenerator: factory(7), entropySeeds: 4 }), 'takes no seed');
    assert.throws(() => noise({ randomGenerator: () => 1 }), /from 0 to below 1/);
  });

  test(`${name}: samplingType says what a seed is spent on`, () => {
    const taken = (samplingType) => {
      const logger = {};
      call({ logger, noiseAugment: { copies: 1, allNoisy: true }, samplingDict: { samplingType } });
      return Number(/Noise took (\d+)/.exec(logger.infoReport)[1]);
    };
    assert.is(taken('transform_seed'), 2);
    assert.is(taken('sampling_seed'), 4);
    assert.ok(taken('bulk_seeds') >= 80);
    const samplingDict = { samplingType: 'transform_seed' };
    const [first, second] = [5, 6].map((last) => noise({ entropySeeds: [4, last], samplingDict }));
    assert.equal(first[0], second[0]);
    assert.not.equal(first[1], second[1]);
  });

  test(`${name}: the generators named in samplingDict are heeded`, () => {
    const options = (named) => ({
      entropySeeds: 4,
      randomGenerator: factory,
      samplingDict: { samplingType: 'sampling_seed', ...named },
    });
    const [own, other] = ['custom', 'PCG64'].map((extraSeedGenerator) => noise(options({ extraSeedGenerator })));
    assert.equal(own[0], other[0]);
    assert.not.equal(own[1], other[1]);
    assert.not.equal(own[0], noise(options({ samplingGenerator: 'MersenneTwister' }))[0]);
    assert.match(warned(options({ samplingGenerator: 'PCG64' })), 'Alea stands in');
    assert.throws(() => noise(options({ extraSeedGenerator: 'off' })), /more than the 1 entropy seed given/);
    assert.match(warned(options({ stochasticCountSafetyFactor: 0.2 })), 'stochasticCountSafetyFactor has no effect');
    assert.match(warned(options({ samplingReportDict: {} })), 'samplingReportDict has no effect');
    assert.throws(() => noise(options({ sampleType: 'default' })), /Did you mean "samplingType"/);
  });
}

test('the dict keeps no entropy, and seeds without noise are a warning', () => {
  assert.not.match(JSON.stringify(fit({ entropySeeds: 987654321, randomseed: 1 }).postprocessDict), '987654321');
  const { warnings } = fit({ entropySeeds: 4, assigncat: {}, assignparam: {} }).postprocessDict;
  assert.match(warnings[0].message, 'no noise was drawn');
});

test.run();
