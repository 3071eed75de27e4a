"""Benchmark instances: `make(name, n, seed)` gives two matroid descriptions and integer weights.

`n` is the approximate number of elements. `build` turns a description into a matroid.
"""

from __future__ import annotations

from typing import Any

import numpy as np

import matroidint as mi

Spec = dict[str, Any]

TYPICAL = ("matching", "rainbow", "rainbow-grid", "branching", "two-forests", "quotas", "binary")
HARD = ("product", "ties", "wide", "chain", "hub", "nested-cycles", "two-grids")


def build(spec: Spec) -> mi.Matroid:
    if spec["kind"] == "partition":
        return mi.PartitionMatroid(spec["blocks"], spec["capacity"][0])
    if spec["kind"] == "linear":
        return mi.LinearMatroid(spec["matrix"], spec["field"])
    return mi.GraphicMatroid(spec["edges"])


def partition(blocks: np.ndarray, capacity: int = 1) -> Spec:
    return {"kind": "partition", "blocks": blocks, "capacity": [capacity] * (int(blocks.max()) + 1)}


def graphic(tails: np.ndarray, heads: np.ndarray) -> Spec:
    return {"kind": "graphic", "edges": np.stack([tails, heads], axis=1)}


def _grid(n: int, rng: np.random.Generator) -> Spec:
    side = int((n / 2) ** 0.5)
    at = np.arange(side * side).reshape(side, side)
    tails = np.r_[at[:, :-1].ravel(), at[:-1].ravel()]
    heads = np.r_[at[:, 1:].ravel(), at[1:].ravel()]
    order = rng.permutation(len(tails))
    return graphic(tails[order], heads[order])


def make(name: str, n: int, seed: int = 1) -> tuple[Spec, Spec, np.ndarray]:
    rng = np.random.default_rng(seed)
    weights = rng.integers(1, 10**6, n)
    a, b, c, d = (rng.integers(0, n // 5, n) for _ in range(4))
    side = int(n**0.5)
    row, column = np.divmod(np.arange(side * side), side)

    if name == "matching":
        return partition(a), partition(b), weights
    if name == "rainbow":
        return partition(a), graphic(b, c), weights
    if name == "rainbow-grid":
        grid = _grid(n, rng)
        m = len(grid["edges"])
        return partition(rng.integers(0, m // 2, m)), grid, weights[:m]
    if name == "branching":
        return partition(b), graphic(a, b), weights
    if name == "two-forests":
        return graphic(a, b), graphic(c, d), weights
    if name == "quotas":  # few large blocks of uneven popularity
        groups = (rng.random(n) ** 2 * 20).astype(np.int64)
        regions = (rng.random(n) ** 3 * 50).astype(np.int64)
        return partition(groups, n // 100), partition(regions, n // 250), weights
    if name == "binary":  # sparse vectors over GF(2), one per colour
        rank = min(n // 10, 1000)
        matrix = np.zeros((rank, n), dtype=np.uint8)
        for _ in range(3):
            matrix[rng.integers(0, rank, n), np.arange(n)] = 1
        return partition(a % rank), {"kind": "linear", "field": 2, "matrix": matrix}, weights

    if name == "product":  # Machol-Wien assignment: every bidder prefers the same columns
        return partition(row), partition(column), (row + 1) * (column + 1)
    if name == "ties":  # more rows than columns, near-equal weights: a price war
        width = side - side // 10
        return partition(row), partition(column % width), 10**9 + weights[: side * side] % 3
    if name == "wide":  # twelve orders of magnitude
        return partition(a), partition(b), (10 ** (12 * rng.random(n))).astype(np.int64)
    if name == "chain":  # one path whose heavier edges form the smaller, worse matching
        e = rng.permutation(n | 1)
        return partition((e + 1) // 2), partition(e // 2), 10**9 + e % 2
    if name == "hub":  # half of all elements in one block, a star in the graph
        return partition(a * (c % 2)), graphic(b * (d % 2), c), weights
    if name == "nested-cycles":  # each vertex's best incoming arc closes a cycle
        cost = np.where(column == row + 1, 1, np.where(column == row - 1, 0, 2 + abs(row - column)))
        keep = (column != 0) & (row != column)
        return partition(column[keep]), graphic(row[keep], column[keep]), (4 * side - cost)[keep]
    if name == "two-grids":  # long circuits and large cuts on both sides
        first, second = _grid(n, rng), _grid(n, rng)
        return first, second, weights[: len(first["edges"])]
    raise ValueError(f"unknown workload {name!r}; known: {', '.join(TYPICAL + HARD)}")
