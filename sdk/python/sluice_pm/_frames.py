"""Data frames of any library as Arrow tables."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from typing import TYPE_CHECKING, cast

if TYPE_CHECKING:
    import pandas
    import pyarrow as pa


def is_frame(value: object) -> bool:
    library = type(value).__module__.split(".")[0]
    # Asking a lazy frame for its columns would make it plan its query.
    return library in ("pandas", "polars", "pyarrow") and any(
        hasattr(type(value), name) for name in ("columns", "to_frame")
    )


def to_arrow(frame: object) -> pa.Table:
    import pyarrow as pa

    for conversion in ("to_frame", "collect"):
        if hasattr(type(frame), conversion):
            frame = getattr(frame, conversion)()
    if not hasattr(frame, "iloc"):
        table = frame.to_arrow() if hasattr(frame, "to_arrow") else pa.table(frame)
    else:
        columns = _pandas_columns(cast("pandas.DataFrame", frame))
        table = pa.table({name: _from_pandas(column) for name, column in columns})
    for index, field in enumerate(table.schema):
        if pa.types.is_float32(field.type):
            # By way of its shortest text, 19.99 stays 19.99 and does not become 19.989999771118164.
            table = table.set_column(index, field.name, table.column(index).cast(pa.string()).cast(pa.float64()))
    return table


def _pandas_columns(frame: pandas.DataFrame) -> Iterator[tuple[str, pa.Array]]:
    """An index that says more than the rows' numbers, as after groupby, comes first."""
    for level, name in enumerate(frame.index.names):
        labels = frame.index.get_level_values(level)
        if name not in frame.columns and (name is not None or labels.dtype.kind not in "iu") and len(labels) > 0:
            yield str(name or ("index" if level == 0 else f"index {level + 1}")), labels.to_series()
    for name, column in frame.items():
        yield " ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name), column


def _from_pandas(column: pa.Array) -> pa.Array:
    import pyarrow as pa

    # It fails on a column of several types.
    with contextlib.suppress(pa.ArrowException, OverflowError):
        array = pa.array(column, from_pandas=True)
        kind = array.type.value_type if pa.types.is_dictionary(array.type) else array.type
        # Intervals, as from cut(), and periods are types of pandas' own, whose bare numbers would mean nothing.
        if not isinstance(kind, pa.BaseExtensionType):
            return array
    return pa.array(column.astype(object).map(str, na_action="ignore"), pa.string(), from_pandas=True)
