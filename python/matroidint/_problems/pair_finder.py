"""From the user's labels for pairs to their indices, and in words why pinned pairs leave no matching."""

from __future__ import annotations

import copy
import dataclasses
import functools
from collections import Counter
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from matroidint._errors import MatroidValueError
from matroidint._intake.pairs import Names, Rule, Table
from matroidint._native.library import Indices
from matroidint._problems.loads import Loads, explain
from matroidint._solving.finder import Finder, Found
from matroidint._solving.result import Result
from matroidint._solving.terms import CLASH, Terms
from matroidint._words import counted, some


class Naming(NamedTuple):
    """All that the labels of pairs are made from."""

    names: Names
    keys: Sequence[Any] | None = None  # by entry, in a multigraph
    undirected: bool = False  # a pair may be named from either end

    def labels(self, indices: Indices, rows: Indices, columns: Indices) -> list[Any]:
        parts = [
            at.tolist() if isinstance(own, range) else map(own.__getitem__, at.tolist())
            for own, at in zip((*self.names, self.keys), (rows, columns, indices), strict=True)
            if own is not None
        ]
        return list(zip(*parts, strict=True))


class Chosen(NamedTuple):
    """A matching's elements, until they are first used."""

    naming: Naming
    indices: Indices
    rows: Indices
    columns: Indices

    def __call__(self, _: Result) -> list[Any]:
        return self.naming.labels(self.indices, self.rows, self.columns)


@dataclasses.dataclass
class PairFinder(Finder):
    table: Table
    rule: Rule
    naming: Naming
    noun = "pair"

    def name(self, elements: Indices) -> list[Any]:
        return self.naming.labels(elements, *self.table.ends(elements))

    def recall(self, result: Result) -> Indices | None:
        indices, stored = result.indices, vars(result)["elements"]
        if indices[-1] >= self.table.count or not self.table.has(self.rule, indices).all():
            return None
        if isinstance(stored, Chosen) and stored.naming == self.naming:
            here = indices, *self.table.ends(indices)
            if all(map(np.array_equal, here, (stored.indices, stored.rows, stored.columns))):
                return indices
        return indices if self.name(indices) == result.elements else None

    def find(self, what: str, labels: list[Any]) -> list[Found]:
        """A label without its key names all the parallel edges."""
        wanted, keys = [self._cell_and_key(what, label) for label in labels], self.naming.keys
        indices = self.table.entries_in(np.array(sorted({own[0] for own in wanted}), np.int64))
        indices = indices[self.table.has(self.rule, indices)]
        rows, columns = self.table.ends(indices)
        found: dict[tuple[Any, ...], list[int]] = {}
        for index, cell in zip(
            indices.tolist(), (rows * self.table.shape[1] + columns).tolist(), strict=True
        ):
            found.setdefault((cell,), []).append(index)
            if keys is not None:
                found[cell, keys[index]] = [index]
        return [found.get(own) or (None,) for own in wanted]

    @functools.cached_property
    def _places(self) -> list[tuple[dict[Any, int], Counter[Any]]]:
        """For each side: the last line that has each label, and how many have it."""
        return [({label: at for at, label in enumerate(names)}, Counter(names)) for names in self.table.names]

    def _cell_and_key(self, what: str, given: Any) -> tuple[Any, ...]:
        label = tuple(given) if isinstance(given, list | tuple | np.ndarray) else ()
        (rows, _), (columns, _) = self._places
        if len(label) < 2 or not all(isinstance(end, Hashable) for end in label):
            raise MatroidValueError(f"{what} has {given!r}, which is not a pair of a row and a column")
        if self.naming.undirected and label[0] not in rows:
            label = (label[1], label[0], *label[2:])
        for noun, end, (_, counts) in zip(("row", "column"), label, self._places, strict=False):
            if not counts[end] or (counts[end] > 1 and what != "initial"):
                raise MatroidValueError(f"{what} has {given!r}, but there is no single {noun} {end!r}")
        return rows[label[0]] * self.table.shape[1] + columns[label[1]], *label[2:]

    def explain(self, sides: Sequence[Loads], largest: Result) -> str:
        terms, size, rest = Terms.of(largest.certificate), largest.certificate.size, []
        required = np.empty(0, np.int64) if terms.require is None else terms.require
        for side, lines in zip(sides, self.table.ends(required), strict=True):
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
