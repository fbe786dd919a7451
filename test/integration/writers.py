"""One small table, saved by each tool in each format that it shares with mungetree, at the tool's defaults.

Its argument is the folder to make. test/io/fixtures/writers/ is such a folder, which `npm test` reads.
"""

import sys
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from pathlib import Path

import duckdb
import openpyxl
import polars as pl
import pyarrow as pa

ROWS = range(24)
START = datetime(2024, 3, 1, 9, 15, 30, 250_000, timezone.utc)


def column(type, gap, cell):
    return pa.array([None if row % 11 == gap else cell(row) for row in ROWS], type)


TABLE = pa.table(
    {
        "amount": column(pa.float64(), 1, lambda row: (row * 37 % 29 - 8) * 1.25),
        "visits": column(pa.int64(), 2, lambda row: row * row % 17),
        "town": column(pa.string(), 3, lambda row: ["Köln", 'the "Bay", north', "Lima"][row % 3]),
        "member": column(pa.bool_(), 4, lambda row: row % 4 == 1),
        "day": column(pa.date32(), 5, lambda row: date(2023, 11, 20) + timedelta(days=17 * row)),
        # The clocks of this zone change among these rows.
        "seen": column(pa.timestamp("us", "Europe/Paris"), 6, lambda row: START + timedelta(hours=61 * row)),
        "opens": column(pa.time64("us"), 7, lambda row: time(row, row * 7 % 60, row * 13 % 60)),
        # From 104 days on, a count of nanoseconds is too long for a double.
        "wait": column(pa.duration("us"), 8, lambda row: timedelta(hours=7 * row * row, seconds=90.5 * row + 60)),
        "price": column(pa.decimal128(9, 2), 9, lambda row: Decimal(row * 1999 % 7001 - 5) / 100),
        "size": column(pa.string(), None, lambda row: ["small", "medium", "large"][row * row % 5 % 3]),
    }
)

# A sheet has no time zones, and its writers refuse a timestamp that has one.
FOR_SHEETS = TABLE.set_column(5, "seen", TABLE["seen"].cast(pa.timestamp("us")))


def with_pandas(folder):
    frame = TABLE.to_pandas(coerce_temporal_nanoseconds=True)
    frame.to_csv(folder / "pandas.csv")
    frame.to_json(folder / "pandas.json")
    frame.to_parquet(folder / "pandas.parquet")
    frame.to_feather(folder / "pandas.feather")
    FOR_SHEETS.to_pandas().to_excel(folder / "pandas.xlsx", engine="openpyxl")


def with_polars(folder):
    frame = pl.from_arrow(TABLE).with_columns(pl.col("town").cast(pl.Categorical))
    frame = frame.with_columns(pl.col("size").cast(pl.Enum(["small", "medium", "large"])))
    # Polars refuses to write a duration as CSV, and says to do this.
    frame.with_columns(pl.col("wait").dt.to_string()).write_csv(folder / "polars.csv")
    frame.write_json(folder / "polars.json")
    frame.write_ndjson(folder / "polars.ndjson")
    frame.write_parquet(folder / "polars.parquet")
    frame.write_ipc(folder / "polars.arrow")
    frame.write_ipc_stream(folder / "polars.arrows")
    pl.from_arrow(FOR_SHEETS).write_excel(folder / "polars.xlsx")


def with_duckdb(folder):
    connection = duckdb.connect()
    connection.execute("SET TimeZone = 'America/New_York'")
    connection.register("given", TABLE)
    for name in ("duckdb.csv", "duckdb.json", "duckdb.parquet"):
        connection.execute(f"COPY given TO '{folder / name}'")
    table = pa.table(connection.table("given"))
    with pa.ipc.new_stream(str(folder / "duckdb.arrows"), table.schema) as writer:
        writer.write_table(table)


def with_openpyxl(folder):
    book = openpyxl.Workbook()
    book.active.append(FOR_SHEETS.column_names)
    for row in FOR_SHEETS.to_pylist():
        book.active.append(list(row.values()))
    book.save(folder / "openpyxl.xlsx")


def with_spark(folder, spark):
    # Spark has no type for a time of day unless it is switched on.
    table = TABLE.set_column(6, "opens", TABLE["opens"].cast(pa.time32("s")).cast(pa.string()))
    frame = spark.createDataFrame(table).coalesce(2)
    for format in ("csv", "json", "parquet"):
        frame.write.format(format).save(str(folder / f"spark.{format}"))


def write_all(folder, spark):
    for write in (with_pandas, with_polars, with_duckdb, with_openpyxl):
        write(folder)
    with_spark(folder, spark)


if __name__ == "__main__":
    from pyspark.sql import SparkSession

    settings = {
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.session.timeZone": "Asia/Kolkata",
        # A short run is over before the optimising compiler repays its time.
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1",
    }
    target = Path(sys.argv[1]).resolve()
    target.mkdir()
    write_all(target, SparkSession.builder.master("local[2]").config(map=settings).getOrCreate())
