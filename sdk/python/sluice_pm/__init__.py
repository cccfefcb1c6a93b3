"""Sluice in Python: decorators that make plugins of functions, and a Host that runs steps on data frames."""

from ._context import Context
from ._decorators import analyser, checker, converter, exporter, importer, miner, replayer, transformer, view
from ._errors import Cancelled, SluiceError, SluiceWarning
from ._host import Host
from ._log import EventLog, Variant
from ._models import PetriNet, ProcessTree
from ._objects import Data, Object
from ._params import Param
from ._results import Display, Graph, Table, Verdict

__all__ = [
    "Cancelled",
    "Context",
    "Data",
    "Display",
    "EventLog",
    "Graph",
    "Host",
    "Object",
    "Param",
    "PetriNet",
    "ProcessTree",
    "SluiceError",
    "SluiceWarning",
    "Table",
    "Variant",
    "Verdict",
    "analyser",
    "checker",
    "converter",
    "exporter",
    "importer",
    "miner",
    "replayer",
    "transformer",
    "view",
]
