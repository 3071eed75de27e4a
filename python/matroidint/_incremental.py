"""The incremental callback protocol."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Iterable
from typing import Any, Protocol

from . import _abi, _calls, _convert, _library
from ._errors import MatroidTypeError, MatroidValueError
from ._ground import Ground
from ._library import Handle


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
    """A state is its number among the objects of the call, which releases them as it ends."""
    labels = ground.elements

    def open_set(_user: None, state: Any) -> None:
        made = make()
        for method in ("can_add", "add", "remove", "circuit"):
            if not callable(getattr(made, method, None)):
                raise MatroidTypeError(
                    f"the incremental set, a {type(made).__name__}, has no {method} method"
                )
        _calls.call_objects().append(made)
        state[0] = len(_calls.call_objects())

    def can_add(state: int, e: int, out: Any) -> None:
        out[0] = _convert.truth(_calls.call_objects()[state - 1].can_add(labels[e]))

    def add(state: int, e: int) -> None:
        _calls.call_objects()[state - 1].add(labels[e])

    def remove(state: int, e: int) -> None:
        _calls.call_objects()[state - 1].remove(labels[e])

    def circuit(state: int, e: int, out: Any, room: int, count: Any) -> None:
        named = _convert.listed("a circuit", _calls.call_objects()[state - 1].circuit(labels[e]))
        members = ground.locate("a circuit", named)
        if len(members) > room:
            raise MatroidValueError(f"a circuit has {len(members)} elements, and the set only {room - 1}")
        ctypes.memmove(out, members.tobytes(), members.nbytes)
        count[0] = len(members)

    callbacks = _library.new(_abi.Incremental)
    callbacks.open = _abi.OpenFunction(_calls.shielded(open_set))
    callbacks.can_add = _abi.CanAddFunction(_calls.shielded(can_add))
    callbacks.add = _abi.ChangeFunction(_calls.shielded(add))
    callbacks.remove = _abi.ChangeFunction(_calls.shielded(remove))
    callbacks.circuit = _abi.CircuitFunction(_calls.shielded(circuit))
    return Handle("mi_incremental_new", ground.n, ctypes.byref(callbacks), needed=callbacks)
