"""A result as `initial` brings its prices."""

import pickle

import networkx as nx
import numpy as np
import pytest
import scipy.optimize

import matroidint as mi
from matroidint._solving import problem

CHEAPEST = {"size": "max", "maximize": False}


def rainbow(n=3000):
    random = np.random.default_rng(1)
    sides = (
        mi.PartitionMatroid(random.integers(0, n // 5, n)),
        mi.GraphicMatroid(random.integers(0, n // 5, (n, 2))),
    )
    return sides, random.integers(1, 10**6, n)


def moved(weights):
    random = np.random.default_rng(2)
    factors = 1 + 0.01 * random.choice([-1, 1], weights.shape) * (random.random(weights.shape) < 0.01)
    return (weights * factors).astype(weights.dtype)


@pytest.fixture
def price_counts(monkeypatch):
    counts, start_from = [], problem.start_from

    def noting(initial, settings, *rest):
        start_from(initial, settings, *rest)
        counts.append(settings.price_count)

    monkeypatch.setattr(problem, "start_from", noting)
    return counts


@pytest.mark.parametrize("options", [{}, CHEAPEST, {"size": 300}])
@pytest.mark.parametrize("scale", [1, 1 / np.pi])
def test_two_matroids_resume(options, scale):
    sides, weights = rainbow()
    first = pickle.loads(pickle.dumps(mi.intersect(*sides, weights * scale, **options)))
    for own, pins in (moved(weights * scale), {}), (weights * scale, {"forbid": first.elements[:1]}):
        again = mi.intersect(*sides, own, initial=first, **options, **pins)
        again.verify()
        assert again.stats.solver == "resume"
        assert again.value == pytest.approx(mi.intersect(*sides, own, **options, **pins).value, rel=1e-9)


def test_a_matching_resumes_with_pins(price_counts):
    costs = np.random.default_rng(3).random((60, 70))
    first, changed = mi.bipartite_matching(costs, **CHEAPEST), moved(costs)
    again = mi.bipartite_matching(
        changed, initial=first, forbid=first.elements[:2], require=[(5, 5)], **CHEAPEST
    )
    again.verify()
    changed[first.rows[:2], first.columns[:2]] = changed[5, :5] = changed[5, 6:] = 1e6
    assert again.value == pytest.approx(changed[scipy.optimize.linear_sum_assignment(changed)].sum())
    assert price_counts == [131]


def test_prices_that_do_not_fit_are_left_out(price_counts):
    sides, weights = rainbow(200)
    first = mi.intersect(*sides, weights)
    mi.intersect(*sides, weights, initial=first)
    mi.intersect(*sides, weights, initial=first.elements)
    mi.intersect(*sides, weights, initial=first, **CHEAPEST)
    for split in first.certificate.split[:-1], np.full(200, np.nan), "words", None:
        first.certificate.split = split
        assert mi.intersect(*sides, weights, initial=first).value == first.value
    assert price_counts == [200, 0, 0, 0, 0, 0, 0]


def test_disjoint_trees_keep_their_edges(price_counts):
    graph = nx.complete_graph(9)
    nx.set_edge_attributes(graph, {edge: 1 + sum(edge) % 4 for edge in graph.edges}, "weight")
    first = mi.disjoint_spanning_trees(graph, 3)
    first.parts.reverse()
    again = mi.disjoint_spanning_trees(graph, 3, initial=first)
    again.verify()
    assert (again.parts, again.stats.solver, price_counts) == (first.parts, "packing", [108])
    graph.remove_edge(*first.elements[0])
    assert (
        mi.disjoint_spanning_trees(graph, 3, initial=first).value
        == mi.disjoint_spanning_trees(graph, 3).value
    )
    with pytest.raises(TypeError, match="an earlier result"):
        mi.disjoint_spanning_trees(graph, 3, initial=first.elements)


@pytest.mark.parametrize("time_limit", [0, 1e-3, 60])
def test_a_bottleneck_takes_a_time_limit(time_limit):
    sides, weights = rainbow()
    costs = np.random.default_rng(4).random((300, 300))
    options = {"objective": "bottleneck", **CHEAPEST}
    for solve in (
        lambda **more: mi.intersect(*sides, weights, **options, **more),
        lambda **more: mi.bipartite_matching(costs, **options, **more),
    ):
        best, result = solve(), solve(time_limit=time_limit)
        result.verify()
        assert result.status == {0: "limit", 60: "optimal"}.get(time_limit, result.status)
        assert result.size < best.size or result.worst >= best.worst
        assert result.status == "limit" or result.elements == best.elements
