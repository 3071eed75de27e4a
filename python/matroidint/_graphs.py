"""A NetworkX graph as arrays. The graph itself is only read."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _convert, _plots
from ._errors import MatroidTypeError
from ._ground import Ground
from ._library import Indices
from ._result import Result, View
from ._weights import weight_array

EdgeWeight = str | Callable[[Any, Any, dict[str, Any]], float] | None


class Edges:
    """In the order of ``G.edges``, and labelled as there."""

    def __init__(self, G: Any, *, directed: bool | None = None) -> None:
        if not hasattr(G, "is_multigraph"):
            raise MatroidTypeError(f"G must be a NetworkX graph, not {type(G).__name__}")
        if directed and not G.is_directed():
            raise MatroidTypeError("G must be directed; G.to_directed() gives each edge both directions")
        self.graph, self.nodes = G, list(G)
        self.position = {node: i for i, node in enumerate(self.nodes)}
        listed = list(G.edges(keys=True, data=True) if G.is_multigraph() else G.edges(data=True))
        self.labels, self.data = [edge[:-1] for edge in listed], [edge[-1] for edge in listed]
        self.ends = np.array([self.position[end] for edge in listed for end in edge[:2]], np.int64).reshape(
            -1, 2
        )

    def weights(self, weight: EdgeWeight, default: float) -> NDArray[Any] | None:
        if weight is None:
            return None
        if callable(weight):
            values = [
                weight(label[0], label[1], data) for label, data in zip(self.labels, self.data, strict=True)
            ]
        else:
            _convert.name("weight", weight)
            values = [data.get(weight, default) for data in self.data]
        array = weight_array(values, Ground(len(values), self.labels))
        # With every weight 1, the solver and its certificate are those for counting.
        return None if array.dtype.kind == "i" and (array == 1).all() else array

    def name(self, indices: Indices) -> list[Any]:
        return [self.labels[e] for e in indices.tolist()]

    def view(self, parts: Callable[[Result], Sequence[Indices]] = lambda result: [result.indices]) -> View:
        def draw(result: Result, ax: Any) -> Any:
            return _plots.graph(self.ends, parts(result), self.nodes, ax, self.graph.is_directed())

        return View(draw=draw, subgraph=self._subgraph)

    def _subgraph(self, result: Result) -> Any:
        chosen = self.graph.__class__()
        chosen.graph.update(self.graph.graph)
        chosen.add_nodes_from(self.graph.nodes(data=True))
        chosen.add_edges_from((*self.labels[e], self.data[e]) for e in result.indices.tolist())
        return chosen
