from __future__ import annotations

import json
from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING, cast

from ._errors import SluiceError
from ._frames import to_arrow
from ._objects import Object

if TYPE_CHECKING:
    import pandas
    import polars
    import pyarrow as pa

CASE, ACTIVITY = "case:concept:name", "concept:name"
TIMES = ("time:timestamp", "start_timestamp")


@dataclass(frozen=True)
class Variant:
    activities: tuple[str, ...]
    #: How many cases follow it.
    cases: int


class EventLog(Object):
    """A log, as a table with a row for each event and pm4py's column names."""

    type_id = "EventLog"

    def __init__(self, frame: object) -> None:
        """From a pandas, Polars or Arrow table. A case's events keep the order of their rows."""
        import pyarrow as pa

        table = to_arrow(frame)
        missing = [name for name in (CASE, ACTIVITY) if name not in table.column_names]
        if missing:
            raise SluiceError(f"A log needs the column {missing[0]}, and this has {', '.join(table.column_names)}.")
        table = pa.table({name: _for_host(name, table.column(name)) for name in table.column_names})
        sink = pa.BufferOutputStream()
        with pa.ipc.new_stream(sink, table.schema) as writer:
            writer.write_table(table)
        self._data = sink.getvalue().to_pybytes()

    def to_arrow(self) -> pa.Table:
        import pyarrow as pa

        table = pa.ipc.open_stream(self.data).read_all()
        plain = [
            field.with_type(pa.string()) if pa.types.is_dictionary(field.type) else field for field in table.schema
        ]
        return table.cast(pa.schema(plain))

    def to_pandas(self) -> pandas.DataFrame:
        import pandas
        import pyarrow as pa

        table = self.to_arrow()
        frame = table.to_pandas(coerce_temporal_nanoseconds=True)
        # Whole numbers with gaps would become floats, and go back to the host as such.
        for name in table.column_names:
            if pa.types.is_int64(table[name].type) and table[name].null_count > 0:
                frame[name] = table[name].to_pandas(types_mapper={pa.int64(): pandas.Int64Dtype()}.get)
        return frame

    def to_polars(self) -> polars.DataFrame:
        import polars

        return polars.from_arrow(self.to_arrow())

    def variants(self) -> list[Variant]:
        """The distinct sequences of activities: most frequent first, then by first appearance."""
        if self._link:
            [outputs] = cast("list[dict[str, Object]]", self._link.ask("map", "variants", [{"log": self}]))
            rows = json.loads(cast(str, outputs["variants"]._ask("json")))
            return [Variant(tuple(row["activities"]), row["cases"]) for row in rows]
        table = self.to_arrow()
        traces: dict[str, list[str]] = {}
        for case, activity in zip(table[CASE].to_pylist(), table[ACTIVITY].to_pylist(), strict=True):
            traces.setdefault(case, []).append(activity)
        return [Variant(*each) for each in Counter(map(tuple, traces.values())).most_common()]


def _for_host(name: str, chunks: pa.ChunkedArray) -> pa.Array:
    """One of the few types that the host reads: coded text, 64-bit numbers, booleans and times in milliseconds."""
    import pyarrow as pa

    types = pa.types
    column = (chunks.cast(chunks.type.value_type) if types.is_dictionary(chunks.type) else chunks).combine_chunks()
    kind = column.type
    if name in TIMES and not types.is_temporal(kind) and not types.is_null(kind):
        raise SluiceError(f"The column {name} holds {kind}, not times. Convert it first, or use Host.read.")
    if name not in (CASE, ACTIVITY):
        if types.is_timestamp(kind) or types.is_date(kind):
            return column.cast(pa.timestamp("ms", getattr(kind, "tz", None) or "UTC"), safe=False)
        if types.is_duration(kind):
            return pa.array(
                [None if each is None else each.total_seconds() for each in column.to_pylist()], pa.float64()
            )
        if types.is_boolean(kind) or kind == pa.uint64():
            return column
        if types.is_integer(kind) or types.is_floating(kind):
            return column.cast(pa.int64() if types.is_integer(kind) else pa.float64())
    if types.is_nested(kind):
        column = pa.array([None if each is None else json.dumps(each, default=str) for each in column.to_pylist()])
    return column.cast(pa.string()).dictionary_encode()
