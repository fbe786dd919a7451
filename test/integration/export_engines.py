"""Runs exports in onnxruntime and Spark. export.check.js writes the cases to a folder, and judges the results."""

import json
import os
import sys
from pathlib import Path

import numpy as np
import onnx
import onnxruntime
import pyarrow as pa
import pyarrow.parquet as pq
from pyspark.sql import SparkSession

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "src/spark"))

from mungetree_spark import MungeError, transform_sql  # noqa: E402

ARROW_TYPES = {
    "float8": pa.float64(),
    "boolean": pa.bool_(),
    "text": pa.string(),
    "timestamp": pa.timestamp("ms"),
    "timestamptz": pa.timestamp("ms", "UTC"),
}


def in_onnxruntime(path, case):
    onnx.checker.check_model(onnx.load(path), full_check=True)
    session = onnxruntime.InferenceSession(path)

    def tensor(port):
        cells = case["table"][port.name]
        if port.type == "tensor(string)":
            texts = ["" if cell is None else cell if isinstance(cell, str) else json.dumps(cell) for cell in cells]
            return np.array(texts, dtype=object).reshape(-1, 1)
        return np.array(cells, dtype=np.float64).reshape(-1, 1)

    outputs = session.run(None, {port.name: tensor(port) for port in session.get_inputs()})
    results = {port.name: output.T.tolist() for port, output in zip(session.get_outputs(), outputs)}
    names = json.loads(session.get_modelmeta().custom_metadata_map["features"])
    return {**dict(zip(names, results.pop("features"))), **results}


def in_spark(spark, path, case):
    columns = {name: pa.array(cells, ARROW_TYPES[case["types"][name]]) for name, cells in case["table"].items()}
    # A file is read as a real table is. Spark would work out a query on rows in memory while it planned it.
    pq.write_table(pa.table(columns), path.with_suffix(".parquet"))
    df = spark.read.parquet(str(path.with_suffix(".parquet")))
    try:
        encoded = transform_sql(df, path, data=df if case["needsData"] else None)
    except MungeError as error:
        return {"error": str(error)}
    return encoded.toArrow().to_pydict()


def main(folder):
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1")
    settings = {
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.log.level": "OFF",
        "spark.sql.session.timeZone": "America/Los_Angeles",
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1",
    }
    spark = SparkSession.builder.master("local[1]").config(map=settings).getOrCreate()
    results = {}
    for name, case in json.loads((folder / "cases.json").read_text()).items():
        results[name] = {
            "onnx": in_onnxruntime(str(folder / f"{name}.onnx"), case) if case["hasOnnx"] else None,
            "spark": in_spark(spark, folder / f"{name}.json", case),
        }
    spark.stop()
    (folder / "results.json").write_text(json.dumps(results))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
