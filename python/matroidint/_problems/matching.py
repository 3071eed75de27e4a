"""Bipartite matching and assignment."""

from __future__ import annotations

import functools
import itertools
import warnings
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from matroidint._errors import MatroidValueError, details_of
from matroidint._intake import pair_tables, sequences, tables
from matroidint._intake.graphs import Edges, EdgeWeight, is_graph
from matroidint._intake.matrices import Matrix, is_sparse, looks_like_pairs, of_table, read_matrix
from matroidint._intake.numbers import Reading, with_infinities
from matroidint._intake.pairs import Compressed, Points, Rule, Stored, Table
from matroidint._intake.sequences import rereadable
from matroidint._intake.sides import from_graph
from matroidint._intake.tables import is_frame, is_table, read_table
from matroidint._matroids.partition import PartitionMatroid
from matroidint._pictures import matrices, points
from matroidint._problems.graph_view import graph_view
from matroidint._problems.loads import Limit, Loads
from matroidint._problems.model import Model, check_options, maximizes
from matroidint._problems.pair_finder import Naming, PairFinder
from matroidint._problems.pairing import Pairing, placed, read_limit
from matroidint._solving.result import Result, View


class _Unnamed(str):
    """The default weight, which can be told from a "weight" that the caller has passed."""


_UNNAMED = _Unnamed("weight")


def bipartite_matching(
    data: Any,
    *,
    row_capacity: Limit = 1,
    column_capacity: Limit = 1,
    row_minimum: Limit = 0,
    column_minimum: Limit = 0,
    limit: float | None = None,
    row: Hashable | None = None,
    column: Hashable | None = None,
    weight: EdgeWeight = _UNNAMED,
    default: float = 1,
    top_nodes: Iterable[Any] | None = None,
    **options: Any,
) -> Result:
    """The heaviest set of (row, column) pairs in which no row or column is used too often.

    For the cheapest assignment, pass ``size="max", maximize=False``.

    Parameters
    ----------
    data : array, table, SciPy sparse matrix or NetworkX graph
        In a dense matrix every entry is an edge, zero too. In a sparse one every stored entry is, and
        duplicates add up, as in ``scipy.sparse.csgraph``. Everywhere, an infinity on the losing side or a
        masked entry means no edge. A table is a matrix, unless `row` and `column` are given.
    row, column : column names, optional
        For a table with a pair on each line, the columns that hold its two ends. `row` alone names the
        column that holds the labels of a matrix's rows.
    row_capacity, column_capacity : int, sequence or mapping
        The most pairs that a row or a column is in: one number, or one for each by position or by label.
    row_minimum, column_minimum : int, sequence or mapping
        The least, in the same forms. They hold for every `size`.
    limit : float, optional
        A pair with a worse weight than this is no edge.
    weight, default
        ``weight=None`` counts pairs, whatever the data. For a graph, as for `branching`. For a table of
        pairs, `weight` is a column; by default the one named "weight", if there is one.
    top_nodes : iterable, optional
        The nodes of a graph that are rows. By default, in each component, the side that has a node whose
        ``bipartite`` attribute is 0; or else the tails of a directed graph, or the side of its first node.
    **options
        Those of `intersect`. The answer is exact whatever `epsilon`, unless a `method` says otherwise.

    Returns
    -------
    Result
        Its indices are positions in a flattened dense matrix, among a sparse one's entries in row
        order, among the lines of a table, or in ``G.edges``.
        In a multigraph, an element also has its edge's key. Its ``rows`` and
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
    rule = Rule(maximizes(options), read_limit(limit))
    given = (row_capacity, row_minimum), (column_capacity, column_minimum)
    limits = [(rereadable(most), rereadable(least)) for most, least in given]
    if rule.limit is not None and weight is None:
        raise MatroidValueError("a limit needs weights, and weight is None")
    if (row is not None or column is not None) and not is_table(data):
        raise MatroidValueError(f"row and column name the columns of a table, not of a {type(data).__name__}")
    if is_graph(data):
        return _solve(*_on_graph(Edges(data), weight, default, top_nodes, limits, rule), options)
    if callable(weight) or top_nodes is not None or default != 1:
        raise MatroidValueError(
            "top_nodes, default and a weight function are for graphs; other data hold their own weights"
        )
    if column is not None:
        return _solve(*_on_lines(read_table(data), row, column, weight, limits, rule), options)
    if not is_sparse(data):
        read_dense = _matrix_reader(data, row, weight)
        dense = _on_matrix(
            lambda: pair_tables.from_dense(read_dense(), rule.maximize, weight is not None), limits, rule
        )
        return _solve(*dense, options)
    _refuse_weight_name(weight)
    options = {name: rereadable(own) for name, own in options.items()}  # for a second try
    compacting = all(type(most) is int and type(least) is int and not least for most, least in limits)
    read = functools.partial(
        pair_tables.from_sparse, data, rule.maximize, weight is not None, compacting=compacting
    )
    pairing, table = _on_matrix(functools.partial(read, trusting=not _is_general(options)), limits, rule)
    try:
        return _solve(pairing, table, options)
    except MatroidValueError as error:
        if not isinstance(table, Compressed) or details_of(error).get("argument") != "column_of":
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
    X, Y : array or table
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
    given = [_matrix_reader(points, None, None) for points in (X, Y)]

    def read() -> Points:
        return pair_tables.from_points(given[0](), given[1](), metric)

    table = read()

    def draw(result: Result, ax: Any) -> Any:
        own, coordinates = read(), list(X.columns) if hasattr(X, "iloc") and X.ndim == 2 else []
        assert result.rows is not None and result.columns is not None
        return points.draw((own.x, own.y), (result.rows, result.columns), coordinates, ax)

    sides = _sides(table, ((row_capacity, row_minimum), (column_capacity, column_minimum)))
    pairing = Pairing(read, sides, read_limit(limit), View(draw=draw), Naming(table.names))
    return _solve(pairing, table, options)


_Limits = Sequence[tuple[Limit, Limit]]


def _refuse_weight_name(weight: Any) -> None:
    if weight is not None and weight != "weight":
        raise MatroidValueError(f"weight={weight!r} names nothing in a matrix, whose entries are its weights")


def _matrix_reader(data: Any, row: Any, weight: Any) -> Callable[[], Matrix]:
    """Reads the caller's data anew each time, unless that may be an Arrow stream, which is gone once read."""
    if row is None and not is_frame(data):
        _refuse_weight_name(weight)
        return lambda: read_matrix(data)
    table = read_table(data, "the matrix")
    hint = "for a table with a pair on each line, name the columns of its ends with row= and column="
    if weight is not None and (weight != "weight" or weight in table.names):
        if weight is not _UNNAMED:
            raise MatroidValueError(
                f"weight={weight!r} was given, but this table is read as a matrix; {hint}"
            )
        warnings.warn(
            f"this table is read as a matrix, though it has a column 'weight'; {hint}", stacklevel=3
        )
    elif row is None and looks_like_pairs(table):
        warnings.warn(f"this table is read as a matrix, though it looks like pairs; {hint}", stacklevel=3)
    if row is None and hasattr(data, "iloc"):
        return lambda: read_matrix(data)
    return lambda: of_table(table, row)


