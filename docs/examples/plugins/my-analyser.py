from sluice_pm import EventLog, Table, analyser


@analyser(id="my-analyser", examples=["read example.xes | my-analyser"])
def my_analyser(log: EventLog) -> Table:
    """Counts the events of each activity."""
    counts = log.to_arrow().group_by("concept:name").aggregate([([], "count_all")])
    return Table(counts.rename_columns(["activity", "events"]).sort_by("activity"))
