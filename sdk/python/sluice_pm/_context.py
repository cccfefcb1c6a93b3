from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from random import Random
from typing import cast

from ._errors import Cancelled
from ._frames import is_frame
from ._link import Link
from ._log import EventLog
from ._models import PetriNet
from ._objects import Object

Outputs = dict[str, Object]


class Steps:
    """Runs steps in the host. An input takes an object, a data frame, pm4py's (net, im, fm), or a file's name."""

    _link: Link

    def run(self, id: str, /, **args: object) -> Outputs:
        return self.map(id, [args])[0]

    def map(self, id: str, calls: Iterable[Mapping[str, object]]) -> list[Outputs]:
        """Runs a step once for each set of arguments."""
        return cast("list[Outputs]", self._link.ask("map", id, [self._given(args) for args in calls]))

    def chain(self, text: str, /, **objects: object) -> Outputs:
        """Runs a chain that starts with these objects. On a Host, a sweep gives a list of {"params", "outputs"}."""
        return cast(Outputs, self._link.ask("chain", text, self._given(objects)))

    def _given(self, args: Mapping[str, object]) -> dict[str, object]:
        return {key: self._object_for(value) for key, value in args.items() if value is not None}

    def _object_for(self, value: object) -> object:
        if isinstance(value, tuple) and len(value) == 3 and hasattr(value[0], "transitions"):
            return PetriNet.from_pm4py(*value)
        return EventLog(value) if is_frame(value) else value


class Context(Steps):
    """What the host offers a running plugin. A function receives it through a parameter of this type."""

    def __init__(self, link: Link, scratch: str, seed: int) -> None:
        self._link, self._scratch, self._reported = link, Path(scratch), -1.0
        #: Seeded by the step's `seed` parameter, or by 0.
        self.random = Random(seed)

    def checkpoint(self) -> None:
        """Raises once the step is cancelled or out of time. A step that never calls it is ended by force."""
        if self._link.cancelled.is_set():
            raise Cancelled()

    def progress(self, done: float, total: float) -> None:
        share = min(1, max(0, int(done / total * 200) / 200)) if total else 0
        if share != self._reported:
            self._reported = share
            self._link.send("progress", share=share)

    def warn(self, text: str) -> None:
        self._link.send("message", level="warning", text=str(text))

    def note(self, text: str) -> None:
        self._link.send("message", level="note", text=str(text))

    def scratch(self) -> Path:
        """A folder that is removed when the step ends."""
        self._scratch.mkdir(mode=0o700, exist_ok=True)
        return self._scratch

    def open(self, name: str | Path) -> Path | None:
        """The path of a further file, or None if there is none. The cache and run records then know of it."""
        path = self._link.ask("open", name)
        return Path(str(path)) if path else None
