"""The Python half of encodings.js.

    encodings_score.py automunge FOLDS FOLDER...      writes Python Automunge's matrices
    encodings_score.py score FOLDS ENCODER FOLDER...  prints each folder's scores as a line of JSON

A folder holds table.csv. Row i is held out in fold i % FOLDS. ENCODER-FOLD.f32 holds every row, in order, as
encoded by a fit on the rows that the fold does not hold out.
"""

import json
import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

warnings.simplefilter("ignore")


def load(folder, folds):
    features = pd.read_csv(folder / "table.csv")
    labels = features.pop("label").to_numpy()
    return features, labels, [np.arange(len(labels)) % folds == fold for fold in range(folds)]


def write_automunge(folder, folds):
    from Automunge import AutoMunge

    features, _, held_out = load(folder, folds)
    # Text outside ASCII stops it, so it gets escapes.
    features = features.map(lambda cell: ascii(cell)[1:-1] if isinstance(cell, str) and not cell.isascii() else cell)
    # It would hash dates that arrive as text.
    for name in {"Release Date", "Flight Date", "date", "Year"} & set(features):
        features[name] = pd.to_datetime(features[name])
    for fold, held in enumerate(held_out):
        # By default it trains an infill model for every column. Only those with gaps can change the result.
        sets = AutoMunge().automunge(
            features[~held].reset_index(drop=True),
            df_test=features[held].reset_index(drop=True),
            MLinfill=False,
            assigninfill={"MLinfill": list(features.columns[features.isna().any()])},
            shuffletrain=False,
            randomseed=0,
            printstatus="silent",
        )
        matrix = np.empty((len(held), sets[0].shape[1]), "float32")
        matrix[~held], matrix[held] = sets[0], sets[6]
        np.nan_to_num(matrix).tofile(folder / f"automunge-{fold}.f32")


def models(is_binary):
    from sklearn.ensemble import HistGradientBoostingClassifier, HistGradientBoostingRegressor
    from sklearn.linear_model import LogisticRegression, RidgeCV

    if is_binary:
        return {"linear": LogisticRegression(max_iter=1000), "booster": HistGradientBoostingClassifier(random_state=0)}
    return {"linear": RidgeCV(np.logspace(-2, 3, 11)), "booster": HistGradientBoostingRegressor(random_state=0)}


def score(folder, folds, encoder):
    from sklearn.metrics import r2_score, roc_auc_score

    features, labels, held_out = load(folder, folds)
    is_binary = len(set(labels)) == 2
    scores = {"linear": [], "booster": []}
    for fold, held in enumerate(held_out):
        for kind, model in models(is_binary).items():
            if encoder == "skrub":
                from skrub import tabular_pipeline

                np.random.seed(0)
                model, inputs = tabular_pipeline(model), features
            else:
                inputs = np.fromfile(folder / f"{encoder}-{fold}.f32", "float32").reshape(len(labels), -1).astype(float)
            model.fit(inputs[~held], labels[~held])
            if is_binary:
                scores[kind].append(roc_auc_score(labels[held], model.predict_proba(inputs[held])[:, 1]))
            else:
                scores[kind].append(r2_score(labels[held], model.predict(inputs[held])))
    return {"metric": "AUC" if is_binary else "R²", **{kind: float(np.mean(each)) for kind, each in scores.items()}}


if __name__ == "__main__":
    command, folds, *rest = sys.argv[1:]
    if command == "automunge":
        for folder in rest:
            write_automunge(Path(folder), int(folds))
    else:
        for folder in rest[1:]:
            print(json.dumps(score(Path(folder), int(folds), rest[0])), flush=True)
