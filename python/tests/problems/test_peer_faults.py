"""Kinds of fault that other solvers have had."""

import random

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import matroidint as mi

# Parallel arcs, nested cycles and a heavy loop.
TANGLED_ARCS = [
    (0, 1, 5),
    (0, 1, 2),
    (0, 2, 1),
    (1, 2, 10),
    (2, 1, 9),
    (2, 1, 11),
    (2, 3, 8),
    (3, 1, 12),
    (0, 3, 3),
    (3, 3, 50),
]


def solve(m1, m2, weights, **options):
    result = mi.intersect(m1, m2, weights, **options)
    mi.verify(m1, m2, result, weights)
    assert result.status == "optimal"
    return result


def matching(edges, **options):
    rows, columns, *weights = zip(*edges, strict=True)
    return solve(
        mi.PartitionMatroid(rows), mi.PartitionMatroid(columns), weights[0] if weights else None, **options
    )


def branching(arcs, **options):
    tails, heads, weights = zip(*arcs, strict=True)
    return solve(
        mi.PartitionMatroid(heads), mi.GraphicMatroid(zip(tails, heads, strict=True)), weights, **options
    )


def dead_ends(layers):
    n, k = 2 * layers, layers + 1
    edges = [(i, i) for i in range(n)]
    edges += [
        (2 * layer + a, 2 * layer + 2 + b) for layer in range(layers - 1) for a in (0, 1) for b in (0, 1)
    ]
    edges += [edge for i in range(k) for edge in ((n + i, n + i + 1), (n + i, n + i))]
    return [*edges, (n + k, 0), (n + k, 1), (n + k, n)]


def test_dead_ends_are_not_revisited():
    assert matching(dead_ends(60)).size == 3 * 60 + 2


def test_no_perfect_matching():
    edges = [(0, 0, 1), (1, 0, 2), (1, 1, 3), (2, 1, 4), (2, 0, 6), (3, 2, 5), (3, 3, 7), (3, 0, 1)]
    with pytest.raises(mi.InfeasibleError, match="the largest has 3"):
        matching(edges, size=4)
    assert [matching(edges, size=3, maximize=maximize).value for maximize in (False, True)] == [9, 16]


def test_every_size():
    edges = [(0, 0, 10), (0, 1, 1), (1, 0, 2), (2, 2, 4), (3, 2, 3), (3, 3, -1), (4, 3, -2)]
    assert [matching(edges, size=k).value for k in range(5)] == [0, 10, 14, 13, 6]
    assert [matching(edges, size=k, maximize=False).value for k in range(5)] == [0, -2, -1, 1, 4]


def test_the_order_of_arcs_does_not_matter():
    arcs = list(TANGLED_ARCS)
    for seed in range(200):
        random.Random(seed).shuffle(arcs)
        assert branching(arcs, size=3).value == 25


def test_best_is_not_best_spanning():
    arcs = [(0, 1, 1), (1, 2, 1), (2, 1, 100)]
    assert (branching(arcs).value, branching(arcs, size="max").value) == (100, 2)


def test_arcs_of_default_weight():
    arcs = [(0, 1, 1), (1, 2, 1), (2, 0, 1), (2, 3, 1), (0, 3, 5)]
    assert [branching(arcs, size=3, maximize=maximize).value for maximize in (False, True)] == [3, 7]


def test_three_forests_hold_every_edge():
    forests = mi.GraphicMatroid([(u, v) for v in range(5) for u in range(v)] + [(4, 5), (5, 6), (6, 7)])
    assert [mi.union([forests] * k).rank() for k in (2, 3)] == [11, 13]


def test_repeated_entries():
    assert matching([(0, 0), (0, 1)] + [(1, 0)] * 1000).size == 2


def test_no_stand_in_cost():
    assert (
        matching([(0, 0, 9), (1, 1, 9), (2, 2, 9), (0, 1, -9), (1, 2, -9)], size=3, maximize=False).value
        == 27
    )


def test_no_rounding_and_no_fixed_tolerance():
    def cheapest(rows):
        return matching([(i, j, rows[i][j]) for i, j in np.ndindex(2, 2)], size=2, maximize=False).value

    big = 2**53
    assert cheapest([[big + 1, big], [big, big + 1]]) == 2 * big
    assert cheapest(np.array([[6, 1], [2, 8]]) * 1e-12) == pytest.approx(3e-12, rel=1e-12, abs=0)


def test_parallel_edges_pack_separately():
    forests = mi.GraphicMatroid([(0, 1), (0, 1), (1, 2), (1, 2), (2, 2)])
    assert [mi.union([forests] * k).rank() for k in (2, 3)] == [2 * 2, 2 * 2]


def sparse(edges):
    rows, columns, *weights = zip(*edges, strict=True)
    return scipy.sparse.coo_array((weights[0] if weights else np.ones(len(rows)), (rows, columns)))


def test_the_same_faults_through_the_matching_function():
    assert mi.bipartite_matching(sparse(dead_ends(60))).size == 3 * 60 + 2
    assert mi.bipartite_matching(sparse([(0, 0), (0, 1)] + [(1, 0)] * 1000), weight=None).value == 2
    imperfect = sparse(
        [(0, 0, 1), (1, 0, 2), (1, 1, 3), (2, 1, 4), (2, 0, 6), (3, 2, 5), (3, 3, 7), (3, 0, 1)]
    )
    with pytest.raises(mi.InfeasibleError, match=r"3 rows \(0, 1, 2\) compete for 2 columns \(0, 1\)"):
        mi.bipartite_matching(imperfect, size=4)
    assert [mi.bipartite_matching(imperfect, size=3, maximize=most).value for most in (False, True)] == [
        9,
        16,
    ]
    cheapest, big = {"size": "max", "maximize": False}, 2**53
    assert (
        mi.bipartite_matching([[9, -9, np.inf], [np.inf, 9, -9], [np.inf, np.inf, 9]], **cheapest).value == 27
    )
    assert (
        mi.bipartite_matching([[big + 1, big, np.inf], [big, big + 1, np.inf]], **cheapest).value == 2 * big
    )


def test_the_same_faults_through_the_graph_functions():
    def digraph(arcs):
        return nx.MultiDiGraph([(u, v, {"weight": w}) for u, v, w in arcs])

    for seed in range(50):
        assert (
            mi.arborescence(digraph(random.Random(seed).sample(TANGLED_ARCS, 10)), maximize=True).value == 25
        )
    lopsided = digraph([(0, 1, 1), (1, 2, 1), (2, 1, 100)])
    assert (mi.branching(lopsided).value, mi.arborescence(lopsided, maximize=True).value) == (100, 2)
    bare = nx.DiGraph([(0, 1), (1, 2), (2, 0), (2, 3), (0, 3, {"weight": 5})])
    assert [mi.arborescence(bare, maximize=most).value for most in (False, True)] == [3, 7]

    lollipop = nx.lollipop_graph(5, 3)
    forests = mi.partition_independent(mi.GraphicMatroid.from_networkx(lollipop)).parts
    assert len(forests) == 3 and sorted(edge for forest in forests for edge in forest) == sorted(
        lollipop.edges
    )
    doubled = nx.MultiGraph([(0, 1), (0, 1), (1, 2), (1, 2), (2, 2)])
    assert mi.disjoint_spanning_trees(doubled, 2).size == 4
    with pytest.raises(mi.InfeasibleError):
        mi.disjoint_spanning_trees(doubled, 3)
