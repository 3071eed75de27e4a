"""Where the nodes of a picture go. Nodes are numbered from zero, and a layout has a row for each."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidTypeError, MatroidValueError
from matroidint._native.library import Indices
from matroidint._pictures.canvas import needed

Places = NDArray[np.float64]


def given(pos: Any, names: Sequence[Any]) -> Places:
    if not isinstance(pos, Mapping):
        raise MatroidTypeError(f"pos must map each node to its x and y, and is a {type(pos).__name__}")
    places = np.empty((len(names), 2))
    for at, name in enumerate(names):
        if name not in pos:
            raise MatroidValueError(f"pos has no position for the node {name!r}")
        if not is_position(pos[name]):
            raise MatroidValueError(f"the position of {name!r} is {pos[name]!r}, and not two finite numbers")
        places[at] = pos[name]
    return places


def is_position(place: Any) -> bool:
    try:
        return not isinstance(place, str) and len(place) == 2 and all(map(math.isfinite, place))
    except TypeError:
        return False


def spread(ends: Indices, count: int) -> Places:
    """For a small graph. Separate pieces are held at a fixed distance, so that none flies off."""
    nx, _ = needed("networkx"), needed("scipy")  # which its layout needs
    graph = nx.empty_graph(count)
    graph.add_edges_from(ends.tolist())
    if count < 3:
        return np.array([[-1.0, 0.0], [1.0, 0.0]])[:count]
    steps = dict(nx.all_pairs_shortest_path_length(graph))
    apart = 1 + max(max(own.values()) for own in steps.values())
    distances = {u: {v: own.get(v, apart) for v in graph} for u, own in steps.items()}
    places = nx.kamada_kawai_layout(graph, distances)
    return _apart(np.array([places[node] for node in range(count)]))


def _apart(places: Places) -> Places:
    """Lays the drawing on its long side, and moves nodes that would hide the edge between them."""
    places -= places.mean(axis=0)
    places[:] = places @ np.linalg.svd(places, full_matrices=False)[2].T
    room = np.ptp(places[:, 0]) / 8
    for _ in range(60):
        between = places[:, None] - places
        distances = np.maximum(np.linalg.norm(between, axis=2, keepdims=True), 1e-9)
        places += (between / distances * np.maximum(0, room - distances)).sum(axis=1) / 3
    return places


def trees(ends: Indices, count: int, most: int) -> Places:
    """Each piece is a tree in rings about its centre, largest first. Nodes past the most get NaN."""
    nx = needed("networkx")
    graph, places = nx.Graph(ends.tolist()), np.full((count, 2), np.nan)
    discs = []
    for piece in sorted(nx.connected_components(graph), key=len, reverse=True):
        if most < 2:
            break
        discs.append(_rings(graph, min(piece), most))
        most -= len(discs[-1][0])
    widths = [2.2 * math.sqrt(len(nodes)) for nodes, _ in discs]
    shelf, left, top, height = 1.2 * math.hypot(*widths), 0.0, 0.0, 0.0
    for (nodes, disc), width in zip(discs, widths, strict=True):
        if left + width > shelf:
            left, top, height = 0, top - height, 0
        places[nodes] = disc * width / 2.2 + [left + width / 2, top - width / 2]
        left, height = left + width, max(height, width)
    return places


def _rings(graph: Any, start: int, most: int) -> tuple[list[int], Places]:
    """Within the unit disc. A node's share of the circle is that of the leaves below it."""
    for turn in range(3):  # to one end of a longest path, to its other end, and out from its middle
        nodes, parents = _search(graph, start, most if turn == 2 else math.inf)
        path = [len(nodes) - 1]
        while path[-1]:
            path.append(parents[path[-1]])
        start = nodes[path[len(path) // 2 if turn else 0]]
    leaves, depth, first = ([0.0] * len(nodes) for _ in range(3))
    for at in reversed(range(1, len(nodes))):
        leaves[at] = max(leaves[at], 1)
        leaves[parents[at]] += leaves[at]
    free = first.copy()
    for at, parent in enumerate(parents[1:], 1):
        depth[at], first[at], free[at] = depth[parent] + 1, free[parent], free[parent]
        free[parent] += leaves[at]
    angle = 2 * math.pi * (np.array(first) + np.array(leaves) / 2) / max(leaves[0], 1)
    return nodes, np.c_[np.cos(angle), np.sin(angle)] * (np.array(depth) / max(*depth, 1))[:, None]


def _search(graph: Any, start: int, most: float) -> tuple[list[int], list[int]]:
    """The nearest nodes, and the position of each one's parent among them."""
    nodes, parents, seen = [start], [0], {start}
    for at, node in enumerate(nodes):
        for other in graph[node]:
            if other not in seen and len(nodes) < most:
                seen.add(other)
                nodes.append(other)
                parents.append(at)
    return nodes, parents
