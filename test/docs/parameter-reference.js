// Renders the parameters at the end of docs/categories.md. One that several transforms share is explained once.
import { EACH_COLUMN, EACH_COLUMN_PARAMS } from '#src/fit/plan/assigned-params.js';
import { noteOf } from '#src/fit/registry/parameter-notes.js';
import { KERNELS } from '#src/serve/load/kernels.js';
import { code, groupBy, link, list, prose } from './markdown.js';

export function paramsOf(kernel) {
  if (kernel === EACH_COLUMN) return EACH_COLUMN_PARAMS;
  const params = Object.entries(KERNELS.get(kernel)?.params ?? {});
  return Object.fromEntries(params.map(([name, param]) => [name, { ...param, about: noteOf(kernel, name) }]));
}

export const hasParams = (kernel) => Object.keys(paramsOf(kernel)).length > 0;
export const setting = (name, value) => code(`${name}: ${JSON.stringify(value)}`);

const LEVEL = 'text, or a number, or true or false';
const SAMPLED =
  'a list of candidates, { distribution: "uniform" or "loguniform", low, high }, or { distribution: "normal", "laplace", "exponential" or "uniform", loc, scale }';

const SIGNS = { from: '', 'at least': '≥', above: '>', 'other than': '≠' };

const SHORTER = [
  [SAMPLED, 'or sampled'],
  [`a list, each a list, each ${LEVEL}`, 'a list of such lists'],
  [`a list, each ${LEVEL}`, 'a list of levels'],
  [LEVEL, 'a level'],
  [
    'a list, each text that is not empty, or a list, each text that is not empty',
    'a list of texts or of lists of texts, none empty',
  ],
  ['a list, each text that is not empty', 'a list of texts, none empty'],
  ['a list, each text', 'a list of texts'],
  ['a list, each a number', 'a list of numbers'],
  [
    /(?:a |an )?(whole )?number (?:of )?(from|at least|above|other than) /g,
    (_, whole, bound) => `${whole ? 'integer' : 'number'} ${SIGNS[bound]}`,
  ],
  [/\ba (?=number|list|level)/g, ''],
  [/" or (?="[^"]*" or ")/g, '", '],
];

/** What a parameter takes besides its default, in the page's shorter words. */
function takes({ type: { expects }, fallback }) {
  if (expects === 'true or false') return '';
  const choices = expects.split(' or ');
  if (choices.every((choice) => /^"\w*"$/.test(choice))) {
    return choices.filter((choice) => choice !== JSON.stringify(fallback)).join(', ');
  }
  const others = fallback === false ? expects.replace(/^false, or /, '') : expects;
  return SHORTER.reduce((text, [long, short]) => text.replaceAll(long, short), others);
}

function definition([name, param]) {
  const values = takes(param);
  return `${setting(name, param.fallback)}${values && ` (${prose(values)})`}. ${prose(param.about)}`;
}

/** The transform that explains a parameter: of those that share it, the one with the fewest parameters. */
function explainerOf([name, { type, about }], kernels) {
  const size = (kernel) => Object.keys(paramsOf(kernel)).length;
  return kernels
    .filter((kernel) => paramsOf(kernel)[name]?.about === about && paramsOf(kernel)[name].type.expects === type.expects)
    .sort((a, b) => size(a) - size(b))[0];
}

/** Names the parameters that `explainer` explains, with each default that differs from the one there. */
function borrowing(explainer, params) {
  const theirs = paramsOf(explainer);
  const differs = ([name, { fallback }]) => JSON.stringify(fallback) !== JSON.stringify(theirs[name].fallback);
  const shown = (param) => (differs(param) ? setting(param[0], param[1].fallback) : code(param[0]));
  if (params.length < Object.keys(theirs).length) return `As in ${link(explainer)}: ${params.map(shown).join(', ')}.`;
  const changed = params.filter(differs).map(shown);
  return `Those of ${link(explainer)}${changed.length > 0 ? `, with ${changed.join(', ')}` : ''}.`;
}

function section(kernel, kernels) {
  const byExplainer = groupBy(Object.entries(paramsOf(kernel)), (param) => explainerOf(param, kernels));
  const borrowed = [...byExplainer].filter(([explainer]) => explainer !== kernel);
  const own = byExplainer.get(kernel) ?? [];
  return [`### ${kernel}`, list([...own.map(definition), ...borrowed.map((pair) => borrowing(...pair))])];
}

/** The blocks of the section, for a list of `[code, category]`. */
export function renderParameters(categories) {
  const byKernel = groupBy(categories, ([, { kernel }]) => kernel);
  const kernels = [...byKernel.keys()].filter(Boolean).sort();
  const codesOf = (kernel) => byKernel.get(kernel).map(([name]) => code(name));
  const bare = kernels.filter((kernel) => !hasParams(kernel));
  return [
    '## Parameters',
    `Each is shown with its default, and in brackets what else it takes; with no brackets, it takes true or false. A level is ${LEVEL}. A sampled value is ${prose(SAMPLED)}.`,
    `These transforms have none: ${bare.map((kernel) => `${kernel} (${codesOf(kernel).join(', ')})`).join(', ')}.`,
    ...kernels.filter(hasParams).flatMap((kernel) => section(kernel, kernels)),
  ];
}
