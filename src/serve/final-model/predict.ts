import { MungeError } from '../../base/errors.ts';
import { oncePer } from '../../base/json.ts';
import { asDates } from '../../contract/gap-rules.ts';
import type { FinalModel } from '../../contract/model-format.ts';
import { type Column, type FeatureColumn, numberColumn, takeRows } from '../../data/columns/column.ts';
import { asNumbers, asText } from '../../data/columns/convert.ts';
import type { Frame } from '../../data/columns/frame.ts';
import { columnFromCells } from '../../data/columns/from-cells.ts';
import type { OutputTable } from '../../data/table/output-table.ts';
import type { LoadedDict } from '../load/load-dict.ts';
import { loadModel } from '../predictors/load-model.ts';
import { castColumn } from '../replay/cast.ts';

const READ_AS = { number: asNumbers, date: asDates, levels: asText };

function finalModelOf({ dict }: LoadedDict): FinalModel {
  if (dict.finalModel) return dict.finalModel;
  throw new MungeError('INVALID_DICT', 'The dict holds no model of the labels. Pass the one that automodel returned.');
}

/** Loaded when first needed, so that rows can be encoded without a custom learner's functions. */
const loadTargets = oncePer((loaded: LoadedDict) =>
  finalModelOf(loaded).targets.map(({ columns, classes, model }) => ({
    columns,
    model: loadModel(model, loaded.code.mlCmnd ?? undefined),
    classColumns: classes && columns.map((_, at) => columnFromCells(classes.map((cells) => cells[at]))),
  })),
);

/** The returned label columns, as the dict's model predicts them from returned features. Gap markers are 0. */
export function predictLabels(loaded: LoadedDict, encoded: Frame): OutputTable {
  const { features, targets } = finalModelOf(loaded);
  const inputs = features.map((name, at) => READ_AS[targets[0].model.kinds[at]](encoded.column(name)) as FeatureColumn);
  const predicted = new Map<string, Column>();
  for (const { columns, model, classColumns } of loadTargets(loaded)) {
    const answers = model.predict(inputs);
    const places = classColumns && Int32Array.from(asNumbers(answers).values);
    for (const [at, name] of columns.entries())
      predicted.set(name, places ? takeRows(classColumns[at], places) : answers);
  }
  const { columns } = loaded.labels.plan;
  const { rowCount } = encoded;
  const zeros = numberColumn(new Float64Array(rowCount));
  return {
    names: columns.map(({ name }) => name),
    arrays: columns.map(({ name, type }) => castColumn(predicted.get(name) ?? zeros, type, false)),
    rowCount,
  };
}
