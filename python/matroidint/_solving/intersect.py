"""intersect and verify."""

from __future__ import annotations

import ctypes
import functools
import warnings
from collections.abc import Iterable, Iterator
from ctypes import byref
from typing import Any

import numpy as np

from matroidint._errors import (
    CertificateError,
    InfeasibleError,
    MatroidTypeError,
    MatroidValueError,
    detailed,
)
from matroidint._intake.weights import Weights, weight_array
from matroidint._matroids.base import Matroid, aligned
from matroidint._native import abi, calls, library
from matroidint._native.library import Indices, address
from matroidint._native.progress import reporter
from matroidint._solving import claims
from matroidint._solving.drawing import drawing
from matroidint._solving.questions import CLASH, Inquiry, Margins, Terms, explain_pins, of_alternative
from matroidint._solving.result import Certificate, Result, Size, View

METHODS = ("auto", "auction", "rounds", "exact")

AS_CERTIFIED: Any = object()


def warn_of_empty_minimum(stacklevel: int) -> None:
    words = "with no negative weight, the minimum over all sizes is the empty set; try "
    warning = detailed(UserWarning(words + 'size="max"'), command_words=words + "--size max")
    warnings.warn(warning, stacklevel=stacklevel + 1)


class _Problem:
    """An mi_problem, and all that it points to."""

    def __init__(self, m1: Matroid, m2: Matroid, weights: Weights | None, size: Any, maximize: Any) -> None:
        self.ground, self.second = aligned(m1, m2)
        if isinstance(weights, Matroid):
            raise MatroidTypeError(
                "weights must be a sequence, not a third matroid: only two can be intersected, since "
                "three make the problem NP-hard"
            )
        self.weights = None if weights is None else weight_array(weights, self.ground)
        self.is_real = self.weights is not None and self.weights.dtype.kind == "f"
        self.brief, self.first = m1._brief and m2._brief, m1._handle
        self.struct = struct = library.new(abi.Problem)
        struct.first, struct.second = m1._handle.value, self.second.value
        self.size, self.maximize = claims.set_objective(struct, size, maximize)
        if self.weights is not None:
            setattr(struct, "real_weights" if self.is_real else "int_weights", address(self.weights))
            struct.weight_count = len(self.weights)
        self.terms = Terms()

    def pose(self, terms: Terms) -> _Problem:
        self.terms = terms
        terms.describe(self.struct)
        return self

    def locate(self, name: str, labels: list[Any]) -> Indices:
        return self.ground.locate(name, labels)

    def circuit(self, required: Indices) -> Indices | None:
        """One in either matroid, among the required elements."""
        out, count, options = np.empty(len(required), np.int64), ctypes.c_int64(), library.new(abi.Options)
        for handle in self.first, self.second:
            asked = handle.value, address(required), len(required), byref(options), address(out), byref(count)
            calls.run(functools.partial(library.loaded().mi_matroid_circuit, *asked), options, brief=False)
            if count.value:
                return out[: count.value]
        return None

    def call(
        self, function: Any, options: abi.Options, owner: Any, progress: calls.Progress | None = None
    ) -> calls.History:
        """The owner has the mi_result."""
        call = functools.partial(function, byref(self.struct), byref(options), byref(owner.raw))
        if self.ground.n > library.LONG_ARRAY and not self.first.calls_back and not self.second.calls_back:
            return calls.run_aside(call, options, (self, owner), progress)
        return calls.run_solve(call, options, brief=self.brief, progress=progress)

    def read(self, loan: library.Loan, terms: Terms) -> Result:
        raw = loan.raw
        cover = None if raw.cover_count < 0 else loan.array(raw.cover, raw.cover_count, np.int64)
        certificate = Certificate(claims.split_of(loan, self.is_real), cover, self.size, self.maximize)
        if raw.finer_count:
            finer = loan.array(raw.finer_splits, raw.finer_count, np.float64)
            certificate.finer_splits = finer.reshape(-1, raw.split_count)
        result = claims.read(loan, self.is_real, self.ground.name, certificate)
        terms.note(result, raw, self.is_real)
        if result.worst is not None:
            certificate.worst_cover = loan.array(raw.worst_cover, raw.worst_cover_count, np.int64)
        if result.status == "infeasible" and terms.require is not None and result.size < len(terms.require):
            certificate.shortage, certificate.cover = CLASH, self.circuit(terms.require)
        return result

    def view(self, plain: View) -> View:
        """A view that also answers questions."""

        def inquire(best: Result) -> Inquiry:
            return Inquiry("mi_inquiry_new", self, claims.Claim(best, self.is_real))

        def others(inquiry: Inquiry, size: Size) -> Iterator[Result]:
            for loan in inquiry.loans("mi_inquiry_next", library.Loan):
                other = self.read(loan, Terms.lent(loan))
                other.certificate.size, other._view = size, of_alternative(plain)
                yield other

        margins = Margins(inquire, self.is_real)
        return plain._replace(
            margin=lambda best, element: margins.of(best, int(self.locate("element", [element])[0])),
            alternatives=lambda best: others(inquire(best), None if self.size is None else best.size),
        )


