import copy
import io
import pickle
import subprocess
import sys

import matplotlib.figure
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.optimize
import scipy.sparse as sp
import shared_data
from scipy.spatial.distance import cdist

import matroidint as mi
from matroidint import compat

CHEAPEST = {"size": "max", "maximize": False}


def checked(result):
    result.verify()
    return result


def by_scipy(costs, maximize=False):
    return costs[scipy.optimize.linear_sum_assignment(costs, maximize)].sum()


def by_highs(weights, loads, size=None):
    """The greatest total with each side's loads between two limits, or None."""
    height, width = weights.shape
    sums = sp.kron(sp.eye(height), np.ones((1, width))), sp.kron(np.ones((1, height)), sp.eye(width))
    limits = [scipy.optimize.LinearConstraint(own, *ends) for own, ends in zip(sums, loads, strict=True)]
    if size is not None:
        limits.append(scipy.optimize.LinearConstraint(np.ones((1, weights.size)), size, size))
    allowed = np.isfinite(weights).ravel()
    best = scipy.optimize.milp(
        -np.where(allowed, weights.ravel(), 0), constraints=limits, bounds=(0, allowed)
    )
    return -best.fun if best.success else None


@pytest.mark.parametrize("dtype", ["f8", "f4", "f2", ">f8", "i8", "i4", "i1", "u4", "u8", "?", "g", object])
@pytest.mark.parametrize("shape", [(7, 40), (700, 390)])
def test_every_type_and_layout(dtype, shape):
    costs = np.random.default_rng(1).integers(0, 120, shape).astype(dtype)
    best, before = by_scipy(costs.astype(float)), costs.copy()
    frozen = costs.copy()
    frozen.flags.writeable = False
    for form in costs, np.asfortranarray(costs), np.repeat(costs, 2, axis=1)[:, ::2], frozen:
        result = checked(mi.bipartite_matching(form, **CHEAPEST))
        assert result.value == best == costs[result.rows, result.columns].astype(float).sum()
        assert result.indices.tolist() == (result.rows * shape[1] + result.columns).tolist()
    assert (costs == before).all()


@pytest.mark.parametrize("seed", range(60))
def test_loads_limits_and_sizes_agree_with_highs(seed):
    random = np.random.default_rng(seed)
    weights = random.normal(size=random.integers(1, 25, 2)).round(seed % 3 * 4)
    loads = [np.cumsum(random.integers(0, [[2], [4]], (2, count)), axis=0) for count in weights.shape]
    limit, size = [None, -0.5][seed % 2], [None, "max", int(random.integers(30))][seed // 2 % 3]
    allowed = np.where(weights >= (limit or -np.inf), weights, -np.inf)
    most = by_highs(np.where(np.isfinite(allowed), 1.0, -np.inf), loads) if size == "max" else size
    best = by_highs(allowed, loads, most)
    options = {"row_minimum": loads[0][0], "row_capacity": loads[0][1], "limit": limit, "size": size}
    options |= {"column_minimum": loads[1][0], "column_capacity": loads[1][1]}
    rows, columns = np.indices(weights.shape).reshape(2, -1)
    graph = nx.empty_graph(sum(weights.shape))
    graph.add_weighted_edges_from(zip(len(weights) + columns, rows, weights.ravel(), strict=True))
    for data in weights, sp.coo_array((weights.ravel(), (rows, columns))), graph:
        top = {"top_nodes": range(len(weights))} if data is graph else {}
        if best is None:
            with pytest.raises(mi.InfeasibleError) as raised:
                mi.bipartite_matching(data, **options, **top)
            raised.value.result.verify()
        else:
            result = checked(mi.bipartite_matching(data, **options, **top))
            assert result.value == pytest.approx(best) == weights[result.rows, result.columns].sum()


@pytest.mark.parametrize("size", [None, "max"])
def test_the_midl_reviewers_agree_with_highs(size):
    scores = np.load(shared_data.path("data/reviewers/midl-scores.npy"))
    loads = {"row_minimum": 2, "row_capacity": 4, "column_minimum": 3, "column_capacity": 3}
    result = checked(mi.bipartite_matching(scores, size=size, **loads))
    assert result.value == pytest.approx(by_highs(scores, [(2, 4), (3, 3)]), rel=1e-9)
    assert set(np.bincount(result.columns)) == {3} and set(np.bincount(result.rows)) <= {2, 3, 4}


@pytest.mark.parametrize("metric", ["euclidean", "sqeuclidean", "cityblock", "cosine"])
@pytest.mark.parametrize("shape", [(30, 20, 5), (300, 1100, 2)])
def test_points_agree_with_scipy(metric, shape):
    random = np.random.default_rng(2)
    x, y = (random.normal(size=(count, shape[2])) for count in shape[:2])
    for maximize in False, True:
        result = checked(mi.match_points(x, y, metric=metric, maximize=maximize))
        assert result.value == pytest.approx(by_scipy(cdist(x, y, metric), maximize), rel=1e-9)


def test_points_in_the_forms_that_users_have():
    x = pd.DataFrame({"east": [0, 9], "north": [0, 1]}, index=["a", "b"])
    y = pd.DataFrame({"north": [1, 0, 50], "east": [8, 1, 50]}, index=["p", "q", "r"])
    result = checked(mi.match_points(x, y))
    assert (result.elements, result.unmatched_columns.tolist()) == ([("a", "q"), ("b", "p")], [2])
    gated = checked(mi.match_points([0.1, 0.5, 0.9], [0.52, 0.3], limit=0.05))
    assert (gated.elements, gated.unmatched_rows.tolist()) == ([(1, 0)], [0, 2])
    assert checked(mi.match_points([], [[1, 2]])).size == checked(mi.match_points([[1, 2]], [])).size == 0
    ax = result.plot(matplotlib.figure.Figure().subplots())
    assert [line.tolist() for line in ax.collections[0].get_segments()] == [
        [[0, 0], [1, 0]],
        [[9, 1], [8, 1]],
    ]


@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0)])
def test_empty_shapes(shape):
    for data in np.empty(shape), sp.csr_array(shape):
        for options in {}, CHEAPEST, {"weight": None}, {"size": 0, "row_capacity": 2}:
            result = checked(mi.bipartite_matching(data, **options))
            assert (result.elements, len(result.unmatched_rows), len(result.unmatched_columns)) == (
                [],
                *shape,
            )
    assert [own.shape for own in compat.linear_sum_assignment(np.empty(shape))] == [(0,), (0,)]


