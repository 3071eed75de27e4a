"""The functions of networkx.algorithms.bipartite.matching."""

from __future__ import annotations

from typing import Any

import numpy as np

from matroidint._errors import InfeasibleError, MatroidValueError, optional
from matroidint._intake.graphs import Edges
from matroidint._matroids.partition import PartitionMatroid
from matroidint._problems.model import covered
from matroidint._solving.intersect import intersect
from matroidint._solving.result import Result


def _top_nodes(G: Any) -> set[Any]:
    """The side of the first node, in a graph that leaves no doubt about the sides."""
    nx = optional("networkx")
    if not len(G):
        raise nx.NetworkXPointlessConcept("Connectivity is undefined for the null graph.")
    reached = [next(iter(G))]
    is_top = {reached[0]: True}
    for node in reached:
        for other in G.adj[node]:
            if other not in is_top:
                is_top[other] = not is_top[node]
                reached.append(other)
    if len(reached) < len(G):
        raise nx.AmbiguousSolution("Disconnected graph: Ambiguous solution for bipartite sets.")
    return {node for node in reached if is_top[node]}


class _Sides:
    """The edges of a bipartite graph, each from its top end."""

    def __init__(self, G: Any, top_nodes: Any) -> None:
        self.edges, top = Edges(G), _top_nodes(G) if top_nodes is None else set(top_nodes)
        is_top = np.array([node in top for node in self.edges.nodes], bool)
        ends, self.shorter = self.edges.ends, int(min(is_top.sum(), (~is_top).sum()))
        if (is_top[ends[:, 0]] == is_top[ends[:, 1]]).any():
            raise optional("networkx").NetworkXError("Graph is not bipartite.")
        self.ends = np.where(is_top[ends[:, :1]], ends, ends[:, ::-1])

    def solve(self, weights: Any = None, **options: Any) -> Result:
        tops, bottoms = map(PartitionMatroid, self.ends.T)
        return intersect(tops, bottoms, weights, **options)

    def partners(self, result: Result) -> dict[Any, Any]:
        pairs = [(self.edges.nodes[u], self.edges.nodes[v]) for u, v in self.ends[result.indices].tolist()]
        return dict(pairs) | {v: u for u, v in pairs}


def hopcroft_karp_matching(G: Any, top_nodes: Any = None) -> dict[Any, Any]:
    sides = _Sides(G, top_nodes)
    return sides.partners(sides.solve())


eppstein_matching = hopcroft_karp_matching


def to_vertex_cover(G: Any, matching: Any, top_nodes: Any = None) -> set[Any]:
    """Every smallest cover goes with every largest matching, so only the given size is checked."""
    sides = _Sides(G, top_nodes)
    result = sides.solve()
    if len({frozenset(pair) for pair in matching.items()}) != result.size:
        raise optional("networkx").NetworkXError("The matching is not a maximum matching of G.")
    ends = np.where(covered(result, len(sides.ends)), sides.ends[:, 0], sides.ends[:, 1])
    return {sides.edges.nodes[at] for at in np.unique(ends).tolist()}


def minimum_weight_full_matching(G: Any, top_nodes: Any = None, weight: Any = "weight") -> dict[Any, Any]:
    sides = _Sides(G, top_nodes)
    usable, weights = sides.edges.usable(lambda _u, _v, data: data.get(weight, 1), 1, False)
    sides.ends = sides.ends[usable]
    try:
        return sides.partners(sides.solve(weights, size=sides.shorter, maximize=False))
    except InfeasibleError:
        raise MatroidValueError("cost matrix is infeasible") from None
