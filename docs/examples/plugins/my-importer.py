import json
from pathlib import Path

import pyarrow.json

from sluice_pm import EventLog, exporter, importer


@importer(
    id="my-importer",
    format="my-importer",
    extensions=[".my-importer"],
    examples=["read example.xes | write a.my-importer | read a.my-importer"],
)
def my_importer(file: Path) -> EventLog:
    """Reads a file that has each event as a line of JSON."""
    return EventLog(pyarrow.json.read_json(file))


@exporter(id="my-importer-writer", format="my-importer", extensions=[".my-importer"])
def write_lines(log: EventLog, file: Path) -> None:
    """Writes such a file."""
    events = log.to_arrow().select(["case:concept:name", "concept:name"]).to_pylist()
    file.write_text("".join(f"{json.dumps(event)}\n" for event in events))
