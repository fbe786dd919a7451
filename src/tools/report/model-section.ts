import * as Plot from '@observablehq/plot';
import { quantile } from '../../base/stats/describe.ts';
import { total } from '../../base/stats/two-sample.ts';
import type { CalibrationBin, Evaluation } from '../../contract/evaluation-format.ts';
import type { FinalModel } from '../../contract/model-format.ts';
import { heldOutRows, NO_SCORES, scoreRows } from '../explain/scores.ts';
import { counted, percent, whole } from './figures.ts';
import { barRows, folded, html, type Markup, note } from './markup.ts';
import { plot, tickText } from './plot.ts';

const MOST_CLASSES_DRAWN = 12;
/** With more classes than this, the matrix's columns are headed by numbers. */
const MOST_CLASSES_NAMED_TWICE = 4;
const MOST_COLUMNS_SHOWN = 10;
/** The strongest tint of a cell, in percent, under which its count can still be read. */
const STRONGEST_TINT = 55;
/** Labels are skewed if the largest is so many times the median. */
const SKEWED_RATIO = 30;
const MOST_DECADES_MARKED = 3;

const card = (heading: string, about: string, body: Markup): Markup =>
  html`<article class="card"><h3>${heading}</h3>${note(about)}${body}</article>`;

function scoresCard(evaluation: Evaluation): Markup {
  const rows = scoreRows([evaluation.metrics, evaluation.constant]).map(
    ({ name, better, values }) =>
      html`<tr><th scope="row">${name}</th>${values.map((value) => html`<td>${value}</td>`)}<th>${better}</th></tr>`,
  );
  const table = html`<table class="scores"><tr><th></th><th>Model</th><th>Constant</th><th>Better</th></tr>${rows}</table>`;
  return card('Scores', `On ${heldOutRows(evaluation)}, beside a constant guess from the training labels.`, table);
}

function confusionCard(classes: readonly string[], confusion: readonly number[][]): Markup {
  const sizes = confusion.map((row) => total(row));
  const commonest = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]).slice(0, MOST_CLASSES_DRAWN);
  const drawn = commonest.sort((a, b) => a - b);
  const isNumbered = drawn.length > MOST_CLASSES_NAMED_TWICE;
  const name = (place: number): Markup => html`<bdi>${classes[place]}</bdi>`;
  const heads = drawn.map(
    (place, at) => html`<th scope="col" title="${classes[place]}">${isNumbered ? at + 1 : name(place)}</th>`,
  );
  const isCut = drawn.length < classes.length;
  const rows = drawn.map((actual, at) => {
    const counts = drawn.map((predicted) => confusion[actual][predicted]);
    if (isCut) counts.push(sizes[actual] - total(counts));
    const cells = counts.map((count, column) => {
      const tint = Math.round(STRONGEST_TINT * Math.sqrt(count / (sizes[actual] || 1)));
      const kind = count === 0 ? 'none' : column === at ? 'right' : 'wrong';
      return html`<td class="${kind}" style="--share:${tint}%">${whole(count)}</td>`;
    });
    return html`<tr><th scope="row" title="${classes[actual]}">${isNumbered && `${at + 1}. `}${name(actual)}</th>${cells}</tr>`;
  });
  const cut = isCut ? ` These are the ${drawn.length} commonest of ${classes.length}, and … is the rest.` : '';
  const table = html`<table class="confusion${isNumbered && ' many'}"><tr><th></th>${heads}${isCut && html`<th scope="col">…</th>`}</tr>${rows}</table>`;
  return card('Confusion matrix', `Actual classes run down, and predicted ones across.${cut}`, table);
}

/** A plot with one scale on both axes, and the diagonal on which a perfect model would lie. */
function diagonalPlot(
  description: string,
  scale: Plot.ScaleOptions & { domain: number[] },
  marks: Plot.Markish[],
): Markup {
  const axis = { ticks: 4, ...scale, tickSize: 0, grid: true, inset: 6, labelArrow: false };
  const diagonal = scale.domain.map((end) => [end, end]);
  return plot(description, {
    height: 210,
    marginTop: 22,
    marginLeft: 42,
    marginRight: 16,
    marginBottom: 32,
    x: { ...axis, label: 'Predicted' },
    y: { ...axis, label: 'Actual' },
    r: { range: [0, 7] },
    marks: [Plot.line(diagonal, { strokeDasharray: '3 3', strokeWidth: 1 }), ...marks],
  });
}

