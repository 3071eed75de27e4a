"""Cost matrices with structure, on which assignment solvers differ most."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.spatial.distance import cdist


def shapes(random: np.random.Generator, m: int, n: int) -> dict[str, Callable[[], Any]]:
    i, j = np.arange(m)[:, None], np.arange(n)

    def uniform() -> Any:
        return random.random((m, n))

    def clustered(count: int) -> Any:
        return 10 * random.normal(size=(8, 2))[random.integers(0, 8, count)] + random.normal(size=(count, 2))

    def line(count: int) -> Any:
        return np.sort(random.random(count))

    spots = random.random((max(m, n), 2))
    return {
        "constant": lambda: np.ones((m, n)),
        "zeros and ones": lambda: random.integers(0, 2, (m, n)),
        "two decimals": lambda: uniform().round(2),
        "cheap diagonal": lambda: uniform() + (i != j),
        "band": lambda: np.where(abs(i - j) < 5, uniform(), np.inf),
        "triangle": lambda: np.where(j >= i, uniform(), np.inf),
        "few overlaps": lambda: np.where(uniform() < 3 / n, uniform(), 1),
        "mostly 1e9": lambda: np.where(uniform() < 3 / n, uniform(), 1e9),
        "rows of 1e9": lambda: np.where(random.random((m, 1)) < 0.3, 1e9, uniform()),
        "repeated rows": lambda: uniform()[random.integers(0, m // 10, m)],
        "equal rows": lambda: np.tile(random.random(n), (m, 1)),
        "ten types a side": lambda: random.random((10, 10))[
            random.integers(0, 10, (m, 1)), random.integers(0, 10, n)
        ],
        "sorted rows": lambda: np.sort(uniform(), axis=1),
        "sums": lambda: random.random((m, 1)) + random.random(n),
        "products": lambda: i * j,
        "heavy tail": lambda: random.pareto(0.5, (m, n)),
        "heavy gains": lambda: -random.pareto(0.5, (m, n)),
        "scaled columns": lambda: uniform() * np.exp(3 * random.normal(size=n)),
        "clusters": lambda: cdist(clustered(m), clustered(n)),
        "sorted line": lambda: abs(line(m)[:, None] - line(n)),
        "near copies": lambda: cdist(spots[:m], spots[:n] + 1e-7 * random.normal(size=(n, 2)), "sqeuclidean"),
    }
