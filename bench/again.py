"""A solve from an earlier result, beside a solve of the same changed problem from nothing."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import races
import workloads
from formats import duration, rounded, table
from questions import median_seconds
from scipy.spatial.distance import cdist

import matroidint as mi

Solve = Callable[..., mi.Result]


def problem(name: str, n: int, seed: int) -> tuple[Solve, np.ndarray]:
    if name == "cities":
        at, side = np.random.default_rng(seed).permutation(races.points("usa13509")), 3 * n // 100
        return partial(mi.bipartite_matching, **races.CHEAPEST), cdist(at[:side], at[side : 2 * side])
    first, second, weights = workloads.make(name, n, seed)
    return partial(mi.intersect, workloads.build(first), workloads.build(second)), weights


def nudged(weights: np.ndarray, seed: int) -> np.ndarray:
    rng = np.random.default_rng(seed)
    moves = rng.choice([-0.01, 0, 0.01], weights.shape, p=[0.005, 0.99, 0.005])
    return np.asarray(weights * (1 + moves), weights.dtype)


def cold_and_warm(solve: Solve, earlier: mi.Result, weights: np.ndarray, **pins: Any) -> tuple[float, float]:
    cold, warm = partial(solve, weights, **pins), partial(solve, weights, initial=earlier, **pins)
    assert np.isclose(cold().value, warm().value, rtol=1e-9, atol=0)
    return median_seconds(cold), median_seconds(warm)


def row(name: str, n: int, seeds: int) -> list[str]:
    moved, pinned = [], []
    for seed in range(1, seeds + 1):
        solve, weights = problem(name, n, seed)
        earlier = solve(weights)
        moved.append(cold_and_warm(solve, earlier, nudged(weights, seed)))
        pinned.append(cold_and_warm(solve, earlier, weights, forbid=earlier.elements[:1]))
    cells = [f"`{name}`"]
    for times in moved, pinned:
        cells += [duration({"seconds": seconds}) for seconds in np.median(times, axis=0)]
        cells.append(rounded(float(np.median([warm / cold for cold, warm in times]))))
    return cells


def measure(n: int, seeds: int) -> str:
    rows = []
    for name in "rainbow", "two-forests", "two-grids", "matching", "cities":
        try:
            rows.append(row(name, n, seeds))
        except FileNotFoundError:
            rows.append([f"`{name}`", "missing", *[""] * 5])
    return table(["work", "moved: cold", "again", "share", "one forbidden: cold", "again", "share"], rows)
