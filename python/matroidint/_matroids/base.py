"""What every matroid can do."""

from __future__ import annotations

import ctypes
import functools
import operator
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from matroidint._errors import MatroidTypeError, MatroidValueError
from matroidint._intake import arguments
from matroidint._intake.ground import Ground
from matroidint._intake.weights import Weights, weight_array
from matroidint._native import calls, library
from matroidint._native.library import Handle, Indices

# Up to this size, the simplest kinds answer anything within a few milliseconds.
_BRIEF_ELEMENTS = 1000


class Matroid:
    """The base of every matroid. Matroids are immutable, picklable and safe to share.

    Elements are named by their labels, or by position where a matroid has none. A subset is any
    iterable of elements.
    """

    __slots__ = ("__weakref__", "_brief", "_ground", "_handle", "_keywords", "_recipe")

    def __init__(self) -> None:
        raise MatroidTypeError("Matroid is abstract; for a matroid of your own, use OracleMatroid")

    def _define(
        self, ground: Ground, handle: Handle, *recipe: Any, simple: bool = False, **keywords: Any
    ) -> None:
        """The recipe is a public callable and its arguments. A pickle adds the keywords and the labels."""
        self._ground, self._handle, self._recipe, self._keywords = ground, handle, recipe, keywords
        self._brief = simple and ground.n <= _BRIEF_ELEMENTS

    def __reduce__(self) -> tuple[Any, ...]:
        make, arguments = self._recipe[0], self._recipe[1:]
        if make in vars(Matroid).values():  # a method, which pickles through its owner
            return operator.methodcaller(make.__name__, *arguments[1:]), arguments[:1]
        labels = {"elements": self._ground.labels} if isinstance(make, type) else {}
        return functools.partial(make, **self._keywords, **labels), arguments

    def __copy__(self) -> Matroid:
        return self

    def __len__(self) -> int:
        return self._ground.n

    def __repr__(self) -> str:
        return f"<{type(self).__name__} on {len(self)} elements>"

    @property
    def elements(self) -> Sequence[Any]:
        """The labels of the elements, in order."""
        return self._ground.elements

    def rank(self, subset: Iterable[Any] | None = None) -> int:
        """The size of a largest independent part of the subset, or of the whole ground set."""
        return self._ask("mi_matroid_rank", self._ground.locate("the subset", subset))

    def is_independent(self, subset: Iterable[Any]) -> bool:
        """Whether the subset is independent."""
        return bool(self._ask("mi_matroid_independent", self._ground.locate("the subset", subset)))

    def closure(self, subset: Iterable[Any]) -> list[Any]:
        """The elements that the subset spans, in ground set order."""
        return self._ground.name(self._list("mi_matroid_closure", self._ground.locate("the subset", subset)))

    def circuit(self, subset: Iterable[Any] | None = None) -> list[Any]:
        """A minimal dependent part of the subset, in ground set order.

        For an independent set plus one element, that is the fundamental circuit. Raises
        ValueError if the subset is independent.
        """
        circuit = self._list("mi_matroid_circuit", self._ground.locate("the subset", subset))
        if not len(circuit):
            raise MatroidValueError("the subset is independent, so it holds no circuit")
        return self._ground.name(circuit)

    def max_weight_independent(self, weights: Weights | None = None) -> list[Any]:
        """A heaviest independent set, in ground set order. Weights are as for `intersect`."""
        order = self._ground.locate("the ground set", None)
        if weights is not None:
            array = weight_array(weights, self._ground)
            order = order[array > 0]
            order = order[np.argsort(-array[order], kind="stable")]
        return self._ground.name(np.sort(self._list("mi_matroid_greedy", order)))

    def dual(self) -> Matroid:
        """The matroid whose bases are the complements of this one's."""
        handle = Handle("mi_dual_new", self._handle.value, needed=[self._handle])
        return derived(self._ground, handle, Matroid.dual, self)

    def truncate(self, k: int) -> Matroid:
        """The independent sets of at most `k` elements."""
        k = arguments.count("k", k)
        handle = Handle("mi_truncation_new", self._handle.value, k, needed=[self._handle])
        return derived(self._ground, handle, Matroid.truncate, self, k)

    def delete(self, subset: Iterable[Any]) -> Matroid:
        """The matroid without the subset. The other elements keep their labels."""
        gone, kept = self._divide(subset)
        handle = restriction(self._handle, kept)
        return derived(self._ground.part(kept), handle, Matroid.delete, self, self._ground.name(gone))

    def contract(self, subset: Iterable[Any]) -> Matroid:
        """What can still be added once the subset is taken. The other elements keep their labels."""
        gone, kept = self._divide(subset)
        handle = Handle("mi_contraction_new", self._handle.value, gone, len(gone), needed=[self._handle])
        return derived(self._ground.part(kept), handle, Matroid.contract, self, self._ground.name(gone))

    def _divide(self, subset: Iterable[Any]) -> tuple[Indices, Indices]:
        inside = self._ground.locate("the subset", subset)
        return inside, np.delete(np.arange(len(self), dtype=np.int64), inside)

    def _ask(self, question: str, subset: Indices, *out: int) -> int:
        answer, given = ctypes.c_int64(), (self._handle.value, library.address(subset), len(subset))
        calls.ask(question, given, (*out, ctypes.byref(answer)), brief=self._brief)
        return answer.value

    def _list(self, question: str, subset: Indices) -> Indices:
        out = np.empty(len(self), np.int64)
        return out[: self._ask(question, subset, library.address(out))]


def derived(ground: Ground, handle: Handle, *recipe: Any) -> Matroid:
    matroid = Matroid.__new__(Matroid)
    matroid._define(ground, handle, *recipe)
    return matroid


def require_matroid(name: str, value: object) -> Matroid:
    if not isinstance(value, Matroid):
        raise MatroidTypeError(f"{name} must be a matroid, not {type(value).__name__}")
    return value


def aligned(first: Matroid, second: Matroid) -> tuple[Ground, Handle]:
    """The common ground set, and the second matroid in its order."""
    order = require_matroid("m1", first)._ground.align(require_matroid("m2", second)._ground)
    has_no_labels = first._ground.labels is None and order is None
    ground = second._ground if has_no_labels and second._ground.labels is not None else first._ground
    return ground, second._handle if order is None else restriction(second._handle, order)


def restriction(handle: Handle, kept: Indices) -> Handle:
    return Handle("mi_restriction_new", handle.value, kept, len(kept), needed=[handle])
