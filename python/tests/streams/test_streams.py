import os
import pickle
import signal

import dask.dataframe as dd
import distributed
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet
import pytest
import reference
import scipy.optimize
import shared_data

import matroidint as mi
from matroidint.stream import Graphic, Oracle, Partition

SIDES = Partition("colour"), Graphic("u", "v")


def edges(n=3000, seed=0):
    random = np.random.default_rng(seed)
    colour, u, v = random.integers(0, n // 5, (3, n))
    return pd.DataFrame({"colour": colour, "u": u, "v": v, "w": random.integers(-100, 1000, n)})


def optimum(table, weight="w"):
    matroids = mi.PartitionMatroid(table.colour.to_numpy()), mi.GraphicMatroid(table[["u", "v"]].to_numpy())
    return mi.intersect(*matroids, weight and table[weight].to_numpy()).value


def batched(table, size=700, convert=lambda frame: frame):
    return lambda: (convert(table.iloc[first : first + size]) for first in range(0, len(table), size))


def solve(source, m1, m2, best, weight=None, epsilon=0.1, **options):
    result = mi.intersect_stream(source, m1, m2, weight=weight, epsilon=epsilon, **options)
    mi.verify_stream(source, m1, m2, pickle.loads(pickle.dumps(result)), weight=weight)
    assert (1 - epsilon) * result.bound - 1e-9 <= result.value <= best + 1e-9 <= result.bound + 2e-9
    assert result.value == pytest.approx(sum(1 if weight is None else row[weight] for row in result))
    return result


@pytest.mark.parametrize(
    "convert",
    [
        lambda frame: frame,
        lambda frame: frame.to_dict("list"),
        lambda frame: frame.to_records(),
        lambda frame: pa.RecordBatch.from_pandas(frame),
        lambda frame: frame.astype({"colour": "category", "u": float, "v": "Int64"}),
        lambda frame: frame.astype({"colour": str, "u": str, "v": str}),
        lambda frame: {
            name: values.to_numpy().astype(str if name != "w" else float) for name, values in frame.items()
        },
        lambda frame: pa.table(frame.astype({"colour": str}).astype({"colour": "category"})).slice(0),
    ],
)
def test_every_form_of_batch(convert):
    table = edges()
    result = solve(batched(table, convert=convert), *SIDES, optimum(table), "w", epsilon=0)
    assert result.status == "optimal" and result.stats.method == "pricing"
    assert [int(row["u"]) for row in result] == table.u[result.indices].tolist()


def test_files(tmp_path):
    table = edges()
    table.to_csv(tmp_path / "edges.csv.gz", index=False)
    pa.parquet.write_table(pa.table(table), tmp_path / "edges.parquet", row_group_size=500)
    for name in "edges.csv.gz", "edges.parquet":
        solve(tmp_path / name, Partition("Colour"), Graphic(1, 2), optimum(table), "w", epsilon=0)


def test_floats_that_appear_late_are_not_rounded():
    def source():
        yield {"a": [1, 2], "w": [1, 2]}
        yield {"a": [1], "w": [1.5]}

    assert solve(source, Partition("a"), Partition("a"), 3.5, "w", epsilon=0).value == 3.5


def test_distinct_keys_never_merge():
    for keys in ["7", "007", "7 ", "", "a\0", "a", "\ud800"], [2**53, 2**53 + 1, -(2**63), 2**63 - 1, 0]:
        solve(lambda keys=keys: [{"k": keys}], Partition("k"), Partition("k"), len(keys), epsilon=0)


def test_capacities_by_key():
    rows = [{"k": list("aaabbc"), "i": range(6)}]
    assert solve(
        lambda: rows, Partition("k", {"a": 2, "b": 0, "c": 5}), Partition("i"), 3, epsilon=0
    ).indices.tolist() == [0, 1, 5]


@pytest.mark.parametrize("method", ["pricing", "rounds", "unfold"])
def test_guarantees_on_the_shared_cases(method):
    for index, case in enumerate(shared_data.sage_cases()):
        if method == "unfold" and case["n"] > 12:  # the reference ranks are too slow for so many copies
            continue
        ranks = [
            reference.remembered(reference.rank_function(case[side], case["n"])) for side in ("m1", "m2")
        ]
        sides = [
            Oracle(lambda rows, rank=rank: rank([row["e"] for row in rows]) == len(rows)) for rank in ranks
        ]
        source = batched(pd.DataFrame({"e": range(case["n"]), "w": case["weights"]}), 16)
        weight, best = (None, case["max_size"]) if method == "rounds" else ("w", case["max_weight"])
        solve(source, *sides, best, weight, epsilon=[0.5, 0.1][index % 2], method=method)


def greedys_worst_case(pairs=1000):
    """Paths of three edges, with every middle edge first and a little heavier."""
    at = 2 * np.arange(pairs)
    return pd.DataFrame(
        {"a": np.r_[at, at, at + 1], "b": np.r_[at, at + 1, at], "w": np.repeat([3, 2, 2], pairs)}
    )


@pytest.mark.parametrize("method", ["pricing", "rounds", "unfold"])
def test_hostile_orders(method):
    weight = None if method == "rounds" else "w"
    solve(
        batched(greedys_worst_case()),
        Partition("a"),
        Partition("b"),
        4000 if weight else 2000,
        weight,
        method=method,
    )
    table = edges().assign(w=lambda frame: frame.w % 4)
    for column in "w", "colour", "u":
        for ascending in True, False:
            solve(
                batched(table.sort_values(column, ascending=ascending)),
                *SIDES,
                optimum(table, weight),
                weight,
                method=method,
            )


def test_a_pass_limit_leaves_a_valid_bound():
    table, seen = edges(), []
    result = mi.intersect_stream(
        batched(table), *SIDES, weight="w", epsilon=0, max_passes=1, progress=lambda *s: seen.append(s)
    )
    mi.verify_stream(batched(table), *SIDES, result, weight="w")
    assert (result.status, result.stats.passes) == ("limit", 1) and result.value < optimum(
        table
    ) < result.bound
    assert seen[-1][:2] == (result.value, result.bound)


def test_verification_takes_one_pass_and_rejects_what_was_altered():
    table, passes = edges(), []
    honest = mi.intersect_stream(batched(table), *SIDES, weight="w")
    mi.verify_stream(lambda: passes.append(1) or batched(table)(), *SIDES, honest, weight="w")
    assert len(passes) == 1
    for alter in (
        lambda r: r.indices.__setitem__(0, r.indices[1]),
        lambda r: r.elements[0].update(w=10**6),
        lambda r: setattr(r, "bound", r.value),
        lambda r: r.certificate.split.__ifloordiv__(2),
        lambda r: r.certificate.layers.__ixor__(1),
        lambda r: r.certificate.records["colour"].__iadd__(1),
    ):
        alter(result := pickle.loads(pickle.dumps(honest)))
        with pytest.raises(mi.CertificateError):
            mi.verify_stream(batched(table), *SIDES, result, weight="w")
    with pytest.raises(mi.CertificateError):
        mi.verify_stream(lambda: [table, table.assign(w=10**6)], *SIDES, honest, weight="w")


def changing(column):
    passes = iter(range(100))
    return lambda: [edges().assign(**{column: edges(seed=next(passes))[column]})]


def failing():
    yield edges()
    raise OSError("the disk went away")


@pytest.mark.parametrize(
    ("source", "options", "kind", "cause"),
    [
        (iter([edges()]), {}, TypeError, "one-shot iterator"),
        (lambda once=iter([edges()]): once, {}, ValueError, "one-shot iterator"),  # noqa: B008
        (lambda once=iter([edges()]): (batch for batch in once), {}, ValueError, "3000 rows and then 0"),  # noqa: B008
        (changing("w"), {}, ValueError, "changed between passes"),
        (changing("u"), {}, ValueError, "changed between passes"),
        (lambda: [edges().drop(columns="v")], {}, ValueError, "no column 'v'"),
        (lambda: [edges().assign(w=np.nan)], {}, ValueError, "row 0 is NaN"),
        (lambda: [edges().assign(w="x")], {}, TypeError, "row 0 is 'x'"),
        (lambda: [edges(), edges().assign(u=None)], {}, ValueError, "'u' has no value in row 3000"),
        (lambda: [edges().astype({"u": str})], {}, ValueError, "both be integers or both be text"),
        (lambda: [edges(), edges().astype({"colour": str})], {}, ValueError, "between integers and text"),
        (
            lambda: [{"colour": [1, "1"], "u": [0, 0], "v": [1, 1], "w": [1, 1]}],
            {},
            TypeError,
            "not int and str",
        ),
        (edges, {}, TypeError, "iterable of batches"),
        (failing, {}, OSError, "the disk went away"),
        ("no such file.csv", {}, OSError, "cannot read no such file.csv"),
        (batched(edges()), {"method": "rounds"}, ValueError, "takes no weights"),
        (batched(edges()), {"method": "unfold", "epsilon": 0.01}, ValueError, "use the pricing method"),
        (batched(edges().assign(w=1)), {"max_passes": 0}, ValueError, "at least 1"),
    ],
)
def test_errors_name_their_cause(source, options, kind, cause):
    with pytest.raises(kind, match=cause):
        mi.intersect_stream(source, *SIDES, weight="w", **{"epsilon": 0, **options})


def test_an_oracles_rows_may_not_change_either():
    passes = iter(range(100))
    with pytest.raises(ValueError, match="changed between passes"):
        mi.intersect_stream(
            lambda: [greedys_worst_case(3).assign(note=next(passes))],
            Partition("a"),
            Oracle(lambda rows: len({row["b"] for row in rows}) == len(rows)),
            method="rounds",
        )


def test_rounds_in_memory_asks_only_about_independence_and_less():
    sides = np.random.default_rng(0).integers(0, 140, (2, 700)).tolist()
    rows, columns = map(mi.PartitionMatroid, sides)
    tests = [lambda s, blocks=blocks: len({blocks[e] for e in s}) == len(s) for blocks in sides]
    both = [mi.OracleMatroid(700, independent=test, rank=len) for test in tests]
    assert mi.intersect(*both, method="rounds", epsilon=0.5).stats.rank_queries == (0, 0)
    plain = [mi.OracleMatroid(700, independent=test) for test in tests]
    chosen, auction = (mi.intersect(*plain, epsilon=0.1, method=method) for method in ("auto", "auction"))
    mi.verify(rows, columns, chosen)
    assert chosen.stats.method == "rounds"
    assert sum(chosen.stats.independence_queries) < sum(auction.stats.independence_queries)
    with pytest.raises(ValueError, match="no weights"):
        mi.intersect(rows, columns, np.arange(700), method="rounds")


@pytest.mark.filterwarnings("ignore")
def test_dask_workers_do_the_passes_and_one_may_be_lost(tmp_path):
    table, driver = edges(20000).astype({"colour": str}), os.getpid()
    best, marker, log = optimum(table), tmp_path / "killed", tmp_path / "reads"

    def read(index, die=False):
        assert os.getpid() != driver
        with log.open("a") as file:
            file.write(f"{index}\n")
        if die and index == 7 and log.read_text().split().count("7") == 2:  # in the second pass
            marker.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return table.iloc[1000 * index : 1000 * (index + 1)]

    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        distributed.Client(cluster),
    ):
        results = []
        for die in False, True:
            log.write_text("")
            frame = dd.from_map(read, range(20), die=die, meta=table.iloc[:0])
            results.append(mi.intersect_stream(frame, *SIDES, weight="w", epsilon=0.01))
        results[1].verify()
    assert marker.exists()
    assert results[0].indices.tolist() == results[1].indices.tolist()
    assert 0.99 * best <= results[1].value <= best <= results[1].bound
    mi.verify_stream(batched(table), *SIDES, results[1], weight="w")


