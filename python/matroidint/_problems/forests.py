"""Forests and trees of NetworkX graphs, whatever the directions of their edges.

They follow NetworkX's habits. `weight` is an attribute name, with `default` where an edge lacks it;
a function of two nodes and the attributes; or None for all ones. Elements are ``(u, v)``, or
``(u, v, key)`` in a multigraph, and indices are positions in ``G.edges``.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Hashable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidTypeError, MatroidValueError, optional
from matroidint._intake import arguments
from matroidint._intake.graphs import Edges, EdgeWeight
from matroidint._matroids.combine import union
from matroidint._matroids.graphic import GraphicMatroid
from matroidint._matroids.partition import PartitionMatroid
from matroidint._matroids.uniform import UniformMatroid
from matroidint._native.library import Indices
from matroidint._problems.graph_view import graph_view
from matroidint._problems.model import Model, check_options, covered, maximizes
from matroidint._solving.result import Result
from matroidint._solving.terms import Terms
from matroidint._words import counted, some


def rainbow_forest(
    G: Any,
    color: Hashable = "color",
    capacity: int | Mapping[Any, int] = 1,
    *,
    weight: EdgeWeight = "weight",
    default: float = 1,
    **options: Any,
) -> Result:
    """The heaviest forest with at most `capacity` edges of each colour: a number, or a mapping.

    `color` is the edge attribute that holds the colour. Directions are ignored. The other arguments
    are as for `branching`.

    >>> import networkx as nx
    >>> G = nx.Graph([(0, 1, {"color": "red"}), (1, 2, {"color": "red", "weight": 2})])
    >>> rainbow_forest(G).elements
    [(1, 2)]
    """
    edges, color = Edges(G), arguments.name("color", color)
    usable, weights = edges.usable(weight, default, maximizes(options))
    try:
        colours = [edges.data[e][color] for e in usable.tolist()]
    except KeyError:
        bare = next(e for e in usable.tolist() if color not in edges.data[e])
        raise MatroidValueError(f"{edges.place(bare)} has no {color!r} attribute") from None

    def explain(largest: Result) -> str:
        inside = covered(largest, len(colours))
        scarce = list(dict.fromkeys(colours[e] for e in np.flatnonzero(inside)))
        taken = int(inside[largest.indices].sum())
        if not scarce:
            return f"the graph's largest forest has {counted(largest.size, 'edge')}"
        return (
            f"the largest rainbow forest has {counted(largest.size, 'edge')}: the colours {some(scarce)} "
            f"give at most {taken}, and the other edges a forest of at most {largest.size - taken}"
        )

    rainbows, forests = PartitionMatroid(colours, capacity), GraphicMatroid(edges.ends[usable])
    view = graph_view(edges, usable=usable, weights=weights, colours=colours)
    model = Model(rainbows, forests, weights, edges.spell, explain, view, usable)
    model.undirected, model.known = not G.is_directed(), np.arange(len(edges))
    return model.solve(options)


def disjoint_spanning_trees(
    G: Any,
    k: int,
    *,
    weight: EdgeWeight = "weight",
    default: float = 1,
    maximize: bool = False,
    **options: Any,
) -> Result:
    """The cheapest `k` spanning trees that share no edge. ``result.parts`` lists each tree's edges.

    Directions are ignored. The other arguments are as for `branching`. If there are not so many,
    `InfeasibleError` names groups of nodes that too few edges join.

    >>> import networkx as nx
    >>> [len(tree) for tree in disjoint_spanning_trees(nx.complete_graph(4), 2).parts]
    [3, 3]
    """
    edges, k = Edges(G), arguments.count("k", k)
    usable, weights = edges.usable(weight, default, arguments.maximizes(maximize))
    if not edges.nodes:
        raise MatroidValueError("G has no nodes")
    check_options(options, ("size",))
    if not isinstance(options.get("initial"), Result | None):
        raise MatroidTypeError("initial must be an earlier result, which says what tree each edge is in")
    size = k * (len(edges.nodes) - 1)

    def divide(result: Result, _chosen: Indices) -> None:
        result.parts = _pack(edges, result.indices, None, k, {}).parts

    def by_edge(tidy: Callable[[Indices], Indices] | None = None) -> Model:
        """Questions are about edges, whichever tree has them, so their model is a union and not copies."""
        forests = union(*[GraphicMatroid(edges.ends[usable])] * max(1, min(k, len(usable))))
        view = graph_view(edges, _tree_positions, usable=usable, weights=weights)
        model = Model(forests, UniformMatroid(len(usable), size), weights, edges.spell, str, view, usable)
        model.known, model.undirected = np.arange(len(edges)), not G.is_directed()
        model.tidy, model.finish = tidy, divide
        return model

    plain = {name: own for name, own in options.items() if name not in Terms._fields}
    result = _pack(edges, usable, weights, k, plain | {"maximize": maximize})  # it explains a lack of trees
    if len(plain) < len(options):
        return by_edge().solve(options, size=size, maximize=maximize)
    chosen, is_optimal = usable.searchsorted(result.indices), result.status == "optimal"

    @functools.cache
    def again() -> Result:
        if not is_optimal:
            raise MatroidValueError("margins and alternatives need an optimal result")
        return by_edge(lambda _: chosen).solve({}, size=size, maximize=maximize)

    result._view = result._view._replace(
        margin=lambda _, edge: again().margin(edge), alternatives=lambda _: again().alternatives()
    )
    return result


def _tree_positions(result: Result) -> list[Any]:
    at = dict(zip(result.elements, result.indices, strict=True))
    return [np.array([at[edge] for edge in tree], np.int64) for tree in result.parts or [result.elements]]


class _Copies(Model):
    """Each tree has its own copy of the edges, one after another."""

    def recall(self, result: Result) -> Indices | None:
        if (last_copies := super().recall(result)) is None or result.parts is None:
            return None
        count = len(np.unique(self.origin))
        edge_of = dict(zip(result.elements, (last_copies % count).tolist(), strict=True))
        trees = enumerate(result.parts[: len(self.origin) // count])
        copies = [tree * count + edge_of[edge] for tree, part in trees for edge in part if edge in edge_of]
        return np.array(copies, np.int64)

    def locate(self, what: str, given: Any) -> Indices:
        """A result on other edges cannot say where to start."""
        return np.empty(0, np.int64) if what == "initial" else super().locate(what, given)


def _pack(
    edges: Edges, usable: Indices, weights: NDArray[Any] | None, k: int, options: dict[str, Any]
) -> Result:
    ends, m, span = edges.ends[usable], len(usable), len(edges.nodes) - 1
    # Each tree has its own copy of the graph. One more than the edges could make is already too many.
    trees = min(k, m // span + 1) if span else min(k, 1)
    origin, copy = np.tile(np.arange(m), trees), np.repeat(np.arange(trees), m)
    forests = GraphicMatroid(ends[origin] + (span + 1) * copy[:, None])

    def explain(largest: Result) -> str:
        inner = edges.among(usable[covered(largest, trees * m).reshape(trees, m).all(axis=0)]).to_undirected()
        groups = [sorted(group) for group in optional("networkx").connected_components(inner)]
        group_of = np.empty(span + 1, np.int64)
        for i, group in enumerate(groups):
            group_of[group] = i
        joining = int(np.count_nonzero(np.diff(group_of[ends])))
        named = some(groups, lambda group: "{" + some([edges.nodes[v] for v in group], most=5) + "}")
        return (
            f"{counted(k, 'spanning tree')} would need {counted(k * (len(groups) - 1), 'edge')} "
            f"between the groups {named}, and the graph has {joining}"
        )

    def divide(result: Result, chosen: Indices) -> None:
        result.parts = [edges.name(usable[origin[chosen[copy[chosen] == tree]]]) for tree in range(k)]

    view = graph_view(edges, _tree_positions, usable=usable, weights=weights)
    copied = None if weights is None else weights[origin]
    model = _Copies(forests, PartitionMatroid(origin), copied, edges.spell, explain, view, usable[origin])
    model.finish = divide
    return model.solve(options, size=trees * span)
