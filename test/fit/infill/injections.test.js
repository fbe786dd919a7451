import { automunge, compile, postmunge, postmungeStream } from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const rows = Array.from({ length: 2001 }, (_, x) => ({ x, c: 'abcd'[x % 4], y: x % 3 }));
const fit = (injections, options, table = rows) =>
  automunge(table, {
    labelsColumn: 'y',
    task: 'regression',
    mlInfill: false,
    shuffletrain: false,
    randomseed: 1,
    output: 'rows',
    assignnan: { injections },
    ...options,
  });
const gapRows = (injections, options) =>
  fit(injections, options).train.flatMap((row, at) => (row.x_NArw || row.c_NArw ? [at] : []));
const isAbout = (count, expected) => assert.ok(Math.abs(count - expected) < 4 * Math.sqrt(expected), `${count}`);

test('injectRatio takes a share of all cells, and the seed picks which', () => {
  const injections = { x: { inject_ratio: 0.3 } };
  isAbout(gapRows(injections).length, 600);
  assert.equal(gapRows(injections), gapRows(injections));
  assert.not.equal(gapRows(injections), gapRows(injections, { randomseed: 2 }));
});

test('ranges include both ends, and may take a share', () => {
  assert.equal(
    gapRows({
      x: {
        range: {
          ranges: [
            [2, 4],
            [9, 9],
          ],
        },
      },
    }),
    [2, 3, 4, 9],
  );
  const half = gapRows({ x: { range: { ratio: 0.5, ranges: [[0, 999]] } } });
  isAbout(half.length, 500);
  assert.ok(half.at(-1) <= 999);
});

test("minmaxRange is measured on training's extremes, in new rows too", () => {
  const injections = { x: { minmaxRange: { ranges: [[0.999, 1]] } } };
  assert.equal(gapRows(injections), [1998, 1999, 2000]);
  const fresh = postmunge(fit(injections).postprocessDict, { x: [0, 5, 1999], c: ['a', 'a', 'a'] });
  assert.equal([...fresh.test.array('x_NArw')], [0, 0, 1]);
});

test('entries take every match, and entryRatio a share of each', () => {
  assert.equal(gapRows({ x: { entries: [7, '8'] } }), [7, 8]);
  const taken = gapRows({ c: { entries: ['a'], entryRatio: { b: 0.2, c: 0.8 } } });
  const counts = [0, 1, 2, 3].map((level) => taken.filter((row) => row % 4 === level).length);
  assert.equal([counts[0], counts[3]], [501, 0]);
  isAbout(counts[1], 100);
  isAbout(counts[2], 400);
});

test('the fit does not see the values that were taken', () => {
  const { train } = fit({ x: { range: { ranges: [[11, 2000]] } } }, { assigncat: { mnmx: 'x' } });
  assert.is(train[10].x_mnmx, 1);
});

test('a row fares alike in training, in any batch, in a stream and in compile', async () => {
  const some = rows.slice(0, 300);
  const injections = { x: { injectRatio: 0.3 }, c: { entryRatio: { a: 0.5 } } };
  const { train, postprocessDict } = fit(injections, { mlInfill: true }, some);
  const dict = JSON.parse(JSON.stringify(postprocessDict));
  assert.ok(dict.rowIndependent);
  const asText = some.map(({ x, c }) => ({ c, x: `${x}` })).reverse();
  assert.equal(postmunge(dict, asText, { output: 'rows' }).test.reverse(), train);
  const streamed = [];
  for await (const { test: batch } of postmungeStream(dict, [some.slice(0, 7), some.slice(7)], { output: 'rows' })) {
    streamed.push(...batch);
  }
  assert.equal(streamed, train);
  const encoder = compile(dict);
  for (const [at, row] of some.entries()) assert.equal([...encoder.encode(row)], Object.values(train[at]));
});

test('a rule that cannot do what it says is a warning or an error', () => {
  const codes = (...given) => fit(...given).postprocessDict.warnings.map(({ code }) => code);
  assert.equal(codes({ c: { entries: ['z'] } }), ['UNUSED_OPTION']);
  const repeats = rows.map(({ c, y }) => ({ c, y }));
  assert.equal(codes({ c: { injectRatio: 0.5 } }, {}, repeats), ['UNEVEN_INJECTION']);
  assert.throws(() => fit({ y: { injectRatio: 0.5 } }), /Name only features/);
  assert.throws(() => fit({ xx: { injectRatio: 0.5 } }), /Did you mean "x"/);
  assert.throws(() => fit({ x: { injectRatio: 2 } }), /from 0 to 1/);
  assert.throws(() => fit({ x: { range: { ranges: [[4, 2]] } } }), /\[low, high\]/);
});

test.run();
