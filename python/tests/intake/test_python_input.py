"""A rule about input holds at every front door."""

import datetime
import decimal
import subprocess
import sys
import uuid

import dask.dataframe as dd
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.compute
import pytest
import scipy.sparse as sp

import matroidint as mi
from matroidint.stream import Graphic, Partition

CHEAPEST = {"size": "max", "maximize": False}
PAIRS = {"l": ["a", "a", "b"], "r": [7, 8, 7], "p": [0.9, 0.8, 0.85]}
bm = mi.bipartite_matching


class Exporter:
    """A table of a library that we have never heard of."""

    def __init__(self, columns):
        self.__arrow_c_stream__ = pa.table(columns).__arrow_c_stream__


TABLES = pytest.mark.parametrize("table", [pd.DataFrame, pl.DataFrame, pa.table, pa.record_batch, Exporter])


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("offset", [0, 2**60])
def test_infinity_is_no_edge_everywhere(maximize, offset):
    sign = -1 if maximize else 1
    w = [sign * own for own in (np.inf, 1, 2 + offset, 3)]
    best, options = w[1] + w[2], {"size": "max", "maximize": maximize}
    table = {"u": [0, 0, 1, 1], "v": [2, 3, 2, 3], "w": w}
    G = nx.DiGraph((u, v, {"weight": own, "color": v}) for u, v, own in zip(*table.values(), strict=True))
    results = [
        bm([w[:2], w[2:]], **options),
        mi.select(table, "w", {"u": 1, "v": 1}, **options),
        mi.select(table, "w", {"u": (1, 1), "v": 1}, **options),
        mi.select(table, "w", {"u": (1, 1), "v": 1}, maximize=maximize),
        mi.branching(G, **options),
        mi.rainbow_forest(G, **options),
    ]
    if not offset:
        results += [bm(data, **options) for data in (G, sp.csr_array(np.reshape(w, (2, 2))))]
        results.append(bm(table, row="u", column="v", weight="w", **options))
    for result in results:
        result.verify()
        assert (result.value, result.indices.tolist()) == (best, [1, 2])
    assert mi.disjoint_spanning_trees(G, 1, maximize=maximize).parts == [[(0, 3), (1, 2), (1, 3)]]
    with pytest.raises(mi.InfeasibleError, match="cannot reach 2 nodes: 2, 1"):
        mi.arborescence(G, 0, maximize)


def test_infinity_in_a_stream():
    batches = [{"u": [0], "w": [-np.inf]}, {"u": [0, 1, 2], "w": [1, -np.inf, 2]}]
    result = mi.intersect_stream(batches, Partition("u"), Partition("u"), weight="w")
    result.verify()
    assert result.indices.tolist() == [1, 3]


@TABLES
def test_every_table_works_wherever_a_table_does(table):
    pairs = table(PAIRS)
    matched = bm(pairs, row="l", column="r", weight="p", column_capacity={7: 1, 8: 1})
    matched.verify()
    assert (matched.value, matched.elements) == (1.65, [("a", 8), ("b", 7)])
    assert bm(pairs, row="l", column="r", weight=None).value == 2
    assert mi.select(pairs, "p", {"l": 1, ("r",): 1}).elements == [1, 2]
    for source in pairs, lambda: [pairs]:
        streamed = mi.intersect_stream(source, Partition("l"), Partition("r"), weight="p", epsilon=0)
        streamed.verify()
        assert streamed.elements[0] == {"l": "a", "r": 8, "p": 0.8}
    assert mi.GraphicMatroid(table({"u": list("aab"), "v": list("bcc")})).circuit() == [0, 1, 2]
    assert mi.LinearMatroid(table({"x": [1, 2], "y": [0.5, 1.0], "z": [0, 1]})).circuit() == ["x", "y"]
    assert bm(table({"x": [4, 2], "y": [1.0, 0.0]}), **CHEAPEST).elements == [(0, "y"), (1, "x")]
    assert bm(table({"who": ["p", "q"], "x": [4, 2**60 + 1]}), row="who").value == 2**60 + 1
    near = mi.match_points(table({"x": [0, 9], "y": [9, 0]}), table({"y": [0, 9], "x": [9, 0]}))
    assert near.elements == [(0, 1), (1, 0)]
    with pytest.raises(ValueError, match="'l' has no value in row 1"):
        mi.select(table({**PAIRS, "l": ["a", None, "b"]}), "p", {"l": 1})
    with pytest.raises(ValueError, match="row= and column="):
        bm(table({**PAIRS, "l": [1, 1, 2]}), weight="p")


