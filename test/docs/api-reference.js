// Renders docs/api.md from the declarations and their doc comments.
import { withEntryPoints } from './declarations.js';
import { code, link, list, page, prose } from './markdown.js';

const GLOBAL_TYPES = ['AsyncGenerator', 'ColumnTable', 'Date', 'Float32Array', 'Float64Array', 'Promise', 'Record'];
const MOST_CHOICES = 16;

/** The options have pages of their own, with their defaults, and so has the dict. */
const isListedElsewhere = (name) =>
  /Options$|^(Assign[A-Z]\w*|MlCmnd|ParamsOf|ProcessEntry|TreeEntry|PostprocessDict)$/.test(name);

/** A type without the arguments of the package's own generics, or nothing if it names a type that users cannot see. */
function readable(type, known) {
  const plain = type?.replace(/\b(?!Promise|AsyncGenerator|Record)(\w+)<(?:[^<>]|<(?:[^<>]|<[^<>]*>)*>)*>/g, '$1');
  const named = plain?.replace(/'[^']*'/g, '').match(/\b[A-Z]\w*/g) ?? [];
  return named.every((name) => known.has(name)) ? plain?.replace(/, void(, \w+)?>$/, '>') : undefined;
}

const callText = (name, { parameters }) => `${name}(${parameters.join(', ')})`;

function memberText({ name, isOptional, call }) {
  return code(call ? callText(name, call) : `${name}${isOptional ? '?' : ''}`);
}

function headOf({ name, kind, call }, known) {
  if (!call) return name;
  const returns = kind === 'value' && readable(call.returns, known);
  return `${kind === 'class' ? 'new ' : ''}${callText(name, call)}${returns ? `: ${returns}` : ''}`;
}

/** What a class or a type is made of, where that is short. */
function makeupOf({ name, about, aliased, choices = [], members }, known) {
  if (isListedElsewhere(name)) return '';
  if (choices.length > 0) return choices.length <= MOST_CHOICES ? `It is one of ${choices.map(code).join(', ')}.` : '';
  const listed = members?.() ?? [];
  if (listed.length > 0) return `It has ${listed.map(memberText).join(', ')}.`;
  return !about && aliased && readable(aliased, known) === aliased ? `It is ${code(aliased)}.` : '';
}

function section({ specifier, exports }, shared, known) {
  const isShared = ({ id }) => shared?.exports.some((each) => each.id === id);
  const entries = exports
    .filter((each) => !isShared(each))
    .sort((a, b) => a.name.localeCompare(b.name, 'en'))
    .map((declared) => {
      const { name, kind, about } = declared;
      if (kind !== 'type' && !about) throw new Error(`${specifier} exports ${name}, which needs a doc comment.`);
      const text = `${prose(about)} ${makeupOf(declared, known)}`.trim();
      return { isType: kind === 'type', head: code(headOf(declared, known)), text };
    });
  const item = ({ head, text }) => `${head}. ${text}`;
  const types = entries.filter(({ isType }) => isType);
  const bare = types.filter(({ text }) => !text).map(({ head }) => head);
  return [
    `## ${specifier}`,
    exports.some(isShared) && `It has all of ${link(shared.specifier)} too.`,
    list(entries.filter(({ isType }) => !isType).map(item)),
    types.length > 0 && 'Types:',
    list([...types.filter(({ text }) => text).map(item), ...(bare.length > 0 ? [`${bare.join(', ')}.`] : [])]),
  ];
}

export const renderApi = () =>
  withEntryPoints((entryPoints) => {
    const known = new Set([...GLOBAL_TYPES, ...entryPoints.flatMap(({ exports }) => exports.map(({ name }) => name))]);
    const runtime = entryPoints.find(({ specifier }) => specifier.endsWith('/runtime'));
    return page('API', 'the declarations in src/', [
      'Every export, by entry point. An editor shows the full types, and the comment of each member. [The options](options.md) and [the dict](dict.md) have pages of their own.',
      entryPoints.map(({ specifier }) => link(specifier)).join(' · '),
      ...entryPoints.flatMap((entry) => section(entry, entry === runtime ? undefined : runtime, known)),
    ]);
  });
