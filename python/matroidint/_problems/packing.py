"""Covering a ground set with the fewest independent sets."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np

from matroidint._errors import CertificateError, InfeasibleError, MatroidValueError
from matroidint._intake.graphs import Edges, is_graph
from matroidint._matroids.base import Matroid, require_matroid
from matroidint._matroids.combine import copies
from matroidint._matroids.graphic import GraphicMatroid
from matroidint._matroids.partition import PartitionMatroid
from matroidint._native.calls import Progress
from matroidint._native.library import Indices
from matroidint._problems.graph_view import graph_view
from matroidint._problems.model import covered
from matroidint._solving.intersect import intersect
from matroidint._solving.result import Certificate, Result, View
from matroidint._words import some


def partition_independent(m: Matroid | Any, *, progress: bool | Progress | None = None) -> Result:
    """The fewest independent sets that cover the ground set. For a graph, that is its arboricity.

    Parameters
    ----------
    m : Matroid or NetworkX graph

    Returns
    -------
    Result
        ``parts`` lists the sets and ``value`` counts them. ``certificate.cover`` indexes a set whose
        size is more than its rank times ``value - 1``, which proves that fewer will not do.

    Raises
    ------
    InfeasibleError
        If there is a loop, which no independent set holds.

    Examples
    --------
    >>> import networkx as nx
    >>> partition_independent(nx.complete_graph(5)).value
    3
    """
    edges = Edges(m) if is_graph(m) else None
    matroid = require_matroid("m", m) if edges is None else GraphicMatroid(edges.ends, elements=edges.labels)
    n, ground = len(matroid), matroid._ground
    if loops := matroid.closure([]):
        rest = intersect(matroid, matroid)
        raise InfeasibleError(f"no independent set holds the loops {some(loops)}", rest)

    # Each failure's cover is a denser set, whose density is the next number to try.
    dense, chosen = np.arange(n), np.empty(0, np.int64)
    count = 0
    while True:
        # It always rises, so that a callback which is no matroid cannot keep this going for ever.
        count = max(count + 1, -(-len(dense) // max(1, matroid.rank(ground.name(dense))))) if n else 0
        if count > n:
            raise MatroidValueError("a callback is not a matroid: its answers contradict each other")
        packed = intersect(
            copies(matroid, count),
            PartitionMatroid(np.tile(np.arange(n), count)),
            initial=chosen,
            progress=progress,
        )
        chosen = packed.indices
        if packed.size == n:
            break
        dense = np.flatnonzero(covered(packed, count * n).reshape(count, n).all(axis=0))

    parts: list[Indices] = [chosen[chosen // n == i] % n for i in range(count)]
    result = dataclasses.replace(
        packed,
        indices=np.arange(n),
        elements=list(ground.elements),
        value=count,
        bound=count,
        certificate=Certificate(np.empty(0, np.int64), dense, maximize=False),
        parts=[ground.name(part) for part in parts],
    )
    view = View() if edges is None else graph_view(edges, lambda _: parts)
    result._view = view._replace(check=lambda own: _check(matroid, own))
    return result


def _check(m: Matroid, result: Result) -> None:
    parts = result.parts or []
    dense = m._ground.name(np.unique(np.asarray(result.certificate.cover, np.int64)))
    listed = [element for part in parts for element in part]
    if len(listed) != len(m) or set(listed) != set(m.elements) or not all(map(m.is_independent, parts)):
        raise CertificateError("the parts are not independent sets that hold each element once")
    if not len(parts) == result.value == result.bound or (
        parts and len(dense) <= (len(parts) - 1) * m.rank(dense)
    ):
        raise CertificateError("the cover does not prove that so many parts are needed")