@pytest.mark.parametrize("seed", range(30))
def test_the_split_and_the_cover_keep_their_meaning(seed):
    random = np.random.default_rng(seed)
    weights = random.integers(-3, 9, random.integers(1, 9, 2)) / [1, 7][seed % 2]
    present = random.random(weights.shape) < [1, 0.6][seed // 2 % 2]
    capacities = [random.integers(0, 3, count) for count in weights.shape]
    ends = np.nonzero(present)
    matroids = [mi.PartitionMatroid(*own) for own in zip(ends, capacities, strict=True)]
    dense = np.where(present, weights, -np.inf)
    for data in dense, np.asfortranarray(dense), sp.csr_array((weights[ends], ends), weights.shape):
        options = {"row_capacity": capacities[0], "column_capacity": capacities[1]}
        result = mi.bipartite_matching(data, size=[None, "max"][seed % 3 > 0], **options)
        stored = pickle.loads(pickle.dumps(result))
        if not sp.issparse(data):
            stored.indices = np.flatnonzero(present).searchsorted(stored.indices)
        stored.elements = stored.indices.tolist()
        mi.verify(*matroids, stored, weights[ends])


def test_a_result_outlives_a_change_to_its_matrix():
    costs = np.array([[4, 1, np.inf], [2, 0, 5]])
    result = mi.bipartite_matching(costs, **CHEAPEST)
    twin = copy.deepcopy(checked(result))
    costs[:] = 7
    assert (result.elements, result.value, len(result.certificate.split)) == ([(0, 1), (1, 0)], 3, 5)
    for costs[0, 0] in 7, np.nan:
        for own in result, twin:
            with pytest.raises(mi.CertificateError, match="no longer"):
                own.verify()


def test_a_pickle_is_as_small_as_the_answer_and_names_nothing_private():
    content = pickle.dumps(mi.bipartite_matching(np.random.default_rng(0).random((300, 300))))
    assert len(content) < 30_000 and b"matroidint._" not in content
    assert pickle.load(io.BytesIO(content)).certificate.split.shape == (90_000,)


def test_forged_results_are_refused():
    for forge in (
        lambda own: own.certificate.split.fill(9),
        lambda own: own.certificate.prices[0][0].fill(9),
        lambda own: own.elements.reverse(),
        lambda own: own.columns.fill(0),
        lambda own: setattr(own, "value", 2),
        lambda own: setattr(own.certificate, "prices", None),
        lambda own: setattr(own, "rows", None),
    ):
        result = checked(mi.bipartite_matching([[4, 1, 3], [2, 0, 5]], **CHEAPEST))
        forge(result)
        with pytest.raises(mi.CertificateError):
            result.verify()


def test_sparse_rows_in_any_order_and_with_repeats():
    matrix = sp.csr_array((np.array([1, 5, 2, 4]), np.array([1, 0, 1, 0]), np.array([0, 3, 4])), (2, 2))
    result = checked(mi.bipartite_matching(matrix))
    assert (result.value, result.indices.tolist(), matrix.indices.tolist()) == (7, [1, 2], [1, 0, 1, 0])
    hollow = checked(mi.bipartite_matching(sp.coo_array(([3, 4], ([7, 10**9], [10**8, 5])))))
    assert hollow.elements == list(zip(hollow.rows, hollow.columns, strict=True)) == [(7, 10**8), (10**9, 5)]


def test_the_methods_of_the_paper_and_initial_sets():
    weights = np.random.default_rng(3).integers(1, 99, (20, 30))
    rough = checked(mi.bipartite_matching(weights, method="auction", epsilon=0.2))
    assert rough.stats.method == "auction" and weights[rough.rows, rough.columns].sum() == rough.value
    assert checked(mi.bipartite_matching(weights, weight=None, method="rounds")).size == 20
    assert checked(mi.bipartite_matching(weights, initial=rough, time_limit=0)).value >= rough.value


def test_an_initial_set_that_is_among_the_best_is_kept():
    for size in None, "max":
        start = iter([(0, 1), (1, 0)])
        assert checked(mi.bipartite_matching(np.ones((2, 2)), size=size, initial=start)).elements == [
            (0, 1),
            (1, 0),
        ]


def test_a_few_rows_that_take_everything():
    random = np.random.default_rng(6)
    weights = random.random((3, 1)) + random.random(30_000)
    for data in weights, sp.csr_array(weights):
        result = checked(mi.bipartite_matching(data, row_capacity=10**6, column_capacity=2))
        assert result.value == pytest.approx(np.sort(weights, axis=0)[1:].sum())


def test_edge_cases_of_limits_iterators_and_hollow_matrices():
    assert checked(mi.bipartite_matching(np.array([[0.1]], "f4"), limit=0.1, **CHEAPEST)).size == 1
    unsorted = sp.csr_array(([1, 2, 3], [1, 0, 1], [0, 3, 3]), (2, 2))
    assert mi.bipartite_matching(unsorted, row_capacity=iter([1, 2])).value == 4
    with pytest.raises(mi.InfeasibleError, match=r"2 rows \(0, 1\) compete for 1 column \(5\)"):
        mi.bipartite_matching(sp.coo_array(([1, 2], ([0, 1], [5, 5])), (10**6, 10**6)), size=2)


def test_assignments_whose_total_is_no_float():
    for costs in np.array([[1, 1], [-1, 1]]), -np.random.default_rng(7).random((520, 520)):
        assert costs[compat.linear_sum_assignment(costs * 1e308)].sum() == pytest.approx(by_scipy(costs))


TABLE = pd.DataFrame([[1, 2, np.inf], [3, 4, np.inf], [5, 6, np.inf]], list("abc"), list("xyz"))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (
            {"row_minimum": 1},
            r"3 rows \('a', 'b', 'c'\) must have 3 pairs, and can have only 2, which fills 2 c",
        ),
        ({"column_minimum": 1}, r"1 column \('z'\) must have 1 pair, and can have none"),
        ({"size": 3}, r"3 rows \('a', 'b', 'c'\) compete for 2 columns \('x', 'y'\)"),
        ({"size": 2, "limit": 2}, r"2 rows \('b', 'c'\) can use no column"),
        ({"size": 1, "column_minimum": [1, 1, 0]}, "the minimums take at least 2 pairs, and the size is 1"),
        ({"row_minimum": {"a": 0, "b": 2, "c": 0}}, "row 'b' has a minimum of 2 and a capacity of 1"),
        ({"maximize": True}, r"\('a', 'z'\) is inf"),
        ({"limit": np.nan}, "limit is NaN"),
        ({"limit": 1, "weight": None}, "needs weights"),
        ({"threads": 0}, "at least 1"),
        ({"initial": [("a", "z")]}, r"initial has \('a', 'z'\)"),
        ({"initial": [("a", "x"), ("a", "y")]}, "initial: row 'a' is in 2 pairs"),
    ],
)
def test_errors_are_in_the_users_labels(options, cause):
    with pytest.raises(mi.MatroidError, match=cause):
        mi.bipartite_matching(TABLE, **(CHEAPEST | options))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([[0, 1]], [[1, 2, 3]]), "2 coordinates, and those of Y 3"),
        ((pd.DataFrame([[0, np.nan]], ["a"]), [[1, 2]]), "point 'a' of X has a coordinate that is NaN"),
        (([["p", "q"]], [[1, 2]]), "point 0 of X .* not a real number"),
        (([[1e200]], [[1]]), "at most 1e"),
    ],
)
def test_bad_points_name_their_cause(arguments, cause):
    with pytest.raises(mi.MatroidError, match=cause):
        mi.match_points(*arguments)


