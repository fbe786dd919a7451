import type { Output, SourcePlan } from '../../contract/dict-format.ts';
import { makerOfSlots } from '../../contract/summaries.ts';
import { BUILT_IN } from '../../fit/registry/built-in.generated.ts';
import { stepsWithOutput } from '../explain/findings.ts';
import { folded, html, type Markup } from './markup.ts';

/** The name under which an output is returned, or nothing if a reduction or a selection took it. */
export type ReturnedAs = (output: string) => string | undefined;

const MOST_OUTPUTS_SHOWN = 6;
const MOST_BRANCHES_SHOWN = 10;

export function outputList(outputs: readonly Output[], returnedAs: ReturnedAs): Markup {
  const chips = outputs.map(({ name, type }) => {
    const returned = returnedAs(name);
    return returned === undefined
      ? html`<code class="output absent" title="Not returned: it was reduced, or not selected">${name}</code>`
      : html`<code class="output" title="${type}">${returned}</code>`;
  });
  return folded(chips, MOST_OUTPUTS_SHOWN, (part) => html`<span class="outputs">${part}</span>`);
}

function groupedBy<Item>(items: readonly Item[], makerOf: (item: Item) => number | undefined) {
  const groups = new Map<number | undefined, Item[]>();
  for (const item of items) {
    const maker = makerOf(item);
    if (!groups.get(maker)?.push(item)) groups.set(maker, [item]);
  }
  return groups;
}

/** A source's steps as a diagram, each with the outputs that it leaves. */
export function familyTree(source: SourcePlan, returnedAs: ReturnedAs): Markup {
  const makers = makerOfSlots(source);
  const outputsOf = groupedBy(source.outputs, ({ slot }) => makers[slot]);
  const shown = stepsWithOutput(source);
  const steps = [...source.steps.entries()].filter(([index]) => shown.has(index));
  const childrenOf = groupedBy(steps, ([, step]) => makers[step.inputs[0]]);
  const below = (maker: number | undefined): Markup => {
    const branches = (childrenOf.get(maker) ?? []).map(([index, { category }]) => {
      const about = BUILT_IN.get(category)?.about ?? 'A category of your own.';
      return html`<li><div class="node"><code class="step" title="${about}">${category}</code>
        <div>${outputList(outputsOf.get(index) ?? [], returnedAs)}<span class="about">${about}</span></div></div>
        ${below(index)}</li>`;
    });
    return branches.length > 0 ? folded(branches, MOST_BRANCHES_SHOWN, (part) => html`<ul>${part}</ul>`) : html``;
  };
  const roots = source.readers.map(({ column }) => html`<code class="root">${column}</code>`);
  return html`<div class="tree"><div class="outputs">${roots}${outputList(outputsOf.get(undefined) ?? [], returnedAs)}</div>${below(undefined)}</div>`;
}
