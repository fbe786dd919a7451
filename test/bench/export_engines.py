"""Times an export in onnxruntime and in DuckDB, on rows that are already in each one's own form."""

import json
import sys

import duckdb
import numpy as np
import onnxruntime
import pyarrow as pa
from timing import median_ms

job = json.load(sys.stdin)
table = job["table"]

options = onnxruntime.SessionOptions()
options.intra_op_num_threads = 1
session = onnxruntime.InferenceSession(job["model"], options)
feeds = {
    port.name: np.array([cell or "" for cell in table[port.name]], dtype=object).reshape(-1, 1)
    if port.type == "tensor(string)"
    else np.array(table[port.name], dtype=np.float64).reshape(-1, 1)
    for port in session.get_inputs()
}

database = duckdb.connect(config={"threads": 1})
database.execute("SET enable_progress_bar = false")
database.from_arrow(pa.table(table)).create("data")

times = {
    "onnxruntime": median_ms(lambda: session.run(None, feeds), runs=3),
    "DuckDB": median_ms(lambda: database.execute(f"CREATE OR REPLACE TABLE encoded AS {job['sql']}"), runs=3),
}
print(json.dumps(times))
