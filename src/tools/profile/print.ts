import { show } from '../../base/errors.ts';

const MOST_PRINTED = 12;

/** A value as code. A long list is cut short. */
export function printed(value: unknown): string {
  if (Array.isArray(value)) return `[${printedList(value).join(', ')}]`;
  return typeof value === 'function' ? value.name || 'function' : show(value);
}

export function shortened(parts: readonly string[]): string[] {
  const more = parts.length - MOST_PRINTED;
  return more > 0 ? [...parts.slice(0, MOST_PRINTED), `… ${more} more`] : [...parts];
}

export const printedList = (values: readonly unknown[]): string[] => shortened(values.map(printed));

/** An options argument with those entries that are set, or no argument if none is. */
export function printedOptions(options: Record<string, unknown>): string[] {
  const set = Object.entries(options).filter(([, value]) => value !== null && (value as unknown[]).length !== 0);
  return set.length > 0 ? [`{ ${set.map(([name, value]) => `${name}: ${printed(value)}`).join(', ')} }`] : [];
}
