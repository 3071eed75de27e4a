"""A user's matrix or points as a table, copied only where the library cannot read them as they are."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidTypeError, MatroidValueError
from matroidint._intake import sequences
from matroidint._intake.ground import Ground
from matroidint._intake.pairs import Compressed, Dense, Listed, Names, Points, Stored
from matroidint._intake.weights import weight_array
from matroidint._native import abi

_READABLE = frozenset(map(np.dtype, (np.float64, np.float32, np.int64, np.int32)))
# A sparse matrix with more lines than this for each entry is read without its empty ones.
_LINES_PER_ENTRY = 16


class _Entries(Ground):
    """Names an entry in an error, without a label for every one."""

    def __init__(self, n: int, label: Callable[[int], Any]) -> None:
        super().__init__(n)
        self._label = label

    def label(self, position: int) -> Any:
        return self._label(position)


def _plain_type(array: NDArray[Any]) -> type[np.generic] | np.dtype[Any] | None:
    """A type that the library reads and that holds an array's numbers, if its own type shows one."""
    kind, size = array.dtype.kind, array.itemsize
    if array.dtype in _READABLE:
        return array.dtype
    if kind == "f":
        return np.float32 if size <= 4 else np.float64
    if kind in "biu" and (size < 8 or kind == "i" or array.max(initial=0) < 2**63):
        return np.int32 if size < 4 else np.int64
    return None


def _names(data: Any, shape: tuple[int, ...]) -> Names:
    if hasattr(data, "iloc"):
        return data.index.tolist(), data.columns.tolist()
    return range(shape[0]), range(shape[1])


def _check_two_dimensions(shape: tuple[int, ...]) -> None:
    if len(shape) != 2:
        raise MatroidValueError(f"the matrix must have two dimensions, not shape {shape}")


def from_dense(data: Any, maximize: bool, weighted: bool) -> Dense:
    try:
        matrix = np.asarray(data)
    except ValueError:
        raise MatroidValueError("the rows of the matrix differ in length") from None
    _check_two_dimensions(matrix.shape)
    names, losing = _names(data, matrix.shape), -np.inf if maximize else np.inf
    forbidden = np.ma.getmaskarray(data) if matrix is not data and np.ma.is_masked(data) else None
    if weighted and _may_be_rounded(data, matrix):
        matrix = data.astype(object).to_numpy() if hasattr(data, "iloc") else np.array(data, object)
    dtype = _plain_type(matrix) if weighted else None
    if dtype is not None:
        order: Any = "F" if matrix.flags.f_contiguous and not matrix.flags.c_contiguous else "C"
        weights = np.asarray(matrix, dtype, order)
        weights = weights if weights.flags.aligned else weights.copy(order)
        return Dense(names, weights, None if forbidden is None else np.asarray(forbidden, order=order))

    absent = np.zeros(matrix.shape, bool) if forbidden is None else forbidden.copy("C")
    if matrix.dtype == object:  # which may hold things that do not compare, such as pandas.NA
        absent |= np.vectorize(lambda entry: isinstance(entry, float) and entry == losing, [bool])(matrix)
    elif matrix.dtype.kind == "f":
        absent |= matrix == losing
    forbidden = absent if absent.any() else None
    if not weighted:
        return Dense(names, None, forbidden)
    rows, columns = np.nonzero(~absent)
    entries = _Entries(len(rows), lambda at: (names[0][rows[at]], names[1][columns[at]]))
    values = weight_array(matrix[rows, columns], entries)
    weights = np.zeros(matrix.shape, values.dtype)
    weights[rows, columns] = values
    return Dense(names, weights, forbidden)


def _may_be_rounded(data: Any, matrix: NDArray[Any]) -> bool:
    """Whether an infinity among large integers may have made floats of them."""
    if matrix.dtype.kind != "f" or not (isinstance(data, list | tuple) or hasattr(data, "iloc")):
        return False
    if hasattr(data, "iloc") and all(dtype.kind == "f" for dtype in set(data.dtypes)):
        return False
    return bool(((abs(matrix) >= 2**53) & np.isfinite(matrix)).any())


