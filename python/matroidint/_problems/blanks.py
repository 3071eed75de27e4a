"""Lower quotas without a fixed size.

Lower quotas make a matroid only of the sets of one size. So the rows are joined by blanks, which weigh
nothing and are in no group, and which fill any set up to a size that no set of rows exceeds.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import CertificateError, InfeasibleError
from matroidint._native.library import Indices
from matroidint._problems.model import Model
from matroidint._problems.quotas import Quota
from matroidint._solving.result import Result, Size

Modeller = Callable[[NDArray[Any] | None, Size, int], Model]


def solve_with_blanks(
    model: Modeller,
    quotas: Sequence[Quota],
    weights: NDArray[Any] | None,
    length: int,
    size: Size,
    options: dict[str, Any],
) -> Result:
    """The model takes weights, a size and a number of blanks. Blanks are numbered from `length` on."""
    ones = np.ones(len(quotas[0].group), np.int64)
    if size is None:
        return _best(model, quotas, ones if weights is None else weights, length, options)
    largest = _best(model, quotas, ones, length, {"threads": options.get("threads")})
    sized = model(weights, largest.size, 0).solve(options, size=largest.size)
    return _shown(sized, length, size, largest.verify)


def _best(
    model: Modeller, quotas: Sequence[Quota], weights: NDArray[Any], length: int, options: dict[str, Any]
) -> Result:
    blanks = max(1, min(map(Quota.offered, quotas)))
    padded = model(np.concatenate([weights, np.zeros(blanks, weights.dtype)]), blanks, blanks)
    padded.tidy = lambda chosen: _without_idle(chosen, quotas, weights, blanks)
    try:
        result = padded.solve(options, size=blanks)
    except InfeasibleError as error:
        raise InfeasibleError(str(error), _shown(error.result, length, None)) from None
    return _shown(result, length, None)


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


def _shown(inner: Result, n: int, size: Size, also_verify: Callable[[], None] = lambda: None) -> Result:
    """The result without its blanks, and with the size that was asked for."""
    rows, proved = inner.indices[inner.indices < n], inner.certificate.size
    result = dataclasses.replace(
        inner, indices=rows.copy(), certificate=dataclasses.replace(inner.certificate, size=size)
    )

    def check(own: Result) -> None:
        if not np.array_equal(own.indices, rows) or own.certificate.size != size:
            raise CertificateError("the set is not the one that the certificate is for")
        also_verify()
        padded = dataclasses.replace(
            own, indices=inner.indices, certificate=dataclasses.replace(own.certificate, size=proved)
        )
        padded._view = inner._view
        padded.verify()

    result._view = inner._view._replace(check=check)
    return result
