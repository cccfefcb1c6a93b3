"""A parameter's JSON Schema, from its type hint."""

from __future__ import annotations

import types
from dataclasses import asdict, dataclass
from typing import Annotated, Literal, Union, get_args, get_origin

from ._errors import SluiceError

JSON_TYPES: dict[object, str] = {
    bool: "boolean",
    int: "integer",
    float: "number",
    str: "string",
    list: "array",
    dict: "object",
}


@dataclass(frozen=True)
class Param:
    """More about a parameter: `noise: Annotated[float, Param("How much to ignore.", minimum=0, maximum=1)] = 0.2`."""

    description: str | None = None
    minimum: float | None = None
    maximum: float | None = None
    #: With "seconds", users may write 4h or 30d.
    unit: Literal["seconds"] | None = None
    #: What forms and the shell offer for it, such as "activity" or "attribute".
    suggest: str | None = None


def without_none(hint: object) -> tuple[object, bool]:
    """`X | None` as X, and whether it allowed None."""
    options = [option for option in get_args(hint) if option is not type(None)]
    is_optional = get_origin(hint) in (Union, types.UnionType) and len(options) == 1
    return (options[0], True) if is_optional else (hint, False)


def schema_of(name: str, hint: object) -> dict[str, object]:
    hint = without_none(hint)[0]
    origin, args = get_origin(hint), get_args(hint)
    if origin is Annotated:
        notes = [Param(note) if isinstance(note, str) else note for note in args[1:]]
        given = {key: value for note in notes if isinstance(note, Param) for key, value in asdict(note).items()}
        return schema_of(name, args[0]) | {key: value for key, value in given.items() if value is not None}
    if origin is Literal:
        return {"type": JSON_TYPES[type(args[0])], "enum": list(args)}
    if origin is list and args:
        return {"type": "array", "items": schema_of(name, args[0])}
    if (origin or hint) not in JSON_TYPES:
        raise SluiceError(
            f'"{name}" needs a type hint: int, float, str, bool, list, dict, a Literal, or a type such as EventLog.'
        )
    return {"type": JSON_TYPES[origin or hint]}
