"""What every solve is asked, on its way to the library: for problems in memory and streams."""

from __future__ import annotations

import contextlib
import math
import warnings
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from matroidint._errors import MatroidTypeError, MatroidValueError, detailed, optional
from matroidint._intake import arguments
from matroidint._native import abi, library
from matroidint._native.calls import Progress
from matroidint._solving.result import Size

_METHODS = ("auto", "auction", "rounds", "exact")


def settings_of(options: Mapping[str, Any], methods: Sequence[str] = _METHODS) -> abi.Options:
    """An option that is left out has the default of `intersect`."""
    settings = library.new(abi.Options)
    if (time_limit := options.get("time_limit")) is not None:
        settings.time_limit = arguments.real("time_limit", time_limit) or 1e-9  # in C, zero means none
    if (threads := options.get("threads")) is not None:
        settings.threads = arguments.count("threads", threads)
        if not settings.threads:
            raise MatroidValueError("threads must be at least 1, or None for one to a core")
    if "epsilon" in options:
        settings.epsilon = arguments.real("epsilon", options["epsilon"])
    if (method := options.get("method", "auto")) not in methods:
        raise MatroidValueError(f"method must be one of {', '.join(map(repr, methods))}, not {method!r}")
    settings.method = abi.METHODS.index(method)
    return settings


def set_objective(struct: Any, size: Any, maximize: Any) -> tuple[Size, bool]:
    """Fill in an mi_problem, mi_matching_problem or mi_stream, and return what it was given in plain form."""
    struct.minimize = not arguments.maximizes(maximize)
    if isinstance(size, str | bool):
        if size != "max":
            raise MatroidValueError(f'size must be None, "max" or a whole number, not {size!r}')
        struct.size_rule = abi.SIZE_MAX
        return "max", bool(maximize)
    if size is not None:
        size = struct.size = arguments.count("size", size)
        struct.size_rule = abi.SIZE_EXACT
    return size, bool(maximize)


def warn_of_empty_minimum(stacklevel: int) -> None:
    words = "with no negative weight, the minimum over all sizes is the empty set; try "
    warning = detailed(UserWarning(words + 'size="max"'), command_words=words + "--size max")
    warnings.warn(warning, stacklevel=stacklevel + 1)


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
