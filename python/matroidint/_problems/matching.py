"""Bipartite matching and assignment."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from matroidint._errors import MatroidValueError
from matroidint._intake import matrices
from matroidint._intake.graphs import Edges, EdgeWeight
from matroidint._intake.pairs import Compressed, Rule, Stored, Table
from matroidint._intake.sides import from_graph
from matroidint._matroids.partition import PartitionMatroid
from matroidint._native.library import Indices
from matroidint._pictures import plots
from matroidint._problems.graph_view import graph_view
from matroidint._problems.loads import Limit, Loads
from matroidint._problems.model import Model, check_options
from matroidint._problems.pairing import Pairing, pairs_of, placed, read_limit
from matroidint._solving.result import Result, View


def bipartite_matching(
    data: Any,
    *,
    row_capacity: Limit = 1,
    column_capacity: Limit = 1,
    row_minimum: Limit = 0,
    column_minimum: Limit = 0,
    limit: float | None = None,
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
        The most pairs that a row or a column is in: one number, or one for each by position or by label.
    row_minimum, column_minimum : int, sequence or mapping
        The least, in the same forms. They hold for every `size`.
    limit : float, optional
        A pair with a worse weight than this is no edge.
    weight, default
        ``weight=None`` counts pairs, whatever the data. For a graph, as for `branching`.
    top_nodes : iterable, optional
        The nodes of a graph that are rows. By default those whose ``bipartite`` attribute is 0, or
        the tails of a directed graph, or in each component the side of its first node.
    **options
        Those of `intersect`. The answer is exact whatever `epsilon`, unless a `method` says otherwise.

    Returns
    -------
    Result
        Its indices are positions in a flattened dense matrix, among a sparse one's entries in row
        order, or in ``G.edges``. In a multigraph, an element also has its edge's key. Its ``rows`` and
        ``columns`` are the positions of the pairs, sorted by row.

    Raises
    ------
    InfeasibleError
        If the size or the minimums cannot be met. The message names the rows and columns that clash.

    Notes
    -----
    A contiguous matrix of float32, float64, int32 or int64, or one in CSR form, is read where it lies.
    The result keeps no copy: it stays valid if the matrix changes, and its ``verify`` reads the matrix anew.

    Examples
    --------
    >>> bipartite_matching([[4, 1, 3], [2, 0, 5]], size="max", maximize=False).elements
    [(0, 1), (1, 0)]
    """
    check_options(options)
    rule = Rule(options.get("maximize", True), read_limit(limit))
    limits = [(_kept(row_capacity), _kept(row_minimum)), (_kept(column_capacity), _kept(column_minimum))]
    options["initial"] = _kept(options.get("initial"))
    if rule.limit is not None and weight is None:
        raise MatroidValueError("a limit needs weights, and weight is None")
    if hasattr(data, "is_multigraph"):
        return _solve(*_on_graph(Edges(data), weight, default, top_nodes, limits, rule), options)
    if callable(weight) or top_nodes is not None:
        raise MatroidValueError(
            "top_nodes and a weight function are for graphs; a matrix holds its own weights"
        )
    if not hasattr(data, "tocoo"):
        return _solve(
            *_on_matrix(lambda: matrices.from_dense(data, rule.maximize, weight is not None), limits, rule),
            options,
        )
    compacting = all(type(most) is int and type(least) is int and not least for most, least in limits)
    read = functools.partial(matrices.from_sparse, data, weight is not None, compacting=compacting)
    pairing, table = _on_matrix(functools.partial(read, trusting=not _is_general(options)), limits, rule)
    try:
        return _solve(pairing, table, options)
    except MatroidValueError as error:
        if not isinstance(table, Compressed) or "increasing columns" not in str(error):
            raise
    return _solve(*_on_matrix(functools.partial(read, trusting=False), limits, rule), options)