def _on_lines(
    lines: tables.Table, row: Any, column: Any, weight: Any, limits: _Limits, rule: Rule
) -> tuple[Pairing, Table]:
    if row is None:
        raise MatroidValueError("column needs row: together they name the two ends of each pair")
    if is_counting := weight is _UNNAMED and "weight" not in lines.names:
        weight = None
    for limit in itertools.chain(*limits):
        if isinstance(limit, Iterable) and getattr(limit, "ndim", 1) > 0 and not sequences.is_keyed(limit):
            raise MatroidValueError(
                "the ends in a table of pairs have no order; give capacities and minimums as mappings"
            )
    table = pair_tables.from_lines(lines, row, column, weight, rule.maximize)
    if table.weights is not None:
        table.weights = table.weights.copy()
    pairing, _ = _on_matrix(lambda: table, limits, rule)
    if is_counting and len(lines.names) > 2:
        warnings.warn("counting pairs; name the column of weights, or pass weight=None", stacklevel=3)
    if all((side.most > 1).any() for side in pairing.sides):
        cells, counts = np.unique(table.row_of * table.shape[1] + table.column_of, return_counts=True)
        if len(cells) < table.count:
            at = divmod(int(cells[counts > 1][0]), table.shape[1])
            pair = table.names[0][at[0]], table.names[1][at[1]]
            warnings.warn(
                f"the pair {pair!r} is on several lines, and may be chosen once for each", stacklevel=3
            )
    return pairing, table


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
        return matrices.draw(pairs.rows, pairs.columns, pairs.weights, chosen, names, ax)

    return Pairing(read, _sides(table, limits), rule.limit, View(draw=draw), Naming(names)), table


def _on_graph(
    edges: Edges,
    weight: EdgeWeight,
    default: float,
    top_nodes: Iterable[Any] | None,
    limits: _Limits,
    rule: Rule,
) -> tuple[Pairing, Table]:
    given = edges.weights(weight, default, rule.maximize)
    weights = None if given is None else with_infinities(given, Reading(edges.place, rule.maximize))
    table = from_graph(edges, top_nodes, weights)
    if table.weights is None and rule.limit is not None:
        table.weights = np.ones(table.count, np.int64)
    view = graph_view(edges, weights=weights)
    naming = Naming(table.names, edges.keys, not edges.graph.is_directed())
    return Pairing(lambda: table, _sides(table, limits), rule.limit, view, naming), table


def _is_general(options: dict[str, Any]) -> bool:
    """Whether one of the paper's algorithms is asked for. At epsilon 0 its auction is the exact method."""
    method = options.get("method")
    if method == "auction":
        return bool(options.get("epsilon")) and options.get("size") is None
    return method == "rounds"


def _solve(pairing: Pairing, table: Table, options: dict[str, Any]) -> Result:
    if not _is_general(options):
        return pairing.solve(table, options)
    assert isinstance(table, Stored)
    if any(side.least.any() for side in pairing.sides):
        raise MatroidValueError(f"method={options['method']!r} takes no minimums")
    finder = PairFinder(table, Rule(options.get("maximize", True), pairing.limit), pairing.naming)
    pairs = table.pairs(finder.rule)
    m1, m2 = (
        PartitionMatroid(ends, side.each(side.most))
        for ends, side in zip((pairs.rows, pairs.columns), pairing.sides, strict=True)
    )
    # With no size, nothing is infeasible and so nothing needs explaining.
    result = Model(m1, m2, pairs.weights, finder.spell, str, pairing.view, pairs.indices).solve(options)
    rows, columns = table.ends(result.indices)
    order = np.argsort(rows, kind="stable")
    return placed(result, table, rows[order], columns[order])
