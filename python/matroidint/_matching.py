"""Bipartite matching and assignment."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _convert, _plots
from ._errors import MatroidValueError, optional
from ._graphs import Edges, EdgeWeight
from ._ground import Ground
from ._library import Indices
from ._model import Model, counted, covered, some
from ._quotas import PartitionMatroid
from ._result import Result, View
from ._weights import weight_array

Capacity = int | Mapping[Any, int] | Iterable[int]


@dataclass
class _Side:
    noun: str
    names: Sequence[Any]
    of_edge: Indices
    capacity: Any = 1

    def limit(self, capacity: Capacity) -> PartitionMatroid:
        name = f"{self.noun}_capacity"
        if _convert.is_keyed(capacity):
            given = _convert.as_mapping(name, capacity)
            if missing := [label for label in self.names if label not in given]:
                raise MatroidValueError(f"{name} has no entry for {some(missing)}")
            capacity = [given[label] for label in self.names]
        self.capacity = (
            _convert.counts(name, capacity)
            if isinstance(capacity, Iterable)
            else _convert.count(name, capacity)
        )
        if np.ndim(self.capacity) and len(self.capacity) != len(self.names):
            raise MatroidValueError(
                f"{name} has {len(self.capacity)} entries for {counted(len(self.names), self.noun)}"
            )
        return PartitionMatroid(self.of_edge, self.capacity)

    def capacities(self) -> Indices:
        return np.broadcast_to(self.capacity, len(self.names)).clip(max=len(self.of_edge) + 1)

    def listed(self, flags: NDArray[np.bool_]) -> str:
        at = np.flatnonzero(flags).tolist()
        return f"{counted(len(at), self.noun)} ({some(at, lambda i: repr(self.names[i]))})"


@dataclass
class _Entries:
    rows: _Side
    columns: _Side
    values: Any  # by edge, or None
    origin: Indices | None = None  # the positions of the edges among all entries

    def pairs(self, edges: Indices) -> list[Any]:
        rows, columns = (
            [side.names[i] for i in side.of_edge[edges].tolist()] for side in (self.rows, self.columns)
        )
        return list(zip(rows, columns, strict=True))


class _Pairs(Ground):
    """Names an entry in an error, without a label for every one."""

    def __init__(self, entries: _Entries) -> None:
        super().__init__(len(entries.values))
        self._entries = entries

    def label(self, position: int) -> Any:
        return self._entries.pairs(np.array([position]))[0]


def bipartite_matching(
    data: Any,
    *,
    row_capacity: Capacity = 1,
    column_capacity: Capacity = 1,
    weight: EdgeWeight = "weight",
    default: float = 1,
    top_nodes: Iterable[Any] | None = None,
    **options: Any,
) -> Result:
    """The heaviest set of (row, column) pairs in which no row or column is used too often.

    For the cheapest assignment, pass ``size="max", maximize=False``.

    Parameters
    ----------
    data : array, DataFrame, SciPy sparse matrix or NetworkX graph
        In a dense array or a DataFrame every entry is an edge, zero too; an infinity on the losing
        side, or a masked entry, means no edge. In a sparse matrix every stored entry is an edge,
        zero too, and duplicates add up, as in ``scipy.sparse.csgraph``.
    row_capacity, column_capacity : int, sequence or mapping
        One number, or one for each by position or by label.
    weight, default
        ``weight=None`` counts pairs, whatever the data. For a graph, as for `branching`.
    top_nodes : iterable, optional
        The nodes of a graph that are rows. By default those whose ``bipartite`` attribute is 0, or
        the tails of a directed graph, or in each component the side of its first node.
    **options
        Those of `intersect`.

    Returns
    -------
    Result
        Its indices are positions in a flattened dense matrix, among a sparse one's entries in row
        order, or in ``G.edges``. In a multigraph, an element also has its edge's key.

    Examples
    --------
    >>> bipartite_matching([[4, 1, 3], [2, 0, 5]], size="max", maximize=False).elements
    [(0, 1), (1, 0)]
    """
    if hasattr(data, "is_multigraph"):
        edges = Edges(data)
        entries = _from_graph(edges, top_nodes)
        weights, view = edges.weights(weight, default), edges.view()

        def name(at: Indices) -> list[Any]:
            return [pair + label[2:] for pair, label in zip(entries.pairs(at), edges.name(at), strict=True)]

    else:
        if callable(weight) or top_nodes is not None:
            raise MatroidValueError(
                "top_nodes and a weight function are for graphs; a matrix holds its own weights"
            )
        entries = (
            _from_sparse(data) if hasattr(data, "tocoo") else _from_dense(data, options.get("maximize", True))
        )
        weights = None if weight is None else weight_array(entries.values, _Pairs(entries))

        def edges_at(at: Indices) -> Indices:
            return at if entries.origin is None else entries.origin.searchsorted(at)

        def name(at: Indices) -> list[Any]:
            return entries.pairs(edges_at(at))

        def draw(result: Result, ax: Any) -> Any:
            rows, columns = entries.rows, entries.columns
            return _plots.matrix(
                rows.of_edge,
                columns.of_edge,
                weights,
                edges_at(result.indices),
                (rows.names, columns.names),
                ax,
            )

        view = View(draw=draw)
    matroids = entries.rows.limit(row_capacity), entries.columns.limit(column_capacity)
    return Model(
        *matroids, weights, name, lambda largest: _explain(entries, largest), view, entries.origin
    ).solve(options)


def _from_dense(data: Any, maximize: bool) -> _Entries:
    try:
        matrix = np.asarray(data)
    except ValueError:
        raise MatroidValueError("the rows of the matrix differ in length") from None
    if matrix.ndim != 2:
        raise MatroidValueError(f"the matrix must have two dimensions, not shape {matrix.shape}")
    present = ~np.ma.getmaskarray(data) if np.ma.isMaskedArray(data) else np.ones(matrix.shape, bool)
    if matrix.dtype.kind in "fO":
        losing = -np.inf if maximize else np.inf
        if matrix.dtype == object:  # which may hold things that do not compare, such as pandas.NA
            present &= ~np.vectorize(lambda entry: isinstance(entry, float) and entry == losing, [bool])(
                matrix
            )
        else:
            present &= matrix != losing
    origin = np.flatnonzero(present)
    rows, columns = np.divmod(origin, max(1, matrix.shape[1]))
    values: Any = matrix[rows, columns]
    if matrix.dtype.kind == "f" and not isinstance(data, np.ndarray) and (abs(values) >= 2**53).any():
        exact = data.astype(object).to_numpy() if hasattr(data, "iloc") else np.array(data, object)
        values = exact[rows, columns]  # an infinity among large integers had made floats of them
    names = (
        (data.index.tolist(), data.columns.tolist())
        if hasattr(data, "iloc")
        else tuple(map(range, matrix.shape))
    )
    return _Entries(_Side("row", names[0], rows), _Side("column", names[1], columns), values, origin)


def _from_sparse(data: Any) -> _Entries:
    if data.ndim != 2:
        raise MatroidValueError(f"the matrix must have two dimensions, not shape {data.shape}")
    matrix = data.tocoo(copy=True)
    if not (data.format == "csr" and data.copy().has_canonical_format):
        if matrix.dtype.kind in "iu" and matrix.dtype.itemsize < 8:
            matrix.data = matrix.data.astype(np.int64)  # so that sums do not wrap
        matrix.has_canonical_format = False
        matrix.sum_duplicates()
    rows, columns = (at.astype(np.int64) for at in (matrix.row, matrix.col))
    return _Entries(
        _Side("row", range(data.shape[0]), rows), _Side("column", range(data.shape[1]), columns), matrix.data
    )


def _from_graph(edges: Edges, top_nodes: Iterable[Any] | None) -> _Entries:
    graph, ends = edges.graph, edges.ends
    marks = [side for _, side in graph.nodes(data="bipartite")]
    is_row = np.zeros(len(marks), bool)
    if top_nodes is not None:
        top = _convert.listed("top_nodes", top_nodes)
        if strangers := [node for node in top if node not in graph]:
            raise MatroidValueError(f"top_nodes has {some(strangers)}, which G does not")
        is_row[[edges.position[node] for node in top]] = True
    elif set(marks) <= {0, 1}:
        is_row[:] = [mark == 0 for mark in marks]
    elif graph.is_directed() and not np.intersect1d(ends[:, 0], ends[:, 1]).size:
        is_row[ends[:, 0]] = True
    else:
        nx = optional("networkx")
        plain, seen = nx.Graph(graph), set()
        for node in edges.nodes:
            if node not in seen:
                distances = nx.single_source_shortest_path_length(plain, node)
                seen.update(distances)
                is_row[[edges.position[own] for own, distance in distances.items() if distance % 2 == 0]] = (
                    True
                )
    tail_is_row, head_is_row = is_row[ends].T
    if len(inside := np.flatnonzero(tail_is_row == head_is_row)):
        raise MatroidValueError(
            f"G is not bipartite: edge {edges.labels[inside[0]]!r} has both ends on one side"
        )

    def side(noun: str, flags: NDArray[np.bool_]) -> _Side:
        own = np.where(flags[ends[:, 0]], ends[:, 0], ends[:, 1])
        return _Side(noun, [edges.nodes[v] for v in np.flatnonzero(flags)], (np.cumsum(flags) - 1)[own])

    return _Entries(side("row", is_row), side("column", ~is_row), None)


def _explain(entries: _Entries, largest: Result) -> str:
    """The cover fills some rows and some columns. The other rows have next to nowhere else to go."""
    inside, most = (
        covered(largest, len(entries.rows.of_edge)),
        f"the largest matching has {counted(largest.size, 'pair')}",
    )
    sides = [(entries.rows, inside), (entries.columns, ~inside)]
    sides.sort(key=lambda side: int(side[0].capacities().sum()))
    full = [
        np.bincount(side.of_edge[own], minlength=len(side.names)) >= side.capacities() for side, own in sides
    ]
    (wanting, _), (wanted, _) = sides
    if wanting.capacities().sum() <= largest.size:
        return f"{most}, which is all that the {counted(len(wanting.names), wanting.noun)} can take"
    contested = np.zeros(len(wanted.names), bool)
    contested[wanted.of_edge[~full[0][wanting.of_edge]]] = True
    if not contested.any():
        return f"{most}: {wanting.listed(~full[0])} can use no {wanted.noun}"
    return f"{most}: {wanting.listed(~full[0])} compete for {wanted.listed(contested)}"
