"""mungetree on Apache Spark: fit on a sample of a DataFrame, then encode every partition.

The work is done by the mungetree command, over Arrow streams, so the numbers are those of a single machine.
`transform_sql` runs an export of the dict instead, and so needs Node on the driver alone.
"""

from __future__ import annotations

import json
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import chain
from pathlib import Path
from queue import SimpleQueue
from typing import Iterable, Iterator, Sequence

import pyarrow as pa
import pyarrow.compute as pc
from pyspark import cloudpickle
from pyspark.sql import DataFrame, functions
from pyspark.sql.pandas.types import from_arrow_type
from pyspark.sql.types import StringType, StructField, StructType

__all__ = ["MungeError", "fit", "transform", "transform_sql"]

# Tasks carry this module's code, so executors need no copy of the file.
cloudpickle.register_pickle_by_value(sys.modules[__name__])

_OWN_SCRIPT = str(Path(__file__).resolve().parent.parent.parent / "dist/src/cli/main.js")

_ANALYZER_PASSES = "spark.sql.analyzer.maxIterations"

_MOST_RARE_ROWS = 100_000

# Spark has no unsigned integers, and keeps time in microseconds.
_WIDER = {
    pa.uint8(): pa.int16(),
    pa.uint16(): pa.int32(),
    pa.uint32(): pa.int64(),
    pa.timestamp("ms", "UTC"): pa.timestamp("us", "UTC"),
}


class MungeError(RuntimeError):
    """A refusal by this module, or a failure of the command with its message."""


def fit(
    df: DataFrame,
    label: str | Sequence[str] = (),
    *,
    ids: str | Sequence[str] = (),
    options: dict | None = None,
    sample_rows: int = 100_000,
    seed: int = 0,
    plugins: str | Sequence[str] = (),
    command: Sequence[str] | None = None,
) -> dict:
    """Fits on the driver, on a seeded sample that misses no class or level, and returns the postprocess dict.

    `options` are those of `automunge`. `seed` seeds both the sample and the fit.
    """
    if not isinstance(sample_rows, int) or sample_rows < 1:
        raise MungeError(f"sample_rows is {sample_rows!r}, where a whole number of at least 1 was expected.")
    if any(key.replace("_", "").lower() == "randomseed" for key in options or {}):
        raise MungeError("options holds randomseed. Pass it as seed, which also seeds the sample.")
    flags = [f"--seed={seed}", f"--sample-rows={sample_rows}", *_plugin_flags(plugins)]
    flags += [f"--label={name}" for name in _names(label)] + [f"--id={name}" for name in _names(ids)]
    total = df.count()
    if total <= sample_rows:
        model, messages = _fit_rows(df.toArrow(), options, flags, command)
        sys.stderr.write(messages)
        return model

    rows = _sample(df, sample_rows, total, seed).toArrow()
    # A column with one value in the sample may be a rare flag, or a label that the fit needs another class of.
    rows = _with_rare_levels(rows, df, _uniform_columns(rows), _names(label))
    model, messages = _fit_rows(rows, options, flags, command)
    labels = _columns_of(model["labels"]["sources"])
    sources = model["labels"]["sources"] + model["features"]["sources"]
    levelled = _columns_of(source for source in sources if "levels" in source)
    completed = _with_rare_levels(rows, df, levelled, labels)
    if completed is not rows:
        model, messages = _fit_rows(completed, options, flags, command)
    added = completed.num_rows - sample_rows
    rare = f", and {added} more for their rare classes or levels" if added > 0 else ""
    print(
        f"mungetree: drew a random sample of {sample_rows} of the {total} rows, with seed {seed}{rare}.",
        file=sys.stderr,
    )
    # The command cuts those rows down to size, and its account of that would only confuse.
    sys.stderr.write(re.sub(r"^Fitting on a random sample.*\n", "", messages, flags=re.MULTILINE))
    return model


