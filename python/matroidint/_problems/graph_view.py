"""What a result can do with the graph that it came from."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from matroidint._intake.graphs import Edges
from matroidint._native.library import Indices
from matroidint._pictures import plots
from matroidint._solving.result import Result, View


def graph_view(
    edges: Edges, parts: Callable[[Result], Sequence[Indices]] = lambda result: [result.indices]
) -> View:
    def draw(result: Result, ax: Any) -> Any:
        return plots.graph(edges.ends, parts(result), edges.nodes, ax, edges.graph.is_directed())

    def subgraph(result: Result) -> Any:
        chosen = edges.graph.__class__()
        chosen.graph.update(edges.graph.graph)
        chosen.add_nodes_from(edges.graph.nodes(data=True))
        chosen.add_edges_from(
            (*label, edges.data[e])
            for label, e in zip(edges.name(result.indices), result.indices, strict=True)
        )
        return chosen

    return View(draw=draw, subgraph=subgraph)
