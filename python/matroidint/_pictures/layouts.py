"""Where the nodes of a picture go. Nodes are numbered from zero, and a layout has a row for each."""

from __future__ import annotations

import itertools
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
    centre = _centre(graph, start)
    parents = dict(itertools.islice(needed("networkx").bfs_predecessors(graph, centre), most - 1))
    nodes = [centre, *parents]
    leaves, depth, first, free = (dict.fromkeys(nodes, 0) for _ in range(4))
    for node, parent in reversed(parents.items()):
        leaves[node] = max(leaves[node], 1)
        leaves[parent] += leaves[node]
    for node, parent in parents.items():
        depth[node], first[node], free[node] = depth[parent] + 1, free[parent], free[parent]
        free[parent] += leaves[node]
    angle = 2 * math.pi * np.array([first[node] + leaves[node] / 2 for node in nodes]) / (leaves[centre] or 1)
    radius = np.array(list(depth.values())) / max(*depth.values(), 1)
    return nodes, np.c_[np.cos(angle), np.sin(angle)] * radius[:, None]


def _centre(graph: Any, start: int) -> int:
    """The middle of a longest path. A search ends at one end of it, and a second one at the other."""
    search = needed("networkx").bfs_predecessors
    end = [start, *dict(search(graph, start))][-1]
    parents = dict(search(graph, end))
    path: list[int] = [end, *parents][-1:]
    while path[-1] != end:
        path.append(parents[path[-1]])
    return path[len(path) // 2]
