"""intersect and verify."""

from __future__ import annotations

import ctypes
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import InfeasibleError, MatroidTypeError, MatroidValueError
from matroidint._intake.weights import Weights, weight_array
from matroidint._matroids.base import Matroid, aligned
from matroidint._native import abi, calls, library
from matroidint._native.library import Indices, address
from matroidint._solving import claims
from matroidint._solving.drawing import drawing
from matroidint._solving.finder import Finder, GroundFinder
from matroidint._solving.options import warn_of_empty_minimum
from matroidint._solving.problem import Functions, Problem
from matroidint._solving.questions import answering
from matroidint._solving.result import Certificate, Result, Size
from matroidint._solving.terms import CLASH, Terms, explain_pins

AS_CERTIFIED: Any = object()


class Intersection(Problem):
    """Two matroids, as an mi_problem."""

    functions = Functions("mi_intersect", "mi_verify", "mi_inquiry_new", "mi_inquiry_next")
    answer = abi.Result

    def __init__(self, m1: Matroid, m2: Matroid, weights: Weights | None, size: Any, maximize: Any) -> None:
        ground, second = aligned(m1, m2)
        if isinstance(weights, Matroid):
            raise MatroidTypeError(
                "weights must be a sequence, not a third matroid: only two can be intersected, since "
                "three make the problem NP-hard"
            )
        self.weights = None if weights is None else weight_array(weights, ground)
        super().__init__(struct := library.new(abi.Problem), size, maximize)
        self._matroids, self._handles, self.finder = (m1, m2), (m1._handle, second), GroundFinder(ground)
        self.is_real = self.weights is not None and self.weights.dtype.kind == "f"
        self.is_brief, self.price_count = m1._brief and m2._brief, ground.n
        self.is_long = ground.n > library.LONG_ARRAY and not m1._handle.calls_back and not second.calls_back
        struct.first, struct.second = m1._handle.value, second.value
        if self.weights is not None:
            setattr(struct, "real_weights" if self.is_real else "int_weights", address(self.weights))
            struct.weight_count = len(self.weights)

    @property
    def is_empty_minimum(self) -> bool:
        """Whether, but for any pins, the empty set is sure to be best."""
        is_any_minimum = not self.maximize and self.size is None
        return is_any_minimum and (self.weights is None or not (self.weights < 0).any())

    def claim(self, result: Result) -> claims.Claim:
        return claims.of_result(result, self.is_real)

    def price_layers(self, certificate: Certificate) -> list[NDArray[Any]]:
        finer = () if certificate.finer_splits is None else certificate.finer_splits
        return [certificate.split, *finer] if certificate.layers is None else []

    def solve(self, options: Mapping[str, Any], finder: Finder) -> Result:
        result, (m1, m2), weights = super().solve(options, finder), self._matroids, self.weights
        plain = drawing(m1, m2, weights)
        result._view = answering(plain, lambda own: verify(m1, m2, own, weights), lambda _: self)
        return result

    def read(self, loan: library.Loan, terms: Terms) -> Result:
        raw = loan.raw
        start, number = (raw.real_split, np.float64) if self.is_real else (raw.int_split, np.int64)
        cover = None if raw.cover_count < 0 else loan.array(raw.cover, raw.cover_count)
        certificate = Certificate(loan.array(start, raw.split_count, number), cover, self.size, self.maximize)
        if raw.finer_count:
            finer = loan.array(raw.finer_splits, raw.finer_count, np.float64)
            certificate.finer_splits = finer.reshape(-1, raw.split_count)
        indices = loan.array(raw.indices, raw.size)
        result = claims.read(raw, self.is_real, indices, self.finder.spell(indices), certificate)
        terms.note(result, raw, self.is_real)
        if result.worst is not None and raw.worst_cover_count >= 0:
            certificate.worst_cover = loan.array(raw.worst_cover, raw.worst_cover_count)
        if result.status == "infeasible" and terms.require is not None and result.size < len(terms.require):
            certificate.shortage, certificate.cover = CLASH, self._circuit(terms.require)
        return result

    def _circuit(self, required: Indices) -> Indices | None:
        """One in either matroid, among the required elements."""
        out, count = np.empty(len(required), np.int64), ctypes.c_int64()
        for handle in self._handles:
            asked = handle.value, address(required), len(required)
            calls.ask("mi_matroid_circuit", asked, [address(out), ctypes.byref(count)])
            if count.value:
                return out[: count.value]
        return None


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
        A common independent set to start from. An earlier result also brings its prices, which save most
        of the time if few weights or pins have changed since.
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
    problem = Intersection(m1, m2, weights, size, maximize)
    options = {"epsilon": epsilon, "method": method, "time_limit": time_limit, "threads": threads}
    asked = {"require": require, "forbid": forbid, "objective": objective}
    result = problem.solve(options | asked | {"initial": initial, "progress": progress}, problem.finder)
    if require is None and problem.is_empty_minimum:
        warn_of_empty_minimum(stacklevel=2)
    if result.status == "infeasible":
        words = f"no common independent set has {size} elements; the largest has {result.size}"
        if problem.terms.has_pins:
            words = explain_pins(result, problem.finder.name)
        raise InfeasibleError(words, result)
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
    maximize = certificate.maximize if maximize is AS_CERTIFIED else maximize
    problem = Intersection(m1, m2, weights, size, maximize)
    asked = {"require": require, "forbid": forbid, "objective": objective}
    asked = {name: own for name, own in asked.items() if own is not AS_CERTIFIED}
    given = Terms.read(asked, problem.finder)
    problem.pose(Terms.of(certificate)._replace(**{name: getattr(given, name) for name in asked}))
    problem.check(result)