def match_points(
    X: Any,
    Y: Any,
    *,
    metric: str = "euclidean",
    size: Any = "max",
    maximize: bool = False,
    row_capacity: Limit = 1,
    column_capacity: Limit = 1,
    row_minimum: Limit = 0,
    column_minimum: Limit = 0,
    limit: float | None = None,
    **options: Any,
) -> Result:
    """Pair the points of `X` with those of `Y`, so that the distances add up to the least.

    It is `bipartite_matching` on the matrix of distances, which is never stored.

    Parameters
    ----------
    X, Y : array or DataFrame
        A point to a row; a flat list is points on a line. Those of `X` are the matching's rows, and
        those of `Y` its columns. A DataFrame's index labels its points.
    metric : {"euclidean", "sqeuclidean", "cityblock", "cosine"}
        As in ``scipy.spatial.distance.cdist``.
    size, maximize, row_capacity, column_capacity, row_minimum, column_minimum, limit, **options
        As for `bipartite_matching`. With a `limit`, points that are further apart are never paired.

    Returns
    -------
    Result

    Examples
    --------
    >>> match_points([[0, 0], [5, 5]], [[4, 5], [0, 1], [9, 9]]).elements
    [(0, 1), (1, 0)]
    """
    options |= {"size": size, "maximize": maximize}
    check_options(options)
    if _is_general(options):
        raise MatroidValueError(
            f"method={options['method']!r} needs every pair at hand; pass a matrix to bipartite_matching"
        )
    read = functools.partial(matrices.from_points, X, Y, metric)
    table = read()
    names = table.names

    def draw(result: Result, ax: Any) -> Any:
        points = read()
        return plots.points(points.x, points.y, result.rows, result.columns, ax)

    sides = _sides(table, ((row_capacity, row_minimum), (column_capacity, column_minimum)))
    return _solve(
        Pairing(read, sides, read_limit(limit), View(draw=draw), lambda _, *at: pairs_of(names, *at)),
        table,
        options,
    )


_Limits = Sequence[tuple[Limit, Limit]]


def _kept(argument: Any) -> Any:
    """An argument that can be read twice."""
    return list(argument) if isinstance(argument, Iterator) else argument


def _sides(table: Table, limits: _Limits) -> list[Loads]:
    return [Loads("row", table.names[0], *limits[0]), Loads("column", table.names[1], *limits[1])]


def _on_matrix(read: Callable[[], Stored], limits: _Limits, rule: Rule) -> tuple[Pairing, Table]:
    table = read()
    names = table.names
    if rule.limit is not None and table.weights is not None and table.weights.dtype == np.float32:
        with np.errstate(over="ignore"):  # NumPy too compares such a matrix with the limit in its own type
            rule = rule._replace(limit=float(np.float32(rule.limit)))

    def draw(result: Result, ax: Any) -> Any:
        pairs = read().pairs(rule)
        chosen = np.flatnonzero(np.isin(pairs.indices, result.indices))
        return plots.matrix(pairs.rows, pairs.columns, pairs.weights, chosen, names, ax)

    return Pairing(
        read, _sides(table, limits), rule.limit, View(draw=draw), lambda _, *at: pairs_of(names, *at)
    ), table


def _on_graph(
    edges: Edges,
    weight: EdgeWeight,
    default: float,
    top_nodes: Iterable[Any] | None,
    limits: _Limits,
    rule: Rule,
) -> tuple[Pairing, Table]:
    table = from_graph(edges, top_nodes, edges.weights(weight, default))
    if table.weights is None and rule.limit is not None:
        table.weights = np.ones(table.count, np.int64)

    def name(indices: Indices, rows: Indices, columns: Indices) -> list[Any]:
        pairs = pairs_of(table.names, rows, columns)
        return [pair + label[2:] for pair, label in zip(pairs, edges.name(indices), strict=True)]

    return Pairing(lambda: table, _sides(table, limits), rule.limit, graph_view(edges), name), table


def _is_general(options: dict[str, Any]) -> bool:
    """Whether one of the paper's algorithms is asked for. At epsilon 0 its auction is the exact method."""
    method = options.get("method")
    return method == "rounds" or (
        method == "auction" and bool(options.get("epsilon")) and options.get("size") is None
    )


def _solve(pairing: Pairing, table: Table, options: dict[str, Any]) -> Result:
    if not _is_general(options):
        return pairing.solve(table, options)
    assert isinstance(table, Stored)
    if any(side.least.any() for side in pairing.sides):
        raise MatroidValueError(f"method={options['method']!r} takes no minimums")
    pairs = table.pairs(Rule(options.get("maximize", True), pairing.limit))
    m1, m2 = (
        PartitionMatroid(ends, side.each(side.most))
        for ends, side in zip((pairs.rows, pairs.columns), pairing.sides, strict=True)
    )
    name = functools.partial(pairing.name_among, pairs)
    # With no size, nothing is infeasible and so nothing needs explaining.
    model = Model(m1, m2, pairs.weights, name, str, pairing.view, pairs.indices)
    result = model.solve(options)
    at = model.chosen[np.argsort(pairs.rows[model.chosen], kind="stable")]
    return placed(result, table, pairs.rows[at], pairs.columns[at])
