"""Two sets of points, and a line for each of their pairs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._native.library import Indices
from matroidint._pictures.canvas import CHOSEN, axes, needed, plain
from matroidint._words import counted

_SAME_UNIT = 8  # coordinates whose ranges differ by more than this factor get a scale each
_HUB = 3  # from this many pairs for each point of a set, its points give their lines a colour


def draw(sets: Sequence[NDArray[Any]], ends: Sequence[Indices], coordinates: Sequence[Any], ax: Any) -> Any:
    """Points on a line are drawn on two lines, and those of more dimensions by their first two."""
    ax, dimensions = axes(ax), sets[0].shape[1]
    title = f"{counted(len(ends[0]), 'pair')} among {len(sets[0]):,} points of X and {len(sets[1]):,} of Y"
    if dimensions < 2:
        sets = [np.c_[own.sum(axis=1), np.full(len(own), 1 - side)] for side, own in enumerate(sets)]
        ax.set_yticks([1, 0], ["X", "Y"])
    else:
        title += f"\nshown by 2 of {dimensions} coordinates" if dimensions > 2 else ""
        sets = [own[:, :2] for own in sets]
        ranges = np.ptp(np.concatenate(sets), axis=0) if any(map(len, sets)) else np.zeros(2)
        if ranges.max() / _SAME_UNIT <= ranges.min():
            ax.set_aspect("equal", "datalim")
    ax.set(title=title, **dict(zip(("xlabel", "ylabel"), plain(coordinates[:2]), strict=False)))
    _lines(sets, ends, ax)
    for own, paired, *style in zip(sets, ends, "XY", "os", ("C0", "0.15"), strict=True):
        _marks(own, paired, style, ax)
    legend = ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    for key in legend.findobj(needed("matplotlib.collections").PathCollection):
        key.set_sizes([36])
    return ax


def _size(count: int) -> float:
    return float(np.clip(6000 / (1 + count), 0.5, 36))


def _lines(sets: Sequence[NDArray[Any]], ends: Sequence[Indices], ax: Any) -> None:
    hubs, hub = min((np.unique(own, return_inverse=True) for own in ends), key=lambda own: len(own[0]))
    inks = needed("matplotlib").colormaps["tab20"](hub % 20) if len(hub) >= _HUB * len(hubs) > 0 else CHOSEN
    segments = np.stack([own[at] for own, at in zip(sets, ends, strict=True)], axis=1)
    style = {"colors": inks, "linewidths": 0.3 + _size(len(segments)) / 30, "zorder": 1}
    ax.add_collection(needed("matplotlib.collections").LineCollection(segments, **style))


def _marks(places: NDArray[Any], paired: Indices, style: Sequence[str], ax: Any) -> None:
    name, marker, ink = style
    is_paired, size = np.isin(np.arange(len(places)), paired), _size(len(places))
    ax.scatter(*places[is_paired].T, size, ink, marker=marker, linewidths=0, label=name, zorder=3)
    if not is_paired.all():
        spare, words = "C1" if name == "X" else "0.7", f"{name}, no pair"
        ax.scatter(*places[~is_paired].T, size, spare, marker=marker, linewidths=0, label=words, zorder=2)
