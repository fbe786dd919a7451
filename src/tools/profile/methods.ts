// The first release of CleverTable named a method for each column, with its arguments beside it.
import { isRecord } from '../../base/json.ts';
import { is, matchKey, readSettings, setting } from '../../base/settings.ts';
import { Converter, type Labels } from './converter.ts';
import { Binary } from './converters/binary.ts';
import { type ConverterLike, Pipeline, toConverter } from './converters/combine.ts';
import { Float } from './converters/float.ts';
import { Fn, type UserFunction } from './converters/functions.ts';
import { Enumerate, OneHot } from './converters/levels.ts';
import { List, ListAndOr } from './converters/list.ts';
import { IdConverter, Ignore, Label } from './converters/shape.ts';

type Arguments = Record<string, unknown>;

const MAP_SETTINGS = {
  func: setting<UserFunction | undefined>(is.function(), undefined, 'The function to apply.'),
  columns: setting(is.listOf(is.text), [], 'The names of its results.'),
};

/** Names several results `name[0]`, `name[1]` and so on. */
export class IndexedConverter extends IdConverter {
  override readonly kind = 'Indexed';

  override labels(labels: Labels): Labels {
    return labels.length > 1 ? labels.map((label) => String(label).replace(/_(\d+)$/, '[$1]')) : labels;
  }
}

function mapped(given: Arguments): Converter {
  const { func, columns } = readSettings(MAP_SETTINGS, given, 'parameter', 'map');
  return Pipeline(Fn(func as UserFunction), columns.length > 0 ? Label(columns) : new IndexedConverter());
}

function ignored(given: Arguments): Converter {
  readSettings({}, given, 'parameter', 'ignore');
  return Ignore();
}

const withDelimiter = ({ sep, ...others }: Arguments): Arguments => ({ delimiter: sep, ...others });

const METHODS = {
  ignore: ignored,
  number: Float,
  binary: Binary,
  id: Enumerate,
  one_hot: OneHot,
  list: (given) => List(withDelimiter(given)),
  list_and_or: (given) => ListAndOr(withDelimiter(given)),
  map: mapped,
} satisfies Record<string, (given: Arguments) => Converter>;

export type Method = keyof typeof METHODS;

/** What a profile takes for a column: a converter or its shorthand, or a method's name, alone or with arguments. */
export type ColumnConverter = ConverterLike | readonly [method: Method, args: Readonly<Arguments>];

export function readConverter(given: ColumnConverter): Converter {
  const hasArguments =
    Array.isArray(given) && given.length === 2 && isRecord(given[1]) && !(given[1] instanceof Converter);
  const [name, args = {}] = hasArguments ? given : [given];
  const method = typeof name === 'string' && matchKey(name, Object.keys(METHODS) as Method[]);
  return method ? METHODS[method](args) : toConverter(given as ConverterLike);
}