def test_nullable_integers_come_back_whole():
    rows = pd.DataFrame({"a": [1, 2], "id": pd.array([2**60 + 1, None], "Int64")})
    assert mi.intersect_stream(lambda: [rows], Partition("a"), Partition("a")).elements[0]["id"] == 2**60 + 1


@pytest.mark.parametrize("maximize", [True, False])
@pytest.mark.parametrize("size", ["max", 40, 0, None])
@pytest.mark.parametrize("scale", [1, 0.1])
def test_sizes_and_minimising_as_in_memory(size, maximize, scale):
    table = edges().assign(w=lambda frame: frame.w * scale)
    matroids = mi.PartitionMatroid(table.colour), mi.GraphicMatroid(table[["u", "v"]])
    best = mi.intersect(*matroids, table.w, size=size, maximize=maximize)
    for epsilon, sides in (0, SIDES), (0.1, SIDES[::-1]):
        result = mi.intersect_stream(
            batched(table), *sides, weight="w", epsilon=epsilon, size=size, maximize=maximize
        )
        mi.verify_stream(batched(table), *sides, pickle.loads(pickle.dumps(result)), weight="w")
        assert result.gap <= epsilon and (size is None or result.size == best.size)
        assert min(result.value, result.bound) - 1e-6 <= best.value <= max(result.value, result.bound) + 1e-6
    with pytest.raises(mi.CertificateError):
        mi.verify_stream(batched(table), *sides, result, weight="w", size=41)


