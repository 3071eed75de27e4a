"""Huge weights, which people use to forbid a choice or to force one."""

import dataclasses
import itertools
import pickle
import sys
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import scipy.optimize
import scipy.sparse as sp

import matroidint as mi

CHEAPEST = {"size": "max", "maximize": False}
M, F = sys.maxsize, sys.float_info.max


def in_every_way(costs):
    """The chosen column of each row, by each path."""
    height, width = costs.shape
    rows, columns = map(mi.PartitionMatroid, np.indices(costs.shape).reshape(2, -1))
    results = [mi.bipartite_matching(data, **CHEAPEST) for data in (costs, sp.csr_array(costs))]
    results += [mi.intersect(own, columns, costs.ravel(), **CHEAPEST) for own in (rows, mi.direct_sum(rows))]
    for result in results:
        result.verify()
        assert result.status == "optimal" and result.size == height
    return [(result.indices % width).tolist() for result in results] + [
        mi.compat.linear_sum_assignment(costs)[1].tolist()
    ]


@pytest.mark.parametrize(
    "costs", [[[0.9, 0.1], [1e11, 1e11]], [[0.9, 0.1], [F, F]], [[M, 1], [2, M]], [[5, 1], [-M, -M]]]
)
def test_sentinels(costs):
    assert in_every_way(np.array(costs)) == [[1, 0]] * 5


@pytest.mark.parametrize("huge", [1e9, 1e18, -1e18, 1e300])
def test_rows_that_must_take_a_huge_cost(huge):
    costs = np.random.default_rng(1).random((90, 90))
    best = costs[:60][scipy.optimize.linear_sum_assignment(costs[:60])].sum()
    costs[60:] = huge
    for columns in in_every_way(costs):
        assert costs[np.arange(60), columns[:60]].sum() == pytest.approx(best, rel=1e-9)


def test_a_forced_arc_in_a_branching():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([(0, 1, 1e18), (1, 2, 0.3), (0, 2, 0.4), (2, 0, 0.5), (2, 3, 0.1)])
    result = mi.branching(graph)
    result.verify()
    assert sorted(result.elements) == [(0, 1), (2, 0), (2, 3)]


def test_the_finer_splits_are_a_proof_in_fractions():
    weights = [0.9, 0.1, 1e18, 1e18]
    sides = mi.direct_sum(mi.PartitionMatroid("aabb")), mi.PartitionMatroid("xyxy")
    result = pickle.loads(pickle.dumps(mi.intersect(*sides, weights, **CHEAPEST)))
    mi.verify(*sides, result, weights)
    finer = result.certificate.finer_splits
    layers = [result.certificate.split, *([] if finer is None else finer)]
    first = [sum(map(Fraction, shares)) for shares in zip(*layers, strict=True)]
    second = [Fraction(weight) - share for weight, share in zip(weights, first, strict=True)]
    bound = min(first[:2]) + min(first[2:]) + min(second[::2]) + min(second[1::2])
    assert abs(bound - Fraction(0.1) - Fraction(1e18)) < 1e-10


def test_results_without_finer_splits_are_judged_by_their_sets():
    """As the first release stored them: its split proves both sets to 1e-9 of the total."""
    weights, sides = [0.9, 0.1, 1e11, 1e11], (mi.PartitionMatroid("aabb"), mi.PartitionMatroid("xyxy"))
    proof = mi.Certificate(np.array([0.5, 0.5, 1e11, 1e11]), np.arange(4), "max", False)
    right = dataclasses.replace(mi.intersect(*sides, weights, **CHEAPEST), certificate=proof)
    mi.verify(*sides, right, weights)
    wrong = dataclasses.replace(
        right, indices=np.array([0, 3]), elements=[0, 3], value=1e11 + 0.9, bound=1e11 + 0.9
    )
    with pytest.raises(mi.CertificateError, match="another set is better"):
        mi.verify(*sides, wrong, weights)


def test_only_a_value_that_cannot_be_given_is_refused():
    with pytest.raises(OverflowError, match="64-bit"):
        mi.bipartite_matching([[M, 0], [0, M]])
    with pytest.raises(OverflowError, match="64-bit"):
        mi.intersect(mi.UniformMatroid(2, 2), mi.UniformMatroid(2, 2), [M, M])
    assert (
        mi.intersect(mi.UniformMatroid(2, 1), mi.UniformMatroid(2, 2), [M, -M - 1], maximize=False).value
        == -M - 1
    )


def test_the_largest_floats_on_both_sides():
    random = np.random.default_rng(0)
    for _ in range(150):
        costs = random.choice([F, F, -F, 0.1, 0.2, 0.7, 0.4, 0.9], (3, 3))
        totals = {
            order: sum(map(Fraction, costs[range(3), order])) for order in itertools.permutations(range(3))
        }
        if abs(best := min(totals.values())) < Fraction(F) + 9:
            assert all(totals[tuple(order)] - best < 1e-9 for order in in_every_way(costs))


@pytest.mark.parametrize("huge", [3e6, 1e9, 1e18, F])
def test_a_marker_among_few_real_costs(huge):
    for seed in range(150):
        random = np.random.default_rng(seed)
        shape = sorted(random.integers(1, 6, 2).tolist())
        real = random.random(shape) - seed % 2 if seed % 3 else random.integers(-3, 9, shape)
        costs = np.where(random.random(shape) < 0.4, real, huge)
        costs[random.random(shape) < 0.05 * (seed % 5 == 0)] = huge / 2

        def total(columns, costs=costs):
            return sum(Fraction(costs[pair]) for pair in enumerate(columns))

        best = min(map(total, itertools.permutations(range(shape[1]), shape[0])))
        for sign in 1, -1:
            assert total(mi.compat.linear_sum_assignment(sign * costs, sign < 0)[1]) == best, seed


@pytest.mark.parametrize("size", [None, "max", 2])
def test_a_time_limit_waits_for_a_bound_that_fits(size):
    costs = np.array([[M - 9, 1], [M - 8, 0], [M - 7, 0]])
    rows, columns = map(mi.PartitionMatroid, np.indices(costs.shape).reshape(2, -1))
    results = [mi.bipartite_matching(costs, size=size, row_capacity=2, time_limit=0)]
    for own in rows, mi.direct_sum(rows):
        results.append(mi.intersect(own, columns, costs.ravel(), size=size, time_limit=0))
    for result in results:
        result.verify()
        assert result.value <= M - 6 <= result.bound <= M
