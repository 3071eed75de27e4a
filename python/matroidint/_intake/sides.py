"""A bipartite graph as a table of pairs."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidValueError, optional
from matroidint._intake import sequences
from matroidint._intake.graphs import Edges
from matroidint._intake.pairs import Listed
from matroidint._words import some


def from_graph(edges: Edges, top_nodes: Iterable[Any] | None, weights: NDArray[Any] | None) -> Listed:
    graph, ends = edges.graph, edges.ends
    marks = [side for _, side in graph.nodes(data="bipartite")]
    is_row = np.zeros(len(marks), bool)
    if top_nodes is not None:
        top = sequences.listed("top_nodes", top_nodes)
        if strangers := [node for node in top if node not in graph]:
            raise MatroidValueError(f"top_nodes has {some(strangers)}, which G does not")
        is_row[[edges.position[node] for node in top]] = True
    elif set(marks) <= {0, 1}:
        is_row[:] = [mark == 0 for mark in marks]
    elif graph.is_directed() and not np.intersect1d(ends[:, 0], ends[:, 1]).size:
        is_row[ends[:, 0]] = True
    else:
        nx = optional("networkx")
        plain, seen = nx.Graph(graph), set()
        for node in edges.nodes:
            if node not in seen:
                distances = nx.single_source_shortest_path_length(plain, node)
                seen.update(distances)
                is_row[[edges.position[own] for own, distance in distances.items() if distance % 2 == 0]] = (
                    True
                )
    tail_is_row, head_is_row = is_row[ends].T
    if len(inside := np.flatnonzero(tail_is_row == head_is_row)):
        raise MatroidValueError(
            f"G is not bipartite: edge {edges.labels[inside[0]]!r} has both ends on one side"
        )

    ends = np.where(tail_is_row[:, None], ends, ends[:, ::-1])
    rows, columns = ([edges.nodes[v] for v in np.flatnonzero(flags)] for flags in (is_row, ~is_row))
    row_of, column_of = (np.cumsum(is_row) - 1)[ends[:, 0]], (np.cumsum(~is_row) - 1)[ends[:, 1]]
    return Listed((rows, columns), weights, row_of, column_of)
