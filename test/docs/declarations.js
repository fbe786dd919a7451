// Asks the compiler what each entry point of package.json exports.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { API, ModifierFlags, SignatureKind, SymbolFlags, TypeFlags } from 'typescript/unstable/sync';
import { ROOT } from '../support/project.js';

const HIDDEN = ModifierFlags.Private | ModifierFlags.Protected;

const nodeOf = (symbol) => symbol.declarations[0]?.resolve();
const oneLine = (text) => text.replace(/\s+/g, ' ').trim();

/** The last overload is the most general. */
function callOf(checker, symbol, kind = SignatureKind.Call) {
  const signature = checker.getSignaturesOfType(checker.getTypeOfSymbol(symbol), kind).at(-1);
  if (!signature) return undefined;
  const { parameters = [], type } = signature.declaration?.resolve() ?? {};
  const parameterOf = ({ name, dotDotDotToken, questionToken, initializer }) =>
    `${dotDotDotToken ? '...' : ''}${name.text ?? 'options'}${questionToken || initializer ? '?' : ''}`;
  return { parameters: [...parameters].map(parameterOf), returns: type && oneLine(type.getText()) };
}

/** The public members of a class or an object type, but for those that a class inherits. */
function membersOf(checker, symbol) {
  const isClass = Boolean(symbol.flags & SymbolFlags.Class);
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection)) || checker.isArrayLikeType(type)) return [];
  const isPublic = (member) => /^[a-z]\w*$/i.test(member.name) && !(nodeOf(member)?.modifierFlags & HIDDEN);
  const listed = (owner, prefix) =>
    checker
      .getPropertiesOfType(owner)
      .filter((member) => isPublic(member) && (!isClass || nodeOf(member)?.parent === nodeOf(symbol)))
      .map((member) => ({
        name: `${prefix}${member.name}`,
        isOptional: Boolean(member.flags & SymbolFlags.Optional),
        call: callOf(checker, member),
      }));
  return [...(isClass ? listed(checker.getTypeOfSymbol(symbol), `${symbol.name}.`) : []), ...listed(type, '')];
}

/** The members of a union of texts. */
function choicesOf(checker, symbol) {
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  const members = type.flags & TypeFlags.Union ? type.getTypes() : [];
  return members.every(({ flags }) => flags & TypeFlags.StringLiteral) ? members.map(({ value }) => value).sort() : [];
}

function describe(checker, exported) {
  const symbol = exported.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  const common = { id: symbol.id, name: exported.name, about: oneLine(symbol.getDocumentationComment(checker)) };
  const members = () => membersOf(checker, symbol);
  if (symbol.flags & SymbolFlags.Class) {
    const specifier = nodeOf(exported);
    if (specifier.isTypeOnly || specifier.parent.parent?.isTypeOnly) {
      return { ...common, kind: 'type', members: () => members().filter(({ call }) => !call) };
    }
    const call = callOf(checker, symbol, SignatureKind.Construct);
    return { ...common, kind: 'class', call, members };
  }
  if (symbol.flags & SymbolFlags.Value) return { ...common, kind: 'value', call: callOf(checker, symbol) };
  const aliased = symbol.flags & SymbolFlags.TypeAlias ? oneLine(nodeOf(symbol).type.getText()) : undefined;
  return { ...common, kind: 'type', aliased, choices: choicesOf(checker, symbol), members };
}

/** Calls `use` with `{ specifier, exports }` for each entry point, while the compiler is running. */
export function withEntryPoints(use) {
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const config = join(ROOT, 'tsconfig.json');
  const api = new API({ cwd: ROOT });
  try {
    const { checker, program } = api.updateSnapshot({ openProjects: [config] }).getProject(config);
    const entryPoints = Object.entries(manifest.exports)
      .filter(([, { types }]) => types)
      .map(([path, { types }]) => {
        const source = program.getSourceFile(join(ROOT, types.replace('dist/', '').replace('.d.ts', '.ts')));
        const exports = checker.getExportsOfModule(checker.getSymbolAtLocation(source));
        return { specifier: manifest.name + path.slice(1), exports: exports.map((each) => describe(checker, each)) };
      });
    return use(entryPoints);
  } finally {
    api.close();
  }
}
