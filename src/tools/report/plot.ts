import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { Markup } from './markup.ts';

/** It fits a phone without being scaled down. */
const WIDTH = 320;

export function plot(description: string, options: Plot.PlotOptions): Markup {
  const { document } = parseHTML('<html></html>');
  const svg = Plot.plot({ ...options, document, width: WIDTH, className: 'plot', ariaLabel: description });
  // The page states once what Plot would repeat in every figure.
  svg.querySelector('style')?.remove();
  svg.setAttribute('role', 'img');
  // Coordinates are cut to two decimals. Users' text lies between the tags, and is left alone.
  return new Markup(svg.outerHTML.replace(/<[^>]*>/g, (tag) => tag.replace(/(\.\d{2})\d+/g, '$1')));
}

/** Thousands start late, so that a year stays a year. */
const UNITS = [
  { from: 1e9, size: 1e9, suffix: 'B' },
  { from: 1e6, size: 1e6, suffix: 'M' },
  { from: 1e4, size: 1e3, suffix: 'k' },
];

export function tickText(value: number): string {
  if (Math.abs(value) >= 1e12) return value.toExponential();
  const { size = 1, suffix = '' } = UNITS.find(({ from }) => Math.abs(value) >= from) ?? {};
  return Number((value / size).toPrecision(12)) + suffix;
}
