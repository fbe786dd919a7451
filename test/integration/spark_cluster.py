"""The PySpark module on a local cluster with two executors. SPARK_TEST_ROWS sets the size of the large table."""

import datetime
import decimal
import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pyspark
from pyspark.sql import SparkSession, functions

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "src/spark"))

from mungetree_spark import MungeError, fit, transform  # noqa: E402

ROWS = int(os.environ.get("SPARK_TEST_ROWS", 1_000_000))
COMMAND = ["node", str(ROOT / "dist/src/cli/main.js")]
NO_MODELS = {"mlInfill": False}

# The first worker to remove the file $0 sends part of its output and dies.
DIES_ONCE = 'if rm "$0" 2>/dev/null; then "$@" | head -c %d; kill -9 $$; else exec "$@"; fi' % (2 * ROWS)


def orders(count):
    random = np.random.default_rng(1)
    region = random.integers(0, 5, count)
    amount = np.round(20 * region + random.normal(100, 15, count), 2)

    def with_gaps(values):
        return pa.array(values, mask=random.random(count) < 0.02)

    return pa.table(
        {
            "id": np.arange(count),
            "amount": with_gaps(amount),
            "region": with_gaps(np.array(["north", "south", "east", "west", "Süd"])[region]),
            "member": with_gaps(random.random(count) < 0.3),
            "size": np.where(amount > 150, "large", np.where(amount > 120, "medium", "small")),
        }
    )


def start_cluster():
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    # A local cluster starts its executors by the launcher, which expects these of a Spark installation.
    os.environ.update(SPARK_HOME=pyspark.__path__[0], SPARK_SCALA_VERSION="2.13")
    # A short run is over before the optimising compiler repays its time.
    quick_start = "-XX:TieredStopAtLevel=1"
    settings = {
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.master.rest.enabled": "false",
        "spark.log.level": "OFF",
        "spark.task.maxFailures": "2",
        "spark.scheduler.minRegisteredResourcesRatio": "1",
        "spark.sql.session.timeZone": "Asia/Kolkata",
        "spark.driver.extraJavaOptions": quick_start,
        "spark.executor.extraJavaOptions": quick_start,
    }
    return SparkSession.builder.master("local-cluster[2,1,1024]").config(map=settings).getOrCreate()


