"""The decorators that make plugins of functions. A function stays as it is, so a test can call it."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol, TypeVar, get_type_hints

from ._context import Context
from ._errors import SluiceError
from ._objects import Data, Object
from ._params import schema_of, without_none
from ._results import Display, Verdict

Function = TypeVar("Function")
Ports = Mapping[str, type[Object]]

USUAL_PORTS = {"EventLog": "log", "PetriNet": "net", "ProcessTree": "tree", "Display": "view"}


@dataclass
class Plugin:
    """A function with what its decorator says. Its hints are read later, once its module is whole."""

    function: object
    outputs: Ports | None
    fields: dict[str, object]

    def declare(self, name: str) -> tuple[dict[str, object], list[str]]:
        """Its declaration, as the host's registry has it, and the types that it defines."""
        assert callable(self.function)
        hints = get_type_hints(self.function, include_extras=True)
        inputs: dict[str, type[Object]] = {}
        optional, required, properties = [], [], {}
        for key, parameter in inspect.signature(self.function).parameters.items():
            hint, allows_none = without_none(hints.get(key))
            if hint is Context or (key == "file" and "format" in self.fields):
                continue
            if isinstance(hint, type) and issubclass(hint, Object):
                inputs[key] = hint
                optional += [key] if allows_none else []
                continue
            has_default = parameter.default is not parameter.empty
            properties[key] = schema_of(key, hint)
            if has_default and parameter.default is not None:
                properties[key]["default"] = parameter.default
            required += [] if has_default or allows_none else [key]
        outputs = self.outputs = self.outputs or _outputs_of(hints.get("return"))
        kind = self.fields["kind"]
        if kind in ("converter", "view") and (len(inputs) != 1 or len(outputs) != 1):
            raise SluiceError(f"A {kind} has exactly one input and one output.")
        if kind == "exporter" and not inputs:
            raise SluiceError("An exporter needs an input.")
        id = self.fields["id"] or name.replace("_", "-")
        if not re.fullmatch(r"[a-z][a-z0-9]*(-[a-z0-9]+)*", str(id)):
            raise SluiceError("Its id must be lower-case words joined by hyphens.")
        first, _, rest = (inspect.getdoc(self.function) or "").partition("\n\n")
        if not (self.fields["summary"] or first):
            raise SluiceError("It needs a summary, or a docstring.")
        declaration = self.fields | {
            "id": id,
            "summary": self.fields["summary"] or " ".join(first.split()),
            "description": rest or None,
            "inputs": {port: each.type_id for port, each in inputs.items()},
            "optional": optional,
            "outputs": {port: each.type_id for port, each in outputs.items()},
            "params": {"type": "object", "properties": properties, "required": required},
            "export": name,
        }
        own = [each.type_id for each in [*inputs.values(), *outputs.values()] if issubclass(each, Data)]
        return {key: value for key, value in declaration.items() if value is not None}, own


def _outputs_of(hint: object) -> Ports:
    if not (isinstance(hint, type) and issubclass(hint, Object)):
        raise SluiceError(
            'It needs outputs={"port": Type} in its decorator, or a type such as PetriNet as its return hint.'
        )
    return {USUAL_PORTS.get(hint.type_id, hint.__name__.lower()): hint}


#: The attribute of a function that holds its Plugin.
MARK = "__sluice_plugin__"


def _marking(outputs: Ports | None, **fields: object) -> Callable[[Function], Function]:
    def mark(function: Function) -> Function:
        setattr(function, MARK, Plugin(function, outputs, fields))
        return function

    return mark


class StepDecorator(Protocol):
    def __call__(
        self,
        *,
        id: str | None = None,
        summary: str | None = None,
        outputs: Ports | None = None,
        title: str | None = None,
        topic: str | None = None,
        keywords: Sequence[str] = (),
        examples: Sequence[str] = (),
        references: Sequence[Mapping[str, object]] = (),
        volatile: bool = False,
    ) -> Callable[[Function], Function]:
        """By default the id is the function's name, the summary its docstring, and the output its return hint."""


def _step(kind: str, usual: Ports | None = None) -> StepDecorator:
    def decorator(*, outputs: Ports | None = None, **fields: object) -> Callable[[Function], Function]:
        return _marking(usual or outputs, **({"kind": kind, "id": None, "summary": None} | fields))

    return decorator


miner = _step("miner")
replayer = _step("replayer")
transformer = _step("transformer")
analyser = _step("analyser")
converter = _step("converter")
checker = _step("checker", {"verdict": Verdict})
view = _step("view", {"view": Display})


def importer(
    *,
    format: str,
    extensions: Sequence[str],
    id: str | None = None,
    summary: str | None = None,
    outputs: Ports | None = None,
    examples: Sequence[str] = (),
) -> Callable[[Function], Function]:
    """The function receives `file`, the Path of the unpacked file."""
    return _marking(
        outputs, kind="importer", id=id, summary=summary, format=format, extensions=extensions, examples=examples
    )


def exporter(
    *,
    format: str,
    extensions: Sequence[str],
    id: str | None = None,
    summary: str | None = None,
    examples: Sequence[str] = (),
) -> Callable[[Function], Function]:
    """The function receives `file`, a Path to write, and returns nothing."""
    outputs = {"file": Object.named("WrittenFile")}
    return _marking(
        outputs, kind="exporter", id=id, summary=summary, format=format, extensions=extensions, examples=examples
    )
