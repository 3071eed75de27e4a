"""Streams in the orders that tables are stored in."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

import matroidint as mi

SHAPES = ("complete", "sums", "products", "triangle", "path")
ORDERS = ("first key", "second key", "weight up", "weight down", "shuffled")
Columns = dict[str, np.ndarray]


def columns(shape: str, n: int, seed: int) -> Columns:
    """About n rows, in the order of the first key. Only sums and products have weights that differ much."""
    random = np.random.default_rng(seed)
    if shape == "path":  # whose heavier edges form the smaller matching
        edge = np.arange(n | 1)
        return {"u": (edge + 1) // 2, "v": edge // 2, "w": 1000 + edge % 2}
    side = math.isqrt(2 * n if shape == "triangle" else n)
    u, v = np.triu_indices(side) if shape == "triangle" else np.divmod(np.arange(side * side), side)
    a, b = random.integers(1, 1000, (2, side))
    weights = {"sums": a[u] + b[v], "products": a[u] * b[v]}.get(shape)
    return {"u": u, "v": v, "w": 1000 + random.integers(0, 2, len(u)) if weights is None else weights}


def arranged(table: Columns, order: str, seed: int) -> Columns:
    keys = {
        "first key": table["u"],
        "second key": table["v"],
        "weight up": table["w"],
        "weight down": -table["w"],
    }
    at = (
        np.argsort(keys[order], kind="stable")
        if order in keys
        else np.random.default_rng(seed).permutation(len(table["u"]))
    )
    return {name: values[at] for name, values in table.items()}


def constraints(table: Columns, graphic: bool) -> tuple[Columns, Any, Any]:
    """With a graphic side, each first key takes one edge, and the edges between keys form no cycle."""
    if not graphic:
        return table, mi.stream.Partition("u"), mi.stream.Partition("v")
    return {**table, "next": table["v"] + 1}, mi.stream.Partition("u"), mi.stream.Graphic("u", "next")


def batches(table: Columns, rows: int = 1 << 16) -> list[Columns]:
    return [
        {name: own[at : at + rows] for name, own in table.items()} for at in range(0, len(table["u"]), rows)
    ]
