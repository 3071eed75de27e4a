"""A bipartite graph as a table of pairs."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidValueError
from matroidint._intake import sequences
from matroidint._intake.graphs import Edges
from matroidint._intake.pairs import Listed
from matroidint._words import some

_ROW, _COLUMN, _UNKNOWN = 0, 1, -1


def from_graph(edges: Edges, top_nodes: Iterable[Any] | None, weights: NDArray[Any] | None) -> Listed:
    is_row = _sides(edges) == _ROW if top_nodes is None else _listed(edges, top_nodes)
    tail_is_row, head_is_row = is_row[edges.ends].T
    if len(inside := np.flatnonzero(tail_is_row == head_is_row)):
        raise MatroidValueError(f"G is not bipartite: {edges.place(inside[0])} has both ends on one side")
    ends = np.where(tail_is_row[:, None], edges.ends, edges.ends[:, ::-1])
    rows, columns = ([edges.nodes[v] for v in np.flatnonzero(flags)] for flags in (is_row, ~is_row))
    row_of, column_of = (np.cumsum(is_row) - 1)[ends[:, 0]], (np.cumsum(~is_row) - 1)[ends[:, 1]]
    return Listed((rows, columns), weights, row_of, column_of)


def _listed(edges: Edges, top_nodes: Iterable[Any]) -> NDArray[np.bool_]:
    top, is_row = sequences.listed("top_nodes", top_nodes), np.zeros(len(edges.nodes), bool)
    if strangers := [node for node in top if node not in edges.graph]:
        raise MatroidValueError(f"top_nodes has {some(strangers)}, which G does not")
    is_row[[edges.position[node] for node in top]] = True
    return is_row


def _sides(edges: Edges) -> NDArray[Any]:
    """A marked node decides for its whole component. In the others, tails or first nodes are rows."""
    marks = [mark for _, mark in edges.graph.nodes(data="bipartite")]
    sides = [int(mark) if mark in (_ROW, _COLUMN, "0", "1") else _UNKNOWN for mark in marks]
    if _UNKNOWN not in sides:
        return np.array(sides)
    graph, lone = edges.among(np.arange(len(edges))).to_undirected(), _ROW
    used, (tails, heads) = set(sides) - {_UNKNOWN}, edges.ends.T
    points_across = edges.graph.is_directed() and not np.intersect1d(tails, heads).size
    if used == {_ROW} or (points_across and not used):
        lone = _COLUMN

    def spread(reached: list[int]) -> None:
        for node in reached:
            for other in graph[node]:
                if sides[other] == _UNKNOWN:
                    sides[other] = 1 - sides[node]
                    reached.append(other)

    spread([node for node, side in enumerate(sides) if side != _UNKNOWN])
    for node in [*(tails.tolist() if points_across else ()), *range(len(sides))]:
        if sides[node] == _UNKNOWN:
            sides[node] = _ROW if graph[node] else lone
            spread([node])
    return np.array(sides)
