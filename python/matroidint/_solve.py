"""intersect and verify."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from ctypes import byref
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _abi, _calls, _convert, _library, _progress
from ._errors import CertificateError, InfeasibleError, MatroidTypeError, MatroidValueError
from ._library import address
from ._matroid import Matroid, aligned
from ._result import Certificate, Result, Size, Stats
from ._weights import Weights, weight_array

_AS_CERTIFIED: Any = object()


class _Problem:
    """An mi_problem, and all that it points to."""

    def __init__(self, m1: Matroid, m2: Matroid, weights: Weights | None, size: Any, maximize: Any) -> None:
        self.ground, self.second = aligned(m1, m2)
        self.weights = None if weights is None else weight_array(weights, self.ground)
        self.is_real = self.weights is not None and self.weights.dtype.kind == "f"
        self.brief = m1._brief and m2._brief
        if not isinstance(maximize, bool | np.bool_ | int):
            raise MatroidTypeError(f"maximize must be True or False, not {maximize!r}")
        self.maximize = bool(maximize)
        self.size: Size = None
        self.struct = struct = _library.new(_abi.Problem)
        struct.first, struct.second, struct.minimize = m1._handle.value, self.second.value, not maximize
        if self.weights is not None:
            setattr(struct, "real_weights" if self.is_real else "int_weights", address(self.weights))
            struct.weight_count = len(self.weights)
        if isinstance(size, str | bool):
            if size != "max":
                raise MatroidValueError(f'size must be None, "max" or a whole number, not {size!r}')
            self.size, struct.size_rule = "max", _abi.SIZE_MAX
        elif size is not None:
            self.size = struct.size = _convert.count("size", size)
            struct.size_rule = _abi.SIZE_EXACT

    def read(self, loan: _library.Loan) -> Result:
        raw = loan.raw
        indices = loan.array(raw.indices, raw.size, np.int64)
        if self.is_real:
            value, bound, split = (
                raw.value,
                raw.bound,
                loan.array(raw.real_split, raw.split_count, np.float64),
            )
        else:
            value, bound, split = (
                raw.int_value,
                raw.int_bound,
                loan.array(raw.int_split, raw.split_count, np.int64),
            )
        cover = None if raw.cover_count < 0 else loan.array(raw.cover, raw.cover_count, np.int64)
        independence, rank = raw.independence_queries, raw.rank_queries
        return Result(
            indices,
            self.ground.name(indices),
            value,
            bound,
            _abi.STATUSES[raw.status],
            Certificate(split, cover, self.size, self.maximize),
            Stats(
                (independence[0], independence[1]),
                (rank[0], rank[1]),
                raw.passes,
                raw.seconds,
                _abi.METHODS[raw.method],
            ),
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
    progress: bool | _calls.Progress | None = None,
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
    method : {"auto", "auction", "exact"}
        ``"auction"`` is Algorithms 1 and 2 of Huang and Kobayashi. ``"exact"`` ignores `epsilon`.
    initial : iterable of elements, optional
        A common independent set to start from, such as an earlier result.
    time_limit : float, optional
        Seconds, after which the best set so far is returned with status ``"limit"``.
    progress : bool or callable, optional
        True for a bar, or a callable that is given value, bound and elapsed seconds.

    Returns
    -------
    Result

    Raises
    ------
    InfeasibleError
        If no common independent set has the given size.

    Notes
    -----
    Integer weights are never rounded, and must keep ``n * max|w| <= 2**62``. Floats are optimal
    to a relative 1e-9. The same input always gives the same answer.

    Examples
    --------
    >>> import matroidint as mi
    >>> workers, jobs = mi.PartitionMatroid("aabb"), mi.PartitionMatroid("xyxy")
    >>> intersect(workers, jobs, [4, 1, 2, 3], size="max", maximize=False)
    Result(status='optimal', size=2, value=3)
    """
    problem = _Problem(m1, m2, weights, size, maximize)
    options = _options(epsilon, method, time_limit)
    if initial is not None:
        start = problem.ground.locate("initial", initial)
        options.initial, options.initial_count = address(start), len(start)
    if not maximize and size is None and (problem.weights is None or not (problem.weights < 0).any()):
        message = 'with no negative weight, the minimum over all sizes is the empty set; try size="max"'
        warnings.warn(message, stacklevel=2)

    library, loan = _library.library(), _library.Loan()
    with _progress.reporter(progress) as report:
        arguments = byref(problem.struct), byref(options), byref(loan.raw)
        _calls.run(lambda: library.mi_intersect(*arguments), options, brief=problem.brief, progress=report)
    result = problem.read(loan)
    if result.status == "infeasible":
        raise InfeasibleError(
            f"no common independent set has {size} elements; the largest has {result.size}", result
        )
    return result


