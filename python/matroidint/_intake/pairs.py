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

    def layout(self, rule: Rule, is_complete: bool) -> Layout:
        return None, np.full(*self.shape)

    def ends(self, indices: Indices) -> tuple[Indices, Indices]:
        """The rows and the columns of some entries."""
        return np.divmod(indices, max(1, self.shape[1]))

    def entries_in(self, cells: Indices) -> Indices:
        """A cell is a place in the flattened matrix. Both they and the entries increase."""
        return cells

    def has(self, rule: Rule, indices: Indices) -> NDArray[np.bool_]:
        """Whether each of some entries is a pair, as far as that is known without computing a weight."""
        return np.ones(len(indices), bool)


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
        wide = abi.FLOAT64 if weights.dtype.kind == "f" else abi.INT64
        struct.entry_type = wide + (weights.itemsize == 4)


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

    def has(self, rule: Rule, indices: Indices) -> NDArray[np.bool_]:
        return self._present(rule, self.ends(indices))

    def _present(self, rule: Rule, where: Any) -> NDArray[np.bool_]:
        if self.weights is None:
            present: NDArray[np.bool_] = np.broadcast_to(True, self.shape)[where]
        else:
            present = rule.allows(self.weights[where])
        return present if self.forbidden is None else present & ~self.forbidden[where]

    def layout(self, rule: Rule, is_complete: bool) -> Layout:
        height, width = self.shape
        if is_complete or not height:
            return super().layout(rule, is_complete)
        step = 1 + (1 << 15) // (1 + width)  # so that nothing large is made
        parts = (self._present(rule, slice(at, at + step)) for at in range(0, height, step))
        return None, np.concatenate([np.count_nonzero(part, axis=1) for part in parts])

    def pairs(self, rule: Rule) -> Pairs:
        indices = np.flatnonzero(self._present(rule, slice(None)))
        rows, columns = self.ends(indices)
        return Pairs(indices, rows, columns, None if self.weights is None else self.weights[rows, columns])


@dataclass
class Sparse(Stored):
    """A table with entries in only some of its cells."""

    @abc.abstractmethod
    def _all_ends(self) -> tuple[Indices, Indices]: ...

    def entries_in(self, cells: Indices) -> Indices:
        rows, columns = self._all_ends()
        return np.flatnonzero(np.isin(rows * self.shape[1] + columns, cells))

    def has(self, rule: Rule, indices: Indices) -> NDArray[np.bool_]:
        return super().has(rule, indices) if self.weights is None else rule.allows(self.weights[indices])

    def pairs(self, rule: Rule) -> Pairs:
        rows, columns = self._all_ends()
        if self.weights is None:
            return Pairs(np.arange(len(rows)), rows, columns, None)
        kept = np.flatnonzero(rule.allows(self.weights))
        return Pairs(kept, rows[kept], columns[kept], self.weights[kept])


@dataclass
class Compressed(Sparse):
    """Compressed sparse rows, whose two lists of indices are of one type."""

    starts: NDArray[Any]
    column_of: NDArray[Any]

    @property
    def count(self) -> int:
        return len(self.column_of)

    def describe(self, struct: abi.MatchingProblem) -> None:
        struct.table, struct.entry_count = abi.TABLE_SPARSE, self.count
        struct.narrow_indices = self.starts.itemsize == 4
        struct.row_starts, struct.column_of = address(self.starts), address(self.column_of)
        _describe_weights(struct, self.weights)

    def layout(self, rule: Rule, is_complete: bool) -> Layout:
        return None, self.starts[1:] - self.starts[:-1]

    def ends(self, indices: Indices) -> tuple[Indices, Indices]:
        rows = self.starts.searchsorted(indices.astype(self.starts.dtype), "right") - 1
        return rows, self.column_of[indices].astype(np.int64)

    def _all_ends(self) -> tuple[Indices, Indices]:
        return np.repeat(np.arange(self.shape[0]), np.diff(self.starts)), self.column_of.astype(np.int64)


@dataclass
class Listed(Sparse):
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

    def ends(self, indices: Indices) -> tuple[Indices, Indices]:
        return self.row_of[indices], self.column_of[indices]

    def _all_ends(self) -> tuple[Indices, Indices]:
        return self.row_of, self.column_of


@dataclass
class Points(Table):
    x: NDArray[np.float64]
    y: NDArray[np.float64]
    metric: str

    def describe(self, struct: abi.MatchingProblem) -> None:
        struct.table, struct.metric = abi.TABLE_POINTS, abi.METRICS.index(self.metric)
        struct.dimensions = self.x.shape[1]
        struct.row_points, struct.column_points = address(self.x), address(self.y)
