"""The picture of an answer to `intersect`, from whichever of its matroids have one."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._matroids.base import Matroid
from matroidint._matroids.graphic import GraphicMatroid
from matroidint._matroids.partition import Blocks, PartitionMatroid
from matroidint._pictures import bars, graphs, matrices
from matroidint._solving.result import Result, View


def drawing(m1: Matroid, m2: Matroid, weights: NDArray[Any] | None) -> View:
    """A graph says more than quotas, which then give it its colours."""
    if isinstance(m1, GraphicMatroid) or isinstance(m2, GraphicMatroid):
        return View(draw=functools.partial(_draw_graph, m1, m2, weights), draws_graph=True)
    if isinstance(m1, PartitionMatroid) or isinstance(m2, PartitionMatroid):
        return View(draw=functools.partial(_draw_blocks, m1, m2, weights))
    return View()


def _sides(m1: Matroid, m2: Matroid) -> list[tuple[Matroid, Any]]:
    """Each matroid, with an index that puts its elements in the order of the result."""
    order = m1._ground.align(m2._ground)
    return [(m1, slice(None)), (m2, slice(None) if order is None else order)]


def _partitions(m1: Matroid, m2: Matroid) -> list[Blocks]:
    return [m._blocks(order) for m, order in _sides(m1, m2) if isinstance(m, PartitionMatroid)]


def _draw_graph(
    m1: Matroid, m2: Matroid, weights: NDArray[Any] | None, result: Result, ax: Any, pos: Any = None
) -> Any:
    graph, order = next((m._picture(), order) for m, order in _sides(m1, m2) if isinstance(m, GraphicMatroid))
    labels = (np.fromiter(own.names, object, len(own.names))[own.of] for own in _partitions(m1, m2))
    graph = graph._replace(ends=graph.ends[order], weights=weights, colours=next(labels, None))
    return graphs.draw(graph, [result.indices], ax, pos)


def _draw_blocks(m1: Matroid, m2: Matroid, weights: NDArray[Any] | None, result: Result, ax: Any) -> Any:
    sides, chosen = _partitions(m1, m2), result.indices
    if len(sides) == 2 and all((own.most == 1).all() for own in sides):  # a matching
        ax = matrices.draw(sides[0].of, sides[1].of, weights, chosen, [own.names for own in sides], ax)
        ax.set(ylabel="m1", xlabel="m2")
        return ax
    prefixes = ["m1: ", "m2: "] if len(sides) == 2 else [""]
    names = [f"{prefix}{name}" for prefix, own in zip(prefixes, sides, strict=True) for name in own.names]
    used = np.concatenate([np.bincount(own.of[chosen], minlength=len(own.names)) for own in sides])
    return bars.draw(names, used, np.zeros(len(names)), np.concatenate([own.most for own in sides]), ax)
