from sluice_pm import EventLog, transformer


@transformer(id="my-transformer", examples=["read example.xes | my-transformer"])
def my_transformer(log: EventLog) -> EventLog:
    """Writes every activity in capitals."""
    events = log.to_arrow()
    names = [name.upper() for name in events["concept:name"].to_pylist()]
    return EventLog(events.drop_columns("concept:name").append_column("concept:name", [names]))
