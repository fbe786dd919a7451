"""Times scikit-learn's default forest on the columns that forest.js wrote. One run is enough: it takes seconds."""
import json
import sys

import numpy as np
from sklearn.ensemble import RandomForestClassifier, RandomForestRegressor
from timing import timed

task = json.load(sys.stdin)
table = np.fromfile(task["path"]).reshape(task["features"] + 1, -1).T
train, test = table[: task["trainRows"]], table[task["trainRows"] :]
Forest = RandomForestClassifier if task["isCoded"] else RandomForestRegressor

Forest(n_estimators=4, n_jobs=-1).fit(train[:1000, :-1], train[:1000, -1])
ms, forest = timed(lambda: Forest(n_jobs=-1, random_state=1).fit(train[:, :-1], train[:, -1]))
misses = forest.predict(test[:, :-1]) - test[:, -1]
error = np.mean(misses != 0) if task["isCoded"] else np.sqrt(np.mean(misses**2))
print(json.dumps({"ms": ms, "error": float(error)}))
