"""What a result can do with the graph that it came from."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._intake.graphs import Edges
from matroidint._native.library import Indices
from matroidint._pictures import graphs, layouts
from matroidint._solving.result import Result, View


def graph_view(
    edges: Edges,
    parts: Callable[[Result], Sequence[Indices]] = lambda result: [result.indices],
    *,
    usable: Indices | None = None,
    weights: NDArray[Any] | None = None,
    colours: Sequence[Any] | None = None,
) -> View:
    """The weights and the colours are those of the usable edges, which by default are all."""

    def by_edge(values: Any, kind: type) -> NDArray[Any] | None:
        if values is None:
            return None
        spread: NDArray[Any] = np.full(len(edges), np.nan, kind)
        spread[slice(None) if usable is None else usable] = np.fromiter(values, kind, len(values))
        return spread

    def draw(result: Result, ax: Any, pos: Any = None) -> Any:
        stored = dict(edges.graph.nodes(data="pos"))
        if pos is None and all(layouts.is_position(stored.get(node)) for node in edges.nodes):
            pos = stored
        marks = by_edge(weights, float), by_edge(colours, object)
        graph = graphs.Graph(edges.ends, edges.nodes, edges.graph.is_directed(), *marks)
        return graphs.draw(graph, parts(result), ax, pos)

    def subgraph(result: Result) -> Any:
        chosen = edges.graph.__class__()
        chosen.graph.update(edges.graph.graph)
        chosen.add_nodes_from(edges.graph.nodes(data=True))
        chosen.add_edges_from(
            (*label, edges.data[e])
            for label, e in zip(edges.name(result.indices), result.indices, strict=True)
        )
        return chosen

    return View(draw=draw, subgraph=subgraph, draws_graph=True)
