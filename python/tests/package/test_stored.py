"""Each released format opens whole. The release that introduced a format wrote its file."""

import pickle
from pathlib import Path

import numpy as np
import pytest

import matroidint as mi

COSTS = np.array([[4, 1, 3], [2, 0, 5], [3, 2, 2]])


def stored(version):
    content = (Path(__file__).parents[1] / "stored" / f"format-{version}.pickle").read_bytes()
    assert b"matroidint._" not in content
    return pickle.loads(content)


def test_format_1():
    matroids, result, streamed, sides = stored(1)
    assert [m.rank() for m in matroids] == [2, 3, 3, 2, 2, 2, 4, 1, 1, 4, 3]
    mi.verify(matroids[1], matroids[2], result, [3, 5, 4, 1])
    mi.verify_stream(lambda: [{"u": ["a", "b"], "v": ["b", "a"], "w": [1, 2]}], *sides, streamed, weight="w")


def test_format_2_intersections():
    sides, results = (stored(2)[name] for name in ("sides", "intersections"))
    assert len(results["layered"].certificate.finer_splits) == 2
    mi.verify(*sides, results.pop("layered"), [0.9, 0.1, 1e18, 1e18])
    for result in results.values():
        mi.verify(*sides, result, [9, 4, 4, 1])
    pins = results["pinned"].certificate
    assert (pins.require.tolist(), pins.forbid.tolist()) == ([1], [3])
    assert (results["bottleneck"].worst, results["alternative"].elements) == (4, [0])


@pytest.mark.parametrize(
    ("name", "value", "columns", "layers"),
    [
        ("dense", 5, [1, 0, 2], 1),
        ("sparse", 11, [0, 2, 1], 1),
        ("counted", 3, [0, 2, 1], 0),
        ("points", 2.0, [1, 0], 1),
        ("layered", 1e18, [1, 0], 2),
        ("pinned", 11, [0, 2, 1], 1),
        ("bottleneck", 5, [1, 0, 2], 1),
    ],
)
def test_format_2_matchings(name, value, columns, layers):
    result = stored(2)["matchings"][name]
    assert (result.value, result.elements) == (value, list(enumerate(columns)))
    assert (result.columns.tolist(), len(result.certificate.prices)) == (columns, layers)
    assert result.worst == (2 if name == "bottleneck" else None)


def test_a_format_2_matching_still_proves_its_value():
    result = stored(2)["matchings"]["dense"]
    rows, columns = map(mi.PartitionMatroid, np.divmod(np.arange(9), 3))
    result.elements = result.indices.tolist()
    mi.verify(rows, columns, result, COSTS.ravel())


def test_format_2_streams():
    rows = {"colour": [0, 0, 1, 2], "u": [0, 1, 0, 2], "v": [1, 2, 2, 3], "w": [3, 5, 4, 1]}
    sides, results = (stored(2)[name] for name in ("stream sides", "streams"))
    for result in results.values():
        mi.verify_stream(lambda: [rows], *sides, result, weight="w")
    assert [row["w"] for row in results["sized"]] == [3, 1]


def test_format_2_errors():
    errors = stored(2)["errors"]
    assert (errors["too large"].max_size, errors["too large"].certificate.shortage) == (3, "size too large")
    assert errors["clash"].certificate.cover.tolist() == [0, 1]
    mi.verify(*stored(2)["sides"], errors["clash"].result, [9, 4, 4, 1])


def test_older_results_name_no_solver():
    results = [*stored(1)[1:3], *stored(2)["matchings"].values(), *stored(2)["streams"].values()]
    assert {result.stats.solver for result in results} == {""}
