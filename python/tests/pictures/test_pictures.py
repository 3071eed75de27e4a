import matplotlib.figure
import networkx as nx
from samples import PEOPLE

import matroidint as mi


def test_pictures_show_the_answer():
    def drawn(draw):
        ax = draw(matplotlib.figure.Figure().subplots())
        ax.figure.canvas.draw()
        return ax

    matching = mi.bipartite_matching([[1, 5], [4, 2]])
    assert drawn(matching.plot).collections[-1].get_offsets().tolist() == [[1, 0], [0, 1]]
    assert [line.get_ydata()[-1] for line in drawn(matching.plot_progress).lines] == [9, 9]
    quotas = mi.select(PEOPLE.replace("a", "$a^{"), weight="score", quotas={"team": 1, "city": 2})
    assert [bar.get_width() for bar in drawn(quotas.plot).patches] == [1, 1, 2, 0]
    assert drawn(mi.disjoint_spanning_trees(nx.complete_graph(5), 2).plot).get_title() == "8 of 10 edges"
    large = mi.GraphicMatroid.from_networkx(nx.grid_2d_graph(30, 30))
    assert "400 of 900 nodes" in drawn(mi.intersect(large, large).plot).get_title()
