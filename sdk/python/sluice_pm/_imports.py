"""Finds the author's modules that a plugin may import later, inside a function, so that the cache knows them too."""

from __future__ import annotations

import ast
from collections.abc import Iterable, Iterator
from pathlib import Path


def importable_from(files: Iterable[Path], folder: Path) -> set[Path]:
    """The files, and the modules and packages in `folder` that they name in any import, however indirectly."""
    found, waiting = set[Path](), list(files)
    while waiting:
        file = waiting.pop()
        if file in found:
            continue
        found.add(file)
        for name in _imported_names(file):
            module = folder / f"{name}.py"
            waiting += [module] if module.is_file() else (folder / name).glob("**/*.py")
    return found


def _imported_names(file: Path) -> Iterator[str]:
    try:
        tree = ast.parse(file.read_bytes())
    except (SyntaxError, ValueError):
        # A compiled module, or one whose fault is reported when it is imported.
        return
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and node.level == 0:
            yield node.module.split(".")[0]
