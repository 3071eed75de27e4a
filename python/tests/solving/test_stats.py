"""A result names the solver that gave it."""

import pickle

import networkx as nx
import pytest

import matroidint as mi

ROWS = {"u": list("aabb"), "v": list("xyxy"), "w": [4, 1, 2, 3]}
TRIANGLE = mi.GraphicMatroid([(0, 1), (1, 2), (0, 2)])
SOLVES = {
    "intersect": lambda: mi.intersect(TRIANGLE, mi.PartitionMatroid("aab"), [3, 2, 1]),
    "branching": lambda: mi.branching(nx.DiGraph([(0, 1), (1, 2), (2, 1, {"weight": 100})])),
    "matching": lambda: mi.bipartite_matching([[4, 1], [2, 3]]),
    "stream": lambda: mi.intersect_stream(ROWS, *map(mi.stream.Partition, "uv"), weight="w"),
}


@pytest.mark.parametrize("name", SOLVES)
def test_the_solver_is_named(name):
    result = SOLVES[name]()
    assert type(result.stats.solver) is str and result.stats.solver
    assert pickle.loads(pickle.dumps(result)).stats.solver == result.stats.solver
