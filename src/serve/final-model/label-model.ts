// A dict's final model at work: from returned features to returned label columns.
import { MungeError } from '../../base/errors.ts';
import { oncePer } from '../../base/json.ts';
import { asDates } from '../../contract/gap-rules.ts';
import type { FinalModel, Join, TargetModel } from '../../contract/model-format.ts';
import { expectSaved, isListOf } from '../../contract/saved-checks.ts';
import { type Column, type FeatureColumn, numberColumn, takeRows } from '../../data/columns/column.ts';
import { asNumbers, asText } from '../../data/columns/convert.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { columnFromCells } from '../../data/columns/from-cells.ts';
import type { OutputTable } from '../../data/table/output-table.ts';
import type { LoadedDict } from '../load/load-dict.ts';
import { loadModel } from '../predictors/load-model.ts';
import { castColumn } from '../replay/cast.ts';
import { isJoin, joinColumns } from './joins.ts';

const READ_AS = { number: asNumbers, date: asDates, levels: asText };

export function finalModelOf({ dict }: LoadedDict): FinalModel {
  if (dict.finalModel) return dict.finalModel;
  throw new MungeError(
    'INVALID_DICT',
    'The dict holds no model of the labels. Pass the one that trainModel or automodel returned.',
  );
}

/** Loaded when first needed, so that rows can be encoded without a custom learner's functions. */
export const loadModels = oncePer((loaded: LoadedDict) =>
  finalModelOf(loaded).targets.map(({ model }) => loadModel(model, loaded.code.mlCmnd ?? undefined)),
);

const joinsOf = oncePer(({ features, joins, targets }: FinalModel): Join[] => {
  const all = joins ?? features.map((_, column) => ({ column }));
  const fits = isListOf(all, (join) => isJoin(join, features.length)) && all.length === targets[0].model.kinds.length;
  expectSaved(fits, 'features');
  return all;
});

/** The columns that the models read, from returned features. */
export function modelColumns(finalModel: FinalModel, encoded: Frame): FeatureColumn[] {
  const { features, targets } = finalModel;
  const columns = features.map((name) => encoded.column(name));
  const numbers = (place: number): Float64Array => asNumbers(columns[place]).values;
  return joinsOf(finalModel).map((join, at) => {
    const readAs = READ_AS[targets[0].model.kinds[at]];
    return joinColumns(join, { numbers, column: (place) => readAs(columns[place]) as FeatureColumn });
  });
}

type Labelling = Omit<TargetModel, 'model'>;

const classColumns = oncePer(({ columns, classes = [] }: Labelling) =>
  columns.map((_, at) => columnFromCells(classes.map((cells) => cells[at]))),
);

/** The returned label columns for each target's answers, which are numbers or places of classes. Gap markers are 0. */
export function labelTable(
  loaded: LoadedDict,
  targets: readonly Labelling[],
  answers: readonly Column[],
  rowCount: number,
): OutputTable {
  const predicted = new Map<string, Column>();
  for (const [place, target] of targets.entries()) {
    const rows = target.classes && new Int32Array(asNumbers(answers[place]).values);
    for (const [at, name] of target.columns.entries()) {
      predicted.set(name, rows ? takeRows(classColumns(target)[at], rows) : answers[place]);
    }
  }
  const { columns } = loaded.labels.plan;
  const zeros = numberColumn(new Float64Array(rowCount));
  return {
    names: columns.map(({ name }) => name),
    arrays: columns.map(({ name, type }) => castColumn(predicted.get(name) ?? zeros, type, false)),
    rowCount,
  };
}

/** The returned label columns, as the dict's model predicts them from returned features. */
export function predictLabels(loaded: LoadedDict, encoded: Frame): OutputTable {
  const finalModel = finalModelOf(loaded);
  const columns = modelColumns(finalModel, encoded);
  const answers = loadModels(loaded).map((model) => model.predict(columns));
  return labelTable(loaded, finalModel.targets, answers, encoded.rowCount);
}
