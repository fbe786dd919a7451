// A model's answers as the columns that `predict` writes.
import { MungeError } from '../base/errors.ts';
import { isRecord } from '../base/json.ts';
import type { Warn } from '../base/warnings.ts';
import { sealed } from '../contract/checksum.ts';
import type { PostprocessDict } from '../contract/dict-format.ts';
import type { Cell } from '../data/columns/column.ts';
import { type Frame, uniqueNames } from '../data/columns/frame.ts';
import { frameOf, type OutputArray, type OutputTable } from '../data/table/output-table.ts';
import type { Row } from '../data/table/plain-output.ts';
import { labelTable } from '../serve/final-model/label-model.ts';
import { answer, classesOf, type Label } from '../serve/final-model/predict.ts';
import { recoverLabels } from '../serve/invert/invert-labels.ts';
import { codeOf, loadDict, rememberCode } from '../serve/load/load-dict.ts';
import { neededColumns } from '../serve/replay/intake.ts';
import { encodeRows } from './encode-rows.ts';

export interface Asked {
  probabilities?: boolean;
  interval?: number;
}

type Named = [name: string, array: OutputArray];

function classText(label: Label): string {
  if (label instanceof Date) return label.toISOString();
  return isRecord(label)
    ? Object.values(label as Record<string, Cell>)
        .map(classText)
        .join('_')
    : String(label);
}

/** Labels in the file are not read, so that no fault of theirs stops a prediction. */
async function* unlabelled(frames: AsyncIterable<Frame>, labels: readonly string[]): AsyncGenerator<Frame> {
  for await (const frame of frames) yield frame.select(frame.names.filter((name) => !labels.includes(name)));
}

/** For each batch: the ID columns, the labels, and then what else was asked for. */
export async function* predictRows(
  dict: PostprocessDict,
  frames: AsyncIterable<Frame>,
  asked: Asked,
  warn: Warn,
): AsyncGenerator<OutputTable> {
  const loaded = loadDict(dict);
  const classes = asked.probabilities ? classesOf(loaded) : [];
  if (!classes) {
    throw new MungeError(
      'INVALID_OPTION',
      '--probabilities needs one label of classes. Leave it out, or train with --task classification.',
    );
  }
  const labelNames = recoverLabels(loaded, frameOf(labelTable(loaded, [], [], 0)), warn).names;
  // Without its model the dict only encodes, so no row is predicted twice.
  const preparation = sealed({ ...dict, finalModel: undefined, catType: false });
  if (codeOf(dict)) rememberCode(preparation, loaded.code);
  const rows = unlabelled(frames, neededColumns(loaded.labels));
  for await (const encoded of encodeRows(preparation, rows, { traindata: 'test_no_noise' }, warn)) {
    const {
      labels,
      probabilities = [],
      lower,
      upper,
    } = answer(loaded, frameOf(encoded), asked.interval ?? false, warn);
    const cellsOf = (name: string) => (labelNames.length > 1 ? labels.map((row) => (row as Row)[name]) : labels);
    const ids = dict.idColumns.filter((name) => encoded.names.includes(name));
    const columns = [
      ...ids.map((name): Named => [name, encoded.arrays[encoded.names.indexOf(name)]]),
      ...labelNames.map((name): Named => [name, cellsOf(name) as OutputArray]),
      ...classes.map(
        (label, place): Named => [
          `probability_${classText(label)}`,
          Float64Array.from(probabilities, (row) => row[place]),
        ],
      ),
    ];
    if (lower && upper) columns.push(['lower', Float64Array.from(lower)], ['upper', Float64Array.from(upper)]);
    yield {
      names: uniqueNames(columns.map(([name]) => name)),
      arrays: columns.map(([, array]) => array),
      rowCount: encoded.rowCount,
    };
  }
}
