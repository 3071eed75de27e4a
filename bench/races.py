"""Matchings in the shapes that users bring, each beside the fastest peers that install."""

from __future__ import annotations

import ctypes
import ctypes.util
import gzip
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse as sp
from instances import DATA
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csgraph
from scipy.spatial import cKDTree
from scipy.spatial.distance import cdist

import matroidint as mi

CHEAPEST: dict[str, Any] = {"size": "max", "maximize": False}
Run = Callable[[], Any]


@dataclass
class Race:
    ours: Callable[[int | None], Any]  # given the threads, returns a Result or the value
    peers: dict[str, Run]  # each returns the value


def points(name: str) -> np.ndarray:
    with gzip.open(DATA / f"points/{name}.tsp.gz", "rt") as lines:
        return np.array([line.split()[1:] for line in lines if line.lstrip()[:1].isdigit()], float)


def min_cost_flow(tails: Any, heads: Any, costs: Any, supplies: Any) -> Run:
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    flow = SimpleMinCostFlow()
    flow.add_arcs_with_capacity_and_unit_cost(tails, heads, np.ones(len(tails), np.int64), costs)
    flow.set_nodes_supplies(np.arange(len(supplies)), supplies)
    return lambda: (flow.solve_max_flow_with_min_cost(), flow.optimal_cost())[1]


def dense(costs: np.ndarray, with_lap: bool = True) -> Race:
    import lap

    peers: dict[str, Run] = {"SciPy": lambda: costs[linear_sum_assignment(costs)].sum()}
    if with_lap:  # where it is left out, it is several times slower than SciPy
        peers["lap"] = partial(lambda own: lap.lapjv(own)[0], costs.astype(float))
    return Race(lambda threads: mi.bipartite_matching(costs, threads=threads, **CHEAPEST), peers)


def cities(rng: Any) -> Race:
    at = rng.permutation(points("usa13509"))
    return dense(cdist(at[:3000], at[3000:6000]), False)


def propensity(rng: Any) -> Race:
    treated, score = rng.permutation(
        np.loadtxt(DATA / "tables/rhc-propensity.csv.gz", delimiter=",", skiprows=1)
    ).T
    return dense(abs(score[treated == 1, None] - score[treated == 0]), False)


def frames(rng: Any) -> list[np.ndarray]:
    """One minus the overlap of boxes in successive frames."""
    boxes = np.loadtxt(
        DATA / f"frames/{rng.choice(['ETH-Bahnhof', 'PETS09-S2L1', 'Venice-2'])}.txt.gz", delimiter=","
    )
    each = np.split(boxes[:, 2:6], np.flatnonzero(np.diff(boxes[:, 0])) + 1)
    costs = []
    for a, b in zip((own[:, None] for own in each), each[1:], strict=False):
        sides = np.minimum(a[..., :2] + a[..., 2:], b[:, :2] + b[:, 2:]) - np.maximum(a[..., :2], b[:, :2])
        shared = sides.clip(0).prod(-1)
        costs.append(1 - shared / (a[..., 2:].prod(-1) + b[:, 2:].prod(-1) - shared))
    return costs


def many(costs: Any, at_once: bool) -> Race:
    def last(pairs: Any) -> float:
        return float(costs[-1][tuple(pairs[-1])].sum())

    def ours(threads: int | None) -> float:
        if at_once:
            return last(mi.compat.linear_sum_assignments(costs, threads=threads))
        solve = mi.compat.linear_sum_assignment
        return last([solve(own) for own in costs])

    return Race(ours, {"SciPy": lambda: last([linear_sum_assignment(c) for c in costs])})


def reviewers(affinity: np.ndarray, row_capacity: int, column_capacity: int, size: Any) -> Race:
    costs, (m, n) = -(affinity * 1e6).astype(np.int64), affinity.shape
    rows, columns = np.divmod(np.arange(costs.size), n)
    supplies = np.r_[[row_capacity] * m, [-column_capacity] * n]
    options: dict[str, Any] = CHEAPEST | {
        "row_capacity": row_capacity,
        "column_capacity": column_capacity,
        "size": size,
    }
    return Race(
        lambda threads: mi.bipartite_matching(costs, threads=threads, **options),
        {"OR-Tools": min_cost_flow(rows, columns + m, costs.ravel(), supplies)},
    )


def topics(rng: Any) -> Race:
    papers, people = (rng.dirichlet([0.2] * 30, count) for count in (2000, 1000))
    return reviewers(papers @ people.T, 3, 7, "max")


def depots(rng: Any) -> Race:
    import ot

    at = rng.permutation(points("d18512"))
    costs = cdist(at[:18000], at[18000:18040])
    return Race(
        lambda threads: mi.bipartite_matching(costs, column_capacity=450, threads=threads, **CHEAPEST),
        {"POT": lambda: ot.emd2(np.ones(18000), np.full(40, 450.0), costs, numItermax=10**9)},
    )


