// What each of Parquet's logical types means. Those that are not named here are right as hyparquet gives them.
import type { Field } from '@uwdata/flechette';
import type { FileMetaData, SchemaElement, SchemaTree } from 'hyparquet';
import { isListLike, isMapLike } from 'hyparquet/src/schema.js';
import { asBuffer } from '../arrow/flatbuffer.ts';
import { Buffer } from '../host.ts';
import * as types from '../stored-types.ts';

const TICKS_PER_SECOND = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 };
const DAY = 86_400_000;

/** Parquet has no type for a duration, so a writer stores integers and notes their unit in a schema of its own. */
export interface Note {
  ticksPerSecond?: number;
  children: Note[];
}

interface SparkType {
  fields?: { type: SparkType | string }[];
  elementType?: SparkType | string;
  keyType?: SparkType | string;
  valueType?: SparkType | string;
}

function sparkNote(type: SparkType | string): Note {
  if (typeof type === 'string') {
    return { ticksPerSecond: /^interval (day|hour|minute|second)/.test(type) ? 1e6 : undefined, children: [] };
  }
  const children = type.fields?.map((field) => field.type) ?? [type.elementType, type.keyType, type.valueType];
  return { children: children.flatMap((child) => (child ? sparkNote(child) : [])) };
}

async function arrowNotes(encoded: string): Promise<Note[]> {
  const [{ Type }, { schemaOf }] = await Promise.all([import('@uwdata/flechette'), import('../arrow/schema.ts')]);
  const noteOf = ({ type }: Field): Note => {
    if (type.typeId === Type.Dictionary) return noteOf({ type: type.dictionary } as Field);
    if (type.typeId === Type.Map) return noteOf(type.children[0]);
    const children = 'children' in type ? type.children.map(noteOf) : [];
    return { ticksPerSecond: type.typeId === Type.Duration ? 1000 ** type.unit : undefined, children };
  };
  return schemaOf(Buffer.from(encoded, 'base64')).fields.map(noteOf);
}

/** A note for each column, where the writer left any. */
export async function notesOf({ key_value_metadata: pairs = [], schema }: FileMetaData): Promise<Note[]> {
  const hasBareIntegers = schema.some(({ type, converted_type }) => type === 'INT64' && !converted_type);
  const noted = (wanted: string) => (hasBareIntegers ? pairs.find(({ key }) => key === wanted)?.value : undefined);
  const [arrow, spark] = [noted('ARROW:schema'), noted('org.apache.spark.sql.parquet.row.metadata')];
  if (arrow) return arrowNotes(arrow);
  return spark ? sparkNote(JSON.parse(spark)).children : [];
}

const INTERVAL = types.intervalType((stored: Uint8Array) => {
  const bytes = asBuffer(stored);
  return [bytes.readUInt32LE(0), bytes.readUInt32LE(4), BigInt(bytes.readUInt32LE(8)) * 1_000_000n];
});

function leafType({ type, converted_type: old, logical_type: logical, scale }: SchemaElement, note?: Note) {
  if (logical?.type === 'DECIMAL') return types.decimalType(logical.scale);
  if (old === 'DECIMAL') return types.decimalType(scale ?? 0);
  if (logical?.type === 'DATE' || old === 'DATE') return types.dayType(DAY);
  if (logical?.type === 'TIMESTAMP')
    return types.timestampType(TICKS_PER_SECOND[logical.unit], logical.isAdjustedToUTC);
  if (logical?.type === 'TIME') return types.clockType('time', TICKS_PER_SECOND[logical.unit]);
  const oldTicks = old?.endsWith('MILLIS') ? 1e3 : 1e6;
  if (old === 'TIMESTAMP_MILLIS' || old === 'TIMESTAMP_MICROS') return types.timestampType(oldTicks, true);
  if (old === 'TIME_MILLIS' || old === 'TIME_MICROS') return types.clockType('time', oldTicks);
  if (old === 'INTERVAL') return INTERVAL;
  if (logical?.type === 'BSON' || old === 'BSON') return types.unsupportedType('BSON');
  if (type === 'INT64' && note?.ticksPerSecond) return types.clockType('duration', note.ticksPerSecond);
  return undefined;
}

function groupType(field: SchemaTree, notes: readonly Note[] = []): types.StoredType {
  const { element, children } = field;
  if (element.logical_type?.type === 'VARIANT') return types.PLAIN;
  if (isListLike(field)) {
    const [repeated] = children;
    return types.listType(valueType(repeated.children[0] ?? repeated, notes[0]));
  }
  // hyparquet makes text of a map's keys, so they are left for it to decode.
  if (isMapLike(field)) return types.mapType(types.PLAIN, fieldType(children[0].children[1], notes[1]));
  return types.recordType(children.map((child, at) => [child.element.name, fieldType(child, notes[at])]));
}

function valueType(field: SchemaTree, note?: Note): types.StoredType {
  const { element, children } = field;
  if (children.length > 0) return groupType(field, note?.children);
  const type = leafType(element, note);
  if (!type) return types.PLAIN;
  // hyparquet rounds some of these types and fails on others, so it is left to give the values as they are stored.
  element.converted_type = undefined;
  element.logical_type = undefined;
  return type;
}

/** The type of a field. It takes off the annotations that it has seen to, so call it once for each. */
export function fieldType(field: SchemaTree, note?: Note): types.StoredType {
  if (field.element.repetition_type !== 'REPEATED') return valueType(field, note);
  // In the oldest form of a list, the field itself repeats.
  return field.children.length > 0 ? types.PLAIN : types.listType(valueType(field, note?.children[0]));
}
