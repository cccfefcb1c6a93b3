from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Literal, Protocol, TypedDict, cast, get_args

from ._objects import Object

Operator = Literal["sequence", "choice", "parallel", "loop", "or"]
#: Children before their parent: a leaf's label, or an operator with its number of children.
StoredTree = list["str | None | tuple[Operator, int]"]


class ProcessTree(Object):
    """A block-structured model. Every node is a tree itself."""

    type_id = "ProcessTree"

    def __init__(self, nodes: StoredTree) -> None:
        self._data = nodes

    @staticmethod
    def leaf(label: str | None) -> ProcessTree:
        """An activity, or tau for None."""
        return ProcessTree([label])

    @staticmethod
    def of(operator: Operator, children: Iterable[ProcessTree | str | None]) -> ProcessTree:
        """A loop runs its first child, then any number of times one of the others and the first again."""
        parts = [child._nodes if isinstance(child, ProcessTree) else [child] for child in children]
        if operator not in get_args(Operator):
            raise ValueError(f"The operator must be one of {', '.join(get_args(Operator))}, not {operator!r}.")
        if len(parts) < (2 if operator == "loop" else 1):
            raise ValueError(f"A {operator} has too few children.")
        return ProcessTree([*(node for part in parts for node in part), (operator, len(parts))])

    @property
    def _nodes(self) -> StoredTree:
        return cast(StoredTree, self.data)

    @property
    def operator(self) -> Operator | None:
        root = self._nodes[-1]
        return None if root is None or isinstance(root, str) else root[0]

    @property
    def label(self) -> str | None:
        root = self._nodes[-1]
        return root if isinstance(root, str) else None

    @cached_property
    def children(self) -> list[ProcessTree]:
        starts: list[int] = []
        for index, node in enumerate(self._nodes[:-1]):
            if node is None or isinstance(node, str):
                starts.append(index)
            else:
                del starts[len(starts) - node[1] + 1 :]
        ends = [*starts[1:], len(self._nodes) - 1]
        return [ProcessTree(self._nodes[start:end]) for start, end in zip(starts, ends, strict=False)]


class _NetData(TypedDict):
    places: list[dict[str, str]]
    transitions: list[dict[str, str]]
    arcs: list[dict[str, str]]
    initial: dict[str, int]
    final: dict[str, int] | None


class _Pm4pyNode(Protocol):
    name: object
    label: str | None


class _Pm4pyArc(Protocol):
    source: _Pm4pyNode
    target: _Pm4pyNode
    weight: int


class _Pm4pyNet(Protocol):
    places: Iterable[_Pm4pyNode]
    transitions: Iterable[_Pm4pyNode]
    arcs: Iterable[_Pm4pyArc]


class PetriNet(Object):
    """A net with its markings. Places and transitions go by ids; a transition with the label None is silent."""

    type_id = "PetriNet"

    def __init__(
        self,
        places: Iterable[str],
        transitions: Mapping[str, str | None],
        arcs: Iterable[tuple[str, str] | tuple[str, str, int]],
        initial: Mapping[str, int],
        final: Mapping[str, int] | None,
    ) -> None:
        self._data = {
            "places": [{"id": place} for place in places],
            "transitions": [{"id": id, "label": label} for id, label in transitions.items()],
            "arcs": [dict(zip(("from", "to", "weight"), (*arc, 1), strict=False)) for arc in arcs],
            "initial": dict(initial),
            "final": None if final is None else dict(final),
        }

    @property
    def _net(self) -> _NetData:
        return cast(_NetData, self.data)

    @property
    def places(self) -> list[str]:
        return [place["id"] for place in self._net["places"]]

    @property
    def transitions(self) -> dict[str, str | None]:
        return {transition["id"]: transition["label"] for transition in self._net["transitions"]}

    @property
    def arcs(self) -> list[tuple[str, str, int]]:
        return [(arc["from"], arc["to"], int(arc["weight"])) for arc in self._net["arcs"]]

    @property
    def initial(self) -> dict[str, int]:
        return dict(self._net["initial"])

    @property
    def final(self) -> dict[str, int] | None:
        final = self._net["final"]
        return None if final is None else dict(final)

    @staticmethod
    def from_pm4py(net: _Pm4pyNet, initial: Mapping[_Pm4pyNode, int], final: Mapping[_Pm4pyNode, int]) -> PetriNet:
        """Nodes are numbered by their labels and neighbours, as pm4py keeps them in sets and names some at random."""
        around: dict[int, list[str]] = {}
        for arc in net.arcs:
            around.setdefault(id(arc.source), []).append(f">{getattr(arc.target, 'label', '')}")
            around.setdefault(id(arc.target), []).append(f"<{getattr(arc.source, 'label', '')}")

        def numbered(prefix: str, nodes: Iterable[_Pm4pyNode]) -> list[tuple[_Pm4pyNode, str]]:
            def key(node: _Pm4pyNode) -> tuple[str, list[str], str]:
                return str(getattr(node, "label", "")), sorted(around.get(id(node), [])), str(node.name)

            return [(node, f"{prefix}{number}") for number, node in enumerate(sorted(nodes, key=key), 1)]

        places, transitions = numbered("p", net.places), numbered("t", net.transitions)
        names = {id(node): name for node, name in places + transitions}
        markings = [{names[id(place)]: tokens for place, tokens in marking.items()} for marking in (initial, final)]
        arcs = sorted((names[id(arc.source)], names[id(arc.target)], arc.weight) for arc in net.arcs)
        return PetriNet([name for _, name in places], {name: node.label for node, name in transitions}, arcs, *markings)
