"""Two problems, each solved and verified: a small real one, and one of a million elements."""

from __future__ import annotations

import time
from typing import Any

import networkx as nx
import numpy as np

import matroidint as mi


def report(title: str, m1: mi.Matroid, m2: mi.Matroid, weights: Any, epsilon: float = 0.0) -> mi.Result:
    start = time.perf_counter()
    result = mi.intersect(m1, m2, weights, epsilon=epsilon)
    seconds = time.perf_counter() - start
    mi.verify(m1, m2, result, weights)
    print(title)
    print(f"  {result.size:,} of {len(m1):,} elements, {result.status}, verified")
    print(f"  value {result.value:,}   bound {result.bound:,}   time {seconds:.3f} s")
    return result


def les_miserables() -> None:
    """Give each character at most one companion to follow, with no circle of followers."""
    graph = nx.les_miserables_graph().to_directed()
    forests = mi.GraphicMatroid.from_networkx(graph)
    followers = mi.PartitionMatroid([follower for follower, _ in forests.elements])
    shared_chapters = nx.get_edge_attributes(graph, "weight")
    title = "Les Miserables (Knuth's co-appearance network): who follows whom, by the most shared chapters"
    result = report(title, forests, followers, shared_chapters)
    for follower, leader in sorted(result, key=shared_chapters.get, reverse=True)[:3]:
        print(f"  {follower} follows {leader} ({shared_chapters[follower, leader]} chapters)")


def rainbow_forest(n: int = 10**6) -> None:
    random = np.random.default_rng(0)
    colours = mi.PartitionMatroid(random.integers(0, n // 5, n))
    forests = mi.GraphicMatroid(random.integers(0, n // 5, (n, 2)))
    title = "A random graph: the heaviest forest with one edge of each colour, to within 1%"
    report(title, colours, forests, random.integers(1, 10**6, n), epsilon=0.01)


if __name__ == "__main__":
    les_miserables()
    rainbow_forest()
