// Numbers as the report prints them, the same in every locale.
import type { NumberSketch } from '../../contract/drift-format.ts';

export const whole = (value: number): string => String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ',');

export const counted = (count: number, noun: string): string => `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;

export function brief(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e12 || (size > 0 && size < 1e-4)) return value.toExponential(2);
  if (size >= 10_000) return whole(value);
  return String(Number(value.toPrecision(4)));
}

export function percent(share: number): string {
  if (share > 0 && share < 0.001) return '<0.1%';
  return `${Number((100 * share).toFixed(share < 0.1 || share > 0.99 ? 1 : 0))}%`;
}

export const DAY = 86_400_000;

export function valueIn({ kind, stats }: NumberSketch, value: number): string {
  const date = new Date(value);
  if (kind === 'number' || Number.isNaN(date.getTime())) return brief(value);
  const [day, time] = date.toISOString().split('T');
  return stats.max - stats.min > 3 * DAY ? day : `${day} ${time.slice(0, 5)}`;
}
