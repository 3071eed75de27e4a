"""Matroids described over the columns of a stream, for `matroidint.intersect_stream`.

Keys are integers or text, and distinct keys never merge.
"""

from __future__ import annotations

import collections.abc as _abc
import dataclasses as _dataclasses
import typing as _typing

from . import _convert, _errors

__all__ = ["Graphic", "Oracle", "Partition"]


@_dataclasses.dataclass(frozen=True)
class Partition:
    """At most `capacity` rows with the same key in `column`: one number, or a mapping by key."""

    column: _abc.Hashable
    capacity: int | _abc.Mapping[_typing.Any, int] = 1

    def __post_init__(self) -> None:
        capacity: _typing.Any
        if _convert.is_keyed(self.capacity):
            given = _convert.as_mapping("capacity", self.capacity)
            capacity = {key: _convert.count(f"the capacity of block {key!r}", given[key]) for key in given}
        else:
            capacity = _convert.count("capacity", self.capacity)
        object.__setattr__(self, "capacity", capacity)


@_dataclasses.dataclass(frozen=True)
class Graphic:
    """The rows that form a forest, each being an edge between its keys in two columns."""

    tail: _abc.Hashable
    head: _abc.Hashable


@_dataclasses.dataclass(frozen=True)
class Oracle:
    """Whatever `independent` says of a fresh list of rows, each a dict by column."""

    independent: _abc.Callable[[list[dict[_typing.Any, _typing.Any]]], object]

    def __post_init__(self) -> None:
        if not callable(self.independent):
            raise _errors.MatroidTypeError(
                f"independent must be callable, not {type(self.independent).__name__}"
            )
