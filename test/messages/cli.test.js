import { command, csv, fitted } from '../support/command.js';
import { scratch } from '../support/files.js';
import { pinMessages } from '../support/messages.js';

const TRAIN = csv('size,city,sold', ['1.5,Oslo,yes', '2,Lima,no', '8,Pune,no']);

const fit = (...flags) => command('fit', scratch('train.csv', TRAIN), '--seed', '1', ...flags);

async function apply(rows) {
  const { model } = await fitted(TRAIN, { flags: ['--label', 'sold'] });
  return command('apply', model, scratch('new.csv', rows));
}

pinMessages(import.meta.url, {
  'a misspelt command': () => command('aply'),
  'a misspelt flag': () => fit('--lable', 'sold'),
  'a misspelt label': () => fit('--label', 'sodl'),
  'a seed that is no number': () => fit('--seed', 'one'),
  'a configuration that is not YAML': () => fit('--config', scratch('config.yaml', 'assigncat: {')),
  'an option that needs a program': () => fit('--config', scratch('config.yaml', 'output: matrix')),
  'an absent feature': () => apply('size\n1\n'),
  'an unseen level and an unreadable cell': () => apply('size,city\npending,Kyiv\n'),
});
