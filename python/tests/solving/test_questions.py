"""Pins, margins, alternatives and bottlenecks, against enumeration."""

import itertools
import math
import pickle
import random
from collections import Counter
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import reference
import scipy.sparse as sp
import shared_data

import matroidint as mi


def subsets(elements):
    return [frozenset(own) for k in range(len(elements) + 1) for own in itertools.combinations(elements, k)]


def check(solve, weights, allowed, seed, sizes=(None, "max", 2), fixed=None):
    """`solve` takes the options of `intersect`, and `allowed` has every set that breaks no rule."""
    draw, elements = random.Random(seed), list(weights)
    pins = draw.sample(elements, min(len(elements), draw.choice([0, 0, 1, 2, 3])))
    require, forbid, size, sign = pins[::2], pins[1::2], draw.choice(sizes), draw.choice([1, -1])
    options = {"require": require, "forbid": forbid} if pins else {}
    options |= {"maximize": sign > 0} | ({} if fixed else {"size": size})
    sets = [own for own in allowed if own >= set(require) and not own & set(forbid)]
    count = fixed or (max(map(len, sets), default=0) if size == "max" else size)
    sets = [own for own in sets if count is None or len(own) == count]

    def gain(own):
        return sign * sum(Fraction(weights[e]) for e in own)

    if not sets:
        with pytest.raises(mi.InfeasibleError):
            solve(**options)
        return
    best = solve(**options)
    listed = [best, *itertools.islice(best.alternatives(), 30)]
    assert [sign * own.value for own in listed] == pytest.approx(sorted(map(gain, sets), reverse=True)[:31])
    assert len({frozenset(own) for own in listed} & set(sets)) == len(listed)
    for own in listed:
        own.verify()
    for e in elements:
        others = [gain(own) for own in sets if (e in own) != (e in best.elements)]
        assert best.margin(e) == pytest.approx(float(gain(best) - max(others, default=-math.inf)), abs=1e-9)
    if count:
        even = solve(objective="bottleneck", **options)
        even.verify()
        expected = max((min(sign * weights[e] for e in own), gain(own)) for own in sets)
        assert (sign * even.worst, sign * even.value) == pytest.approx(expected)


pytestmark = pytest.mark.filterwarnings("ignore:with no negative weight")


def test_the_shared_cases():
    for seed, case in enumerate(own for own in shared_data.sage_cases() if own["n"] <= 8):
        n, specs = case["n"], (case["m1"], case["m2"])
        ranks = [reference.remembered(reference.rank_function(spec, n)) for spec in specs]
        allowed = [own for own in subsets(range(n)) if all(rank(sorted(own)) == len(own) for rank in ranks)]
        weights = [[w, w % 3, w / 7][seed % 3] for w in case["weights"]]
        m1, m2 = map(reference.native, specs)
        if seed % 4 == 0:
            m1 = reference.as_oracle(ranks[0], n, ["rank", "incremental", "independent"][seed % 3])
        check(
            lambda m1=m1, m2=m2, w=weights, **own: mi.intersect(m1, m2, w, **own),
            dict(enumerate(weights)),
            allowed,
            seed,
        )


@pytest.mark.parametrize("form", ["frame", "sparse", "lines", "graph", "points"])
def test_matchings(form):
    for seed in range(25):
        draw = np.random.default_rng(seed)
        x, y = draw.integers(0, 5, 2), draw.integers(0, 5, 4)
        costs, least = abs(x[:, None] - y) if form == "points" else draw.integers(1, 5, (2, 4)), seed % 2
        rows, columns = (range(2), range(4)) if form in ("sparse", "points") else ("ab", "wxyz")
        weights = dict(zip(itertools.product(rows, columns), costs.ravel().tolist(), strict=True))
        lines = pd.DataFrame([(*pair, own) for pair, own in weights.items()], columns=["r", "c", "weight"])
        data, given = {
            "frame": ([pd.DataFrame(costs, list(rows), list(columns))], {}),
            "sparse": ([sp.csr_array(costs)], {}),
            "lines": ([lines], {"row": "r", "column": "c"}),
            "graph": ([nx.from_pandas_edgelist(lines, "r", "c", "weight")], {}),
            "points": ([x, y], {}),
        }[form]
        loads = {own: Counter(end for pair in own for end in enumerate(pair)) for own in subsets(weights)}
        allowed = [
            own
            for own, load in loads.items()
            if all(least <= load[0, row] <= 2 for row in rows) and all(load[1, end] <= 1 for end in columns)
        ]
        function = mi.match_points if form == "points" else mi.bipartite_matching
        given |= {"row_capacity": 2, "row_minimum": least}
        check(
            lambda f=function, data=data, given=given, **own: f(*data, **given, **own), weights, allowed, seed
        )


def test_rows_under_lower_quotas():
    for seed in range(40):
        draw = np.random.default_rng(seed)
        table = pd.DataFrame(
            {"team": list("aaabbbb"), "city": draw.integers(0, 3, 7), "score": draw.integers(-2, 4, 7)},
            list("pqrstuv"),
        )
        allowed = [
            own
            for own in subsets(table.index)
            if all(1 <= sum(table.team[e] == team for e in own) <= 2 for team in "ab")
            and max(Counter(table.city[e] for e in own).values()) <= 2
        ]
        quotas = {"team": (1, 2), "city": 2}
        check(
            lambda t=table, q=quotas, **own: mi.select(t, "score", q, **own),
            table.score.to_dict(),
            allowed,
            seed,
        )


