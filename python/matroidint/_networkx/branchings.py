"""The functions of networkx.algorithms.tree.branchings."""

from __future__ import annotations

from typing import Any

from matroidint._errors import InfeasibleError, optional
from matroidint._problems.branchings import branching


def _solve(
    G: Any, attr: Any, default: Any, preserve_attrs: bool, partition: Any, sign: int, size: Any
) -> Any:
    nx = optional("networkx")
    marks: dict[Any, list[Any]] = {nx.EdgePartition.INCLUDED: [], nx.EdgePartition.EXCLUDED: []}
    if partition is not None:
        for *edge, data in G.edges(keys=True, data=True) if G.is_multigraph() else G.edges(data=True):
            marks.get(data.get(partition), []).append(tuple(edge))
    require, forbid = (own or None for own in marks.values())
    try:
        result = branching(
            G,
            weight=lambda _u, _v, data: sign * data.get(attr, default),
            size=size,
            require=require,
            forbid=forbid,
        )
    except InfeasibleError as error:
        kind = (
            "branching"
            if size in (None, "max")
            else f"{'maximum' if sign > 0 else 'minimum'} spanning arborescence"
        )
        raise nx.NetworkXException(f"No {kind} in G.") from error
    chosen = G.__class__()
    chosen.add_nodes_from(G)
    for edge in result.elements:
        data = G.edges[edge]
        chosen.add_edges_from(
            [(*edge[:2], {**(data if preserve_attrs else {}), attr: data.get(attr, default)})]
        )
    return chosen


def _spanning_size(G: Any) -> int:
    if not len(G):
        raise optional("networkx").NetworkXPointlessConcept("G has no nodes.")
    return len(G) - 1


def maximum_branching(
    G: Any, attr: Any = "weight", default: Any = 1, preserve_attrs: bool = False, partition: Any = None
) -> Any:
    return _solve(G, attr, default, preserve_attrs, partition, 1, None)


def minimum_branching(
    G: Any, attr: Any = "weight", default: Any = 1, preserve_attrs: bool = False, partition: Any = None
) -> Any:
    return _solve(G, attr, default, preserve_attrs, partition, -1, None)


def minimal_branching(
    G: Any, /, *, attr: Any = "weight", default: Any = 1, preserve_attrs: bool = False, partition: Any = None
) -> Any:
    return _solve(G, attr, default, preserve_attrs, partition, -1, "max")


def maximum_spanning_arborescence(
    G: Any, attr: Any = "weight", default: Any = 1, preserve_attrs: bool = False, partition: Any = None
) -> Any:
    return _solve(G, attr, default, preserve_attrs, partition, 1, _spanning_size(G))


def minimum_spanning_arborescence(
    G: Any, attr: Any = "weight", default: Any = 1, preserve_attrs: bool = False, partition: Any = None
) -> Any:
    return _solve(G, attr, default, preserve_attrs, partition, -1, _spanning_size(G))
