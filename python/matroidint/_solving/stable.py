"""Stable sets."""

from __future__ import annotations

import ctypes
from typing import Any

import numpy as np

from matroidint._intake.weights import Weights, weight_array
from matroidint._matroids.base import Matroid, aligned
from matroidint._native import calls
from matroidint._native.library import address


def stable_set(m1: Matroid, m2: Matroid, preference1: Weights, preference2: Weights) -> list[Any]:
    """Fleiner's stable set: stable matching, for two matroids.

    An element blocks a set if each matroid could add it, or exchange it for one that it scores
    lower. `m1` proposes, so without ties the answer is the stable set that it likes best.

    Parameters
    ----------
    m1, m2 : Matroid
        On the same elements, aligned as in `intersect`.
    preference1, preference2 : sequence, array, mapping, Series or callable
        Each side's score for each element. Higher is preferred, ties are allowed, and any element
        is better than none.

    Returns
    -------
    list
        A common independent set that no element blocks, in ground set order.

    Examples
    --------
    >>> import matroidint as mi
    >>> students, schools = mi.PartitionMatroid("aabb"), mi.PartitionMatroid("xyxy")
    >>> stable_set(students, schools, [2, 1, 2, 1], [1, 1, 2, 2])
    [1, 2]
    """
    ground, second = aligned(m1, m2)
    # Only the order matters, and positions in it are exact as floats where large integers are not.
    first_scores, second_scores = (
        np.unique(weight_array(scores, ground, "score"), return_inverse=True)[1].astype(np.float64)
        for scores in (preference1, preference2)
    )
    out, count = np.empty(ground.n, np.int64), ctypes.c_int64()
    asked = m1._handle.value, second.value, address(first_scores), address(second_scores), ground.n
    calls.ask("mi_stable_set", asked, [address(out), ctypes.byref(count)], brief=m1._brief and m2._brief)
    return ground.name(out[: count.value])
