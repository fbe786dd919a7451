import { located, MungeError, show, suggestion } from '../../base/errors.ts';
import { checkLimit, LIMITS } from '../../base/limits.ts';
import { checkSettings, foldKey, is, type Setting, setting } from '../../base/settings.ts';
import { type Category, DOWNSTREAM, type FamilyTree, type Primitive, UPSTREAM } from '../../contract/category.ts';
import { PROCESS_SETTINGS, type ProcessValues } from '../../contract/custom-category.ts';
import { CUSTOM_FUNCTIONS, CUSTOM_KERNELS } from '../../contract/custom-functions.ts';
import type { AnyKernel } from '../../contract/kernel.ts';
import { customKernel } from '../../serve/load/custom-kernel.ts';
import { KERNELS } from '../../serve/load/kernels.ts';
import { BUILT_IN } from './built-in.generated.ts';

export type TreeEntry = Partial<Record<Primitive, string | readonly string[]>>;

const members = setting(is.either(is.text, is.listOf(is.text)), [], 'Categories.');
const TREE_SETTINGS = Object.fromEntries([...UPSTREAM, ...DOWNSTREAM].map((name) => [name, members])) as Record<
  Primitive,
  Setting<string | readonly string[]>
>;

/** A category's transform, once pointers are followed. */
export interface Process extends Pick<Category, 'kernel' | 'params' | 'gaps' | 'yields' | 'fill' | 'label'> {
  /** For a custom kernel, the entries that hold its functions. */
  code?: string[];
  lossless?: boolean;
  castsOutputs?: boolean;
  rowIndependent?: boolean;
}

export interface RegistryOptions {
  processdict: Readonly<Record<string, unknown>>;
  transformdict: Readonly<Record<string, unknown>>;
  narwMarker: boolean;
  binstransform: boolean;
}

function readEntries<T>(given: Readonly<Record<string, unknown>>, read: (entry: unknown) => T): Map<string, T> {
  return new Map(
    Object.entries(given).map(([category, entry]) => {
      try {
        return [category, read(entry)];
      } catch (error) {
        throw located(error, { category });
      }
    }),
  );
}

function readTree(entry: unknown): FamilyTree {
  const given = Object.entries(checkSettings(TREE_SETTINGS, entry, 'option', 'transformdict'));
  return Object.fromEntries(given.map(([primitive, codes]) => [primitive, [codes].flat()]));
}

/** Parameters under one spelling each, the later winning. */
export function mergeParams(...layers: (Readonly<Record<string, unknown>> | undefined)[]): Record<string, unknown> {
  const entries = layers.flatMap((layer) => Object.entries(layer ?? {}));
  return Object.fromEntries(new Map(entries.map((entry) => [foldKey(entry[0]), entry])).values());
}

const invalidTree = (message: string, path: readonly string[]): MungeError =>
  new MungeError('INVALID_TREE', `${message} The path is ${path.join(' -> ')}.`);

/** The built-in categories with a user's own laid over them. It is checked whole when it is made. */
export class Registry {
  readonly #options: RegistryOptions;
  readonly #entries: Map<string, ProcessValues>;
  readonly #trees: Map<string, FamilyTree>;

  constructor(options: RegistryOptions) {
    this.#options = options;
    this.#entries = readEntries(options.processdict, (entry) =>
      checkSettings(PROCESS_SETTINGS, entry, 'option', 'processdict'),
    );
    this.#trees = readEntries(options.transformdict, readTree);
    for (const category of this.#entries.keys()) this.process(category);
    const sound = new Set<string>();
    for (const root of this.#trees.keys()) {
      this.#checkKnown([root]);
      this.#checkGeneration(root, UPSTREAM, [root], [], sound);
      this.#checkGeneration(root, DOWNSTREAM, [root], [root], sound);
    }
  }

