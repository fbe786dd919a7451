import { automunge, crossValidate, postmunge, trainModel } from 'mungetree';

const table = { age: [30, 40], city: ['Oslo', 'Rome'] };

const { postprocessDict } = automunge(table, {
  labels_column: 'city',
  MLinfill: false,
  NArw_marker: false,
  ML_cmnd: { autoML_type: 'randomforest', MLinfill_cmnd: { RandomForestRegressor: { n_estimators: 5 } } },
  assignparam: { default_assignparam: { nmbr: { abs_zero: false } } },
  assigninfill: { MLinfill: ['age'] },
  metadata: { commit: 'abc' },
});
postmunge(postprocessDict, table, { testID_column: 'age' });
trainModel(table, { labels_column: 'city' });
crossValidate(table, { labels_column: 'city', folds: 2 });

// @ts-expect-error: it is labelsColumn.
automunge(table, { labelColumn: 'city' });
// @ts-expect-error: it is autoMlType.
automunge(table, { mlCmnd: { autoMlTyp: 'knn' } });
// @ts-expect-error: it is nEstimators.
automunge(table, { mlCmnd: { mlInfillCmnd: { RandomForestRegressor: { nEstimator: 5 } } } });
// @ts-expect-error: it is whiten.
automunge(table, { mlCmnd: { pcaCmnd: { whitten: true } } });
// @ts-expect-error: it is absZero.
automunge(table, { assignparam: { nmbr: { age: { absZeros: false } } } });
// @ts-expect-error: it is absZero.
automunge(table, { assignparam: { defaultAssignparam: { nmbr: { absZeros: false } } } });
// @ts-expect-error: it is meaninfill.
automunge(table, { assigninfill: { meaninfil: ['age'] } });
// @ts-expect-error: it is columns.
automunge(table, { assignnan: { column: { age: [-1] } } });
// @ts-expect-error: it is auntsuncles.
automunge(table, { transformdict: { newt: { auntuncles: ['nmbr'] } } });
// @ts-expect-error: it is functionpointer.
automunge(table, { processdict: { newt: { functionpointers: 'nmbr' } } });
// @ts-expect-error: it is samplingType.
automunge(table, { samplingDict: { samplingTyp: 'default' } });
// @ts-expect-error: it is inversion.
postmunge(postprocessDict, table, { inverson: 'test' });
