import type { PostprocessDict, SidePlan, SourcePlan } from '../../contract/dict-format.ts';
import type { ColumnSketch } from '../../contract/drift-format.ts';
import type { InfillScore } from '../../contract/infill-format.ts';
import { describeReader, kindOf } from '../../data/reader/describe.ts';
import { distribution, keyFigures } from './distribution.ts';
import { familyTree, outputList, type ReturnedAs } from './family-tree.ts';
import { brief, counted, DAY, percent } from './figures.ts';
import { barRows, html, type Markup } from './markup.ts';

/** With more columns than this, each starts as one line. */
const MOST_OPEN = 24;

function scoreBars({ metric, model, constant }: InfillScore, isDate: boolean): Markup {
  const isShare = metric === 'errorRate';
  const text = (error: number): string =>
    isShare ? percent(error) : isDate ? `${brief(error / DAY)} days` : brief(error);
  const bars = barRows([
    { label: 'Model', value: model, text: text(model) },
    { label: isShare ? 'Commonest' : 'Mean', value: constant, text: text(constant), isMuted: true },
  ]);
  const gain = 1 - model / constant;
  const outcome = gain >= 0.01 ? `${percent(gain)} less than a constant fill` : 'no better than a constant fill';
  return html`<div class="bars">${bars}</div>
    <p class="note">${isShare ? 'Wrong levels' : 'Root mean square error'} on held-out rows: ${outcome}.</p>`;
}

function infill({ outputs, readers }: SourcePlan, score: InfillScore | undefined): Markup {
  if (score) return scoreBars(score, readers[0].type === 'date');
  const methods = new Set(outputs.flatMap(({ infill }) => (typeof infill === 'object' ? infill.method : [])));
  const text = outputs.some(({ infill }) => infill === 'learned')
    ? 'A model fills the gaps. It has no held-out score.'
    : `No model: gaps get ${[...methods].join(' and ') || "the category's standard fill"}.`;
  return html`<p class="note">${text}</p>`;
}

interface Described {
  source: SourcePlan;
  isLabel: boolean;
  sketches: ColumnSketch[];
  score?: InfillScore;
  returnedAs: ReturnedAs;
}

function columnCard({ source, isLabel, sketches, score, returnedAs }: Described, isOpen: boolean): Markup {
  const { name, category, reason, readers, outputs } = source;
  const [first] = sketches;
  const tag = isLabel ? 'label' : outputs.length === 0 && 'dropped';
  const plots = sketches.map(
    (sketch) =>
      html`${sketches.length > 1 && html`<p class="note">${sketch.column}</p>`}${distribution(sketch)}${keyFigures([sketch])}`,
  );
  return html`<details class="column"${isOpen && html` open`}>
    <summary>
      <h3><bdi>${name}</bdi>${tag && html` <span class="tag">${tag}</span>`}</h3>
      <span>${kindOf(readers[0])}</span>
      <code>${category}</code>
      <span>${first && (first.gapCount > 0 ? `${percent(first.gapCount / first.rowCount)} gaps` : 'no gaps')}</span>
      <span>${counted(outputs.length, 'output')}</span>
    </summary>
    <div class="panels">
      <div><h4>Distribution</h4>${first ? plots : html`<p class="note">Not kept, under privacyEncode.</p>`}</div>
      <div><h4>Family tree and outputs</h4>${familyTree(source, returnedAs)}</div>
      <div><h4>Read as</h4><p>${[...new Set(readers.map(describeReader))].join('; ')}</p>
        <h4>Why ${category}</h4><p>${reason}</p>
        ${!tag && html`<h4>Infill</h4>${infill(source, score)}`}</div>
    </div>
  </details>`;
}

function returnedIn({ columns }: SidePlan, isPrivate: boolean): ReturnedAs {
  // A report is passed around, so it must not be the map that privacyEncode withholds.
  const names = new Map(columns.map(({ from, name }) => [from, isPrivate ? from : name]));
  return (output) => names.get(output);
}

const reductionCards = ({ reductions }: SidePlan, returnedAs: ReturnedAs): Markup[] =>
  reductions.map(
    ({ kernel, inputs, outputs }) => html`<div class="card reduction"><h3>Reduction <code>${kernel}</code></h3>
      <p>It turns ${counted(inputs.length, 'column')} into ${outputs.length}.</p>${outputList(outputs, returnedAs)}</div>`,
  );

export function columnsSection(dict: PostprocessDict): Markup {
  const sketchOf = new Map(dict.profile?.columns.map((sketch) => [sketch.column, sketch]));
  const scores = dict.features.imputers.flatMap(({ plan }) => plan.scores);
  const scoreOf = new Map(scores.map((score) => [score.column, score]));
  const sides = [dict.labels, dict.features].map((plan) => ({
    plan,
    returnedAs: returnedIn(plan, !!dict.privacyEncode),
  }));
  const described = sides.flatMap(({ plan, returnedAs }) =>
    plan.sources.map((source) => ({
      source,
      isLabel: plan === dict.labels,
      sketches: source.readers.flatMap(({ column }) => sketchOf.get(column) ?? []),
      score: scoreOf.get(source.name),
      returnedAs,
    })),
  );
  const isOpen = described.length <= MOST_OPEN;
  return html`${!isOpen && html`<p class="note">Open a column to see its distribution, family tree and infill.</p>`}
    <div class="card columns">${described.map((each) => columnCard(each, isOpen))}</div>
    ${sides.map(({ plan, returnedAs }) => reductionCards(plan, returnedAs))}`;
}
