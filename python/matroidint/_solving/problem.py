"""How any problem in memory is solved and checked, be it two matroids or a matching."""

from __future__ import annotations

import abc
import functools
from collections.abc import Mapping
from ctypes import Structure, byref
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import CertificateError, MatroidValueError
from matroidint._native import abi, calls, library
from matroidint._solving.claims import Claim
from matroidint._solving.finder import Finder
from matroidint._solving.options import reporter, set_objective, settings_of
from matroidint._solving.result import Certificate, Result
from matroidint._solving.terms import Terms


class Functions(NamedTuple):
    """The library's names for one kind of problem."""

    solve: str
    verify: str
    inquire: str
    next: str


class Problem(abc.ABC):
    """An mi_problem or an mi_matching_problem, and all that it points to."""

    functions: ClassVar[Functions]
    answer: ClassVar[type[Structure]]
    finder: Finder
    is_real: bool
    price_count: int  # that a solve can start from
    is_brief: bool  # as for calls.run
    is_long: bool  # so that it is for calls.run_aside
    terms = Terms()

    def __init__(self, struct: Any, size: Any, maximize: Any) -> None:
        self.struct = struct
        self.size, self.maximize = set_objective(struct, size, maximize)

    @abc.abstractmethod
    def read(self, loan: library.Loan, terms: Terms) -> Result: ...

    @abc.abstractmethod
    def claim(self, result: Result) -> Claim: ...

    @abc.abstractmethod
    def price_layers(self, certificate: Certificate) -> list[NDArray[Any]]:
        """Lists that add up to the prices of mi_options."""

    def elements_of(self, claim: Claim) -> list[Any]:
        """The labels of a claim that the library has accepted."""
        return self.finder.name(claim.arrays["indices"])

    def pose(self, terms: Terms) -> None:
        if not isinstance(terms.objective, str) or terms.objective not in abi.OBJECTIVES:
            raise MatroidValueError(f'objective must be "sum" or "bottleneck", not {terms.objective!r}')
        self.terms, struct = terms, self.struct
        struct.objective = abi.OBJECTIVES.index(terms.objective)
        if terms.require is not None:
            struct.require, struct.require_count = library.address(terms.require), len(terms.require)
        if terms.forbid is not None:
            struct.forbid, struct.forbid_count = library.address(terms.forbid), len(terms.forbid)

    def solve(self, options: Mapping[str, Any], finder: Finder) -> Result:
        """The options are those of `intersect`, in the finder's labels. The result may be infeasible."""
        self.pose(Terms.read(options, finder))
        settings, loan = settings_of(options), library.Loan(self.answer)
        if (initial := options.get("initial")) is not None:
            start_from(initial, settings, self, finder)
        with reporter(options.get("progress")) as report:
            history = self.call(self.functions.solve, settings, loan, report)
        result = self.read(loan, self.terms)
        result.stats.history = history
        return result

    def check(self, result: Result, threads: int | None = None) -> None:
        claim = self.claim(result)
        self.call(self.functions.verify, settings_of({"threads": threads}), claim)
        if list(result.elements) != self.elements_of(claim):
            raise CertificateError("the elements are not the ones that the indices name")

    def call(
        self, name: str, settings: abi.Options, owner: Any, progress: calls.Progress | None = None
    ) -> calls.History:
        """The owner is a loan or a claim."""
        function = getattr(library.loaded(), name)
        call = functools.partial(function, byref(self.struct), byref(settings), byref(owner.raw))
        if self.is_long:
            return calls.run_aside(call, settings, (self, owner), progress)
        run = calls.run_solve if name == self.functions.solve else calls.run
        return run(call, settings, brief=self.is_brief, progress=progress)


def start_from(initial: Any, settings: abi.Options, problem: Problem, finder: Finder) -> None:
    """Give the settings an initial set. A result brings its prices, and goes by its indices, where those
    mean the same here.

    The finder is the problem's own, or that of the ready-made problem which it stands for.
    """
    elements = finder.recall(initial) if isinstance(initial, Result) else None
    prices = np.empty(0) if elements is None else _prices(initial.certificate, problem)
    elements = finder.locate("initial", initial) if elements is None else elements.copy()
    vars(settings)["kept"] = elements, prices  # for as long as the struct points to them
    settings.initial, settings.initial_count = library.address(elements), len(elements)
    settings.prices, settings.price_count = library.address(prices), len(prices)


def _prices(certificate: Any, problem: Problem) -> NDArray[np.float64]:
    """Prices only save time, so there are none where anything about them does not fit."""
    if not isinstance(certificate, Certificate) or certificate.maximize != problem.maximize:
        return np.empty(0)
    try:
        with np.errstate(all="ignore"):
            prices = np.asarray(np.sum(problem.price_layers(certificate), axis=0, dtype=np.float64))
    except (TypeError, ValueError):  # anyone may have made or changed it
        return np.empty(0)
    fits = prices.shape == (problem.price_count,) and np.isfinite(prices).all()
    return prices if fits else np.empty(0)
