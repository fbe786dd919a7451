// The plot of one column's values in training and, if given, in new rows.
import * as Plot from '@observablehq/plot';
import { total } from '../../base/stats/two-sample.ts';
import type { ColumnSketch, LevelSketch, NumberSketch } from '../../contract/drift-format.ts';
import type { Comparison } from '../drift/verdict.ts';
import { counted, percent, valueIn, whole } from './figures.ts';
import { binningFor, sharesIn } from './histogram.ts';
import { html, type Markup, note } from './markup.ts';
import { plot, tickText } from './plot.ts';

const COLORS = ['var(--train)', 'var(--fresh)'];

const wholeTickText = (value: number): string => (Number.isInteger(value) ? tickText(value) : '');

function histogram(sketches: readonly NumberSketch[]): Markup {
  const [first] = sketches;
  const binning = binningFor(sketches);
  if (!binning) {
    const [min, max] = [first.stats.min, first.stats.max].map((value) => valueIn(first, value));
    return note(min === max ? `Every value is ${min}.` : `The values run from ${min} to ${max}.`);
  }
  const { start, step, count, isClipped } = binning;
  const bins = sketches.map((sketch) => sharesIn(binning, sketch));
  const edge = (bin: number): number => start + bin * step;
  const bars = bins.map((shares, side) =>
    Plot.rectY(shares, {
      x1: (_, bin) => edge(bin + (bins.length > 1 ? 0.06 + 0.44 * side : 0.04)),
      x2: (_, bin) => edge(bin + (bins.length > 1 ? 0.5 + 0.44 * side : 0.96)),
      y: (share) => share,
      fill: COLORS[side],
    }),
  );
  const scale: Plot.ScaleOptions =
    first.kind === 'date' ? { type: 'utc' } : { type: 'linear', tickFormat: step === 1 ? wholeTickText : tickText };
  const figure = plot('A histogram of the values', {
    height: 132,
    marginTop: 8,
    marginLeft: 34,
    marginRight: 16,
    marginBottom: first.kind === 'date' ? 32 : 22,
    x: { ...scale, domain: [start, edge(count)], ticks: 4, tickSize: 3, label: null },
    y: { ticks: 3, tickFormat: percent, tickSize: 0, grid: true, label: null },
    marks: [bars, Plot.ruleY([0], { strokeOpacity: 0.4 })],
  });
  return html`${figure}${isClipped && note('A long tail is gathered into the outermost bar.')}`;
}

interface LevelRow {
  level: string;
  /** In training, and then in the new rows. */
  shares: number[];
}

const MOST_LEVELS_DRAWN = 7;
const LABEL_EMS = 11;
/** How much of a label that is cut short shows on hovering. */
const LONGEST_LABEL = 200;
/** Where training's list of levels is partial, a new level is drawn only if it is at least this common. */
const NOTABLE_SHARE = 0.05;

function levelRows(train: LevelSketch, comparison?: Comparison): LevelRow[] {
  const trainShares = train.counts.map((count) => count / total(train.cells));
  if (comparison?.fresh.kind !== 'levels')
    return train.levels.map((level, at) => ({ level, shares: [trainShares[at]] }));
  const { fresh, counts = [] } = comparison;
  const size = total(fresh.cells) || 1;
  const isListWhole = train.levels.length === train.levelCount;
  const known = train.levels.map((level, at) => ({ level, shares: [trainShares[at], counts[at] / size] }));
  const novel = fresh.levels
    .map((level, at) => ({ level, shares: [0, fresh.counts[at] / size] }))
    .filter(({ level, shares }) => !train.levels.includes(level) && (isListWhole || shares[1] >= NOTABLE_SHARE));
  return [...known, ...novel].sort((a, b) => Math.max(...b.shares) - Math.max(...a.shares));
}