@pytest.mark.parametrize("shape", [(3, 5), (600, 700), (900, 400)])
def test_nan_is_found_wherever_it_is(shape):
    costs = np.ones(shape, np.float32)
    costs[-1, -2] = np.nan
    for data in costs, np.asfortranarray(costs), sp.csr_array(costs):
        with pytest.raises(ValueError, match=rf"\({shape[0] - 1}, {shape[1] - 2}\) is NaN"):
            mi.bipartite_matching(data)
    with pytest.raises(ValueError, match="matrix contains invalid numeric entries"):
        compat.linear_sum_assignment(costs)
    assert checked(mi.bipartite_matching(np.ma.masked_invalid(costs))).size == min(shape)


def test_time_limits_progress_and_interrupts():
    x, y = np.random.default_rng(4).normal(size=(2, 4000, 3))
    seen = []
    whole = mi.match_points(x, y + 1, progress=lambda *state: seen.append(state))
    assert seen[-1][:2] == (whole.value, whole.bound) and len(seen) > 2
    assert all(bound <= whole.value * (1 + 1e-9) <= value * (1 + 2e-9) for value, bound, _ in seen)
    for limit in 0, 0.02:
        cut = checked(mi.match_points(x, y + 1, time_limit=limit))
        assert cut.status == "limit" and cut.bound <= whole.value

    def interrupt(*_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        mi.match_points(x, y + 1, progress=interrupt)
    assert mi.match_points(x, y + 1, threads=1).elements == whole.elements


def test_a_large_matrix_takes_little_memory():
    script = """
import numpy as np, matroidint as mi, re
def memory(field): return int(re.search(field + r":\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1000
costs, _ = np.random.default_rng(0).random((4000, 4000)), mi.UniformMatroid(0, 0)
before = memory("VmRSS")
mi.bipartite_matching(costs, size="max", maximize=False).verify()
print(memory("VmHWM") - before)"""
    assert float(subprocess.check_output([sys.executable, "-c", script])) < 40


@pytest.mark.parametrize("maximize", [False, True])
def test_many_assignments_agree_with_scipy(maximize):
    random = np.random.default_rng(5)
    ragged = [random.integers(0, 9, random.integers(0, 30, 2)) for _ in range(200)]
    for costs in ragged, random.random((300, 9, 14), np.float32), np.empty((0, 2, 2)), []:
        found = compat.linear_sum_assignments(costs, maximize)
        assert len(found) == len(costs)
        for matrix, (rows, columns) in zip(costs, found, strict=True):
            assert matrix[rows, columns].sum() == pytest.approx(by_scipy(matrix, maximize))
            assert np.array_equal((rows, columns), compat.linear_sum_assignment(matrix, maximize))


@pytest.mark.parametrize(
    "costs",
    [
        [1, 2],
        [[np.nan]],
        [[-np.inf]],
        [[np.inf]],
        [["a"]],
        np.ones((2, 2), complex),
        np.full((600, 600), np.inf),
    ],
)
def test_assignment_fails_as_scipy_does(costs):
    with pytest.raises((ValueError, TypeError)) as expected:
        scipy.optimize.linear_sum_assignment(costs)
    with pytest.raises(expected.type) as raised:
        compat.linear_sum_assignment(costs)
    assert str(raised.value) == str(expected.value)
