"""Reads the cases and public data beside the repository, or skips the test."""

import csv
import functools
import gzip
import json
import re
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"


def path(name):
    if not (SHARED / name).exists():
        pytest.skip(f"../shared/{name} is absent")
    return SHARED / name


@functools.cache
def sage_cases():
    return [json.loads(line) for line in path("cases/sage.jsonl").read_text().splitlines()]


def rows(name, delimiter=","):
    with gzip.open(path(f"data/{name}"), "rt", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter))


def routes():
    """Airline, source and destination."""
    return [[row[column] for row in rows("graphs/openflights-routes.dat.gz")] for column in (0, 2, 4)]


def bitcoin():
    """Rater, rated and rating."""
    table = [row[:3] for row in rows("graphs/soc-sign-bitcoinalpha.csv.gz") if row[0].isdigit()]
    return np.array(table, np.int64).T


def bank():
    header, *table = rows("tables/bank.csv.gz", ";")
    return dict(zip(header, zip(*table, strict=True), strict=True))


def structural_ranks():
    """Each matrix, and its rank with and without stored zeros."""
    listed = re.findall(
        r"^\| (\S+\.mtx\S*) \|.*\| (\d+) \| (\d+) \|$", path("data/README.md").read_text(), re.M
    )
    assert len(listed) == len(list(path("data/mtx").iterdir()))
    return [(name, int(with_zeros), int(without)) for name, with_zeros, without in listed]
