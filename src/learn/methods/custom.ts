import { MungeError, messageOf, show } from '../../base/errors.ts';
import type { Json } from '../../base/json.ts';
import { seededRandom } from '../../base/random.ts';
import type { Warn } from '../../base/warnings.ts';
import type { CustomModel } from '../../contract/model-format.ts';
import { type CustomPredict, customFeatures, customFunction, predictCustom } from '../../serve/predictors/custom.ts';
import { InputReader } from '../../serve/predictors/inputs.ts';
import { standardize } from '../../serve/predictors/outcome.ts';
import { finished, type Learner } from '../learner.ts';
import type { Lesson } from '../lesson.ts';
import type { CustomColumns, CustomTrain, MlSettings } from '../ml-cmnd.ts';
import { scoredRows } from '../tuning/validation.ts';

/** What a value will be once its dict has been saved and loaded, unless that would lose some of it. */
function throughJson(value: unknown, what: string): Json {
  const keep = (key: string, part: unknown): unknown => {
    const isLost =
      typeof part === 'function' ||
      part instanceof Map ||
      part instanceof Set ||
      (typeof part === 'number' && !Number.isFinite(part));
    if (isLost)
      throw new Error(`${key === '' ? 'it' : show(key)} is ${typeof part === 'object' ? 'a Map or Set' : show(part)}`);
    return ArrayBuffer.isView(part) ? Array.from(part as Float64Array) : part;
  };
  try {
    if (value === undefined) throw new Error('it is undefined');
    return JSON.parse(JSON.stringify(value, keep));
  } catch (cause) {
    const message = `${what} cannot be saved as JSON: ${messageOf(cause)}. Use plain data, or give it a toJSON method.`;
    throw new MungeError('INVALID_OPTION', message, { cause });
  }
}

function describeColumns({ table, inputs }: Lesson): CustomColumns {
  const report: CustomColumns = { columns: [], allNumeric: [], allCategoric: [] };
  for (const input of inputs.map((place) => table.inputs[place])) {
    const { name } = table.features[input.feature];
    const column = 'levels' in input || input.view === 'value' ? name : `${name}_${input.view}`;
    report.columns.push(column);
    report['levels' in input ? 'allCategoric' : 'allNumeric'].push(column);
  }
  return report;
}

/** The user's own training and prediction functions. */
export const customLearner = (settings: MlSettings, given: Record<string, unknown>, warn: Warn): Learner =>
  function* (lesson, isScored) {
    const { table, problem, target } = lesson;
    const { outcome, name } = target;
    const train = customFunction<CustomTrain>(settings, outcome, 'Train');
    const predict = customFunction<CustomPredict>(settings, outcome, 'Predict');
    const commands = throughJson(given, 'The customML section of mlInfillCmnd');
    const seed = Math.floor(seededRandom(0, lesson.seed, 'custom')() * 2 ** 31);
    const readers = lesson.inputs.map((input) => new InputReader(table.inputs[input]));
    const columns = table.features.map(({ column }) => column);
    const featuresOf = (from: number, to?: number) => customFeatures(readers, columns, lesson.rows.subarray(from, to));
    const trainFrom = (first: number): CustomModel | undefined => {
      const labels = Array.from(lesson.rows.subarray(first), (row, i) =>
        'classes' in outcome || target.column.kind === 'levels' ? problem.target[first + i] : target.column.values[row],
      );
      const model = train(labels, featuresOf(first), describeColumns(lesson), structuredClone(commands) as never, seed);
      if (model instanceof Promise) {
        throw new MungeError('INVALID_OPTION', 'A customML train function gave a promise. It must be synchronous.');
      }
      return model === false
        ? undefined
        : { model: throughJson(model, `The customML model of ${show(name)}`), commands };
    };

    const custom = trainFrom(0);
    if (!custom) {
      const message = `The customML train function gave false for ${show(name)}, so its model is a constant.`;
      warn({ code: 'CONSTANT_MODEL', column: name, message });
      return finished({ ensembles: [] });
    }
    yield;
    const [, scored] = scoredRows(lesson);
    const probe = isScored && trainFrom(scored);
    if (!probe) return finished({ ensembles: [], custom });
    const answers = new Float64Array(predictCustom(predict, probe, outcome, featuresOf(0, scored)));
    const heldOut = 'classes' in outcome ? answers : answers.map((answer) => standardize(outcome, answer));
    return finished({ ensembles: [], custom, heldOut });
  };
