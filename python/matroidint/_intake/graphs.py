"""The reader of graphs: a NetworkX graph as arrays. The graph itself is only read."""

from __future__ import annotations

import functools
import itertools
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidTypeError, MatroidValueError, optional
from matroidint._intake import arguments, numbers, sequences
from matroidint._intake.numbers import Numbers, Reading
from matroidint._intake.spelling import Spelling
from matroidint._native.library import Indices

EdgeWeight = str | Callable[[Any, Any, dict[str, Any]], float] | None


def is_graph(data: Any) -> bool:
    return hasattr(data, "is_multigraph")


def _lengths(mappings: list[Any]) -> Indices:
    return np.fromiter(map(len, mappings), np.int64, len(mappings))


class Edges:
    """In the order of ``G.edges``, and labelled as there. A label is made only when it is needed."""

    def __init__(self, G: Any, *, directed: bool = False) -> None:
        if not is_graph(G):
            raise MatroidTypeError(f"G must be a NetworkX graph, not {type(G).__name__}")
        if directed and not G.is_directed():
            raise MatroidTypeError("G must be directed; G.to_directed() gives each edge both directions")
        self.graph, self.nodes = G, list(G)
        self.position = dict(zip(self.nodes, range(len(self.nodes)), strict=True))
        adjacency = dict(G.adjacency())
        nodes, around = self._locate(adjacency, len(adjacency)), list(adjacency.values())
        tails = np.repeat(nodes, _lengths(around))
        heads = self._locate(itertools.chain.from_iterable(around), len(tails))
        data: Any = itertools.chain.from_iterable(own.values() for own in around)
        self.ends: Indices = np.stack([tails, heads], axis=1)
        if not G.is_directed():  # an edge is listed from the end that comes first
            turn = np.empty(len(self.nodes), np.int64)
            turn[nodes] = np.arange(len(nodes))
            is_first = turn[tails] <= turn[heads]
            self.ends, data = self.ends[is_first], itertools.compress(data, is_first.tobytes())
        self.data: list[dict[Any, Any]] = list(data)
        self.keys: list[Any] | None = None
        if G.is_multigraph():
            self.ends = np.repeat(self.ends, _lengths(self.data), axis=0)
            self.keys = list(itertools.chain.from_iterable(self.data))
            self.data = [own for parallel in self.data for own in parallel.values()]

    def _locate(self, nodes: Any, count: int) -> Indices:
        return np.fromiter(map(self.position.__getitem__, nodes), np.int64, count)

    def __len__(self) -> int:
        return len(self.ends)

    def spell(self, indices: Indices) -> Spelling:
        keys = [] if self.keys is None else [(self.keys, indices)]
        return Spelling(*((self.nodes, end) for end in self.ends.take(indices, axis=0).T), *keys)

    def name(self, indices: Indices) -> list[Any]:
        return self.spell(indices).labels()

    @functools.cached_property
    def labels(self) -> list[Any]:
        return self.name(np.arange(len(self)))

    def place(self, edge: int) -> str:
        return f"edge {self.name(np.array([edge]))[0]!r}"

    def weights(self, weight: EdgeWeight, default: float, maximize: bool) -> Numbers | None:
        """None where every weight is 1, so that the solver and its certificate are those for counting."""
        if (weight is None or callable(weight)) and default != 1:
            raise MatroidValueError("default is for edges that lack an attribute, and weight names none")
        if weight is None:
            return None
        if callable(weight):
            values = [weight(u, v, data) for (u, v, *_), data in zip(self.labels, self.data, strict=True)]
        else:
            arguments.name("weight", weight)
            values = [data.get(weight, default) for data in self.data]
            is_expected = weight != "weight" and default == 1
            if is_expected and values and not any(weight in data for data in self.data):
                warnings.warn(f"no edge has a {weight!r} attribute, so every weight is 1", stacklevel=4)
        array = sequences.as_array(values)
        if array.ndim != 1:
            array = np.fromiter(values, object, len(values))
        read = numbers.read_finite(array, Reading(self.place, maximize))
        return None if read.values.dtype.kind == "i" and (read.values == 1).all() else read

    def usable(
        self, weight: EdgeWeight, default: float, maximize: bool
    ) -> tuple[Indices, NDArray[Any] | None]:
        """The edges that may be chosen, and their weights."""
        read = self.weights(weight, default, maximize)
        return (np.arange(len(self)), None) if read is None else read.present()

    def among(self, usable: Indices) -> Any:
        """A graph of some of the edges, on the positions of all the nodes."""
        nx = optional("networkx")
        graph = nx.empty_graph(len(self.nodes), nx.DiGraph if self.graph.is_directed() else nx.Graph)
        graph.add_edges_from(self.ends[usable].tolist())
        return graph
