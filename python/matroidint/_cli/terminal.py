"""The answer as a table for a person to read."""

from __future__ import annotations

import shutil
import unicodedata
from collections.abc import Sequence
from typing import Any

import numpy as np

from matroidint._cli.outcome import Outcome
from matroidint._words import counted

_MOST_ROWS, _WIDEST_CELL, _DIGITS = 30, 32, 6


def shown(outcome: Outcome, noun: str) -> str:
    result, is_long = outcome.result, outcome.result.size > _MOST_ROWS
    at = np.r_[:20, result.size - 5 : result.size] if is_long else np.arange(result.size)
    lines = _table(outcome, outcome.rows(at)) if result.size else []
    if is_long:
        lines.insert(-5, f"... and {result.size - len(at):,} more; --output - writes them all")
    quality = "optimal"
    if result.status != "optimal":
        reason = "stopped at the time limit, " if result.status == "limit" else ""
        quality = f"{reason}within {100 * result.gap:.2g}% of the bound {_rounded(result.bound)}"
    summary = f"{counted(result.size, noun)} chosen, value {_rounded(result.value)}: {quality}"
    return "\n".join([*lines, *[""] * bool(lines), summary])


def _table(outcome: Outcome, rows: Sequence[Sequence[Any]]) -> list[str]:
    titles = outcome.titles or [f"column {at}" for at in range(outcome.width)]
    columns = [[_cell(title), *(_cell(row[at]) for row in rows)] for at, title in enumerate(titles)]
    widths = [max(map(_width, cells)) for cells in columns]
    kept, room = set(outcome.used), shutil.get_terminal_size().columns + 2
    for at in range(len(columns)):  # the other columns, while they fit
        if sum(widths[own] + 2 for own in kept | {at}) <= room:
            kept.add(at)
    for at in kept:
        is_numeric = all(isinstance(row[at], int | float) for row in rows)
        gaps = [" " * (widths[at] - _width(cell)) for cell in columns[at]]
        columns[at] = [
            gap + cell if is_numeric else cell + gap for gap, cell in zip(gaps, columns[at], strict=True)
        ]
    lines = ["  ".join(cells).rstrip() for cells in zip(*(columns[at] for at in sorted(kept)), strict=True)]
    return [lines[0], "  ".join("-" * widths[at] for at in sorted(kept)), *lines[1:]]


def _rounded(number: float) -> str:
    if isinstance(number, float) and not 10**_DIGITS <= abs(number) < 1e15:
        return f"{number:.{_DIGITS}g}"
    return str(round(number))


def _cell(value: Any) -> str:
    """A control character in a label would act on the terminal, so it is spelled out."""
    text = _rounded(value) if isinstance(value, float) else "" if value is None else str(value)
    text = "".join(own if own.isprintable() else repr(own)[1:-1] for own in text[: _WIDEST_CELL + 1])
    return text if len(text) <= _WIDEST_CELL else text[: _WIDEST_CELL - 3] + "..."


def _width(text: str) -> int:
    return sum(
        0 if unicodedata.combining(own) else 1 + (unicodedata.east_asian_width(own) in "WF") for own in text
    )
