"""The features of dat6 from ISO text, in Polars."""
import json
import math
import sys

import polars as pl
from pandas.tseries.holiday import USFederalHolidayCalendar
from timing import median_ms

table = pl.DataFrame({"x": json.load(sys.stdin)["stamps"]})
holidays = pl.Series(list(USFederalHolidayCalendar().holidays("2000", "2040").date)).implode()


def features():
    x = pl.col("x")
    year = x.dt.year()
    in_year = (x.dt.month() + x.dt.day() / x.dt.days_in_month()) * (2 * math.pi / 12)
    in_day = (x.dt.hour() + x.dt.minute() / 60 + x.dt.second() / 3600) * (2 * math.pi / 24)
    amounts = dict(
        year=(year - year.mean()) / year.std(),
        mdsn=in_year.sin(),
        mdcs=in_year.cos(),
        hmss=in_day.sin(),
        hmsc=in_day.cos(),
    )
    flags = dict(
        bshr=x.dt.hour().is_between(9, 17),
        wkdy=x.dt.weekday() <= 5,
        hldy=x.dt.date().is_in(holidays),
        gap=x.is_null(),
    )
    return (
        table.lazy()
        .select(x.str.to_datetime("%Y-%m-%dT%H:%M:%S%.fZ"))
        .select(
            *(each.cast(pl.Float32).alias(name) for name, each in amounts.items()),
            *(each.cast(pl.Int8).alias(name) for name, each in flags.items()),
        )
        .collect()
    )


print(json.dumps({"ms": median_ms(features)}))
