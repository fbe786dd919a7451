import seedrandom from 'seedrandom';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { findOverlaps } from '#library/strings/find-overlaps.js';
import { TermMatcher } from '#library/strings/term-matcher.js';

const random = seedrandom('overlaps');
const upTo = (most) => 1 + Math.floor(random() * most);
const word = (longest) =>
  Array.from({ length: upTo(longest) }, () => ['a', 'b', ' ', '😀', '😁'][upTo(upTo(5)) - 1]).join('');
const sizeOf = (text) => [...text].length;

/** The definition, by comparing everything with everything. */
function slowOverlaps(entries, { shortest, excluded, keepsNested }) {
  const sharedIn = (entry) =>
    [...entry]
      .flatMap((_, start, all) => all.slice(start).map((_, extra) => all.slice(start, start + extra + 1).join('')))
      .filter((text) => sizeOf(text) >= shortest && !excluded.some((each) => text.includes(each)))
      .filter((text) => entries.some((other) => other !== entry && other.includes(text)));
  const outermost = (texts) => texts.filter((text) => !texts.some((other) => other !== text && other.includes(text)));
  const shared = entries.map(sharedIn);
  const found = keepsNested ? shared.flatMap(outermost) : outermost(shared.flat());
  return [...new Set(found)].sort((a, b) => sizeOf(b) - sizeOf(a));
}

test('finds the overlaps that comparing every pair finds, in the same order', () => {
  for (let trial = 0; trial < 600; trial++) {
    const entries = [...new Set(Array.from({ length: upTo(7) }, () => word(14)))];
    const rules = { shortest: upTo(3), excluded: [[], [' '], ['ab', '😀']][trial % 3], keepsNested: trial % 2 === 0 };
    assert.equal(findOverlaps(entries, rules), slowOverlaps(entries, rules), JSON.stringify([entries, rules]));
  }
});

test('the matcher finds the terms that includes finds', () => {
  for (let trial = 0; trial < 500; trial++) {
    const terms = Array.from({ length: upTo(12) - 1 }, () => word(4));
    const matcher = new TermMatcher(terms);
    for (const text of [word(20), word(3)]) {
      assert.equal(
        matcher.find(text),
        [...terms.keys()].filter((term) => text.includes(terms[term])),
      );
    }
  }
});

test('copes with very long, repetitive entries', () => {
  const run = 'ab'.repeat(50_000);
  for (const keepsNested of [false, true]) {
    const overlaps = findOverlaps([`${run}${run}x`, `y${run}`], { shortest: 5, excluded: [], keepsNested });
    assert.ok(overlaps.length === 1 && overlaps[0] === run);
  }
  assert.equal(new TermMatcher([run, `${run}y`]).find(run + run), [0]);
});

test.run();
