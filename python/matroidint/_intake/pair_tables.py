"""Matrices, tables and points as the pairs of a matching, copied only where the library cannot read them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidTypeError, MatroidValueError, details_of
from matroidint._intake import matrices, numbers, sequences
from matroidint._intake.matrices import Matrix
from matroidint._intake.numbers import Reading
from matroidint._intake.pairs import Compressed, Dense, Listed, Points, Stored
from matroidint._intake.tables import Table
from matroidint._native import abi

# A sparse matrix with more lines than this for each entry is read without its empty ones.
_LINES_PER_ENTRY = 16


def from_dense(matrix: Matrix, maximize: bool, weighted: bool) -> Dense:
    names, values = matrix.names, matrix.values
    reading = Reading(
        lambda at: f"pair {names[0][at // len(names[1])], names[1][at % len(names[1])]!r}", maximize
    )
    if not weighted:
        absent, values = np.ma.getmaskarray(values).copy("C"), np.ma.getdata(values)
        if values.dtype == object:  # which may hold things that do not compare, such as pandas.NA
            is_losing = np.vectorize(lambda own: isinstance(own, float) and own == reading.losing, [bool])
            absent |= is_losing(values)
        elif values.dtype.kind == "f":
            absent |= values == reading.losing
        return Dense(names, None, absent if absent.any() else None)
    try:
        weights, forbidden = numbers.read(values, reading)
    except MatroidTypeError as error:
        if matrix.column_labels is None or "is_no_number" not in details_of(error):
            raise
        raise MatroidTypeError(
            f"{error}; for a table with a pair on each line pass row= and column=, "
            "and for a matrix with the names of its rows in a column pass row="
        ) from None
    order: Any = "F" if weights.flags.f_contiguous and not weights.flags.c_contiguous else "C"
    weights = np.asarray(weights, order=order)
    weights = weights if weights.flags.aligned else weights.copy(order)
    return Dense(names, weights, None if forbidden is None else np.asarray(forbidden, order=order))


def from_sparse(data: Any, maximize: bool, weighted: bool, *, trusting: bool, compacting: bool) -> Stored:
    """A trusting read takes compressed rows as they are, and leaves their order for the library to check."""
    height, width = matrices.two_dimensions(data.shape)

    def weights_of(values: NDArray[Any], pair: Callable[[int], tuple[Any, Any]]) -> NDArray[Any] | None:
        if not weighted:
            return None
        read = numbers.read(values, Reading(lambda at: f"pair {tuple(map(int, pair(at)))}", maximize)).values
        return sequences.packed(read, read.dtype.type)

    if compacting and height + width > _LINES_PER_ENTRY * data.nnz + (1 << 20):
        *ends, values = matrices.summed(data)
        (rows, row_of), (columns, column_of) = (np.unique(own, return_inverse=True) for own in ends)
        weights = weights_of(values, lambda at: (ends[0][at], ends[1][at]))
        row_of, column_of = sequences.packed(row_of, np.int64), sequences.packed(column_of, np.int64)
        return Listed((rows.tolist(), columns.tolist()), weights, row_of, column_of, (height, width))
    if trusting and data.format == "csr":
        starts, column_of, values = data.indptr, data.indices[: data.nnz], data.data[: data.nnz]
    else:
        starts, column_of, values = matrices.compressed(data)
    index = np.int32 if starts.dtype == column_of.dtype == np.int32 else np.int64
    weights = weights_of(values, lambda at: (starts.searchsorted(at, "right") - 1, column_of[at]))
    names = range(height), range(width)
    return Compressed(names, weights, sequences.packed(starts, index), sequences.packed(column_of, index))


def from_lines(table: Table, row: Any, column: Any, weight: Any, maximize: bool) -> Listed:
    """A table that has one pair to a line."""
    (row_of, rows), (column_of, columns) = table.groups(row), table.groups(column)
    weights = None
    if weight is not None:
        reading = Reading(table.place, maximize)
        given = numbers.read_finite(sequences.as_array(table.at(table.position(weight))), reading)
        weights = numbers.with_infinities(given, reading)
    return Listed((rows, columns), weights, row_of, column_of)


def from_points(x: Matrix, y: Matrix, metric: str) -> Points:
    if not isinstance(metric, str) or metric not in abi.METRICS:
        raise MatroidValueError(f"metric must be one of {', '.join(map(repr, abi.METRICS))}, not {metric!r}")
    own, others = _points("X", x, metric), _points("Y", y, metric)
    first, second = x.column_labels or [], y.column_labels or []
    if first != second and set(first) == set(second) and len(set(first)) == len(first) == len(second):
        others = np.ascontiguousarray(others[:, [second.index(name) for name in first]])
    if own.shape[1] != others.shape[1] and len(own) and len(others):
        raise MatroidValueError(
            f"the points of X have {own.shape[1]} coordinates, and those of Y {others.shape[1]}"
        )
    if not len(own):
        own = np.empty((0, others.shape[1]))
    return Points((x.row_labels or range(len(own)), y.row_labels or range(len(others))), own, others, metric)


def _points(name: str, matrix: Matrix, metric: str) -> NDArray[np.float64]:
    if matrix.values.ndim not in (1, 2):
        raise MatroidValueError(f"{name} must have a point to a row, not shape {matrix.values.shape}")
    values = matrix.values[:, None] if matrix.values.ndim == 1 else matrix.values

    def point(at: int) -> str:
        return f"point {at if matrix.row_labels is None else matrix.row_labels[at]!r} of {name}"

    reading = Reading(lambda at: point(at // values.shape[1]), None, "coordinate")
    points = sequences.packed(numbers.read(values, reading).values, np.float64)
    faults = [(~np.isfinite(points).all(axis=1), "has a coordinate that is NaN or infinite")]
    if metric == "cosine":
        faults.append((~points.any(axis=1), "is zero, so it has no cosine distance"))
    for is_bad, fault in faults:
        if is_bad.any():
            raise MatroidValueError(f"{point(int(is_bad.argmax()))} {fault}")
    return points
