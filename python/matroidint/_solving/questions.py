"""What can be asked of an optimal result: its margins and its alternatives."""

from __future__ import annotations

import ctypes
import functools
import math
import threading
from collections.abc import Callable, Iterator
from ctypes import byref
from typing import Any

from matroidint._errors import MatroidValueError
from matroidint._native import abi, calls, library
from matroidint._solving.problem import Problem
from matroidint._solving.result import Result, View
from matroidint._solving.terms import Terms


class _Inquiry(library.Owner):
    """Owns an mi_inquiry, and the problem whose callbacks it may call."""

    __slots__ = ("_handle", "problem")

    def __init__(self, problem: Problem, best: Result) -> None:
        self._handle, self.problem = ctypes.c_void_p(), problem
        self._release = functools.partial(library.loaded().mi_inquiry_free, self._handle)
        claim = problem.claim(best)
        calls.ask(problem.functions.inquire, [byref(problem.struct)], [byref(claim.raw), byref(self._handle)])

    def margin(self, index: int) -> float:
        rounded, exact = ctypes.c_double(), ctypes.c_int64()
        calls.ask("mi_inquiry_margin", [self._handle, index], [byref(rounded), byref(exact)])
        return rounded.value if self.problem.is_real or math.isinf(rounded.value) else exact.value

    def others(self, size: int, view: View) -> Iterator[Result]:
        """The other feasible sets, best first."""
        problem = self.problem
        while True:
            loan = library.Loan(problem.answer)
            raw = loan.raw
            calls.ask(problem.functions.next, [self._handle], [byref(raw)])
            if abi.STATUSES[raw.status] == "infeasible":
                return
            pins = Terms(loan.array(raw.require, raw.require_count), loan.array(raw.forbid, raw.forbid_count))
            other = problem.read(loan, pins)
            other.certificate.size, other._view = None if problem.size is None else size, view
            yield other


def answering(plain: View, check: Callable[[Result], None], problem_of: Callable[[Result], Problem]) -> View:
    """A view that also verifies, and answers questions. One inquiry serves all the margins of a result."""
    lock, inquiry = threading.RLock(), None

    def margin(best: Result, label: Any) -> float:
        nonlocal inquiry
        with lock:
            inquiry = inquiry or _Inquiry(problem_of(best), best)
            index = inquiry.problem.finder.one("margin", label)
            return math.inf if index is None else inquiry.margin(index)

    def alternatives(best: Result) -> Iterator[Result]:
        return _Inquiry(problem_of(best), best).others(best.size, of_alternative(plain._replace(check=check)))

    return View(check, plain.draw, plain.subgraph, margin, alternatives, plain.draws_graph)


def of_alternative(view: View) -> View:
    def refuse(*_: Any) -> Any:
        raise MatroidValueError("this result is an alternative; ask the best one, which it came from")

    return view._replace(margin=refuse, alternatives=refuse)
