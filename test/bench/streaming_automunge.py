"""Times pandas with Python Automunge from CSV to CSV. Its imports and its fit are not counted."""
import json
import resource
import sys
import time
import warnings

import pandas as pd
from Automunge import AutoMunge

warnings.filterwarnings("ignore")
job = json.load(sys.stdin)
munger = AutoMunge()


def read(path):
    return pd.read_csv(path, keep_default_na=False, na_values=[""])


saved = munger.automunge(read(job["train"]), labels_column=job["label"], MLinfill=False, printstatus="silent")[-1]

start = time.perf_counter()
features, _, labels, _ = munger.postmunge(saved, read(job["data"]), printstatus="silent")
pd.concat([features, labels], axis=1).to_csv(job["out"], index=False)
seconds = time.perf_counter() - start

peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(json.dumps({"seconds": seconds, "megabytes": peak / 1e6}))