def _options(epsilon: float, method: str, time_limit: float | None) -> _abi.Options:
    options = _library.new(_abi.Options)
    options.epsilon = _convert.real("epsilon", epsilon)
    if method not in _abi.METHODS:
        raise MatroidValueError(f"method must be one of {', '.join(map(repr, _abi.METHODS))}, not {method!r}")
    options.method = _abi.METHODS.index(method)
    if time_limit is not None:
        options.time_limit = _convert.real("time_limit", time_limit) or 1e-9  # in C, zero means none
    return options


def verify(
    m1: Matroid,
    m2: Matroid,
    result: Result,
    weights: Weights | None = None,
    *,
    size: Size = _AS_CERTIFIED,
    maximize: bool = _AS_CERTIFIED,
) -> None:
    """Check a result's set, value, bound and status by its certificate, in about two greedy runs.

    Parameters
    ----------
    m1, m2, weights
        As given to `intersect`.
    result : Result
    size, maximize : optional
        The objective to check against. By default, the one that the certificate names.

    Raises
    ------
    CertificateError
        Unless the proof holds. The message names the first fault.
    """
    if not isinstance(result, Result):
        raise MatroidTypeError(f"result must be a Result, not {type(result).__name__}")
    certificate = result.certificate
    if not isinstance(certificate, Certificate):
        raise CertificateError("the result has no certificate")
    size = certificate.size if size is _AS_CERTIFIED else size
    problem = _Problem(m1, m2, weights, size, certificate.maximize if maximize is _AS_CERTIFIED else maximize)
    if result.status not in _abi.STATUSES:
        raise CertificateError(f"unknown status {result.status!r}")

    number = np.float64 if problem.is_real else np.int64
    indices, split = (
        _claimed("indices", result.indices, np.int64),
        _claimed("split", certificate.split, number),
    )
    value, bound = (_claimed(name, [getattr(result, name)], number).item() for name in ("value", "bound"))
    raw = _library.new(_abi.Result)
    raw.status, raw.indices, raw.size = _abi.STATUSES.index(result.status), address(indices), len(indices)
    if problem.is_real:
        raw.value, raw.bound, raw.real_split = value, bound, address(split)
    else:
        raw.int_value, raw.int_bound, raw.int_split = value, bound, address(split)
    raw.split_count, raw.cover_count = len(split), -1
    if certificate.cover is not None:
        cover = _claimed("cover", certificate.cover, np.int64)
        raw.cover, raw.cover_count = address(cover), len(cover)

    library, options = _library.library(), _library.new(_abi.Options)
    _calls.run(
        lambda: library.mi_verify(byref(problem.struct), byref(options), byref(raw)),
        options,
        brief=problem.brief,
    )
    if list(result.elements) != problem.ground.name(indices):
        raise CertificateError("the elements are not the ones that the indices name")


def _claimed(name: str, values: Any, dtype: type[np.generic]) -> NDArray[Any]:
    """Part of a result as an array of dtype, unchanged in value."""
    array = np.asarray(values)
    if array.ndim == 1 and array.dtype.kind in "iuf":
        with np.errstate(invalid="ignore"):
            converted = _convert.packed(array, dtype)
        if array.dtype == dtype or np.array_equal(converted, array):
            return converted
    raise CertificateError(f"the result's {name} cannot be read as {np.dtype(dtype).name}")