@pytest.mark.parametrize("form", [np.array, sp.csr_array, lambda own: nx.DiGraph(own)])
def test_parses_with_few_root_children(form):
    for seed in range(15):
        scores, children = np.random.default_rng(seed).integers(1, 5, (4, 4)), 1 + seed % 2
        weights = {(u, v): int(scores[u, v]) for u in range(4) for v in range(1, 4) if u != v}
        trees = [
            frozenset(zip(tails, range(1, 4), strict=True)) for tails in itertools.product(range(4), repeat=3)
        ]
        allowed = [
            own
            for own in trees
            if nx.is_arborescence(nx.DiGraph(list(own))) and 0 < sum(u == 0 for u, _ in own) <= children
        ]
        options = {"data": form(scores), "root": 0, "root_children": children}
        check(lambda given=options, **own: mi.arborescence(**given, **own), weights, allowed, seed, fixed=3)


def test_disjoint_trees_count_each_set_of_edges_once():
    G = nx.complete_graph(5)
    trees = [
        own
        for own in subsets(G.edges)
        if len(own) == 4 and len(tree := nx.Graph(list(own))) == 5 and nx.is_tree(tree)
    ]
    allowed = {one | other for one in trees for other in trees if not one & other}
    for seed in range(8):
        weights = dict(zip(G.edges, np.random.default_rng(seed).integers(1, 4, 10).tolist(), strict=True))
        nx.set_edge_attributes(G, weights, "weight")
        check(lambda **own: mi.disjoint_spanning_trees(G, 2, **own), weights, allowed, seed, fixed=8)
    second = next(mi.disjoint_spanning_trees(G, 2).alternatives())
    assert all(frozenset(part) in trees for part in second.parts)


COSTS = pd.DataFrame([[4, 1], [2, np.inf]], ["Ana", "Bo"], ["cook", "clean"])
CHEAPEST = {"size": 2, "maximize": False}
TRIANGLE = mi.GraphicMatroid([(0, 1), (1, 2), (0, 2)], elements="xyz")


@pytest.mark.parametrize(
    "call, words",
    [
        (
            lambda: mi.intersect(TRIANGLE, TRIANGLE, require=list("xyz")),
            "'x', 'y'.*'z' cannot be chosen together",
        ),
        (lambda: mi.intersect(TRIANGLE, TRIANGLE, require=list("xy"), size=1), "the size is only 1"),
        (
            lambda: mi.intersect(TRIANGLE, TRIANGLE, forbid=list("xy"), size=2),
            "without 'x'.*at most 1 element",
        ),
        (lambda: mi.intersect(TRIANGLE, TRIANGLE, require=["x"], forbid=["x"]), "'x' cannot be both"),
        (lambda: mi.intersect(TRIANGLE, TRIANGLE, objective="bottleneck"), "needs a size"),
        (lambda: next(mi.intersect(TRIANGLE, TRIANGLE).alternatives()).margin("x"), "ask the best one"),
        (
            lambda: mi.bipartite_matching(COSTS, require=[("Ana", "cook"), ("Bo", "cook")], **CHEAPEST),
            "column 'cook' takes",
        ),
        (
            lambda: mi.bipartite_matching(COSTS, require=[("Ana", "cook")], **CHEAPEST),
            r"with \('Ana', 'cook'\), among",
        ),
        (lambda: mi.bipartite_matching(COSTS, require=[("Bo", "clean")], **CHEAPEST), "cannot be chosen"),
        (lambda: mi.bipartite_matching(COSTS, forbid=[("Cy", "cook")], **CHEAPEST), "no single row 'Cy'"),
        (
            lambda: mi.arborescence(sp.csr_array([[0, 1, 1], [0] * 3, [0] * 3]), 0, root_children=1),
            "more than 1 arc",
        ),
        (
            lambda: mi.stable_matching({"a": ["x", "y"]}, {"x": ["a"]}),
            "proposer 'a' lists 'y', who is no receiver",
        ),
        (lambda: mi.stable_matching({"a": ["x"]}, {"x": ["a", "a"]}), "receiver 'x' lists 'a' twice"),
    ],
)
def test_refusals_use_the_labels(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_a_pickled_answer_keeps_its_pins():
    result = pickle.loads(pickle.dumps(mi.intersect(TRIANGLE, TRIANGLE, [3, 2, 1], require=["z"])))
    mi.verify(TRIANGLE, TRIANGLE, result, [3, 2, 1])
    with pytest.raises(mi.CertificateError):
        mi.verify(TRIANGLE, TRIANGLE, result, [3, 2, 1], require=None)


def test_stable_matchings_are_the_proposers_best():
    for seed in range(60):
        draw = random.Random(seed)
        proposers = {name: draw.sample("xyz", draw.randint(1, 3)) for name in "abcd"}
        receivers = {name: draw.sample("abcd", draw.randint(2, 4)) for name in "xyz"}
        seats = {name: draw.randint(1, 2) for name in "xyz"}
        choices = [[*(r for r in own if p in receivers[r]), None] for p, own in proposers.items()]

        def is_stable(picks, choices=choices, receivers=receivers, seats=seats):
            held = {
                r: [receivers[r].index(p) for p, own in zip("abcd", picks, strict=True) if own == r]
                for r in "xyz"
            }
            return all(len(held[r]) <= seats[r] for r in "xyz") and not any(
                len(held[r]) < seats[r] or receivers[r].index(p) < max(held[r])
                for p, own, pick in zip("abcd", choices, picks, strict=True)
                for r in own[: own.index(pick)]
            )

        best = next(filter(is_stable, itertools.product(*choices)))
        expected = [(p, r) for p, r in zip("abcd", best, strict=True) if r]
        assert mi.stable_matching(proposers, receivers, seats) == expected
