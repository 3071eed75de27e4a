"""SciPy's matching functions: no proof and no labels, for callers who solve thousands of small problems."""

from __future__ import annotations

import struct
import warnings
from collections.abc import Iterable
from ctypes import byref, c_char
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import InfeasibleError, MatroidTypeError, MatroidValueError, details_of
from matroidint._intake import sequences
from matroidint._intake.matrices import is_sparse
from matroidint._native import abi, calls, library
from matroidint._native.library import Indices, address
from matroidint._problems.matching import bipartite_matching
from matroidint._solving.options import settings_of

Assignment = tuple[Indices, Indices]

_INVALID, _INFEASIBLE = "matrix contains invalid numeric entries", "cost matrix is infeasible"
# Up to this many entries a copy costs little, and the answer comes before an interrupt is missed.
_SMALL = 1 << 18
_FLOAT = np.dtype(np.float64)
_pack_shape = struct.Struct("2q").pack


def linear_sum_assignment(cost_matrix: Any, maximize: bool = False) -> Assignment:
    """Give each row or each column, whichever there are fewer of, a partner at the least total cost.

    Parameters
    ----------
    cost_matrix : array
        An infinity on the losing side forbids its pair.
    maximize : bool
        True finds the greatest total instead.

    Returns
    -------
    row_ind, col_ind : arrays
        The chosen pairs, sorted by row. Among equally good answers, this may not be SciPy's.

    Raises
    ------
    ValueError
        For NaN, or if the allowed pairs do not cover the shorter side.
    """
    matrix = cost_matrix
    if type(matrix) is not np.ndarray or matrix.dtype is not _FLOAT or matrix.ndim != 2:
        matrix = _numbers(cost_matrix, 2)
        if matrix.size <= _SMALL:
            matrix = matrix.astype(_FLOAT, copy=False)
    if matrix.size > _SMALL:
        return _solve_large(matrix, bool(maximize))
    height, width = matrix.shape
    chosen = np.empty((2, height if height < width else width), np.int64)
    if height and width:
        costs, out = matrix.tobytes(), byref(c_char.from_buffer(chosen))  # type: ignore[arg-type]
        shape = _pack_shape(height, width)
        status = library.loaded().mi_assign(costs, shape, 1, 1 if maximize else 0, None, out)
        if status:
            library.check(_refuse_as_scipy(status))
    return chosen[0], chosen[1]


def linear_sum_assignments(
    costs: Any, maximize: bool = False, *, threads: int | None = None
) -> list[Assignment]:
    """`linear_sum_assignment` for many matrices at once, on all cores.

    Parameters
    ----------
    costs : array of three dimensions, or list of matrices of any shapes
    maximize : bool
    threads : int, optional
        As for `intersect`.

    Returns
    -------
    list of (row_ind, col_ind)
        One for each matrix.

    Examples
    --------
    >>> linear_sum_assignments([[[1, 2], [0, 5]], [[7, 3, 9]]])
    [(array([0, 1]), array([1, 0])), (array([0]), array([1]))]
    """
    if hasattr(costs, "__array__") and getattr(costs, "dtype", None) != np.dtype(object):
        stack = _numbers(costs, 3)
        shapes, flat = np.tile(np.array(stack.shape[1:], np.int64), (len(stack), 1)), stack.ravel()
        chosen = _assign(flat, shapes, maximize, threads).reshape(len(stack), 2, min(stack.shape[1:]))
        return list(zip(chosen[:, 0], chosen[:, 1], strict=True))
    if not isinstance(costs, Iterable):
        raise MatroidTypeError(f"costs must be an array or a list of matrices, not {type(costs).__name__}")
    matrices = [_numbers(matrix, 2, f"matrix {at}: ") for at, matrix in enumerate(costs)]
    shapes = np.array([matrix.shape for matrix in matrices], np.int64).reshape(-1, 2)
    chosen = _assign(np.concatenate([np.empty(0), *matrices], axis=None), shapes, maximize, threads)
    sizes = shapes.min(axis=1)
    return [
        (chosen[end - 2 * size : end - size], chosen[end - size : end])
        for size, end in zip(sizes.tolist(), np.cumsum(2 * sizes).tolist(), strict=True)
    ]


