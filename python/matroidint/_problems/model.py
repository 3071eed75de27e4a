"""What the ready-made problems share: solve a model by position, and answer in the user's labels."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Container, Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import CertificateError, InfeasibleError, MatroidTypeError, MatroidValueError
from matroidint._intake import arguments, sequences
from matroidint._matroids.base import Matroid
from matroidint._native.library import Indices
from matroidint._solving.intersect import intersect
from matroidint._solving.result import Result, View

_OPTIONS = ("epsilon", "size", "maximize", "method", "initial", "time_limit", "progress", "threads")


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
    # The elements of the last result.
    chosen: Indices = dataclasses.field(init=False)

    def solve(self, options: dict[str, Any], **fixed: Any) -> Result:
        check_options(options, fixed)
        if options.get("initial") is not None:
            everything = np.arange(len(self.m1)) if self.origin is None else self.origin
            options = {
                **options,
                "initial": locate(options["initial"], everything, self.name, self.undirected),
            }
        try:
            return self._relabel(intersect(self.m1, self.m2, self.weights, **options, **fixed))
        except InfeasibleError as error:
            raise InfeasibleError(self.explain(error.result), self._relabel(error.result)) from None

    def _relabel(self, inner: Result) -> Result:
        if self.tidy is not None and inner.status == "optimal":
            inner.indices = self.tidy(inner.indices)
            inner.elements = inner.indices.tolist()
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

        result._view = self.view._replace(check=check)
        return result
