"""How a result shows itself at the prompt and in a notebook."""

import pickle

import numpy as np
import pandas as pd

import matroidint as mi


def test_a_long_result_shows_its_first_elements_and_keeps_the_rest():
    result = mi.bipartite_matching(np.eye(12, dtype=int))
    shown = (
        "Result(status='optimal', size=12, value=12, elements=[(0, 0), (1, 1), (2, 2), (3, 3), (4, 4), ...])"
    )
    assert repr(result) == shown == repr(pickle.loads(pickle.dumps(result)))
    assert result._repr_html_().count("<tr>") == 12 and "and 2 more" in result._repr_html_()
    assert result.elements == [(at, at) for at in range(12)]


def test_a_table_has_the_labels_as_text():
    page = mi.bipartite_matching(pd.DataFrame([[2]], ["<b>Ana"], ["R&D"]))._repr_html_()
    assert "<th>row</th><th>column</th></tr><tr><td>&lt;b&gt;Ana</td><td>R&amp;D</td>" in page


def test_an_empty_result():
    result = mi.intersect(mi.UniformMatroid(2, 0), mi.UniformMatroid(2, 2))
    assert repr(result).endswith("elements=[])") and "<td>" not in result._repr_html_()


def test_a_stream_shows_its_rows():
    batch = {"a": np.arange(20), "b": np.arange(20) + 100}
    result = mi.intersect_stream(lambda: [batch], mi.stream.Partition("a"), mi.stream.Partition("b"))
    assert "elements=[{'a': 0, 'b': 100}, {'a': 1, 'b': 101}," in repr(result)
    assert "<th>a</th><th>b</th></tr><tr><td>0</td><td>100</td>" in result._repr_html_()
    assert len(result.elements) == 20
