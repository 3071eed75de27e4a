"""The matroids of a stream."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Hashable, Mapping
from typing import Any

from matroidint._errors import MatroidTypeError
from matroidint._intake import arguments, sequences


@dataclasses.dataclass(frozen=True)
class Partition:
    """At most `capacity` rows with the same key in `column`: one number, or a mapping by key."""

    column: Hashable
    capacity: int | Mapping[Any, int] = 1

    def __post_init__(self) -> None:
        capacity: Any
        if sequences.is_keyed(self.capacity):
            given = sequences.as_mapping("capacity", self.capacity)
            capacity = {key: arguments.count(f"the capacity of block {key!r}", given[key]) for key in given}
        else:
            capacity = arguments.count("capacity", self.capacity)
        object.__setattr__(self, "capacity", capacity)


@dataclasses.dataclass(frozen=True)
class Graphic:
    """The rows that form a forest, each being an edge between its keys in two columns."""

    tail: Hashable
    head: Hashable


@dataclasses.dataclass(frozen=True)
class Oracle:
    """Whatever `independent` says of a fresh list of rows, each a dict by column."""

    independent: Callable[[list[dict[Any, Any]]], object]

    def __post_init__(self) -> None:
        if not callable(self.independent):
            raise MatroidTypeError(f"independent must be callable, not {type(self.independent).__name__}")
