"""The reader of labels: any hashables, as integers."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidTypeError, MatroidValueError
from matroidint._intake.sequences import listed, packed
from matroidint._native.library import Indices


def is_missing(label: Any) -> bool:
    try:
        return bool(label != label)
    except TypeError:  # pandas.NA
        return True


def encode(
    name: str, labels: NDArray[Any] | list[Any], element_at: Callable[[int], int] = int
) -> tuple[Indices, list[Any] | None]:
    """Give equal labels equal integers. `element_at` says whose label is at a position.

    Returns the integers and the label of each, or None where the labels were integers already. The
    integers may then be the caller's own array.
    """
    if isinstance(labels, np.ndarray) and labels.dtype.kind in "iub" and labels.dtype != np.uint64:
        return packed(labels, np.int64), None
    if isinstance(labels, np.ndarray) and labels.dtype.kind in "ufUSmM":
        values, codes = np.unique(labels, return_inverse=True)
        distinct: list[Hashable] = listed(name, values)
    else:
        labels = listed(name, labels)
        try:
            distinct = list(dict.fromkeys(labels))
        except TypeError as error:
            raise MatroidTypeError(f"the labels in {name} must be hashable: {error}") from None
        code_of = dict(zip(distinct, range(len(distinct)), strict=True))
        codes = np.fromiter(map(code_of.__getitem__, labels), np.int64, len(labels))
    if not set(map(type, distinct)) <= {int, str}:
        for code, label in enumerate(distinct):
            if is_missing(label):
                element = element_at(int(np.argmax(codes == code)))
                raise MatroidValueError(f"{name} has a missing label ({label}) at element {element}")
    return codes.astype(np.int64, copy=False), distinct
