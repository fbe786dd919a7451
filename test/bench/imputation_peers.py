"""Fits each peer imputer on a training table, and fills a test table."""
import json
import sys
import warnings

import miceforest
import pandas as pd
from sklearn.ensemble import ExtraTreesRegressor
from sklearn.experimental import enable_iterative_imputer  # noqa: F401
from sklearn.impute import IterativeImputer
from timing import timed

ROUNDS = 4

warnings.filterwarnings("ignore")
job = json.load(sys.stdin)
names = list(job["train"])
# LightGBM refuses some characters in column names.
safe = [f"c{position}" for position in range(len(names))]
train, test = (pd.DataFrame(job[part]).set_axis(safe, axis=1) for part in ("train", "test"))
levels = [name for name in safe if not pd.api.types.is_numeric_dtype(train[name])]
for name in levels:
    kind = pd.CategoricalDtype(train[name].dropna().unique())
    train[name], test[name] = train[name].astype(kind), test[name].astype(kind)


def as_codes(frame):
    codes = {name: frame[name].cat.codes.where(frame[name].notna()) for name in levels}
    return frame.assign(**codes).astype(float)


def iterative():
    """With trees in place of its default linear model. Levels are codes, rounded afterwards."""
    trees = ExtraTreesRegressor(n_estimators=50, min_samples_leaf=3, n_jobs=-1, random_state=1)
    imputer = IterativeImputer(trees, max_iter=ROUNDS, random_state=1).set_output(transform="pandas")
    filled = imputer.fit(as_codes(train)).transform(as_codes(test))
    return filled.assign(**{name: train[name].cat.categories[filled[name].round().astype(int)] for name in levels})


def forest():
    """Without mean matching, which adds variance on purpose and would raise its error."""
    kernel = miceforest.ImputationKernel(train, mean_match_candidates=0, random_state=1)
    kernel.mice(ROUNDS)
    # Without the explicit rounds, version 6.0 returns fills little better than its random start.
    return kernel.impute_new_data(test, iterations=ROUNDS).complete_data(iteration=ROUNDS)


result = {}
for peer, impute in {"IterativeImputer": iterative, "miceforest": forest}.items():
    ms, filled = timed(impute)
    result[peer] = {"ms": ms, "filled": {name: filled[key].tolist() for name, key in zip(names, safe)}}
print(json.dumps(result))