  get codes(): string[] {
    return [...new Set([...BUILT_IN.keys(), ...this.#entries.keys()])];
  }

  get hasCustomCode(): boolean {
    return [...this.#entries.values()].some((entry) => CUSTOM_FUNCTIONS.some((name) => entry[name]));
  }

  has(category: string): boolean {
    return this.#entries.has(category) || BUILT_IN.has(category);
  }

  process(category: string): Process {
    if (this.has(category)) return this.#follow([category]);
    throw new MungeError(
      'UNKNOWN_CATEGORY',
      `There is no category ${show(category)}.${suggestion(category, this.codes)}`,
    );
  }

  kernel({ kernel = '', code: holders }: Process): AnyKernel | undefined {
    return holders ? customKernel(kernel, holders, this.#options.processdict) : KERNELS.get(kernel);
  }

  /** A category with no stated tree applies just itself, with a gap marker. */
  tree(category: string): FamilyTree {
    const own = this.#trees.get(category);
    if (own) return own;
    const builtIn = BUILT_IN.get(category);
    const tree = { ...(builtIn?.tree ?? { auntsuncles: [category], cousins: ['NArw'] }) };
    if (!this.#options.narwMarker) tree.cousins = tree.cousins?.filter((cousin) => cousin !== 'NArw');
    return this.#options.binstransform ? { ...tree, ...builtIn?.withBins } : tree;
  }

  #follow(path: string[]): Process {
    const category = path[path.length - 1];
    const entry = this.#entries.get(category);
    const builtIn = BUILT_IN.get(category);
    if (!entry) return builtIn as Process;
    const pointer = entry.functionpointer;
    const isCustom = CUSTOM_FUNCTIONS.some((name) => entry[name]);
    let model: Process | undefined = isCustom && !pointer ? undefined : builtIn;
    if (pointer && !(pointer === category && builtIn)) {
      if (path.includes(pointer)) throw invalidTree('The functionpointers form a cycle.', [...path, pointer]);
      checkLimit('A chain of functionpointers', path.length, LIMITS.treeDepth, 'Point nearer to its end.');
      this.#checkKnown([...path, pointer]);
      model = this.#follow([...path, pointer]);
    }
    if (isCustom && !entry.customTrain && !entry.customTest && !model?.code) {
      throw new MungeError('INVALID_OPTION', 'A customInversion needs a customTrain or a customTest.', { category });
    }
    const borrowed = model?.code && model.kernel;
    if (entry.input && !isCustom && !borrowed) {
      const message = 'input says what custom functions are handed, and this entry has none. Leave it out.';
      throw new MungeError('INVALID_OPTION', message, { category });
    }
    const drawsNoise = entry.noiseTransform && (isCustom || borrowed);
    return {
      kernel: entry.input
        ? CUSTOM_KERNELS[entry.input]
        : isCustom
          ? (borrowed ?? CUSTOM_KERNELS.column)
          : model?.kernel,
      code: isCustom ? [category, ...(model?.code ?? [])] : model?.code,
      params: mergeParams(model?.params, entry.defaultparams),
      gaps: entry.narowtype ?? model?.gaps ?? 'justNaN',
      yields: entry.mlInfilltype ?? model?.yields ?? 'numeric',
      fill: entry.defaultinfill ?? model?.fill ?? 'adjinfill',
      label: entry.labelctgy,
      lossless: entry.infoRetention ?? model?.lossless,
      castsOutputs: entry.dtypeConvert ?? model?.castsOutputs,
      rowIndependent: entry.rowIndependent ?? (drawsNoise ? false : model?.rowIndependent),
    };
  }

  #checkKnown(path: readonly string[]): void {
    const category = path[path.length - 1];
    if (this.has(category)) return;
    throw invalidTree(`${show(category)} has no processdict entry.${suggestion(category, this.codes)}`, path);
  }

  /** Walks the offspring. `open` holds the categories being expanded, and `sound` those already cleared. */
  #checkGeneration(
    category: string,
    primitives: readonly Primitive[],
    path: readonly string[],
    open: readonly string[],
    sound: Set<string>,
  ): void {
    checkLimit('The depth of a family tree', open.length, LIMITS.treeDepth, 'Use fewer generations.');
    const tree = this.tree(category);
    for (const [position, primitive] of primitives.entries()) {
      for (const member of tree[primitive] ?? []) {
        const onward = [...path, `${primitive} ${member}`];
        if (!this.has(member)) this.#checkKnown([...path, primitive, member]);
        if (position > 1 || sound.has(member)) continue;
        if (open.includes(member)) throw invalidTree('The family trees form a cycle.', onward);
        this.#checkGeneration(member, DOWNSTREAM, onward, [...open, member], sound);
        sound.add(member);
      }
    }
  }
}
