"""The transversal matroid."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from matroidint._errors import MatroidValueError
from matroidint._intake import sequences
from matroidint._intake.ground import Ground
from matroidint._intake.labels import encode
from matroidint._matroids.base import Matroid
from matroidint._native.library import Handle


class TransversalMatroid(Matroid):
    """The sets whose elements can each take a different slot.

    Parameters
    ----------
    neighbors : sequence of iterables, or mapping
        The slots that each element may take, as any hashables. A mapping's keys label the elements.
    elements : sequence, optional
        Distinct labels for the elements of a sequence.

    Examples
    --------
    >>> TransversalMatroid({"ana": ["mon"], "bo": ["mon"], "cy": ["mon", "tue"]}).circuit()
    ['ana', 'bo']
    """

    __slots__ = ()

    def __init__(
        self,
        neighbors: Iterable[Iterable[Hashable]] | Mapping[Any, Iterable[Hashable]],
        *,
        elements: Iterable[Hashable] | None = None,
    ) -> None:
        if isinstance(neighbors, Mapping):
            if elements is not None:
                raise MatroidValueError("the keys of neighbors are the labels, so elements must be left out")
            elements, neighbors = list(neighbors), list(neighbors.values())
        given = sequences.ordered("neighbors", neighbors)
        lists = [sequences.listed(f"neighbors[{e}]", slots) for e, slots in enumerate(given)]
        ground, starts = Ground.of_rows(len(lists), elements, neighbors), sequences.starts(lists)
        slots = list(itertools.chain.from_iterable(lists))
        codes, _ = encode("neighbors", slots, lambda i: int(starts.searchsorted(i, "right")) - 1)
        handle = Handle("mi_transversal_new", starts, codes, ground.n)
        self._define(ground, handle, TransversalMatroid, lists)
