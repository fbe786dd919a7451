import type { PostprocessDict, SidePlan } from '../contract/dict-format.ts';
import { isCategoric } from '../contract/summaries.ts';
import type { CellType, Reader } from '../data/reader/reader-format.ts';
import type { ColumnType } from '../io/column-types.ts';

type Schema = Map<string, ColumnType>;

const STORED: Record<CellType, ColumnType> = {
  text: 'text',
  number: 'float64',
  boolean: 'boolean',
  bigint: 'int64',
  date: 'date',
};

export const readersOf = ({ features, labels }: PostprocessDict): Reader[] =>
  [...features.sources, ...labels.sources].flatMap(({ readers }) => readers);

/** The type in which a source column is recovered. */
function recoveredType(reader: Reader): ColumnType {
  if (reader.type === 'number' && reader.storage === 'text') return reader.clock?.pattern ? 'text' : 'float64';
  if (reader.type !== 'levels' || reader.strays.length === 0) return STORED[reader.storage];
  const types = [reader.storage, ...reader.strays.map(([, type]) => type)];
  return types.every((type) => type === 'number' || type === 'bigint') ? 'int64' : 'text';
}

const idSchema = ({ idColumns, idTypes }: PostprocessDict): Schema =>
  new Map(idColumns.map((name, position) => [name, idTypes[position]]));

function sideSchema({ columns, sources }: SidePlan, catType: boolean): Schema {
  return new Map(
    columns.map(({ name, from, type, yields }): [string, ColumnType] => {
      if (catType && isCategoric(yields)) return [name, 'text'];
      if (type !== 'cell') return [name, type === 'float16' ? 'float32' : type];
      const source = sources.find(({ outputs }) => outputs.some((output) => output.name === from));
      // Only a column that is passed through untouched is known to keep its type.
      return [name, source?.readers[0].type === 'raw' ? recoveredType(source.readers[0]) : 'text'];
    }),
  );
}

/** The type of every column that `apply` may write. It depends on the dict alone, so every batch and file agrees. */
export const encodedSchema = (dict: PostprocessDict): Schema =>
  new Map([...idSchema(dict), ...sideSchema(dict.features, dict.catType), ...sideSchema(dict.labels, dict.catType)]);

/** The type of every column that `invert` may write. */
export const recoveredSchema = (dict: PostprocessDict): Schema =>
  new Map([...readersOf(dict).map((reader) => [reader.column, recoveredType(reader)] as const), ...idSchema(dict)]);
