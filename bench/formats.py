"""Figures as the text of docs/performance.md."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from solvers import Figures


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "\n".join(
        "| " + " | ".join(map(str, row)) + " |" for row in [header, ["---"] * len(header), *rows]
    )


def rounded(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:.2g}" if number < 10 else f"{number:.0f}"


def duration(figures: Figures) -> str:
    if "failure" in figures:
        return str(figures["failure"])
    scale, unit = (
        (1, "s") if figures["seconds"] >= 1 else (1e3, "ms") if figures["seconds"] >= 1e-3 else (1e6, "µs")
    )
    return f"{rounded(figures['seconds'] * scale)} {unit}"