class OnCluster(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix="mungetree-")
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        cls.spark = start_cluster()
        cls.addClassCleanup(cls.spark.stop)
        cls.df = cls.saved("orders", orders(ROWS))
        cls.model = fit(cls.df, "size", ids="id", sample_rows=2000, seed=7)
        cls.expected = cls.on_one_machine("orders", cls.model)

    @classmethod
    def saved(cls, name, table):
        pq.write_table(table, cls.folder / f"{name}.parquet", row_group_size=ROWS // 10)
        return cls.spark.read.parquet(str(cls.folder / f"{name}.parquet"))

    @classmethod
    def on_one_machine(cls, name, model):
        data, saved, out = (cls.folder / f"{name}.{extension}" for extension in ("parquet", "json", "arrow"))
        saved.write_text(json.dumps(model))
        subprocess.run([*COMMAND, "apply", saved, data, "--out", out], check=True)
        return pa.ipc.open_file(out).read_all()

    def fitted_on_one_machine(self, name, ids, options):
        config = self.folder / "options.json"
        config.write_text(json.dumps({**options, "trainIdColumn": list(ids), "randomseed": 0}))
        arguments = ["fit", self.folder / f"{name}.parquet", "--config", config, "--model", "-"]
        return json.loads(subprocess.run([*COMMAND, *arguments], check=True, stdout=subprocess.PIPE).stdout)

    def assert_equals_one_machine(self, encoded):
        table = encoded.toArrow().sort_by("id")
        self.assertEqual(table.num_rows, ROWS)
        self.assertEqual(table.column_names, self.expected.column_names)
        self.assertTrue(table.equals(self.expected.cast(table.schema)))

    def test_two_partitionings_equal_one_machine(self):
        self.assert_equals_one_machine(transform(self.df.coalesce(1), self.model))
        self.assert_equals_one_machine(transform(self.df.repartition(7, "region"), self.folder / "orders.json"))
        # The driver is listed too.
        self.assertEqual(len(self.spark._jsc.sc().statusTracker().getExecutorInfos()), 3)

    def test_a_task_whose_worker_dies_is_retried(self):
        trigger = self.folder / "trigger"
        encoded = transform(self.df.repartition(2), self.model, command=["sh", "-c", DIES_ONCE, str(trigger), *COMMAND])
        trigger.touch()
        context = self.spark.sparkContext
        context.setJobGroup("retry", "One worker dies")
        self.assert_equals_one_machine(encoded)
        tracker = context.statusTracker()
        stages = {stage for job in tracker.getJobIdsForGroup("retry") for stage in tracker.getJobInfo(job).stageIds}
        self.assertEqual(sum(tracker.getStageInfo(stage).numFailedTasks for stage in stages), 1)

    def test_the_sample_is_seeded(self):
        def fitted(seed):
            return fit(self.df.select("amount"), options=NO_MODELS, sample_rows=500, seed=seed)

        first = fitted(1)
        self.assertEqual(first["trainRowCount"], 500)
        self.assertEqual(first, fitted(1))
        self.assertNotEqual(first["features"], fitted(2)["features"])

    def test_the_sample_misses_no_class_or_level(self):
        df = self.spark.range(50_000).selectExpr(
            "id / 8 AS amount",
            "CASE WHEN id IN (7, 40000) THEN 'moon' WHEN id % 2 = 0 THEN 'north' ELSE 'south' END AS `re.gion`",
            "CASE WHEN id = 7 THEN NULL WHEN id = 33333 THEN 'fraud' ELSE 'fine' END AS y",
        )
        model = fit(df, "y", options={**NO_MODELS, "positiveLabel": "fraud"}, sample_rows=100)
        self.assertCountEqual(model["labels"]["sources"][0]["levels"], ["fine", "fraud"])
        self.assertCountEqual(model["features"]["sources"][1]["levels"], ["north", "south", "moon"])
        self.assertEqual(model["trainRowCount"], 100)

    def test_a_plugin_reaches_the_driver_and_the_executors(self):
        plugin = self.folder / "twice.mjs"
        entry = "{ narowtype: 'numeric', defaultinfill: 'zeroinfill', customTest: (xs) => xs.map((x) => 2 * x) }"
        plugin.write_text(f"export const processdict = {{ twce: {entry} }};")
        df = self.spark.range(3, numPartitions=1)
        model = fit(df, options={**NO_MODELS, "assigncat": {"twce": "id"}}, plugins=str(plugin))
        self.assertEqual(transform(df, model, plugins=str(plugin)).toArrow()["id_twce"].to_pylist(), [0, 2, 4])

    def test_spark_types_and_awkward_names(self):
        start = datetime.datetime(2024, 3, 1, 0, 0, 0, 123456, datetime.timezone.utc)
        times = [start + datetime.timedelta(hours=37 * row) for row in range(40)]
        # In the last row, everything but the IDs is a gap.
        columns = {
            "price.net": [decimal.Decimal(row * 199) / 100 for row in range(40)],
            "seen `at`": times,
            "raw time": times,
            # The session's zone is not UTC, nor that of the dict.
            "clock": [time.replace(tzinfo=None) for time in times],
            "day": [time.date() for time in times],
            "note": ["=1+1", "<b>", "__proto__", "né"] * 10,
        }
        ids = {
            "row": pa.array(range(40), pa.int16()),
            "key": pa.array([decimal.Decimal(10**30 + row) for row in range(40)], pa.decimal128(38, 0)),
            "stamp": times,
        }
        df = self.saved("types", pa.table({**ids, **{name: [*cells[:-1], None] for name, cells in columns.items()}}))
        options = {"timeZone": "America/Lima", "assigncat": {"excl": ["note", "raw time"]}}
        model = fit(df, ids=list(ids), options=options)
        df = df.withColumn("tags", functions.array("row", "row"))
        encoded = transform(df, model, keep="tags")
        carried = [*ids, "tags"]
        self.assertEqual(encoded.dtypes[:4], df.select(carried).dtypes)
        table = encoded.toArrow()
        self.assertEqual(table.select(carried).to_pylist(), df.select(carried).toArrow().to_pylist())
        expected = self.on_one_machine("types", model).drop_columns(list(ids))
        self.assertEqual(table.drop_columns(carried).to_pylist(), expected.to_pylist())
        self.assertEqual(model["features"], self.fitted_on_one_machine("types", ids, options)["features"])

    def test_rows_without_ids_or_labels_and_empty_partitions(self):
        few = self.df.where("id < 3").drop("id", "size").repartition(4)
        encoded = transform(few, self.model)
        self.assertEqual(encoded.columns, self.model["finalColumnsTrain"])
        self.assertCountEqual(encoded.toArrow().to_pylist(), self.expected[:3].select(encoded.columns).to_pylist())

    def test_a_failed_worker_fails_the_job_with_its_message(self):
        unseen = self.df.withColumn("region", functions.lit("moon")).coalesce(1)
        with self.assertRaisesRegex(Exception, r'mungetree failed with status 1\. error: .*"region".*"moon"'):
            transform(unseen, self.model, strict=True).toArrow()

    def test_refusals_come_before_any_job(self):
        sequential = fit(self.df.select("amount").limit(50), options={**NO_MODELS, "assigncat": {"dxdt": "amount"}})
        refusals = {
            "not row-independent": lambda: transform(self.df, sequential),
            'no column "amount"': lambda: transform(self.df.drop("amount"), self.model),
            "INVALID_DICT": lambda: transform(self.df, {**self.model, "trainRowCount": 1}),
            "is encrypted": lambda: transform(self.df, {**self.model, "encrypted": {}}),
            "not a dict saved as JSON": lambda: transform(self.df, self.folder / "orders.parquet"),
            "keep names 'amont'": lambda: transform(self.df, self.model, keep="amont"),
            "no-such-node is not on the PATH": lambda: transform(self.df, self.model, command=["no-such-node"]),
            "Pass it as seed": lambda: fit(self.df, options={"randomseed": 1}),
        }
        for message, action in refusals.items():
            with self.subTest(message), self.assertRaisesRegex(MungeError, message):
                action()


if __name__ == "__main__":
    unittest.main(verbosity=2)
