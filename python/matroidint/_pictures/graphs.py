"""The chosen edges of a graph. A small graph is drawn whole, and of a large one only the answer."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matroidint._native.library import Indices
from matroidint._pictures import layouts
from matroidint._pictures.canvas import CHOSEN, MOST_LABELS, REST, axes, needed, plain, short
from matroidint._pictures.layouts import Places

_MOST_CURVES, _MOST_WEIGHTS, _MOST_NODES, _MOST_FAINT, _MOST_LISTED = 250, 45, 3000, 50_000, 12
_MOST_WITH_HUBS, _MOST_HUBS = 300, 8


class Graph(NamedTuple):
    """Edges are rows of vertex numbers, which index the names. Weights and colours are by edge."""

    ends: NDArray[Any]
    names: Sequence[Any] | None = None
    directed: bool = False
    weights: NDArray[Any] | None = None
    colours: NDArray[Any] | None = None


def draw(graph: Graph, parts: Sequence[Indices], ax: Any, pos: Any = None) -> Any:
    """Several parts, such as disjoint trees, each have a colour."""
    names, ends = graph.names, graph.ends
    if names is None:
        numbers, ends = np.unique(ends, return_inverse=True)
        names, ends = numbers.tolist(), ends.reshape(-1, 2)
    chosen = np.concatenate([np.empty(0, np.int64), *parts])
    title, is_small = f"{len(chosen):,} of {len(ends):,} edges", len(names) <= MOST_LABELS
    groups = np.repeat(np.arange(1, len(parts) + 1), [len(part) for part in parts]).tolist()
    rest = np.setdiff1d(np.arange(len(ends)), chosen)
    if pos is not None:
        places = layouts.given(pos, names)
    elif is_small:
        places = layouts.spread(ends, len(names))
    else:  # no layout keeps the other edges from hiding these
        chosen, rest = chosen[: len(parts[0]) if parts else 0], rest[:0]
        places = layouts.trees(ends[chosen], len(names), _MOST_NODES)
        shown = np.isfinite(places[ends[chosen], 0]).all(axis=1)
        title += "\nshown is only the first part" if len(parts) > 1 else "\nshown are only the chosen ones"
        if not shown.all():
            title += f", around {np.isfinite(places[:, 0]).sum():,} of {len(names):,} nodes"
        chosen, groups = chosen[shown], groups[: shown.sum()]
    ax = axes(ax)
    if graph.colours is not None:
        inks = _inks(graph.colours[chosen].tolist(), ax)
    else:
        inks = _inks([f"part {group}" for group in groups], ax) if len(parts) > 1 else [CHOSEN] * len(chosen)
    has_curves = is_small and len(chosen) <= _MOST_CURVES
    rest = rest[: 0 if len(rest) > _MOST_FAINT else None]
    if not has_curves or len(ends) > _MOST_CURVES:
        _lines(places[ends[rest]], REST, 0.4, ax)
        rest = rest[:0]
    if has_curves:
        _curves(graph._replace(ends=ends), places, rest, dict(zip(chosen.tolist(), inks, strict=True)), ax)
    else:
        _lines(places[ends[chosen]], inks, float(np.clip(40 / (1 + len(chosen)) ** 0.5, 0.4, 2)), ax)
    _nodes(places, names if is_small else None, ax)
    if not is_small and len(chosen) <= _MOST_WITH_HUBS:
        _name_hubs(places, ends[chosen], names, ax)
    ax.set_title(title)
    ax.set_aspect("equal", "datalim")
    ax.set_axis_off()
    return ax


def _inks(labels: list[Any], ax: Any) -> list[Any]:
    """Labels that all name colours are drawn in those. A few labels get a legend."""
    distinct, colors = sorted(dict.fromkeys(labels), key=str), needed("matplotlib.colors")
    palette = needed("matplotlib").colormaps["tab10" if len(distinct) <= 10 else "tab20"].colors
    ink = {label: palette[at % len(palette)] for at, label in enumerate(distinct)}
    if all(isinstance(label, str) and label.lower() in colors.CSS4_COLORS for label in distinct):
        ink = {label: "0.6" if label.lower() == "white" else label.lower() for label in distinct}
    if 0 < len(distinct) <= _MOST_LISTED:
        keys = [needed("matplotlib.lines").Line2D([], [], color=own, linewidth=2.5) for own in ink.values()]
        ax.legend(keys, plain(distinct), loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return [ink[label] for label in labels]


def _lines(segments: Places, inks: Any, width: float, ax: Any) -> None:
    if len(segments):
        lines = needed("matplotlib.collections").LineCollection(segments, colors=inks, linewidths=width)
        ax.add_collection(lines)


def _curves(graph: Graph, places: Places, rest: Indices, inks: dict[int, Any], ax: Any) -> None:
    """Edges with the same ends bend apart. Loops, which no forest holds, are left out."""
    edges = [edge for edge in [*rest.tolist(), *inks] if graph.ends[edge, 0] != graph.ends[edge, 1]]
    pairs = [frozenset(graph.ends[edge].tolist()) for edge in edges]
    parallel, drawn = Counter(pairs), Counter[frozenset[int]]()
    for edge, pair in zip(edges, pairs, strict=True):
        (tail, head), is_chosen = graph.ends[edge], edge in inks
        offset = drawn[pair] - (parallel[pair] - 1) / 2
        bend = offset * 0.6 / max(2, parallel[pair]) * (1 if tail < head else -1)
        drawn[pair] += 1
        style = {"color": inks.get(edge, REST), "linewidth": 2.4 if is_chosen else 0.9, "mutation_scale": 14}
        style |= {"arrowstyle": "-|>" if graph.directed else "-", "connectionstyle": f"arc3,rad={bend}"}
        arrow = needed("matplotlib.patches").FancyArrowPatch
        ax.add_patch(arrow(places[tail], places[head], shrinkA=10, shrinkB=10, **style))
        if graph.weights is None or not np.isfinite(graph.weights[edge]):
            continue
        if is_chosen or len(edges) <= _MOST_WEIGHTS:
            along = places[head] - places[tail]
            at = 0.42  # off the middle, where the diagonals of a regular figure cross
            x, y = places[tail] + at * along + 2 * at * (1 - at) * bend * np.array([along[1], -along[0]])
            box = {"facecolor": "white", "edgecolor": "none", "pad": 0.8}
            font = {"fontsize": 8, "color": "black" if is_chosen else "0.5", "ha": "center", "va": "center"}
            ax.text(x, y, short(graph.weights[edge]), bbox=box, **font)


def _nodes(places: Places, names: Sequence[Any] | None, ax: Any) -> None:
    placed = places[np.isfinite(places[:, 0])]
    if names is None:
        size = float(np.clip(2000 / (1 + len(placed)), 0.05, 12))
        ax.scatter(*placed.T, size, "0.3", linewidths=0, zorder=3)
        return
    ax.scatter(*placed.T, 320, "white", linewidths=0)
    ax.margins(0.06)
    _names(places, names, 0.35, ax)


def _name_hubs(places: Places, ends: Indices, names: Sequence[Any], ax: Any) -> None:
    """Those with the most chosen edges, where the name has room."""
    degrees, hubs = np.bincount(ends.ravel()), list[int]()
    for at in np.argsort(-degrees, kind="stable")[:_MOST_HUBS].tolist():
        room = np.ptp(places[ends.ravel()], axis=0).max() * np.array([0.18, 0.05])
        if degrees[at] > 3 and (abs(places[hubs] - places[at]) > room).any(axis=1).all():
            hubs.append(at)
    _names(places[hubs], [names[at] for at in hubs], 0.15, ax)


def _names(places: Places, names: Sequence[Any], pad: float, ax: Any) -> None:
    box = {"boxstyle": f"round,pad={pad}", "facecolor": "white", "edgecolor": "0.3", "linewidth": 0.7}
    for (x, y), label in zip(places, plain(names), strict=True):
        ax.text(x, y, label, fontsize=8, ha="center", va="center", bbox=box, zorder=4)
