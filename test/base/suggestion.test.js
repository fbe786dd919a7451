import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { nearestName, suggestion } from '#src/base/errors.js';
import { FIT_SETTINGS } from '#src/fit/options/fit-options.js';

const offered = (name) => /"(.*)"/.exec(suggestion(name, Object.keys(FIT_SETTINGS)))?.[1];

test('a close name or a known synonym is offered', () => {
  assert.equal(['labelColumn', 'preste', 'label', 'seed', 'random_state'].map(offered), [
    'labelsColumn',
    'preset',
    'labelsColumn',
    'randomseed',
    'randomseed',
  ]);
});

test('two swapped letters are nearer than one wrong letter, whichever is listed first', () => {
  assert.is(nearestName('nmrb', ['nmqb', 'nmrc', 'nmbr']), 'nmbr');
  assert.is(nearestName('nmrb', ['nmbr', 'NMRB']), 'NMRB');
});

test('a far name is not offered', () => {
  assert.equal(['colour', 'speed', 'layer'].map(offered), [undefined, undefined, undefined]);
});

test.run();