def perfect(rng: Any) -> Race:
    from ortools.graph.python.linear_sum_assignment import SimpleLinearSumAssignment

    n = 100_000
    rows, columns = np.tile(np.arange(n), 10), np.r_[rng.permutation(n), rng.integers(0, n, 9 * n)]
    costs, peer = rng.integers(1, 10**6, 10 * n), SimpleLinearSumAssignment()
    peer.add_arcs_with_cost(rows, columns, costs)
    return Race(
        lambda threads: mi.intersect(
            mi.PartitionMatroid(rows), mi.PartitionMatroid(columns), costs, threads=threads, **CHEAPEST
        ),
        {"OR-Tools": lambda: (peer.solve(), peer.optimal_cost())[1]},
    )


def nearest(rng: Any) -> Race:
    n, at = 42_000, rng.permutation(points("pla85900"))
    lengths, columns = (own.ravel() for own in cKDTree(at[n : 2 * n]).query(at[:n], 20))
    rows = np.repeat(np.arange(n), 20)
    flow = min_cost_flow(rows, columns + n, np.rint(lengths * 1000).astype(np.int64), np.repeat([1, -1], n))
    return Race(
        lambda threads: mi.intersect(
            mi.PartitionMatroid(rows), mi.PartitionMatroid(columns), lengths, threads=threads, **CHEAPEST
        ),
        {"OR-Tools": lambda: flow() / 1000},
    )


def btf(matrix: Any) -> dict[str, Run]:
    """SuiteSparse's maximum transversal, if it is installed. It reads the rows as its columns."""
    if (name := ctypes.util.find_library("btf")) is None:
        return {}
    solve, (rows, columns) = ctypes.CDLL(name).btf_maxtrans, matrix.shape
    arrays = [matrix.indptr, matrix.indices, np.zeros(columns), np.zeros(5 * rows)]
    starts, ends, mates, work = (own.astype(np.int32).ctypes for own in arrays)
    no_limit, spent = ctypes.c_double(0), ctypes.byref(ctypes.c_double())
    return {"BTF": lambda: solve(columns, rows, starts, ends, no_limit, spent, mates, work)}


def structural_rank(matrix: Any) -> Race:
    matrix = sp.csr_matrix(matrix)
    return Race(
        lambda threads: mi.bipartite_matching(matrix, weight=None, threads=threads),
        {"SciPy": lambda: (csgraph.maximum_bipartite_matching(matrix) >= 0).sum(), **btf(matrix)},
    )


def pages(_: Any) -> Race:
    ends = np.loadtxt(DATA / "graphs/facebook-pages.csv.gz", int, delimiter=",", skiprows=1)
    return structural_rank((np.ones(len(ends)), ends.T))


# By name: the group, and a maker that takes a random generator.
RACES: dict[str, tuple[str, Callable[[Any], Race]]] = {
    "uniform-300": ("dense", lambda rng: dense(rng.random((300, 300)))),
    "uniform-3000": ("dense", lambda rng: dense(rng.random((3000, 3000)))),
    "cities": ("dense", cities),
    "embeddings": ("dense", lambda rng: dense(cdist(*rng.normal(size=(2, 3000, 32)), "cosine"))),
    "drift": (
        "dense",
        lambda rng: dense(
            cdist(rng.normal(size=(1500, 3)), rng.normal(1, size=(1500, 3)), "sqeuclidean"), False
        ),
    ),
    "propensity": ("dense", propensity),
    "wide-matrix": ("dense", lambda rng: dense(rng.random((300, 10_000)), False)),
    "tall-matrix": ("dense", lambda rng: dense(rng.random((10_000, 300), np.float32), False)),
    "small-integers": ("dense", lambda rng: dense(rng.integers(0, 100, (2000, 2000)))),
    "gated": (
        "dense",
        lambda rng: dense(np.where(rng.random((1000, 1000)) < 0.7, 1e9, rng.random((1000, 1000)))),
    ),
    "frames": ("small", lambda rng: many(frames(rng), False)),
    "loop-100": ("small", lambda rng: many(rng.random((200, 100, 100)), False)),
    "batch-20": ("small", lambda rng: many(rng.random((10_000, 20, 20)), True)),
    "topics": ("capacities", topics),
    "stars": (
        "capacities",
        lambda rng: reviewers(rng.random((500, 1)) * rng.random((500, 1000)), 8, 3, 3000),
    ),
    "depots": ("capacities", depots),
    "perfect": ("sparse", perfect),
    "nearest": ("sparse", nearest),
    "stencil": (
        "sparse",
        lambda _: structural_rank(sp.diags([1.0] * 5, [-450, -1, 0, 1, 450], (202_500,) * 2)),
    ),
    "groebner": (
        "sparse",
        lambda _: structural_rank(scipy.io.mmread(DATA / "mtx/Groebner_id2003_aug.mtx.gz")),
    ),
    "pages": ("sparse", pages),
}
