"""Matroids that the user's own functions define."""

from __future__ import annotations

import ctypes
import numbers
from collections.abc import Callable, Hashable, Iterable
from typing import Any, Protocol

from matroidint._errors import MatroidTypeError, MatroidValueError
from matroidint._intake import arguments, sequences
from matroidint._intake.ground import Ground
from matroidint._matroids.base import Matroid
from matroidint._native import abi, calls, library
from matroidint._native.library import Handle


class IncrementalSet(Protocol):
    """An independent set that you maintain, for ``OracleMatroid(ground, incremental=YourClass)``.

    It starts empty. One call may make several.
    """

    def can_add(self, element: Any, /) -> bool:
        """Whether the set stays independent with an element that is not in it."""

    def add(self, element: Any, /) -> object:
        """Add an element that can be added."""

    def remove(self, element: Any, /) -> object:
        """Remove a member."""

    def circuit(self, element: Any, /) -> Iterable[Any]:
        """The members whose removal would let in an element that cannot be added, with it or not."""


class OracleMatroid(Matroid):
    """A matroid known through callbacks. Give one or both; ranks need far fewer queries.

    Parameters
    ----------
    ground : int or iterable
        The number of elements, or their labels.
    independent : callable, optional
        Takes a fresh list of elements, in no particular order, and says if it is independent.
    rank : callable, optional
        Takes such a list and returns the size of a largest independent subset.
    incremental : callable, optional
        Instead of those: makes an empty `IncrementalSet`, so that no whole set is ever passed.
    elements : sequence, optional
        The labels, where `ground` is a number.

    Notes
    -----
    Callbacks run on the calling thread, and an exception from one comes out as itself. The
    matroid pickles if they do.

    Examples
    --------
    >>> initials = OracleMatroid(["ant", "ape", "bee"], rank=lambda words: len({w[0] for w in words}))
    >>> initials.closure(["ant"])
    ['ant', 'ape']
    """

    __slots__ = ()

    def __init__(
        self,
        ground: int | Iterable[Hashable],
        *,
        independent: Callable[[list[Any]], object] | None = None,
        rank: Callable[[list[Any]], int] | None = None,
        incremental: Callable[[], IncrementalSet] | None = None,
        elements: Iterable[Hashable] | None = None,
    ) -> None:
        own = _ground_of(ground, elements)
        given = {"independent": independent, "rank": rank, "incremental": incremental}
        for name, callback in given.items():
            if callback is not None and not callable(callback):
                raise MatroidTypeError(f"{name} must be callable, not {type(callback).__name__}")
        if (independent is None and rank is None) == (incremental is None):
            raise MatroidValueError(
                "an OracleMatroid needs a callback: independent= or rank=, or else incremental="
            )
        if incremental is not None:
            handle = _incremental_handle(own, incremental)
        else:
            oracle = library.new(abi.Oracle)
            functions = _query(independent, arguments.truth, own.labels), _query(rank, _rank, own.labels)
            oracle.user = id(functions)
            if independent is not None:
                oracle.independent = calls.callback("first_query")
            if rank is not None:
                oracle.rank = calls.callback("second_query")
            handle = Handle("mi_oracle_new", own.n, ctypes.byref(oracle), needed=functions)
        self._define(own, handle, OracleMatroid, own.n, simple=False, **given)


def _ground_of(ground: Any, elements: Iterable[Hashable] | None) -> Ground:
    if not isinstance(ground, Iterable):
        return Ground(arguments.count("ground", ground), elements)
    if elements is not None:
        raise MatroidValueError("give the labels as ground or as elements, not as both")
    labels = sequences.listed("ground", ground)
    return Ground(len(labels), labels)


def _query(
    callback: Any, read: Callable[[Any], int], labels: tuple[Any, ...] | None
) -> Callable[[list[int]], int]:
    return lambda subset: read(callback(subset if labels is None else [labels[e] for e in subset]))


def _rank(answer: Any) -> int:
    if type(answer) is not int and not isinstance(answer, numbers.Real):
        raise MatroidTypeError(f"the rank callback returned {answer!r}, which is not a number")
    rank = float(answer)
    if not (abs(rank) < 2**53 and rank.is_integer()):  # the library judges the rest, and names the set
        raise MatroidValueError(f"the oracle gave the impossible rank {answer}")
    return int(rank)


def _incremental_handle(ground: Ground, make: Callable[[], IncrementalSet]) -> Handle:
    """A state is a tuple of functions, which the call that opened it keeps until it ends."""
    labels = ground.elements

    def open_set() -> int:
        made = make()
        for method in ("can_add", "add", "remove", "circuit"):
            if not callable(getattr(made, method, None)):
                raise MatroidTypeError(
                    f"the incremental set, a {type(made).__name__}, has no {method} method"
                )

        def circuit(e: int, out: int, room: int) -> int:
            members = ground.locate("a circuit", sequences.listed("a circuit", made.circuit(labels[e])))
            if len(members) > room:
                raise MatroidValueError(f"a circuit has {len(members)} elements, and the set only {room - 1}")
            ctypes.memmove(out, members.tobytes(), members.nbytes)
            return len(members)

        def can_add(e: int) -> int:
            return arguments.truth(made.can_add(labels[e]))

        return calls.keep((can_add, lambda e: made.add(labels[e]), lambda e: made.remove(labels[e]), circuit))

    callbacks, functions = library.new(abi.Incremental), (open_set,)
    callbacks.user = id(functions)
    for name in ("open", "can_add", "add", "remove", "circuit"):
        setattr(callbacks, name, calls.callback(name))
    return Handle("mi_incremental_new", ground.n, ctypes.byref(callbacks), needed=functions)
