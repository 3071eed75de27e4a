"""The uniform matroid."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

from matroidint._intake import arguments
from matroidint._intake.ground import Ground
from matroidint._matroids.base import Matroid
from matroidint._native.library import Handle


class UniformMatroid(Matroid):
    """Any set of at most `rank` of the `n` elements.

    >>> UniformMatroid(5, 2).rank()
    2
    """

    __slots__ = ()

    def __init__(self, n: int, rank: int, *, elements: Iterable[Hashable] | None = None) -> None:
        ground, rank = Ground(arguments.count("n", n), elements), arguments.count("rank", rank)
        handle = Handle("mi_uniform_new", ground.n, rank)
        self._define(ground, handle, UniformMatroid, ground.n, rank, simple=True)
