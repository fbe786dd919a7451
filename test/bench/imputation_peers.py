"""Fits each peer imputer on a training table, and fills a test table."""
import json
import sys
import warnings

import miceforest
import pandas as pd
from sklearn.experimental import enable_iterative_imputer  # noqa: F401
from sklearn.impute import IterativeImputer
from timing import timed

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


def one_hot(frame):
    parts = [
        pd.get_dummies(frame[name], prefix=name, prefix_sep="=", dtype=float).mask(frame[name].isna())
        if name in levels
        else frame[name].astype(float)
        for name in safe
    ]
    return pd.concat(parts, axis=1)


def iterative():
    """Its default regression, on one-hot levels, of which the largest is taken."""
    imputer = IterativeImputer(random_state=1).set_output(transform="pandas").fit(one_hot(train))
    wide = imputer.transform(one_hot(test))
    largest = lambda name: wide.filter(regex=f"^{name}=").idxmax(axis=1).str.split("=", n=1).str[1]
    return pd.DataFrame({name: largest(name) if name in levels else wide[name] for name in safe})


def forest():
    """Without mean matching, which adds variance on purpose and would raise its error."""
    kernel = miceforest.ImputationKernel(train, mean_match_candidates=0, random_state=1)
    kernel.mice(2)
    return kernel.impute_new_data(test).complete_data()


result = {}
for peer, impute in {"IterativeImputer": iterative, "miceforest": forest}.items():
    ms, filled = timed(impute)
    result[peer] = {"ms": ms, "filled": {name: filled[key].tolist() for name, key in zip(names, safe)}}
print(json.dumps(result))