def intersect(
    m1: Matroid,
    m2: Matroid,
    weights: Weights | None = None,
    *,
    epsilon: float = 0.0,
    size: Size = None,
    maximize: bool = True,
    method: str = "auto",
    initial: Iterable[Any] | None = None,
    time_limit: float | None = None,
    progress: bool | calls.Progress | None = None,
    threads: int | None = None,
    require: Iterable[Any] | None = None,
    forbid: Iterable[Any] | None = None,
    objective: str = "sum",
) -> Result:
    """Find the best set that is independent in both matroids.

    Parameters
    ----------
    m1, m2 : Matroid
        On the same elements. Two labelled matroids are aligned by label, in the order of `m1`;
        otherwise they are aligned by position.
    weights : sequence, array, mapping, Series or callable, optional
        A sequence or array by position, the others by label. By default all 1.
    epsilon : float
        In [0, 1): the fraction of the optimum that may be given up. Problems with a `size` are
        solved exactly.
    size : None, "max" or int
        None allows any size, so an element that adds nothing is never chosen. ``"max"`` asks for
        the best of the largest sets, and an integer for the best of exactly that size.
    maximize : bool
        False minimises.
    method : {"auto", "auction", "rounds", "exact"}
        ``"auction"`` is Algorithms 1 and 2 of Huang and Kobayashi, and ``"rounds"`` their
        Algorithm 4, which is unweighted and asks only about independence. ``"exact"`` ignores `epsilon`.
    initial : iterable of elements, optional
        A common independent set to start from, such as an earlier result.
    time_limit : float, optional
        Seconds, after which the best set so far is returned with status ``"limit"``.
    progress : bool or callable, optional
        True for a bar, or a callable that is given value, bound and elapsed seconds.
    threads : int, optional
        The most that work at once; by default one for each core, up to eight. The answer does not
        depend on it, and callbacks run on the calling thread.
    require, forbid : iterable of elements, optional
        Elements that must be chosen, and that must not. ``size="max"`` is then the largest size among
        the sets that obey them.
    objective : {"sum", "bottleneck"}
        ``"bottleneck"`` needs a `size`. It makes the worst chosen weight as good as it can be, and then
        the sum.

    Returns
    -------
    Result

    Raises
    ------
    InfeasibleError
        If no common independent set has the given size, and the required elements.

    Notes
    -----
    Integer weights are never rounded, and may be any int64 while the value is one. Floats are optimal
    to a relative 1e-9 of the finest scale among them, so a huge weight costs the others no precision.
    The same input always gives the same answer.

    Examples
    --------
    >>> import matroidint as mi
    >>> workers, jobs = mi.PartitionMatroid("aabb"), mi.PartitionMatroid("xyxy")
    >>> intersect(workers, jobs, [4, 1, 2, 3], size="max", maximize=False)
    Result(status='optimal', size=2, value=3, elements=[1, 2])
    """
    problem = _Problem(m1, m2, weights, size, maximize)
    asked = {"require": require, "forbid": forbid, "objective": objective}
    terms = problem.pose(Terms.read(asked, problem.locate, problem.ground.name)).terms
    options = claims.options(epsilon, method, METHODS, time_limit, threads)
    if initial is not None:
        claims.set_initial(options, problem.ground.locate("initial", initial))
    if (
        not maximize
        and size is None
        and require is None
        and (problem.weights is None or not (problem.weights < 0).any())
    ):
        warn_of_empty_minimum(stacklevel=2)

    loan = library.Loan()
    with reporter(progress) as report:
        history = problem.call(library.loaded().mi_intersect, options, loan, report)
    result, given = problem.read(loan, terms), problem.weights
    result.stats.history = history
    result._view = problem.view(drawing(m1, m2, given)._replace(check=lambda own: verify(m1, m2, own, given)))
    if result.status == "infeasible" and terms.has_pins:
        raise InfeasibleError(explain_pins(result, problem.ground.name), result)
    if result.status == "infeasible":
        raise InfeasibleError(
            f"no common independent set has {size} elements; the largest has {result.size}", result
        )
    return result


def verify(
    m1: Matroid,
    m2: Matroid,
    result: Result,
    weights: Weights | None = None,
    *,
    size: Size = AS_CERTIFIED,
    maximize: bool = AS_CERTIFIED,
    require: Iterable[Any] | None = AS_CERTIFIED,
    forbid: Iterable[Any] | None = AS_CERTIFIED,
    objective: str = AS_CERTIFIED,
) -> None:
    """Check a result's set, value, bound and status by its certificate, in about two greedy runs.

    Parameters
    ----------
    m1, m2, weights
        As given to `intersect`.
    result : Result
    size, maximize, require, forbid, objective : optional
        The problem to check against. By default, the one that the certificate names.

    Raises
    ------
    CertificateError
        Unless the proof holds. The message names the first fault.
    """
    certificate = claims.certificate_of(result)
    if certificate.layers is not None:
        raise MatroidValueError("this result is from a stream; check it with verify_stream")
    size = certificate.size if size is AS_CERTIFIED else size
    problem = _Problem(m1, m2, weights, size, certificate.maximize if maximize is AS_CERTIFIED else maximize)
    asked = {"require": require, "forbid": forbid, "objective": objective}
    asked = {name: own for name, own in asked.items() if own is not AS_CERTIFIED}
    given = Terms.read(asked, problem.locate, problem.ground.name)
    problem.pose(Terms.of(certificate)._replace(**{name: getattr(given, name) for name in asked}))
    claim = claims.Claim(result, problem.is_real)
    problem.call(library.loaded().mi_verify, library.new(abi.Options), claim)
    if list(result.elements) != problem.ground.name(claim.indices):
        raise CertificateError("the elements are not the ones that the indices name")
