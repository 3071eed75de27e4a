"""From the user's labels for pairs to their indices, and in words why pinned pairs leave no matching."""

from __future__ import annotations

import copy
import dataclasses
import functools
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from matroidint._errors import MatroidValueError
from matroidint._intake.pairs import Names, Rule, Table
from matroidint._intake.spelling import Spelling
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

    def spell(self, indices: Indices, rows: Indices, columns: Indices) -> Spelling:
        keys = [] if self.keys is None else [(self.keys, indices)]
        return Spelling((self.names[0], rows), (self.names[1], columns), *keys)


@dataclasses.dataclass
class PairFinder(Finder):
    table: Table
    rule: Rule
    naming: Naming
    noun = "pair"

    def spell(self, indices: Indices) -> Spelling:
        return self.naming.spell(indices, *self.table.ends(indices))

    def elements_at(self, indices: Indices) -> Indices | None:
        are_pairs = indices[-1] < self.table.count and self.table.has(self.rule, indices).all()
        return indices if are_pairs else None

    def find(self, what: str, labels: list[Any]) -> list[Found]:
        """A label without its key names all the parallel edges, so an initial set needs the keys."""
        wanted, keys = [self._cell_and_key(what, label) for label in labels], self.naming.keys
        cells, width = sorted({own[0] for own in wanted}), self.table.shape[1]
        indices = self.table.entries_in(np.array(cells, np.int64))
        rows, columns = (own.tolist() for own in self.table.ends(indices))
        found: dict[tuple[Any, ...], list[int]] = {}
        for at in self.table.has(self.rule, indices).nonzero()[0].tolist():
            index, cell = int(indices[at]), rows[at] * width + columns[at]
            if keys is None or what != "initial":
                found.setdefault((cell,), []).append(index)
            if keys is not None:
                found[cell, keys[index]] = [index]
        return [found.get(own) or (None,) for own in wanted]

    @functools.cached_property
    def _places(self) -> list[dict[Any, int]]:
        """The last line that has each label, as its complement if others have it too."""
        places: list[dict[Any, int]] = [{}, {}]
        for own, names in zip(places, self.table.names, strict=True):
            for at, label in enumerate(names):
                own[label] = ~at if label in own else at
        return places

    def _cell_and_key(self, what: str, given: Any) -> tuple[Any, ...]:
        label = tuple(given) if isinstance(given, list | tuple | np.ndarray) else ()
        if len(label) < 2 or not all(isinstance(end, Hashable) for end in label):
            raise MatroidValueError(f"{what} has {given!r}, which is not a pair of a row and a column")
        if self.naming.undirected and label[0] not in self._places[0]:
            label = (label[1], label[0], *label[2:])
        lines = []
        for noun, end, places in zip(("row", "column"), label, self._places, strict=False):
            if (at := places.get(end)) is None or (at < 0 and what != "initial"):
                raise MatroidValueError(f"{what} has {given!r}, but there is no single {noun} {end!r}")
            lines.append(max(at, ~at))
        return lines[0] * self.table.shape[1] + lines[1], *label[2:]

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
