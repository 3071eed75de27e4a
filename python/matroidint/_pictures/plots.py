"""Pictures of results. Each takes Matplotlib axes, or None for a new figure, and returns the axes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import optional
from matroidint._native.library import Indices

_REST, _CHOSEN = "0.8", "C3"
# Past these a picture is a blur, so it shows a part and says so.
_MOST_LABELS, _MOST_QUOTAS, _MOST_NODES, _MOST_MARKS = 40, 50, 400, 50_000


def _axes(ax: Any, height: float = 5) -> Any:
    return (
        optional("matplotlib.pyplot").subplots(figsize=(7, height), layout="constrained")[1]
        if ax is None
        else ax
    )


def _plain(labels: Sequence[Any]) -> list[str]:
    return [str(label)[:40].replace("$", r"\$") for label in labels]  # no mathematics


def graph(
    ends: NDArray[Any], parts: Sequence[Indices], names: Sequence[Any] | None, ax: Any, directed: bool = False
) -> Any:
    """Edges are rows of vertex numbers, which index names. Each part has a colour."""
    nx, ax = optional("networkx"), _axes(ax)
    chosen = np.concatenate([np.empty(0, np.int64), *parts])
    nodes = np.unique(ends).tolist() if names is None else list(range(len(names)))
    title = f"{len(chosen):,} of {len(ends):,} edges"
    if len(nodes) > _MOST_NODES:
        title += f", around {_MOST_NODES} of {len(nodes):,} nodes"
        forest = nx.Graph(ends[chosen].tolist())
        trees = sorted(nx.connected_components(forest), key=len, reverse=True)[:_MOST_NODES]
        nodes = [v for tree in trees for v in nx.bfs_tree(forest, min(tree))][:_MOST_NODES]
    shown: Any = np.isin(ends, nodes).all(axis=1)
    whole = nx.DiGraph() if directed else nx.Graph()
    whole.add_nodes_from(nodes)
    whole.add_edges_from(ends[shown].tolist(), weight=0.2)
    whole.add_edges_from(ends[chosen[shown[chosen]]].tolist(), weight=1)
    place, is_small = (
        nx.spring_layout(whole.to_undirected(), seed=0, iterations=150),
        len(nodes) <= _MOST_LABELS,
    )
    size = 320 if is_small else 8
    nx.draw_networkx_edges(whole, place, ax=ax, edge_color=_REST, width=0.6, arrows=False)
    for i, part in enumerate(parts):
        colour, edges = _CHOSEN if len(parts) == 1 else f"C{i}", ends[part[shown[part]]].tolist()
        nx.draw_networkx_edges(
            whole,
            place,
            edges,
            ax=ax,
            edge_color=colour,
            width=2 if is_small else 1.2,
            node_size=size,
            arrows=directed and is_small,
        )
    nx.draw_networkx_nodes(
        whole, place, ax=ax, node_size=size, node_color="white", edgecolors="0.3", linewidths=0.7
    )
    if is_small:
        labels = _plain([v if names is None else names[v] for v in nodes])
        nx.draw_networkx_labels(whole, place, dict(zip(nodes, labels, strict=True)), ax=ax, font_size=8)
    ax.set_title(title)
    ax.set_axis_off()
    return ax


def matrix(
    rows: Indices,
    columns: Indices,
    weights: NDArray[Any] | None,
    chosen: Indices,
    names: Sequence[Sequence[Any]],
    ax: Any,
) -> Any:
    ax, height, width = _axes(ax), len(names[0]), len(names[1])
    side = float(np.clip(230 / max(height, width, 1), 0.8, 26))  # of a mark, in points
    sample = slice(None, None, 1 + len(rows) // _MOST_MARKS)
    if weights is None:
        ax.scatter(columns[sample], rows[sample], side**2, _REST, marker="s", linewidths=0)
    else:
        entries = ax.scatter(
            columns[sample], rows[sample], side**2, weights[sample], marker="s", linewidths=0, cmap="Blues"
        )
        entries.set_clim(
            entries.norm.inverse(-0.15) if len(rows) else None, None
        )  # so the lightest is not white
        ax.figure.colorbar(entries, ax=ax, label="weight")
    ax.scatter(columns[chosen], rows[chosen], (0.6 * side + 0.7) ** 2, _CHOSEN, linewidths=0)
    ax.set(xlim=(-0.5, max(width, 1) - 0.5), ylim=(max(height, 1) - 0.5, -0.5), xlabel="column", ylabel="row")
    ax.set_title(f"{len(chosen):,} of {len(rows):,} entries")
    if height <= _MOST_LABELS:
        ax.set_yticks(range(height), _plain(names[0]))
    if width <= _MOST_LABELS:
        ax.set_xticks(range(width), _plain(names[1]), rotation=45, ha="right")
    return ax


def points(x: NDArray[Any], y: NDArray[Any], rows: Any, columns: Any, ax: Any) -> Any:
    """Points on a line are drawn on two lines, and those of more dimensions by their first two."""
    ax, title = _axes(ax), f"{len(rows):,} pairs of {len(x):,} and {len(y):,} points"
    if x.shape[1] < 2:
        x, y = (np.c_[own.sum(axis=1), np.full(len(own), level)] for own, level in ((x, 1), (y, 0)))
        ax.set_yticks([1, 0], ["X", "Y"])
    else:
        title += f", by 2 of {x.shape[1]} coordinates" if x.shape[1] > 2 else ""
        ax.set_aspect("equal", "datalim")
    size = float(np.clip(6000 / max(len(x), len(y), 1), 0.5, 36))
    lines = np.stack([x[rows, :2], y[columns, :2]], axis=1)
    collections = optional("matplotlib.collections")
    ax.add_collection(collections.LineCollection(lines, colors=_CHOSEN, linewidths=0.3 + size / 30, zorder=1))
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
    ax, y = _axes(ax, 1.6 + 0.22 * len(at)), np.arange(len(at))
    used, least, most = used[at], least[at], most[at]
    ax.barh(y, used, color=np.where(used == most, _CHOSEN, "C0"))
    is_near = most <= 10 * (1 + used.max(initial=0))
    ax.scatter(most[is_near], y[is_near], 160, "black", marker="|", label="at most (red: full)")
    if least.any():
        ax.scatter(least[least > 0], y[least > 0], 30, "black", marker=">", label="at least")
    ax.set_yticks(y, _plain([names[i] for i in at.tolist()]))
    ax.set(ylim=(len(at) - 0.4, -0.6), xlabel="chosen", title=title)
    ax.locator_params(axis="x", integer=True)
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return ax


def progress(history: Sequence[tuple[float, float, float]], ax: Any) -> Any:
    ax, (seconds, values, bounds) = _axes(ax, 4), np.array(history, float).T
    for line, label in (bounds, "bound"), (values, "value"):
        ax.step(seconds, line, where="post", label=label, marker="o", markevery=[-1])
    ax.set(xlim=(0, None), xlabel="seconds", ylabel="weight", title="Value and bound over time")
    ax.legend()
    return ax
