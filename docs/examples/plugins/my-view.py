from sluice_pm import Display, EventLog, Table, view


@view(id="my-view", examples=["read example.xes | my-view"])
def my_view(log: EventLog) -> Display:
    """Shows how cases end."""
    ends: dict[str, int] = {}
    for variant in log.variants():
        for last in variant.activities[-1:]:
            ends[last] = ends.get(last, 0) + variant.cases
    return Display(
        "Endings",
        ["The last activity of each case.", Table({"activity": name, "cases": count} for name, count in ends.items())],
    )
