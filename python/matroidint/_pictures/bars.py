"""How much of each quota an answer uses."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._pictures.canvas import axes, needed, plain

_MOST_QUOTAS = 40  # past this the picture shows a part, and says so
_NO_LIMIT = 2**30  # more than there can be elements
_FULL, _ROOM = "#2b6cb0", "#a9c8e8"


def draw(names: Sequence[str], used: NDArray[Any], least: NDArray[Any], most: NDArray[Any], ax: Any) -> Any:
    title, at = f"Quotas that are full: {(used == most).sum():,} of {len(names):,}", np.arange(len(names))
    if len(at) > _MOST_QUOTAS:
        half, by_use = _MOST_QUOTAS // 2, np.argsort(-used, kind="stable")
        title += f"\nshown are the {half} most used and the {half} emptiest"
        by_share = by_use[half:][np.argsort((used / np.maximum(most, 1))[by_use[half:]], kind="stable")]
        at = np.r_[by_use[:half], by_share[:half][::-1]]
    ax, y = axes(ax, 2.1 + 0.2 * len(at)), np.arange(len(at))
    used, least, most = used[at], least[at], most[at]
    ax.barh(y, used, color=np.where(used == most, _FULL, _ROOM))
    patch, is_near = needed("matplotlib.patches").Patch, most <= 10 * (1 + used.max(initial=0))
    keys = [patch(color=_FULL, label="full"), patch(color=_ROOM, label="has room")]
    keys.append(ax.scatter(most[is_near], y[is_near], 160, "black", marker="|", label="at most"))
    if least.any():
        keys.append(ax.scatter(least[least > 0], y[least > 0], 30, "black", marker=">", label="at least"))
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
    ax.legend(handles=keys, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4, frameon=False)
    return ax
