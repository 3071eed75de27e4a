import itertools
import pickle
import time
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import reference
import scipy.sparse

import matroidint as mi

LETTERS = "abcde"
FORESTS = mi.GraphicMatroid([(0, 1), (1, 2), (0, 2), (2, 3), (2, 3)], elements=LETTERS)


def subsets(m):
    return [s for size in range(len(m) + 1) for s in itertools.combinations(m.elements, size)]


def test_operations_keep_labels_and_follow_their_rank_formulas():
    for m in FORESTS, mi.OracleMatroid(LETTERS, rank=FORESTS.rank):
        rest = m.contract("ad")
        assert list(rest.elements) == list(m.delete("da").elements) == list("bce")
        assert all(rest.rank(s) == m.rank([*s, "a", "d"]) - 2 for s in subsets(rest))
        assert all(m.dual().rank(s) == len(s) - 3 + m.rank(set(LETTERS) - set(s)) for s in subsets(m))
        assert all(m.truncate(2).rank(s) == min(2, m.rank(s)) for s in subsets(m))
    assert list(mi.UniformMatroid(3, 1).delete([1]).elements) == [0, 2]


def test_sums_and_unions():
    pair = mi.UniformMatroid(2, 1)
    assert mi.direct_sum(pair, pair).elements == range(4)
    assert list(mi.direct_sum([FORESTS, pair]).elements) == [*LETTERS, 0, 1]
    assert mi.direct_sum(FORESTS, FORESTS).circuit([(1, "d"), (1, "e"), (0, "d")]) == [(1, "d"), (1, "e")]
    only_a = mi.PartitionMatroid("nnnny", {"y": 1, "n": 0}, elements="edcba")
    assert mi.union(FORESTS, only_a).circuit() == ["d", "e"]


def test_every_kind_pickles():
    kinds = [
        mi.LaminarMatroid(5, ["ab", "abcd"], [1, 2], elements=LETTERS),
        mi.TransversalMatroid(dict(zip(LETTERS, ["x", "xy", "", "y", "z"], strict=True))),
        mi.LinearMatroid(scipy.sparse.coo_array(np.arange(15).reshape(3, 5)), 5, elements=LETTERS),
        FORESTS.dual().truncate(1),
        mi.union(FORESTS, FORESTS.truncate(1)).contract("a").delete("b"),
        mi.direct_sum(FORESTS.delete("abc"), FORESTS.contract("abc")),
    ]
    for m in kinds:
        again = pickle.loads(pickle.dumps(m))
        assert list(again.elements) == list(m.elements)
        assert all(again.rank(s) == m.rank(s) for s in subsets(m))
        mi.check_matroid(m)


def test_laminar_errors_name_the_pair():
    with pytest.raises(ValueError, match="sets 1 and 3 cross"):
        mi.LaminarMatroid(6, [range(6), [0, 1, 2], [4], [2, 3]], 1)
    assert mi.LaminarMatroid(3, [[0, 1]], 1, elements="xyz").circuit() == ["x", "y"]


def test_exact_fields_take_any_numbers():
    big = 10**30
    assert mi.LinearMatroid([[big, big + 1], [big - 1, big]]).rank() == 2
    assert mi.LinearMatroid([[2**63, 2**63 + 1], [-1, -1]]).rank() == 2
    assert mi.LinearMatroid([[Fraction(1, 3), 1], [Fraction(1, 7), Fraction(3, 7)]]).rank() == 1
    assert mi.LinearMatroid([[0.1, 0.3], [1.0, 3.0]], "rational").rank() == 2
    assert mi.LinearMatroid([[0.1, 0.3], [1.0, 3.0]]).rank() == 1
    assert [mi.LinearMatroid([[2**31 - 1, 2**61 - 1]], field).closure([]) for field in (2**31 - 1, None)] == [
        [0],
        [],
    ]
    assert mi.LinearMatroid(pd.DataFrame({"x": [1, 0], "y": [2, 0]})).circuit() == ["x", "y"]
    assert mi.LinearMatroid(np.zeros((0, 3))).rank() == mi.LinearMatroid([]).rank() == 0


def test_sparse_duplicates_add_up_and_the_input_is_kept():
    matrix = scipy.sparse.csc_array(([1, 1, 0], [0, 0, 1], [0, 2, 3]), shape=(10**9, 2))
    assert [mi.LinearMatroid(matrix, field).rank() for field in (2, 3, "real")] == [0, 1, 1]
    assert matrix.nnz == 3


@pytest.mark.parametrize("field", [2, 7, 2**31 - 1, "rational", "real"])
def test_large_incidence_matrices_agree_with_their_graphs(field):
    random = np.random.default_rng(3)
    edges, colours = random.integers(0, 150, (600, 2)), mi.PartitionMatroid(random.integers(0, 140, 600))
    matrix = np.zeros((150, 600), np.int64)
    np.add.at(matrix, (edges.T, np.arange(600)), [[1], [-1]])
    if field == "real":  # the same matroid, dense and at every scale
        matrix = random.normal(size=(170, 150)) @ matrix * 10.0 ** random.integers(-200, 200, 600)
    weights = random.integers(1, 1000, 600)
    for dual in (lambda m: m, mi.Matroid.dual):
        expected = mi.intersect(colours, dual(mi.GraphicMatroid(edges)), weights).value
        assert mi.intersect(colours, dual(mi.LinearMatroid(matrix, field)), weights).value == expected


def test_unclear_rank_is_an_error_at_any_column_scale():
    for scale in 1e-100, 1, 1e100:
        clear, unclear, flat = (
            mi.LinearMatroid([[1, scale], [0, scale * tilt]]) for tilt in (1e-9, 1e-12, 1e-16)
        )
        assert (clear.rank(), flat.rank()) == (2, 1)
        with pytest.raises(ValueError, match="numerically unclear"):
            mi.intersect(unclear, mi.UniformMatroid(2, 2))


