"""From the user's labels for pairs to their indices, and in words why pinned pairs leave no matching."""

from __future__ import annotations

import copy
import dataclasses
import functools
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np

from matroidint._errors import MatroidValueError
from matroidint._intake.pairs import Dense, Pairs, Rule, Stored, Table
from matroidint._native.library import Indices
from matroidint._problems.loads import Loads, explain
from matroidint._solving.questions import CLASH, Terms
from matroidint._solving.result import Result
from matroidint._words import counted, some

# The user's labels, from the indices, the rows and the columns of some pairs.
Namer = Callable[[Indices, Indices, Indices], list[Any]]


@dataclasses.dataclass
class PairFinder:
    table: Table
    rule: Rule
    namer: Namer
    undirected: bool = False  # a pair may be named from either end

    @functools.cached_property
    def _places(self) -> list[dict[Any, int]]:
        """A label that several lines have is at -1."""
        places: list[dict[Any, int]] = [{}, {}]
        for own, names in zip(places, self.table.names, strict=True):
            for at, label in enumerate(names):
                own[label] = -1 if label in own else at
        return places

    @functools.cached_property
    def _listed(self) -> Pairs:
        assert isinstance(self.table, Stored)
        return self.table.pairs(self.rule)

    def lines(self, indices: Indices) -> tuple[Indices, Indices]:
        if self.table.index_of(0, 0) is not None:
            return np.divmod(indices, max(1, self.table.shape[1]))
        at = self._listed.indices.searchsorted(indices)
        return self._listed.rows[at], self._listed.columns[at]

    def name(self, indices: Indices) -> list[Any]:
        return self.namer(indices, *self.lines(indices))

    def find(self, what: str, given: Any) -> list[int]:
        """The entries that a label names, which are none for a row and a column that make no pair."""
        label = tuple(given) if isinstance(given, list | tuple | np.ndarray) else ()
        rows, columns = self._places
        if len(label) < 2 or not all(isinstance(end, Hashable) for end in label):
            raise MatroidValueError(f"{what} has {given!r}, which is not a pair of a row and a column")
        if self.undirected and label[0] not in rows:
            label = (label[1], label[0], *label[2:])
        for noun, end, places in zip(("row", "column"), label, self._places, strict=False):
            if places.get(end, -1) < 0:
                raise MatroidValueError(f"{what} has {given!r}, but there is no single {noun} {end!r}")
        row, column = rows[label[0]], columns[label[1]]
        if (index := self.table.index_of(row, column)) is not None:
            is_absent = isinstance(self.table, Dense) and not self.table.has(self.rule, row, column)
            return [] if is_absent or len(label) > 2 else [index]
        found = self._listed.indices[(self._listed.rows == row) & (self._listed.columns == column)]
        return [
            int(at) for at, own in zip(found, self.name(found), strict=True) if own[: len(label)] == label
        ]

    def one(self, what: str, given: Any) -> int | None:
        if len(found := self.find(what, given)) > 1:
            raise MatroidValueError(f"{what} has {given!r}, which names {len(found)} pairs")
        return found[0] if found else None

    def locate(self, what: str, labels: list[Any]) -> list[int]:
        if what == "forbid":
            return [index for label in labels for index in self.find(what, label)]
        found = [self.one(what, label) for label in labels]
        if None in found:
            raise MatroidValueError(f"{what} has {labels[found.index(None)]!r}, which cannot be chosen")
        return [index for index in found if index is not None]

    def explain(self, sides: Sequence[Loads], largest: Result) -> str:
        terms, size, rest = Terms.of(largest.certificate), largest.certificate.size, []
        required = np.empty(0, np.int64) if terms.require is None else terms.require
        for side, lines in zip(sides, self.lines(required), strict=True):
            taken, left = np.bincount(lines, minlength=len(side.names)), copy.copy(side)
            left.most, left.least = side.each(side.most) - taken, np.maximum(0, side.each(side.least) - taken)
            rest.append(left)
            for line in np.flatnonzero(left.most < 0)[:1]:
                most = counted(int(side.each(side.most)[line]), "pair")
                crowd = some(self.name(required[lines == line]))
                return f"{crowd} are required, and {side.noun} {side.names[line]!r} takes at most {most}"
        if largest.certificate.shortage == CLASH:
            return f"{some(self.name(required))} are required, and the size is only {size}"
        others = copy.copy(largest)
        others.indices = np.setdiff1d(largest.indices, required)
        others.certificate = copy.copy(largest.certificate)
        others.certificate.size = size - len(required) if isinstance(size, int) else size
        words = explain(rest, others, self.table.shape == largest.shape)
        return f"{terms.in_words(self.name)}, {'among the other pairs ' * bool(len(required))}{words}"
