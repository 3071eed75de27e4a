import copy
import itertools
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.optimize
import scipy.sparse
import shared_data
from samples import PEOPLE

import matroidint as mi


def checked(result):
    result.verify()
    return result


def random_graph(seed, kind=nx.DiGraph, nodes=7, edges=16):
    random = np.random.default_rng(seed)
    graph = nx.empty_graph([("n", v) for v in range(nodes)], kind)
    for u, v, weight, colour in random.integers([0, 0, -5, 0], [nodes, nodes, 20, 5], (edges, 4)).tolist():
        graph.add_edge(("n", u), ("n", v), weight=weight, color=colour)
    return graph


@pytest.mark.parametrize("seed", range(40))
def test_assignments_agree_with_scipy(seed):
    random = np.random.default_rng(seed)
    costs = random.normal(size=random.integers(1, 30, 2)).round(seed % 3 * 4)
    for maximize in False, True:
        rows, columns = scipy.optimize.linear_sum_assignment(costs, maximize)
        result = checked(mi.bipartite_matching(costs, size="max", maximize=maximize))
        assert (
            result.value == pytest.approx(costs[rows, columns].sum()) == sum(costs[pair] for pair in result)
        )
    twice = np.repeat(costs, 2, axis=0)
    best = twice[scipy.optimize.linear_sum_assignment(twice)].sum()
    assert checked(
        mi.bipartite_matching(costs, row_capacity=2, size="max", maximize=False)
    ).value == pytest.approx(best)
    pattern = scipy.sparse.csr_array(costs > 1)
    assert mi.bipartite_matching(pattern).size == scipy.sparse.csgraph.structural_rank(pattern)


@pytest.mark.parametrize("seed", range(40))
def test_graph_problems_agree_with_networkx(seed):
    graph = random_graph(seed)
    before, simple = copy.deepcopy(graph), graph.copy()
    simple.remove_edges_from(nx.selfloop_edges(graph))
    result = checked(mi.branching(graph))
    assert result.value == nx.maximum_branching(simple).size("weight") == result.subgraph().size("weight")
    assert nx.is_branching(result.subgraph())

    if any(len(nx.descendants(graph, node)) == len(graph) - 1 for node in graph):
        shifted = nx.DiGraph((u, v, {"weight": 1000 - w}) for u, v, w in simple.edges(data="weight"))
        assert checked(mi.arborescence(graph)).value == 6000 - nx.maximum_branching(shifted).size("weight")
    else:
        with pytest.raises(mi.InfeasibleError, match="no node reaches two of"):
            mi.arborescence(graph)

    bipartite = nx.Graph((("left", u), ("right", v), data) for u, v, data in graph.edges(data=True))
    best = sum(bipartite.edges[edge]["weight"] for edge in nx.max_weight_matching(bipartite))
    assert checked(mi.bipartite_matching(bipartite)).value == best
    if nx.is_connected(undirected := nx.MultiGraph(graph)):
        assert checked(mi.disjoint_spanning_trees(undirected, 1)).value == nx.minimum_spanning_tree(
            undirected
        ).size("weight")
    assert nx.utils.graphs_equal(graph, before)


