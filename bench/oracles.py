"""Measures matroids that are known only through callbacks, and prints Markdown tables.

Solves are exact, and times are of the processor. A figure that misses its target is bold.
"""

from __future__ import annotations

import argparse
import itertools
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from formats import duration, rounded, table
from oracle_runs import BUILT_IN, Case, measure

BACKTRACKING = "backtracking"
WEIGHTS = ("none", "ties", "wide", "cheapest", "float", "sorted")
SHAPES = ("grid", "bicircular", "binary", "deadlines")

# The most calls for each element with whole sets, at this size and for the first four kinds of weight.
WHOLE_SIZE = 2000
WHOLE_TARGETS: dict[tuple[str, str], dict[str, int]] = {
    ("rank", BUILT_IN): {"cheapest": 20},
    ("rank", "rank"): {"ties": 30, "wide": 40, "cheapest": 60},
    ("independent", "independent"): {"none": 90, "ties": 110, "wide": 80, "cheapest": 200},
}

# For each backtracking oracle: the most calls for each element, and the most time over that of built-in
# matroids. Beyond this size, up to ten times as large, the calls may only double.
BACKTRACKING_SIZE = 10**5
CALLS_TARGET, SLOWDOWN_TARGET = 1000, 25

# How the graph is supplied. The colours are built in, but for the last two.
WAYS = {
    "built-in": Case(0),
    "C backtracking": Case(0, BACKTRACKING),
    "C incremental": Case(0, "incremental"),
    "C rank": Case(0, "rank"),
    "C independence": Case(0, "independent"),
    "Python backtracking": Case(0, python=BACKTRACKING),
    "Numba backtracking": Case(0, python="numba"),
    "Python incremental": Case(0, python="incremental"),
    "Python rank, lists": Case(0, python="rank"),
    "Python rank, arrays to SciPy": Case(0, python="arrays"),
    "Python independence": Case(0, python="independent"),
    "Python rank, colours too": Case(0, python="ranks"),
    "Sage, the same two functions": Case(0, python="sage"),
}


def beside(figure: float, target: float | None) -> str:
    if target is None:
        return rounded(figure)
    return f"{rounded(figure) if figure <= target else f'**{rounded(figure)}**'} ({rounded(target)})"


def whole(sizes: Sequence[int], weights: Sequence[str], budget: float) -> str:
    """Whole sets: calls for each element (target), and time."""

    def cell(case: Case, target: int | None) -> str:
        figures = measure(case, budget)
        if "failure" in figures:
            return duration(figures)
        return f"{beside(figures['calls'], target if case.n == WHOLE_SIZE else None)}, {duration(figures)}"

    rows = [
        [f"{n:,}", ", ".join(how), *(cell(Case(n, *how, kind), targets.get(kind)) for kind in weights)]
        for n, (how, targets) in itertools.product(sizes, WHOLE_TARGETS.items())
    ]
    return table(["n", "graph, colours", *weights], rows)


def against_built_in(case: Case, budget: float, targets: bool) -> str:
    figures, built_in = measure(case, budget), measure(case.built_in(), budget)
    if "failure" in figures:
        return duration(figures)
    oracles = [case.matroid, case.colours].count(BACKTRACKING)
    calls = slowdown = None
    if targets and case.n <= BACKTRACKING_SIZE:
        calls, slowdown = oracles * CALLS_TARGET, oracles * SLOWDOWN_TARGET
    elif targets:
        calls = 2 * measure(replace(case, n=BACKTRACKING_SIZE), budget).get("calls", oracles * CALLS_TARGET)
    cell = f"{beside(figures['calls'], calls)}, {duration(figures)}"
    if "failure" in built_in:
        return cell
    return f"{cell}, {beside(figures['seconds'] / built_in['seconds'], slowdown)}"


def in_both_orders(cases: Sequence[Case], weights: Sequence[str], budget: float, targets: bool) -> str:
    rows = []
    for case, swapped in itertools.product(cases, (False, True)):
        sides = [(case.shape, case.matroid), ("colours", case.colours)][:: -1 if swapped else 1]
        names = [name if how == BUILT_IN else f"{name} by callback" for name, how in sides]
        cells = [
            against_built_in(replace(case, weights=kind, swapped=swapped), budget, targets)
            for kind in weights
        ]
        rows.append([f"{case.n:,}", *names, *cells])
    return table(["n", "first", "second", *weights], rows)


def backtracking(sizes: Sequence[int], weights: Sequence[str], budget: float) -> str:
    """Backtracking: calls for each element (target), time, and time over built-in matroids' (target)."""
    cases = [Case(n, BACKTRACKING, colours) for n in sizes for colours in (BUILT_IN, BACKTRACKING)]
    return in_both_orders(cases, weights, budget, targets=True)


def shapes(sizes: Sequence[int], weights: Sequence[str], budget: float) -> str:
    """Other matroids by backtracking: calls for each element, time, and time over built-in matroids'."""
    cases = [
        Case(n, BACKTRACKING, colours, shape=shape)
        for n, shape, colours in itertools.product(sizes, SHAPES, (BUILT_IN, BACKTRACKING))
    ]
    return in_both_orders(cases, weights, budget, targets=False)


def growing(way: Case, sizes: Sequence[int], budget: float) -> list[str]:
    """A row's cells. It ends at a failure, or where even linear growth would pass the budget."""
    cells, seconds_each = [], 0.0
    for n in sorted(sizes):
        if n * seconds_each > budget:
            break
        figures = measure(replace(way, n=n), budget)
        calls = f"{rounded(figures['calls'])}, " if figures.get("calls") else ""
        cells.append(calls + duration(figures))
        if "failure" in figures:
            break
        seconds_each = figures["seconds"] / n
    return cells + [""] * (len(sizes) - len(cells))


def ways(sizes: Sequence[int], weights: Sequence[str], budget: float) -> str:
    """Every way to supply the graph of a rainbow forest: calls for each element, and time."""
    rows = [
        [name, kind, *growing(replace(way, weights=kind), sizes, budget)]
        for kind, (name, way) in itertools.product(weights, WAYS.items())
        if kind == "none" or way.python != "sage"
    ]
    return table(["way", "weights", *(f"n = {n:,}" for n in sorted(sizes))], rows)


class Table(NamedTuple):
    make: Callable[[Sequence[int], Sequence[str], float], str]
    sizes: Sequence[int]
    weights: Sequence[str]
    budget: float


TABLES = {
    "whole": Table(whole, [WHOLE_SIZE], WEIGHTS[:4], 60),
    "backtracking": Table(backtracking, [BACKTRACKING_SIZE, 10**6], WEIGHTS, 600),
    "shapes": Table(shapes, [BACKTRACKING_SIZE], ["none", "wide", "cheapest"], 120),
    "ways": Table(ways, [200, 1000, 5000, 20_000, 10**5, 10**6], ["none", "wide"], 60),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="+", choices=list(TABLES))
    parser.add_argument("--sizes", nargs="+", type=int, metavar="N", help="numbers of elements")
    parser.add_argument("--weights", nargs="+", choices=WEIGHTS)
    parser.add_argument("--budget", type=float, metavar="SECONDS", help="the most for one solve")
    given = parser.parse_args()
    if "ways" in given.tables and {"cheapest", "float"} & set(given.weights or ()):
        parser.error("the table of ways takes neither cheapest nor float")
    for name in given.tables:
        make, sizes, weights, budget = TABLES[name]
        text = make(given.sizes or sizes, given.weights or weights, given.budget or budget)
        print(make.__doc__, text, sep="\n\n", end="\n\n", flush=True)


if __name__ == "__main__":
    main()
