"""Independent sets that the user maintains: the backtracking and the incremental protocol."""

from __future__ import annotations

import ctypes
import functools
from collections.abc import Callable, Iterable
from typing import Any, Protocol

from matroidint._errors import MatroidTypeError, MatroidValueError
from matroidint._intake import arguments, sequences
from matroidint._intake.ground import Ground
from matroidint._native import abi, calls, compiled, library
from matroidint._native.library import Handle


class BacktrackingSet(Protocol):
    """An independent set that you maintain, for ``OracleMatroid(ground, backtracking=YourClass)``.

    It starts empty. One call may use several at once, so they must share nothing that changes.
    """

    def try_add(self, element: Any, /) -> bool:
        """Add an element that is not in the set if the set stays independent, and say whether you did."""

    def undo(self) -> object:
        """Take back the latest addition that still stands. There always is one."""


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


class CompiledSet(Protocol):
    """It has the functions of an mi_backtracking or an mi_incremental as attributes."""

    @property
    def open(self) -> Any: ...


# By keyword: the struct, and a set's methods in the order of relay.c.
PROTOCOLS: dict[str, tuple[type[ctypes.Structure], tuple[str, ...]]] = {
    "backtracking": (abi.Backtracking, ("try_add", "undo")),
    "incremental": (abi.Incremental, ("can_add", "add", "remove", "circuit")),
}


def is_compiled(protocol: str, given: Any) -> bool:
    attributes = (getattr(given, name, None) for name in ("open", *PROTOCOLS[protocol][1]))
    return compiled.is_function(given) or any(map(compiled.is_function, attributes))


def compiled_handle(ground: Ground, protocol: str, holder: Any) -> Handle:
    struct, methods = PROTOCOLS[protocol]
    wanted = f"{protocol} needs an object with the attributes open, {', '.join(methods)} and optionally close"
    if isinstance(holder, ctypes.CDLL):  # its open and close may well be those of the C library
        raise MatroidTypeError(f"{wanted}, such as a types.SimpleNamespace, and not a whole library")
    functions = {name: getattr(holder, name, None) for name in ("open", *methods, "close")}
    if functions["close"] is None:
        del functions["close"]
    for name, function in functions.items():
        if function is None:
            raise MatroidTypeError(f"{wanted}; this {type(holder).__name__} has no {name}")
    callbacks = compiled.struct_of(struct, functions)
    return Handle(f"mi_{protocol}_new", ground.n, ctypes.byref(callbacks), needed=(holder, functions))


def python_handle(ground: Ground, protocol: str, make: Any) -> Handle:
    struct, methods = PROTOCOLS[protocol]
    if not callable(make):
        hint = "; give the class, since a solve needs several sets" if hasattr(make, methods[0]) else ""
        raise MatroidTypeError(f"{protocol} must be callable, not {type(make).__name__}{hint}")
    callbacks, functions = library.new(struct), (functools.partial(_open, ground, protocol, make),)
    callbacks.user = id(functions)
    for name in ("open", *methods, "close"):
        setattr(callbacks, name, calls.callback(name))
    return Handle(f"mi_{protocol}_new", ground.n, ctypes.byref(callbacks), needed=functions)


def _open(ground: Ground, protocol: str, make: Callable[[], object]) -> tuple[Any, ...]:
    """A new set, as the state that relay.c holds until the library closes it."""
    made, names = make(), PROTOCOLS[protocol][1]
    methods: dict[str, Any] = {name: getattr(made, name, None) for name in names}
    for name, method in methods.items():
        if not callable(method):
            raise MatroidTypeError(f"the {protocol} set, a {type(made).__name__}, has no {name} method")
    if "circuit" in methods:
        methods["circuit"] = functools.partial(_write_circuit, ground, methods["circuit"])
    # The set comes last, to stay alive even if its methods are not bound to it.
    return ground.labels, functools.partial(arguments.truth, source=names[0]), *methods.values(), made


def _write_circuit(ground: Ground, circuit: Callable[[Any], Any], e: int, out: int, room: int) -> int:
    members = ground.locate("a circuit", sequences.listed("a circuit", circuit(ground.label(e))))
    if len(members) > room:
        raise MatroidValueError(f"a circuit has {len(members)} elements, and the set only {room - 1}")
    ctypes.memmove(out, members.tobytes(), members.nbytes)
    return len(members)
