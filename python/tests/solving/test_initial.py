"""A result as the initial set: taken by its indices where that is safe, and otherwise by its labels."""

import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import matroidint as mi
from matroidint._intake.spelling import Spelling
from matroidint._native import library
from matroidint._solving import finder, problem

COSTS = np.array([[4, 1, 3], [2, 9, 5], [3, 2, 8]])
FRAME = pd.DataFrame(COSTS, list("abc"), list("xyz"))
LINES = FRAME.stack().rename("weight").rename_axis(["r", "c"]).reset_index()[::-1]
SIDES = mi.PartitionMatroid("aabb", elements="pqrs"), mi.PartitionMatroid("xyxy")
PEOPLE = pd.DataFrame({"team": list("aabb"), "city": list("xyxy"), "score": [9, 8, 7, 1]}, list("ppqq"))


def graph(kind):
    return nx.from_pandas_edgelist(LINES, "r", "c", True, kind)


MATCHINGS = {
    "dense": lambda **own: mi.bipartite_matching(FRAME, **own),
    "sparse": lambda **own: mi.bipartite_matching(sp.csr_array(np.triu(COSTS)), **own),
    "lines": lambda **own: mi.bipartite_matching(LINES, row="r", column="c", **own),
    "multigraph": lambda **own: mi.bipartite_matching(graph(nx.MultiGraph), **own),
    "points": lambda **own: mi.match_points([0, 5, 9], [4, 1], **own),
}
PROBLEMS = MATCHINGS | {
    "intersect": lambda **own: mi.intersect(*SIDES, [4, 1, 2, 3], **own),
    "select": lambda **own: mi.select(PEOPLE, "score", {"team": 1, "city": 1}, **own),
    "blanks": lambda **own: mi.select(PEOPLE, "score", {"team": (1, 1), "city": 1}, **own),
    "rainbow": lambda **own: mi.rainbow_forest(graph(nx.Graph), "weight", **own),
    "parse": lambda **own: mi.arborescence(COSTS, 1, root_children=1, **own),
    "auction": lambda **own: mi.bipartite_matching(FRAME, method="auction", epsilon=0.1, **own),
}


@pytest.fixture
def starts(monkeypatch):
    """What each solve was given to start from, and the elements that the library got for it."""
    seen, start_from = [], problem.start_from

    def noting(initial, settings, *rest):
        start_from(initial, settings, *rest)
        seen.append((initial, library.copy_out(settings.initial, settings.initial_count).tolist()))

    monkeypatch.setattr(problem, "start_from", noting)
    return seen


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_result_arrives_whole_and_no_label_is_looked_up(name, starts, monkeypatch):
    first = PROBLEMS[name]()
    for kind in finder.Finder, finder.GroundFinder:
        monkeypatch.delattr(kind, "locate")
    with monkeypatch.context() as patched:
        patched.delattr(Spelling, "labels")
        assert PROBLEMS[name](initial=first).value == first.value
    assert len(first.elements) == first.size
    with monkeypatch.context() as patched:
        patched.delattr(Spelling, "labels")
        PROBLEMS[name](initial=first)
    PROBLEMS[name](initial=pickle.loads(pickle.dumps(first)))
    assert starts[0][0] is first and starts[0][1] == starts[1][1] == starts[2][1]
    assert len(starts[0][1]) == first.size


@pytest.mark.parametrize("name", PROBLEMS.keys() - {"select", "blanks"})
def test_labels_give_the_same_start_and_win_once_they_are_changed(name, starts):
    first = PROBLEMS[name]()
    PROBLEMS[name](initial=first)
    PROBLEMS[name](initial=first.elements)
    first.elements.pop()
    PROBLEMS[name](initial=first)
    assert starts[0][1] == starts[1][1] and starts[2][1] == starts[0][1][:-1]


def test_a_result_of_another_problem_goes_by_its_labels(starts):
    mi.bipartite_matching(FRAME[::-1], initial=mi.bipartite_matching(FRAME))
    mi.bipartite_matching(COSTS, initial=MATCHINGS["sparse"]())
    backwards = mi.UniformMatroid(4, 2, elements="srqp")
    mi.intersect(backwards, backwards, initial=mi.intersect(*SIDES, [4, 1, 0, 0]))
    people = PEOPLE.set_axis(list("pqrs"))
    mi.select(people[::-1], initial=mi.select(people, "score", size=1))
    assert [own for _, own in starts] == [[6, 4, 2], [0, 4, 8], [3], [3]]


def test_a_result_with_strangers_is_refused():
    first, gap = mi.bipartite_matching(FRAME), FRAME.replace(9, -np.inf)
    for name in PROBLEMS.keys() - {"dense", "lines", "multigraph", "rainbow", "auction"}:
        with pytest.raises(ValueError, match=r"initial has \('a', 'x'\)"):
            PROBLEMS[name](initial=mi.bipartite_matching(FRAME))
    with pytest.raises(ValueError, match=r"initial has \('b', 'y'\), which cannot be chosen"):
        mi.bipartite_matching(gap, initial=first)
    with pytest.raises(ValueError, match="cannot be chosen"):
        MATCHINGS["multigraph"](initial=first)  # its labels have no keys


def test_a_label_that_several_have_is_the_last_of_them(starts):
    mi.bipartite_matching(FRAME.set_axis(list("aab")), initial=[("a", "y")])
    PROBLEMS["select"](initial=["p", "p"])
    assert [own for _, own in starts] == [[4], [1]]


def test_pins_from_an_iterator_last_through_a_second_reading():
    unsorted = sp.csr_array(([5, 1, 2], [1, 0, 0], [0, 2, 3]), (2, 2))
    assert mi.bipartite_matching(unsorted, forbid=iter([(0, 1)])).elements == [(1, 0)]
