"""The reader of matrices: arrays, lists of rows, tables, and SciPy's sparse formats."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidValueError
from matroidint._intake import sequences
from matroidint._intake.tables import Table, is_frame, read_table


class Matrix(NamedTuple):
    """The values may be masked, may be the caller's own array, and need not have two dimensions."""

    values: NDArray[Any]
    row_labels: list[Any] | None = None
    column_labels: list[Any] | None = None

    @property
    def names(self) -> tuple[Sequence[Any], Sequence[Any]]:
        height, width = two_dimensions(self.values.shape)
        return self.row_labels or range(height), self.column_labels or range(width)


def two_dimensions(shape: tuple[int, ...]) -> tuple[int, int]:
    if len(shape) != 2:
        raise MatroidValueError(f"the matrix must have two dimensions, not shape {shape}")
    return shape[0], shape[1]


def is_sparse(data: Any) -> bool:
    return hasattr(data, "tocoo")


def read_matrix(data: Any) -> Matrix:
    if type(data) is np.ndarray and data.dtype != object:
        return Matrix(data)
    if isinstance(data, Matrix):
        return data
    if is_frame(data):
        kinds = set(data.dtypes) if hasattr(data, "iloc") else set()
        if len(kinds) == 1 and isinstance(next(iter(kinds)), np.dtype):
            return Matrix(data.to_numpy(), data.index.tolist(), data.columns.tolist())  # with no copy
        return of_table(read_table(data, "the matrix"))
    are_series = isinstance(data, list | tuple) and all(hasattr(row, "iloc") for row in data)
    if are_series and not all(row.index.equals(data[0].index) for row in data):
        warnings.warn(
            "these Series have different labels and are read by position; "
            "pandas.DataFrame(rows) lines them up",
            stacklevel=2,
        )
    values = sequences.as_array(data)
    if _holds_rows(values):
        values = sequences.as_array(list(values))
    if _holds_rows(values):
        raise MatroidValueError("the rows of the matrix differ in length")
    return Matrix(values, data.index.tolist() if hasattr(data, "iloc") else None)


def looks_like_pairs(table: Table) -> bool:
    """Whether its first two columns, of three, seem to number the ends of different pairs."""
    if len(table.names) != 3 or table.length < 4 or not all(isinstance(name, str) for name in table.names):
        return False
    first, second, third = (sequences.as_array(table.at(at)) for at in range(3))
    are_integers = {first.dtype.kind, second.dtype.kind} <= set("iu")
    if not are_integers or (third.dtype.kind != "f" and (first[1:] < first[:-1]).any()):
        return False
    counts = [len(np.unique(own, axis=0)) for own in (first, second, np.c_[first, second])]
    return max(counts[:2]) < counts[2] == table.length


def _holds_rows(values: NDArray[Any]) -> bool:
    return values.dtype == object and values.ndim == 1 and any(np.ndim(row) for row in values)


def of_table(table: Table, labelled_by: Any = None) -> Matrix:
    """One of the table's columns may hold the labels of its rows."""
    row_labels, at = None if table.index is None else table.index.tolist(), list(range(len(table.names)))
    if labelled_by is not None:
        row_labels = sequences.listed("a column", table.complete(labelled_by))
        at.remove(table.position(labelled_by))
    values = _stacked([sequences.as_array(table.at(position)) for position in at], table.length)
    return Matrix(values.T, row_labels, [table.names[position] for position in at])


def _stacked(columns: list[NDArray[Any]], length: int) -> NDArray[Any]:
    """A row for each column, as objects if no other type holds them all."""
    if not columns:
        return np.empty((0, length))
    if any(map(sequences.is_masked, columns)):
        return np.ma.vstack(columns)
    kinds = {column.dtype.kind for column in columns}
    if len(kinds) == 1 or kinds <= set("biuf"):
        values = np.stack(columns)
        if len(kinds) == 1 or not sequences.may_be_rounded(values):
            return values
    return np.stack([np.fromiter(sequences.listed("a column", own), object, length) for own in columns])


def summed(data: Any) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """Rows, columns and values, in order. Entries in the same place add up, in a type that holds the sum."""
    two_dimensions(data.shape)
    matrix = data.tocoo()
    order = np.lexsort((matrix.col, matrix.row))
    rows, columns, values = matrix.row[order], matrix.col[order], matrix.data[order]
    firsts = np.flatnonzero(np.r_[True, (np.diff(rows) != 0) | (np.diff(columns) != 0)][: len(rows)])
    if len(firsts) == len(rows):
        return rows, columns, values
    wide: Any = {"b": bool, "i": np.int64, "u": np.int64}.get(values.dtype.kind, values.dtype)
    if _may_overflow(values):
        wide = np.longdouble if values.dtype.kind == "f" else object
    with np.errstate(invalid="ignore"):  # opposite infinities make NaN, which is reported later
        return rows[firsts], columns[firsts], np.add.reduceat(values.astype(wide), firsts, dtype=wide)


def compressed(data: Any) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """The starts of the rows, the columns and the values of `summed`, from SciPy where that is safe."""
    height, _ = two_dimensions(data.shape)
    matrix = data.tocoo(copy=True)
    if _may_overflow(matrix.data):
        rows, columns, values = summed(matrix)
        return rows.searchsorted(np.arange(height + 1)), columns, values
    if matrix.dtype.kind in "iu":
        matrix.data = matrix.data.astype(np.int64, copy=False)
    matrix.has_canonical_format = False
    matrix = matrix.tocsr()
    return matrix.indptr, matrix.indices, matrix.data


def _may_overflow(values: NDArray[Any]) -> bool:
    if values.dtype.kind not in "iuf":
        return False
    is_real = values.dtype.kind == "f"
    finite = values[np.isfinite(values)] if is_real else values
    largest = max(-float(finite.min(initial=0)), float(finite.max(initial=0)))
    return largest * len(values) >= (float(np.finfo(values.dtype).max) if is_real else 2**62)
