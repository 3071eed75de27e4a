import matplotlib.colors
import matplotlib.figure
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import scipy.spatial
from samples import PEOPLE

import matroidint as mi


def drawn(draw, **options):
    ax = draw(matplotlib.figure.Figure().subplots(), **options)
    ax.figure.canvas.draw()
    return ax


def texts(ax):
    return sorted(text.get_text() for text in ax.texts)


def triangle():
    edges = [("a", "b", 7, "red"), ("b", "c", 5, "red"), ("a", "c", 2.5, "blue")]
    return nx.Graph((u, v, {"weight": weight, "color": color}) for u, v, weight, color in edges)


def test_a_small_matrix_has_numbers_and_frames():
    matching = mi.bipartite_matching([[1, 5], [4, -np.inf]])
    ax = drawn(matching.plot)
    assert [np.round(frame.get_center()).tolist() for frame in ax.patches] == [[1, 0], [0, 1]]
    assert ax.images[0].get_array().tolist() == [[1, 5], [4, None]] and texts(ax) == ["1", "4", "5"]
    assert [line.get_ydata()[-1] for line in drawn(matching.plot_progress).lines] == [9, 9]


@pytest.mark.parametrize("weight", ["weight", None])
def test_a_large_even_matrix_has_no_stripes(weight):
    shown = drawn(mi.bipartite_matching(np.ones((250, 301)), weight=weight).plot).images[0].get_array()
    assert shown.shape == (120, 120) and np.allclose(shown, 1)


def test_huge_costs_do_not_set_the_colours():
    result = mi.bipartite_matching([[1, 1e18], [3, 2]], size="max", maximize=False)
    assert drawn(result.plot).images[0].get_clim() == (1, 3)


def test_a_rainbow_forest_has_its_colours_and_weights():
    ax = drawn(mi.rainbow_forest(triangle()).plot)
    assert [edge.get_edgecolor() for edge in ax.patches] == [
        matplotlib.colors.to_rgba(ink) for ink in ("0.8", "red", "blue")
    ]
    assert texts(ax) == ["2.5", "5", "7", "a", "b", "c"]


def test_two_matroids_are_drawn_in_their_own_names():
    cables = mi.GraphicMatroid([("hall", "inn"), ("inn", "mill")])
    ax = drawn(mi.intersect(mi.PartitionMatroid(["Acme", "Bolt"]), cables, [3, 4]).plot)
    assert texts(ax) == ["3", "4", "hall", "inn", "mill"] and texts(ax.get_legend()) == ["Acme", "Bolt"]


def test_positions_are_used_or_refused():
    G, pos = triangle(), {"a": (0, 0), "b": (4, 1), "c": (2, 3)}
    assert drawn(mi.rainbow_forest(G).plot, pos=pos).texts[-1].get_position() == (2, 3)
    nx.set_node_attributes(G, pos, "pos")
    assert drawn(mi.rainbow_forest(G).plot).texts[-1].get_position() == (2, 3)
    for bad, cause in ({"a": (0, 0)}, "no position for the node 'b'"), (pos | {"c": "xy"}, "of 'c' is 'xy'"):
        with pytest.raises(mi.MatroidError, match=cause):
            drawn(mi.rainbow_forest(G).plot, pos=bad)
    with pytest.raises(mi.MatroidError, match="nodes of a graph"):
        drawn(mi.bipartite_matching([[1]]).plot, pos=pos)


def test_a_large_graph_shows_only_the_answer():
    grid = mi.GraphicMatroid.from_networkx(nx.grid_2d_graph(30, 30))
    assert len(drawn(mi.intersect(grid, grid).plot).collections[0].get_segments()) == 899
    path = mi.GraphicMatroid.from_networkx(nx.path_graph(5000))
    assert "3,000 of 5,000 nodes" in drawn(mi.intersect(path, path).plot).get_title()
    assert drawn(mi.disjoint_spanning_trees(nx.complete_graph(5), 2).plot).get_title() == "8 of 10 edges"
    assert "first part" in drawn(mi.disjoint_spanning_trees(nx.complete_graph(50), 2).plot).get_title()


def test_quotas_of_any_size_are_readable():
    quotas = mi.select(PEOPLE.replace("a", "$a^{"), weight="score", quotas={"team": 1, "city": 2})
    assert [bar.get_width() for bar in drawn(quotas.plot).patches] == [1, 1, 2, 0]
    uneven = mi.PartitionMatroid(["large"] * 5000 + ["small"] * 3, {"large": 4000, "small": 2})
    ax = drawn(mi.intersect(uneven, mi.UniformMatroid(5003, 5003)).plot)
    counts = [label.get_text() for label in ax.child_axes[0].get_yticklabels()]
    assert ax.get_xscale() == "symlog" and counts == ["4,000 of 4,000", "2 of 2"]