@pytest.mark.parametrize("seed", range(15))
def test_rainbow_forests_and_packings_agree_with_enumeration(seed):
    graph = random_graph(seed, nx.MultiGraph, 4, 9)
    edges = list(graph.edges)
    forests = [
        s
        for k in range(4)
        for s in itertools.combinations(edges, k)
        if not s or nx.is_forest(graph.edge_subgraph(s))
    ]

    def total(chosen):
        return sum(graph.edges[edge]["weight"] for edge in chosen)

    rainbow = [s for s in forests if len({graph.edges[edge]["color"] for edge in s}) == len(s)]
    assert checked(mi.rainbow_forest(graph)).value == max(map(total, rainbow))
    trees = [s for s in forests if len(s) == 3]
    if costs := [total(a + b) for a, b in itertools.combinations(trees, 2) if not set(a) & set(b)]:
        result = checked(mi.disjoint_spanning_trees(graph, 2))
        assert result.value == min(costs) and all(
            tuple(sorted(tree, key=edges.index)) in trees for tree in result.parts
        )
    else:
        with pytest.raises(mi.InfeasibleError, match="between the groups"):
            mi.disjoint_spanning_trees(graph, 2)

    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    densities = [
        -(-graph.subgraph(s).size() // (k - 1)) for k in (2, 3, 4) for s in itertools.combinations(graph, k)
    ]
    assert checked(mi.partition_independent(graph)).value == max(densities)


@pytest.mark.parametrize("seed", range(60))
def test_selections_agree_with_highs(seed):
    random = np.random.default_rng(seed)
    city, team, score = random.integers([0, 0, -10], [6, 4, 50], (40, 3)).T
    table = pd.DataFrame(
        {"city": city, "land": city // 2, "team": team, "score": score}, index=random.permutation(40) % 30
    )
    quotas = {
        column: {
            value: tuple(np.cumsum(random.integers(0, [low + 1, high])).tolist())
            for value in sorted(set(table[column]))[1:]
        }
        for column, low, high in (("team", 3, 8), ("city", 1, 4), ("land", 2, 9))
    }
    rows = [
        (table[column] == value, *limits) for column in quotas for value, limits in quotas[column].items()
    ]

    def highs(weights, *sizes):
        usage, least, most = zip(*rows, (np.ones(40), *sizes), strict=True)
        limits = scipy.optimize.LinearConstraint(np.array(usage, float), least, most)
        best = scipy.optimize.milp(-weights, constraints=limits, integrality=1, bounds=(0, 1))
        return round(-best.fun) if best.success else None

    count, largest = int(random.integers(5, 16)), highs(np.ones(40), 0, 40) or 0
    for size, sizes in (count, (count, count)), (None, (0, 40)), ("max", (largest, largest)):
        if (best := highs(score, *sizes)) is not None:
            result = checked(mi.select(table, weight="score", quotas=quotas, size=size))
            assert result.value == best and result.elements == table.index[result.indices].tolist()
            assert sizes[0] <= result.size <= sizes[1] and result.certificate.size == size
        else:
            with pytest.raises(mi.InfeasibleError, match="clash"):
                mi.select(table, weight="score", quotas=quotas, size=size)


def test_lower_quotas_take_no_row_for_nothing():
    table = pd.DataFrame({"team": list("aaabb"), "score": [0, 0, 0, 5, 0]})
    result = checked(mi.select(table, "score", {"team": (1, None)}))
    assert table.team[result.indices].tolist() == ["a", "b"]


def test_forms_of_matching():
    frame = pd.DataFrame([[1, 5], [4, 9]], index=["p", "q"], columns=["x", "y"])
    assert mi.bipartite_matching(frame).elements == [("p", "x"), ("q", "y")]
    assert mi.bipartite_matching(frame, column_capacity={"x": 0, "y": 2}, initial=[("p", "y")]).value == 14
    assert mi.bipartite_matching(np.ma.masked_equal(frame, 9)).indices.tolist() == [1, 2]
    assert mi.bipartite_matching(np.zeros((2, 3)), size="max").size == 2
    stored = scipy.sparse.coo_array((np.array([0, 100, 100], np.int8), ([0, 1, 1], [0, 10**9, 10**9])))
    assert (
        mi.bipartite_matching(stored, size="max").size,
        mi.bipartite_matching(stored).value,
        stored.nnz,
    ) == (2, 200, 3)
    graph = nx.MultiGraph([("x", "p", {"weight": 1}), ("x", "p", {"weight": 2})], name="offers")
    result = mi.bipartite_matching(graph, top_nodes=["p"])
    assert result.elements == pickle.loads(pickle.dumps(result)).elements == [("p", "x", 1)]
    result.subgraph().edges["x", "p", 1]["weight"] = 7
    assert result.subgraph().name == "offers" and graph.edges["x", "p", 1]["weight"] == 2


def test_a_root_and_a_single_node():
    cycle = nx.cycle_graph("abc", nx.DiGraph)
    assert checked(mi.arborescence(cycle, "b")).indices.tolist() == [1, 2]
    assert (
        mi.arborescence(nx.empty_graph(1, nx.DiGraph)).size == mi.partition_independent(nx.Graph()).value == 0
    )


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (
            lambda: mi.arborescence(nx.DiGraph(["ab", "xy"]), "a"),
            "the root 'a' cannot reach 2 nodes: 'x', 'y'",
        ),
        (
            lambda: mi.disjoint_spanning_trees(nx.lollipop_graph(5, 1), 2),
            r"2 edges between the groups \{0, 1, 2, 3, 4\}, \{5\}, and the graph has 1",
        ),
        (lambda: mi.disjoint_spanning_trees(nx.path_graph(3), 10**9), "between the groups"),
        (
            lambda: mi.rainbow_forest(nx.Graph([(0, 1, {"color": "red"}), (1, 2, {"color": "red"})]), size=2),
            "colours 'red' give at most 1",
        ),
        (lambda: mi.partition_independent(nx.Graph([(0, 0)])), r"loops \(0, 0\)"),
        (lambda: mi.bipartite_matching(np.ones((2, 3)), size=3), "all that the 2 rows can take"),
        (
            lambda: mi.select(PEOPLE, quotas={"team": 1}, size=3),
            "at most 1 with team=a, at most 1 with team=b",
        ),
        (lambda: mi.select(PEOPLE, quotas={"team": (2, None)}, size=3), "need 4 rows in all"),
        (
            lambda: mi.select(PEOPLE, quotas={"team": {"c": (1, 1)}}, size=3),
            "need 1 row with team=c, and allow at most 0, since no row",
        ),
        (
            lambda: mi.select(PEOPLE, quotas={"team": {"a": (2, None)}, "city": {"x": 0, "y": 1}}),
            "2 are needed by team=a, and 1 are offered by the 2 values of city",
        ),
        (
            lambda: mi.select(PEOPLE, quotas={"team": {"a": (2, 2)}, "city": {"x": 0}}, size=2),
            "at least 2 with team=a, at most 0 with city=x",
        ),
    ],
)
def test_infeasibility_in_words(call, cause):
    with pytest.raises(mi.InfeasibleError, match=cause):
        call()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (
            lambda: mi.select(PEOPLE, quotas={"team": 1, "city": 1, "shift": 1}),
            "three crossing quotas are not a matroid intersection",
        ),
        (lambda: mi.select(PEOPLE, weight="pay"), "no column 'pay'"),
        (lambda: mi.select(PEOPLE.where(PEOPLE != "y"), quotas={"city": 1}), "'city' has no value in row 1"),
        (lambda: mi.bipartite_matching(pd.DataFrame([[np.nan]], ["p"], ["x"])), r"\('p', 'x'\) is NaN"),
        (lambda: mi.bipartite_matching([[1, np.inf]]), r"\(0, 1\) is inf"),
        (lambda: mi.bipartite_matching(nx.cycle_graph(3)), "not bipartite"),
        (lambda: mi.bipartite_matching([[1]], row_capacity=[1, 1]), "2 entries for 1 row"),
        (lambda: mi.bipartite_matching([[1]], maximise=False), "unexpected argument 'maximise'"),
        (lambda: mi.branching(nx.Graph()), "must be directed"),
        (lambda: mi.bipartite_matching(pd.DataFrame([[1, None]], dtype="Int64")), r"\(0, 1\) is (<NA>|NaN)"),
        (lambda: mi.bipartite_matching([[1]], weight=lambda u, v, data: 1), "are for graphs"),
        (lambda: mi.bipartite_matching([[1]], initial=5), "must be a sequence"),
        (lambda: mi.select(pd.DataFrame({"t": pd.to_timedelta([1], "s")}), "t"), "not numbers"),
        (lambda: mi.rainbow_forest(nx.Graph(), color=["a"]), "one name"),
        (lambda: mi.intersect_stream(list, *[mi.stream.Partition(["a"])] * 2), "one name"),
        (lambda: mi.GraphicMatroid(nx.path_graph(2)), "from_networkx"),
        (lambda: mi.arborescence(nx.DiGraph(["ab"]), "z"), "'z' is not a node"),
        (lambda: mi.rainbow_forest(nx.path_graph(2)), r"edge \(0, 1\) has no 'color'"),
        (lambda: mi.branching(nx.DiGraph([(0, 1, {"weight": None})])), r"\(0, 1\) is None"),
        (lambda: mi.select(PEOPLE).subgraph(), "does not have a graph"),
    ],
)
def test_errors_name_their_cause(call, cause):
    with pytest.raises(mi.MatroidError, match=cause):
        call()


def test_public_tables_as_they_are():
    bank = pd.read_csv(shared_data.path("data/tables/bank.csv.gz"), sep=";")
    assert checked(mi.select(bank, weight="balance", quotas={"job": 20, "month": 15})).value == 1807395


def test_columns_stay_together_whatever_their_index():
    table, partition = PEOPLE.assign(score=[9, 1, 2, 8]), mi.PartitionMatroid
    ordered, repeated = table.sort_values("score"), table.set_axis([0, 0, 1, 1])
    for first, second in (table, ordered), (ordered, table), (repeated, repeated):
        assert checked(mi.intersect(partition(first.team), partition(second.city), second.score)).value == 17
    chosen = mi.select(repeated, "score", {"team": 1, "city": 1})
    assert (
        checked(copy.deepcopy(mi.select(repeated, "score", {"team": 1, "city": 1}, initial=chosen))).value
        == 17
    )


def test_initial_sets_in_the_forms_that_users_have():
    assert mi.bipartite_matching([[1, 5]], initial=[[0, 0]]).value == 5
    assert mi.rainbow_forest(nx.Graph([(0, 1, {"color": 1})]), initial=[(1, 0)]).size == 1
