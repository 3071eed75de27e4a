"""The chosen pairs of a matrix, on a heat map of its weights."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._native.library import Indices
from matroidint._pictures.canvas import CHOSEN, MOST_LABELS, axes, needed, plain, short

_MOST_CELLS, _MOST_NUMBERS = 120, 14  # along a side
_BLUES, _PALE = ["#e3eef9", "#2b6cb0"], ["#eef4fb", "#94b9e0"]  # dots need a paler ground than frames
_HUGE = 1e6  # times the chosen weights: such an entry stands for a rule, and would flatten the colours


def draw(
    rows: Indices,
    columns: Indices,
    weights: NDArray[Any] | None,
    chosen: Indices,
    names: Sequence[Sequence[Any]],
    ax: Any,
) -> Any:
    """The chosen pairs are positions in the rows and the columns. An infinite weight is no pair."""
    ax, height, width = axes(ax), max(len(names[0]), 1), max(len(names[1]), 1)
    title, marks = f"{len(chosen):,} of {len(rows):,} entries", (columns[chosen], rows[chosen])
    values = np.ones(len(rows)) if weights is None else weights.astype(float)
    is_pair, scale = np.isfinite(values), np.abs(values[chosen]).max(initial=0)
    rows, columns, values = rows[is_pair], columns[is_pair], values[is_pair]
    usual = values[np.abs(values) / _HUGE <= scale] if scale > 0 else values
    least, most = (usual.min(), usual.max()) if len(usual) else (0, 1)
    shape = min(height, _MOST_CELLS), min(width, _MOST_CELLS)
    cell = rows * shape[0] // height * shape[1] + columns * shape[1] // width
    counts = np.bincount(cell, minlength=shape[0] * shape[1])
    is_summary = shape != (height, width)
    if weights is None:  # blocks differ in size by a line, so a count alone would show stripes
        sides = [np.bincount(np.arange(own) * min(own, _MOST_CELLS) // own) for own in (height, width)]
        shown, label = counts / np.outer(*sides).ravel(), "share of entries that are pairs"
    else:
        shown = np.bincount(cell, values.clip(least, most) / counts[cell], len(counts)).astype(float)
        label = "mean weight of a block" if is_summary else "weight"
    colours = needed("matplotlib.colors").LinearSegmentedColormap.from_list(
        "", _PALE if is_summary else _BLUES
    )
    grid = np.ma.masked_where(counts == 0, shown).reshape(shape)
    extent = -0.5, width - 0.5, height - 0.5, -0.5
    image = ax.imshow(grid, colours, aspect="auto", interpolation="nearest", extent=extent)
    if weights is not None or is_summary:
        is_cut = values.min(initial=least) < least, values.max(initial=most) > most
        extend = ["neither", "min", "max", "both"][is_cut[0] + 2 * int(is_cut[1])]
        ax.figure.colorbar(image, ax=ax, label=label, extend=extend)
    _mark(marks, max(height, width), bool((counts == 0).any()), ax)
    if weights is not None and max(height, width) <= _MOST_NUMBERS:
        for at in np.flatnonzero(counts[cell] == 1):
            ink = "white" if image.norm(shown[cell[at]]) > 0.6 else "black"
            ax.text(columns[at], rows[at], short(values[at]), color=ink, fontsize=8, ha="center", va="center")
    ax.set(xlim=extent[:2], ylim=extent[2:], xlabel="column", ylabel="row", title=title)
    if height <= MOST_LABELS:
        ax.set_yticks(range(len(names[0])), plain(names[0]))
    if width <= _MOST_NUMBERS:
        ax.set_xticks(range(len(names[1])), plain(names[1]), rotation=45, ha="right")
    elif width <= MOST_LABELS:
        ax.set_xticks(range(width), plain(names[1]), rotation=90, fontsize=7)
    return ax


def _mark(marks: tuple[Indices, Indices], side: int, has_gaps: bool, ax: Any) -> None:
    patches = needed("matplotlib.patches")
    if side <= MOST_LABELS:
        frame = {"fill": False, "edgecolor": CHOSEN, "linewidth": 2.5 if side <= _MOST_NUMBERS else 1.5}
        for column, row in zip(*marks, strict=True):
            ax.add_patch(patches.Rectangle((column - 0.46, row - 0.46), 0.92, 0.92, **frame))
        keys = [patches.Patch(label="chosen", **frame)]
    else:
        ax.scatter(*marks, float(np.clip(8000 / (1 + len(marks[0])), 0.3, 14)), CHOSEN, linewidths=0)
        keys = [
            needed("matplotlib.lines").Line2D([], [], color=CHOSEN, marker="o", linestyle="", label="chosen")
        ]
    if has_gaps:
        keys.append(patches.Patch(facecolor="white", edgecolor="0.5", label="no pair"))
    ax.legend(handles=keys, loc="lower left", bbox_to_anchor=(0, 1.06), ncols=2, frameon=False)
