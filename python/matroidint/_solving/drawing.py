"""The picture of an answer to `intersect`, from whichever of its matroids have one."""

from __future__ import annotations

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._matroids.base import Matroid
from matroidint._matroids.graphic import GraphicMatroid
from matroidint._matroids.partition import Blocks, PartitionMatroid
from matroidint._native.library import Indices
from matroidint._pictures import bars, graphs, matrices
from matroidint._solving.result import Result, View


def drawing(m1: Matroid, m2: Matroid, weights: NDArray[Any] | None) -> View:
    has_graph = isinstance(m1, GraphicMatroid) or isinstance(m2, GraphicMatroid)
    if has_graph or isinstance(m1, PartitionMatroid) or isinstance(m2, PartitionMatroid):
        return View(draw=functools.partial(_draw, m1, m2, weights), draws_graph=has_graph)
    return View()


def _draw(
    m1: Matroid, m2: Matroid, weights: NDArray[Any] | None, result: Result, ax: Any, pos: Any = None
) -> Any:
    """A graph says more than quotas, which then give it its colours."""
    moved = m1._ground.align(m2._ground)  # puts the second's elements in the order of the result
    sides: list[tuple[Matroid, Any]] = [(m1, slice(None)), (m2, slice(None) if moved is None else moved)]
    partitions = [m._blocks(order) for m, order in sides if isinstance(m, PartitionMatroid)]
    for m, order in sides:
        if isinstance(m, GraphicMatroid):
            labels = (np.fromiter(own.names, object, len(own.names))[own.of] for own in partitions)
            graph = graphs.Graph(m._ends[order], m._names, weights=weights, colours=next(labels, None))
            return graphs.draw(graph, [result.indices], ax, pos)
    return _draw_blocks(partitions, weights, result.indices, ax)


def _draw_blocks(sides: list[Blocks], weights: NDArray[Any] | None, chosen: Indices, ax: Any) -> Any:
    if len(sides) == 2 and all((own.most == 1).all() for own in sides):  # a matching
        ax = matrices.draw(sides[0].of, sides[1].of, weights, chosen, [own.names for own in sides], ax)
        ax.set(ylabel="m1", xlabel="m2")
        return ax
    prefixes = ["m1: ", "m2: "] if len(sides) == 2 else [""]
    names = [f"{prefix}{name}" for prefix, own in zip(prefixes, sides, strict=True) for name in own.names]
    used = np.concatenate([np.bincount(own.of[chosen], minlength=len(own.names)) for own in sides])
    return bars.draw(names, used, np.zeros(len(names)), np.concatenate([own.most for own in sides]), ax)
