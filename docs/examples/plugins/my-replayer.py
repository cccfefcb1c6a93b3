from sluice_pm import EventLog, PetriNet, Table, replayer


@replayer(id="my-replayer", examples=["read example.xes | inductive-miner noise=0.5 | my-replayer"])
def my_replayer(log: EventLog, net: PetriNet) -> Table:
    """Counts, for each variant, the events that the net has no transition for."""
    known = set(net.transitions.values())
    return Table(
        {"cases": each.cases, "unknown": sum(name not in known for name in each.activities)} for each in log.variants()
    )
