"""The process in which the host runs the plugins of one file."""

from __future__ import annotations

import importlib.util
import inspect
import os
import sys
import traceback
from collections.abc import Mapping
from pathlib import Path
from types import ModuleType
from typing import cast, get_type_hints

from ._context import Context
from ._decorators import MARK, Plugin
from ._errors import SluiceError
from ._frames import is_frame
from ._imports import importable_from
from ._link import Link
from ._log import EventLog
from ._models import PetriNet
from ._objects import Object
from ._params import without_none
from ._results import Table

#: Modules whose package on PyPI has another name.
PACKAGES = {"sklearn": "scikit-learn", "yaml": "pyyaml", "PIL": "pillow", "cv2": "opencv-python"}


def serve(file: str) -> None:
    # The host's pipes move to descriptors of their own, so that print, and C code, cannot disturb them.
    source, sink = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    link, path = Link(source, sink, on_end=lambda: os._exit(0)), Path(file)
    try:
        plugins = _declare(link, _load(path), path)
    except BaseException as error:
        _report(link, error, path)
        os._exit(1)
    while True:
        call = cast("dict[str, object]", link.value_of(link.receive()))
        try:
            link.send_value("result", _run(link, plugins[str(call["name"])], call))
        except BaseException as error:
            _report(link, error, path)
        del call
        link.released.clear()


def _load(path: Path) -> ModuleType:
    # At the end, so that a file called json.py beside the plugin hides nothing.
    sys.path.append(str(path.parent))
    spec = importlib.util.spec_from_file_location("sluice_plugin", path)
    assert spec and spec.loader
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _is_own(file: str, folder: Path) -> bool:
    """Whether a file is the author's, and not a library's."""
    libraries = (Path(__file__).parent, Path(os.__file__).parent)
    path = Path(file)
    return (
        path.is_relative_to(folder)
        and "site-packages" not in path.parts
        and not any(map(path.is_relative_to, libraries))
    )


def _declare(link: Link, module: ModuleType, path: Path) -> dict[str, Plugin]:
    marks = {name: getattr(value, MARK, None) for name, value in vars(module).items() if inspect.isroutine(value)}
    plugins = {name: mark for name, mark in marks.items() if isinstance(mark, Plugin)}
    declarations = []
    types: dict[str, object] = {}
    for name, plugin in plugins.items():
        try:
            declaration, own = plugin.declare(name)
        except SluiceError as error:
            raise SluiceError(f"The function {name} is no plugin. {error}") from None
        declarations.append(declaration)
        types |= {type_id: {"extends": [], "plugin": declaration["id"]} for type_id in own}
    loaded = [vars(each).get("__file__") for each in list(sys.modules.values()) if isinstance(each, ModuleType)]
    own_files = importable_from(
        [path, *(Path(file) for file in loaded if file and _is_own(file, path.parent))], path.parent
    )
    others = sorted(str(file) for file in own_files if file != path and _is_own(str(file), path.parent))
    link.send("plugins", plugins=declarations, types=types, files=[str(path), *others])
    return plugins


def _run(link: Link, plugin: Plugin, call: dict[str, object]) -> object:
    assert callable(plugin.function)
    args = cast("dict[str, object]", call["args"])
    if call["cwd"]:
        os.chdir(str(call["cwd"]))
    if call["file"]:
        args["file"] = Path(str(call["file"]))
    seed = args.get("seed")
    parameters = inspect.signature(plugin.function).parameters
    for name, hint in get_type_hints(plugin.function).items():
        if hint is Context:
            args[name] = Context(link, str(call["scratch"]), seed if isinstance(seed, int) else 0)
        elif name in parameters and name not in args:
            args[name] = None
        elif without_none(hint)[0] is float and name in args:
            args[name] = float(cast(float, args[name]))
    result = plugin.function(**args)
    if plugin.fields["kind"] == "exporter":
        return {}
    ports = plugin.outputs or {}
    if not isinstance(result, Mapping) and len(ports) == 1:
        result = dict.fromkeys(ports, result)
    return (
        {port: _as(ports.get(port), value) for port, value in result.items()} if isinstance(result, Mapping) else result
    )


def _as(wanted: type[Object] | None, value: object) -> object:
    """A data frame, or pm4py's net with its markings, stands for the type of its port."""
    if is_frame(value):
        return EventLog(value) if wanted is EventLog else Table(value)
    return PetriNet.from_pm4py(*value) if wanted is PetriNet and isinstance(value, tuple) else value


def _report(link: Link, error: BaseException, path: Path) -> None:
    frames = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)]
    if isinstance(error, SyntaxError):
        frames.append((error.filename or "", error.lineno))
    places = [
        f" (at {Path(file).relative_to(path.parent)}:{line})" for file, line in frames if _is_own(file, path.parent)
    ]
    text = error.msg if isinstance(error, SyntaxError) else str(error)
    message = f"{type(error).__name__}: {text}{''.join(places[-1:])}"
    is_explained = isinstance(error, SluiceError | ModuleNotFoundError | SyntaxError)
    if isinstance(error, SluiceError):
        message = text
    elif isinstance(error, ModuleNotFoundError) and error.name:
        module = error.name.split(".")[0]
        message += f"\nInstall it with: {sys.executable} -m pip install {PACKAGES.get(module, module)}"
    link.send("error", message=message, trace="".join(traceback.format_exception(error)), isExplained=is_explained)
