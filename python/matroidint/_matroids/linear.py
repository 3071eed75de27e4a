"""The linear matroid."""

from __future__ import annotations

import ctypes
import numbers
from collections.abc import Hashable, Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidTypeError, MatroidValueError
from matroidint._intake import sequences
from matroidint._intake.ground import Ground
from matroidint._matroids.base import Matroid
from matroidint._native import abi, library
from matroidint._native.library import Handle, Indices, address


class LinearMatroid(Matroid):
    """The linearly independent sets of a matrix's columns.

    Parameters
    ----------
    matrix : 2-D array, list of rows, or SciPy sparse matrix
        Integers of any size, fractions or floats.
    field : int, "rational" or "real", optional
        A prime below 2**31. By default ``"real"`` for floats and otherwise ``"rational"``.
    elements : sequence, optional
        Distinct labels for the columns. By default those of a DataFrame.

    Notes
    -----
    ``"rational"`` works modulo a 62-bit prime drawn from a hash of the matrix. A set called
    independent always is; one called dependent is wrongly so with a probability below 1e-18 for
    each bit of its determinant.

    ``"real"`` scales each column to length 1. A set within 1e-13 of dependent is dependent, and one
    beyond 1e-11 is independent. One between raises ValueError if it matters.

    Examples
    --------
    >>> triangle = [[1, 0, 1], [1, 1, 0], [0, 1, 1]]
    >>> LinearMatroid(triangle).rank(), LinearMatroid(triangle, field=2).rank()
    (3, 2)
    """

    __slots__ = ()

    def __init__(
        self, matrix: Any, field: int | str | None = None, *, elements: Iterable[Hashable] | None = None
    ) -> None:
        kept = matrix.tocsc(copy=True) if hasattr(matrix, "tocsc") and matrix.ndim == 2 else _dense(matrix)
        if elements is None and hasattr(matrix, "iloc"):
            ground = Ground.of_rows(kept.shape[1], None, matrix.dtypes)
        else:
            ground = Ground(kept.shape[1], elements)
        starts, rows, values = _entries(kept)
        described = library.new(abi.Matrix)
        described.columns, described.starts, described.rows = ground.n, address(starts), address(rows)
        has_floats, _stored = _attach(described, values)
        if field is None:
            field = "real" if has_floats else "rational"
        handle = Handle("mi_linear_new", ctypes.byref(described), _field_code(field))
        self._define(
            ground, handle, (LinearMatroid, (kept, field), {"elements": ground.labels}), simple=False
        )


def _dense(matrix: Any) -> NDArray[Any]:
    if hasattr(matrix, "columns") and len(set(matrix.dtypes)) > 1:
        matrix = matrix.to_numpy(object)
    try:
        array = np.array(sequences.unmasked("the matrix", matrix))
    except MatroidValueError:
        raise
    except ValueError:
        raise MatroidValueError("the rows of the matrix differ in length") from None
    if array.dtype.kind == "f" and not sequences.is_array(matrix) and (abs(array) >= 2**53).any():
        array = np.array(matrix, object)  # NumPy rounds integers that fit no one integer type
    if array.shape == (0,):
        return array.reshape(0, 0)
    if array.ndim != 2:
        raise MatroidValueError(f"the matrix must have two dimensions, not shape {array.shape}")
    return array


def _entries(matrix: Any) -> tuple[Indices, Indices, NDArray[Any]]:
    """Compressed sparse columns."""
    if not isinstance(matrix, np.ndarray):
        return matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64), matrix.data
    if matrix.dtype.kind not in "biufO":
        raise MatroidTypeError(f"the matrix must hold real numbers, not {matrix.dtype}")
    rows, columns = np.divmod(np.flatnonzero(matrix != 0), max(1, matrix.shape[1]))
    order = np.argsort(columns, kind="stable")
    rows, columns = rows[order], columns[order]
    starts = np.searchsorted(columns, np.arange(matrix.shape[1] + 1))
    return starts.astype(np.int64), rows.astype(np.int64), matrix[rows, columns]


def _attach(described: abi.Matrix, values: NDArray[Any]) -> tuple[bool, object]:
    """Point to the values. Returns whether there are floats, and what must stay alive."""
    if values.dtype.kind == "f":
        described.real_values = address(values := sequences.packed(values, np.float64))
        return True, values
    if values.dtype.kind in "bi" or (values.dtype.kind == "u" and values.max(initial=0) < 2**63):
        described.int_values = address(values := sequences.packed(values, np.int64))
        return False, values
    entries = values.tolist()
    texts = (ctypes.c_char_p * len(entries))(*map(_as_text, entries))
    described.text_values = ctypes.addressof(texts)
    return any(isinstance(entry, float | np.floating) for entry in entries), texts


def _as_text(entry: Any) -> bytes:
    if not isinstance(entry, numbers.Real | Decimal | np.bool_):
        raise MatroidTypeError(f"the matrix holds {entry!r}, which is not a real number")
    try:
        exact = Fraction(entry.item() if isinstance(entry, np.generic) else entry)  # type: ignore[arg-type]
    except (ValueError, OverflowError):
        raise MatroidValueError(f"the matrix holds {entry}; entries must be finite") from None
    # Decimal has no limit on the digits that it prints.
    return f"{Decimal(exact.numerator)}/{Decimal(exact.denominator)}".encode()


def _field_code(field: Any) -> int:
    if isinstance(field, str) and field in abi.FIELDS:
        return abi.FIELDS[field]
    if isinstance(field, int | np.integer) and 2 <= field < 2**31:
        return int(field)
    raise MatroidValueError(f'the field must be a prime below 2^31, "rational" or "real", not {field!r}')
