// What a browser bundle gets in place of ml-random-forest, one of whose dependencies requires Node's crypto module.
import { MungeError } from '../../base/errors.ts';

class AbsentForest {
  constructor() {
    throw new MungeError(
      'INVALID_OPTION',
      "The learner 'ml-random-forest' trains only in Node. Choose 'randomforest', or fit in Node: that dict replays anywhere.",
    );
  }
}

export { AbsentForest as RandomForestClassifier, AbsentForest as RandomForestRegression };
