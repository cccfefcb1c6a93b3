"""Python's values as the host's tagged JSON, and back."""

from __future__ import annotations

import dataclasses
import math
from array import array
from collections.abc import Mapping
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from os import PathLike, fspath
from typing import TYPE_CHECKING, cast

from ._errors import SluiceError
from ._objects import Object, class_for

if TYPE_CHECKING:
    from ._link import Link

EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
ARRAYS = {"Int8": "b", "Uint8": "B", "Uint8Clamped": "B", "Int16": "h", "Uint16": "H", "Int32": "i", "Uint32": "I"}
ARRAYS |= {"Float32": "f", "Float64": "d", "BigInt64": "q", "BigUint64": "Q"}
LARGEST_EXACT = 2**53


def pack(value: object, link: Link) -> tuple[object, list[object], list[bytes]]:
    """The value, the objects in it that Python has made (each after its parts), and its bytes."""
    made: list[object] = []
    blobs: list[bytes] = []

    def tag(name: str, content: object) -> object:
        return {"$": name, "value": content}

    def convert(part: object) -> object:
        if part is None or isinstance(part, str | bool):
            return part
        if isinstance(part, int):
            return part if abs(part) < LARGEST_EXACT else tag("bigint", str(part))
        if isinstance(part, float):
            return (
                part
                if math.isfinite(part)
                else tag("number", str(part).replace("inf", "Infinity").replace("nan", "NaN"))
            )
        if isinstance(part, Object):
            if part._link is link:
                return tag("object", part._number)
            made.append({"data": convert(part.data), "type": part.type_id})
            return tag("object", -len(made))
        if isinstance(part, Mapping):
            entries = [[str(key), convert(item)] for key, item in part.items()]
            return tag("record", entries) if "$" in part else {str(key): item for key, item in entries}
        if isinstance(part, list | tuple):
            return [convert(item) for item in part]
        if isinstance(part, set | frozenset):
            return sorted((convert(item) for item in part), key=str)
        if isinstance(part, bytes):
            blobs.append(part)
            return tag("Uint8Array", len(blobs) - 1)
        # pandas' missing values equal nothing, or cannot say.
        if type(part).__name__ in ("NaTType", "NAType"):
            return None
        if isinstance(part, date):
            return tag("date", _milliseconds(part))
        return convert(_plain(part))

    return convert(value), made, blobs


def _milliseconds(day: date) -> int:
    """A time without a zone is UTC."""
    moment = day if isinstance(day, datetime) else datetime(day.year, day.month, day.day)
    return (moment.replace(tzinfo=moment.tzinfo or timezone.utc) - EPOCH) // timedelta(milliseconds=1)


def _plain(value: object) -> object:
    if isinstance(value, timedelta):
        return value.total_seconds()
    if isinstance(value, Decimal):
        return int(value) if value == value.to_integral_value() else float(value)
    if isinstance(value, PathLike):
        return fspath(value)
    if dataclasses.is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if hasattr(value, "tolist"):
        return value.tolist()
    kind = f"{type(value).__module__.split('.')[0]}.{type(value).__name__}".removeprefix("builtins.")
    raise SluiceError(f"A {kind} cannot pass to the host. Give plain data, or one of sluice_pm's types.")


def unpack(tagged: object, objects: object, blobs: list[bytes], link: Link) -> object:
    lineages = cast("dict[str, list[str]]", objects)

    def convert(part: object) -> object:
        if isinstance(part, list):
            return [convert(item) for item in part]
        if not isinstance(part, dict):
            return part
        if "$" not in part:
            return {key: convert(item) for key, item in part.items()}
        tag, value = part["$"], part.get("value", 0)
        if tag == "object":
            return class_for(lineages[str(value)])._held(link, value, lineages[str(value)][0])
        if tag == "date":
            return EPOCH + timedelta(milliseconds=value) if isinstance(value, int | float) else None
        if tag in ("map", "record"):
            return {convert(key): convert(item) for key, item in value}
        if tag in ("number", "bigint", "set", "undefined"):
            return float(value) if tag == "number" else int(value) if tag == "bigint" else convert(part.get("value"))
        code = ARRAYS[str(part.get("kind", tag)).removesuffix("Array")]
        return blobs[value] if code == "B" else array(code, blobs[value])

    return convert(tagged)
