"""The tables of docs/performance.md about matchings. Each measurement has a process of its own."""

from __future__ import annotations

import functools
import json
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any

from formats import duration, rounded, table
from races import RACES


@functools.cache
def _measure(*task: object) -> dict[str, Any]:
    """Nothing, where a peer or the data is missing."""
    script = Path(__file__).with_name("matching.py")
    figures: dict[str, Any] = json.loads(subprocess.check_output([sys.executable, script, json.dumps(task)]))
    print(task, figures, file=sys.stderr, flush=True)
    return figures


def _time(seconds: float) -> str:
    return duration({"seconds": seconds})


def races(seeds: int, quick: bool) -> str:
    rows = []
    for name, (group, _) in RACES.items():
        if quick and name not in ("uniform-300", "frames", "stars", "groebner"):
            continue
        runs = [_measure("race", name, seed) for seed in range(1, 1 + seeds)]
        if not runs[0]:
            rows.append([group, f"`{name}`", "missing", "", "", "", ""])
            continue
        median = {solver: statistics.median(run[solver] for run in runs) for solver in runs[0]}
        peers = sorted(median.keys() - {"one", "all"}, key=median.__getitem__)
        ratios = {
            own: [min(run[peer] for peer in peers) / run[own] for run in runs] for own in ("one", "all")
        }
        least, middle, most = (rounded(pick(ratios["all"])) for pick in (min, statistics.median, max))
        spread = f"{middle} ({least} to {most})"
        theirs = ", ".join(f"{peer} {_time(median[peer])}" for peer in peers)
        times = _time(median["one"]), _time(median["all"])
        rows.append([group, f"`{name}`", theirs, *times, rounded(statistics.median(ratios["one"])), spread])
    return table(
        ["group", "problem", "peers", "ours, one thread", "ours, all", "ratio, one thread", "ratio, all"],
        rows,
    )


def shapes(quick: bool) -> str:
    sizes = (
        [(100, 100)]
        if quick
        else [(100, 100), (400, 400), (700, 700), (1500, 1500), (500, 1500), (1500, 500), (5000, 800)]
    )
    columns = [_measure("all_shapes", *size) for size in sizes]
    rows = [[name, *(rounded(column[name][1]) for column in columns)] for name in columns[0]]
    for row in rows:
        row.insert(1, rounded(columns[0][row[0]][0]))
    return table(["costs", "100 x 100, with a proof", *(f"{m:,} x {n:,}" for m, n in sizes)], rows)


def footprints(quick: bool) -> str:
    rows = []
    for words, name, count in (
        ("uniform costs, stored", "matrix", 4000),
        ("points in a square", "2", 30_000),
        ("points in 32 dimensions", "32", 30_000),
        ("the halves of pla85900", "pla85900", 42_950),
    ):
        count //= 20 if quick else 1
        if figures := _measure("footprint", name, count):
            memory = (f"{figures[part] / 1e6:.0f}" for part in ("added", "whole"))
            rows.append(
                [words, f"{count:,}", *(_time(figures[part]) for part in ("one", "all", "verify")), *memory]
            )
    return table(["problem", "a side", "one thread", "all", "verify", "MB added", "MB in all"], rows)
