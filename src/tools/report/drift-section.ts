import type { DriftVerdict } from '../../contract/drift-format.ts';
import type { Comparison } from '../drift/verdict.ts';
import { distribution, keyFigures } from './distribution.ts';
import { counted } from './figures.ts';
import { folded, html, type Markup } from './markup.ts';

const CARDS_IN_ROW = 3;
const MOST_CARDS_SHOWN = 12;

function driftCard({ column, verdict, psi, test, p }: DriftVerdict, comparison: Comparison): Markup {
  const chance = p < 1e-9 ? 'p < 1e-9' : `p = ${p < 0.001 ? p.toExponential(0) : Number(p.toPrecision(2))}`;
  // Rounded down, so that a figure just under a threshold does not seem to reach it.
  const size = (Math.floor(100 * psi) / 100).toFixed(2);
  return html`<article class="card">
    <h3><bdi title="${column}">${column}</bdi> <span class="tag ${verdict}">${verdict}</span></h3>
    <p class="note">PSI ${size} · ${test === 'ks' ? 'KS' : 'chi-square'} ${chance}</p>
    ${distribution(comparison.train, comparison)}${keyFigures([comparison.train, comparison.fresh])}
  </article>`;
}

/** Plots of training against new rows, in the order of the verdicts. Most stable columns are folded away. */
export function driftSection(verdicts: readonly DriftVerdict[], comparisons: readonly Comparison[]): Markup {
  if (comparisons.length === 0) return html`<p class="note">The new table has no rows.</p>`;
  const comparisonOf = new Map(comparisons.map((comparison) => [comparison.train.column, comparison]));
  const cards = verdicts.map((verdict) => driftCard(verdict, comparisonOf.get(verdict.column) as Comparison));
  const flagged = verdicts.filter(({ verdict }) => verdict !== 'stable').length;
  const shown = Math.min(MOST_CARDS_SHOWN, CARDS_IN_ROW * Math.max(1, Math.ceil(flagged / CARDS_IN_ROW)));
  const [{ train, fresh }] = comparisons;
  return html`<p class="note legend">
      <span><i class="swatch"></i> ${counted(train.rowCount, 'training row')}</span>
      <span><i class="swatch fresh"></i> ${counted(fresh.rowCount, 'new row')}</span>
      <span>Worst first. A column is flagged if its shift is large, and beyond chance among so many columns.</span>
    </p>
    ${folded(cards, shown, (part) => html`<div class="cards">${part}</div>`)}`;
}
