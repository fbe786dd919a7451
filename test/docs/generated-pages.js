// The pages that are made from the code. `npm run docs` writes them, and a test checks that they are current.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { renderApi } from './api-reference.js';
import { renderCategories } from './category-reference.js';
import { renderMessages } from './message-reference.js';

export const GENERATED_PAGES = {
  'docs/api.md': renderApi,
  'docs/categories.md': renderCategories,
  'docs/messages.md': renderMessages,
};

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [page, render] of Object.entries(GENERATED_PAGES)) {
    writeFileSync(new URL(`../../${page}`, import.meta.url), render());
  }
}
