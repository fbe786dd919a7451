// flechette fails on a whole schema if one field has a type that it lacks. Such a field is given here a type of the
// same layout, so that the other columns can be read.
import { type Field, Type, tableFromIPC } from '@uwdata/flechette';
import { LIMITS } from '../../base/limits.ts';
import { invalidFile } from '../file-errors.ts';
import { bigEndianInteger, type StoredType, unsupportedColumn, unsupportedType } from '../stored-types.ts';
import { fieldAt, textAt, vectorAt } from './flatbuffer.ts';
import { headOf } from './messages.ts';
import { storedTypeOf } from './types.ts';

export interface Schema {
  fields: readonly Field[];
  types: StoredType[];
}

/** Far more places than a double has. flechette raises ten to the scale, however great it is. */
const GREATEST_SCALE = 1000;

const INT_128: StoredType = { decode: (bytes: Uint8Array) => bigEndianInteger(bytes.toReversed()) };

/** Checks a field, and changes what flechette cannot take. Returns the column's true type if anything was changed. */
function mendField(head: Buffer, field: number, column: string, depth: number): StoredType | undefined {
  if (depth > LIMITS.jsonDepth) throw new RangeError('a type is nested too deeply');
  const [typeIdAt, type] = [fieldAt(head, field, 2), fieldAt(head, field, 3)];
  const typeId = head[typeIdAt];
  vectorAt(head, field, 6, 4);
  if (typeId === Type.Union) vectorAt(head, type, 1, 4);
  // The buffers of the columns after it could not be found, so it cannot even be passed over.
  if (typeId > Type.LargeListView) throw unsupportedColumn(column, `the Arrow type numbered ${typeId}`);
  if (typeId === Type.Int && head.readInt32LE(fieldAt(head, type, 0)) === 128) {
    head[typeIdAt] = Type.FixedSizeBinary;
    head.writeInt32LE(16, fieldAt(head, type, 0));
    const isSigned = head[fieldAt(head, type, 1) || head.length] === 1;
    return isSigned && depth === 0 ? INT_128 : unsupportedType('unsigned or nested integers of 128 bits');
  }
  const scaleAt = typeId === Type.Decimal ? fieldAt(head, type, 1) : 0;
  if (scaleAt && head.readInt32LE(scaleAt) < 0) {
    head.writeInt32LE(0, scaleAt);
    return unsupportedType('decimals with a negative scale');
  }
  if (scaleAt && head.readInt32LE(scaleAt) > GREATEST_SCALE) throw new RangeError('a scale is impossible');
  return vectorAt(head, field, 5, 4)
    .map((child) => mendField(head, child, column, depth + 1))
    .find(Boolean);
}

/** Reads a schema message, which it may change in place. */
export function schemaOf(message: Buffer): Schema {
  const head = headOf(message);
  const schema = fieldAt(head, 0, 2);
  vectorAt(head, schema, 2, 4);
  if (head[fieldAt(head, schema, 0) || head.length] === 1) {
    throw invalidFile('Its numbers are big-endian, which is unsupported. Write it again on a little-endian machine.');
  }
  const mended = vectorAt(head, schema, 1, 4).map((field) => mendField(head, field, textAt(head, field, 0), 0));
  const { fields } = tableFromIPC([message]).schema;
  return { fields, types: fields.map((field, position) => mended[position] ?? storedTypeOf(field)) };
}