def from_sparse(data: Any, weighted: bool, *, trusting: bool, compacting: bool) -> Stored:
    """A trusting read takes compressed rows as they are, and leaves their order for the library to check."""
    _check_two_dimensions(data.shape)
    names = _names(None, data.shape)
    is_hollow = compacting and sum(data.shape) > _LINES_PER_ENTRY * data.nnz + (1 << 20)
    if trusting and data.format == "csr" and not is_hollow:
        index = np.int32 if data.indptr.dtype == data.indices.dtype == np.int32 else np.int64
        starts, column_of = (
            sequences.packed(data.indptr, index),
            sequences.packed(data.indices[: data.nnz], index),
        )
        weights = None
        if weighted:
            weights = _values(
                data.data[: data.nnz],
                lambda at: (int(starts.searchsorted(at, "right")) - 1, int(column_of[at])),
            )
        return Compressed(names, weights, starts, column_of)

    matrix = data.tocoo(copy=True)
    if matrix.dtype.kind in "iu" and matrix.dtype.itemsize < 8:
        matrix.data = matrix.data.astype(np.int64)  # so that sums do not wrap
    matrix.has_canonical_format = False
    if not is_hollow:
        return from_sparse(matrix.tocsr(), weighted, trusting=True, compacting=False)
    matrix.sum_duplicates()
    (rows, row_of), (columns, column_of) = (
        np.unique(at, return_inverse=True) for at in (matrix.row, matrix.col)
    )
    weights = (
        _values(matrix.data, lambda at: (int(matrix.row[at]), int(matrix.col[at]))) if weighted else None
    )
    ends = (sequences.packed(own, np.int64) for own in (row_of, column_of))
    return Listed((rows.tolist(), columns.tolist()), weights, next(ends), next(ends), data.shape)


def _values(values: NDArray[Any], label: Callable[[int], Any]) -> NDArray[Any]:
    dtype: Any = _plain_type(values)
    return (
        weight_array(values, _Entries(len(values), label))
        if dtype is None
        else sequences.packed(values, dtype)
    )


def from_points(x: Any, y: Any, metric: str) -> Points:
    if not isinstance(metric, str) or metric not in abi.METRICS:
        raise MatroidValueError(f"metric must be one of {', '.join(map(repr, abi.METRICS))}, not {metric!r}")
    labels = [data.index.tolist() if hasattr(data, "iloc") else None for data in (x, y)]
    if all(hasattr(data, "iloc") and data.ndim == 2 for data in (x, y)) and set(x.columns) == set(y.columns):
        y = y[x.columns] if x.columns.is_unique else y  # the same columns, perhaps in another order
    own, others = _points("X", x, labels[0], metric), _points("Y", y, labels[1], metric)
    if own.shape[1] != others.shape[1] and len(own) and len(others):
        raise MatroidValueError(
            f"the points of X have {own.shape[1]} coordinates, and those of Y {others.shape[1]}"
        )
    if not len(own):
        own = np.empty((0, others.shape[1]))
    return Points((labels[0] or range(len(own)), labels[1] or range(len(others))), own, others, metric)


def _points(name: str, data: Any, labels: list[Any] | None, metric: str) -> NDArray[np.float64]:
    try:
        array = sequences.unmasked(name, data)
        if array.dtype.kind not in "biufO":
            raise TypeError(f"its type is {array.dtype}")
        array = sequences.packed(array, np.float64) if array.ndim else array
    except MatroidValueError:
        raise
    except (TypeError, ValueError) as error:
        raise MatroidTypeError(
            f"{name} must be an array of real numbers, a point to a row: {error}"
        ) from None
    if array.ndim not in (1, 2):
        raise MatroidValueError(f"{name} must have a point to a row, not shape {array.shape}")
    points = array[:, None] if array.ndim == 1 else array
    faults = [(~np.isfinite(points).all(axis=1), "has a coordinate that is NaN or infinite")]
    if metric == "cosine":
        faults.append((~points.any(axis=1), "is zero, so it has no cosine distance"))
    for is_bad, fault in faults:
        if is_bad.any():
            at = int(is_bad.argmax())
            raise MatroidValueError(f"point {at if labels is None else labels[at]!r} of {name} {fault}")
    return points
