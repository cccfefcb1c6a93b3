from typing import Annotated

from sluice_pm import Context, EventLog, Param, ProcessTree, miner


@miner(id="my-miner", examples=["read example.xes | my-miner top=3"])
def my_miner(
    log: EventLog, context: Context, top: Annotated[int, Param("How many variants the model allows.", minimum=1)] = 5
) -> ProcessTree:
    """Discovers a choice between the most frequent variants."""
    # log.to_pandas() and log.to_polars() give every event, with pm4py's column names.
    paths = []
    for variant in log.variants()[:top]:
        context.checkpoint()
        paths.append(ProcessTree.of("sequence", variant.activities or [None]))
    return ProcessTree.of("choice", paths or [None])
