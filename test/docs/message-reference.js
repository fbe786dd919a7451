// Renders docs/messages.md from the catalogue of codes.
import { ERRORS, WARNINGS } from '#src/base/codes.js';
import { code, list, page, prose } from './markdown.js';

const entries = (catalogue) =>
  list(Object.entries(catalogue).map(([name, sentences]) => `${code(name)}. ${prose(sentences.join(' '))}`));

export const renderMessages = () =>
  page('Errors and warnings', 'src/base/codes.ts', [
    'Each code is given with its meaning and what to do. Programs may branch on codes, but not on the wording of messages.',
    '## Errors',
    'A `MungeError` has a `code`, and a `column` and `category` where they apply.',
    entries(ERRORS),
    '## Warnings',
    'Warnings come back as data, in `warnings` or through `onWarning`. `strict: true` makes them errors.',
    ...Object.entries(WARNINGS).flatMap(([heading, catalogue]) => [`### ${heading}`, entries(catalogue)]),
  ]);