@pytest.mark.parametrize("forbidden", [np.inf, 1e9, 1e18, 0])
def test_the_cheapest_assignment_from_sorted_rows(forbidden):
    random = np.random.default_rng(0)
    costs = np.where(random.random((200, 250)) < 0.5, forbidden, random.random((200, 250)))
    table = dict(zip("uvw", (*np.indices(costs.shape).reshape(2, -1), costs.ravel()), strict=True))
    arguments, options = ([table], Partition("u"), Partition("v")), {"weight": "w", "maximize": False}
    result = mi.intersect_stream(*arguments, size="max", epsilon=0, **options)
    result.verify()
    assert result.status == "optimal" and result.stats.passes < 20
    assert result.value == pytest.approx(costs[scipy.optimize.linear_sum_assignment(costs)].sum())
    with pytest.raises(mi.InfeasibleError, match="the largest has 200") as caught:
        mi.intersect_stream(*arguments, size=201, **options)
    caught.value.result.verify()


@pytest.mark.parametrize("weight", [None, "w"])
def test_a_long_path_with_its_bad_edges_first(weight):
    edge = np.r_[1:3201:2, 0:3201:2]
    table = {"u": (edge + 1) // 2, "v": edge // 2, "w": 10**9 + edge % 2}
    result = mi.intersect_stream([table], Partition("u"), Partition("v"), weight=weight, epsilon=0)
    assert result.size == 1601 and result.stats.passes <= 5


@pytest.mark.parametrize("epsilon", [0.5, 0.25])
def test_unfolding_takes_ordinary_weights(epsilon):
    table = edges(500).assign(w=np.random.default_rng(0).random(500))
    solve(batched(table), *SIDES, optimum(table), "w", epsilon, method="unfold")
    apart = {"u": np.arange(13), "w": np.geomspace(1, 1e6, 13)}
    solve([apart], Partition("u"), Partition("u"), apart["w"].sum(), "w", epsilon, method="unfold")


@pytest.mark.parametrize("options", [{}, {"size": "max", "maximize": False}])
def test_sorted_dask_partitions_take_few_passes(options):
    u, v = np.divmod(np.arange(90_000), 300)
    table = pd.DataFrame({"u": u, "v": v, "w": (u + 1) * (v + 1) / 7})
    sides = Partition("u"), Partition("v")
    result = mi.intersect_stream(dd.from_pandas(table, 20), *sides, weight="w", epsilon=0.05, **options)
    result.verify()
    mi.verify_stream(table, *sides, result, weight="w")
    assert result.stats.passes <= 12 and result.stats.rows_held < 40 * 300
    with pytest.raises(mi.CertificateError):
        mi.verify_stream(dd.from_pandas(table.assign(w=table.w + 1), 7), *sides, result, weight="w")