def test_small_pivots_do_not_hide_a_tiny_singular_value():
    n = 60
    matrix = np.eye(n) - np.triu(np.ones((n, n)), 1)  # every pivot is 1
    with pytest.raises(ValueError, match="numerically unclear"):
        mi.LinearMatroid(matrix).rank()


@pytest.mark.parametrize(
    ("matrix", "field", "cause"),
    [
        ([[1]], 6, "must be a prime"),
        ([[1]], "complex", "must be a prime"),
        ([[1.5]], 3, "row 0 of column 0 is 1.5"),
        ([[1, np.nan]], None, "row 0 of column 1 is NaN"),
        ([[Fraction(1, 3)]], 3, "denominator is zero"),
        ([[1, 2], [3]], None, "differ in length"),
        ([1, 2], None, "two dimensions"),
        ([[1j]], None, "real numbers"),
        ([[None]], None, "not a real number"),
    ],
)
def test_bad_matrices(matrix, field, cause):
    with pytest.raises(mi.MatroidError, match=cause):
        mi.LinearMatroid(matrix, field)


def violation(n, **callbacks):
    with pytest.raises(mi.AxiomError) as caught:
        mi.check_matroid(mi.OracleMatroid(n, **callbacks), seed=5)
    error = pickle.loads(pickle.dumps(caught.value))
    return error.axiom, *error.sets


@pytest.mark.parametrize("n", [6, 40])
def test_check_matroid_reports_sets_that_really_offend(n):
    def knapsack(s):
        return sum(e % 3 + 1 for e in s) <= 4

    axiom, smaller, larger = violation(n, independent=knapsack)
    assert axiom == "exchange" and knapsack(smaller) and knapsack(larger) and len(smaller) < len(larger)
    assert not any(knapsack([*smaller, e]) for e in larger if e not in smaller)

    axiom, whole, part = violation(n, independent=lambda s: len(s) != 2)
    assert axiom == "hereditary" and set(part) < set(whole) and len(part) == 2

    assert violation(n, independent=bool)[0] == "empty"
    assert violation(n, rank=lambda s: 2 * len(s))[0] == "rank"
    assert violation(n, independent=lambda s: len(s) <= 2, rank=len)[0] == "rank"

    class WrongCircuits(reference.Incremental):
        def circuit(self, e):
            return super().circuit(e)[1:]

    assert violation(n, incremental=lambda: WrongCircuits(lambda s: min(2, len(s))))[0] == "circuit"


def test_stable_sets_are_gale_and_shapleys_for_two_partitions():
    random, n = np.random.default_rng(0), 12
    students, schools = np.divmod(np.arange(n * n), n)
    wishes, grades = (2**53 + random.permutation(n * n) for _ in range(2))
    held, waiting = {}, [sorted(range(s * n, s * n + n), key=wishes.__getitem__) for s in range(n)]
    for student in range(n):
        while student is not None:
            application = waiting[student].pop()
            rival = held.setdefault(schools[application], application)
            held[schools[application]], loser = sorted([application, rival], key=lambda e: -grades[e])
            student = None if rival == application else students[loser]
    found = mi.stable_set(mi.PartitionMatroid(students), mi.PartitionMatroid(schools), wishes, grades)
    assert found == sorted(held.values())


def slow_rows(rows):
    return mi.OracleMatroid(len(rows), rank=lambda s: time.sleep(1e-3) or len({rows[e] for e in s}))


@pytest.mark.parametrize("options", [{}, {"size": "max"}, {"size": 30, "maximize": False}])
@pytest.mark.parametrize("time_limit", [0, 0.1])
def test_time_limit_gives_a_set_and_a_valid_bound(options, time_limit):
    rows, columns, weights = np.random.default_rng(0).integers(0, 60, (3, 300))
    m1, m2 = mi.PartitionMatroid(rows), mi.PartitionMatroid(columns)
    result = mi.intersect(slow_rows(rows), m2, weights, time_limit=time_limit, **options)
    mi.verify(m1, m2, result, weights)
    optimum = mi.intersect(m1, m2, weights, **options).value
    assert result.status == "limit"
    assert result.bound >= optimum if options.get("maximize", True) else result.bound <= optimum


def test_progress_closes_in_on_the_optimum(capsys):
    rows, columns, weights = np.random.default_rng(0).integers(0, 10, (3, 30))
    seen = []
    result = mi.intersect(
        slow_rows(rows), mi.PartitionMatroid(columns), weights, progress=lambda *state: seen.append(state)
    )
    assert len(seen) > 2 and all(value <= result.value <= bound for value, bound, _ in seen)
    assert seen[-1][:2] == (result.value, result.value)
    mi.intersect(FORESTS, FORESTS, progress=True)
    assert "value 3, bound 3" in capsys.readouterr().err


def test_minimising_over_any_size_warns():
    with pytest.warns(UserWarning, match='size="max"'):
        assert mi.intersect(FORESTS, FORESTS, maximize=False).size == 0
    assert mi.intersect(FORESTS, FORESTS, [1, -2, 0, -1, -3], maximize=False).elements == ["b", "e"]


def test_an_optimal_initial_set_saves_queries():
    rows, columns = np.random.default_rng(0).integers(0, 60, (2, 300))
    m1, m2 = mi.OracleMatroid(300, rank=mi.PartitionMatroid(rows).rank), mi.PartitionMatroid(columns)
    cold = mi.intersect(m1, m2)
    warm = mi.intersect(m1, m2, initial=cold)
    assert warm.size == cold.size and warm.stats.rank_queries[0] < cold.stats.rank_queries[0] / 2
