"""A NetworkX graph as arrays. The graph itself is only read."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidTypeError
from matroidint._intake import arguments
from matroidint._intake.ground import Ground
from matroidint._intake.weights import weight_array
from matroidint._native.library import Indices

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
            arguments.name("weight", weight)
            values = [data.get(weight, default) for data in self.data]
        array = weight_array(values, Ground(len(values), self.labels))
        # With every weight 1, the solver and its certificate are those for counting.
        return None if array.dtype.kind == "i" and (array == 1).all() else array

    def name(self, indices: Indices) -> list[Any]:
        return [self.labels[e] for e in indices.tolist()]
