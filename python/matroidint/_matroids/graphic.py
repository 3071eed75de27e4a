"""The graphic matroid."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Iterable, Mapping, Sized
from typing import Any

import numpy as np

from matroidint._errors import MatroidTypeError, MatroidValueError
from matroidint._intake import sequences
from matroidint._intake.graphs import Edges, is_graph
from matroidint._intake.ground import Ground
from matroidint._intake.labels import encode, first_missing
from matroidint._intake.matrices import of_table
from matroidint._intake.tables import is_frame, read_table
from matroidint._matroids.base import Matroid
from matroidint._native.library import Handle, Indices


class GraphicMatroid(Matroid):
    """The sets of edges that hold no cycle. Loops and parallel edges are allowed.

    Parameters
    ----------
    edges : sequence of pairs, n x 2 array, or table of two columns
        The two ends of each edge, as any hashables. The index of a DataFrame labels the elements.
    elements : sequence, optional
        Distinct labels for the edges.

    Examples
    --------
    >>> GraphicMatroid([("a", "b"), ("b", "c"), ("a", "c"), ("c", "d")]).circuit()
    [0, 1, 2]
    """

    __slots__ = ("_ends", "_names")

    def __init__(self, edges: Iterable[Any], *, elements: Iterable[Hashable] | None = None) -> None:
        codes, names = _encode_ends(edges)
        ends = codes.reshape(-1, 2)
        ground = Ground.of_rows(len(ends), elements, edges)
        self._ends = sequences.keepsake(ends)
        self._names = names  # of the vertices, unless they are integers
        handle = Handle("mi_graphic_new", ends, len(ends))
        self._define(ground, handle, GraphicMatroid, self._ends, simple=True)

    @classmethod
    def from_networkx(cls, G: Any) -> GraphicMatroid:
        """The forests of a NetworkX graph, whatever the directions of its edges.

        The elements are labelled as ``G.edges`` lists them: ``(u, v)``, or ``(u, v, key)`` in a
        multigraph. So ``networkx.get_edge_attributes(G, "weight")`` serves as weights.
        """
        edges = Edges(G)
        made = cls(edges.ends, elements=edges.labels)
        made._names = edges.nodes
        return made


def _encode_ends(edges: Any) -> tuple[Indices, list[Any] | None]:
    if is_graph(edges):
        raise MatroidTypeError("for a NetworkX graph, use GraphicMatroid.from_networkx")
    if is_frame(edges) or _is_columns(edges):
        table = read_table(edges, "edges")
        if len(table.names) != 2:
            raise MatroidValueError(f"edges must have shape (n, 2), not {table.length, len(table.names)}")
        edges = of_table(table).values
        if (end := first_missing(np.ravel(edges))) is not None and table.index is None:
            raise MatroidValueError(f"edges has a missing label at element {_edge_at(end)}")
    if sequences.is_array(edges):
        array = sequences.unmasked("edges", sequences.as_array(edges))
        if array.ndim == 2 and array.shape[1] == 2:
            return encode("edges", np.ravel(array), _edge_at)
        if array.size and not (array.ndim == 1 and array.dtype == object):
            raise MatroidValueError(f"edges must have shape (n, 2), not {array.shape}")
    pairs = sequences.listed("edges", edges)
    for e, pair in enumerate(pairs):
        if not hasattr(pair, "__len__") or len(pair) != 2:
            raise MatroidValueError(f"edge {e} is {pair!r}, which is not a pair of vertices")
    return encode("edges", list(itertools.chain.from_iterable(pairs)), _edge_at)


def _is_columns(edges: Any) -> bool:
    """The keys of any other mapping are the edges, as those of NetworkX's edge attributes are."""
    if not isinstance(edges, dict) or not edges:
        return False
    return all(
        isinstance(name, str) and isinstance(own, Sized) and not isinstance(own, str | Mapping)
        for name, own in edges.items()
    )


def _edge_at(end: int) -> int:
    return end // 2
