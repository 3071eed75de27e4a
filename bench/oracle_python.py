"""One solve of the rainbow forest of oracles.c, with the graph supplied from Python.

    oracles N built-in built-in WEIGHTS 0 describe | python oracle_python.py WAY WEIGHTS SECONDS

It prints the status, the value, the seconds and the queries for each element, as oracles.c means them,
or "missing" without the packages that the way needs.
"""

from __future__ import annotations

import importlib
import sys
import time
from collections.abc import Callable
from functools import partial
from types import SimpleNamespace
from typing import Any

import numpy as np
import solvers
import workloads
from instances import Instance

import matroidint as mi

Edges = list[list[int]]


class Forest:
    """A union-find without path compression, so that a join can be undone."""

    def __init__(self, edges: Edges, vertices: int) -> None:
        self.edges, self.parent, self.size = edges, list(range(vertices)), [1] * vertices
        self.joined: list[int] = []

    def try_add(self, e: int) -> bool:
        (a, b), parent, size = self.edges[e], self.parent, self.size
        while parent[a] != a:
            a = parent[a]
        while parent[b] != b:
            b = parent[b]
        if a == b:
            return False
        if size[a] > size[b]:
            a, b = b, a
        parent[a] = b
        size[b] += size[a]
        self.joined.append(a)
        return True

    def undo(self) -> None:
        a = self.joined.pop()
        self.size[self.parent[a]] -= self.size[a]
        self.parent[a] = a


class Trees:
    """Rooted trees, in which a circuit is a path."""

    def __init__(self, edges: Edges, vertices: int) -> None:
        self.edges, self.parent, self.edge = edges, [-1] * vertices, [-1] * vertices

    def _climb(self, v: int) -> list[int]:
        path, parent = [], self.parent
        while v >= 0:
            path.append(v)
            v = parent[v]
        return path

    def can_add(self, e: int) -> bool:
        (a, b), parent = self.edges[e], self.parent
        while parent[a] >= 0:
            a = parent[a]
        while parent[b] >= 0:
            b = parent[b]
        return a != b

    def add(self, e: int) -> None:
        turned, other = sorted(map(self._climb, self.edges[e]), key=len)
        above = other[0]
        for v in turned:
            self.parent[v], above = above, v
            self.edge[v], e = e, self.edge[v]

    def remove(self, e: int) -> None:
        a, b = self.edges[e]
        child = a if self.edge[a] == e else b
        self.parent[child] = self.edge[child] = -1

    def circuit(self, e: int) -> list[int]:
        first, second = map(self._climb, self.edges[e])
        return [self.edge[v] for v in set(first) ^ set(second)]


def compiled_forest(ends: np.ndarray, vertices: int) -> Any:
    """`Forest` in Numba. A state is a block of int32: the parents, the sizes, the joins and their count."""
    numba: Any = importlib.import_module("numba")
    types, carray = numba.types, numba.carray
    calloc = types.ExternalFunction("calloc", types.voidptr(types.intp, types.intp))
    free = types.ExternalFunction("free", types.void(types.voidptr))
    sizes, joins, count = vertices, 2 * vertices, 3 * vertices

    def open_forest(user: Any, out: Any) -> int:
        out[0] = calloc(count + 1, 4)
        forest = carray(out[0], count + 1, np.int32)
        for v in range(vertices):
            forest[v], forest[sizes + v] = v, 1
        return 0

    def try_add(state: Any, e: int, added: Any) -> int:
        forest, a, b = carray(state, count + 1, np.int32), ends[e, 0], ends[e, 1]
        while forest[a] != a:
            a = forest[a]
        while forest[b] != b:
            b = forest[b]
        added[0] = a != b
        if a != b:
            if forest[sizes + a] > forest[sizes + b]:
                a, b = b, a
            forest[a] = b
            forest[sizes + b] += forest[sizes + a]
            forest[joins + forest[count]] = a
            forest[count] += 1
        return 0

    def undo(state: Any) -> int:
        forest = carray(state, count + 1, np.int32)
        forest[count] -= 1
        a = forest[joins + forest[count]]
        forest[sizes + forest[a]] -= forest[sizes + a]
        forest[a] = a
        return 0

    def close(state: Any) -> None:
        free(state)

    return SimpleNamespace(
        open=numba.cfunc(types.int32(types.voidptr, types.CPointer(types.voidptr)))(open_forest),
        try_add=numba.cfunc(types.int32(types.voidptr, types.int64, types.CPointer(types.int64)))(try_add),
        undo=numba.cfunc(types.int32(types.voidptr))(undo),
        close=numba.cfunc(types.void(types.voidptr))(close),
    )


def array_rank(ends: np.ndarray, vertices: int) -> Callable[[Any], int]:
    from scipy.sparse import coo_array, csgraph

    tails, heads = ends.T.astype(np.int32)

    def rank(subset: np.ndarray) -> int:
        graph = coo_array((np.ones(len(subset)), (tails[subset], heads[subset])), (vertices, vertices))
        return vertices - int(csgraph.connected_components(graph, directed=False, return_labels=False))

    return rank


def matroids(way: str, instance: Instance) -> tuple[mi.Matroid, mi.Matroid]:
    ends = instance.first["edges"]
    n, edges, vertices = len(ends), ends.tolist(), int(ends.max()) + 1
    rank = solvers.python_rank(instance.first)
    if way == "ranks":
        return mi.OracleMatroid(n, rank=rank), mi.OracleMatroid(n, rank=solvers.python_rank(instance.second))
    keywords: dict[str, Callable[[], dict[str, Any]]] = {
        "backtracking": lambda: {"backtracking": partial(Forest, edges, vertices)},
        "numba": lambda: {"backtracking": compiled_forest(ends, vertices)},
        "incremental": lambda: {"incremental": partial(Trees, edges, vertices)},
        "rank": lambda: {"rank": rank},
        "arrays": lambda: {"rank": array_rank(ends, vertices), "arrays": True},
        "independent": lambda: {"independent": lambda subset: rank(subset) == len(subset)},
    }
    return mi.OracleMatroid(n, **keywords[way]()), workloads.build(instance.second)


def prepare(way: str, instance: Instance, limit: float) -> solvers.Timed:
    if way == "sage":
        return solvers.sage(instance)
    first, second = matroids(way, instance)

    def solve() -> solvers.Figures:
        result = mi.intersect(first, second, instance.weights, time_limit=limit)
        return {**solvers.figures_of(first, second, instance, result), "cut": result.status != "optimal"}

    return solve


def main(way: str, weights: str, limit: str) -> None:
    tails, heads, colours, given = np.loadtxt(sys.stdin, np.int64).T.copy()
    graph, palette = workloads.graphic(tails, heads), workloads.partition(colours)
    try:
        solve = prepare(way, Instance(graph, palette, None if weights == "none" else given), float(limit))
    except ImportError:
        print("missing")
        return
    start = time.process_time()
    figures = solve()
    seconds = time.process_time() - start
    print(
        2 if figures.get("cut") else 0,
        figures["value"],
        seconds,
        figures["queries"] / len(colours),
        flush=True,
    )
    figures.pop("check", lambda: None)()


if __name__ == "__main__":
    main(*sys.argv[1:])
