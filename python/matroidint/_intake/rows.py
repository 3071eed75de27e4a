"""Numbered rows, by column: a batch of a stream, or the part of one that is kept."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from matroidint._errors import MatroidError, MatroidValueError, detailed, details_of, optional
from matroidint._intake import sequences
from matroidint._intake.arrow import is_arrow
from matroidint._intake.tables import Columns
from matroidint._native.library import Indices

Read = TypeVar("Read")


def _concatenate(parts: Sequence[Any]) -> Any:
    if all(is_arrow(part) and part.type == parts[0].type for part in parts):
        return optional("pyarrow").concat_arrays(parts)
    if not any(map(is_arrow, parts)) and len(set(map(_family, parts))) == 1:
        return np.concatenate(parts)
    return np.fromiter(itertools.chain.from_iterable(map(_values, parts)), object)


def _family(column: Any) -> Any:
    """Types that NumPy joins without loss. A time may not fit a finer unit."""
    return column.dtype if column.dtype.kind in "mM" else column.dtype.kind


def _take(column: Any, at: Indices) -> Any:
    return column.take(at) if is_arrow(column) else column[at]


def _values(column: Any) -> list[Any]:
    return list(column) if getattr(column, "ndim", 1) > 1 else sequences.listed("a column", column)


@dataclass
class Rows:
    columns: Columns
    numbers: Indices | range  # increasing

    def __len__(self) -> int:
        return len(self.numbers)

    def read(self, reader: Callable[[Callable[[int], str]], Read]) -> Read:
        """Give a reader of one column the words for each place. Its error about an item gains the row."""
        try:
            return reader(lambda at: f"row {self.numbers[at]}")
        except MatroidError as error:
            if (item := details_of(error).get("item")) is not None:
                detailed(error, row=int(self.numbers[item]))
            raise

    def number_array(self) -> Indices:
        if isinstance(self.numbers, range):
            return np.arange(self.numbers.start, self.numbers.stop, dtype=np.int64)
        return self.numbers

    def among(self, numbers: Indices) -> Rows:
        """A copy of the rows that have one of some increasing numbers."""
        first, last = (self.numbers[0], self.numbers[-1]) if len(self) else (0, -1)
        numbers = numbers[numbers.searchsorted(first) : numbers.searchsorted(last, "right")]
        if isinstance(self.numbers, range):
            at = numbers[: len(self)] - first
            return Rows(self._take(at), at + first)
        at = self.numbers.searchsorted(numbers)
        at = at[self.numbers[at] == numbers]
        return Rows(self._take(at), self.numbers[at])

    def _take(self, at: Indices) -> Columns:
        return {name: _take(values, at) for name, values in self.columns.items()}

    def dicts(self) -> list[dict[Any, Any]]:
        rows = zip(*map(_values, self.columns.values()), strict=True)
        return [dict(zip(self.columns, row, strict=True)) for row in rows]

    @staticmethod
    def joined(parts: Sequence[Rows]) -> Rows:
        """All the rows of some parts, each once, in order."""
        parts = [part for part in parts if len(part)]
        if not parts:
            return Rows({}, np.empty(0, np.int64))
        names = parts[0].columns
        if any(part.columns.keys() != names.keys() for part in parts):
            raise MatroidValueError("the source changed between batches: their columns differ")
        numbers = np.concatenate([part.number_array() for part in parts])
        at = numbers.argsort(kind="stable")  # fast, since each part is sorted
        at = at[np.r_[True, np.diff(numbers[at]) > 0]]
        columns = {name: _take(_concatenate([part.columns[name] for part in parts]), at) for name in names}
        return Rows(columns, numbers[at])
