from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Literal, cast

from ._frames import is_frame, to_arrow
from ._objects import Object

if TYPE_CHECKING:
    import pandas
    import polars
    import pyarrow as pa

Record = Mapping[str, object]


class Table(Object):
    """Rows of plain values."""

    type_id = "Table"

    def __init__(self, rows: object, columns: Sequence[str] | None = None) -> None:
        """From dictionaries, or from a pandas, Polars or Arrow table."""
        if is_frame(rows):
            table = to_arrow(rows)
            rows, columns = table.to_pylist(), columns or table.column_names
        records = [dict(row) for row in cast("Iterable[Record]", rows)]
        keys = columns or dict.fromkeys(key for row in records for key in row)
        self._data = {"rows": records, "columns": [{"key": str(key)} for key in keys]}

    def to_table(self) -> Table:
        return super().to_table() if self._link else self

    @property
    def rows(self) -> list[dict[str, object]]:
        return cast("dict[str, list[dict[str, object]]]", self.to_table().data)["rows"]

    def __iter__(self) -> Iterator[dict[str, object]]:
        return iter(self.rows)

    def _columns(self) -> dict[str, list[object]]:
        data = cast("dict[str, list[dict[str, str]]]", self.to_table().data)
        return {column["key"]: [row.get(column["key"]) for row in data["rows"]] for column in data["columns"]}

    def to_arrow(self) -> pa.Table:
        import pyarrow as pa

        return pa.table(self._columns())

    def to_pandas(self) -> pandas.DataFrame:
        import pandas

        return pandas.DataFrame(self._columns())

    def to_polars(self) -> polars.DataFrame:
        import polars

        return polars.DataFrame(self._columns(), strict=False)


class Verdict(Object):
    """A checker's answer. A search that ran out of budget is unknown, never a guess."""

    type_id = "Verdict"

    def __init__(
        self, status: Literal["holds", "violated", "unknown"], reason: str | None, witness: object = None
    ) -> None:
        self._data = {"status": status, "reason": reason, "witness": witness, "evidence": []}

    @staticmethod
    def holds(reason: str | None = None) -> Verdict:
        return Verdict("holds", reason)

    @staticmethod
    def violated(reason: str, witness: object = None) -> Verdict:
        return Verdict("violated", reason, witness)

    @staticmethod
    def unknown(reason: str) -> Verdict:
        return Verdict("unknown", reason)

    @property
    def status(self) -> str:
        return str(cast(Record, self.data)["status"])

    @property
    def reason(self) -> str | None:
        return cast("str | None", cast(Record, self.data)["reason"])

    @property
    def witness(self) -> object:
        return cast(Record, self.data)["witness"]


class Graph(Object):
    """A drawing. Nodes are {"id", "label", …} and edges {"from", "to", …}, as GraphNode and GraphEdge of the SDK."""

    type_id = "Graph"

    def __init__(
        self,
        nodes: Iterable[Record],
        edges: Iterable[Record],
        layout: Literal["right", "down", "free"] = "right",
        directed: bool = True,
    ) -> None:
        self._data = {"nodes": list(nodes), "edges": list(edges), "layout": layout, "directed": directed}


class Display(Object):
    """What an object looks like. A block is text, a Table, a Graph, or a dictionary as Block of the SDK."""

    type_id = "Display"

    def __init__(self, title: str, blocks: Iterable[str | Table | Graph | Record]) -> None:
        def block(part: str | Table | Graph | Record) -> Record:
            kind = "text" if isinstance(part, str) else "table" if isinstance(part, Table) else "graph"
            return part if isinstance(part, Mapping) else {"kind": kind, kind: part}

        self._data = {"title": title, "blocks": [block(part) for part in blocks]}

    @property
    def title(self) -> str:
        return str(cast(Record, self.data)["title"])

    @property
    def blocks(self) -> list[Record]:
        return cast("list[Record]", cast(Record, self.data)["blocks"])
