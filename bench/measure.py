"""One measurement, in a process of its own so that time can be capped and peak memory is its own."""

from __future__ import annotations

import functools
import json
import os
import re
import signal
import statistics
import subprocess
import sys
import time
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import instances
import solvers
import streaming

# Short runs are repeated for this long, and the median is taken.
REPEAT_SECONDS = 0.5


@dataclass(frozen=True)
class Run:
    solver: str
    workload: str
    n: int = 0
    weighted: bool = True
    options: tuple[tuple[str, Any], ...] = ()
    seed: int = 1


@functools.cache
def measure(run: Run, cap: float) -> solvers.Figures:
    """The run's figures, or {"failure": why}."""
    command = [sys.executable, __file__, json.dumps(asdict(run))]
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True) as child:
        try:
            printed = child.communicate(timeout=cap)[0]
        except subprocess.TimeoutExpired:
            printed = json.dumps({"failure": f"over {cap:.0f} s"}).encode()
        finally:
            if child.poll() is None:
                os.killpg(child.pid, signal.SIGKILL)
    if not printed:
        raise RuntimeError(f"{run} failed")
    figures: solvers.Figures = json.loads(printed)
    print(run, figures, file=sys.stderr, flush=True)
    return figures


def memory(field: str) -> int:
    """VmRSS or VmHWM, in bytes."""
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def reset_peak() -> int:
    Path("/proc/self/clear_refs").write_text("5")
    return memory("VmRSS")


def _perform_stream(run: Run) -> solvers.Figures:
    solvers.load_library()
    before, start = reset_peak(), time.perf_counter()
    figures: solvers.Figures = getattr(streaming, run.solver)(
        run.n, run.seed, run.weighted, **dict(run.options)
    )
    figures.setdefault("seconds", time.perf_counter() - start)
    figures.update(peak=memory("VmHWM") - before, process_peak=memory("VmHWM"))
    figures.pop("check", lambda: None)()
    return figures


def _perform(run: Run) -> solvers.Figures:
    if run.workload == "stream":
        return _perform_stream(run)
    try:
        instance = instances.load(run.workload, run.n, run.seed, run.weighted)
        prepare = functools.partial(getattr(solvers, run.solver), instance, **dict(run.options))
        solve = prepare()
    except (ImportError, FileNotFoundError):
        return {"failure": "missing"}
    before, began = reset_peak(), time.perf_counter()
    figures: solvers.Figures = solve()
    times = [figures.get("seconds", time.perf_counter() - began)]
    figures.setdefault("peak", memory("VmHWM") - before)
    while time.perf_counter() - began < REPEAT_SECONDS:
        solve = prepare()
        start = time.perf_counter()
        times.append(solve().get("seconds", time.perf_counter() - start))
    figures.pop("check", lambda: None)()
    return {**figures, "seconds": statistics.median(times)}


if __name__ == "__main__":
    print(json.dumps(_perform(Run(**json.loads(sys.argv[1])))))
