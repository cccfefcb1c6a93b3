from sluice_pm import EventLog, Verdict, checker


@checker(id="my-checker", examples=["read example.xes | my-checker limit=20"])
def my_checker(log: EventLog, limit: int = 10) -> Verdict:
    """Checks that no case has more events than a limit."""
    for variant in log.variants():
        if len(variant.activities) > limit:
            return Verdict.violated(f"{variant.cases} cases have {len(variant.activities)} events.", variant.activities)
    return Verdict.holds()
