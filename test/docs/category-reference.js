// Renders docs/categories.md from the registry. `npm run docs` writes it, and a test checks that it is current.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { DOWNSTREAM, UPSTREAM } from '#src/contract/category.js';
import { EACH_COLUMN, EACH_COLUMN_PARAMS } from '#src/fit/plan/assigned-params.js';
import { BUILT_IN } from '#src/fit/registry/built-in.generated.js';
import { KERNELS } from '#src/serve/load/kernels.js';

export const REFERENCE_PATH = fileURLToPath(new URL('../../docs/categories.md', import.meta.url));

const cell = (text) => text.replaceAll('|', '\\|').replaceAll('<', '&lt;');
const code = (value) => `\`${(typeof value === 'string' ? value : JSON.stringify(value)).replaceAll('|', '\\|')}\``;
const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
const anchor = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');
const paramsOf = (kernel) => (kernel === EACH_COLUMN ? EACH_COLUMN_PARAMS : (KERNELS.get(kernel)?.params ?? {}));

/** The steps of a generation, each followed by its own offspring. */
function generation(category, primitives) {
  const { tree } = BUILT_IN.get(category);
  return primitives
    .flatMap((primitive, position) =>
      (tree[primitive] ?? []).map((member) => {
        const offspring = position < 2 ? generation(member, DOWNSTREAM) : '';
        return offspring ? `${member}(${offspring})` : member;
      }),
    )
    .join(' ');
}

function categoryRow([name, { about, kernel, params, gaps }]) {
  const presets = Object.entries(params).map(([key, value]) => code(`${key}: ${JSON.stringify(value)}`));
  const transform = !kernel
    ? ''
    : Object.keys(paramsOf(kernel)).length > 0
      ? `[${kernel}](#${anchor(kernel)})`
      : kernel;
  return [code(name), cell(about), code(generation(name, UPSTREAM)), gaps, [transform, ...presets].join(' ')];
}

function parameterSection(kernel) {
  const rows = Object.entries(paramsOf(kernel)).map(([name, { type, fallback, about }]) => [
    code(name),
    cell(type.expects),
    code(JSON.stringify(fallback)),
    cell(about),
  ]);
  return rows.length > 0 ? [`### ${kernel}`, table(['Parameter', 'Takes', 'Default', 'Meaning'], rows)] : [];
}

export function renderReference() {
  const categories = [...BUILT_IN];
  const groups = [...new Set(categories.map(([, { group }]) => group))];
  const kernels = [...new Set(categories.flatMap(([, { kernel }]) => kernel ?? []))].sort();
  return `${[
    '# Categories',
    '<!-- Generated from trees/ and library/ by `npm run docs`. -->',
    `There are ${categories.length} categories. Name one for a column in \`assigncat\`; \`eval\` and \`ptfm\` there ask for the automatic choice, with \`powertransform\` off or on. \`mungetree categories CODE\` prints one.`,
    [
      '- **Steps** are what the category applies as a root, with later generations in brackets. Each adds its code to the column name.',
      '- **Gaps** says which cells count as missing (see [custom categories](custom-categories.md#what-counts-as-a-gap)).',
      '- **Transform** is what the category does as a step, with its preset parameters. Give parameters in `assignparam` to the step that takes them, which may not be the root. Every step also takes `suffix`.',
    ].join('\n'),
    [...groups, 'Parameters'].map((group) => `[${group}](#${anchor(group)})`).join(' · '),
    ...groups.flatMap((group) => [
      `## ${group}`,
      table(
        ['Code', 'What it gives', 'Steps', 'Gaps', 'Transform'],
        categories.filter(([, category]) => category.group === group).map(categoryRow),
      ),
    ]),
    '## Parameters',
    ...kernels.flatMap(parameterSection),
  ].join('\n\n')}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(REFERENCE_PATH, renderReference());
