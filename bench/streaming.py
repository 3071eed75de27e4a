"""Runs on a generated stream: random edges between two sets of `keys` vertices, with random weights."""

from __future__ import annotations

import time
from collections.abc import Iterator
from typing import Any

import numpy as np
from solvers import Figures

import matroidint as mi

BATCH_ROWS = 1 << 17


def rows(n: int, keys: int, seed: int) -> Iterator[dict[str, np.ndarray]]:
    random = np.random.default_rng(seed)
    for first in range(0, n, BATCH_ROWS):
        count = min(BATCH_ROWS, n - first)
        left, right = random.integers(0, keys, (2, count))
        yield {"left": left, "right": right, "weight": random.integers(1, 10**6, count)}


def streamed(n: int, seed: int, weighted: bool, keys: int, **options: Any) -> Figures:
    def source() -> Iterator[dict[str, np.ndarray]]:
        return rows(n, keys, seed)

    sides, weight = (
        (mi.stream.Partition("left"), mi.stream.Partition("right")),
        "weight" if weighted else None,
    )
    start = time.perf_counter()
    result = mi.intersect_stream(source, *sides, weight=weight, **options)
    return {
        "seconds": time.perf_counter() - start,
        "passes": result.stats.passes,
        "size": result.size,
        "gap": result.gap,
        "check": lambda: mi.verify_stream(source, *sides, result, weight=weight),
    }


def loaded(n: int, seed: int, weighted: bool, keys: int, **options: Any) -> Figures:
    """The same rows, solved in memory. Holding them counts as memory."""
    columns = {name: np.empty(n, np.int64) for name in ("left", "right", "weight")}
    for first, batch in zip(range(0, n, BATCH_ROWS), rows(n, keys, seed), strict=True):
        for name, values in batch.items():
            columns[name][first : first + len(values)] = values
    sides = mi.PartitionMatroid(columns["left"]), mi.PartitionMatroid(columns["right"])
    result = mi.intersect(*sides, columns["weight"] if weighted else None, **options)
    return {"size": result.size, "gap": result.gap}
