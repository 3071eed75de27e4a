"""What the ready-made problems share: solve a model by position, and answer in the user's labels."""

from __future__ import annotations

import dataclasses
import functools
import math
from collections.abc import Callable, Container, Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import CertificateError, InfeasibleError, MatroidTypeError, MatroidValueError
from matroidint._intake import arguments
from matroidint._intake.spelling import Spelling
from matroidint._matroids.base import Matroid
from matroidint._native.library import Indices
from matroidint._solving.finder import Finder, Found
from matroidint._solving.intersect import Intersection
from matroidint._solving.options import warn_of_empty_minimum
from matroidint._solving.result import Result, View
from matroidint._solving.terms import Terms, explain_pins

_OPTIONS = {"epsilon", "size", "maximize", "method", "initial", "time_limit", "progress", "threads"}


def covered(result: Result, n: int) -> NDArray[np.bool_]:
    """Whether each element is in a result's cover."""
    flags = np.zeros(n, bool)
    flags[result.certificate.cover] = True
    return flags


def check_options(options: dict[str, Any], fixed: Container[str] = ()) -> None:
    for option in options:
        if not (option in _OPTIONS or option in Terms._fields) or option in fixed:
            raise MatroidTypeError(f"unexpected argument {option!r}")


def maximizes(options: dict[str, Any]) -> bool:
    return arguments.maximizes(options.get("maximize", True))


@dataclasses.dataclass
class Model(Finder):
    m1: Matroid
    m2: Matroid
    weights: NDArray[Any] | None
    # The user's labels for some of their positions.
    speller: Callable[[Indices], Spelling]
    # From a largest set, with its cover, to the words for why there is no larger.
    explain: Callable[[Result], str]
    view: View
    # The user's position for each element. Any further elements are blanks, which the user never sees.
    origin: Indices
    undirected: bool = False  # an edge may be named from either end
    # From a chosen set to an equally good one that the user would rather have.
    tidy: Callable[[Indices], Indices] | None = None
    # The user's positions, where some of them are no element because they can never be chosen.
    known: Indices | None = None
    finish: Callable[[Result, Indices], None] | None = None  # completes each result, given its elements

    def solve(self, options: dict[str, Any], **fixed: Any) -> Result:
        check_options(options, fixed)
        options = options | fixed
        size, maximize = options.get("size"), options.get("maximize", True)
        problem = Intersection(self.m1, self.m2, self.weights, size, maximize)
        inner = problem.solve(options, self)
        if problem.terms.require is None and problem.is_empty_minimum:
            warn_of_empty_minimum(stacklevel=3)
        if inner.status == "infeasible":
            words = explain_pins(inner, self.name) if problem.terms.has_pins else self.explain(inner)
            raise InfeasibleError(words, self._relabel(inner))
        if self.tidy is not None and inner.status == "optimal":
            inner.indices = self.tidy(inner.indices)
            inner.elements = inner.indices.tolist()
        return self._relabel(inner)

    def spell(self, indices: Indices) -> Spelling:
        return self.speller(indices)

    def name(self, elements: Indices) -> list[Any]:
        return self.spell(np.sort(self.origin[elements])).labels()

    def elements_at(self, indices: Indices) -> Indices | None:
        element_at = np.full(self.origin.max(initial=0) + 1, -1)
        element_at[self.origin] = np.arange(len(self.origin))
        if indices[-1] >= len(element_at) or (elements := element_at[indices]).min() < 0:
            return None
        return elements

    def find(self, what: str, labels: list[Any]) -> list[Found]:
        return [self._find(what, label) for label in labels]

    @functools.cached_property
    def _by_label(self) -> dict[Any, list[int | None]]:
        known = self.origin if self.known is None else self.known
        element_at = {position: e for e, position in enumerate(self.origin.tolist())}
        elements: dict[Any, list[int | None]] = {}
        for position, label in zip(known.tolist(), self.spell(known).labels(), strict=True):
            elements.setdefault(label, []).append(element_at.get(position))
        return elements

    def _find(self, what: str, given: Any) -> Found:
        label = tuple(given) if isinstance(given, list) else given
        if self.undirected and isinstance(label, tuple) and label not in self._by_label:
            label = (*label[1::-1], *label[2:])
        if not isinstance(label, Hashable) or label not in self._by_label:
            raise MatroidValueError(f"{what} has {given!r}, which is not in the problem")
        return self._by_label[label]

    def _relabel(self, inner: Result) -> Result:
        chosen = inner.indices[: inner.indices.searchsorted(len(self.origin))]
        snapshot = np.sort(self.origin[chosen])
        elements: Any = self.spell(snapshot)
        result = dataclasses.replace(inner, indices=snapshot.copy(), elements=elements)

        def check(own: Result) -> None:
            if not np.array_equal(own.indices, snapshot) or own.elements != elements.labels():
                raise CertificateError("the set is not the one that the certificate is for")
            assert inner._view.check is not None
            inner._view.check(dataclasses.replace(own, indices=inner.indices, elements=inner.elements))

        def margin(_: Result, label: Any) -> float:
            element = self.one("margin", label)
            return math.inf if element is None else inner.margin(element)

        result._view = self.view._replace(
            check=check, margin=margin, alternatives=lambda _: map(self._relabel, inner.alternatives())
        )
        if self.finish is not None and result.status != "infeasible":
            self.finish(result, chosen)
        return result
