"""What the two commands share."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from matroidint._intake.files.formats import Options
from matroidint._native.library import Indices
from matroidint._solving.result import Result


class Outcome(NamedTuple):
    result: Result
    titles: Sequence[Any] | None
    width: int
    rows: Callable[[Indices], list[list[Any]]]  # from places among the chosen
    used: Sequence[int]  # the columns that decided
    delimiter: str | None = None
    decimal_mark: str = "."
    types: Sequence[Any] | None = None  # Arrow's, where the file has them
    element: Callable[[str], Any] = str  # from the text of an ITEM


def file_options(arguments: argparse.Namespace) -> Options:
    return Options(*(getattr(arguments, name) for name in Options._fields))


def solver_options(arguments: argparse.Namespace, element: Callable[[str], Any]) -> dict[str, Any]:
    """All but the size."""
    return {
        "epsilon": arguments.epsilon or 0.0,
        "maximize": not arguments.minimize,
        "time_limit": arguments.time_limit,
        "progress": arguments.progress,
        "require": list(map(element, arguments.require)) or None,
        "forbid": list(map(element, arguments.forbid)) or None,
        "objective": "bottleneck" if arguments.bottleneck else "sum",
    }
