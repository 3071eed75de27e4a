"""Pins and objectives on their way to the library, and what can be asked of an optimal result."""

from __future__ import annotations

import ctypes
import functools
import math
import threading
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from matroidint._errors import MatroidTypeError, MatroidValueError
from matroidint._intake import sequences
from matroidint._native import abi, calls, library
from matroidint._native.library import Indices, Loan, address
from matroidint._solving.claims import unchanged
from matroidint._solving.result import Certificate, Result, View
from matroidint._words import counted, some

CLASH = "required clash"


class Terms(NamedTuple):
    """What a problem asks beyond its size. The fields are also a certificate's."""

    require: Indices | None = None
    forbid: Indices | None = None
    objective: str = "sum"

    @classmethod
    def read(
        cls,
        options: dict[str, Any],
        locate: Callable[[str, list[Any]], Any],
        name: Callable[[Indices], Any],
    ) -> Terms:
        if all(options.get(own) is None for own in ("require", "forbid")):
            return cls(None, None, options.get("objective", "sum"))
        require, forbid = (
            np.unique(np.asarray(locate(own, _elements(own, options.get(own))), np.int64))
            for own in ("require", "forbid")
        )
        if len(both := np.intersect1d(require, forbid)):
            raise MatroidValueError(f"{some(name(both))} cannot be both required and forbidden")
        return cls(require, forbid, options.get("objective", "sum"))

    @classmethod
    def of(cls, certificate: Certificate) -> Terms:
        require, forbid = (
            None if own is None else unchanged("pins", own, np.int64)
            for own in (certificate.require, certificate.forbid)
        )
        return cls(require, forbid, certificate.objective)

    @classmethod
    def lent(cls, loan: Loan) -> Terms:
        raw = loan.raw
        return cls(
            loan.array(raw.require, raw.require_count, np.int64),
            loan.array(raw.forbid, raw.forbid_count, np.int64),
        )

    @property
    def has_pins(self) -> bool:
        return any(own is not None and len(own) for own in (self.require, self.forbid))

    def describe(self, struct: Any) -> None:
        """The caller keeps these terms alive."""
        if not isinstance(self.objective, str) or self.objective not in abi.OBJECTIVES:
            raise MatroidValueError(f'objective must be "sum" or "bottleneck", not {self.objective!r}')
        struct.objective = abi.OBJECTIVES.index(self.objective)
        if self.require is not None:
            struct.require, struct.require_count = address(self.require), len(self.require)
        if self.forbid is not None:
            struct.forbid, struct.forbid_count = address(self.forbid), len(self.forbid)

    def note(self, result: Result, raw: Any, is_real: bool) -> None:
        certificate = result.certificate
        certificate.require, certificate.forbid, certificate.objective = self
        if self.objective == "bottleneck" and result.size and result.status != "infeasible":
            result.worst = raw.worst if is_real else raw.int_worst

    def in_words(self, name: Callable[[Indices], Any]) -> str:
        lists = ("with", self.require), ("without", self.forbid)
        return " and ".join(
            f"{word} {some(name(own))}" for word, own in lists if own is not None and len(own)
        )


def _elements(name: str, given: Any) -> list[Any]:
    if isinstance(given, str | bytes):
        raise MatroidTypeError(f"{name} must be a list of elements, such as [{given!r}]")
    return [] if given is None else sequences.listed(name, given)


def explain_pins(largest: Result, name: Callable[[Indices], Any]) -> str:
    """Why there is no set, where elements are pinned. After a clash, the cover is a circuit."""
    certificate = largest.certificate
    terms = Terms.of(certificate)
    if certificate.shortage != CLASH:
        most = f"at most {counted(largest.size, 'element')} can be chosen"
        return f"{terms.in_words(name)}, {most}, and {certificate.size} are needed"
    assert terms.require is not None
    if certificate.cover is None:
        return f"{some(name(terms.require))} are required, and the size is only {certificate.size}"
    together = " together" if len(certificate.cover) > 1 else ""
    return f"the required {some(name(certificate.cover))} cannot be chosen{together}"


class Inquiry(library.Owner):
    """Owns an mi_inquiry, and the problem whose callbacks it may call."""

    __slots__ = ("_handle", "_problem")

    def __init__(self, constructor: str, problem: Any, claim: Any) -> None:
        shared, self._handle, self._problem = library.loaded(), ctypes.c_void_p(), problem
        self._release = functools.partial(shared.mi_inquiry_free, self._handle)
        given = ctypes.byref(problem.struct)
        self._call(getattr(shared, constructor), given, ctypes.byref(claim.raw), ctypes.byref(self._handle))

    @staticmethod
    def _call(function: Any, *arguments: Any, options_at: int = 1) -> None:
        options = library.new(abi.Options)
        passed = *arguments[:options_at], ctypes.byref(options), *arguments[options_at:]
        calls.run(lambda: function(*passed), options, brief=False)

    def margin(self, index: int, is_real: bool) -> float:
        rounded, exact = ctypes.c_double(), ctypes.c_int64()
        answers = ctypes.byref(rounded), ctypes.byref(exact)
        self._call(library.loaded().mi_inquiry_margin, self._handle, index, *answers, options_at=2)
        return rounded.value if is_real or math.isinf(rounded.value) else exact.value

    def loans(self, function: str, new_loan: Callable[[], Loan]) -> Iterator[Loan]:
        """The other feasible sets, best first."""
        while True:
            loan = new_loan()
            self._call(getattr(library.loaded(), function), self._handle, ctypes.byref(loan.raw))
            if abi.STATUSES[loan.raw.status] == "infeasible":
                return
            yield loan


class Margins:
    """Keeps one inquiry for all the margins of a result."""

    def __init__(self, inquire: Callable[[Result], Inquiry], is_real: bool) -> None:
        self._inquire, self._is_real, self._lock = inquire, is_real, threading.RLock()
        self._inquiry: Inquiry | None = None

    def of(self, result: Result, index: int | None) -> float:
        """None is for an element that no set can have."""
        with self._lock:
            self._inquiry = self._inquiry or self._inquire(result)
            return math.inf if index is None else self._inquiry.margin(index, self._is_real)


def of_alternative(view: View) -> View:
    def refuse(*_: Any) -> Any:
        raise MatroidValueError("this result is an alternative; ask the best one, which it came from")

    return view._replace(margin=refuse, alternatives=refuse)
