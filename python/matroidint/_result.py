"""An answer, its proof, and the work behind it."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _plots
from ._errors import MatroidValueError
from ._rows import Rows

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
    rows, layers, records
        For a stream, the proof is in layers instead: entry i gives row number ``rows[i]`` the key
        ``split[i]`` in layer ``layers[i]``, and ``records`` holds those rows, in increasing order,
        as a dict of columns. See `verify_stream`.
    """

    split: NDArray[Any]
    cover: NDArray[np.int64] | None = None
    size: Size = None
    maximize: bool = True
    rows: NDArray[np.int64] | None = None
    layers: NDArray[np.int64] | None = None
    records: dict[Any, Any] | None = field(default=None, repr=False)


@dataclass
class Stats:
    """The work behind a result. Pairs count the callbacks of the first and the second matroid.

    `history` has seconds, value and bound at each change that was seen, about every 10 ms.
    """

    independence_queries: tuple[int, int]
    rank_queries: tuple[int, int]
    passes: int
    seconds: float
    method: str
    history: list[tuple[float, float, float]] = field(default_factory=list, repr=False)


class View(NamedTuple):
    """What a result can do with the problem behind it."""

    check: Callable[[Result], None] | None = None
    draw: Callable[[Result, Any], Any] | None = None
    subgraph: Callable[[Result], Any] | None = None


class _Elements:
    """A stream's rows stay in columns until they are asked for: as dicts they take ten times the memory."""

    def __get__(self, result: Result | None, owner: type) -> Any:
        if result is None:
            return self
        if isinstance(stored := vars(result)["elements"], Rows):
            vars(result)["elements"] = stored.dicts()
        return vars(result)["elements"]

    def __set__(self, result: Result, elements: list[Any] | Rows) -> None:
        vars(result)["elements"] = elements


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
    parts : list of lists, or None
        The elements of each tree or set, from `disjoint_spanning_trees` and `partition_independent`.
    """

    indices: NDArray[np.int64]
    elements: list[Any]
    value: float
    bound: float
    status: str
    certificate: Certificate
    stats: Stats
    parts: list[list[Any]] | None = None
    _view = View()  # not a field, and left out of pickles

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

    def verify(self) -> None:
        """`matroidint.verify`, against the problem that gave this result."""
        self._feature("check", "its problem")(self)

    def subgraph(self) -> Any:
        """A new NetworkX graph with every node and the chosen edges, and copies of their attributes."""
        return self._feature("subgraph", "a graph")(self)

    def plot(self, ax: Any = None) -> Any:
        """Draw the chosen edges in their graph or matrix, or the use of each quota. Returns the axes."""
        return self._feature("draw", "a graph, a matrix or quotas to draw; try plot_progress")(self, ax)

    def plot_progress(self, ax: Any = None) -> Any:
        """Draw value and bound over time. Returns the axes."""
        return _plots.progress([*self.stats.history, (self.stats.seconds, self.value, self.bound)], ax)

    def _feature(self, name: str, need: str) -> Any:
        if (feature := getattr(self._view, name, None)) is None:
            reason = "" if "_view" in vars(self) else ", since it was pickled or made by hand"
            raise MatroidValueError(f"this result does not have {need}{reason}")
        return feature

    def __copy__(self) -> Result:
        copied = replace(self)
        copied._view = self._view
        return copied

    def __deepcopy__(self, memo: dict[int, Any]) -> Result:
        copied = Result(**copy.deepcopy(self.__getstate__(), memo))
        copied._view = self._view
        return copied

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in vars(self) if name != "_view"}

    def __iter__(self) -> Iterator[Any]:
        return iter(self.elements)

    def __len__(self) -> int:
        return self.size

    def __repr__(self) -> str:
        quality = "" if self.status == "optimal" else f", bound={self.bound}, gap={self.gap:.2g}"
        return f"Result(status={self.status!r}, size={self.size}, value={self.value}{quality})"


Result.elements = _Elements()  # type: ignore[assignment]
