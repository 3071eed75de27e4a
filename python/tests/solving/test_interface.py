import copy
import doctest
import pickle
import re
import subprocess
import sys
import traceback
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from shared_data import ROOT

import matroidint as mi

COLOURS = mi.PartitionMatroid(["red", "red", "blue", "green"])
FORESTS = mi.GraphicMatroid([(0, 1), (1, 2), (0, 2), (2, 3)])
WEIGHTS = [3, 5, 4, 1]


def test_docstring_examples():
    outcome = doctest.testmod(mi)
    assert outcome.attempted > 5 and not outcome.failed


def test_result():
    result = mi.intersect(COLOURS, FORESTS, weights=WEIGHTS)
    assert result.indices.dtype == np.int64 and result.indices.tolist() == list(result) == [1, 2, 3]
    assert (result.size, result.value, result.bound, result.gap) == (3, 10, 10, 0)
    assert type(result.value) is int and result.certificate.split.dtype == np.int64
    assert repr(result) == "Result(status='optimal', size=3, value=10, elements=[1, 2, 3])"
    assert (result.stats.rank_queries, result.stats.method) == ((0, 0), "exact")
    mi.verify(COLOURS, FORESTS, pickle.loads(pickle.dumps(result)), WEIGHTS)


@pytest.mark.parametrize(
    "weights",
    [
        (3, 5, 4, 1),
        np.array([3, 0, 5, 0, 4, 0, 1], np.uint8)[::2],
        np.array(WEIGHTS, ">i4"),
        np.array(WEIGHTS, np.float32),
        {3: 1, 2: 4, 1: 5, 0: 3},
        pd.Series([1, 4, 5, 3], index=[3, 2, 1, 0]),
        pd.Series(WEIGHTS, dtype="Int64"),
        WEIGHTS.__getitem__,
        [Fraction(w) for w in WEIGHTS],
        iter(WEIGHTS),
    ],
)
def test_forms_of_weights(weights):
    assert mi.intersect(COLOURS, FORESTS, weights).value == 10


def test_labels_align_in_the_first_order():
    first = mi.PartitionMatroid("aab", elements=["x", "y", "z"])
    for second in (
        mi.PartitionMatroid("ppq", elements=["z", "y", "x"]),
        mi.GraphicMatroid([(0, 1), (0, 1), (1, 2)], elements=["z", "y", "x"]),
        mi.OracleMatroid(["z", "y", "x"], independent=lambda s: not {"y", "z"} <= set(s)),
    ):
        weights = {"x": 2, "y": 3, "z": 2}
        result = mi.intersect(first, second, weights)
        assert (result.elements, result.indices.tolist()) == (["x", "z"], [0, 2])
        mi.verify(first, second, result, weights)
    assert mi.intersect(mi.UniformMatroid(3, 1), first, [1, 2, 1]).elements == ["y"]


def test_columns_of_a_shuffled_table_stay_together():
    table = pd.DataFrame({"team": list("aabb"), "pay": [1, 9, 8, 2]}).iloc[[2, 0, 3, 1]]
    result = mi.intersect(mi.PartitionMatroid(table.team), mi.UniformMatroid(4, 2), table.pay)
    assert sorted(table.loc[result.elements].pay) == [8, 9]


def test_labels_that_look_alike_stay_apart():
    assert mi.PartitionMatroid([1, "1", (1,), 2**70, 2**70 + 1, None]).rank() == 6
    assert mi.GraphicMatroid([(1, "1"), ((0, 0), (0, 1))]).rank() == 2
    assert mi.GraphicMatroid(np.array([[2**63, 2**63 + 1]], np.uint64)).rank() == 1
    assert mi.GraphicMatroid(pd.DataFrame({"u": [2**53 + 1], "v": [2.0**53]})).rank() == 1


@pytest.mark.parametrize(
    "capacity", [[2, 0, 1], {0: 2, 1: 0, 2: 1}, np.array([2, 0, 1]), pd.Series([1, 2, 0], [2, 0, 1])]
)
@pytest.mark.parametrize("form", [list, np.array])
def test_forms_of_capacity(capacity, form):
    assert mi.PartitionMatroid(form([2, 2, 0, 0, 0, 1]), capacity).max_weight_independent() == [0, 2, 3]


def test_networkx_graphs_are_read_and_left_alone():
    graph = nx.MultiGraph([("a", "b", {"weight": 1}), ("a", "b", {"weight": 7}), ("b", "b", {"weight": 9})])
    before = copy.deepcopy(graph)
    forests = mi.GraphicMatroid.from_networkx(graph)
    assert forests.max_weight_independent(nx.get_edge_attributes(graph, "weight")) == [("a", "b", 1)]
    assert nx.utils.graphs_equal(graph, before)


