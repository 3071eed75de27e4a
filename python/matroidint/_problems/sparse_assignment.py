"""The matching functions of scipy.sparse.csgraph."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import InfeasibleError, MatroidTypeError, MatroidValueError
from matroidint._intake.matrices import is_sparse
from matroidint._problems.matching import bipartite_matching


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


def min_weight_full_bipartite_matching(
    biadjacency: Any, maximize: bool = False
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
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
        result = bipartite_matching(matrix, size=min(matrix.shape), maximize=bool(maximize))
    except InfeasibleError:
        raise MatroidValueError("no full matching exists") from None
    assert result.rows is not None and result.columns is not None
    return result.rows, result.columns
