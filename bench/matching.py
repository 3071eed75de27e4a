"""Measures one race, one size of all shapes, or one set of points, and prints the figures as JSON."""

from __future__ import annotations

import json
import math
import statistics
import sys
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import races
from measure import memory, reset_peak
from scipy.optimize import linear_sum_assignment
from shapes import shapes

import matroidint as mi


def take_turns(runs: Sequence[Callable[[], Any]], seconds: float) -> tuple[list[float], list[Any]]:
    """The median time and the answer of each. They alternate, so a slow spell of the machine hits all."""
    times: list[list[float]] = [[] for _ in runs]
    answers: list[Any] = [None] * len(runs)
    for _ in range(25):
        for at, run in enumerate(runs):
            if sum(times[at]) < seconds:
                start = time.perf_counter()
                answers[at] = run()
                times[at].append(time.perf_counter() - start)
    return list(map(statistics.median, times)), answers


def check(answers: Sequence[Any]) -> None:
    for answer in answers:
        if isinstance(answer, mi.Result):
            assert answer.status == "optimal"
            answer.verify()
    values = [getattr(answer, "value", answer) for answer in answers]
    assert all(math.isclose(value, values[0], rel_tol=1e-6) for value in values), values


def race(name: str, seed: int) -> dict[str, float]:
    own = races.RACES[name][1](np.random.default_rng(seed))
    times, answers = take_turns([partial(own.ours, 1), partial(own.ours, None), *own.peers.values()], 1)
    check(answers)
    return dict(zip(["one", "all", *own.peers], times, strict=True))


def all_shapes(m: int, n: int) -> dict[str, list[float]]:
    """By shape: SciPy's time over that of bipartite_matching, and over that of compat."""
    ratios = {}
    for name, make in shapes(np.random.default_rng(1), m, n).items():
        costs = np.ascontiguousarray(make())
        solvers = (
            linear_sum_assignment,
            partial(mi.bipartite_matching, **races.CHEAPEST),
            mi.compat.linear_sum_assignment,
        )
        (theirs, *ours), (pairs, result, own) = take_turns([partial(solve, costs) for solve in solvers], 0.15)
        check([costs[pairs].sum(), result, costs[own].sum()])
        ratios[name] = [theirs / seconds for seconds in ours]
    return ratios


def footprint(name: str, count: int) -> dict[str, float]:
    """One solve and its verification, with the memory that they add and that of the whole process."""
    random = np.random.default_rng(1)
    if name == "matrix":
        solve = partial(mi.bipartite_matching, random.random((count, count)), **races.CHEAPEST)
    else:
        spots = (
            random.permutation(races.points(name))
            if name == "pla85900"
            else random.random((2 * count, int(name)))
        )
        solve = partial(mi.match_points, spots[:count], spots[count : 2 * count])
    mi.UniformMatroid(0, 0)
    before = reset_peak()
    (one, both), (_, result) = take_turns([partial(solve, threads=1), solve], 1e-9)
    (verifying,), _ = take_turns([partial(check, [result])], 1e-9)
    return {
        "one": one,
        "all": both,
        "verify": verifying,
        "added": memory("VmHWM") - before,
        "whole": memory("VmHWM"),
    }


if __name__ == "__main__":
    task, *arguments = json.loads(sys.argv[1])
    try:
        print(json.dumps(globals()[task](*arguments)))
    except (ImportError, FileNotFoundError):
        print("{}")
