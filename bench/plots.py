"""The pictures of docs/performance.md."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from solvers import Figures

# By method: the paper's bound without its constant, in words and from n, r and epsilon.
BOUNDS: dict[str, tuple[str, Callable[[int, int, float], float]]] = {
    "auction": ("n log2(n) / epsilon", lambda n, r, epsilon: n * math.log2(n) / epsilon),
    "rounds": ("n log2(r) / epsilon^2", lambda n, r, epsilon: n * math.log2(r) / epsilon**2),
}
EPSILON, EPSILONS = 0.05, (0.2, 0.1, 0.05, 0.02, 0.01)


def ratios(path: Path, labels: Sequence[str], values: Sequence[float]) -> None:
    figure = Figure(figsize=(8, 4.2), layout="constrained")
    axes = figure.subplots()
    colours = ["tab:blue" if value >= 1 else "tab:red" for value in values]
    bars = axes.barh(labels, [value - 1 for value in values], left=1, color=colours)
    axes.bar_label(bars, [f"{value:.3g}x" for value in values], padding=3)
    axes.set(xscale="log", xlabel="the peer's time over ours (above 1, we are faster)")
    axes.set_xlim(0.1, 5 * max((value for value in values if value > 0), default=1))
    axes.axvline(1, color="black", linewidth=0.8)
    axes.invert_yaxis()
    figure.savefig(path, dpi=110)


def heat_map(path: Path, by_size: dict[int, np.ndarray], rows: Sequence[str], columns: Sequence[str]) -> None:
    figure = Figure(figsize=(10, 13), layout="constrained")
    panels = figure.subplots(1, len(by_size), sharey=True, squeeze=False)[0]
    for axes, (n, values) in zip(panels, by_size.items(), strict=True):
        image = axes.imshow(values.clip(1, 1000), cmap="YlOrRd", norm=LogNorm(1, 1000), aspect="auto")
        for (row, column), value in np.ndenumerate(values):
            text, colour = (
                f"{max(1, value):.0f}" if value < math.inf else "cap",
                "white" if value > 150 else "black",
            )
            axes.text(column, row, text, ha="center", va="center", size=7, color=colour)
        axes.set_title(f"{n:,} elements")
        axes.set_xticks(range(len(columns)), columns, rotation=60, ha="right", size=8)
        axes.set_yticks(range(len(rows)), rows, size=8)
    figure.colorbar(image, ax=panels, shrink=0.4, label="time of an exact solve, in spanning trees")
    figure.savefig(path, dpi=100)


def queries(path: Path, count: Callable[[str, int, float], Figures], sizes: Sequence[int]) -> list[list[str]]:
    """Plots queries against n and 1/epsilon. Returns rows of queries over the bound, by n."""
    figure = Figure(figsize=(9, 3.8), layout="constrained")
    by_size, by_epsilon = figure.subplots(1, 2)
    rows = []
    for index, (method, (words, bound)) in enumerate(BOUNDS.items()):
        for axes, xs, points in (
            (by_epsilon, [1 / epsilon for epsilon in EPSILONS], [(1000, epsilon) for epsilon in EPSILONS]),
            (by_size, sizes, [(n, EPSILON) for n in sizes]),
        ):
            measured = [count(method, *point) for point in points]
            counts = [figures.get("queries", math.nan) for figures in measured]
            bounds = [
                bound(n, figures.get("size", 2), e) for (n, e), figures in zip(points, measured, strict=True)
            ]
            axes.loglog(xs, counts, "o-", color=f"C{index}", label=method)
            axes.loglog(xs, bounds, "--", color=f"C{index}", label=words)
        rows.append([f"`{method}`", words, *(f"{c / b:.2g}" for c, b in zip(counts, bounds, strict=True))])
    by_size.set(xlabel="n", ylabel="oracle queries", title=f"epsilon = {EPSILON}")
    by_size.set_xticks(sizes, map(str, sizes))
    by_size.set_xticks([], minor=True)
    by_epsilon.set(xlabel="1 / epsilon", title="n = 1000")
    by_epsilon.legend(fontsize="small")
    figure.savefig(path, dpi=110)
    return rows
