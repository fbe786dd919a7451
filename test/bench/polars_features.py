"""Times mungetree's default features as Polars expressions: z-scores, the bits or hash of a level, and gap markers."""
import json
import sys

import polars as pl
from timing import median_ms

MOST_LISTED_LEVELS = 255
HASH_BUCKETS = 1024

job = json.load(sys.stdin)
table = pl.read_csv(job["csv"])
table.write_parquet(job["parquet"], row_group_size=100_000)
texts = [name for name, kind in table.schema.items() if kind == pl.String]
numbers = [name for name in table.columns if name not in texts]


def fit(frame):
    """Returns the function that gives a lazy frame's features."""
    means, deviations = pl.collect_all([frame.lazy().select(numbers).mean(), frame.lazy().select(numbers).std()])
    levels = frame.select(pl.col(texts).drop_nulls().unique().sort().implode()).row(0, named=True)
    codes = []
    features = [
        ((pl.col(name) - means[name][0]) / deviations[name][0]).fill_null(0).cast(pl.Float32) for name in numbers
    ]
    for name, listed in levels.items():
        if len(listed) > MOST_LISTED_LEVELS:
            features.append((pl.col(name).hash() % HASH_BUCKETS).cast(pl.UInt16))
            continue
        code = pl.col(name).cast(pl.Enum(listed)).to_physical().cast(pl.Int16).add(1).fill_null(0)
        codes.append(code.alias(f"{name}_code"))
        for bit in range(len(listed).bit_length()):
            features.append((pl.col(f"{name}_code") & (1 << bit)).gt(0).cast(pl.Int8).alias(f"{name}_{bit}"))
    features.append(pl.col(frame.columns).is_null().cast(pl.Int8).name.suffix("_gap"))
    return lambda rows: rows.with_columns(codes).select(features)


replay = fit(table)
work = {
    "fit": lambda: fit(table)(table.lazy()).collect(),
    "replay": lambda: replay(table.lazy()).collect(),
    "csv": lambda: replay(pl.scan_csv(job["csv"])).sink_csv(f"{job['folder']}/peer.csv"),
    "parquet": lambda: replay(pl.scan_parquet(job["parquet"])).sink_parquet(
        f"{job['folder']}/peer.parquet", compression="snappy"
    ),
}
times = {name: median_ms(action, 3) for name, action in work.items()}
if job["isUsual"]:
    times["shuffled"] = median_ms(lambda: work["fit"]().sample(fraction=1, shuffle=True), 3)
    rows = table.to_dicts()
    times["objects"] = median_ms(lambda: replay(pl.from_dicts(rows, schema=table.schema).lazy()).collect(), 3)
print(json.dumps(times))
