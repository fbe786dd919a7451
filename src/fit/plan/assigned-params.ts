import { located, MungeError, show, suggestion } from '../../base/errors.ts';
import { isRecord } from '../../base/json.ts';
import {
  checkSettings,
  is,
  matchKey,
  readSettings,
  type Settings,
  setting,
  type ValuesOf,
} from '../../base/settings.ts';
import type { Warn } from '../../base/warnings.ts';
import { KERNELS } from '../../serve/load/kernels.ts';
import { mergeParams, type Process, type Registry } from '../registry/registry.ts';

type Params = Readonly<Record<string, unknown>>;

/** The parameters that every category takes. */
const ENGINE_PARAMS = {
  suffix: setting(is.either(is.text, is.oneOf(null)), null, "Replaces the category's code in output names."),
  inplace: setting(is.boolean, false, 'Has no meaning here: input is never changed.'),
};

export const EACH_COLUMN = 'eachColumn';

/** The parameters of the planner's own kernel. It forwards any other to the category that it applies. */
export const EACH_COLUMN_PARAMS = {
  normCategory: setting(is.text, 'nmbr', 'The category to apply to each column.'),
  normParams: setting(is.record, {}, "That category's parameters."),
  dtype: setting(is.text, 'float', 'Has no meaning here: the type follows from the category.'),
};

function objectAt(value: unknown, place: string): Params {
  if (isRecord(value)) return value;
  throw new MungeError('INVALID_OPTION', `${place} is ${show(value)}, where an object was expected.`);
}

function partition(params: Params, names: readonly string[]): [named: Params, others: Params] {
  const entries = Object.entries(params);
  const pick = (isNamed: boolean): Params =>
    Object.fromEntries(entries.filter(([key]) => (matchKey(key, names) !== undefined) === isNamed));
  return [pick(true), pick(false)];
}

export interface StepParams {
  suffix: string;
  /** Checked and completed for a built-in kernel; as given for a custom one. */
  values: Record<string, unknown>;
  /** What `eachColumn` passes on. */
  forwarded: Params;
}

/** The `assignparam` option: it resolves each step's parameters, and notices those that no step took. */
export class AssignedParams {
  readonly #registry: Registry;
  readonly #byColumn = new Map<string, Map<string, Params>>();
  readonly #defaults = new Map<string, Params>();
  readonly #used = new Set<Params>();
  readonly #columnsMet = new Set<string>();
  #global: Params = {};

  constructor(assignparam: Params, registry: Registry) {
    this.#registry = registry;
    for (const [key, value] of Object.entries(assignparam)) {
      if (value === undefined) continue;
      const given = objectAt(value, `assignparam.${key}`);
      const special = matchKey(key, ['globalAssignparam', 'defaultAssignparam']);
      if (special === 'globalAssignparam') this.#global = this.#checkedGlobal(given);
      else if (special) {
        for (const [code, params] of Object.entries(given)) this.#defaults.set(code, this.#checked(code, params));
      } else {
        registry.process(key);
        const columns = Object.entries(given).map(
          ([column, params]) => [column, this.#checked(key, params, column)] as const,
        );
        this.#byColumn.set(key, new Map(columns));
      }
    }
  }

  /** From weakest to strongest: the category's defaults, `inherited`, global, by category, by source, by input. */
  resolve(category: string, process: Process, source: string, input: string, inherited?: Params): StepParams {
    const byColumn = this.#byColumn.get(category);
    const assigned = [this.#defaults.get(category), byColumn?.get(source), byColumn?.get(input)];
    for (const layer of assigned) if (layer) this.#used.add(layer);
    this.#columnsMet.add(input);
    const settings = this.#settingsOf(process);
    const engineNames = Object.keys(ENGINE_PARAMS);
    const global = settings ? partition(this.#global, [...engineNames, ...Object.keys(settings)])[0] : this.#global;
    const [engine, own] = partition(mergeParams(process.params, inherited, global, ...assigned), engineNames);
    const suffix = readSettings(ENGINE_PARAMS, engine, 'parameter').suffix ?? category;
    if (!settings) return { suffix, values: { ...own }, forwarded: {} };
    const [taken, forwarded] = process.kernel === EACH_COLUMN ? partition(own, Object.keys(settings)) : [own, {}];
    return { suffix, values: readSettings(settings, taken, 'parameter') as ValuesOf<Settings>, forwarded };
  }

  reportUnused(tableColumns: readonly string[], warn: Warn): void {
    const known = [...new Set([...tableColumns, ...this.#columnsMet])];
    const unused = (category: string, where: string, column?: string): void =>
      warn({
        code: 'UNUSED_PARAMETER',
        column,
        message: `assignparam gives parameters to ${category}${where}, but no such step was fitted. Parameters go to the category in a column's suffix.`,
      });
    for (const [category, params] of this.#defaults) if (!this.#used.has(params)) unused(category, '');
    for (const [category, columns] of this.#byColumn) {
      for (const [column, params] of columns) {
        if (this.#used.has(params)) continue;
        if (known.includes(column)) unused(category, ` on column ${show(column)}`, column);
        else {
          const message = `assignparam names the column ${show(column)}, which is not there.${suggestion(column, known)}`;
          throw new MungeError('UNKNOWN_COLUMN', message, { category });
        }
      }
    }
  }

  /** Nothing, for a custom kernel, which takes any parameter. */
  #settingsOf(process: Process): Settings | undefined {
    if (process.code) return undefined;
    return process.kernel === EACH_COLUMN ? EACH_COLUMN_PARAMS : (KERNELS.get(process.kernel ?? '')?.params ?? {});
  }

  #checked(category: string, given: unknown, column?: string): Params {
    const process = this.#registry.process(category);
    const settings = this.#settingsOf(process);
    try {
      const params = { ...objectAt(given, 'Its entry in assignparam') };
      if (settings && process.kernel !== EACH_COLUMN)
        checkSettings({ ...settings, ...ENGINE_PARAMS }, params, 'parameter');
      return params;
    } catch (error) {
      throw located(error, { column, category });
    }
  }

  #checkedGlobal(params: Params): Params {
    if (this.#registry.hasCustomCode) return params;
    const everySettings = [ENGINE_PARAMS, EACH_COLUMN_PARAMS, ...[...KERNELS.values()].map((kernel) => kernel.params)];
    const known = [...new Set(everySettings.flatMap((settings) => Object.keys(settings)))];
    const [unknown] = Object.keys(partition(params, known)[1]);
    if (unknown === undefined) return params;
    throw new MungeError(
      'UNKNOWN_PARAMETER',
      `No category has the global parameter ${show(unknown)}.${suggestion(unknown, known)}`,
    );
  }
}
