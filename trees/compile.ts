// Compiles the YAML beside this file into a module, so that the package reads no files when it runs.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { load } from 'js-yaml';
import type { Category } from '../src/contract/category.ts';

type Entry = Partial<Category> & { like?: string; marker?: boolean };
type Entries = Record<string, Entry>;
type Variables = Record<string, unknown>;

interface TreeFile {
  group: string;
  defaults?: Entry;
  categories?: Entries;
  families?: { each: Variables[]; categories: Entries }[];
}

/** Replaces each `<name>`. One that is the whole string takes the variable's own type. */
function substitute(value: unknown, variables: Variables): unknown {
  if (typeof value === 'string') {
    const whole = /^<(\w+)>$/.exec(value);
    return whole ? variables[whole[1]] : value.replace(/<(\w+)>/g, (_, name) => String(variables[name]));
  }
  if (Array.isArray(value)) return value.map((item) => substitute(item, variables));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map((entry) => substitute(entry, variables) as [string, unknown]));
}

const stated = new Map<string, { entry: Entry; file: TreeFile }>();
const folder = new URL('.', import.meta.url);
for (const name of readdirSync(folder).sort()) {
  if (!name.endsWith('.yaml')) continue;
  const file = load(readFileSync(new URL(name, folder), 'utf8'), { filename: name }) as TreeFile;
  const repeated = (file.families ?? []).flatMap(({ each, categories }) =>
    each.map((variables) => substitute(categories, variables) as Entries),
  );
  for (const [code, entry] of [file.categories ?? {}, ...repeated].flatMap((entries) => Object.entries(entries))) {
    if (stated.has(code)) throw new Error(`${name} states ${code} a second time.`);
    stated.set(code, { entry, file });
  }
}

function resolve(code: string): Category {
  const found = stated.get(code);
  if (!found) throw new Error(`A category is like ${code}, which no file states.`);
  const { entry, file } = found;
  if (!entry.about) throw new Error(`${code} has no about.`);
  const model: Entry | undefined = entry.like ? resolve(entry.like) : file.defaults;
  const tree = { ...(entry.tree ?? { auntsuncles: [code] }) };
  if (entry.marker ?? file.defaults?.marker ?? true) tree.cousins = [...(tree.cousins ?? []), 'NArw'];
  return {
    group: file.group,
    about: entry.about,
    kernel: entry.kernel ?? model?.kernel,
    params: { ...model?.params, ...entry.params },
    gaps: entry.gaps ?? model?.gaps ?? 'justNaN',
    yields: entry.yields ?? model?.yields ?? 'numeric',
    fill: entry.fill ?? model?.fill ?? 'naninfill',
    tree,
    withBins: entry.withBins,
    label: entry.label,
  };
}

const categories = [...stated.keys()].map((code): [string, Category] => [code, resolve(code)]);
const kernelTypes = categories.map(([code, { kernel }]) => `  '${code}': ${kernel ? `'${kernel}'` : 'undefined'};`);
writeFileSync(
  new URL('../src/fit/registry/built-in.generated.ts', folder),
  `// Generated from trees/ by trees/compile.ts.
import type { Category } from '../../contract/category.ts';

export interface KernelOfCategory {
${kernelTypes.join('\n')}
}

export const BUILT_IN: ReadonlyMap<string, Category> = new Map<string, Category>([
${categories.map((pair) => `  ${JSON.stringify(pair)},`).join('\n')}
]);
`,
);
