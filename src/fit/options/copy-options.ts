import { setOwn } from '../../base/json.ts';
import type { FitSettings } from './fit-options.ts';

/** Copies plain data. Functions and instances of other classes stay as they are. */
function copyData(value: unknown, copies: Map<unknown, unknown>): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Set || value instanceof Date || ArrayBuffer.isView(value)) return structuredClone(value);
  if (copies.has(value)) return copies.get(value);
  if (!Array.isArray(value) && ![Object.prototype, null].includes(Object.getPrototypeOf(value))) return value;
  const copy = (Array.isArray(value) ? [] : {}) as Record<string, unknown>;
  copies.set(value, copy);
  for (const [key, item] of Object.entries(value)) setOwn(copy, key, copyData(item, copies));
  return copy;
}

/** Settings that the caller can no longer change. The logger is there to be written to, and tables and dicts are large. */
export function copySettings<Settings extends FitSettings>(settings: Settings): Settings {
  const { logger, dfTest, ppdAppend, ...others } = settings;
  return { ...(copyData(others, new Map()) as Settings), logger, dfTest, ppdAppend };
}
