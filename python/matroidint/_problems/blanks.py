"""Lower quotas without a fixed size.

Lower quotas make a matroid only of the sets of one size. So the rows are joined by blanks, which weigh
nothing and are in no group, and which fill any set up to a size that no set of rows exceeds.
"""

from __future__ import annotations

import contextlib
import dataclasses
import heapq
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import CertificateError, InfeasibleError, MatroidValueError
from matroidint._intake.sequences import rereadable
from matroidint._native.library import Indices
from matroidint._problems.model import Model, maximizes
from matroidint._problems.quotas import Quota
from matroidint._solving.questions import of_alternative
from matroidint._solving.result import Result, Size

Modeller = Callable[[NDArray[Any] | None, Size, int], Model]


def solve_with_blanks(
    model: Modeller,
    quotas: Sequence[Quota],
    weights: NDArray[Any] | None,
    size: Size,
    options: dict[str, Any],
) -> Result:
    """The model takes weights, a size and a number of blanks, which follow the rows."""
    ones = np.ones(len(quotas[0].group), np.int64)
    options = {name: rereadable(own) for name, own in options.items()}
    pins = {name: options.get(name) for name in ("require", "forbid", "threads")}
    if size is None:
        if options.get("objective") == "bottleneck":
            raise MatroidValueError("the bottleneck objective needs a size")
        best = _best(model, quotas, ones if weights is None else weights, options)
        terms = pins | {"maximize": maximizes(options)}
        best._view = best._view._replace(alternatives=lambda own: _of_every_size(model, weights, own, terms))
        return best
    largest = _best(model, quotas, ones, pins)
    sized = model(weights, largest.size, 0).solve(options, size=largest.size)
    return _shown(sized, size, largest.verify)


def _of_every_size(
    model: Modeller, weights: NDArray[Any] | None, best: Result, options: dict[str, Any]
) -> Iterator[Result]:
    """Blanks would repeat each set, so every size is listed apart. The further from the best, the worse."""
    if best.status != "optimal":
        raise MatroidValueError("margins and alternatives need an optimal result")
    heads: list[tuple[float, int, Result, Iterator[Result] | None]] = []

    def file(size: int, result: Result | None, rest: Iterator[Result] | None) -> None:
        if result is not None:
            cost = -result.value if options["maximize"] else result.value
            heapq.heappush(heads, (cost, size, result, rest))

    def open_size(size: int) -> None:
        with contextlib.suppress(InfeasibleError):
            file(size, model(weights, size, 0).solve(options, size=size) if size >= 0 else None, None)

    own = model(weights, best.size, 0)
    own.tidy = lambda _: np.flatnonzero(np.isin(own.origin, best.indices))
    same = own.solve(options, size=best.size).alternatives()
    file(best.size, next(same, None), same)
    open_size(best.size - 1)
    open_size(best.size + 1)
    while heads:
        _, size, result, rest = heapq.heappop(heads)
        if rest is None:
            rest, result._view = result.alternatives(), of_alternative(result._view)
            open_size(size + (1 if size > best.size else -1))
        yield result
        file(size, next(rest, None), rest)


def _best(model: Modeller, quotas: Sequence[Quota], weights: NDArray[Any], options: dict[str, Any]) -> Result:
    blanks = max(1, min(map(Quota.offered, quotas)))
    padded = model(np.concatenate([weights, np.zeros(blanks, weights.dtype)]), blanks, blanks)
    if options.get("require") is None:  # or an idle row might be a required one
        padded.tidy = lambda chosen: _without_idle(chosen, quotas, weights, blanks)
    try:
        return _shown(padded.solve(options, size=blanks), None)
    except InfeasibleError as error:
        raise InfeasibleError(str(error), _shown(error.result, None)) from None


def _without_idle(chosen: Indices, quotas: Sequence[Quota], weights: NDArray[Any], blanks: int) -> Indices:
    """Blanks take the place of rows that add nothing, unless a lower quota needs those."""
    rows = chosen[chosen < len(weights)]
    spare = [quota.used(rows) - quota.least for quota in quotas]
    idle = []
    for row in rows[weights[rows] == 0].tolist():
        if all(own[quota.group[row]] > 0 for own, quota in zip(spare, quotas, strict=True)):
            idle.append(row)
            for own, quota in zip(spare, quotas, strict=True):
                own[quota.group[row]] -= 1
    rows = np.setdiff1d(rows, idle).astype(np.int64)
    return np.concatenate([rows, len(weights) + np.arange(min(blanks, len(chosen) - len(rows)))])


def _shown(result: Result, size: Size, also_verify: Callable[[], None] = lambda: None) -> Result:
    """Give a result the size that was asked for, in place of the one that it is proved for."""
    proved, check_proved = result.certificate.size, result._view.check

    def check(own: Result) -> None:
        if own.certificate.size != size:
            raise CertificateError("the set is not the one that the certificate is for")
        also_verify()
        assert check_proved is not None
        check_proved(dataclasses.replace(own, certificate=dataclasses.replace(own.certificate, size=proved)))

    result.certificate = dataclasses.replace(result.certificate, size=size)
    result._view = result._view._replace(check=check)
    return result
