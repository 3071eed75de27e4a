"""Turns rows into an mi_batch, with no Python loop over integer or Arrow columns."""

from __future__ import annotations

import functools
import hashlib
import itertools
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidTypeError, MatroidValueError
from matroidint._intake import arguments, sequences
from matroidint._intake.numbers import Numbers, Reading, read_finite
from matroidint._intake.rows import Rows
from matroidint._intake.tables import no_column
from matroidint._native import abi
from matroidint._native.library import address
from matroidint._streams.constraints import Graphic, Oracle, Partition
from matroidint._streams.keys import Capacities, keys_of

Constraint = Partition | Graphic | Oracle


class RealWeights(Exception):
    """A stream that began with integer weights has floats, and must start again."""


@dataclass(frozen=True)
class Layout:
    """What the library reads of each row."""

    constraints: tuple[Constraint, Constraint]
    weight: Any = None
    is_real: bool = False
    maximize: bool = True

    def __post_init__(self) -> None:
        for name, constraint in zip(("m1", "m2"), self.constraints, strict=True):
            if not isinstance(constraint, Partition | Graphic | Oracle):
                raise MatroidTypeError(
                    f"{name} must be a stream.Partition, Graphic or Oracle, not {type(constraint).__name__}"
                )
        for column in itertools.chain(*self.key_columns, [self.weight]):
            arguments.name("a column", column)

    @property
    def key_columns(self) -> list[list[Any]]:
        return [
            [c.column] if isinstance(c, Partition) else [c.tail, c.head] if isinstance(c, Graphic) else []
            for c in self.constraints
        ]

    def renamed(self, names: Mapping[Any, Any]) -> Layout:
        def rename(c: Constraint) -> Constraint:
            if isinstance(c, Partition):
                return Partition(names[c.column], c.capacity)
            return Graphic(names[c.tail], names[c.head]) if isinstance(c, Graphic) else c

        first, second = map(rename, self.constraints)
        return replace(self, constraints=(first, second), weight=names.get(self.weight))

    @property
    def has_oracle(self) -> bool:
        return any(isinstance(constraint, Oracle) for constraint in self.constraints)

    @functools.cached_property
    def _capacities(self) -> list[Capacities]:
        given = [getattr(constraint, "capacity", None) for constraint in self.constraints]
        return [Capacities(own if isinstance(own, Mapping) else {}) for own in given]

    def fill(self, batch: abi.Batch, rows: Rows) -> list[Any]:
        """Returns what the batch points to."""
        batch.count, alive = len(rows), []

        def point(array: NDArray[Any]) -> int:
            alive.append(array)
            return address(array)

        if not len(rows):
            return alive
        if not isinstance(rows.numbers, range):
            batch.rows = point(sequences.packed(rows.numbers, np.int64))
        if self.weight is not None:
            setattr(batch, "real_weights" if self.is_real else "int_weights", point(self._weights(rows)))
        for side, (constraint, names) in enumerate(zip(self.constraints, self.key_columns, strict=True)):
            columns = [keys_of(rows, name) for name in names] or [_digests(rows)]
            for keys, column in zip(batch.keys[side], columns, strict=False):
                if isinstance(column, tuple):
                    keys.offsets, keys.text = point(column[0]), point(column[1])
                else:
                    keys.ints = point(column)
            if isinstance(constraint, Partition) and isinstance(constraint.capacity, Mapping):
                batch.capacities[side] = point(self._capacities[side].of(rows.columns[constraint.column]))
        return alive

    def usable(self, rows: Rows) -> Rows:
        """Without the rows whose weight says that they may not be chosen."""
        if self.weight is None or not len(rows):
            return rows
        absent = self._numbers(rows).absent
        return rows if absent is None else rows.among(rows.number_array()[~absent])

    def _numbers(self, rows: Rows) -> Numbers:
        if self.weight not in rows.columns:
            raise no_column(self.weight, list(rows.columns))
        values = sequences.as_array(rows.columns[self.weight])
        if values.ndim != 1:
            raise MatroidValueError(
                f"column {self.weight!r} must have one value per row, not shape {values.shape}"
            )
        return rows.read(lambda place: read_finite(values, Reading(place, self.maximize)))

    def _weights(self, rows: Rows) -> NDArray[Any]:
        values = self._numbers(rows).values
        if values.dtype.kind == "f" and not self.is_real:
            raise RealWeights
        return sequences.packed(values, np.float64) if self.is_real else values


def _digests(rows: Rows) -> NDArray[np.int64]:
    """The library does not see an oracle's rows, so these let it notice when they change."""
    digests = (hashlib.blake2b(spelled(row), digest_size=8).digest() for row in rows.dicts())
    return np.frombuffer(b"".join(digests), np.int64)


def spelled(row: dict[Any, Any]) -> bytes:
    """A form by which rows compare, also where they hold NaN or arrays."""
    return repr([_plain(value) for value in row.values()]).encode(errors="surrogatepass")


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return value.tolist()
    if isinstance(value, set | frozenset):
        return sorted(map(repr, value))
    is_address = " at 0x" in repr(value) and not isinstance(value, str)  # which says nothing
    return None if is_address else value
