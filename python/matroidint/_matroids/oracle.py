"""Matroids that the user's own functions define."""

from __future__ import annotations

import ctypes
import numbers
from collections.abc import Callable, Hashable, Iterable
from typing import Any

import numpy as np

from matroidint._errors import MatroidTypeError, MatroidValueError
from matroidint._intake import arguments, sequences
from matroidint._intake.ground import Ground
from matroidint._matroids import sets
from matroidint._matroids.base import Matroid
from matroidint._native import abi, calls, compiled, library
from matroidint._native.library import Handle


class OracleMatroid(Matroid):
    """A matroid known through callbacks.

    Give `backtracking`, or `incremental`, or one or both of `rank` and `independent`. The first two
    never pass a whole set, and suit large problems. Ranks need far fewer queries than independence.

    Parameters
    ----------
    ground : int or iterable
        The number of elements, or their labels.
    independent : callable, optional
        Takes a fresh list of elements, in no particular order, and says if it is independent.
    rank : callable, optional
        Takes such a list and returns the size of a largest independent subset.
    backtracking : callable, optional
        Makes a new, empty `BacktrackingSet`. Usually it is the class.
    incremental : callable, optional
        Makes a new, empty `IncrementalSet`.
    arrays : bool
        True gives `independent` and `rank` a fresh int64 array of positions, not a list of labels.
    elements : sequence, optional
        The labels, where `ground` is a number.

    Notes
    -----
    Callbacks run on the calling thread, and an exception from one comes out as itself. The
    matroid pickles if they do.

    A ctypes or cffi function pointer, a Numba ``cfunc`` or a ``scipy.LowLevelCallable`` with the
    signature in matroidint.h is called directly, without the GIL. For `backtracking` or
    `incremental`, give an object that has such functions as attributes, named as in the header.

    Examples
    --------
    >>> initials = OracleMatroid(["ant", "ape", "bee"], rank=lambda words: len({w[0] for w in words}))
    >>> initials.closure(["ant"])
    ['ant', 'ape']
    """

    __slots__ = ("_compiled",)

    def __init__(
        self,
        ground: int | Iterable[Hashable],
        *,
        independent: Callable[[Any], object] | compiled.LowLevelCallable | None = None,
        rank: Callable[[Any], int] | compiled.LowLevelCallable | None = None,
        backtracking: Callable[[], sets.BacktrackingSet] | sets.CompiledSet | None = None,
        incremental: Callable[[], sets.IncrementalSet] | sets.CompiledSet | None = None,
        arrays: bool = False,
        elements: Iterable[Hashable] | None = None,
    ) -> None:
        own = _ground_of(ground, elements)
        keywords: dict[str, Any] = {"independent": independent, "rank": rank, "incremental": incremental}
        # The newer keywords are pickled only where they are used, so that older releases open the rest.
        if backtracking is not None:
            keywords["backtracking"] = backtracking
        given = {name: callback for name, callback in keywords.items() if callback is not None}
        protocol = _protocol_of(given, arrays)
        if arrays:
            keywords["arrays"] = True
        if protocol is None:
            is_compiled = any(map(compiled.is_function, given.values()))
            handle = _compiled_handle(own, given) if is_compiled else _python_handle(own, given, arrays)
        else:
            is_compiled = sets.is_compiled(protocol, given[protocol])
            make = sets.compiled_handle if is_compiled else sets.python_handle
            handle = make(own, protocol, given[protocol])
        self._compiled = given if is_compiled else {}
        self._define(own, handle, OracleMatroid, own.n, simple=False, **keywords)

    def __reduce__(self) -> tuple[Any, ...]:
        for name, callback in self._compiled.items():
            compiled.require_picklable(name, callback)
        return super().__reduce__()

    def __deepcopy__(self, memo: dict[int, Any]) -> OracleMatroid:
        return self  # a copy would share the callbacks anyway, and they need not pickle


def _ground_of(ground: Any, elements: Iterable[Hashable] | None) -> Ground:
    if not isinstance(ground, Iterable):
        return Ground(arguments.count("ground", ground), elements)
    if elements is not None:
        raise MatroidValueError("give the labels as ground or as elements, not as both")
    labels = sequences.listed("ground", ground)
    return Ground(len(labels), labels)


def _protocol_of(given: dict[str, Any], arrays: Any) -> str | None:
    """The keyword that gives a set, or None for callbacks that take whole sets."""
    protocol = next((name for name in given if name in sets.PROTOCOLS), None)
    if not given or (protocol and len(given) > 1):
        raise MatroidValueError(
            "an OracleMatroid needs a callback: independent= or rank=, or else backtracking=, or else "
            f"incremental=; it was given {' and '.join(given) or 'none'}"
        )
    if not isinstance(arrays, bool | np.bool_):
        raise MatroidTypeError(f"arrays must be True or False, not {arrays!r}")
    if arrays and protocol:
        raise MatroidValueError(f"arrays=True is for rank and independent; {protocol} gets single elements")
    return protocol


def _compiled_handle(ground: Ground, given: dict[str, Any]) -> Handle:
    oracle = compiled.struct_of(abi.Oracle, given)
    return Handle("mi_oracle_new", ground.n, ctypes.byref(oracle), needed=tuple(given.values()))


def _python_handle(ground: Ground, given: dict[str, Any], arrays: bool) -> Handle:
    oracle, form = library.new(abi.Oracle), "array" if arrays else "query"
    for name, callback in given.items():
        if not callable(callback):
            raise MatroidTypeError(f"{name} must be callable, not {type(callback).__name__}")
        setattr(oracle, name, calls.callback(f"second_{form}" if name == "rank" else f"first_{form}"))
    functions = (
        _query(given.get("independent"), arguments.truth, ground.labels, arrays),
        _query(given.get("rank"), _rank, ground.labels, arrays),
    )
    oracle.user = id(functions)
    return Handle("mi_oracle_new", ground.n, ctypes.byref(oracle), needed=functions)


def _query(
    callback: Any, read: Callable[[Any], int], labels: tuple[Any, ...] | None, arrays: bool
) -> Callable[[Any], int]:
    if arrays:
        return lambda copy: read(callback(np.frombuffer(copy, np.int64)))
    return lambda subset: read(callback(subset if labels is None else [labels[e] for e in subset]))


def _rank(answer: Any) -> int:
    if type(answer) is not int and not isinstance(answer, numbers.Real):
        raise MatroidTypeError(f"the rank callback returned {answer!r}, which is not a number")
    rank = float(answer)
    if not (abs(rank) < 2**53 and rank.is_integer()):  # the library judges the rest, and names the set
        raise MatroidValueError(f"the oracle gave the impossible rank {answer}")
    return int(rank)
