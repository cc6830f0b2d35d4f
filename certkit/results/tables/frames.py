"""Results laid out in rows."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeAlias

import pandas as pd

from certkit.results.series import Series

Tables: TypeAlias = Iterator[tuple[str, pd.DataFrame]]

ZONE, THREAT = ("Zone",), ("Zone", "Threat")
_TEXT_FIELDS = {"verdict", "topic", "threat"}
"""Fields that are text, even in a table where all of them are None."""


def frame(keys: tuple[str, ...], items: Iterable[tuple[Any, ...]], **columns: str) -> pd.DataFrame:
    """A row for each item, which is its `keys` and then a result. `columns` gives each field's heading."""
    rows = [[*names, *(getattr(result, field) for field in columns)] for *names, result in items]
    table = pd.DataFrame(rows, columns=[*keys, *columns.values()])
    # A column with no value at all would otherwise hold None where other cases hold NaN.
    empty = [
        name for field, name in columns.items() if field not in _TEXT_FIELDS and table[name].isna().all()
    ]
    return table.astype(dict.fromkeys(empty if rows else (), float))


def points(columns: tuple[str, ...], items: Iterable[tuple[*tuple[Any, ...], Series]]) -> pd.DataFrame:
    """A row for each point of each item, which is its keys and then a series. The last `columns` are x and y."""
    rows = [(*item[:-1], x, y) for item in items for x, y in zip(item[-1].x, item[-1].y, strict=True)]
    return pd.DataFrame(rows, columns=list(columns))


def filled(tables: Mapping[str, pd.DataFrame]) -> Tables:
    """Those that have rows."""
    return ((name, table) for name, table in tables.items() if len(table))


def each(results: Iterable[object]) -> Iterator[tuple[object]]:
    """Results that need no key."""
    return ((result,) for result in results)


def threats(zones: Mapping[str, Any]) -> Iterator[tuple[str, str, Any]]:
    """The zone, name and result of every threat."""
    return ((zone, name, threat) for zone, one in zones.items() for name, threat in one.threats.items())
