"""The linear matroid."""

from __future__ import annotations

import ctypes
import numbers
from collections.abc import Callable, Hashable, Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidTypeError, MatroidValueError
from matroidint._intake import matrices, sequences
from matroidint._intake.ground import Ground
from matroidint._intake.numbers import Reading
from matroidint._intake.numbers import read as read_numbers
from matroidint._matroids.base import Matroid
from matroidint._native import abi, library
from matroidint._native.library import Handle, address


class LinearMatroid(Matroid):
    """The linearly independent sets of a matrix's columns.

    Parameters
    ----------
    matrix : 2-D array, list of rows, table, or SciPy sparse matrix
        Integers of any size, fractions or floats.
    field : int, "rational" or "real", optional
        A prime below 2**31. By default ``"real"`` for floats and otherwise ``"rational"``.
    elements : sequence, optional
        Distinct labels for the columns. By default those of a table.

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
        kept: Any
        names: Any = None
        if matrices.is_sparse(matrix):
            kept, (starts, rows, values) = matrix.copy(), matrices.compressed(matrix.T)
        else:
            given, _, names = matrices.read_matrix(matrix)
            kept = np.array(sequences.unmasked("the matrix", given), order="F" if _is_full(given) else "K")
            kept = kept.reshape((0, 0) if kept.shape == (0,) else matrices.two_dimensions(kept.shape))
            starts, rows, values = _entries(kept)
        if elements is None and hasattr(matrix, "iloc"):
            ground = Ground.of_index(matrix.columns)
        else:
            is_named = elements is None and names is not None and len(set(names)) == len(names)
            ground = Ground(kept.shape[1], names if is_named else elements)
        starts, rows = sequences.packed(starts, np.int64), sequences.packed(rows, np.int64)

        def place(at: int) -> str:
            return f"row {rows[at]} of column {ground.label(int(starts.searchsorted(at, 'right')) - 1)!r}"

        if values.dtype.kind == "f" and (values.itemsize <= 8 or field in (None, "real")):
            values = read_numbers(values, Reading(place, None, "entry")).values
        described = library.new(abi.Matrix)
        described.columns, described.starts, described.rows = ground.n, address(starts), address(rows)
        has_floats, _stored = _attach(described, values, place)
        if field is None:
            field = "real" if has_floats else "rational"
        handle = Handle("mi_linear_new", ctypes.byref(described), _field_code(field))
        self._define(ground, handle, LinearMatroid, kept, field)


def _is_full(matrix: NDArray[Any]) -> bool:
    """Whether it has too few zeros to leave them out. Only time is at stake, so a sample decides."""
    if matrix.dtype.kind not in "biuf" or matrix.ndim != 2:
        return False
    sample = matrix[:, :: 1 + matrix.shape[1] // 64]
    return bool(4 * np.count_nonzero(sample) > 3 * sample.size)


def _entries(matrix: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """Compressed sparse columns."""
    if matrix.dtype.kind not in "biufO":
        raise MatroidTypeError(f"the matrix must hold real numbers, not {matrix.dtype}")
    height, width = matrix.shape
    if _is_full(matrix):
        return height * np.arange(width + 1), np.tile(np.arange(height), width), matrix.ravel("F")
    rows, columns = np.divmod(np.flatnonzero(matrix != 0), max(1, width))
    order = np.argsort(columns, kind="stable")
    rows, columns = rows[order], columns[order]
    return np.searchsorted(columns, np.arange(width + 1)), rows, matrix[rows, columns]


def _attach(described: abi.Matrix, values: NDArray[Any], place: Callable[[int], str]) -> tuple[bool, object]:
    """Point to the values. Returns whether there are floats, and what must stay alive."""
    if values.dtype.kind == "f" and values.itemsize <= 8:
        described.real_values = address(values := sequences.packed(values, np.float64))
        return True, values
    if values.dtype.kind in "bi" or (values.dtype.kind == "u" and values.max(initial=0) < 2**63):
        described.int_values = address(values := sequences.packed(values, np.int64))
        return False, values
    entries = values.tolist()
    for at, entry in enumerate(entries):
        if not isinstance(entry, numbers.Real | Decimal | np.bool_):
            raise MatroidTypeError(f"the matrix holds {entry!r}, which is not a real number, in {place(at)}")
    texts = (ctypes.c_char_p * len(entries))(*map(_as_text, entries))
    described.text_values = ctypes.addressof(texts)
    return any(isinstance(entry, float | np.floating) for entry in entries), texts


def _as_text(entry: Any) -> bytes:
    try:
        number: Any = entry.item() if isinstance(entry, np.generic) else entry  # a long double stays one
        exact = Fraction(*number.as_integer_ratio()) if isinstance(number, np.floating) else Fraction(number)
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
