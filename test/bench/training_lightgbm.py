"""Times LightGBM's defaults on the columns that training.js wrote. It trains on the first half of the rows."""
import json
import sys

import lightgbm
import numpy as np
from timing import median_ms

task = json.load(sys.stdin)
table = np.fromfile(task["path"]).reshape(task["features"] + 1, -1).T
features, labels = np.split(np.ascontiguousarray(table[:, :-1]), 2), np.split(table[:, -1], 2)
parameters = {"objective": "binary" if task["hasClasses"] else "regression", "verbose": -1}
models = []


def train():
    rows = lightgbm.Dataset(features[0], labels[0], categorical_feature=task["levelFeatures"])
    models.append(lightgbm.train(parameters, rows))


train_ms = median_ms(train, 3)
predict_ms = median_ms(lambda: models[-1].predict(features[1]), 3)
predicted = models[-1].predict(features[1])
if task["hasClasses"]:
    error = np.mean((predicted > 0.5) != labels[1])
else:
    error = np.sqrt(np.mean((predicted - labels[1]) ** 2))
print(json.dumps({"trainMs": train_ms, "predictMs": predict_ms, "error": float(error)}))
