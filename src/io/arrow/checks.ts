// flechette trusts the counts in its input, so one damaged byte can cost minutes and gigabytes.
// These checks throw a RangeError first.
import { type Batch, Type } from '@uwdata/flechette';
import { LIMITS } from '../../base/limits.ts';
import { fieldAt, vectorAt } from './flatbuffer.ts';

export const SCHEMA = 1;
export const DICTIONARY = 2;

function need(isSound: boolean, fault: string): void {
  if (!isSound) throw new RangeError(fault);
}

/** Checks that each list in a message's head lies within it. `schemaOf` checks those of a schema. */
export function checkHead(head: Buffer): void {
  const type = head[fieldAt(head, 0, 1)];
  const content = fieldAt(head, 0, 2);
  vectorAt(head, 0, 4, 4);
  if (type === SCHEMA) return;
  const batch = type === DICTIONARY ? fieldAt(head, content, 1) : content;
  vectorAt(head, batch, 1, 16);
  const bufferCount = vectorAt(head, batch, 2, 16).length;
  for (const count of vectorAt(head, batch, 4, 8))
    need(head.readBigUInt64LE(count) <= bufferCount, 'a buffer is missing');
}

/** Checks that a column's buffers hold as many values as it claims. */
export function checkBatch({ type, length, values, offsets, children = [] }: Batch<unknown>): void {
  need(length >= 0 && length <= LIMITS.tableCells, 'a column has an impossible length');
  for (const child of children) checkBatch(child);
  if (type.typeId === Type.Union || type.typeId === Type.ListView || type.typeId === Type.LargeListView) return;
  if (!offsets) {
    need(!values || values.length * (type.typeId === Type.Bool ? 8 : 1) >= length, 'a column is cut short');
    return;
  }
  let isRising = length === 0 || (offsets[0] >= 0 && offsets[length] <= (children[0] ?? values).length);
  for (let i = 0; isRising && i < length; i++) isRising = offsets[i] <= offsets[i + 1];
  need(isRising, 'an offset lies outside its column');
}
