"""Times Python Automunge. Its fits take minutes, so each is run once."""
import json
import pickle
import sys
import warnings

import pandas as pd
from Automunge import AutoMunge
from timing import median_ms, timed


class ByteCounter:
    size = 0

    def write(self, data):
        self.size += memoryview(data).nbytes


warnings.filterwarnings("ignore")
job = json.load(sys.stdin)
table = pd.read_csv(job["path"], keep_default_na=False, na_values=[""])
munger = AutoMunge()


def fit(frame, **options):
    return munger.automunge(frame, labels_column=job["label"], printstatus="silent", **options)[-1]


def replay_ms(saved, frame, runs):
    return median_ms(lambda: munger.postmunge(saved, frame, printstatus="silent"), runs)


result = {}
result["fit"], saved = timed(lambda: fit(table))
counter = ByteCounter()
pickle.dump(saved, counter, protocol=pickle.HIGHEST_PROTOCOL)
result["dictMb"] = counter.size / 1e6
row = table.dropna().drop(columns=job["label"]).head(1).reset_index(drop=True)
result["completeRow"] = replay_ms(saved, row, 11)
result["gapRow"] = replay_ms(saved, row.assign(**{job["withGaps"]: float("nan")}), 11)

large = pd.read_csv(job["largePath"], keep_default_na=False, na_values=[""])
result["fitLarge"], saved = timed(lambda: fit(large, MLinfill=False))
result["replayLarge"] = replay_ms(saved, large, 3)
print(json.dumps(result))
