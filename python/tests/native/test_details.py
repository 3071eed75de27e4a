"""Errors carry their details as fields, and whatever is reworded is made from those."""

import pickle

import dask
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import matroidint as mi
from matroidint._errors import details_of
from matroidint._native import library


@pytest.fixture(autouse=True)
def messages_that_say_nothing(monkeypatch):
    monkeypatch.setattr(library.loaded(), "mi_last_error", lambda: b"something is wrong")


def raised(call, *arguments, **options):
    with pytest.raises(mi.MatroidError) as caught:
        call(*arguments, **options)
    return caught.value


def frame(values):
    return pd.DataFrame(values, ["a", "b"], ["x", "y"])


def test_details_survive_a_pickle():
    error = pickle.loads(pickle.dumps(raised(mi.LaminarMatroid, 3, [[0], [1, 2]], 5, minimum=[0, 4])))
    assert details_of(error) == {"argument": "minimums", "item": 1, "value": 4, "limit": 2}


@pytest.mark.parametrize(
    ("initial", "line"), [([("b", "x"), ("b", "y")], "row 'b'"), ([("a", "y"), ("b", "y")], "column 'y'")]
)
def test_an_overloaded_initial_line_is_named(initial, line):
    error = raised(mi.bipartite_matching, frame([[1, 2], [3, 4]]), initial=initial)
    assert str(error) == f"initial: {line} is in 2 pairs, and its capacity is 1"


@pytest.mark.parametrize(("weight", "shown"), [(np.nan, "NaN"), (np.inf, "inf")])
def test_a_bad_entry_is_named(weight, shown):
    error = raised(mi.bipartite_matching, frame([[1, 2], [weight, 4]]))
    assert str(error).startswith(f"the weight of pair ('b', 'x') is {shown}; weights must be finite")


def test_unsorted_compressed_rows_are_read_again():
    matrix = sp.csr_array(([5, 1, 2], [1, 0, 0], [0, 2, 3]), (2, 2))
    assert mi.bipartite_matching(matrix).elements == [(0, 1), (1, 0)]


def test_the_matrix_at_fault_is_named():
    good, bad = [[1.0]], [[np.inf]]
    assert str(raised(mi.compat.linear_sum_assignments, [good, bad])) == "matrix 1: cost matrix is infeasible"
    assert str(raised(mi.compat.linear_sum_assignments, [[[np.nan]], good])).startswith("matrix 0: ")
    assert str(raised(mi.compat.linear_sum_assignment, bad)) == "cost matrix is infeasible"


@pytest.mark.parametrize("least", [2, 2**53 + 1])
def test_a_lower_quota_that_cannot_be_met_is_named(least):
    error = raised(mi.select, {"team": list("aab")}, quotas={"team": {"b": (least, None)}}, size=2)
    assert str(error) == f"the quotas clash: they need {least:,} rows with team=b, and allow at most 1"


def test_only_text_in_a_matrix_suggests_a_table_of_pairs():
    assert "pass row= and column=" in str(raised(mi.bipartite_matching, frame([["p", 1], ["q", 2]])))
    assert "row=" not in str(raised(mi.bipartite_matching, frame([[None, 1], [1, 2]]).replace(np.nan, None)))


@pytest.mark.parametrize(("column", "value"), [("w", np.nan), ("w", "heavy"), ("w", 2**64), ("u", None)])
def test_dask_workers_name_the_true_row(column, value):
    table = pd.DataFrame({"u": np.arange(9), "w": np.ones(9, int)}, dtype=object)
    table.loc[7, column] = value
    side = mi.stream.Partition("u")
    with dask.config.set({"dataframe.convert-string": False}):
        error = raised(mi.intersect_stream, dd.from_pandas(table, 3), side, side, weight="w")
    assert details_of(error)["row"] == 7 and "row 7" in str(error)


def test_the_command_uses_its_own_words(run, tmp_path):
    *_, words = run(",x\na,1\n", "--row-minimum", 2, command="match")
    assert words.endswith("raise --row-capacity\n")
    sides = "--partition", "u", "--partition", "v", "--weight", "w"
    *_, words = run("u,v,w\na,x,1\n", *sides, "--minimize")
    assert "warning: with no negative weight" in words and words.endswith("try --size max\n")
    pd.DataFrame({"u": [1, 2], "v": [1, 2], "w": [1, np.nan]}).to_parquet(tmp_path / "gap.parquet")
    *_, words = run(tmp_path / "gap.parquet", *sides)
    assert words.endswith("for what may not be chosen\n")
