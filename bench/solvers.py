"""matroidint and its peers. Each builds its own best input, and returns the part to time."""

from __future__ import annotations

import subprocess
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np
import workloads
from instances import Instance
from workloads import Spec

import matroidint as mi

LEMON_DRIVER = Path(__file__).resolve().parents[1] / "build" / "lemon"

# The value, and any other figures. "seconds" replaces the time measured around the call.
Figures = dict[str, Any]
Timed = Callable[[], Figures]


def figures_of(m1: mi.Matroid, m2: mi.Matroid, instance: Instance, result: mi.Result) -> Figures:
    return {
        "value": result.value,
        "bound": result.bound,
        "size": result.size,
        "queries": sum(result.stats.rank_queries + result.stats.independence_queries),
        "check": lambda: mi.verify(m1, m2, result, instance.weights),
    }


def load_library() -> None:
    mi.UniformMatroid(0, 0)


def matroidint(instance: Instance, **options: Any) -> Timed:
    load_library()

    def solve() -> Figures:
        m1, m2 = workloads.build(instance.first), workloads.build(instance.second)
        return figures_of(m1, m2, instance, mi.intersect(m1, m2, instance.weights, **options))

    return solve


def python_rank(spec: Spec) -> Callable[[Iterable[int]], int]:
    """For a graph, or blocks of capacity one."""
    if spec["kind"] == "partition":
        blocks = spec["blocks"].tolist()
        return lambda subset: len({blocks[e] for e in subset})
    edges = spec["edges"].tolist()

    def rank(subset: Iterable[int]) -> int:
        leader: dict[int, int] = {}
        for e in subset:
            u, v = edges[e]
            while u in leader:
                u = leader[u]
            while v in leader:
                v = leader[v]
            if u != v:
                leader[u] = v
        return len(leader)

    return rank


def _size(instance: Instance) -> int:
    return len(instance.first["blocks" if "blocks" in instance.first else "edges"])


def callbacks(instance: Instance, independence: bool = False, **options: Any) -> Timed:
    load_library()

    def oracle(spec: Spec) -> mi.Matroid:
        rank = python_rank(spec)
        if independence:
            return mi.OracleMatroid(_size(instance), independent=lambda subset: rank(subset) == len(subset))
        return mi.OracleMatroid(_size(instance), rank=rank)

    def solve() -> Figures:
        m1, m2 = oracle(instance.first), oracle(instance.second)
        return figures_of(m1, m2, instance, mi.intersect(m1, m2, instance.weights, **options))

    return solve


def sage(instance: Instance) -> Timed:
    import sage.all__sagemath_modules  # noqa: F401
    from sage.matroids.rank_matroid import RankMatroid

    calls = [0]

    def matroid(spec: Spec) -> Any:
        rank = python_rank(spec)

        def counted(subset: Iterable[int]) -> int:
            calls[0] += 1
            return rank(subset)

        return RankMatroid(range(_size(instance)), counted)

    m1, m2 = matroid(instance.first), matroid(instance.second)
    return lambda: {"value": len(m1.intersection_unweighted(m2)), "queries": calls[0]}


def _arcs(instance: Instance) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Rows and columns, or tails and heads, with only the heaviest of parallel ones."""
    if instance.second["kind"] == "graphic":
        tails, heads = instance.second["edges"].T
    else:
        tails, heads = instance.first["blocks"], instance.second["blocks"]
    weights = np.ones(len(tails), np.int64) if instance.weights is None else instance.weights
    order = np.argsort(-weights, kind="stable")
    order = order[weights[order] > 0]
    kept = order[np.unique((tails * (heads.max() + 1) + heads)[order], return_index=True)[1]]
    return tails[kept], heads[kept], weights[kept]


def lemon(instance: Instance) -> Timed:
    if not LEMON_DRIVER.exists():
        raise ImportError("the LEMON driver was not built")
    tails, heads, weights = _arcs(instance)
    problem = "branching" if instance.second["kind"] == "graphic" else "matching"

    def solve() -> Figures:
        with tempfile.NamedTemporaryFile() as file:
            np.concatenate([[len(weights)], tails, heads, weights]).tofile(file.name)
            value, seconds, peak = subprocess.check_output([LEMON_DRIVER, problem, file.name]).split()
        return {"value": int(value), "seconds": float(seconds), "peak": 1024 * int(peak)}

    return solve


def scipy(instance: Instance) -> Timed:
    from scipy.sparse import csgraph, csr_array

    rows, columns, weights = _arcs(instance)
    if instance.weights is None:
        pattern = csr_array((weights, (rows, columns)))
        return lambda: {"value": int((csgraph.maximum_bipartite_matching(pattern) >= 0).sum())}
    # SciPy matches every row, so each gets a column of its own that stands for staying unmatched.
    every, top = np.arange(rows.max() + 1), int(weights.max()) + 1
    entries = np.r_[rows, every], np.r_[columns, columns.max() + 1 + every]
    costs = csr_array((np.r_[top - weights, np.full(len(every), top)].astype(float), entries))
    return lambda: {"value": int((top - costs[csgraph.min_weight_full_bipartite_matching(costs)]).sum())}


def ortools(instance: Instance) -> Timed:
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    rows, columns, weights = _arcs(instance)
    height, width = int(rows.max()) + 1, int(columns.max()) + 1
    sink, flow = height + width, SimpleMinCostFlow()
    tails = np.r_[rows, np.arange(sink)]  # every row and every column may go straight to the sink
    heads, costs = np.r_[height + columns, np.full(sink, sink)], np.r_[-weights, np.zeros(sink, np.int64)]
    flow.add_arcs_with_capacity_and_unit_cost(tails, heads, np.ones(len(tails), np.int64), costs)
    flow.set_nodes_supplies(
        np.arange(sink + 1), np.r_[np.ones(height, np.int64), np.zeros(width, np.int64), -height]
    )

    def solve() -> Figures:
        flow.solve()
        return {"value": -flow.optimal_cost()}

    return solve


def networkx(instance: Instance) -> Timed:
    import networkx as nx

    graph = nx.DiGraph()
    arcs = zip(*(column.tolist() for column in _arcs(instance)), strict=True)
    graph.add_weighted_edges_from(arc for arc in arcs if arc[0] != arc[1])
    return lambda: {"value": int(nx.maximum_branching(graph).size("weight"))}
