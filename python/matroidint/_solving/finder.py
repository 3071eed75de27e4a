"""From the user's labels to a problem's elements."""

from __future__ import annotations

import abc
from collections.abc import Sequence
from typing import Any

import numpy as np

from matroidint._errors import MatroidValueError
from matroidint._intake import sequences
from matroidint._intake.ground import Ground
from matroidint._intake.spelling import Spelling
from matroidint._native.library import Indices
from matroidint._solving.result import Result

# The elements that one label names. None stands for one that can never be chosen.
Found = Sequence[int | None]


class Finder(abc.ABC):
    """`what` is the argument that some labels were given as. Indices are a result's, which in a
    ready-made problem are not the elements that the library sees.
    """

    noun = "element"

    @abc.abstractmethod
    def spell(self, indices: Indices) -> Spelling: ...

    @abc.abstractmethod
    def find(self, what: str, labels: list[Any]) -> list[Found]:
        """Refuses a label that the problem does not know."""

    @abc.abstractmethod
    def elements_at(self, indices: Indices) -> Indices | None:
        """At some increasing indices, unless one of them can never be chosen."""

    def name(self, elements: Indices) -> list[Any]:
        return self.spell(elements).labels()

    def recall(self, result: Result) -> Indices | None:
        """A result's elements by its indices, if those have its labels here too."""
        indices = result.indices  # which anyone may have made or changed
        if type(indices) is not np.ndarray or indices.dtype != np.int64 or indices.ndim != 1:
            return None
        if not len(indices) or indices[0] < 0 or (indices[1:] <= indices[:-1]).any():
            return None
        elements = self.elements_at(indices)
        return elements if elements is not None and result._has_labels(self.spell(indices)) else None

    def one(self, what: str, label: Any) -> int | None:
        return self._single(what, label, self.find(what, [label])[0])

    def locate(self, what: str, given: Any) -> Indices:
        """Each element once. Of those that share a label, forbid takes all, and initial the last."""
        labels, located = sequences.listed(what, given), list[int]()
        for label, found in zip(labels, self.find(what, labels) if labels else (), strict=True):
            if what == "require":
                self._single(what, label, found)
            usable = [element for element in found if element is not None]
            if not usable and what != "forbid":
                raise MatroidValueError(f"{what} has {label!r}, which cannot be chosen")
            located += usable if what == "forbid" else usable[-1:]
        return np.array(list(dict.fromkeys(located)), np.int64)

    def _single(self, what: str, label: Any, found: Found) -> int | None:
        if len(found) > 1:
            raise MatroidValueError(f"{what} has {label!r}, which names {len(found)} {self.noun}s")
        return found[0]


class GroundFinder(Finder):
    """In a ground set, each label is one element."""

    def __init__(self, ground: Ground) -> None:
        self._ground = ground

    def spell(self, indices: Indices) -> Spelling:
        return Spelling((self._ground.labels, indices.copy()))

    def find(self, what: str, labels: list[Any]) -> list[Found]:
        return [self.locate(what, [label]).tolist() for label in labels]

    def elements_at(self, indices: Indices) -> Indices | None:
        return indices if indices[-1] < self._ground.n else None

    def locate(self, what: str, given: Any) -> Indices:
        return self._ground.locate(what, given)
