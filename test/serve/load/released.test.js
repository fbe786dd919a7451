// What a release saved and exported must work in every later build. record-release.js made the fixtures, and they are
// never made again.
import * as mungetree from 'mungetree';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { agrees, readFixtures } from './fixtures.js';
import { answersOf } from './release-answers.js';

const releases = readFixtures('release-');

function assertSameAnswers(saved) {
  const answers = answersOf(mungetree, saved);
  for (const [what, columns] of Object.entries(saved.answers)) {
    assert.is(Object.keys(answers[what]).join(), Object.keys(columns).join(), `${what} has other columns`);
    for (const [name, cells] of Object.entries(columns)) {
      const actual = answers[what][name];
      const isSame = actual.length === cells.length && cells.every((cell, row) => agrees(actual[row], cell));
      assert.ok(isSame, `${name} of ${what} is ${JSON.stringify(actual)}, not ${JSON.stringify(cells)}`);
    }
  }
}

const kernelsOf = ({ sources, reductions }) =>
  [...sources.flatMap(({ steps }) => steps), ...reductions].map(({ kernel }) => kernel);

for (const { version, exported, kernels, learners, cases } of releases) {
  test(`the dicts of ${version} replay, compile, invert and predict as they did`, () => {
    const failures = cases.flatMap((saved) => {
      try {
        assertSameAnswers(saved);
        return [];
      } catch (error) {
        return `${saved.about}: ${error.message}`;
      }
    });
    assert.is(failures.length, 0, failures.join('\n'));
  });

  test(`they cover every kernel and learner of ${version}`, () => {
    const used = new Set(cases.flatMap(({ dict }) => [dict.features, dict.labels].flatMap(kernelsOf)));
    assert.equal([...used].sort(), [...kernels, 'custom'].sort());
    const dictOf = (about) => cases.find((saved) => saved.about === about).dict;
    for (const learner of learners) {
      assert.ok(dictOf(`infill by ${learner}`).features.imputers[0].plan.scores.length > 0, learner);
      for (const label of ['classes', 'numbers']) assert.ok(dictOf(`${label} by ${learner}`).finalModel, learner);
    }
  });

  test(`every entry point exports what it did in ${version}`, async () => {
    for (const [entry, names] of Object.entries(exported)) {
      const present = await import(`mungetree${entry.slice(1)}`);
      for (const name of names) assert.ok(present[name], `${entry} no longer exports ${name}`);
    }
  });
}

test('the first release is among the fixtures, whole', () => {
  const { cases, kernels, exported } = releases.find(({ version }) => version === '0.1.0');
  assert.equal([cases.length, kernels.length, Object.values(exported).flat().length], [312, 97, 50]);
});

test.run();
