"""Sets that the user maintains, and arrays, against enumeration and the built-in matroids."""

import contextlib
import copy
import functools
import gc
import itertools
import pickle
import pickletools
import weakref

import numpy as np
import pytest
import reference

import matroidint as mi

pytestmark = pytest.mark.filterwarnings("ignore:with no negative weight")


class Forest:
    def __init__(self, edges):
        self.edges, self.parent = edges, {}

    def root(self, node):
        while node in self.parent:
            node = self.parent[node]
        return node

    def try_add(self, e):
        u, v = map(self.root, self.edges[e])
        if u != v:
            self.parent[u] = v
        return u != v

    def undo(self):
        self.parent.popitem()


def problem(n, seed=0, kind=Forest):
    """A graph by callbacks and built in, colours, and weights."""
    random, nodes = np.random.default_rng(seed), n // 4 + 3
    edges = random.integers(0, nodes, (n, 2)).tolist()
    own = mi.OracleMatroid(n, backtracking=functools.partial(kind, edges))
    colours = mi.PartitionMatroid(random.integers(0, nodes, n))
    return own, mi.GraphicMatroid(edges), colours, random.integers(-3, [10, 10**6][seed % 2], n)


def outcome(m1, m2, weights, **options):
    try:
        result = mi.intersect(m1, m2, weights, **options)
    except mi.InfeasibleError as error:
        mi.verify(m1, m2, error.result, weights)
        return error.max_size
    result.verify()
    return result.status, result.value, result.worst


