import { MungeError } from '../../base/errors.ts';
import { isRecord } from '../../base/json.ts';
import { is, setting } from '../../base/settings.ts';
import { quantile } from '../../base/stats/describe.ts';
import type { Warn } from '../../base/warnings.ts';
import type { FinalModel } from '../../contract/model-format.ts';
import { expectSaved, isListOf } from '../../contract/saved-checks.ts';

export const INTERVAL_SETTING = setting(
  is.falseOr(is.type<number>('a share between 0 and 1, such as 0.9', (p) => is.positive.accepts(p) && p < 1)),
  false,
  'The share of new labels that should fall between lower and upper.',
);

const isBand = (band: unknown): boolean =>
  isRecord(band) && Number.isFinite(band.from) && isListOf(band.residuals, Number.isFinite);

/** Returns a function that gives the limits about a predicted number. */
export function intervalsOf(
  { evaluation, targets }: FinalModel,
  coverage: number,
  warn: Warn,
): (predicted: number) => [lower: number, upper: number] {
  const bands = evaluation?.bands;
  if (!bands) {
    const message =
      targets.length > 1 || targets[0].classes || evaluation
        ? 'interval needs one label of numbers. Leave it out.'
        : 'interval needs errors on held-out rows, and this model has none. Train it with trainModel, on more rows.';
    throw new MungeError('INVALID_OPTION', message);
  }
  expectSaved(isListOf(bands, isBand) && bands.length > 0, 'residuals');
  const offsets = bands.map(({ residuals }) => {
    const count = residuals.length;
    const tail = (((1 - coverage) / 2) * (count + 1) - 1) / Math.max(1, count - 1);
    if (tail < -1e-9) {
      const message = `The model keeps too few held-out errors for an interval of ${coverage}. The widest that they allow covers about ${((count - 1) / (count + 1)).toFixed(3)}.`;
      warn({ code: 'NARROW_INTERVAL', message });
    }
    const share = Math.max(0, tail);
    return [Math.min(0, quantile(residuals, share)), Math.max(0, quantile(residuals, 1 - share))];
  });
  const least = 'floor' in targets[0].model.outcome ? 0 : -Infinity;
  return (predicted) => {
    const [below, above] = offsets[bands.findLastIndex(({ from }, at) => at === 0 || from <= predicted)];
    return [Math.min(predicted, Math.max(least, predicted + below)), predicted + above];
  };
}
