"""Data frames of any library as Arrow tables."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pyarrow as pa


def is_frame(value: object) -> bool:
    library = type(value).__module__.split(".")[0]
    return library in ("pandas", "polars", "pyarrow") and hasattr(value, "columns")


def to_arrow(frame: object) -> pa.Table:
    import pyarrow as pa

    if hasattr(frame, "to_arrow"):
        return frame.to_arrow()
    if not hasattr(frame, "iloc") or not hasattr(frame, "items"):
        return pa.table(frame)
    return pa.table({str(name): _from_pandas(column) for name, column in frame.items()})


def _from_pandas(column: pa.Array) -> pa.Array:
    import pyarrow as pa

    try:
        return pa.array(column, from_pandas=True)
    except (pa.ArrowException, OverflowError):
        # A column of several types.
        return pa.array(column.map(str, na_action="ignore"), pa.string(), from_pandas=True)
