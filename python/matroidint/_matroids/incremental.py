"""The incremental callback protocol."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Iterable
from typing import Any, Protocol

from matroidint._errors import MatroidTypeError, MatroidValueError
from matroidint._intake import arguments, sequences
from matroidint._intake.ground import Ground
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


def incremental_handle(ground: Ground, make: Callable[[], IncrementalSet]) -> Handle:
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

        return calls.keep(
            (
                lambda e: arguments.truth(made.can_add(labels[e])),
                lambda e: made.add(labels[e]),
                lambda e: made.remove(labels[e]),
                circuit,
            )
        )

    callbacks, functions = library.new(abi.Incremental), (open_set,)
    callbacks.user = id(functions)
    for name in ("open", "can_add", "add", "remove", "circuit"):
        setattr(callbacks, name, calls.callback(name))
    return Handle("mi_incremental_new", ground.n, ctypes.byref(callbacks), needed=functions)