function calibrationCard(bins: readonly CalibrationBin[], classes: readonly string[] = []): Markup {
  const place = { x: 'predicted', y: 'actual' };
  const most = Math.max(...bins.map(({ rows }) => rows));
  const figure = diagonalPlot('The calibration curve', { domain: [0, 1], tickFormat: percent }, [
    Plot.line(bins, { ...place, stroke: 'var(--train)', strokeOpacity: 0.5 }),
    Plot.dot(bins, {
      ...place,
      // A bin of a few rows must still be seen.
      r: ({ rows }) => rows + most / 20,
      fill: 'var(--train)',
      title: ({ rows }) => counted(rows, 'row'),
    }),
  ]);
  const subject = classes.length === 2 ? `"${classes[1]}"` : 'the likeliest class';
  return card(
    'Calibration',
    `The probability of ${subject}, against how often it came true. Larger dots hold more rows.`,
    figure,
  );
}

/** A logarithmic scale that passes through zero, if a few large values would squeeze the others into a corner. */
function skewedScale(values: readonly number[], [least, most]: readonly number[]): Plot.ScaleOptions | undefined {
  const sizes = Float64Array.from(values, Math.abs).sort();
  const median = quantile(sizes, 0.5);
  const largest = Math.max(-least, most);
  if (median === 0 || largest < SKEWED_RATIO * median) return undefined;
  const first = Math.floor(Math.log10(median));
  const decades = Math.floor(Math.log10(largest)) - first + 1;
  const step = Math.ceil(decades / MOST_DECADES_MARKED);
  const powers = Array.from({ length: Math.floor(decades / step) }, (_, at) => 10 ** (first + (at + 1) * step - 1));
  const ticks = [0, ...powers.flatMap((power) => [-power, power])].filter((tick) => tick >= least && tick <= most);
  return { type: 'symlog', constant: powers[0] / 10, ticks };
}

function sampleCard({ actual, predicted }: NonNullable<Evaluation['sample']>): Markup {
  const values = [...actual, ...predicted];
  const domain = [Math.min(...values), Math.max(...values)];
  const skewed = skewedScale(actual, domain);
  const scale = { ...skewed, domain, tickFormat: tickText };
  const dots = Plot.dot(actual, { x: predicted, y: actual, r: 2, fill: 'var(--train)', fillOpacity: 0.55 });
  const figure = diagonalPlot('Predicted against actual labels', scale, [dots]);
  return card(
    'Predicted against actual',
    `${counted(actual.length, 'held-out row')}${skewed ? ', on a log scale' : ''}. A perfect model would lie on the line.`,
    figure,
  );
}

function importanceCard(importance: Evaluation['importance']): Markup {
  const bars = barRows(
    importance.map(({ column, share }) => ({ label: html`<bdi>${column}</bdi>`, value: share, text: percent(share) })),
  );
  const body = folded(bars, MOST_COLUMNS_SHOWN, (part) => html`<div class="bars wide">${part}</div>`);
  return card(
    'Importance by source column',
    "Each column's share of how far the predictions move when it is shuffled.",
    body,
  );
}

/** How the dict's model did on rows that it did not train on, and what it relies on. */
export function modelSection({ evaluation }: FinalModel): Markup {
  if (!evaluation) return note(`The dict holds a model of the labels. ${NO_SCORES}`);
  const { classes, confusion, calibration, sample, importance } = evaluation;
  const reliance = importance.length > 0 && importanceCard(importance);
  // Three cards fill a row, and a confusion matrix makes a fourth.
  return html`<div class="cards model">
      ${scoresCard(evaluation)}
      ${classes && confusion && confusionCard(classes, confusion)}
      ${calibration && calibrationCard(calibration, classes)}
      ${sample && sampleCard(sample)}
      ${!confusion && reliance}
    </div>
    ${confusion && reliance}`;
}