def test_many_quotas_show_the_full_and_the_empty():
    table = {"team": np.arange(300) // 3, "score": np.where(np.arange(300) < 210, 1, -1)}
    ax = drawn(mi.select(table, "score", {"team": 2}).plot)
    assert "70 of 100" in ax.get_title() and [bar.get_width() for bar in ax.patches] == [2] * 20 + [0] * 20


def test_both_partitions_are_drawn_whatever_their_order():
    people = mi.PartitionMatroid(["Ana", "Ana", "Bo"], elements="abc")
    jobs = mi.PartitionMatroid(["cook", "clean", "cook"], elements="cba")
    ax = drawn(mi.intersect(people, jobs, [4, 3, 2]).plot)
    assert ax.images[0].get_array().tolist() == [[4, 3], [2, None]]
    assert [np.round(frame.get_center()).tolist() for frame in ax.patches] == [[1, 0], [0, 1]]
    ax = drawn(mi.intersect(people, mi.PartitionMatroid("xxy", 2, elements="cba"), [4, 3, 2]).plot)
    assert [label.get_text() for label in ax.get_yticklabels()] == ["m1: Ana", "m1: Bo", "m2: x", "m2: y"]
    path = mi.GraphicMatroid([(3, 4), (2, 3), (1, 2)], elements="cba")
    ax = drawn(mi.intersect(people, path, [4, 3, 2]).plot, pos={node: (node, 0) for node in range(5)})
    along = {text.get_text(): int(text.get_position()[0]) for text in ax.texts[:3]}
    assert along == {"4": 1, "3": 2, "2": 3}


def test_points_show_their_pairs_and_who_has_none():
    ax = drawn(mi.match_points([[0, 0], [5, 5], [20, 20]], [[4, 5], [0, 1]]).plot)
    assert [own.tolist() for own in ax.collections[0].get_segments()] == [[[0, 0], [0, 1]], [[5, 5], [4, 5]]]
    assert texts(ax.get_legend()) == ["X", "X, no pair", "Y"] and ax.get_aspect() == 1
    people = pd.DataFrame({"age": [20, 30, 40, 50, 60, 70], "pay": [1e4, 2e4, 3e4, 7e4, 8e4, 9e4]})
    ax = drawn(mi.match_points(people, people[1::3], column_capacity=3).plot)
    assert (ax.get_xlabel(), ax.get_aspect()) == ("age", "auto")
    assert len(np.unique(ax.collections[0].get_colors(), axis=0)) == 2
    for x, y in ([], []), (np.empty((0, 2)), [[1, 2]]), ([1], [2]):
        assert drawn(mi.match_points(x, y).plot).get_title().startswith(f"{len(x)} pair")


def test_nodes_keep_apart_and_hubs_are_named():
    ax = drawn(mi.branching(nx.karate_club_graph().to_directed()).plot)
    places = ax.collections[0].get_offsets()
    assert scipy.spatial.distance.pdist(places).min() > np.ptp(places[:, 0]) / 16
    assert "Valjean" in texts(drawn(mi.branching(nx.les_miserables_graph().to_directed()).plot))


def test_empty_answers_are_drawn():
    for result in (
        mi.bipartite_matching(np.empty((0, 3))),
        mi.bipartite_matching(scipy.sparse.csr_array((500, 3))),
        mi.bipartite_matching([[-1.0]]),
        mi.branching(nx.DiGraph()),
        mi.branching(nx.DiGraph([(0, 0)])),
        mi.branching(nx.empty_graph(100, nx.DiGraph)),
        mi.partition_independent(nx.empty_graph(100)),
    ):
        assert drawn(result.plot).get_title().startswith("0 of")


@pytest.mark.parametrize("side", [6, 60, 600])
@pytest.mark.parametrize("size", [None, "max"])
def test_progress_shows_a_gap_that_closes(side, size):
    weights = np.random.default_rng(side).random((side, side))
    rows, columns = (mi.PartitionMatroid(own.ravel()) for own in np.indices(weights.shape))
    for result in (
        mi.bipartite_matching(weights, size=size),
        mi.intersect(rows, columns, weights.ravel(), size=size),
    ):
        bounds, values = (line.get_ydata() for line in drawn(result.plot_progress).lines)
        assert values[-1] == bounds[-1] == result.value
        assert np.nanmax(bounds - values) > 0.01 and values.max() <= np.nanmin(bounds) * (1 + 1e-9)


def test_progress_starts_from_the_empty_set():
    result = mi.rainbow_forest(triangle())
    values = drawn(result.plot_progress).lines[1].get_ydata()
    assert (values[0], values[-1]) == (0, 9.5)
    assert drawn(result.plot_progress).get_title() == "optimal: value 9.5"
