"""The generated workloads, and problems on the public data beside the repository."""

from __future__ import annotations

import csv
import gzip
import os
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import workloads
from workloads import Spec

DATA = Path(os.environ.get("MATROIDINT_DATA") or Path(__file__).resolve().parents[2] / "shared" / "data")
PUBLIC = (
    "routes-rainbow",
    "routes-matching",
    "bitcoin-branching",
    "bitcoin-matching",
    "bank-quotas",
    "rbg443-assignment",
    "rbg443-arborescence",
    "bayer10-matching",
    "Groebner_id2003_aug-matching",
)


class Instance(NamedTuple):
    first: Spec
    second: Spec
    weights: np.ndarray | None


def load(name: str, n: int, seed: int, weighted: bool) -> Instance:
    first, second, weights = _public(name) if name in PUBLIC else workloads.make(name, n, seed)
    return Instance(first, second, weights if weighted else None)


def _rows(name: str, delimiter: str = ",") -> list[list[str]]:
    with gzip.open(DATA / name, "rt", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter))


def _codes(labels: Any) -> np.ndarray:
    return np.unique(labels, return_inverse=True)[1].reshape(np.shape(labels))


def _public(name: str) -> tuple[Spec, Spec, np.ndarray | None]:
    source, problem = name.rsplit("-", 1)
    weights = None
    if source == "bank":
        header, *table = _rows("tables/bank.csv.gz", ";")
        column = dict(zip(header, zip(*table, strict=True), strict=True))
        jobs, months = (
            workloads.partition(_codes(column["job"]), 20),
            workloads.partition(_codes(column["month"]), 15),
        )
        return jobs, months, np.array(column["balance"], np.int64)
    if source == "routes":
        routes = np.array([row[:5:2] for row in _rows("graphs/openflights-routes.dat.gz")])
        tails, heads = _codes(routes[:, 1:]).T
        if problem == "rainbow":
            return workloads.partition(_codes(routes[:, 0])), workloads.graphic(tails, heads), None
    elif source == "bitcoin":
        ratings = [row[:3] for row in _rows("graphs/soc-sign-bitcoinalpha.csv.gz") if row[0].isdigit()]
        tails, heads, weights = np.array(ratings, np.int64).T.copy()
    elif source == "rbg443":
        text = gzip.decompress((DATA / "graphs/rbg443.atsp.gz").read_bytes()).decode()
        costs = np.array(text.split("EDGE_WEIGHT_SECTION")[1].replace("EOF", "").split(), np.int64).reshape(
            443, 443
        )
        tails, heads = np.nonzero(~np.eye(443, dtype=bool))
        # The graph is complete, so under these weights the heaviest set is the cheapest largest one.
        weights = 443 * costs[tails, heads].max() - costs[tails, heads]
    else:
        import scipy.io

        matrix = scipy.io.mmread(DATA / "mtx" / f"{source}.mtx.gz", spmatrix=False)
        tails, heads = matrix.row.astype(np.int64), matrix.col.astype(np.int64)
    if problem in ("branching", "arborescence"):
        return workloads.partition(heads), workloads.graphic(tails, heads), weights
    return workloads.partition(tails), workloads.partition(heads), weights
