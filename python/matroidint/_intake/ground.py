"""A ground set: its size, and the user's labels for its elements."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from matroidint._errors import MatroidLimitError, MatroidTypeError, MatroidValueError
from matroidint._intake import sequences
from matroidint._native import abi
from matroidint._native.library import Indices


class Ground:
    """Without labels, the elements are their own positions."""

    __slots__ = ("index", "labels", "n", "positions")

    def __init__(self, n: int, elements: Iterable[Hashable] | None = None) -> None:
        if n > abi.MAX_ELEMENTS:
            raise MatroidLimitError(f"{n} elements are more than the limit of {abi.MAX_ELEMENTS}")
        self.n = n
        self.index: Any = None  # of the pandas object that the elements came from
        self.labels: tuple[Any, ...] | None = None
        self.positions: dict[Any, int] = {}
        if elements is None:
            return
        self.labels = tuple(sequences.listed("elements", elements))
        if len(self.labels) != n:
            raise MatroidValueError(f"elements has {len(self.labels)} labels for {n} elements")
        try:
            self.positions = dict(zip(self.labels, range(n), strict=True))
        except TypeError as error:
            raise MatroidTypeError(f"element labels must be hashable: {error}") from None
        if len(self.positions) != n:
            repeated = next(label for i, label in enumerate(self.labels) if self.positions[label] != i)
            raise MatroidValueError(f"elements has the label {repeated!r} twice")

    @classmethod
    def of_rows(cls, n: int, elements: Iterable[Hashable] | None, data: Any) -> Ground:
        """A pandas index labels the elements, so that weights in a Series meet the right rows."""
        return cls.of_index(data.index) if elements is None and hasattr(data, "iloc") else cls(n, elements)

    @classmethod
    def of_index(cls, index: Any) -> Ground:
        n = len(index)
        is_default = index.dtype.kind == "i" and np.array_equal(index, np.arange(n))
        ground = cls(n, index if index.is_unique and not is_default else None)
        ground.index = index
        return ground

    @property
    def elements(self) -> Sequence[Any]:
        return range(self.n) if self.labels is None else self.labels

    def label(self, position: int) -> Any:
        return self.elements[position]

    def name(self, indices: Indices) -> list[Any]:
        positions: list[int] = indices.tolist()
        return positions if self.labels is None else list(map(self.labels.__getitem__, positions))

    def part(self, kept: Indices) -> Ground:
        return Ground(len(kept), self.name(kept))

    def locate(self, name: str, subset: Iterable[Any] | None) -> Indices:
        """The positions of a set of elements, each once, in the order given. None means all."""
        if subset is None:
            return np.arange(self.n, dtype=np.int64)
        is_integer_array = isinstance(subset, np.ndarray) and subset.ndim == 1 and subset.dtype.kind in "iu"
        if self.labels is None and is_integer_array:
            array = np.asarray(subset)
            if len(strangers := array[(array < 0) | (array >= self.n)]):
                raise self._stranger(name, int(strangers[0]))
            return array[np.sort(np.unique(array, return_index=True)[1])].astype(np.int64)
        labels = sequences.listed(name, subset)
        if self.labels is None:
            for label in labels:
                if isinstance(label, bool) or not (
                    isinstance(label, int | np.integer) and 0 <= label < self.n
                ):
                    raise self._stranger(name, label)
            return np.array(list(dict.fromkeys(labels)), np.int64)
        try:
            return np.array([self.positions[label] for label in dict.fromkeys(labels)], np.int64)
        except KeyError as error:
            raise self._stranger(name, error.args[0]) from None
        except TypeError as error:
            raise MatroidTypeError(f"the elements in {name} must be hashable: {error}") from None

    @staticmethod
    def _stranger(name: str, label: object) -> Exception:
        return MatroidValueError(f"{name} has {label!r}, which is not an element of the ground set")

    def align(self, other: Ground) -> Indices | None:
        """Where each of these elements is in other, or None if in the same place."""
        indexes = self.index, other.index
        if self.n == other.n and all(index is not None and index.is_unique for index in indexes):
            # A default index is labels too, where the other has the same rows in another order.
            order: Indices = other.index.get_indexer(self.index).astype(np.int64)
            if (order >= 0).all():
                return None if (order == np.arange(self.n)).all() else order
        if self.labels is None or other.labels is None or self.labels == other.labels:
            if self.n != other.n:
                raise MatroidValueError(
                    f"the ground sets differ: the first matroid has {self.n} elements "
                    f"and the second has {other.n}"
                )
            return None
        for side, own, rest in (("first", self, other), ("second", other, self)):
            for label in own.elements:
                if label not in rest.positions:
                    raise MatroidValueError(f"the ground sets differ: only the {side} matroid has {label!r}")
        return np.fromiter(map(other.positions.__getitem__, self.labels), np.int64, self.n)