/** Room for the longest label, in pixels. The reader's font is unknown, so this errs on the wide side. */
function labelRoom(labels: readonly string[]): number {
  const widths = labels.map((label) => 7 * label.length + 4.5 * label.replace(/[ -@a-ln-vx-~]/g, '').length);
  return 10 + Math.min(12 * LABEL_EMS, Math.max(...widths));
}

function levelBars(train: LevelSketch, comparison?: Comparison): Markup {
  const rows = levelRows(train, comparison).slice(0, MOST_LEVELS_DRAWN);
  if (rows.length === 0) return note('No value is common, and a dict keeps no rare text.');
  const sides = rows[0].shares.map((_, side) => side);
  const rest = sides.map((side) => Math.max(0, 1 - total(rows.map(({ shares }) => shares[side]))));
  // The bar of the rest would dwarf the others, so it is given in words.
  const others = rest[0] > 1e-9 && note(`Other levels: ${rest.map(percent).join(' → ')} of values.`);
  const labels = rows.map(({ level }) => level.slice(0, LONGEST_LABEL).replace(/\s+/g, ' '));
  const band = sides.length > 1 ? 26 : 18;
  const thickness = (band - 5) / sides.length;
  const bars = sides.flatMap((side) => {
    const place = { x: ({ shares }: LevelRow) => shares[side], y: (_: LevelRow, at: number) => at };
    const insetTop = 2.5 + side * thickness;
    const dy = insetTop + (thickness - band) / 2;
    return [
      Plot.barX(rows, { ...place, fill: COLORS[side], insetTop, insetBottom: band - insetTop - thickness }),
      Plot.text(rows, {
        ...place,
        text: (row) => percent(place.x(row)),
        textAnchor: 'start',
        dx: 4,
        dy,
        fontSize: 10,
      }),
    ];
  });
  const names = Plot.axisY({
    tickFormat: (at) => labels[at],
    tickSize: 0,
    label: null,
    lineWidth: LABEL_EMS - 1,
    textOverflow: 'ellipsis',
  });
  const figure = plot('The share of each of the commonest levels', {
    height: rows.length * band + 4,
    margin: 2,
    marginLeft: labelRoom(labels),
    marginRight: 38,
    x: { axis: null },
    y: { type: 'band', padding: 0, round: false },
    marks: [names, bars],
  });
  return html`${figure}${others}`;
}

const hasValues = ({ rowCount, gapCount }: ColumnSketch): boolean => gapCount < rowCount;

export function distribution(train: ColumnSketch, comparison?: Comparison): Markup {
  if (!hasValues(train)) return note('It has no values.');
  if (train.kind === 'levels') return levelBars(train, comparison);
  const fresh = comparison?.fresh;
  return histogram(fresh && fresh.kind !== 'levels' && hasValues(fresh) ? [train, fresh] : [train]);
}

/** A column's chief figures. Given several sketches, each figure is shown changing from one to the next. */
export function keyFigures(sketches: readonly ColumnSketch[]): Markup {
  const figure = (name: string, of: (sketch: ColumnSketch) => string): Markup =>
    html`<div><dt>${name}</dt><dd>${sketches.map(of).join(' → ')}</dd></div>`;
  const stat = (name: 'min' | 'median' | 'max'): Markup =>
    figure(name, (each) => (each.kind !== 'levels' && hasValues(each) ? valueIn(each, each.stats[name]) : 'none'));
  const values =
    sketches[0].kind === 'levels'
      ? figure('levels', (each) => (each.kind === 'levels' ? whole(each.levelCount) : 'none'))
      : (sketches.length > 1 ? (['median'] as const) : (['min', 'median', 'max'] as const)).map(stat);
  const gaps = figure('gaps', ({ gapCount, rowCount }) =>
    sketches.length > 1 ? percent(gapCount / rowCount) : `${whole(gapCount)} of ${counted(rowCount, 'row')}`,
  );
  return html`<dl class="figures">${values}${gaps}</dl>`;
}
