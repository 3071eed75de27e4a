"""What all pictures share. Each takes Matplotlib axes, or None for a new figure, and returns the axes."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from matroidint._errors import optional

REST, CHOSEN = "0.8", "C3"
MOST_LABELS = 40  # past this they run into each other


def needed(module: str) -> Any:
    return optional(module, "networkx matplotlib scipy")


def axes(ax: Any, height: float = 5) -> Any:
    if ax is not None:
        return ax
    return needed("matplotlib.pyplot").subplots(figsize=(7, height), layout="constrained")[1]


def plain(labels: Iterable[Any]) -> list[str]:
    return [str(label)[:40].replace("$", r"\$") for label in labels]  # no mathematics


def short(number: float) -> str:
    return f"{number:.0f}" if 1000 <= abs(number) < 10**6 else f"{number:.3g}"
