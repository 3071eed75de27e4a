"""The `progress` argument."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterator

from matroidint._errors import MatroidTypeError, optional
from matroidint._native.calls import Progress


def reporter(progress: bool | Progress | None) -> contextlib.AbstractContextManager[Progress | None]:
    if progress is True:
        return _bar()
    if progress is None or progress is False:
        return contextlib.nullcontext()
    if not callable(progress):
        raise MatroidTypeError(f"progress must be True or a callable, not {progress!r}")
    return contextlib.nullcontext(progress)


@contextlib.contextmanager
def _bar() -> Iterator[Progress]:
    """The bar fills as the gap closes, one step for each of its first nine decimal places."""
    places = 9
    with optional("tqdm.auto").tqdm(total=places, miniters=0, bar_format="{bar} {elapsed}{postfix}") as bar:

        def show(value: float, bound: float, _seconds: float) -> None:
            closed = 0.0
            if math.isfinite(bound - value):
                gap = abs(bound - value) / (max(abs(bound), abs(value)) or 1)
                closed = -math.log10(min(max(gap, 10**-places), 1))
                bar.set_postfix_str(f"value {value:.10g}, bound {bound:.10g}", refresh=False)
            bar.update(min(closed, places) - bar.n)

        yield show
