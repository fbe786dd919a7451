"""Times skrub and scikit-learn on encodings like mungetree's defaults.

Neither has a binary code for levels, so they get the cheaper ordinal one. They do not shuffle or encode the label.
"""
import json
import sys

import numpy as np
import pandas as pd
from sklearn.compose import ColumnTransformer
from sklearn.impute import MissingIndicator, SimpleImputer
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, OrdinalEncoder, StandardScaler
from skrub import DatetimeEncoder, TableVectorizer
from timing import median_ms

job = json.load(sys.stdin)
large = pd.read_csv(job["largePath"], keep_default_na=False, na_values=[""]).drop(columns=job["label"])
numbers = list(large.select_dtypes("number"))
dates = ["Flight Date"]
levels = [name for name in large if name not in numbers + dates]


def date_parts(frame):
    date = pd.to_datetime(frame.iloc[:, 0], format="%Y-%m-%d").dt
    angle = date.day_of_year * (2 * np.pi / 366)
    return np.column_stack([date.year, np.sin(angle), np.cos(angle), date.day_of_week < 5])


def ordinal():
    return OrdinalEncoder(handle_unknown="use_encoded_value", unknown_value=-1, encoded_missing_value=-1)


def scaled():
    return make_pipeline(SimpleImputer(add_indicator=True), StandardScaler())


def column_transformer():
    return ColumnTransformer([
        ("numbers", make_pipeline(SimpleImputer(), StandardScaler()), numbers),
        ("levels", ordinal(), levels),
        ("dates", FunctionTransformer(date_parts), dates),
        ("gaps", MissingIndicator(features="all"), list(large)),
    ])


def table_vectorizer():
    dates = DatetimeEncoder(resolution="day", add_weekday=True, periodic_encoding="circular")
    return TableVectorizer(low_cardinality=ordinal(), high_cardinality=ordinal(), numeric=scaled(), datetime=dates)


result = {}
for name, make in {"scikit-learn": column_transformer, "skrub": table_vectorizer}.items():
    fitted = make().fit(large)
    result[name] = {
        "fitLarge": median_ms(lambda: make().fit_transform(large)),
        "replayLarge": median_ms(lambda: fitted.transform(large)),
    }
print(json.dumps(result))
