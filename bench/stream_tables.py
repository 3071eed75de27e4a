"""The tables of docs/performance.md on streams: orders, files, unfolding and Dask."""

from __future__ import annotations

import functools
import importlib
import math
import os
import signal
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np
import orders
from formats import rounded, table

import matroidint as mi

EPSILON = 0.05
SIDES = mi.stream.Partition("u"), mi.stream.Partition("v")


def _worst(results: Iterable[mi.Result]) -> str:
    figures = [(result.stats.passes, result.stats.rows_held / result.size) for result in results]
    passes, held = np.max(figures, axis=0)
    return f"{passes:.0f} pass{'' if passes == 1 else 'es'}, {held:.0f} r"


def _in_every_order(shape: str, n: int, graphic: bool) -> Iterable[mi.Result]:
    columns = orders.columns(shape, n, 1)
    for order in orders.ORDERS:
        rows, first, second = orders.constraints(orders.arranged(columns, order, 1), graphic)
        for weight in ("w",) if shape in ("sums", "products") else ("w", None):
            result = mi.intersect_stream(orders.batches(rows), first, second, weight=weight, epsilon=EPSILON)
            if order == "first key":
                result.verify()
            yield result


def in_any_order(largest: int) -> str:
    cases = [(graphic, n) for graphic in (False, True) for n in (largest // 10, largest)]
    header = [f"{'graphic side' if graphic else 'partitions'}, {n:,} rows" for graphic, n in cases]
    rows = [
        [shape, *(_worst(_in_every_order(shape, n, graphic)) for graphic, n in cases)]
        for shape in orders.SHAPES
    ]
    return table(["shape", *header], rows)


def _write(path: Path, n: int) -> Callable[[], Iterable[Any]]:
    """Returns PyArrow's own way to read the file in batches."""
    arrow, compute, csv, parquet = (
        importlib.import_module(f"pyarrow{part}") for part in ("", ".compute", ".csv", ".parquet")
    )
    random, is_text = np.random.default_rng(1), path.suffix == ".csv"

    def part(count: int) -> Any:
        keys = [arrow.array(own) for own in random.integers(0, n // 1000, (2, count))]
        if is_text:
            keys = [
                compute.binary_join_element_wise(word, own.cast("string"), "")
                for word, own in zip(("buyer", "item"), keys, strict=True)
            ]
        return arrow.table([*keys, random.integers(1, 10**6, count)], ["u", "v", "w"])

    unquoted = csv.WriteOptions(quoting_style="none")
    with (
        csv.CSVWriter(path, part(1).schema, write_options=unquoted)
        if is_text
        else parquet.ParquetWriter(path, part(1).schema) as writer
    ):
        for _ in range(100):
            writer.write_table(part(n // 100))
    return lambda: csv.open_csv(path) if is_text else parquet.ParquetFile(path).iter_batches()


def files(n: int) -> str:
    rows = []
    for name, ending in ("Parquet, integer keys", ".parquet"), ("CSV, text keys", ".csv"):
        with tempfile.TemporaryDirectory() as folder:
            read, alone, ours = _write(path := Path(folder, "rows" + ending), n), [], []
            for _ in range(3):
                start = time.perf_counter()
                assert sum(batch.num_rows for batch in read()) == n
                middle = time.perf_counter()
                passes = mi.intersect_stream(path, *SIDES, weight="w", epsilon=EPSILON).stats.passes
                alone.append(middle - start)
                ours.append((time.perf_counter() - middle) / passes)
            times = float(np.median(alone)), float(np.median(ours))
            rows.append([name, passes, *(f"{rounded(own)} s" for own in times), rounded(times[1] / times[0])])
    return table([f"{n:,} rows", "passes", "PyArrow's read", "one pass", "ratio"], rows)


def unfolding(largest: int) -> str:
    rows, sizes = [], (largest // 100, largest // 10, largest)
    spreads: dict[str, Callable[[np.ndarray], np.ndarray]] = {
        "uniform floats": lambda x: x,
        "integers to 10^6": lambda x: 1 + (x * 10**6).astype(int),
        "nine orders of magnitude": lambda x: 10 ** (9 * x),
    }
    for name, spread in spreads.items():
        for epsilon in 0.5, 0.25:
            cells, inverse = [], math.ceil(1 / epsilon)
            for keys in sizes:
                random = np.random.default_rng(1)
                (u, v), w = random.integers(0, keys, (2, 50 * keys)), spread(random.random(50 * keys))
                source = orders.batches({"u": u, "v": v, "w": w})
                result = mi.intersect_stream(source, *SIDES, weight="w", epsilon=epsilon, method="unfold")
                result.verify()
                cells.append(_worst([result]))
            bound = inverse**inverse * math.log2(w.max() / w.min())
            rows.append([name, epsilon, *cells, f"{rounded(bound)} r"])
    return table(["weights", "epsilon", *(f"r = {keys:,}" for keys in sizes), "the corollary's space"], rows)


def _partition(index: int, shape: str, n: int, count: int, fuse: Path | None) -> Any:
    """With a fuse, the worker that reads one partition for the second time is killed."""
    if fuse is not None and index == count // 2:
        with fuse.open("a") as file:
            file.write("x")
        if fuse.read_text() == "xx":
            os.kill(os.getpid(), signal.SIGKILL)
    columns = {name: np.array_split(own, count)[index] for name, own in orders.columns(shape, n, 1).items()}
    return importlib.import_module("pandas").DataFrame(columns)


def on_dask(n: int) -> str:
    frames, distributed = map(importlib.import_module, ("dask.dataframe", "distributed"))
    rows, options = [], dict[str, Any](weight="w", epsilon=EPSILON)
    settings = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
        "silence_logs": 50,
    }
    with (
        tempfile.TemporaryDirectory() as folder,
        distributed.LocalCluster(**settings) as cluster,
        distributed.Client(cluster),
    ):
        for shape in orders.SHAPES[:4]:
            passes = [
                mi.intersect_stream(
                    orders.batches(orders.columns(shape, n, 1)), *SIDES, **options
                ).stats.passes
            ]
            for fuse in None, Path(folder, shape):
                read = functools.partial(_partition, shape=shape, n=n, count=20, fuse=fuse)
                frame = frames.from_map(read, range(20), meta=_partition(0, shape, 100, 1, None)[:0])
                result = mi.intersect_stream(frame, *SIDES, **options)
                result.verify()
                assert fuse is None or len(fuse.read_text()) > 2
                passes.append(result.stats.passes)
            rows.append([shape, *passes])
    return table([f"passes over {n:,} sorted rows", "in one process", "on Dask", "with a worker lost"], rows)
