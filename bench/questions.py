"""Alternatives, margins and parses, each beside the nearest thing that a peer has."""

from __future__ import annotations

import importlib
import itertools
import time
from collections.abc import Callable
from typing import Any

import networkx as nx
import numpy as np
from formats import duration, rounded, table
from scipy.optimize import linear_sum_assignment

import matroidint as mi


def median_seconds(run: Callable[[], object]) -> float:
    times: list[float] = []
    while sum(times) < 1 and len(times) < 200:
        start = time.perf_counter()
        run()
        times.append(time.perf_counter() - start)
    return float(np.median(times))


def best(result: mi.Result, count: int) -> list[float]:
    return [own.value for own in (result, *itertools.islice(result.alternatives(), count - 1))]


def measure(quick: bool) -> str:
    random, trees = np.random.default_rng(0), 2 if quick else 20
    costs, scores, graph = (
        random.random((200, 200)),
        random.random((31, 31)),
        nx.DiGraph(random.random((30, 30))),
    )
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))

    def assign() -> mi.Result:
        return mi.bipartite_matching(costs, size="max", maximize=False)

    def iterate() -> None:
        weights = [tree.size("weight") for tree in itertools.islice(nx.ArborescenceIterator(graph), trees)]
        assert np.allclose(weights, best(mi.arborescence(graph), trees))

    def parse() -> Any:
        return importlib.import_module("ufal.chu_liu_edmonds").chu_liu_edmonds(by_dependent)

    assigned, by_dependent = assign(), scores.T.copy()
    one = "SciPy, one assignment", lambda: linear_sum_assignment(costs)
    races: list[tuple[str, Callable[[], object], str, Callable[[], object]]] = [
        ("the 100 best assignments, 200 x 200", lambda: best(assign(), 100), *one),
        ("the margin of a random pair there", lambda: assigned.margin(random.integers(0, 200, 2)), *one),
        (
            f"the {trees} best arborescences, 30 nodes",
            lambda: best(mi.arborescence(graph), trees),
            "NetworkX",
            iterate,
        ),
        (
            "a single-root parse of 30 words",
            lambda: mi.arborescence(scores, 0, True, root_children=1),
            "ufal.chu_liu_edmonds",
            parse,
        ),
    ]
    rows = []
    for work, ours, peer, theirs in races:
        own = median_seconds(ours)
        try:
            other = median_seconds(theirs)
        except ImportError:
            rows.append([work, duration({"seconds": own}), peer, "missing", ""])
            continue
        rows.append(
            [work, duration({"seconds": own}), peer, duration({"seconds": other}), rounded(other / own)]
        )
    return table(["work", "ours", "peer", "its time", "ratio"], rows)
