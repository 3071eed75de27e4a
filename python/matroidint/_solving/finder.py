"""From the user's labels to a problem's elements."""

from __future__ import annotations

import abc
from collections.abc import Sequence
from typing import Any

import numpy as np

from matroidint._errors import MatroidValueError
from matroidint._intake import sequences
from matroidint._intake.ground import Ground
from matroidint._native.library import Indices
from matroidint._solving.result import Result

# The elements that one label names. None stands for one that can never be chosen.
Found = Sequence[int | None]


class Finder(abc.ABC):
    """`what` is the argument that some labels were given as."""

    noun = "element"

    @abc.abstractmethod
    def name(self, elements: Indices) -> list[Any]: ...

    @abc.abstractmethod
    def find(self, what: str, labels: list[Any]) -> list[Found]:
        """Refuses a label that the problem does not know."""

    @abc.abstractmethod
    def recall(self, result: Result) -> Indices | None:
        """The elements at a result's indices, which increase, if they have its labels here too."""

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

    def name(self, elements: Indices) -> list[Any]:
        return self._ground.name(elements)

    def find(self, what: str, labels: list[Any]) -> list[Found]:
        return [self.locate(what, [label]).tolist() for label in labels]

    def recall(self, result: Result) -> Indices | None:
        indices = result.indices
        return indices if indices[-1] < self._ground.n and self.name(indices) == result.elements else None

    def locate(self, what: str, given: Any) -> Indices:
        return self._ground.locate(what, given)
