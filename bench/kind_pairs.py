"""Every pair of the built-in kinds under every objective, timed against one spanning tree."""

from __future__ import annotations

import functools
import itertools
import math
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import plots
import scipy.sparse
from formats import duration, rounded, table
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import Delaunay

import matroidint as mi

Random = np.random.Generator


def random_edges(random: Random, n: int) -> Any:
    return random.integers(0, n // 5, (n, 2))


def planar_edges(random: Random, n: int) -> Any:
    corners = Delaunay(random.random((n // 3 + 30, 2))).simplices
    edges = np.unique(np.sort(np.r_[corners[:, :2], corners[:, 1:], corners[:, ::2]]), axis=0)
    return random.permutation(edges)[:n]


def laminar(random: Random, n: int) -> mi.Matroid:
    """Teams of 10 in departments of 100 in divisions of 1,000."""
    people, levels = random.permutation(n), ((10, 4), (100, 25), (1000, 200))
    sets = [(people[at : at + size], most) for size, most in levels for at in range(0, n, size)]
    return mi.LaminarMatroid(n, *zip(*sets, strict=True))


def sparse_linear(random: Random, n: int) -> mi.Matroid:
    """Two entries in a column, as in a network with gains."""
    rows, columns = random.integers(0, min(4000, n // 5), 2 * n), np.arange(2 * n) // 2
    return mi.LinearMatroid(scipy.sparse.coo_array((random.integers(1, 101, 2 * n), (rows, columns))), 101)


KINDS: dict[str, Callable[[Random, int], mi.Matroid]] = {
    "small blocks": lambda random, n: mi.PartitionMatroid(random.integers(0, n // 10, n), 2),
    "large blocks": lambda random, n: mi.PartitionMatroid((20 * random.random(n) ** 2).astype(int), n // 100),
    "laminar": laminar,
    "random graph": lambda random, n: mi.GraphicMatroid(random_edges(random, n)),
    "planar graph": lambda random, n: mi.GraphicMatroid(planar_edges(random, n)),
    "hubs": lambda random, n: mi.GraphicMatroid((n / 5 * random.random((n, 2)) ** [1, 6]).astype(int)),
    "cographic": lambda random, n: mi.GraphicMatroid(random.integers(0, n * 2 // 3, (n, 2))).dual(),
    "transversal": lambda random, n: mi.TransversalMatroid(random.integers(0, n // 5, (n, 3))),
    "union": lambda random, n: mi.union(*[mi.GraphicMatroid(random_edges(random, n))] * 2),
    "sparse linear": sparse_linear,
}
WEIGHTS: dict[str, Callable[[Random, int], Any]] = {
    "unweighted": lambda random, n: None,
    "ties": lambda random, n: random.integers(1, 11, n),
    "floats": lambda random, n: random.random(n),
}
SIZES = ("any", "max", "half")
PAIRS = list(itertools.combinations_with_replacement(KINDS, 2))
OBJECTIVES = list(itertools.product(WEIGHTS, SIZES))


class Cell(NamedTuple):
    first: str
    second: str
    weights: str
    size: str


def spanning_tree_seconds(n: int) -> float:
    random = np.random.default_rng(0)
    graph, times = (
        scipy.sparse.csr_array((1 + random.random(n), random_edges(random, n).T), (n // 5,) * 2),
        [],
    )
    for _ in range(25):
        start = time.perf_counter()
        minimum_spanning_tree(graph)
        times.append(time.perf_counter() - start)
    return float(np.median(times))


@functools.lru_cache(1)
def matroids(first: str, second: str, n: int, seed: int) -> tuple[mi.Matroid, mi.Matroid]:
    random = np.random.default_rng(seed)
    return KINDS[first](random, n), KINDS[second](random, n)


@functools.lru_cache(1)
def largest(first: str, second: str, n: int, seed: int, cap: float) -> int:
    return mi.intersect(*matroids(first, second, n, seed), time_limit=cap).size


def seconds(cell: Cell, n: int, cap: float, seed: int = 1, *, verify: bool = True) -> float:
    """Infinity for a solve that is not exact within the cap."""
    pair = matroids(cell.first, cell.second, n, seed)
    weights = WEIGHTS[cell.weights](np.random.default_rng([seed, 1]), n)
    size: Any = None if cell.size == "any" else "max"
    if cell.size == "half":
        size = largest(cell.first, cell.second, n, seed, cap) // 2
    start = time.perf_counter()
    result = mi.intersect(*pair, weights, size=size, time_limit=cap)
    elapsed = time.perf_counter() - start
    if result.status != "optimal":
        return math.inf
    if verify:
        result.verify()
    return elapsed


def slow_shapes(n: int, cap: float) -> str:
    random, rows = np.random.default_rng(1), []
    slots, few = matroids("transversal", "random graph", n, 1), n // 5
    entries = random.integers(0, few // 5, 3 * few), np.arange(3 * few) // 3
    filling = mi.LinearMatroid(scipy.sparse.coo_array((random.integers(1, 101, 3 * few), entries)), 101)
    logarithms = np.log(random.integers(2, 12, n))
    for words, pair, weights in (
        ("transversal and random graph; logarithms of 2 to 11", slots, logarithms),
        ("the same, rounded to one decimal", slots, logarithms.round(1)),
        (
            "three entries a column, and small blocks",
            (filling, KINDS["small blocks"](random, few)),
            random.random(few),
        ),
    ):
        results = [mi.intersect(*pair, weights, epsilon=epsilon, time_limit=cap) for epsilon in (0, 0.001)]
        times = [
            f"over {cap:.0f} s" if own.stats.seconds >= cap else duration({"seconds": own.stats.seconds})
            for own in results
        ]
        rows.append([words, f"{len(weights):,}", *times])
    return table(["problem", "elements", "exact", "epsilon 0.001"], rows)


def heat_map(path: Path, sizes: Sequence[int], cap: float) -> str:
    """Draws every cell, and returns a summary of each size."""
    ratios, rows = {}, []
    for n in sizes:
        times, trees = [], []
        for pair in PAIRS:
            trees.append(spanning_tree_seconds(n))
            times.append([seconds(Cell(*pair, *objective), n, cap) for objective in OBJECTIVES])
            print(n, pair, np.round(times[-1], 2), file=sys.stderr, flush=True)
        tree = float(np.median(trees))
        ratios[n] = own = np.array(times) / tree
        pair_at, objective_at = divmod(int(own.argmax()), len(OBJECTIVES))
        worst = f"{' and '.join(PAIRS[pair_at])}; {', '.join(OBJECTIVES[objective_at])}"
        figures = map(rounded, (*np.quantile(own, [0.5, 0.9], method="higher"), own.max()))
        rows.append(
            [f"{n:,}", duration({"seconds": tree}), *figures, worst, f"{(own > 1000).sum()} of {own.size}"]
        )
    plots.heat_map(path, ratios, [" x ".join(pair) for pair in PAIRS], [", ".join(own) for own in OBJECTIVES])
    header = [
        "elements",
        "one spanning tree",
        "median",
        "90th percentile",
        "worst",
        "the worst cell",
        "above 1,000",
    ]
    return f"{table(header, rows)}\n\n![Every pair of kinds]({path.name})"
