"""Measures matroidint beside its peers, and writes the tables and plots of docs/performance.md."""

from __future__ import annotations

import argparse
import dataclasses
import math
import re
import shutil
import statistics
from collections.abc import Callable
from importlib import metadata
from pathlib import Path

import again
import instances
import kind_pairs
import matching_tables
import oracles
import plots
import questions
import stream_tables
import workloads
from formats import duration, rounded, table
from measure import Run, measure
from solvers import Figures

ROOT = Path(__file__).resolve().parents[1]
MILLION = 10**6
PEERS = {"lemon": "LEMON", "scipy": "SciPy", "ortools": "OR-Tools", "networkx": "NetworkX", "sage": "Sage"}
CONTESTS = [
    (Run("matroidint", "matching", MILLION), "lemon"),
    (Run("matroidint", "matching", MILLION), "ortools"),
    (Run("matroidint", "matching", 10**5), "scipy"),
    (Run("matroidint", "matching", MILLION, weighted=False), "scipy"),
    (Run("matroidint", "branching", MILLION), "lemon"),
    (Run("matroidint", "branching", 10**4), "networkx"),
    (Run("callbacks", "rainbow", 10**3, weighted=False), "sage"),
    *((Run("matroidint", name, MILLION), "lemon") for name in ("product", "ties", "chain", "nested-cycles")),
]


def megabytes(figures: Figures) -> str:
    return "" if "failure" in figures else f"{figures['peak'] / 1e6:.0f}"


def ratio(above: Figures, below: Figures, figure: str = "seconds") -> float:
    return (
        float(above[figure] / max(below[figure], 1e-9)) if figure in above and figure in below else math.nan
    )


def shown(value: float) -> str:
    return "" if math.isnan(value) else rounded(value)


