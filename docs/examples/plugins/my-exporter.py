from pathlib import Path

from sluice_pm import EventLog, exporter


@exporter(
    id="my-exporter",
    format="my-exporter",
    extensions=[".my-exporter"],
    examples=["read example.xes | write a.my-exporter"],
)
def my_exporter(log: EventLog, file: Path) -> None:
    """Writes each variant as a line, after its number of cases."""
    file.write_text(
        "".join(f"{each.cases}: {' > '.join(each.activities)}\n" for each in log.variants()), encoding="utf-8"
    )
