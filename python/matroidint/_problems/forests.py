"""Ready-made problems on NetworkX graphs.

They follow NetworkX's habits. `weight` is an attribute name, with `default` where an edge lacks it;
a function of two nodes and the attributes; or None for all ones. Elements are ``(u, v)``, or
``(u, v, key)`` in a multigraph, and indices are positions in ``G.edges``.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from matroidint._errors import MatroidValueError, optional
from matroidint._intake import arguments
from matroidint._intake.graphs import Edges, EdgeWeight
from matroidint._matroids.graphic import GraphicMatroid
from matroidint._matroids.partition import PartitionMatroid
from matroidint._problems.graph_view import graph_view
from matroidint._problems.model import Model, covered
from matroidint._solving.result import Result
from matroidint._words import counted, some


def branching(G: Any, *, weight: EdgeWeight = "weight", default: float = 1, **options: Any) -> Result:
    """The heaviest forest of a directed graph in which at most one arc enters each node.

    `weight` is an attribute name, with `default` where an arc lacks it, or a function of
    ``(u, v, data)``, or None. Other options are those of `intersect`.

    >>> import networkx as nx
    >>> branching(nx.DiGraph([(0, 1), (1, 2), (2, 1, {"weight": 100})])).elements
    [(2, 1)]
    """
    edges = Edges(G, directed=True)

    def explain(largest: Result) -> str:
        return f"the largest branching has {counted(largest.size, 'arc')}: {_separate_sources(G)}"

    heads, forests = PartitionMatroid(edges.ends[:, 1]), GraphicMatroid(edges.ends)
    return Model(
        heads, forests, edges.weights(weight, default), edges.name, explain, graph_view(edges)
    ).solve(options)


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
    usable = np.flatnonzero(edges.ends[:, 1] != edges.position.get(root, -1))
    ends, weights = edges.ends[usable], edges.weights(weight, default)

    def explain(_largest: Result) -> str:
        if root is None:
            return f"no node reaches all the others: {_separate_sources(G)}"
        reached = optional("networkx").descendants(G, root) | {root}
        lost = [node for node in G if node not in reached]
        return f"the root {root!r} cannot reach {counted(len(lost), 'node')}: {some(lost)}"

    model = Model(
        PartitionMatroid(ends[:, 1]),
        GraphicMatroid(ends),
        weights if weights is None else weights[usable],
        edges.name,
        explain,
        graph_view(edges),
        usable,
    )
    return model.solve(options, size=len(edges.nodes) - 1, maximize=maximize)


def _separate_sources(G: Any) -> str:
    components = optional("networkx").condensation(G)
    position = {node: i for i, node in enumerate(G)}
    sources = [
        min(components.nodes[c]["members"], key=position.__getitem__)
        for c in components
        if not components.in_degree(c)
    ]
    if len(sources) <= 1:
        return f"the graph has {counted(len(G), 'node')}"
    return f"no node reaches two of {some(sorted(sources, key=position.__getitem__))}"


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
    for label, data in zip(edges.labels, edges.data, strict=True):
        if color not in data:
            raise MatroidValueError(f"edge {label!r} has no {color!r} attribute")
    colours = [data[color] for data in edges.data]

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

    model = Model(
        PartitionMatroid(colours, capacity),
        GraphicMatroid(edges.ends),
        edges.weights(weight, default),
        edges.name,
        explain,
        graph_view(edges),
    )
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
    m, span = len(edges.labels), len(edges.nodes) - 1
    if span < 0:
        raise MatroidValueError("G has no nodes")
    # Each tree has its own copy of the graph. One more than the edges could make is already too many.
    trees = min(k, m // span + 1) if span else min(k, 1)
    origin, copy = np.tile(np.arange(m), trees), np.repeat(np.arange(trees), m)
    forests, weights = (
        GraphicMatroid(edges.ends[origin] + (span + 1) * copy[:, None]),
        edges.weights(weight, default),
    )

    def explain(largest: Result) -> str:
        inner = optional("networkx").empty_graph(span + 1)
        inner.add_edges_from(edges.ends[covered(largest, trees * m).reshape(trees, m).all(axis=0)].tolist())
        groups = [sorted(group) for group in optional("networkx").connected_components(inner)]
        group_of = np.empty(span + 1, np.int64)
        for i, group in enumerate(groups):
            group_of[group] = i
        joining = int(np.count_nonzero(np.diff(group_of[edges.ends])))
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
        origin,
    )
    result = model.solve(options, size=trees * span, maximize=maximize, initial=None)
    result.parts = [edges.name(origin[model.chosen[copy[model.chosen] == tree]]) for tree in range(k)]
    return result
