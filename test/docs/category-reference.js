// Renders docs/categories.md from the registry.
import { matchKey } from '#src/base/settings.js';
import { DOWNSTREAM, UPSTREAM } from '#src/contract/category.js';
import { BUILT_IN } from '#src/fit/registry/built-in.generated.js';
import { exportStatusOf } from '../tools/export/categories.js';
import { code, groupBy, link, list, page, prose } from './markdown.js';
import { hasParams, paramsOf, renderParameters, setting } from './parameter-reference.js';

const MARKER = 'NArw';

/**
 * The groups that hold regular families. Rows that are equal but for what `varies` matches are shown as one, and
 * `note` says how its codes differ. A category that breaks the pattern therefore keeps a row of its own.
 */
const FAMILIES = {
  'Dates and times': {
    varies: /^\w+ (?=dateCycle)|(?<=The )(co)?sine(?= of)|`function: [^`]*`/g,
    note: 'In a line of two codes, the second gives the cosine (`function: "cos"`).',
  },
  Noise: {
    varies:
      /(?<=\bD)[PTBL]|(?<=\bm)[lTB](?=hs)|(training and test|training|test)(?= rows)|normal|laplace|`(trainnoise|testnoise|noisedistribution): [^`]*`/g,
    note: 'A line describes its `DP` code, which adds noise to training rows. `DT` adds it to test rows instead (`trainnoise: false`, `testnoise: true`), and `DB` to both. `DL` is `DP` with `noisedistribution: "laplace"`. Their steps have the same prefix.',
  },
  Sequences: {
    varies: /^.*?(?=As \w+, with changes up to)|(?<=order )\d.*/g,
    note: 'A line of five codes is for the orders 2 to 6, and describes the first. Each further order adds a generation.',
  },
  'Numbers, words and coordinates in text': {
    varies: /(?<=\bnm)(rc|cm|EU|[rcE](?=\d))|`convention: [^`]*`/g,
    note: 'A line of three codes describes the first. The second reads numbers as `nmcm` does, and the third as `nmEU` does.',
  },
};

/** The steps of a generation, each followed by its own offspring. */
function generation(category, primitives) {
  const { tree } = BUILT_IN.get(category);
  return primitives.flatMap((primitive, position) =>
    (tree[primitive] ?? []).map((member) => {
      const offspring = position < 2 ? generation(member, DOWNSTREAM) : [];
      return offspring.length > 0 ? `${member}(${offspring.join(' ')})` : member;
    }),
  );
}

/** The presets that differ from the transform's defaults. */
function presetsOf({ kernel, params }) {
  const declared = paramsOf(kernel);
  const fallbackOf = (name) => declared[matchKey(name, Object.keys(declared))]?.fallback;
  return Object.entries(params)
    .filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(fallbackOf(name)))
    .map(([name, value]) => setting(name, value));
}

function rowOf([name, category], usual) {
  const all = generation(name, UPSTREAM);
  const steps = name === MARKER ? name : all.filter((step) => step !== MARKER).join(' ');
  const marked = all.includes(MARKER);
  const details = [
    steps !== name && code(steps),
    ...presetsOf(category),
    category.gaps !== usual.gaps && `*${category.gaps}*`,
    marked !== usual.marked && (marked ? 'marked' : 'unmarked'),
  ];
  return { name, kernel: category.kernel, about: prose(category.about), details: details.filter(Boolean) };
}

const commonest = (values) => [...groupBy(values, String).values()].sort((a, b) => b.length - a.length)[0][0];

function groupSection(group, categories) {
  const usual = {
    gaps: commonest(categories.map(([, { gaps }]) => gaps)),
    marked: commonest(categories.map(([name]) => generation(name, UPSTREAM).includes(MARKER))),
  };
  const family = FAMILIES[group];
  const pattern = ({ name, kernel, about, details }) =>
    family ? [name, kernel, about, ...details].join(' ').replace(family.varies, '').replace(/ +/g, ' ').trim() : name;
  const rows = categories.map((category) => rowOf(category, usual));
  const items = [...groupBy(rows, pattern).values()].map((alike) => {
    const codes = alike.map(({ name, kernel }) => (hasParams(kernel) ? link(kernel, code(name)) : code(name)));
    const [{ about, details }] = alike;
    return `${codes.join(', ')}: ${about}${details.length > 0 ? ` (${details.join(', ')})` : ''}`;
  });
  return [
    `## ${group}`,
    `Unless noted: *${usual.gaps}*, ${usual.marked ? 'marked' : 'unmarked'}.${family ? ` ${family.note}` : ''}`,
    list(items),
  ];
}

function exportNote() {
  const those = (isPicked) =>
    code(
      [...BUILT_IN]
        .filter(([name, { group }]) => isPicked(exportStatusOf(name), group))
        .map(([name]) => name)
        .join(' '),
    );
  const isSaid = (status, group) =>
    ['always', 'needsData', 'sqlOnly', 'sequential'].includes(status) || (status === 'random' && group === 'Noise');
  return `All can be [exported](export.md) but those that read earlier rows, those that add noise to test rows, and ${those((status, group) => !isSaid(status, group))}. Only SQL passes text through ${those((status) => status === 'sqlOnly')}.`;
}

export function renderCategories() {
  const categories = [...BUILT_IN];
  const groups = groupBy(categories, ([, { group }]) => group);
  return page('Categories', 'trees/ and library/', [
    `There are ${categories.length} categories. Name one for a column in \`assigncat\`; \`eval\` and \`ptfm\` there ask for the automatic choice, with \`powertransform\` off or on. \`mungetree categories CODE\` prints one in full.`,
    'A code links to the parameters that it takes as a step. Give them in `assignparam` to that step, which may not be the root. Every step also takes `suffix`. In brackets are:',
    list([
      'The steps that it applies as a root, if they are not just itself. `bsbn(1010)` applies `1010` to the output of `bsbn`. Each step adds its code to the column name.',
      'Its preset parameters, such as `width: 1000`.',
      'In italics, [which cells count as gaps](custom-categories.md#what-counts-as-a-gap).',
      `Whether it is marked: whether, as a root, it adds the gap marker ${code(MARKER)}.`,
    ]),
    exportNote(),
    [...groups.keys(), 'Parameters'].map((group) => link(group)).join(' · '),
    ...[...groups].flatMap(([group, members]) => groupSection(group, members)),
    ...renderParameters(categories),
  ]);
}
