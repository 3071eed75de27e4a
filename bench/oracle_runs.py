"""Runs one solve on callbacks, in C or in Python, in a process of its own."""

from __future__ import annotations

import functools
import math
import os
import subprocess
import sys
from dataclasses import dataclass, replace
from pathlib import Path

from solvers import Figures

import matroidint as mi

HERE = Path(__file__).resolve().parent
BUILT_IN = "built-in"

# A solve that takes less is run three times, and the median is taken.
SHORT_SECONDS = 0.5
# What a process may take beyond its solve, to load, to compile and to verify.
GRACE_SECONDS = 20
# The library counts no undo, add or remove, and counting in Python would add to its time. Solves are
# deterministic, so each query comes with as many of those as under the same protocol in C.
C_TWINS = {"backtracking": "backtracking", "numba": "backtracking", "incremental": "incremental"}


@dataclass(frozen=True)
class Case:
    """The arguments of oracles.c. With `python`, a way of oracle_python.py supplies the matroids."""

    n: int
    matroid: str = BUILT_IN
    colours: str = BUILT_IN
    weights: str = "wide"  # or "cheapest", for the cheapest largest set under wide ones
    shape: str = "graph"
    swapped: bool = False
    python: str = ""

    def built_in(self) -> Case:
        return replace(self, matroid=BUILT_IN, colours=BUILT_IN, python="")

    def words(self) -> list[str]:
        cheapest = self.weights == "cheapest"
        words = [
            str(self.n),
            self.matroid,
            self.colours,
            "wide" if cheapest else self.weights,
            "0",
            self.shape,
        ]
        return words + ["cheapest"] * cheapest + ["swapped"] * self.swapped


@functools.cache
def driver() -> str:
    """Compiles oracles.c against the package's own library, so that C and Python measure the same one."""
    package, program = Path(mi.__file__).parent, HERE.parent / "build" / "oracles"
    program.parent.mkdir(exist_ok=True)
    compiler = [os.environ.get("CC", "cc"), "-O2", f"-I{mi.get_include()}", f"-Wl,-rpath,{package}"]
    subprocess.check_call([*compiler, HERE / "oracles.c", package / "libmatroidint.so.0", "-o", program])
    return str(program)


def _once(case: Case, budget: float) -> Figures:
    command, edges = [driver(), *case.words(), f"limit={budget}"], None
    if case.python:
        edges = subprocess.check_output([*command, "describe"])
        command = [sys.executable, str(HERE / "oracle_python.py"), case.python, case.weights, str(budget)]
    over = {"failure": f"over {budget:g} s"}
    try:
        printed = subprocess.check_output(command, input=edges, timeout=budget + GRACE_SECONDS).split()
    except subprocess.TimeoutExpired:
        return over
    if printed == [b"missing"]:
        return {"failure": "missing"}
    names = ["calls"] if case.python else ["calls", "length", "queries"]
    figures = dict(zip(["status", "value", "seconds", *names], map(float, printed), strict=False))
    if figures["status"]:
        return over
    if case.python in C_TWINS:
        twin = measure(replace(case, matroid=C_TWINS[case.python], python=""), budget)
        figures["calls"] *= twin.get("calls", math.nan) / twin.get("queries", math.nan)
    return figures


@functools.cache
def measure(case: Case, budget: float) -> Figures:
    """The value, the seconds and the calls for each element, or {"failure": why}.

    The value must be that of built-in matroids.
    """
    runs = [_once(case, budget)]
    if runs[0].get("seconds", math.inf) < SHORT_SECONDS:
        runs += [_once(case, budget), _once(case, budget)]
    figures = sorted(runs, key=lambda run: run.get("seconds", math.inf))[len(runs) // 2]
    print(case, figures, file=sys.stderr, flush=True)
    if "value" in figures and case != case.built_in():
        expected = {**figures, **measure(case.built_in(), budget)}["value"]
        if not math.isclose(figures["value"], expected, rel_tol=2e-9 if case.weights == "float" else 0):
            raise AssertionError(f"{case}: {figures['value']}, and {expected} with built-in matroids")
    return figures
