from __future__ import annotations

import contextlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
import warnings
import weakref
from collections.abc import Iterable
from pathlib import Path
from typing import cast

from ._context import Steps
from ._errors import SluiceError, SluiceWarning
from ._frames import is_frame, to_arrow
from ._link import Frame, Link
from ._log import ACTIVITY, CASE, EventLog
from ._results import Table


class Host(Steps):
    """Runs Sluice's steps in a process of its own. Results stay there, and can be looked at until it is closed."""

    def __init__(
        self,
        plugins: Iterable[str | Path] = (),
        *,
        cwd: str | Path | None = None,
        timeout: float | None = None,
        memory: int | None = None,
        jobs: int | None = None,
        cache: str | Path | None = None,
        queue: str | None = None,
    ) -> None:
        settings = {"timeout": timeout, "memory": memory, "jobs": jobs, "cache": cache}
        flags = [f"--{name}={value}" for name, value in settings.items() if value is not None]
        flags += [f"--plugin={plugin}" for plugin in plugins] + ([f"--queue={queue}"] if queue else [])
        # Python plugins run in this interpreter too. In a session of its own, the host does not get Ctrl-C.
        env = {"SLUICE_PYTHON": sys.executable} | dict(os.environ)
        pipe = subprocess.PIPE
        process = subprocess.Popen(
            [*_command(), "bridge", *flags], stdin=pipe, stdout=pipe, cwd=cwd, env=env, start_new_session=True
        )
        assert process.stdin and process.stdout
        self._link = Link(process.stdout, process.stdin, on_end=lambda: None, greeted=True)
        self._link.on_message = _pass_on
        self._end = weakref.finalize(self._link, _end, process)

    def read(self, source: object, /, **args: object) -> EventLog:
        """A log from a file, or from a data frame or dictionaries, whose columns are detected as a CSV's are."""
        if isinstance(source, list) and source and isinstance(source[0], dict):
            source = Table(source).to_arrow()
        if not is_frame(source):
            return cast(EventLog, next(iter(self.run("read", file=source, **args).values())))
        import pyarrow.parquet

        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "frame.parquet")
            pyarrow.parquet.write_table(to_arrow(source), file)
            return self.read(file, **args)

    def list(self) -> object:
        """Every plugin, as `describe` gives it."""
        return self._link.ask("list")

    def describe(self, id: str) -> object:
        return self._link.ask("describe", id)

    def close(self) -> None:
        self._end()

    def __enter__(self) -> Host:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _object_for(self, value: object) -> object:
        if not is_frame(value):
            return super()._object_for(value)
        table = to_arrow(value)
        return EventLog(table) if {CASE, ACTIVITY} <= set(table.column_names) else self.read(table)


def _pass_on(frame: Frame) -> None:
    if frame.head["level"] == "warning":
        warnings.warn(str(frame.head["text"]), SluiceWarning, stacklevel=6)


def _end(process: subprocess.Popen[bytes]) -> None:
    assert process.stdin
    with contextlib.suppress(OSError):
        process.stdin.close()
    try:
        process.wait(2)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def _command() -> list[str]:
    """The Sluice that this package came with or was installed from, or else the one on the PATH."""
    from importlib.metadata import distributions
    from urllib.parse import urlparse
    from urllib.request import url2pathname

    origins = [
        json.loads(each.read_text("direct_url.json") or "{}").get("url") for each in distributions(name="sluice-pm")
    ]
    folders = [Path(__file__).parents[1], *(Path(url2pathname(urlparse(url).path)) for url in origins if url)]
    scripts = [folder / "../../dist/sluice.js" for folder in folders]
    script, node = next((each for each in scripts if each.is_file()), None), shutil.which("node")
    if script and node:
        return [node, str(script)]
    if command := shutil.which("sluice"):
        return [command]
    raise SluiceError('Host needs Node 20 or later, and Sluice: run "npm install -g ." in its checkout.')