def test_polars_needs_no_pyarrow():
    code = f"""
import sys; sys.modules["pyarrow"] = None
import polars as pl, matroidint as mi
print(mi.select(pl.DataFrame({PAIRS}), "p", dict(l=1, r=1)).elements, end=" ")
print(mi.bipartite_matching(pl.DataFrame(dict(x=[1]))).elements)
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[1, 2] [(0, 'x')]\n"


KEYS = {
    "string_view": pa.array(list("aab"), pa.string_view()),
    "binary_view": pa.array([b"a", b"a", b"b"], pa.binary_view()),
    "runs": pa.compute.run_end_encode(pa.array(list("zaab")))[1:],
    "uuid": pa.array([uuid.UUID(int=i).bytes for i in (1, 1, 2)], pa.uuid()),
    "json": pa.array(["1", "1", "2"], pa.json_()),
    "json_view": pa.array(["1", "1", "2"], pa.json_(pa.string_view())),
    "categories": pa.table(pl.DataFrame({"k": list("aab")}, {"k": pl.Categorical}))["k"],
    "chunks": pa.chunked_array([pa.array(own).dictionary_encode() for own in (["a"], ["a", "b"])]),
    "decimal": pa.array(map(decimal.Decimal, (1, 1, 2))),
    "date": pa.array([datetime.date(2024, 1, day) for day in (1, 1, 2)]),
    "zone": pa.array([1, 1, 2], pa.timestamp("ms", "UTC")),
}


@pytest.mark.parametrize("kind", KEYS)
def test_arrow_types_used_or_not(kind):
    nested = pa.array([["x"], [], None], pa.list_(pa.string_view()))
    table = pa.table({**PAIRS, **KEYS, "l": KEYS[kind], "nested": nested})
    streamed = mi.intersect_stream(table.to_batches, Partition("l"), Partition("r"), weight="p", epsilon=0)
    streamed.verify()
    sides = mi.PartitionMatroid(table["l"]), mi.PartitionMatroid(table["r"])
    for result in streamed, mi.select(table, "p", {"l": 1, "r": 1}), mi.intersect(*sides, table["p"]):
        assert result.indices.tolist() == [1, 2]
    assert streamed.elements[0]["l"] == KEYS[kind][1].as_py()


DAY = np.datetime64("2024-01-01")
SPELLINGS = [
    *(np.array([DAY], f"M8[{unit}]") for unit in ("M", "D", "s", "us", "ns")),
    [datetime.date(2024, 1, 1)],
    [pd.Timestamp("2024-01-01 01:00+01:00")],
    pa.array([datetime.datetime(2024, 1, 1)], pa.timestamp("ms")),
]


@pytest.mark.parametrize("capacity", [1, {datetime.datetime(2024, 1, 1): 1}])
def test_one_time_in_many_spellings(capacity):
    batches = [{"day": day, "id": [at]} for at, day in enumerate(SPELLINGS)]
    result = mi.intersect_stream(batches, Partition("day", capacity), Partition("id"))
    result.verify()
    days = [own[0].as_py() if isinstance(own, pa.Array) else own[0] for own in SPELLINGS]
    assert result.size == mi.PartitionMatroid(days, capacity).rank() == 1


def test_times_that_differ_stay_apart():
    spans = [np.array([1, 1000], "m8[ms]"), np.array([1, 10**9], "m8[ns]")]
    batches = [{"u": span, "v": 2 * span} for span in spans]
    assert mi.intersect_stream(batches, Partition("u"), Graphic("u", "v"), epsilon=0).size == 3


@pytest.mark.parametrize("marked", ["abc", "a c", "b a"])
def test_sides_that_are_partly_marked(marked):
    G = nx.Graph()
    G.add_nodes_from("xy")
    G.add_edges_from(["ax", "by", "cy"])
    nx.set_node_attributes(G, dict.fromkeys(marked, 0), "bipartite")
    assert bm(G, column_capacity=2).elements == [("a", "x"), ("b", "y"), ("c", "y")]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_edges_are_listed_as_networkx_lists_them(kind):
    G = kind(np.random.default_rng(0).integers(0, 9, (40, 2)).tolist())
    for graph in G, G.subgraph([7, 1, 3, 2]):
        assert list(mi.GraphicMatroid.from_networkx(graph).elements) == list(graph.edges)


def test_nothing_wraps_or_rounds():
    def repeated(values, dtype):
        return sp.coo_array((np.array(values, dtype), np.zeros((2, len(values)), int)))

    for call in (
        lambda: bm(repeated([2**62] * 4 + [5], np.int64)),
        lambda: bm(repeated([-1e308] * 2, float)),
        lambda: bm(np.array([[2**64 - 1]], ">u8")),
        lambda: mi.select({"w": np.array([2**64 - 1], ">u8")}, "w"),
        lambda: mi.intersect(*[mi.UniformMatroid(1, 1)] * 2, np.array([2**64 - 1], ">u8")),
        lambda: bm([[-decimal.Decimal("1e999")]]),
    ):
        with pytest.raises(OverflowError, match="too large"):
            call()
    assert bm(repeated([2**62, 2**62, -(2**62), 5], np.int64)).value == 2**62 + 5
    assert bm([[decimal.Decimal(2**60 + 1)]]).value == 2**60 + 1
    assert mi.LinearMatroid(repeated([128, 128], np.uint8)).rank() == 1
    assert mi.LinearMatroid(repeated([2**62] * 4, np.int64)).rank() == 1
    close = np.ones((2, 2), np.longdouble)
    close[0, 0] += np.finfo(np.longdouble).eps
    assert mi.LinearMatroid(close, "rational").rank() == 2


@pytest.mark.parametrize("form", [list, tuple, np.ma.vstack, lambda rows: list(map(list, rows))])
def test_masks_on_rows(form):
    rows = form([np.ma.array([0, 5], mask=[1, 0]), np.ma.array([5, 0])])
    assert bm(rows, **CHEAPEST).value == 10
    for read in mi.LinearMatroid, mi.GraphicMatroid, lambda points: mi.match_points(points, [[0, 0]]):
        with pytest.raises(mi.MatroidError, match=r"(?i)masked"):
            read(rows)


REVIEWS = pd.DataFrame(np.indices((300, 100)).reshape(2, -1).T, columns=["paper", "reviewer"])


@pytest.mark.parametrize(("quota", "size"), [((3, 3), 900), ((3, 3), None), ((3, 3), "max"), (3, 900)])
def test_a_clash_sums_up_each_side(quota, size):
    with pytest.raises(
        mi.InfeasibleError, match=r"900 are needed.*800 are offered by the 100 values of reviewer$"
    ):
        mi.select(REVIEWS, quotas={"paper": quota, "reviewer": 8}, size=size)


def with_null(column):
    frame = pd.DataFrame({"u": pd.array(range(3000), "Int64"), "w": 1.0})
    frame.loc[2500, column] = None
    return mi.intersect_stream(dd.from_pandas(frame, 3), Partition("u"), Partition("u"), weight="w")


CROSSING = dict(zip("abcd", np.indices((2,) * 4).reshape(4, -1), strict=True))
PIVOTED = pd.DataFrame(PAIRS).pivot(index="l", columns="r", values="p")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: bm(PIVOTED), r"pair \('b', 8\) is NaN.*fillna\(-np.inf\)"),
        (lambda: bm([[1, "x"]]), r"pair \(0, 1\) is 'x'"),
        (lambda: bm(pd.DataFrame(PAIRS)), "row= and column="),
        (lambda: mi.select(PIVOTED, 8), "row 'b' is NaN"),
        (lambda: with_null("u"), "no value in row 2500;"),
        (lambda: with_null("w"), "row 2500 is NaN"),
        (lambda: mi.select(CROSSING, quotas=dict.fromkeys("abcd", 1)), "'a', 'b', 'c' cross .* Drop one"),
        (lambda: mi.select(pl.LazyFrame(PAIRS)), r"\.collect\(\)"),
        (lambda: bm([[1]], weight="cost"), "names nothing in a matrix"),
        (lambda: bm(sp.eye(2), weight="cost"), "names nothing in a matrix"),
        (lambda: bm([[1]], default=3), "are for graphs"),
        (lambda: bm([[1]], row=0, column=1), "columns of a table"),
        (lambda: bm(nx.path_graph(2), weight=None, default=3), "weight names none"),
        (lambda: bm(PAIRS, column="r"), "column needs row"),
        (lambda: bm(PAIRS, row="l", column="r", weight="weight"), "no column 'weight'"),
        (lambda: bm(PAIRS, row="l", column="r", row_capacity=[1, 2]), "as mappings"),
        (lambda: bm(PAIRS, row="l", column="r", row_minimum=dict.fromkeys("abc", 1)), "'c', which no row is"),
    ],
)
def test_errors_say_where_and_what_to_do(call, cause):
    with pytest.raises(mi.MatroidError, match=cause):
        call()


@pytest.mark.parametrize(
    ("call", "doubt"),
    [
        (lambda: bm(pd.DataFrame({"u": [1], "weight": [2]})), "read as a matrix"),
        (lambda: bm(nx.path_graph(2), weight="cost"), "no edge has a 'cost'"),
        (
            lambda: bm({"u": [1, 1], "v": [2, 2]}, row="u", column="v", row_capacity=2, column_capacity=2),
            "several lines",
        ),
    ],
)
def test_likely_mistakes_are_warned_of(call, doubt):
    with pytest.warns(UserWarning, match=doubt):
        call()


@pytest.mark.parametrize("label", [uuid.UUID(int=1), 2**62])
def test_polars_types_that_arrow_lacks(label):
    kind = pl.Object if isinstance(label, uuid.UUID) else pl.Int128
    equal = type(label)(str(label))
    frame = pl.DataFrame({"l": pl.Series([label, equal], dtype=kind), "r": [1, 2], "p": [1, 2]})
    assert mi.select(frame, "p", {"l": 1}).elements == [1]
    assert mi.bipartite_matching(frame, row="l", column="r", weight="p").elements == [(label, 2)]
    assert mi.intersect_stream(frame, Partition("l"), Partition("r"), weight="p").value == 2
    assert mi.PartitionMatroid(frame["l"]).rank() == 1


@pytest.mark.parametrize("blocks", [pa.array([1, None]), pa.array(["a", None]), pl.Series(["a", None])])
def test_a_null_is_no_block(blocks):
    with pytest.raises(ValueError, match="missing label"):
        mi.PartitionMatroid(blocks)


def test_weights_that_are_not_named_draw_a_warning():
    with pytest.warns(UserWarning, match="counting pairs"):
        assert mi.bipartite_matching({"l": [1], "r": [7], "p": [0.5]}, row="l", column="r").value == 1


def test_a_stream_of_dicts_has_columns_and_not_rows():
    sides = Partition("l"), Partition("r")
    assert mi.intersect_stream({"l": ["Ana"], "r": ["ice"]}, *sides).size == 1
    with pytest.raises(TypeError, match="a value for each row"):
        mi.intersect_stream([{"l": "Ana", "r": "ice"}], *sides)


def test_a_far_date_survives_a_batch_in_a_finer_unit():
    dates = [np.array(["9999-12-31"], "M8[s]"), np.array(["2024-01-01"], "M8[ns]")]
    batches = [{"l": own, "r": [at]} for at, own in enumerate(dates)]
    result = mi.intersect_stream(batches, Partition("l"), Partition("r"))
    assert [str(row["l"])[:10] for row in result.elements] == ["9999-12-31", "2024-01-01"]


def test_a_span_is_no_time_in_a_stream():
    batches = [{"at": np.array([5], kind), "id": [at]} for at, kind in enumerate(["M8[s]", "m8[s]"])]
    assert mi.intersect_stream(batches, Partition("at"), Partition("id"), epsilon=0).size == 2


def test_one_time_has_one_capacity():
    day = datetime.date(2026, 1, 5)
    with pytest.raises(ValueError, match="the same label"):
        mi.PartitionMatroid([day, day], {day: 1, pd.Timestamp(day): 2})
    assert mi.PartitionMatroid([day, day, day], {day: 2, pd.Timestamp(day): 2}).rank() == 2


def test_a_time_past_the_year_9999_is_carried_along():
    table = pa.table({"a": [1, 2], "until": pa.array([10**12, None], pa.timestamp("s"))})
    result = mi.intersect_stream(table, Partition("a"), Partition("a"))
    assert [row["until"] for row in result.elements] == [np.datetime64(10**12, "s"), None]


def test_series_with_other_labels_draw_a_warning():
    with pytest.warns(UserWarning, match="by position"):
        bm([pd.Series({"x": 1, "y": 2}), pd.Series({"y": 1, "x": 2})])


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])
def test_numbered_pairs_read_as_a_matrix_draw_a_warning(frame):
    with pytest.warns(UserWarning, match="looks like pairs"):
        bm(frame({"worker": [1, 1, 2, 2], "job": [7, 8, 7, 8], "pay": [4, 1, 5, 3]}))


def test_a_dict_of_columns_is_a_table_of_edges():
    assert mi.GraphicMatroid({"fr": [0, 1, 2], "to": [1, 2, 0]}).circuit() == [0, 1, 2]
    assert len(mi.GraphicMatroid({(0, 1): [5], (1, 2): [6], (0, 2): [7]})) == 3


def test_a_null_in_a_linear_matroid_is_placed():
    with pytest.raises(TypeError, match="row 1 of column 'b'"):
        mi.LinearMatroid(pl.DataFrame({"a": [1, 2], "b": [3, None]}))
