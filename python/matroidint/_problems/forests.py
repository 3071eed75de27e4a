"""Ready-made problems on NetworkX graphs.

They follow NetworkX's habits. `weight` is an attribute name, with `default` where an edge lacks it;
a function of two nodes and the attributes; or None for all ones. Elements are ``(u, v)``, or
``(u, v, key)`` in a multigraph, and indices are positions in ``G.edges``.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidValueError, optional
from matroidint._intake import arguments
from matroidint._intake.graphs import Edges, EdgeWeight
from matroidint._matroids.graphic import GraphicMatroid
from matroidint._matroids.partition import PartitionMatroid
from matroidint._native.library import Indices
from matroidint._problems.graph_view import graph_view
from matroidint._problems.model import Model, covered, maximizes
from matroidint._solving.result import Result
from matroidint._words import counted, some


def branching(G: Any, *, weight: EdgeWeight = "weight", default: float = 1, **options: Any) -> Result:
    """The heaviest forest of a directed graph in which at most one arc enters each node.

    `weight` is an attribute name, with `default` where an arc lacks it, or a function of
    ``(u, v, data)``, or None. An infinity on the losing side means no arc.
    Other options are those of `intersect`.

    >>> import networkx as nx
    >>> branching(nx.DiGraph([(0, 1), (1, 2), (2, 1, {"weight": 100})])).elements
    [(2, 1)]
    """
    edges = Edges(G, directed=True)
    usable, weights = edges.usable(weight, default, maximizes(options))

    def explain(largest: Result) -> str:
        reason = _separate_sources(edges, usable)
        return f"the largest branching has {counted(largest.size, 'arc')}: {reason}"

    return _branchings(edges, usable, weights, explain).solve(options)


def arborescence(
    G: Any,
    root: Hashable | None = None,
    maximize: bool = False,
    *,
    weight: EdgeWeight = "weight",
    default: float = 1,
    **options: Any,
) -> Result:
    """The cheapest tree of a directed graph that reaches every node from `root`, or from any node.

    The other arguments are as for `branching`. If there is none, `InfeasibleError` names the
    nodes that cannot be reached.

    >>> import networkx as nx
    >>> arborescence(nx.DiGraph([(0, 1), (1, 2), (2, 1, {"weight": 100})])).elements
    [(0, 1), (1, 2)]
    """
    edges = Edges(G, directed=True)
    if root is not None and root not in G:
        raise MatroidValueError(f"the root {root!r} is not a node of G")
    if not edges.nodes:
        raise MatroidValueError("G has no nodes")
    usable, weights = edges.usable(weight, default, arguments.maximizes(maximize))
    kept = edges.ends[usable, 1] != edges.position.get(root, -1)

    def explain(_largest: Result) -> str:
        if root is None:
            return f"no node reaches all the others: {_separate_sources(edges, usable)}"
        reached = optional("networkx").descendants(edges.among(usable), edges.position[root])
        lost = [
            node for at, node in enumerate(edges.nodes) if at not in reached and at != edges.position[root]
        ]
        return f"the root {root!r} cannot reach {counted(len(lost), 'node')}: {some(lost)}"

    model = _branchings(edges, usable[kept], None if weights is None else weights[kept], explain)
    return model.solve(options, size=len(edges.nodes) - 1, maximize=maximize)


def _branchings(
    edges: Edges, usable: Indices, weights: NDArray[Any] | None, explain: Callable[[Result], str]
) -> Model:
    ends = edges.ends[usable]
    heads, forests = PartitionMatroid(ends[:, 1]), GraphicMatroid(ends)
    return Model(heads, forests, weights, edges.name, explain, graph_view(edges), usable)


def _separate_sources(edges: Edges, usable: Indices) -> str:
    parts = optional("networkx").condensation(edges.among(usable))
    sources = sorted(min(parts.nodes[part]["members"]) for part in parts if not parts.in_degree(part))
    if len(sources) <= 1:
        return f"the graph has {counted(len(edges.nodes), 'node')}"
    return f"no node reaches two of {some([edges.nodes[at] for at in sources])}"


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
    model = Model(rainbows, forests, weights, edges.name, explain, graph_view(edges), usable)
    model.undirected = not G.is_directed()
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
    ends, m, span = edges.ends[usable], len(usable), len(edges.nodes) - 1
    if span < 0:
        raise MatroidValueError("G has no nodes")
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

    def positions(result: Result) -> list[Any]:
        at = dict(zip(result.elements, result.indices, strict=True))
        return [np.array([at[edge] for edge in tree], np.int64) for tree in result.parts or [result.elements]]

    model = Model(
        forests,
        PartitionMatroid(origin),
        weights if weights is None else weights[origin],
        edges.name,
        explain,
        graph_view(edges, positions),
        usable[origin],
    )
    result = model.solve(options, size=trees * span, maximize=maximize, initial=None)
    result.parts = [edges.name(usable[origin[model.chosen[copy[model.chosen] == tree]]]) for tree in range(k)]
    return result