@pytest.mark.parametrize("n", [0, 1, 9, 70])
def test_solves_agree_with_the_built_in_matroid(n):
    for seed in range(2):
        own, graph, colours, weights = problem(n, seed)
        pins = {"require": range(n)[1:3], "forbid": range(n)[3:6]}
        cheapest, bottleneck = {"size": "max", "maximize": False}, {"size": "max", "objective": "bottleneck"}
        for options in {}, cheapest, {"size": n // 9}, {"size": n}, pins, bottleneck:
            expected = outcome(graph, colours, weights, **options)
            assert outcome(*[(own, colours), (colours, own)][seed], weights, **options) == expected
        other, twin, _, _ = problem(n, seed + 2)
        assert outcome(own, other, None) == outcome(graph, twin, None)
        rough, best = (
            mi.intersect(own, other, weights / 7, epsilon=0.2),
            mi.intersect(graph, twin, weights / 7),
        )
        mi.verify(graph, twin, rough, weights / 7)
        assert rough.value >= 0.8 * best.value


@pytest.mark.parametrize("seed", range(6))
def test_margins_and_alternatives_agree_with_enumeration(seed):
    own, graph, colours, weights = problem(8, seed)
    subsets = [list(s) for k in range(9) for s in itertools.combinations(range(8), k)]
    allowed = [s for s in subsets if graph.is_independent(s) and colours.is_independent(s)]
    best = mi.intersect(own, colours, weights)
    values = [best.value, *(other.value for other in best.alternatives())]
    assert values == sorted((weights[s].sum() for s in allowed), reverse=True)
    for e in range(8):
        others = [weights[s].sum() for s in allowed if (e in s) != (e in best.elements)]
        assert best.margin(e) == best.value - max(others, default=-np.inf)


@pytest.mark.parametrize(
    "operate",
    [
        lambda m: m,
        lambda m: m.dual(),
        lambda m: m.truncate(5),
        lambda m: m.delete(range(5)),
        lambda m: m.contract(range(3)).dual(),
        lambda m: mi.direct_sum(m, m),
        lambda m: mi.union(m, m),
    ],
)
def test_operations_and_questions(operate):
    own, graph = map(operate, problem(40)[:2])
    _, _, colours, weights = problem(len(own), 1)
    assert outcome(own, colours, weights) == outcome(graph, colours, weights)
    scores = np.random.default_rng(0).permutation(len(own)), weights
    assert mi.stable_set(own, colours, *scores) == mi.stable_set(graph, colours, *scores)
    assert (own.rank(), own.closure(own.elements[:6])) == (graph.rank(), graph.closure(own.elements[:6]))
    mi.check_matroid(own, trials=5)


def test_a_set_gets_labels_and_its_tries_are_counted():
    edges, tries = {"ab": "ab", ("b", "c"): "bc", None: "ac", -1: "cd"}, []

    class Counted(Forest):
        def try_add(self, e):
            tries.append(e)
            return np.int8(super().try_add(e))  # any truth value serves

    own = mi.OracleMatroid(edges, backtracking=lambda: Counted(edges))
    result = mi.intersect(mi.PartitionMatroid("rrbg"), own, [3, 5, 4, 1])
    assert result.elements == [("b", "c"), None, -1]
    assert (result.stats.solver, result.stats.independence_queries) == ("sketch", (0, len(tries)))


def test_pickles_name_only_the_keywords_in_use():
    own, graph, _, _ = problem(30)
    assert (
        pickle.loads(pickle.dumps(own.dual())).rank() == copy.deepcopy(own).dual().rank() == 30 - graph.rank()
    )
    assert (
        pickle.loads(pickle.dumps(mi.OracleMatroid("ab", rank=np.ndarray.__len__, arrays=True))).rank() == 2
    )
    words = {word for _, word, _ in pickletools.genops(pickle.dumps(mi.OracleMatroid(2, rank=len)))}
    assert "incremental" in words and not words & {"backtracking", "arrays"}


class Forgetful(Forest):
    def undo(self):
        pass


class Overeager(Forest):
    def undo(self):
        self.parent.clear()


class Fickle(Forest):
    calls = 0

    def try_add(self, e):
        self.calls += 1
        return super().try_add(e) != (self.calls % 17 == 0)

    def undo(self):
        with contextlib.suppress(KeyError):
            super().undo()


@pytest.mark.parametrize("kind", [Forgetful, Overeager, Fickle])
@pytest.mark.parametrize("n", [8, 50])
def test_a_false_set_gives_an_error_or_a_verified_result(kind, n):
    for seed in range(4):
        own, _, colours, weights = problem(n, seed, kind)
        try:
            result = mi.intersect(own, colours, weights, size=[None, "max"][seed // 2])
        except mi.MatroidError as error:
            assert "matroid" in str(error)
        else:
            result.verify()
    with pytest.raises(mi.AxiomError) as caught:
        mi.check_matroid(own)
    if kind is not Fickle:
        offered, chosen = caught.value.sets
        assert caught.value.axiom == "undo" and "undo does not" in str(caught.value)
        assert chosen != list(filter(own._keywords["backtracking"]().try_add, offered))


@pytest.mark.parametrize(
    ("protocol", "method"),
    [("backtracking", name) for name in (None, "__init__", "try_add", "undo")]
    + [("incremental", name) for name in (None, "can_add", "add")],
)
def test_exceptions_come_out_and_every_set_is_released(protocol, method):
    _, graph, colours, weights = problem(24)
    rank, base = reference.remembered(graph.rank), getattr(reference, protocol.title())
    alive, calls, fails_at = weakref.WeakSet(), itertools.count(), None

    def fail():
        if next(calls) == fails_at:
            raise error

    def make():
        if method == "__init__":
            fail()
        made = base(rank)
        alive.add(made)
        if method not in (None, "__init__"):
            inner = getattr(made, method)
            setattr(made, method, lambda *e: fail() or inner(*e))
        return made

    own = mi.OracleMatroid(24, **{protocol: make})
    mi.intersect(own, colours, weights)
    total = next(calls)
    for fails_at in {0, total // 2, total - 1} if method else ():
        calls, error = itertools.count(), [KeyboardInterrupt(), KeyError()][fails_at % 2]
        with pytest.raises(type(error)) as caught:
            mi.intersect(own, colours, weights)
        assert caught.value is error
        caught = error = None
    if method:
        gc.collect()  # the wrapped method is a cycle
    assert not alive


def test_sets_are_released_during_the_solve():
    alive, counts = weakref.WeakSet(), []

    def make(edges):
        made = Forest(edges)
        alive.add(made)
        counts.append(len(alive))
        return made

    own, _, colours, weights = problem(200, 1, make)
    mi.intersect(own, colours, weights)
    assert max(counts) < len(counts)


def test_a_finalizer_that_calls_the_library_does_not_take_the_exception():
    class Chatty(Forest):
        def __del__(self):
            assert mi.OracleMatroid(2, rank=len).rank() == 2

        try_add = staticmethod(lambda e: 1 / 0)

    with pytest.raises(ZeroDivisionError):
        problem(5, kind=Chatty)[0].rank()


def test_a_derived_matroid_keeps_the_class_alive():
    own, graph, _, _ = problem(20, kind=type("Local", (Forest,), {}))
    dual = own.dual()
    del own
    gc.collect()
    assert dual.rank() == 20 - graph.rank()


@pytest.mark.parametrize("name", ["rank", "independent"])
def test_arrays_are_fresh_positions(name):
    _, graph, colours, weights = problem(30)
    ask, kept = graph.rank if name == "rank" else graph.is_independent, []

    def callback(positions):
        assert positions.dtype == np.int64 and positions.ndim == 1
        answer = ask(positions)
        positions[:] = -len(kept)
        kept.append(positions)
        return answer

    own = mi.OracleMatroid([f"e{e}" for e in range(30)], arrays=True, **{name: callback})
    assert outcome(own, colours, weights) == outcome(graph, colours, weights)
    mi.check_matroid(own, trials=1)
    assert all((positions == -i).all() for i, positions in enumerate(kept))


def answering(answer):
    return type("Set", (), {"try_add": lambda self, e: answer, "undo": lambda self: None})


@pytest.mark.parametrize(
    ("keywords", "kind", "cause"),
    [
        ({"backtracking": answering(None)}, TypeError, "try_add returned None instead of True or False"),
        ({"backtracking": answering(np.ones(2))}, ValueError, "truth value of an array"),
        ({"backtracking": list}, TypeError, "the backtracking set, a list, has no try_add method"),
        ({"backtracking": Forest([])}, TypeError, "not Forest; give the class"),
        ({"backtracking": Forest, "rank": len}, ValueError, "given rank and backtracking"),
        ({"backtracking": Forest, "incremental": Forest}, ValueError, "given incremental and backtracking"),
        ({"backtracking": Forest, "arrays": True}, ValueError, "backtracking gets single elements"),
        ({"incremental": Forest, "arrays": True}, ValueError, "incremental gets single elements"),
        ({"rank": len, "arrays": "yes"}, TypeError, "arrays must be True or False"),
        ({"rank": 3}, TypeError, "rank must be callable"),
    ],
)
def test_errors_name_their_cause(keywords, kind, cause):
    with pytest.raises(kind, match=cause):
        mi.OracleMatroid(3, **keywords).rank()