def transform(
    df: DataFrame,
    model: dict | str | os.PathLike,
    *,
    keep: str | Sequence[str] = (),
    strict: bool = False,
    plugins: str | Sequence[str] = (),
    command: Sequence[str] | None = None,
) -> DataFrame:
    """Encodes `df` lazily, as its ID columns and those in `keep`, then the features, then any labels.

    `model` is a postprocess dict, or the path of a saved one on the driver. `strict` makes warnings fail the task.
    """
    saved = json.dumps(model).encode() if isinstance(model, dict) else Path(model).read_bytes()
    fitted = _parse_dict(saved)
    carried = _carried_columns(df, fitted, _names(keep))
    read = _read_columns(df, fitted)
    flags = ["--strict"] * strict + _plugin_flags(plugins)

    # Spark parses a column's name, so each is quoted, and from here on they go by position.
    quoted = map(_quoted, carried + read)
    selected = df.select(*(functions.col(name).alias(f"_{position}") for position, name in enumerate(quoted)))

    def to_send(batch: pa.RecordBatch) -> pa.RecordBatch:
        return pa.RecordBatch.from_arrays(batch.columns[len(carried) :], read)

    # Encoding no rows checks the dict and the columns before any task starts, and gives the dict's own schema.
    no_rows = pa.RecordBatch.from_pylist([], selected.limit(0).toArrow().schema)
    [empty] = _encode([to_send(no_rows)], saved, flags, command)
    casts = [(field.name, _WIDER.get(field.type, field.type)) for field in empty.schema if field.name not in carried]
    encoded = [StructField(name, from_arrow_type(type)) for name, type in casts]
    result = StructType([df.schema[name] for name in carried] + encoded)

    def encode_partition(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        # Carried columns never leave Python, so they keep any Spark type. They wait here for their rows' numbers.
        waiting: list[pa.RecordBatch] = []

        def inputs() -> Iterator[pa.RecordBatch]:
            for batch in batches:
                waiting.append(batch.select(range(len(carried))))
                yield to_send(batch)

        for batch in _encode(inputs(), saved, flags, command):
            numbers = [batch.column(name).cast(type) for name, type in casts]
            start = 0
            for own in _take_rows(waiting, batch.num_rows):
                part = [column.slice(start, own.num_rows) for column in numbers]
                yield pa.RecordBatch.from_arrays(own.columns + part, result.names)
                start += own.num_rows
        if any(batch.num_rows for batch in waiting):
            raise MungeError("mungetree returned fewer rows than it was given.")

    return selected.mapInArrow(encode_partition, result)


def transform_sql(
    df: DataFrame,
    model: dict | str | os.PathLike,
    *,
    data: DataFrame | None = None,
    keep: str | Sequence[str] = (),
    strict: bool = False,
    plugins: str | Sequence[str] = (),
    command: Sequence[str] | None = None,
) -> DataFrame:
    """Encodes `df` in Spark SQL, as its ID columns and those in `keep`, then the features, then any predicted `label`.

    `data` holds the levels of hashed and free-text columns. `strict` makes the export's warnings errors.
    """
    saved = json.dumps(model).encode() if isinstance(model, dict) else Path(model).read_bytes()
    fitted = _parse_dict(saved)
    carried = _carried_columns(df, fitted, _names(keep))
    readers = [reader for source in fitted["features"]["sources"] if source["outputs"] for reader in source["readers"]]
    _check_typed(df, readers)
    view = f"mungetree_{uuid.uuid4().hex}"
    flags = [
        f"--table={view}",
        *(f"--keep={name}" for name in carried),
        *["--strict"] * strict,
        *_plugin_flags(plugins),
    ]
    with tempfile.TemporaryDirectory(prefix="mungetree-") as folder:
        model_path, levels_path = Path(folder, "model.json"), Path(folder, "levels.arrows")
        model_path.write_bytes(saved)
        levelled = [reader["column"] for reader in readers if reader["type"] not in ("number", "date")]
        if data is not None and (levels := _distinct_cells(data, levelled)).num_columns > 0:
            with pa.ipc.new_stream(str(levels_path), levels.schema) as writer:
                writer.write_table(levels)
            flags.append(f"--data={levels_path}")
        arguments = [*_locate(command), "export", str(model_path), "--out=-", "--dialect=spark", *flags]
        done = subprocess.run(arguments, capture_output=True)
    _conclude(done.returncode, done.stderr)
    # As in `transform`, new rows need not have the ID columns.
    absent = [name for name in fitted["idColumns"] if name not in df.columns]
    df.withColumns({name: functions.lit(None) for name in absent}).createTempView(view)
    conf = df.sparkSession.conf
    passes = conf.get(_ANALYZER_PASSES)
    # The analyzer takes a pass for each step of the query, and gives up after 100 unless told otherwise.
    conf.set(_ANALYZER_PASSES, max(int(passes), 1000))
    try:
        return df.sparkSession.sql(done.stdout.decode()).drop(*absent)
    finally:
        conf.set(_ANALYZER_PASSES, passes)


def _check_typed(df: DataFrame, readers: list[dict]) -> None:
    """Spark would cast text by rules of its own, and not by the conventions that the dict saved."""
    types = {field.name.lower(): field.dataType for field in df.schema}
    for name, kind in ((reader["column"], reader["type"]) for reader in readers):
        if name.lower() not in types:
            raise MungeError(f"The DataFrame has no column {name!r}, which the dict needs.")
        if kind in ("number", "date") and isinstance(types[name.lower()], StringType):
            raise MungeError(f"The column {name!r} is text, where SQL needs a {kind}. Convert it, or use transform.")


def _distinct_cells(df: DataFrame, names: list[str]) -> pa.Table:
    """The distinct cells of each of these columns that `df` has. Gaps make the columns one length."""
    present = {name.lower() for name in df.columns}
    columns = {
        name: df.select(_quoted(name)).distinct().toArrow().column(0) for name in names if name.lower() in present
    }
    length = max(map(len, columns.values()), default=0)
    padded = ([*cells.chunks, pa.nulls(length - len(cells), cells.type)] for cells in columns.values())
    return pa.table([pa.chunked_array(chunks) for chunks in padded], names=list(columns))


def _quoted(name: str) -> str:
    return "`" + name.replace("`", "``") + "`"


def _names(names: str | Sequence[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _plugin_flags(plugins: str | Sequence[str]) -> list[str]:
    return [f"--plugin={path}" for path in _names(plugins)]


def _columns_of(sources: Iterable[dict]) -> list[str]:
    return [reader["column"] for source in sources for reader in source["readers"]]


def _fit_rows(
    rows: pa.Table, options: dict | None, flags: list[str], command: Sequence[str] | None
) -> tuple[dict, str]:
    """The dict that `mungetree fit` makes of the rows, and the command's messages."""
    with tempfile.TemporaryDirectory(prefix="mungetree-") as folder:
        data, config, model = (Path(folder, name) for name in ("sample.arrows", "options.json", "model.json"))
        with pa.ipc.new_stream(str(data), rows.schema) as writer:
            writer.write_table(rows)
        config.write_text(json.dumps(options or {}))
        arguments = [*_locate(command), "fit", str(data), f"--config={config}", f"--model={model}", "--no-out", *flags]
        done = subprocess.run(arguments, stderr=subprocess.PIPE)
        if done.returncode != 0:
            _conclude(done.returncode, done.stderr)
        return json.loads(model.read_bytes()), done.stderr.decode(errors="replace")


def _sample(df: DataFrame, size: int, total: int, seed: int) -> DataFrame:
    # Each partition keeps a little over its share, so that the sort which picks exactly `size` rows is small.
    share = min(1.0, (size + 6 * math.sqrt(size) + 20) / total)
    return df.sample(fraction=share, seed=seed).orderBy(functions.rand(seed + 1)).limit(size)


def _uniform_columns(rows: pa.Table) -> list[str]:
    flat = (
        field.name for field in rows.schema if not pa.types.is_nested(field.type) and not pa.types.is_null(field.type)
    )
    return [name for name in flat if pc.count_distinct(rows[name]).as_py() <= 1]


def _with_rare_levels(rows: pa.Table, df: DataFrame, columns: list[str], labels: list[str]) -> pa.Table:
    """The rows, and the first row of `df` with each value of those columns that they lack. Only labelled rows count."""
    if not columns:
        return rows
    # Spark parses a column's name, so they go by position.
    aliases = [f"_{position}" for position in range(len(df.columns))]
    alias_of = dict(zip(df.columns, aliases))
    watched = [alias_of[name] for name in columns]
    label_aliases = [alias_of[name] for name in df.columns if name.lower() in map(str.lower, labels)]

    def levels_in(frame: DataFrame) -> DataFrame:
        for alias in label_aliases:
            frame = frame.where(~functions.col(alias).cast("string").isin("", "NaN"))
        cells = functions.array(*(functions.col(alias).cast("string") for alias in watched))
        return frame.select("*", functions.posexplode(cells).alias("place", "level")).where("level IS NOT NULL")

    sampled = rows.rename_columns(aliases).select(list(dict.fromkeys(watched + label_aliases)))
    known = levels_in(df.sparkSession.createDataFrame(sampled)).select("place", "level").distinct()
    numbered = df.toDF(*aliases).withColumn("position", functions.monotonically_increasing_id())
    lacking = levels_in(numbered).join(functions.broadcast(known), ["place", "level"], "left_anti")
    firsts = lacking.groupBy("place", "level").agg(
        functions.min_by(functions.struct("position", *aliases), "position").alias("row")
    )
    most = max(_MOST_RARE_ROWS, rows.num_rows)
    rare = (
        firsts.select("row.*")
        .dropDuplicates(["position"])
        .orderBy("position")
        .limit(most + 1)
        .drop("position")
        .toArrow()
    )
    if rare.num_rows > most:
        advice = "Raise sample_rows, or assign the column a hash."
        print(f"warning: The sample still misses levels of {columns} after {most} more rows. {advice}", file=sys.stderr)
    return pa.concat_tables([rows, rare.rename_columns(rows.column_names).cast(rows.schema)]) if rare.num_rows else rows


def _parse_dict(saved: bytes) -> dict:
    """Refuses a dict that Spark cannot apply. The command checks the rest of it."""
    try:
        fitted = json.loads(saved)
        is_independent = fitted["rowIndependent"]
    except (ValueError, KeyError, TypeError):
        raise MungeError("The model is not a dict saved as JSON. Pass what fit returned or saved.") from None
    if "encrypted" in fitted:
        raise MungeError("The dict is encrypted, which hides the columns that it reads. Fit again without encryptKey.")
    if not is_independent:
        raise MungeError(
            "The dict is not row-independent, so its numbers would depend on how Spark partitions the rows. "
            "Fit again without sequential categories, adjacent or interpolated infill, shuffling or test-time noise."
        )
    return fitted


def _carried_columns(df: DataFrame, fitted: dict, keep: list[str]) -> list[str]:
    outputs = {*fitted["finalColumnsTrain"], *fitted["finalColumnsLabels"]}
    for name in keep:
        if name not in df.columns:
            raise MungeError(f"keep names {name!r}, which is not among the columns {df.columns}.")
        if name in outputs:
            raise MungeError(f"keep names {name!r}, which is also an output. Copy it under another name first.")
    ids = [name for name in fitted["idColumns"] if name in df.columns and name not in outputs]
    return list(dict.fromkeys(ids + keep))


def _read_columns(df: DataFrame, fitted: dict) -> list[str]:
    """The columns that the dict reads. The command forgives a header's letter case and the spaces around it."""
    wanted = {name.strip().lower() for name in _columns_of(fitted["features"]["sources"] + fitted["labels"]["sources"])}
    return [name for name in df.columns if name.strip().lower() in wanted]


def _take_rows(waiting: list[pa.RecordBatch], count: int) -> Iterator[pa.RecordBatch]:
    """Removes `count` rows from the front of a list of batches."""
    while count > 0:
        first = waiting.pop(0)
        if first.num_rows > count:
            waiting.insert(0, first.slice(count))
            first = first.slice(0, count)
        count -= first.num_rows
        yield first


def _locate(command: Sequence[str] | None) -> list[str]:
    """The command on this machine: the one given, this package's own, or the one on the PATH."""
    choices = [_names(command)] if command else [["node", _OWN_SCRIPT]] * os.path.exists(_OWN_SCRIPT) + [["mungetree"]]
    for program, *arguments in choices:
        if found := shutil.which(program):
            return [found, *arguments]
    raise MungeError(
        f"{choices[0][0]} is not on the PATH. Install Node and mungetree on the driver and on every executor, "
        "or say where they are with command=['/path/to/node', '/path/to/mungetree']."
    )


def _conclude(status: int, messages: bytes) -> None:
    """Raises the command's error, or passes its warnings on."""
    text = messages.decode(errors="replace")
    if status != 0:
        ending = f"was killed by signal {-status}" if status < 0 else f"failed with status {status}"
        raise MungeError(f"mungetree {ending}. {text}".strip())
    sys.stderr.write(text)


def _encode(
    batches: Iterable[pa.RecordBatch], saved: bytes, flags: list[str], command: Sequence[str] | None
) -> Iterator[pa.RecordBatch]:
    """Streams batches through one `mungetree apply`. Batches without rows give one such batch, for its schema."""
    batches = iter(batches)
    first = next(batches, None)
    if first is None:
        return
    with tempfile.TemporaryDirectory(prefix="mungetree-") as folder, tempfile.TemporaryFile() as messages:
        model = Path(folder, "model.json")
        model.write_bytes(saved)
        arguments = [*_locate(command), "apply", str(model), "-", "--out-format=arrows", *flags]
        process = subprocess.Popen(arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=messages)
        encoded: SimpleQueue[pa.RecordBatch] = SimpleQueue()

        def receive() -> None:
            with process.stdout, pa.ipc.open_stream(process.stdout) as reader:
                for batch in reader:
                    encoded.put(batch)
                if reader.stats.num_record_batches == 0:
                    encoded.put(pa.RecordBatch.from_pylist([], reader.schema))

        def received() -> Iterator[pa.RecordBatch]:
            while not encoded.empty():
                yield encoded.get()

        # A thread always drains the output, so a write never blocks for good. The queue is emptied after every
        # write, so it holds no more than the batches in flight.
        with ThreadPoolExecutor(1) as thread:
            receiving = thread.submit(receive)
            try:
                # A broken pipe means that the command has failed, and its own message says why.
                with suppress(BrokenPipeError), process.stdin, pa.ipc.new_stream(process.stdin, first.schema) as writer:
                    for batch in chain([first], batches):
                        writer.write_batch(batch)
                        yield from received()
                status = process.wait()
            finally:
                # Spark may abandon the partition, or its source may fail.
                process.kill()
                process.wait()
        messages.seek(0)
        _conclude(status, messages.read())
        receiving.result()
        yield from received()
