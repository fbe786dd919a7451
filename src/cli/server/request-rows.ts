// A body is scanned as a JSON file is, so that long integers, lists and nested keys mean the same in both.
import { isUtf8 } from 'node:buffer';
import { MungeError, show } from '../../base/errors.ts';
import { setOwn } from '../../base/json.ts';
import { checkLimit, LIMITS } from '../../base/limits.ts';
import { looseName } from '../../data/table/headers.ts';
import { JsonScanner } from '../../io/json/scanner.ts';
import type { Row } from '../../serve/compile/lone-row.ts';
import { Refusal, refusalFor } from './refusal.ts';

const BYTE_ORDER_MARK = Buffer.from('\ufeff');
const REMEDY = 'Send a row as a JSON object, or an array of them.';

const notRows = (message: string): MungeError => new MungeError('INVALID_TABLE', message);

/** Returns a function that reads a body as one row or as a batch. `columns` are those of the training table. */
export function rowParser(columns: readonly string[], mostRows: number): (body: Buffer) => Row | Row[] {
  const known = new Set(columns.map(looseName));
  const parents = new Set(
    [...known].flatMap((name) => [...name.matchAll(/\./g)].map(({ index }) => name.slice(0, index))),
  );

  // One scanner serves every body, so that keys and levels that recur are decoded once.
  const scanner = new JsonScanner();

  function readRow(): Row {
    if (scanner.peek() !== '{') throw notRows(`Found ${show(scanner.cell())}, where a row was expected. ${REMEDY}`);
    const row: Row = {};
    let keyCount = 0;
    const readCell = (key: string): void => {
      checkLimit('The number of keys in a row', ++keyCount, LIMITS.sourceColumns, 'Send only the features.');
      if (Object.hasOwn(row, key)) throw notRows(`The row has the key ${show(key)} twice. Keep one.`);
      const next = scanner.peek();
      if (next === '{' && parents.has(looseName(key))) {
        scanner.members((inner) => readCell(`${key}.${inner}`));
        return;
      }
      const cell = scanner.cell();
      // What cannot be a cell stays nested, so that the engine refuses it as a feature or as a wrapper of rows.
      const isNested = next === '{' || (next === '[' && !known.has(looseName(key)));
      setOwn(row, key, isNested ? nestedValue(String(cell)) : cell);
    };
    scanner.members(readCell);
    return row;
  }

  function readBatch(): Row[] {
    const rows: Row[] = [];
    scanner.items((position) => {
      if (position === mostRows) {
        throw new Refusal(413, 'LIMIT_EXCEEDED', `The batch has more than ${mostRows} rows. Send it in parts.`);
      }
      try {
        rows.push(readRow());
      } catch (error) {
        throw refusalFor(error, position);
      }
    });
    return rows;
  }

  return (body) => {
    if (!isUtf8(body)) throw new MungeError('INVALID_FILE', 'The body is not text in UTF-8, as JSON must be.');
    // The scanner counts lines on from where it stood, and each body starts at line 1.
    scanner.offset = 0;
    scanner.load(BYTE_ORDER_MARK.equals(body.subarray(0, 3)) ? body.subarray(3) : body, true);
    if (scanner.peek() === '') throw notRows(`The body is empty. ${REMEDY}`);
    const rows = scanner.peek() === '[' ? readBatch() : readRow();
    if (scanner.peek() !== '') throw scanner.unexpected('the end of the body');
    return rows;
  };
}

/** The scanner also takes Python's `NaN`, with which the value stays text. */
function nestedValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
