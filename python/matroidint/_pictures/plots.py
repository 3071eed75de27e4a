"""Pictures of points, quotas and progress."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import optional
from matroidint._pictures.canvas import CHOSEN, axes, plain

_MOST_QUOTAS = 50  # past this the picture shows a part, and says so
_NO_LIMIT = 2**30  # more than there can be elements


def points(x: NDArray[Any], y: NDArray[Any], rows: Any, columns: Any, ax: Any) -> Any:
    """Points on a line are drawn on two lines, and those of more dimensions by their first two."""
    ax, title = axes(ax), f"{len(rows):,} pairs of {len(x):,} and {len(y):,} points"
    if x.shape[1] < 2:
        x, y = (np.c_[own.sum(axis=1), np.full(len(own), level)] for own, level in ((x, 1), (y, 0)))
        ax.set_yticks([1, 0], ["X", "Y"])
    else:
        title += f", by 2 of {x.shape[1]} coordinates" if x.shape[1] > 2 else ""
        ax.set_aspect("equal", "datalim")
    size = float(np.clip(6000 / max(len(x), len(y), 1), 0.5, 36))
    lines = np.stack([x[rows, :2], y[columns, :2]], axis=1)
    collections = optional("matplotlib.collections")
    ax.add_collection(collections.LineCollection(lines, colors=CHOSEN, linewidths=0.3 + size / 30, zorder=1))
    for own, label, marker, colour in (x, "X", "o", "C0"), (y, "Y", "s", "0.3"):
        ax.scatter(own[:, 0], own[:, 1], size, colour, marker=marker, linewidths=0, label=label)
    ax.set_title(title)
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, markerscale=(36 / size) ** 0.5)
    return ax


def quotas(names: Sequence[str], used: NDArray[Any], least: NDArray[Any], most: NDArray[Any], ax: Any) -> Any:
    title, at = "Use of each quota", np.arange(len(names))
    if len(at) > _MOST_QUOTAS:
        title += f": the {_MOST_QUOTAS} most used of {len(at):,}"
        at = np.sort(np.argsort(-used, kind="stable")[:_MOST_QUOTAS])
    ax, y = axes(ax, 1.9 + 0.22 * len(at)), np.arange(len(at))
    used, least, most = used[at], least[at], most[at]
    ax.barh(y, used, color=np.where(used == most, CHOSEN, "C0"))
    is_near = most <= 10 * (1 + used.max(initial=0))
    ax.scatter(most[is_near], y[is_near], 160, "black", marker="|", label="at most (red: full)")
    if least.any():
        ax.scatter(least[least > 0], y[least > 0], 30, "black", marker=">", label="at least")
    ax.set_yticks(y, plain([names[i] for i in at.tolist()]))
    ax.set(ylim=(len(at) - 0.4, -0.6), xlabel="chosen")
    ax.set_title(title, pad=28)
    counts = [
        f"{own:,} of {limit:,}" if limit < _NO_LIMIT else f"{own:,}"
        for own, limit in zip(used, most, strict=True)
    ]
    beside = ax.secondary_yaxis("right")
    beside.set_yticks(y, counts)
    beside.tick_params(length=0)
    if used.max(initial=0) > 30 * used[used > 0].min(initial=_NO_LIMIT):  # small quotas would vanish
        ax.set_xscale("symlog", linthresh=1, linscale=0.3)
        ax.set_xlabel("chosen, on a logarithmic scale")
    else:
        ax.locator_params(axis="x", integer=True)
    ax.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, frameon=False)
    return ax


def progress(history: Sequence[tuple[float, float, float]], ax: Any) -> Any:
    ax, (seconds, values, bounds) = axes(ax, 4), np.array(history, float).T
    unit, times = ("seconds", seconds) if seconds[-1] >= 1 else ("milliseconds", 1000 * seconds)
    for line, label, marker in (bounds, "bound", "v"), (values, "value", "o"):
        ax.step(times, line, where="post", label=label, marker=marker, markersize=4)
    ax.fill_between(times, values, bounds, step="post", color="0.92", label="where the optimum lies")
    ax.set(xlim=(0, None), xlabel=unit, ylabel="weight", title="Value and bound over time")
    ax.legend()
    return ax
