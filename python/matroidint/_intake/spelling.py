"""The labels of some elements, as the names and positions that they are made from."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from matroidint._native.library import Indices


class Spelling:
    """Each part has some names, and a position among them for each element. Several parts make tuples.

    The names are a sequence or a pandas index, or None where positions stand for themselves.
    """

    __slots__ = ("_parts",)

    def __init__(self, *parts: tuple[Any, Indices]) -> None:
        self._parts = parts

    def labels(self) -> list[Any]:
        parts = [_picked(names, at) for names, at in self._parts]
        return list(parts[0] if len(parts) == 1 else zip(*parts, strict=True))

    def is_like(self, other: Spelling) -> bool:
        """If so they give the same labels, and none has been made to find that out."""
        return len(self._parts) == len(other._parts) and all(
            np.array_equal(at, other_at) and _are_same(names, other_names)
            for (names, at), (other_names, other_at) in zip(self._parts, other._parts, strict=True)
        )


def _picked(names: Any, at: Indices) -> Iterable[Any]:
    if hasattr(names, "equals"):
        return list(names[at].tolist())
    positions: list[int] = at.tolist()
    return positions if names is None or isinstance(names, range) else map(names.__getitem__, positions)


def _are_same(names: Any, others: Any) -> bool:
    if names is others or type(names) is not type(others):
        return names is others
    return bool(names.equals(others) if hasattr(names, "equals") else names == others)
