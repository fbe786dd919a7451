"""Reads the files that writers.check.js had mungetree write, with pandas, Polars and DuckDB."""

import math
import sys
import unittest
from datetime import datetime, time, timedelta, timezone
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa

FOLDER = Path(sys.argv[1])
SEEN = [datetime(2024, 3, 15, 10, 30, 1, 500_000, timezone.utc), None, datetime(1999, 12, 31, tzinfo=timezone.utc)]

TYPED = {
    "amount": [1.5, None, -3e-9],
    "ratio": [0.25, math.inf, -math.inf],
    "count": [1, -2, 3],
    "long": [9007199254740995, 2, -7],
    "town": ["Köln", 'the "Bay",\nnorth', None],
    "member": [True, False, True],
    "seen": SEEN,
    "opens": [time(9, 30), time(23, 59, 59), None],
    "wait": [timedelta(seconds=90), timedelta(days=200, seconds=1), None],
}
SPELLED = {**TYPED, "opens": ["09:30:00", "23:59:59", None], "wait": ["PT90S", "PT17280001S", None]}
ISO = [None if at is None else at.isoformat(timespec="milliseconds").replace("+00:00", "Z") for at in SEEN]
# Text has no type for a timestamp, a time or a duration, and only DuckDB looks for the first two unasked.
TEXT = {**SPELLED, "seen": ISO}
DUCKDB_TEXT = {**SPELLED, "opens": TYPED["opens"]}
# JSON has no infinity, and the greatest double stands for it.
IN_JSON = {"ratio": [0.25, sys.float_info.max, -sys.float_info.max]}
NAIVE = {"seen": [at and at.replace(tzinfo=None) for at in SEEN]}
# A sheet has no zones, no infinity and no long integers. The last two are text, which pandas makes numbers again.
IN_SHEET = {**TYPED, **NAIVE}
AS_TEXT = {"ratio": ["0.25", "Infinity", "-Infinity"], "long": [str(cell) for cell in TYPED["long"]]}
# Polars puts any sheet's times of day on the first day of its calendar.
ON_A_DAY = {"opens": [at and datetime.combine(datetime(1899, 12, 31), at) for at in TYPED["opens"]]}
# Parquet has no type for a duration, and DuckDB does not read the note that the others do.
MICROSECONDS = {"wait": [wait and wait // timedelta(microseconds=1) for wait in TYPED["wait"]]}


def columns_of(table):
    if isinstance(table, duckdb.DuckDBPyRelation):
        return {name: list(cells) for name, cells in zip(table.columns, zip(*table.fetchall()))}
    if isinstance(table, pd.DataFrame):
        table = pa.Table.from_pandas(table)
    return pa.table(table).to_pydict()


def arrow_table(path):
    return (pa.ipc.open_stream if path.endswith("s") else pa.ipc.open_file)(path).read_all()


CASES = [
    ("pandas", "csv", pd.read_csv, TEXT),
    ("pandas", "tsv", pd.read_table, TEXT),
    ("pandas", "json", lambda path: pd.read_json(path, precise_float=True), {**TEXT, **IN_JSON}),
    ("pandas", "jsonl", lambda path: pd.read_json(path, lines=True, precise_float=True), {**TEXT, **IN_JSON}),
    ("pandas", "xlsx", pd.read_excel, IN_SHEET),
    ("pandas", "parquet", pd.read_parquet, TYPED),
    ("pandas", "arrow", pd.read_feather, TYPED),
    ("pandas", "arrows", lambda path: arrow_table(path).to_pandas(), TYPED),
    ("Polars", "csv", pl.read_csv, TEXT),
    ("Polars", "tsv", lambda path: pl.read_csv(path, separator="\t"), TEXT),
    ("Polars", "json", pl.read_json, {**TEXT, **IN_JSON}),
    ("Polars", "jsonl", pl.read_ndjson, {**TEXT, **IN_JSON}),
    ("Polars", "xlsx", pl.read_excel, {**IN_SHEET, **AS_TEXT, **ON_A_DAY}),
    ("Polars", "parquet", pl.read_parquet, TYPED),
    ("Polars", "arrow", pl.read_ipc, TYPED),
    ("Polars", "arrows", pl.read_ipc_stream, TYPED),
    ("DuckDB", "csv", duckdb.read_csv, DUCKDB_TEXT),
    ("DuckDB", "tsv", duckdb.read_csv, DUCKDB_TEXT),
    ("DuckDB", "json", duckdb.read_json, {**DUCKDB_TEXT, **IN_JSON}),
    ("DuckDB", "jsonl", duckdb.read_json, {**DUCKDB_TEXT, **IN_JSON}),
    ("DuckDB", "parquet", duckdb.read_parquet, {**TYPED, **MICROSECONDS}),
    ("DuckDB", "arrow", lambda path: duckdb.from_arrow(arrow_table(path)), TYPED),
    ("DuckDB", "arrows", lambda path: duckdb.from_arrow(arrow_table(path)), TYPED),
]


def with_kinds(cells):
    """1 equals True and 1.0 in Python, so each cell's type is compared too."""
    kinds = (bool, int, float, str, datetime, time, timedelta)
    return [(next((kind for kind in kinds if isinstance(cell, kind)), None), cell) for cell in cells]


class ReadBack(unittest.TestCase):
    def test_tables(self):
        for tool, extension, read, expected in CASES:
            columns = columns_of(read(str(FOLDER / f"table.{extension}")))
            self.assertEqual(list(columns), list(expected))
            for name, cells in columns.items():
                with self.subTest(f"{name} of .{extension} in {tool}"):
                    self.assertEqual(with_kinds(cells), with_kinds(expected[name]))

    def test_matrix(self):
        np.testing.assert_array_equal(
            np.load(FOLDER / "table.npy"), [[1.5, 0.25], [math.nan, math.inf], [-3e-9, -math.inf]]
        )


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
