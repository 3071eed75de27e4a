"""An answer, its proof, and the work behind it."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidValueError
from matroidint._intake.rows import Rows
from matroidint._intake.spelling import Spelling
from matroidint._pictures import history
from matroidint._solving import display

Size = int | Literal["max"] | None
Prices = tuple[NDArray[np.float64], NDArray[np.float64], float]


class _Lazy:
    """A field that may be given as a function, which is called with its owner on first use.

    That is for whatever is as large as the input, or slow to make and seldom wanted.
    """

    def __init__(self, name: str) -> None:
        self.name = name

    def __get__(self, instance: object, owner: type) -> Any:
        if instance is None:
            return self
        stored = vars(instance).get(self.name)
        if isinstance(stored, Rows):  # as dicts, a stream's rows take ten times the memory
            stored = vars(instance)[self.name] = stored.dicts()
        elif isinstance(stored, Spelling):
            vars(instance)["_spelled"] = stored, (labels := stored.labels())
            stored = vars(instance)[self.name] = labels.copy()
        elif callable(stored):
            stored = vars(instance)[self.name] = stored(instance)
        return stored

    def __set__(self, instance: object, value: Any) -> None:
        vars(instance)[self.name] = value


@dataclass(eq=False, repr=False)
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
    prices : list of (array, array, float), or None
        A matching's proof: a price for each row, for each column and for the size. The list has more
        than one such layer only where one float cannot hold a price, which is then their sum. It is
        empty where pairs are only counted. The split and the cover of a matching are made from the prices
        and from `covered` when they are first used.
    covered : (array, array) or None
        For a matching, whether each row and each column is in the cover.
    shortage : str or None
        What the cover of an infeasible matching proves: ``"size too large"``, ``"size too small"``,
        ``"rows short"`` or ``"columns short"``. For any problem it is ``"required clash"`` if the required
        elements alone do not fit.
    finer_splits : array or None
        Where weights lie so far apart that a share is too long for one number, further splits, one to a
        row. A share is then the exact sum of its entries in `split` and in these.
    premium : int or float
        For a stream with a size, what every weight is raised by. See `verify_stream`.
    require, forbid : array or None
        The indices of the pinned elements. The proof is for the others, given these.
    objective : str
        ``"sum"`` or ``"bottleneck"``.
    worst_cover, worst_covered, worst_shortage
        For a bottleneck, what `cover`, `covered` and `shortage` would be for the elements that are better
        than the worst chosen one. They show that no set of those has the size.
    """

    split: NDArray[Any]
    cover: NDArray[np.int64] | None = None
    size: Size = None
    maximize: bool = True
    rows: NDArray[np.int64] | None = None
    layers: NDArray[np.int64] | None = None
    records: dict[Any, Any] | None = None
    prices: list[Prices] | None = None
    covered: tuple[NDArray[np.bool_], NDArray[np.bool_]] | None = None
    shortage: str | None = None
    finer_splits: NDArray[np.float64] | None = None
    premium: float = 0
    require: NDArray[np.int64] | None = None
    forbid: NDArray[np.int64] | None = None
    objective: str = "sum"
    worst_cover: NDArray[np.int64] | None = None
    worst_covered: tuple[NDArray[np.bool_], NDArray[np.bool_]] | None = None
    worst_shortage: str | None = None

    def __getstate__(self) -> dict[str, Any]:
        """What is not made yet stays so, and is stored as the plain data that it is made from."""
        return {name: value for name, value in vars(self).items() if not callable(value)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_layout" in state:
            vars(self).update(FROM_PRICES)
        vars(self).update(state)

    def __repr__(self) -> str:
        state = self.__getstate__()
        shown = [f"{name}={state[name]!r}" for name in state if name not in ("records", "_layout")]
        return f"Certificate({', '.join(shown)})"


def _by_pair(certificate: Certificate, by_row: NDArray[Any]) -> NDArray[Any]:
    """The layout has each pair's row or, where pairs are in the order of their rows, how many each has."""
    _, row_of, counts = vars(certificate)["_layout"]
    return np.repeat(by_row, counts) if row_of is None else by_row[row_of]


def _split_of_prices(certificate: Certificate) -> NDArray[Any]:
    """A pair's share is the price of its row."""
    dtype, row_of, counts = vars(certificate)["_layout"]
    if certificate.shortage is not None:
        return np.empty(0, dtype)
    if not certificate.prices:  # pairs were counted
        if certificate.covered is not None and certificate.size is None:
            return _by_pair(certificate, certificate.covered[0].astype(dtype))
        return np.zeros(len(row_of) if counts is None else counts.sum(), dtype)
    with np.errstate(all="ignore"):  # a price past the type's range makes a split that proves nothing
        prices = np.sum([rows.astype(dtype) for rows, _, _ in certificate.prices], axis=0)
    return _by_pair(certificate, prices)


def _cover_of_lines(certificate: Certificate) -> NDArray[np.int64] | None:
    if certificate.covered is None:
        return None
    return np.flatnonzero(_by_pair(certificate, certificate.covered[0]))


# The parts of a matching's certificate that are made when they are first used.
FROM_PRICES: dict[str, Any] = {"split": _split_of_prices, "cover": _cover_of_lines}


@dataclass
class Stats:
    """The work behind a result. Pairs count the callbacks of the first and the second matroid.

    `history` has seconds, value and bound at each change that a progress report showed. `rows_held`
    is the most rows of a stream that were kept at once, besides the batch that was being read. `solver`
    names the algorithm that gave the answer, and is empty if none had to run.
    """

    independence_queries: tuple[int, int]
    rank_queries: tuple[int, int]
    passes: int
    seconds: float
    method: str
    history: list[tuple[float, float, float]] = field(default_factory=list, repr=False)
    rows_held: int = field(default=0, repr=False)
    solver: str = field(default="", repr=False)


class View(NamedTuple):
    """What a result can do with the problem behind it."""

    check: Callable[[Result], None] | None = None
    draw: Callable[..., Any] | None = None  # of a result and axes; a graph's takes positions too
    subgraph: Callable[[Result], Any] | None = None
    margin: Callable[[Result, Any], float] | None = None
    alternatives: Callable[[Result], Iterator[Result]] | None = None
    draws_graph: bool = False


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
    rows, columns : arrays of int64, or None
        For a matching, the positions of the chosen pairs, sorted by row.
    shape : (int, int) or None
        For a matching, the number of rows and of columns.
    worst : int, float or None
        For ``objective="bottleneck"``, the worst weight in the set.
    """

    indices: NDArray[np.int64]
    elements: list[Any]
    value: float
    bound: float
    status: str
    certificate: Certificate
    stats: Stats
    parts: list[list[Any]] | None = None
    rows: NDArray[np.int64] | None = None
    columns: NDArray[np.int64] | None = None
    shape: tuple[int, int] | None = None
    worst: float | None = None
    # These are no fields, and are left out of pickles.
    _view = View()
    _spelled = None, None  # what the elements were made from, and a copy by which a change would show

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

    @property
    def unmatched_rows(self) -> NDArray[np.int64] | None:
        """For a matching, the positions of the rows that are in no pair."""
        return self._unmatched(0, self.rows)

    @property
    def unmatched_columns(self) -> NDArray[np.int64] | None:
        """For a matching, the positions of the columns that are in no pair."""
        return self._unmatched(1, self.columns)

    def _unmatched(self, side: int, matched: NDArray[np.int64] | None) -> NDArray[np.int64] | None:
        if matched is None or self.shape is None:
            return None
        is_free = np.ones(self.shape[side], bool)
        is_free[matched] = False
        return np.flatnonzero(is_free)

    def verify(self) -> None:
        """`matroidint.verify`, against the problem that gave this result."""
        self._feature("check", "its problem")(self)

    def alternatives(self) -> Iterator[Result]:
        """The other feasible sets, best first, each found when it is asked for.

        Under ``size="max"`` they are the other largest sets. Each one is the proved optimum once the
        elements in its certificate's ``require`` and ``forbid`` are pinned.
        """
        others: Iterator[Result] = self._feature("alternatives", "a problem with alternatives")(self)
        return others

    def margin(self, element: Any) -> float:
        """The value that is lost by forcing an element in if it is out, or out if it is in.

        That is also how far its weight can move before the answer changes. It is ``math.inf`` if no
        feasible set does so.
        """
        margin: float = self._feature("margin", "a problem with margins")(self, element)
        return margin

    def subgraph(self) -> Any:
        """A new NetworkX graph with every node and the chosen edges, and copies of their attributes."""
        return self._feature("subgraph", "a graph")(self)

    def plot(self, ax: Any = None, *, pos: Mapping[Any, Any] | None = None) -> Any:
        """Draw the chosen edges in their graph or matrix, or the use of each quota. Returns the axes.

        `pos` maps each node of a graph to its x and y. Without it, a ``pos`` attribute is used if every
        node has one.
        """
        draw = self._feature("draw", "a graph, a matrix or quotas to draw; try plot_progress")
        if pos is not None and not self._view.draws_graph:
            raise MatroidValueError("pos is for the nodes of a graph, and this result's picture has none")
        return draw(self, ax) if pos is None else draw(self, ax, pos)

    def plot_progress(self, ax: Any = None) -> Any:
        """Draw value and bound over time. Returns the axes."""
        # A solve of any size starts from the empty set, with no bound yet, unless something must be in it.
        proof = self.certificate
        is_free = proof.size is None and proof.require is None and self.rows is None
        points = [(0.0, 0.0, np.nan)] if is_free else []
        points += self.stats.history
        if not points or points[-1][1:] != (self.value, self.bound):
            points.append((self.stats.seconds, self.value, self.bound))
        return history.draw(points, self.status, ax)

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
        return {name: getattr(self, name) for name in list(vars(self)) if name not in ("_view", "_spelled")}

    def __iter__(self) -> Iterator[Any]:
        return iter(self.elements)

    def __len__(self) -> int:
        return self.size

    def _has_labels(self, spelling: Spelling) -> bool:
        """Whether the elements are these. Labels are made only if the two come from different names."""
        stored = vars(self)["elements"]
        if isinstance(stored, Spelling):
            return stored.is_like(spelling) or self.elements == spelling.labels()
        if type(stored) is not list:
            return False
        own, made = self._spelled
        return (own is not None and stored == made and own.is_like(spelling)) or stored == spelling.labels()

    def _first(self, count: int) -> list[Any]:
        """A stream's rows are not all turned into dicts just to be looked at."""
        stored = vars(self)["elements"]
        if isinstance(stored, Rows):
            return stored.among(np.asarray(stored.numbers[:count], np.int64)).dicts()
        return self.elements[:count]

    def _summary(self) -> str:
        quality = "" if self.status == "optimal" else f", bound={self.bound}, gap={self.gap:.2g}"
        return f"status={self.status!r}, size={self.size}, value={self.value}{quality}"

    def __repr__(self) -> str:
        elements = display.line(self._first(display.IN_A_LINE), self.size)
        return f"Result({self._summary()}, elements={elements})"

    def _repr_html_(self) -> str:
        elements = self._first(display.IN_A_TABLE)
        return display.table(self._summary(), elements, self.size, is_matching=self.rows is not None)


for _owner, _name in (Result, "elements"), (Certificate, "split"), (Certificate, "cover"):
    setattr(_owner, _name, _Lazy(_name))
