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
from matroidint._intake import arguments, sequences
from matroidint._matroids.base import Matroid
from matroidint._native.library import Indices
from matroidint._solving.intersect import intersect
from matroidint._solving.questions import Terms, explain_pins
from matroidint._solving.result import Result, View

_OPTIONS = (
    "epsilon",
    "size",
    "maximize",
    "method",
    "initial",
    "time_limit",
    "progress",
    "threads",
    *Terms._fields,
)


def covered(result: Result, n: int) -> NDArray[np.bool_]:
    """Whether each element is in a result's cover."""
    flags = np.zeros(n, bool)
    flags[result.certificate.cover] = True
    return flags


def check_options(options: dict[str, Any], fixed: Container[str] = ()) -> None:
    for option in options:
        if option not in _OPTIONS or option in fixed:
            raise MatroidTypeError(f"unexpected argument {option!r}")


def maximizes(options: dict[str, Any]) -> bool:
    return arguments.maximizes(options.get("maximize", True))


def locate(
    initial: Any, everything: Indices, name: Callable[[Indices], Any], undirected: bool = False
) -> list[int]:
    """Where a set of the user's labels is among some of their positions, which increase."""
    if (
        isinstance(initial, Result)
        and np.isin(initial.indices, everything).all()
        and name(initial.indices) == initial.elements
    ):
        return list(everything.searchsorted(initial.indices))  # labels may repeat
    positions = {label: i for i, label in enumerate(name(everything))}
    located = []
    for given in sequences.listed("initial", initial):
        label = tuple(given) if isinstance(given, list) else given
        if undirected and isinstance(label, tuple) and label not in positions:
            label = (*label[1::-1], *label[2:])
        if not isinstance(label, Hashable) or label not in positions:
            raise MatroidValueError(f"initial has {given!r}, which cannot be chosen")
        located.append(positions[label])
    return located


@dataclasses.dataclass
class Model:
    m1: Matroid
    m2: Matroid
    weights: NDArray[Any] | None
    # The user's labels for some of their positions.
    name: Callable[[Indices], Any]
    # From a largest set, with its cover, to the words for why there is no larger.
    explain: Callable[[Result], str]
    view: View
    # The user's position for each element, where that is not its own.
    origin: Indices | None = None
    undirected: bool = False  # an edge may be named from either end
    # From a chosen set to an equally good one that the user would rather have.
    tidy: Callable[[Indices], Indices] | None = None
    # The user's positions, where some of them are no element because they can never be chosen.
    known: Indices | None = None
    finish: Callable[[Result], None] | None = None  # completes each result
    # The elements of the last result.
    chosen: Indices = dataclasses.field(init=False)

    def solve(self, options: dict[str, Any], **fixed: Any) -> Result:
        check_options(options, fixed)
        options = options | Terms.read(options, self._locate, self._names)._asdict()
        if options.get("initial") is not None:
            order = np.argsort(self._origin, kind="stable")
            options["initial"] = order[
                locate(options["initial"], self._origin[order], self.name, self.undirected)
            ]
        try:
            inner = intersect(self.m1, self.m2, self.weights, **options, **fixed)
        except InfeasibleError as error:
            has_pins = Terms.of(error.certificate).has_pins
            words = explain_pins(error.result, self._names) if has_pins else self.explain(error.result)
            raise InfeasibleError(words, self._relabel(error.result)) from None
        if self.tidy is not None and inner.status == "optimal":
            inner.indices = self.tidy(inner.indices)
            inner.elements = inner.indices.tolist()
        return self._relabel(inner)

    @property
    def _origin(self) -> Indices:
        return np.arange(len(self.m1)) if self.origin is None else self.origin

    def _names(self, elements: Indices) -> Any:
        return self.name(np.sort(self._origin[elements]))

    @functools.cached_property
    def _elements(self) -> dict[Any, list[int | None]]:
        """By label. None stands for one that can never be chosen."""
        known = self._origin if self.known is None else self.known
        element_at = {position: e for e, position in enumerate(self._origin.tolist())}
        elements: dict[Any, list[int | None]] = {}
        for position, label in zip(known.tolist(), self.name(known), strict=True):
            elements.setdefault(label, []).append(element_at.get(position))
        return elements

    def _find(self, what: str, given: Any) -> list[int | None]:
        label = tuple(given) if isinstance(given, list) else given
        if self.undirected and isinstance(label, tuple) and label not in self._elements:
            label = (*label[1::-1], *label[2:])
        if not isinstance(label, Hashable) or label not in self._elements:
            raise MatroidValueError(f"{what} has {given!r}, which is not in the problem")
        if len(found := self._elements[label]) > 1 and what != "forbid":
            raise MatroidValueError(f"{what} has {given!r}, which names {len(found)} elements")
        return found

    def _locate(self, what: str, labels: list[Any]) -> list[int]:
        found = [e for label in labels for e in self._find(what, label)]
        if what == "require" and None in found:
            raise MatroidValueError(f"require has {labels[found.index(None)]!r}, which cannot be chosen")
        return [e for e in found if e is not None]

    def _relabel(self, inner: Result) -> Result:
        self.chosen = inner.indices
        indices = inner.indices.copy() if self.origin is None else np.sort(self.origin[inner.indices])
        result, snapshot = (
            dataclasses.replace(inner, indices=indices, elements=self.name(indices)),
            indices.copy(),
        )

        def check(own: Result) -> None:
            if not np.array_equal(own.indices, snapshot) or own.elements != self.name(snapshot):
                raise CertificateError("the set is not the one that the certificate is for")
            assert inner._view.check is not None
            inner._view.check(dataclasses.replace(own, indices=inner.indices, elements=inner.elements))

        def margin(_: Result, label: Any) -> float:
            (element,) = self._find("margin", label)
            return math.inf if element is None else inner.margin(element)

        result._view = self.view._replace(
            check=check, margin=margin, alternatives=lambda _: map(self._relabel, inner.alternatives())
        )
        if self.finish is not None and result.status != "infeasible":
            self.finish(result)
        return result
