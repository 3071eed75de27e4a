"""Matroids made of several."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from matroidint._errors import MatroidValueError
from matroidint._intake.ground import Ground
from matroidint._matroids.base import Matroid, aligned, derived, require_matroid
from matroidint._native.library import Handle


def direct_sum(*matroids: Matroid | Iterable[Matroid]) -> Matroid:
    """Matroids side by side: the elements of each follow those of the one before.

    If none has labels, neither has the sum. Otherwise the elements keep their labels where those
    are all different, and else become ``(i, label)`` for the i-th matroid.

    >>> import matroidint as mi
    >>> direct_sum(mi.UniformMatroid(3, 1), mi.UniformMatroid(2, 2)).rank()
    3
    """
    parts = _parts(matroids)
    labels: list[Any] | None = None
    if any(part._ground.labels is not None for part in parts):
        labels = [label for part in parts for label in part.elements]
        if len(set(labels)) < len(labels):
            labels = [(i, label) for i, part in enumerate(parts) for label in part.elements]
    ground, handles = Ground(sum(map(len, parts)), labels), [part._handle for part in parts]
    return derived(ground, _combine("mi_direct_sum_new", handles), direct_sum, *parts)


def union(*matroids: Matroid | Iterable[Matroid]) -> Matroid:
    """The sets that can be divided into one independent set of each matroid.

    The matroids share a ground set, and are aligned as in `intersect`.

    >>> import matroidint as mi
    >>> forests = mi.GraphicMatroid([(0, 1), (0, 1), (0, 1), (1, 2)])
    >>> union(forests, forests).rank()
    3
    """
    parts = _parts(matroids)
    if not parts:
        raise MatroidValueError("a union needs at least one matroid")
    leader = next((part for part in parts if part._ground.labels is not None), parts[0])
    handles = [aligned(leader, part)[1] for part in parts]
    return derived(leader._ground, _combine("mi_union_new", handles), union, *parts)


def copies(m: Matroid, count: int) -> Matroid:
    """The direct sum of so many of one matroid, without labels."""
    ground = Ground(count * len(m))
    return derived(ground, _combine("mi_direct_sum_new", [m._handle] * count), copies, m, count)


def _parts(given: tuple[Any, ...]) -> list[Matroid]:
    parts = given[0] if len(given) == 1 and isinstance(given[0], Iterable) else given
    return [require_matroid(f"part {i}", part) for i, part in enumerate(parts)]


def _combine(constructor: str, handles: list[Handle]) -> Handle:
    values = np.array([handle.value for handle in handles], np.uint64)
    return Handle(constructor, values, len(values), needed=handles)
