import { MungeError, show, suggestion } from './errors.ts';
import { isRecord } from './json.ts';

/** A check on a value, with the words that describe what passes it. */
export interface ValueType<T> {
  readonly expects: string;
  accepts(value: unknown): value is T;
}

const type = <T>(expects: string, accepts: (value: unknown) => boolean): ValueType<T> => ({
  expects,
  accepts: accepts as (value: unknown) => value is T,
});

type Accepted<Type> = Type extends ValueType<infer T> ? T : never;

function range(noun: string, isKind: (value: unknown) => boolean, min: number, max: number): ValueType<number> {
  const upper = Number.isFinite(max) ? ` from ${min} to ${max}` : ` of at least ${min}`;
  const expects = Number.isFinite(min) ? noun + upper : noun;
  return type(expects, (value) => isKind(value) && (value as number) >= min && (value as number) <= max);
}

const listOf = <T>(item: ValueType<T>): ValueType<readonly T[]> =>
  type(`a list, each ${item.expects}`, (value) => Array.isArray(value) && Array.from(value).every(item.accepts));

const text = type<string>('text', (value) => typeof value === 'string');

type Mutable<T> = T extends readonly unknown[] ? { -readonly [Index in keyof T]: Mutable<T[Index]> } : T;

/**
 * The object or tuple whose members pass these types. It is exported so that declaration files can name it: spelled
 * out there, it recurses so deeply that a compiler without `skipLibCheck` never finishes.
 */
export type Shaped<Members> = { -readonly [Key in keyof Members]: Mutable<Accepted<Members[Key]>> };

/** The value types of options, parameters and saved states. */
export const is = {
  type,
  boolean: type<boolean>('true or false', (value) => typeof value === 'boolean'),
  text,
  texts: listOf(text),
  numbers: listOf(type<number>('a number', Number.isFinite)),
  record: type<Record<string, unknown>>('an object', isRecord),
  number: (min = -Infinity, max = Infinity): ValueType<number> => range('a number', Number.isFinite, min, max),
  integer: (min = -Infinity, max = Infinity): ValueType<number> => range('a whole number', Number.isInteger, min, max),
  positive: type<number>('a number above 0', (value) => Number.isFinite(value) && (value as number) > 0),
  function: <F>(): ValueType<F> => type('a function', (value) => typeof value === 'function'),
  oneOf: <const T extends readonly (string | number | boolean | null)[]>(...choices: T): ValueType<T[number]> =>
    type(choices.map(show).join(' or '), (value) => choices.includes(value as T[number])),
  listOf,
  either: <Types extends readonly ValueType<unknown>[]>(...types: Types): ValueType<Accepted<Types[number]>> =>
    type(types.map(({ expects }) => expects).join(', or '), (value) => types.some((each) => each.accepts(value))),
  /** Python's way to say "not set". */
  falseOr: <T>(other: ValueType<T>): ValueType<T | false> =>
    type(`false, or ${other.expects}`, (value) => value === false || other.accepts(value)),
  nullOr: <T>(other: ValueType<T>): ValueType<T | null> =>
    type(`${other.expects}, or null`, (value) => value === null || other.accepts(value)),
  optional: <T>(other: ValueType<T>): ValueType<T | undefined> =>
    type(other.expects, (value) => value === undefined || other.accepts(value)),
  pair: <A, B>(first: ValueType<A>, second: ValueType<B>): ValueType<[A, B]> =>
    type(
      `a pair of ${first.expects} and ${second.expects}`,
      (value) => Array.isArray(value) && value.length === 2 && first.accepts(value[0]) && second.accepts(value[1]),
    ),
  /** An object with at least these members. `agrees` checks them against each other, once each has passed. */
  shape<Members extends Record<string, ValueType<unknown>>>(
    members: Members,
    agrees: (value: Shaped<Members>) => boolean = () => true,
  ): ValueType<Shaped<Members>> {
    const keys = Object.keys(members);
    return type(
      `an object with ${keys.join(', ')}`,
      (value) =>
        isRecord(value) && keys.every((key) => members[key].accepts(value[key])) && agrees(value as Shaped<Members>),
    );
  },
};

/** One option or parameter. `about` is a sentence for the reference. A kernel's are in parameter-notes.ts. */
export interface Setting<T> {
  readonly type: ValueType<T>;
  readonly fallback: T;
  readonly about: string;
}

export const setting = <T>(valueType: ValueType<T>, fallback: NoInfer<T>, about = ''): Setting<T> => ({
  type: valueType,
  fallback,
  about,
});

/** Settings by their camelCase names. */
export type Settings = Readonly<Record<string, Setting<unknown>>>;

export type ValuesOf<S extends Settings> = { -readonly [Name in keyof S]: S[Name]['fallback'] };

/** The value type of each setting, as the members of a shape. */
export const typesOf = <S extends Settings>(settings: S): { [Name in keyof S]: S[Name]['type'] } =>
  Object.fromEntries(Object.entries(settings).map(([name, each]) => [name, each.type])) as never;

/** Keys match whatever their case and underscores, so that a Python configuration carries over. */
export const foldKey = (key: string): string => key.replaceAll('_', '').toLowerCase();

/** The one of `names` that `key` spells, if any. */
export function matchKey<Name extends string>(key: string, names: readonly Name[]): Name | undefined {
  if (names.includes(key as Name)) return key as Name;
  const folded = foldKey(key);
  return names.find((name) => foldKey(name) === folded);
}

export type SettingNoun = 'option' | 'parameter';

/**
 * Checks the settings that were given, and returns them under their camelCase names.
 * `within` names the enclosing option for messages.
 */
export function checkSettings<S extends Settings>(
  settings: S,
  given: unknown,
  noun: SettingNoun,
  within = '',
): Partial<ValuesOf<S>> {
  const [unknownCode, invalidCode] =
    noun === 'option'
      ? (['UNKNOWN_OPTION', 'INVALID_OPTION'] as const)
      : (['UNKNOWN_PARAMETER', 'INVALID_PARAMETER'] as const);
  const place = within && ` in ${within}`;
  if (given === undefined) return {};
  if (!isRecord(given)) {
    throw new MungeError(invalidCode, `The ${noun}s${place} are ${show(given)}, where an object was expected.`);
  }
  const names = Object.keys(settings);
  const values: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(given)) {
    const name = matchKey(key, names);
    if (name === undefined) {
      throw new MungeError(unknownCode, `There is no ${noun} ${show(key)}${place}.${suggestion(key, names)}`);
    }
    if (value === undefined) continue;
    if (Object.hasOwn(values, name)) {
      throw new MungeError(invalidCode, `The ${noun} ${name}${place} is given twice, in two spellings. Keep one.`);
    }
    const { type: expected } = settings[name];
    if (!expected.accepts(value)) {
      throw new MungeError(
        invalidCode,
        `The ${noun} ${key}${place} is ${show(value)}. It must be ${expected.expects}.`,
      );
    }
    values[name] = value;
  }
  return values as Partial<ValuesOf<S>>;
}

export function defaultsOf<S extends Settings>(settings: S): ValuesOf<S> {
  const values: Record<string, unknown> = {};
  for (const name in settings) values[name] = settings[name].fallback;
  return values as ValuesOf<S>;
}

/** Checks the settings that were given, and fills in the rest. */
export const readSettings = <S extends Settings>(
  settings: S,
  given: unknown,
  noun: SettingNoun,
  within = '',
): ValuesOf<S> => Object.assign(defaultsOf(settings), checkSettings(settings, given, noun, within));