@dataclasses.dataclass
class Bench:
    directory: Path
    seeds: int
    largest: int
    cap: float

    def size(self, n: int) -> int:
        return max(min(n, self.largest // 40, 1000), n * self.largest // MILLION)

    def each(self, run: Run, seeds: int | None = None) -> list[Figures]:
        run, measured = dataclasses.replace(run, n=self.size(run.n)), []
        for seed in range(1, 1 + (seeds or self.seeds)):
            measured.append(measure(dataclasses.replace(run, seed=seed), self.cap))
            if "failure" in measured[-1]:
                break
        return measured

    def median(self, run: Run, seeds: int | None = None) -> Figures:
        measured = self.each(run, seeds)
        if "failure" in measured[-1]:
            return measured[-1]
        return {name: statistics.median(figures[name] for figures in measured) for name in measured[0]}

    def against(self, ours: Run, peer: str, seeds: int | None = None) -> tuple[Figures, Figures]:
        theirs = dataclasses.replace(ours, solver=peer)
        for mine, other in zip(self.each(ours, seeds), self.each(theirs, seeds), strict=False):
            if "value" in mine and "value" in other and mine["value"] != other["value"]:
                raise AssertionError(f"{theirs}: {other['value']} against our {mine['value']}")
        return self.median(ours, seeds), self.median(theirs, seeds)

    def describe(self, run: Run) -> str:
        return f"`{run.workload}` {self.size(run.n):,}{'' if run.weighted else ', unweighted'}"

    def races(self) -> str:
        return matching_tables.races(self.seeds, self.largest < MILLION)

    def shapes(self) -> str:
        return matching_tables.shapes(self.largest < MILLION)

    def footprints(self) -> str:
        return matching_tables.footprints(self.largest < MILLION)

    def peers(self) -> str:
        rows = []
        for run, peer in CONTESTS:
            ours, theirs = self.against(run, peer)
            work = self.describe(run) + (", Python rank callbacks" if peer == "sage" else "")
            speed = ratio(theirs, ours)
            memory = f"{megabytes(theirs)} / {megabytes(ours)}"
            rows.append([work, PEERS[peer], duration(theirs), duration(ours), memory, shown(speed)])
            if not math.isnan(calls := ratio(theirs, ours, "queries")):
                counts = [f"{figures['queries']:,.0f} calls" for figures in (theirs, ours)]
                rows.append(["the same", PEERS[peer], *counts, "", shown(calls)])
        return table(["work, exact", "peer", "its time", "ours", "peak MB, its / ours", "ratio"], rows)

    def run_of(self, name: str, n: int = MILLION, epsilon: float = 0) -> Run:
        return Run(
            "matroidint",
            name,
            n // 10 if name == "binary" else n,
            options=(("epsilon", epsilon),) if epsilon else (),
        )

    def workloads(self) -> str:
        rows = []
        for name in workloads.TYPICAL + workloads.HARD:
            runs = [self.median(self.run_of(name, epsilon=epsilon)) for epsilon in (0, 0.01, 0.1)]
            small, exact = self.median(self.run_of(name, MILLION // 10)), runs[0]
            growth = [rounded(ratio(exact, small, figure)) for figure in ("seconds", "peak")]
            per_element = (
                "" if "failure" in exact else f"{exact['peak'] / self.size(self.run_of(name).n):.0f}"
            )
            rows.append([self.describe(self.run_of(name)), *map(duration, runs), per_element, *growth])
        header = [
            "work",
            "exact",
            "epsilon 0.01",
            "epsilon 0.1",
            "bytes per element",
            "time / at a tenth",
            "memory / at a tenth",
        ]
        return table(header, rows)

    def kinds(self) -> str:
        sizes = [1000] if self.largest < MILLION else [10**4, 10**5]
        return kind_pairs.heat_map(self.directory / "kinds.png", sizes, cap=60)

    def slow(self) -> str:
        return kind_pairs.slow_shapes(self.size(10**5), cap=60)

    def questions(self) -> str:
        return questions.measure(self.largest < MILLION)

    def again(self) -> str:
        return again.measure(self.size(10**5), self.seeds)

    def oracle_table(self, name: str) -> str:
        make, sizes, weights, budget = oracles.TABLES[name]
        return make(
            sorted({min(n, self.largest // 10) for n in sizes}) if self.largest < MILLION else sizes,
            weights,
            budget,
        )

    def ways(self) -> str:
        return self.oracle_table("ways")

    def backtracking(self) -> str:
        return self.oracle_table("backtracking")

    def others(self) -> str:
        return self.oracle_table("shapes")

    def whole(self) -> str:
        return self.oracle_table("whole")

    def sizes(self) -> str:
        sizes, rows = (20, 10**4, 10**5, 10 * MILLION), []
        for name in ("matching", "rainbow"):
            runs = [self.median(self.run_of(name, n), seeds=1) for n in sizes]
            rows.append([f"`{name}`", *map(duration, runs), megabytes(runs[-1])])
        return table(["work", *(f"{self.size(n):,}" for n in sizes), "peak MB of the largest"], rows)

    def public(self) -> str:
        rows = []
        for name in instances.PUBLIC:
            run = Run("matroidint", name)
            peer = None if name in ("routes-rainbow", "bank-quotas") else "lemon"
            if name.endswith("matching") and not name.startswith("bitcoin"):
                peer = "scipy"
            ours, theirs = self.against(run, peer, seeds=1) if peer else (self.median(run, seeds=1), {})
            versus = [PEERS[peer], duration(theirs), shown(ratio(theirs, ours))] if peer else [""] * 3
            rows.append([name, ours.get("size", ""), duration(ours), *versus])
        return table(["problem", "size of the answer", "ours", "peer", "its time", "ratio"], rows)

    def queries(self) -> str:
        def count(method: str, n: int, epsilon: float) -> Figures:
            options = (("method", method), ("epsilon", epsilon), ("independence", method == "rounds"))
            return measure(Run("callbacks", "matching", n, method == "auction", options), self.cap)

        sizes = [n for n in (250, 500, 1000, 2000, 4000) if n <= self.largest // 10]
        rows = plots.queries(self.directory / "queries.png", count, sizes)
        return (
            table(["method", "bound", *(f"n = {n:,}" for n in sizes)], rows)
            + "\n\n![Oracle queries](queries.png)"
        )

    def streams(self) -> str:
        rows = []
        for solver, n, keys, weighted, method in (
            ("streamed", 10**8, 10**5, True, "pricing"),
            ("streamed", 10**7, 10**5, True, "pricing"),
            ("loaded", 10**7, 10**5, True, "auto"),
            ("streamed", 10**6, 2 * 10**5, True, "pricing"),
            ("streamed", 10**6, 2 * 10**5, False, "pricing"),
            ("streamed", 10**6, 2 * 10**5, False, "rounds"),
        ):
            settings = (("keys", self.size(keys)), ("epsilon", stream_tables.EPSILON), ("method", method))
            figures = measure(Run(solver, "stream", self.size(n), weighted, settings), self.cap)
            work = f"{self.size(n):,} and {self.size(keys):,}{'' if weighted else ', unweighted'}"
            how = method if solver == "streamed" else "in memory"
            rows.append([work, how, figures.get("passes", ""), duration(figures), megabytes(figures)])
        return table(["rows, and keys on each side", "method", "passes", "time", "peak MB"], rows)

    def orders(self) -> str:
        return stream_tables.in_any_order(self.size(10**7))

    def files(self) -> str:
        return stream_tables.files(self.size(10**8))

    def unfolding(self) -> str:
        return stream_tables.unfolding(self.size(10**4))

    def dask(self) -> str:
        return stream_tables.on_dask(self.size(MILLION))

    def picture(self) -> str:
        labels = [f"{self.describe(run).replace('`', '')} vs {PEERS[peer]}" for run, peer in CONTESTS]
        ratios = [ratio(*reversed(self.against(run, peer))) for run, peer in CONTESTS]  # type: ignore[arg-type]
        plots.ratios(self.directory / "ratios.png", labels, ratios)
        return "![Speed beside the peers](ratios.png)"

    def machine(self) -> str:
        processors = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
        names = {"numpy", "scipy", "networkx", "ortools", "passagemath-modules", "lap", "pot"}
        names |= {"pyarrow", "dask", "ufal.chu-liu-edmonds"}
        versions = sorted(
            f"{d.name} {d.version}"
            for d in metadata.distributions()
            if d.name.lower().replace("_", "-") in names
        )
        cores = f"{len(processors)} cores of {''.join(processors[:1])}"
        return f"The machine has {cores}. The packages are {', '.join(versions)}."


SECTIONS: list[Callable[[Bench], str]] = [
    Bench.machine,
    Bench.races,
    Bench.shapes,
    Bench.footprints,
    Bench.peers,
    Bench.picture,
    Bench.public,
    Bench.ways,
    Bench.backtracking,
    Bench.others,
    Bench.whole,
    Bench.queries,
    Bench.streams,
    Bench.orders,
    Bench.files,
    Bench.unfolding,
    Bench.dask,
    Bench.kinds,
    Bench.slow,
    Bench.questions,
    Bench.again,
    Bench.workloads,
    Bench.sizes,
]


def replace_section(page: Path, name: str, text: str) -> None:
    before, start, rest = page.read_text().partition(f"<!-- {name} -->\n")
    page.write_text(before + start + text + "\n" + rest[rest.index("<!-- end -->") :])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--quick", action="store_true", help="a hundredth of the size, one seed, written to build/"
    )
    parser.add_argument("--only", nargs="+", choices=[section.__name__ for section in SECTIONS])
    arguments = parser.parse_args()
    bench = Bench(ROOT / "docs", seeds=3, largest=MILLION, cap=300)
    if arguments.quick:
        bench = Bench(ROOT / "build", seeds=1, largest=10**4, cap=60)
        shutil.copy(ROOT / "docs" / "performance.md", bench.directory)
    for section in SECTIONS:
        if arguments.only is None or section.__name__ in arguments.only:
            replace_section(bench.directory / "performance.md", section.__name__, section(bench))
    print(f"wrote {bench.directory.name}/performance.md")


if __name__ == "__main__":
    main()
