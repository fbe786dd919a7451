import { autoinference } from 'mungetree';
import { pinMessages } from '../support/messages.js';
import { fitSmall } from './small-table.js';

const infillBy = (mlCmnd) => fitSmall({ mlInfill: true, mlCmnd });

pinMessages(import.meta.url, {
  'an unknown learner': () => infillBy({ autoMlType: 'forest' }),
  'a learner that another stands in for': () => infillBy({ autoMlType: 'xgboost' }),
  'a misspelt parameter': () => infillBy({ mlInfillCmnd: { RandomForestRegressor: { nEstimator: 5 } } }),
  "another learner's parameters": () =>
    infillBy({ autoMlType: 'knn', mlInfillCmnd: { RandomForestRegressor: { nEstimators: 5 } } }),
  'a custom learner without functions': () => infillBy({ autoMlType: 'customML' }),
  'a fill that does not suit the column': () => fitSmall({ assigninfill: { meaninfill: 'city' } }),
  'inference without a model': () => {
    const { train, postprocessDict } = fitSmall();
    return autoinference(postprocessDict, train);
  },
});