def test_matroids_keep_their_own_copy_and_pickle():
    blocks, weights = np.array([0, 0, 1]), np.array([1.0, 2.0, 3.0])
    m = mi.PartitionMatroid(blocks, elements="xyz")
    blocks[:] = 5
    weights.flags.writeable = False
    for own in (m, pickle.loads(pickle.dumps(m)), copy.deepcopy(m)):
        assert mi.intersect(own, mi.OracleMatroid(3, rank=len), weights).elements == ["y", "z"]
    assert pickle.loads(pickle.dumps(FORESTS)).closure([0, 1]) == [0, 1, 2]
    assert pickle.loads(pickle.dumps(mi.OracleMatroid("ab", rank=len))).rank() == 2


@pytest.mark.parametrize("epsilon", [0, 0.1])
def test_degenerate_problems_just_work(epsilon):
    free = mi.UniformMatroid(3, 3)
    for m1, m2, weights, expected in [
        (mi.PartitionMatroid([]), mi.GraphicMatroid([]), [], []),
        (mi.UniformMatroid(0, 0), mi.OracleMatroid(0, rank=len), None, []),
        (mi.GraphicMatroid([(0, 0), (0, 1), (2, 2)]), free, [9e99, 1e-9, 9], [1]),
        (mi.PartitionMatroid("aab", {"a": 0, "b": 5}), free, None, [2]),
        (free, free, [0, -1, 2], [2]),
        (free, free, [0.0, -1.5, -0.0], []),
    ]:
        result = mi.intersect(m1, m2, weights, epsilon=epsilon, method="auction")
        assert result.elements == expected
        mi.verify(m1, m2, result, weights)


def solve(*arguments, **options):
    return lambda: mi.intersect(COLOURS, FORESTS, *arguments, **options)


def against(**callback):
    return lambda: mi.intersect(COLOURS, mi.OracleMatroid(4, **callback))


@pytest.mark.parametrize(
    ("call", "kind", "cause"),
    [
        (
            lambda: mi.intersect(COLOURS, mi.UniformMatroid(5, 1)),
            ValueError,
            "has 4 elements and the second has 5",
        ),
        (
            lambda: mi.intersect(*(mi.OracleMatroid(s, rank=len) for s in ("ab", "ac"))),
            ValueError,
            "first matroid has 'b'",
        ),
        (lambda: mi.intersect(COLOURS, [1]), TypeError, "m2 must be a matroid"),
        (solve([1, float("nan"), 1, 1]), ValueError, "element 1 is NaN"),
        (solve([1, 1, 1, -np.inf]), ValueError, "element 3 is -inf"),
        (solve([1e308] * 4), ValueError, "largest float"),
        (solve([-1, 2**63, 1, 1]), ValueError, "element 1 .*64 bits"),
        (solve(np.array([1, 1, 2**64 - 1, 1], np.uint64)), ValueError, "element 2 .*64 bits"),
        (solve([1, "2", 1, 1]), TypeError, "element 1 is '2'"),
        (solve([1, [2], 1, 1]), TypeError, r"element 1 is \[2\]"),
        (solve(np.ma.masked_equal(WEIGHTS, 4)), ValueError, "masked at element 2"),
        (solve([1, 2]), ValueError, "2 weights for 4"),
        (solve("price"), ValueError, "'price' is text, so pass the column"),
        (solve(FORESTS), TypeError, "only two can be intersected"),
        (lambda: mi.PartitionMatroid({"a": 1}), TypeError, r"PartitionMatroid\(d.values\(\), elements=d\)"),
        (solve({0: 1}), ValueError, "no weight for element 1"),
        (solve(epsilon=1), ValueError, "epsilon must be in"),
        (solve(epsilon=-0.1), ValueError, "epsilon must be in"),
        (solve(epsilon=float("nan")), ValueError, "epsilon must be in"),
        (solve(epsilon="small"), TypeError, "epsilon must be a number"),
        (solve(method="magic"), ValueError, "method must be one of"),
        (solve(size="min"), ValueError, "size must be"),
        (solve(size=-1), ValueError, "size is negative"),
        (solve(size=1.5), TypeError, "whole number"),
        (solve(time_limit=-1), ValueError, "time limit"),
        (solve(initial=[0, 1]), ValueError, "initial: .* not independent in the first"),
        (solve(initial=[7]), ValueError, "7, which is not an element"),
        (against(rank=lambda s: len(s) + 1), ValueError, "impossible rank 2 for a set of 1"),
        (against(rank=lambda s: -1), ValueError, "impossible rank -1"),
        (against(rank=lambda s: 0.5), ValueError, "impossible rank 0.5"),
        (against(rank=lambda s: len(s) % 2), ValueError, "not a matroid"),
        (against(rank=lambda s: None), TypeError, "returned None"),
        (against(independent=lambda s: None), TypeError, "returned None"),
        (against(), ValueError, "needs a callback"),
        (lambda: mi.PartitionMatroid("ab", -1), ValueError, "capacity is negative"),
        (lambda: mi.PartitionMatroid("ab", {"a": 1}), ValueError, "no capacity for block 'b'"),
        (lambda: mi.PartitionMatroid([0, 1], [1]), ValueError, "no capacity for block 1"),
        (lambda: mi.PartitionMatroid([0.0, np.nan]), ValueError, "missing label .* element 1"),
        (lambda: mi.PartitionMatroid([[0], [1]]), TypeError, "hashable"),
        (lambda: mi.PartitionMatroid("ab", elements="xx"), ValueError, "'x' twice"),
        (lambda: mi.GraphicMatroid([(0, 1, 5)]), ValueError, "edge 0 .* not a pair"),
        (lambda: mi.GraphicMatroid(np.zeros((2, 3))), ValueError, r"shape \(n, 2\)"),
        (lambda: mi.UniformMatroid(10**12, 1), ValueError, "limit"),
        (lambda: FORESTS.circuit([0, 1]), ValueError, "no circuit"),
    ],
)
def test_errors_name_their_cause(call, kind, cause):
    with pytest.raises(kind, match=cause) as caught:
        call()
    assert isinstance(caught.value, mi.MatroidError)


