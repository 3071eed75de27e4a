"""The value and the bound of a solve over time."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from matroidint._pictures.canvas import axes

_DWARFING = 8  # a first gap this many times the next would flatten the rest


def draw(history: Sequence[tuple[float, float, float]], status: str, ax: Any) -> Any:
    """The last point is the answer's."""
    ax, (seconds, values, bounds) = axes(ax, 4), np.array(history, float).T
    unit, times = ("seconds", seconds) if seconds[-1] >= 1 else ("milliseconds", 1000 * seconds)
    for line, label, marker in (bounds, "bound", "v"), (values, "value", "o"):
        ax.step(times, line, where="post", label=label, marker=marker, markersize=4)
    ax.fill_between(times, values, bounds, step="post", color="0.92", label="where the optimum lies")
    known = np.c_[values, bounds][np.isfinite(values) & np.isfinite(bounds)]
    gaps = np.ptp(known, axis=1)
    if len(gaps) > 3 and gaps[0] / _DWARFING > gaps[1] > 1e-6 * abs(known[1]).max():
        ax.set_ylim(known[1:].min() - gaps[1] / 8, known[1:].max() + gaps[1] / 8)
    title = f"{status}: value {values[-1]:,.12g}"
    title += "" if values[-1] == bounds[-1] else f", bound {bounds[-1]:,.12g}"
    ax.set(xlabel=unit, ylabel="weight", title=title)
    ax.legend()
    return ax
