// What a build answers with a saved dict. One function records a release's answers and asks the present build for its own.

const mean = (numbers) => numbers.reduce((sum, number) => sum + number, 0) / numbers.length;

/** The users' functions that the saved dicts were fitted with. Recorded answers rest on them, so they never change. */
export const USER_CODE = {
  category: {
    processdict: {
      cntr: {
        narowtype: 'numeric',
        defaultinfill: 'meaninfill',
        customTrain: (values) => ({ center: mean(values) }),
        customTest: (values, { center }) => values.map((value) => value - center),
        customInversion: (values, { center }) => Array.from(values, (value) => value + center),
      },
    },
  },
  learner: {
    mlCmnd: {
      customMl: {
        customMlRegressorTrain: (labels) => ({ center: mean(labels) }),
        customMlRegressorPredict: (features, { center }) => features.map((row) => center + Math.tanh(row[0])),
        customMlClassifierTrain: (_labels, features) => ({ cut: mean(features.map((row) => row[0])) }),
        customMlClassifierPredict: (features, { cut }) => features.map((row) => Number(row[0] > cut)),
      },
    },
  },
};

const asJson = (columns) =>
  JSON.parse(JSON.stringify(Object.fromEntries(Object.entries(columns).map(([name, cells]) => [name, [...cells]]))));

const rowsOf = (columns) =>
  Object.values(columns)[0].map((_, row) =>
    Object.fromEntries(Object.entries(columns).map(([name, cells]) => [name, cells[row]])),
  );

/** Each answer is an object of columns, as JSON holds it. `rows` is an object of columns too. */
export function answersOf({ postmunge, compile, autoinference, predict }, { dict, rows, options, code }) {
  const access = { ...options, ...USER_CODE[code] };
  const asColumns = { ...access, output: 'columns' };
  const invert = (encoded, inversion) => postmunge(dict, encoded, { ...asColumns, inversion }).recovered;
  const { test, testLabels } = postmunge(dict, rows, { ...asColumns, randomseed: 1 });
  const answers = { features: test, labels: testLabels };
  if (Object.keys(test).length > 0) answers.recoveredFeatures = invert(test, 'test');
  if (Object.keys(testLabels).length > 0) answers.recoveredLabels = invert(testLabels, 'labels');
  if (dict.finalModel) {
    answers.predictions = autoinference(dict, test, asColumns);
    answers.predictedLabels = invert(answers.predictions, 'labels');
  }
  if (dict.finalModel?.evaluation) {
    const { classes } = dict.finalModel.evaluation;
    const { probabilities, lower, upper } = predict(dict, rows, classes ? access : { ...access, interval: 0.9 });
    answers.certainty = classes ? { probabilities: probabilities.flatMap((row) => [...row]) } : { lower, upper };
  }
  if (dict.rowIndependent && dict.features.columns.every(({ type }) => type !== 'cell')) {
    const encoder = compile(dict, access);
    const encoded = rowsOf(rows).map((row) => encoder.encode(row));
    answers.compiled = Object.fromEntries(encoder.columns.map((name, at) => [name, encoded.map((row) => row[at])]));
  }
  return Object.fromEntries(Object.entries(answers).map(([name, columns]) => [name, asJson(columns)]));
}
