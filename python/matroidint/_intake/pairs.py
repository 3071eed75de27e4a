"""The pairs of a matching problem, in the forms that the library reads where they lie."""

from __future__ import annotations

import abc
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matroidint._native import abi
from matroidint._native.library import Indices, address

Names = tuple[Sequence[Any], Sequence[Any]]
# Each pair's row or, where pairs are in the order of their rows, how many each row has.
Layout = tuple[Indices | None, NDArray[Any] | None]


class Pairs(NamedTuple):
    """Every pair of a table. That is as large as the input, so only pictures and the general engine ask."""

    indices: Indices
    rows: Indices
    columns: Indices
    weights: NDArray[Any] | None


class Rule(NamedTuple):
    """Which weights are pairs."""

    maximize: bool
    limit: float | None

    def allows(self, weights: NDArray[Any]) -> NDArray[np.bool_]:
        sign, limit = (-1 if self.maximize else 1), sys.float_info.max
        if self.limit is not None:
            limit = min(limit, sign * self.limit)
        costs: NDArray[np.float64] = np.multiply(weights, sign, dtype=float)
        return ~(costs > limit)


@dataclass
class Table(abc.ABC):
    names: Names

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.names[0]), len(self.names[1])

    @property
    def count(self) -> int:
        """The number of entries."""
        return len(self.names[0]) * len(self.names[1])

    @property
    def is_real(self) -> bool:
        return True

    @abc.abstractmethod
    def describe(self, struct: abi.MatchingProblem) -> None:
        """Point an mi_matching_problem at the table's arrays."""

    @abc.abstractmethod
    def layout(self, rule: Rule, is_complete: bool) -> Layout: ...

    def index_of(self, row: int, column: int) -> int | None:
        """The index of a pair, where that follows from its place."""
        return None


@dataclass
class Stored(Table):
    """A table that has its weights at hand, or None for all ones."""

    weights: NDArray[Any] | None

    @property
    def is_real(self) -> bool:
        return self.weights is not None and self.weights.dtype.kind == "f"

    @abc.abstractmethod
    def pairs(self, rule: Rule) -> Pairs: ...


def _describe_weights(struct: abi.MatchingProblem, weights: NDArray[Any] | None) -> None:
    struct.entry_type = abi.INT64
    if weights is not None:
        struct.entries = address(weights)
        struct.entry_type = (abi.FLOAT64 if weights.dtype.kind == "f" else abi.INT64) + (
            weights.itemsize == 4
        )


def _kept(rule: Rule, rows: Indices, columns: Indices, weights: NDArray[Any] | None) -> Pairs:
    if weights is None:
        return Pairs(np.arange(len(rows)), rows, columns, None)
    kept = np.flatnonzero(rule.allows(weights))
    return Pairs(kept, rows[kept], columns[kept], weights[kept])


@dataclass
class Dense(Stored):
    """Both arrays have the table's shape, and lie in the same order."""

    forbidden: NDArray[np.bool_] | None

    def describe(self, struct: abi.MatchingProblem) -> None:
        weights, forbidden = self.weights, self.forbidden
        if weights is not None and not weights.flags.c_contiguous:
            struct.column_major, weights, forbidden = 1, weights.T, None if forbidden is None else forbidden.T
        _describe_weights(struct, weights)
        if forbidden is not None:
            struct.forbidden = address(forbidden)

    def has(self, rule: Rule, row: int, column: int) -> bool:
        is_forbidden = self.forbidden is not None and self.forbidden[row, column]
        return not is_forbidden and (self.weights is None or bool(rule.allows(self.weights[row, column])))

    def _present(self, rule: Rule, rows: slice) -> NDArray[np.bool_]:
        present = np.ones((len(self.names[0][rows]), self.shape[1]), bool)
        if self.weights is not None:
            present &= rule.allows(self.weights[rows])
        if self.forbidden is not None:
            present &= ~self.forbidden[rows]
        return present

    def layout(self, rule: Rule, is_complete: bool) -> Layout:
        height, width = self.shape
        if is_complete or not height:
            return None, np.full(height, width)
        step = 1 + (1 << 15) // (1 + width)  # so that nothing large is made
        parts = (self._present(rule, slice(at, at + step)) for at in range(0, height, step))
        return None, np.concatenate([np.count_nonzero(part, axis=1) for part in parts])

    def pairs(self, rule: Rule) -> Pairs:
        indices = np.flatnonzero(self._present(rule, slice(None)))
        rows, columns = np.divmod(indices, max(1, self.shape[1]))
        return Pairs(indices, rows, columns, None if self.weights is None else self.weights[rows, columns])

    def index_of(self, row: int, column: int) -> int:
        return row * self.shape[1] + column


@dataclass
class Compressed(Stored):
    """Compressed sparse rows, whose two lists of indices are of one type."""

    starts: NDArray[Any]
    column_of: NDArray[Any]

    @property
    def count(self) -> int:
        return len(self.column_of)

    def describe(self, struct: abi.MatchingProblem) -> None:
        struct.table, struct.entry_count, struct.narrow_indices = (
            abi.TABLE_SPARSE,
            self.count,
            self.starts.itemsize == 4,
        )
        struct.row_starts, struct.column_of = address(self.starts), address(self.column_of)
        _describe_weights(struct, self.weights)

    def layout(self, rule: Rule, is_complete: bool) -> Layout:
        return None, self.starts[1:] - self.starts[:-1]

    def pairs(self, rule: Rule) -> Pairs:
        rows = np.repeat(np.arange(self.shape[0]), np.diff(self.starts))
        return _kept(rule, rows, self.column_of.astype(np.int64), self.weights)


@dataclass
class Listed(Stored):
    """Pairs in any order. The rows are the table's own, and no caller changes them."""

    row_of: Indices
    column_of: Indices
    # Where lines with no entry are left out: the whole shape, and in `names` the lines that are kept.
    whole_shape: tuple[int, int] | None = None

    @property
    def count(self) -> int:
        return len(self.row_of)

    def describe(self, struct: abi.MatchingProblem) -> None:
        struct.table, struct.entry_count = abi.TABLE_LIST, self.count
        struct.row_of, struct.column_of = address(self.row_of), address(self.column_of)
        _describe_weights(struct, self.weights)

    def layout(self, rule: Rule, is_complete: bool) -> Layout:
        return self.row_of, None

    def pairs(self, rule: Rule) -> Pairs:
        return _kept(rule, self.row_of, self.column_of, self.weights)


@dataclass
class Points(Table):
    x: NDArray[np.float64]
    y: NDArray[np.float64]
    metric: str

    def describe(self, struct: abi.MatchingProblem) -> None:
        struct.table, struct.dimensions, struct.metric = (
            abi.TABLE_POINTS,
            self.x.shape[1],
            abi.METRICS.index(self.metric),
        )
        struct.row_points, struct.column_points = address(self.x), address(self.y)

    def layout(self, rule: Rule, is_complete: bool) -> Layout:
        return None, np.full(*self.shape)

    def index_of(self, row: int, column: int) -> int:
        return row * self.shape[1] + column