def test_a_callbacks_exception_comes_out_as_itself():
    error = KeyError("mine")

    def failing(subset):
        raise error

    nested = mi.OracleMatroid(4, rank=mi.OracleMatroid(4, rank=failing).rank)
    with pytest.raises(KeyError) as caught:
        mi.intersect(COLOURS, nested)
    assert caught.value is error
    assert traceback.extract_tb(error.__traceback__)[-1].name == "failing"


def test_callbacks_are_counted_and_own_their_list():
    calls = []

    def independent(subset):
        calls.append(FORESTS.is_independent(subset))
        subset.clear()
        return calls[-1]

    result = mi.intersect(COLOURS, mi.OracleMatroid(4, independent=independent), WEIGHTS)
    assert (result.value, result.stats.independence_queries) == (10, (0, len(calls)))


@pytest.mark.parametrize("weights", [WEIGHTS, [w / 7e12 for w in WEIGHTS], None])
@pytest.mark.parametrize(
    "alter",
    [
        lambda r: setattr(r, "indices", np.array([0, 1, 3])),
        lambda r: setattr(r, "indices", r.indices[1:]),
        lambda r: setattr(r, "indices", r.indices + 0.5),
        lambda r: setattr(r, "elements", [9]),
        lambda r: setattr(r, "value", r.value * 2),
        lambda r: setattr(r, "bound", r.bound * 0.999),
        lambda r: setattr(r, "status", "perfect"),
        lambda r: setattr(r, "certificate", None),
        lambda r: setattr(r.certificate, "split", r.certificate.split - 100),
        lambda r: setattr(r.certificate, "split", r.certificate.split * np.nan),
        lambda r: setattr(r.certificate, "split", r.certificate.split[1:]),
        lambda r: setattr(r.certificate, "cover", np.array([0, 0])),
    ],
)
def test_verify_rejects_what_was_altered(weights, alter):
    result = mi.intersect(COLOURS, FORESTS, weights)
    alter(result)
    with pytest.raises(mi.CertificateError):
        mi.verify(COLOURS, FORESTS, result, weights)


def test_verify_rejects_a_weaker_cover():
    rows, columns = mi.PartitionMatroid("aabb"), mi.PartitionMatroid("xyxy")
    result = mi.intersect(rows, columns)
    result.certificate.cover = np.array([0, 3])
    with pytest.raises(mi.CertificateError, match="cover gives the bound 4"):
        mi.verify(rows, columns, result)


def test_the_incremental_example_saves_traffic():
    command = [sys.executable, ROOT / "examples/incremental_oracle.py"]
    whole, incremental = re.findall(r"value (\d+) +([\d,]+)", subprocess.check_output(command, text=True))
    assert whole[0] == incremental[0]
    assert int(whole[1].replace(",", "")) > 20 * int(incremental[1].replace(",", ""))


def test_demo():
    printed = subprocess.run(
        [sys.executable, ROOT / "examples/demo.py"], capture_output=True, text=True, check=True
    )
    branching = nx.maximum_branching(nx.les_miserables_graph().to_directed())
    assert f"value {branching.size('weight'):.0f} " in printed.stdout
    assert printed.stdout.count("verified") == 2
