"""The objects that steps pass on. One that came from the host stays there, and is fetched when it is looked at."""

from __future__ import annotations

import html
import json
from typing import TYPE_CHECKING, TypeVar, cast

from ._errors import SluiceError

if TYPE_CHECKING:
    from ._link import Link
    from ._results import Table

Self = TypeVar("Self", bound="Object")

_classes: dict[str, type[Object]] = {}
_UNFETCHED = object()


class Object:
    """An object of any type. Treat it as immutable."""

    type_id = "Anything"
    _link: Link | None = None
    _number = 0
    _data: object = _UNFETCHED

    def __init_subclass__(cls) -> None:
        if "type_id" in vars(cls):
            _classes[cls.type_id] = cls

    @staticmethod
    def named(type_id: str) -> type[Object]:
        """The class for a type that another plugin defines, such as "Alignments", to use on a port."""
        return _classes.get(type_id) or type(type_id, (Object,), {"type_id": type_id})

    @classmethod
    def _held(cls: type[Self], link: Link, number: int, type_id: str) -> Self:
        held = cls.__new__(cls)
        held._link, held._number, held.type_id = link, number, type_id
        return held

    def __del__(self) -> None:
        if self._link:
            self._link.released.append(self._number)

    @property
    def data(self) -> object:
        """What its type's codec stores."""
        if self._data is _UNFETCHED:
            self._data = self._ask("data")
        return self._data

    def json(self) -> object:
        """What `sluice run --json` prints of it."""
        return json.loads(cast(str, self._ask("json")))

    def to_table(self) -> Table:
        """The table that `write FILE.csv` would give."""
        from ._results import Table

        columns = dict(cast("list[tuple[str, list[object]]]", self._ask("table")))
        return Table(
            [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)], list(columns)
        )

    def to_pandas(self) -> object:
        return self.to_table().to_pandas()

    def to_polars(self) -> object:
        return self.to_table().to_polars()

    def export(self, format: str) -> bytes:
        """The file that `write` would give, for a result of a Host."""
        return cast(bytes, self._ask("export", format))

    def _repr_html_(self) -> str | None:
        """In a notebook, it shows as its report."""
        if not self._link:
            return None
        page = html.escape(self.export("html").decode())
        return f'<iframe sandbox="allow-scripts" style="width:100%;height:640px;border:0" srcdoc="{page}"></iframe>'

    def __repr__(self) -> str:
        return f"<{self.type_id}>"

    def _ask(self, name: str, *args: object) -> object:
        if not self._link:
            raise SluiceError(f"This {self.type_id} was made in Python, and has not been through a step yet.")
        return self._link.ask(name, self, *args)


class Data(Object):
    """The base of a type of your own. Set `type_id`, and give the constructor plain data."""

    def __init__(self, data: object) -> None:
        self._data = data


def class_for(lineage: list[str]) -> type[Object]:
    return next((_classes[type_id] for type_id in lineage if type_id in _classes), Object)