def _numbers(data: Any, dimensions: int, place: str = "") -> NDArray[Any]:
    array = np.asarray(data)
    if array.dtype.kind not in "biuf" or array.itemsize > 8:
        if isinstance(data, np.ndarray):
            cast = f"from {array.dtype!r} to {_FLOAT!r}"
            raise MatroidTypeError(f"{place}Cannot cast array data {cast} according to the rule 'safe'")
        array = np.asarray(data, _FLOAT)
    if array.ndim != dimensions:
        expected = "a matrix (2-D array)" if dimensions == 2 else "a stack of matrices (3-D array)"
        raise MatroidValueError(f"{place}expected {expected}, got a {array.ndim} array")
    return array


def _assign(costs: NDArray[Any], shapes: Indices, maximize: bool, threads: int | None) -> Indices:
    costs, chosen = sequences.packed(costs, np.float64), np.empty(2 * shapes.min(axis=1).sum(), np.int64)
    options, assign = settings_of({"threads": threads}), library.loaded().mi_assign
    given = address(costs), address(shapes), len(shapes), bool(maximize), byref(options), address(chosen)
    calls.run(lambda: _refuse_as_scipy(assign(*given)), options, brief=len(costs) <= _SMALL)
    return chosen


def _refuse_as_scipy(status: int) -> int:
    """Gives back any status for which SciPy has no words."""
    if status not in (abi.ERROR_INVALID, abi.ERROR_INFEASIBLE):
        return status
    matrix = details_of(library.failure(status)).get("item")
    place = "" if matrix is None else f"matrix {matrix}: "
    raise MatroidValueError(place + (_INVALID if status == abi.ERROR_INVALID else _INFEASIBLE))


def _solve_large(matrix: NDArray[Any], maximize: bool) -> Assignment:
    try:
        return _full_matching(matrix, maximize)
    except OverflowError:  # of the total, which nobody has asked for
        return linear_sum_assignments(matrix[None], maximize)[0]
    except InfeasibleError:
        raise MatroidValueError(_INFEASIBLE) from None
    except MatroidValueError:
        raise MatroidValueError(_INVALID) from None


def _full_matching(matrix: Any, maximize: bool) -> Assignment:
    result = bipartite_matching(matrix, size=min(matrix.shape), maximize=maximize)
    assert result.rows is not None and result.columns is not None
    return result.rows, result.columns


def maximum_bipartite_matching(graph: Any, perm_type: str = "row") -> NDArray[np.int32]:
    """A largest matching among the stored entries of a sparse matrix, zeros too.

    With ``perm_type="row"`` it gives each column's row, and with ``"column"`` each row's column. One that
    has none gets -1. Among equally large matchings, this may not be SciPy's.
    """
    if not is_sparse(graph):
        raise MatroidTypeError("graph must be in CSC, CSR, or COO format.")
    result = bipartite_matching(graph, weight=None)
    own, other = (result.rows, result.columns) if perm_type == "column" else (result.columns, result.rows)
    partners = np.full(graph.shape[perm_type != "column"], -1, np.int32)
    partners[own] = other
    return partners


def structural_rank(graph: Any) -> int:
    """The size of a largest matching among the stored entries of a sparse matrix."""
    if not is_sparse(graph):
        raise MatroidTypeError("Input must be a sparse matrix")
    return bipartite_matching(graph, weight=None).size


def min_weight_full_bipartite_matching(biadjacency: Any, maximize: bool = False) -> Assignment:
    """`linear_sum_assignment` among the entries of a sparse matrix that are not zero.

    Stored zeros are left out with a warning. It raises ValueError if the entries do not cover the shorter
    side.
    """
    if not is_sparse(biadjacency):
        raise MatroidTypeError("graph must be sparse")
    if biadjacency.dtype.kind not in "biuf":
        raise MatroidValueError(f"expected a matrix containing numerical entries, got {biadjacency.dtype}")
    matrix = biadjacency.tocsr().astype(np.float64)  # a copy, in the type that SciPy works in
    matrix.sum_duplicates()
    if not matrix.data.all():
        warnings.warn("explicit zero weights are removed before matching", stacklevel=2)
        matrix.eliminate_zeros()
    try:
        return _full_matching(matrix, bool(maximize))
    except InfeasibleError:
        raise MatroidValueError("no full matching exists") from None
