"""An answer, its proof, and the work behind it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

Size = int | Literal["max"] | None


@dataclass(eq=False)
class Certificate:
    """The proof of a result's bound.

    Attributes
    ----------
    split : array
        The first matroid's share of each weight. The best set of the first matroid under it, plus
        the best of the second under ``weights - split``, is the bound. Where a size was asked for,
        both are over sets of ``result.size`` elements. It is empty for an infeasible problem.
    cover : array or None
        The indices of a set A such that no common independent set is larger than
        ``rank1(A) + rank2(E - A)``. Unweighted problems, ``size="max"`` and infeasible ones have it.
    size, maximize
        The objective that is proved, as given to `intersect`.
    """

    split: NDArray[Any]
    cover: NDArray[np.int64] | None = None
    size: Size = None
    maximize: bool = True


@dataclass
class Stats:
    """The work behind a result. Pairs count the callbacks of the first and the second matroid."""

    independence_queries: tuple[int, int]
    rank_queries: tuple[int, int]
    passes: int
    seconds: float
    method: str


@dataclass(eq=False, repr=False)
class Result:
    """A common independent set, and how good it is. Iterating gives its elements.

    Attributes
    ----------
    indices : array of int64
        The positions of the chosen elements, increasing.
    elements : list
        Their labels.
    value, bound : int or float
        The set's weight, and one that no feasible set beats. Integers for integer weights.
    status : str
        ``"optimal"``; ``"approximate"``, within epsilon; or ``"limit"``, cut short.
    certificate : Certificate
    stats : Stats
    """

    indices: NDArray[np.int64]
    elements: list[Any]
    value: float
    bound: float
    status: str
    certificate: Certificate
    stats: Stats

    @property
    def size(self) -> int:
        """The number of chosen elements."""
        return len(self.indices)

    @property
    def gap(self) -> float:
        """The distance from value to bound, relative to the larger of the two."""
        if self.value == self.bound:
            return 0.0
        return abs(self.bound - self.value) / max(abs(self.bound), abs(self.value))

    def __iter__(self) -> Iterator[Any]:
        return iter(self.elements)

    def __len__(self) -> int:
        return self.size

    def __repr__(self) -> str:
        quality = "" if self.status == "optimal" else f", bound={self.bound}, gap={self.gap:.2g}"
        return f"Result(status={self.status!r}, size={self.size}, value={self.value}{quality})"
