import { asSaved } from '../../base/json.ts';
import type { Warning } from '../../base/warnings.ts';
import { sealed } from '../../contract/checksum.ts';
import type { FinalColumn, PostprocessDict, SourceOutput, SourcePlan } from '../../contract/dict-format.ts';
import { makerOfSlots, summariesOf } from '../../contract/summaries.ts';
import { nameClaimer } from '../../data/columns/frame.ts';

/** `city` for the column itself, and `city_Rome`, `city_lab` or `when_Day` for its extras. */
function plainNames(source: SourcePlan): string[] {
  const { name, category, steps, outputs } = source;
  const makers = makerOfSlots(source);
  const slotNames = [name, ...steps.flatMap(({ names }) => names)];
  return outputs.map(({ slot }) => {
    const step = makers[slot];
    if (!step) return name;
    const maker = steps[step].category;
    return name + (maker === 'lab' ? '_lab' : slotNames[slot].slice(`${name}_${category}_${maker}`.length));
  });
}

const asReturned = (output: SourceOutput): SourceOutput =>
  output.type === 'cell' ? { ...output, yields: 'totalexclude' } : output;

/** The engine's dict, returning the source columns under their own names and then the extras. */
export function finishDict(fitted: PostprocessDict, warnings: readonly Warning[]): PostprocessDict {
  const sources = fitted.features.sources.map((source) => ({
    ...source,
    reason: 'autoClean chose it.',
    outputs: source.outputs.map(asReturned),
  }));
  const own: FinalColumn[] = [];
  const extras: FinalColumn[] = [];
  const claim = nameClaimer(fitted.inputColumns);
  for (const source of sources) {
    for (const [at, name] of plainNames(source).entries()) {
      const { name: from, type, yields } = source.outputs[at];
      if (name === source.name) own.push({ name, from, type, yields });
      else extras.push({ name: claim(name), from, type, yields });
    }
  }
  const features = { ...fitted.features, sources, columns: [...own, ...extras] };
  const saved = asSaved([...warnings]);
  return sealed({ ...fitted, ...summariesOf(features, fitted.labels), features, warnings: saved });
}
