"""Turns rows into an mi_batch, with no Python loop over integer or Arrow columns."""

from __future__ import annotations

import hashlib
import numbers
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidLimitError, MatroidTypeError, MatroidValueError, optional
from matroidint._intake import arguments, sequences
from matroidint._intake.labels import encode, is_missing
from matroidint._intake.rows import Rows
from matroidint._intake.tables import is_arrow
from matroidint._native import abi
from matroidint._native.library import address
from matroidint._streams.constraints import Graphic, Oracle, Partition

Constraint = Partition | Graphic | Oracle


class RealWeights(Exception):
    """A stream that began with integer weights has floats, and must start again."""


@dataclass(frozen=True)
class Layout:
    """What the library reads of each row."""

    constraints: tuple[Constraint, Constraint]
    weight: Any = None
    is_real: bool = False

    def __post_init__(self) -> None:
        for name, constraint in zip(("m1", "m2"), self.constraints, strict=True):
            if not isinstance(constraint, Partition | Graphic | Oracle):
                raise MatroidTypeError(
                    f"{name} must be a stream.Partition, Graphic or Oracle, not {type(constraint).__name__}"
                )
        for column in *self.keys, self.weight:
            arguments.name("a column", column)

    @property
    def key_columns(self) -> list[list[Any]]:
        return [
            [c.column] if isinstance(c, Partition) else [c.tail, c.head] if isinstance(c, Graphic) else []
            for c in self.constraints
        ]

    @property
    def keys(self) -> list[Any]:
        return [name for names in self.key_columns for name in names]

    def renamed(self, names: Mapping[Any, Any]) -> Layout:
        def rename(c: Constraint) -> Constraint:
            if isinstance(c, Partition):
                return Partition(names[c.column], c.capacity)
            return Graphic(names[c.tail], names[c.head]) if isinstance(c, Graphic) else c

        return Layout(
            (rename(self.constraints[0]), rename(self.constraints[1])), names.get(self.weight), self.is_real
        )

    @property
    def has_oracle(self) -> bool:
        return any(isinstance(constraint, Oracle) for constraint in self.constraints)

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
            columns = [_keys(rows, name) for name in names] or [_digests(rows)]
            for keys, column in zip(batch.keys[side], columns, strict=False):
                if isinstance(column, tuple):
                    keys.offsets, keys.text = point(column[0]), point(column[1])
                else:
                    keys.ints = point(column)
            if isinstance(constraint, Partition) and isinstance(constraint.capacity, Mapping):
                batch.capacities[side] = point(
                    _capacities(rows.columns[constraint.column], constraint.capacity)
                )
        return alive

    def _weights(self, rows: Rows) -> NDArray[Any]:
        values = np.asarray(_column(rows, self.weight))
        if values.dtype.kind not in "biuf":
            items = values.tolist()
            for i, item in enumerate(items):
                if not isinstance(item, numbers.Number) or isinstance(item, complex):
                    raise MatroidTypeError(
                        f"the weight of row {rows.numbers[i]} is {item!r}, which is not a real number"
                    )
            integers = all(isinstance(item, numbers.Integral) for item in items)
            values = _int64(values, self.weight) if integers else values.astype(np.float64)
        if self.is_real:
            return sequences.packed(values, np.float64)
        if values.dtype.kind == "f":
            raise RealWeights
        return _int64(values, self.weight)


def _column(rows: Rows, name: Any) -> Any:
    if name not in rows.columns:
        raise MatroidValueError(
            f"there is no column {name!r}; the columns are {', '.join(map(repr, rows.columns))}"
        )
    values = rows.columns[name]
    if is_arrow(values) and values.null_count:
        raise _missing(rows, name, values.is_null().index(True).as_py())
    if getattr(values, "ndim", 1) != 1:
        raise MatroidValueError(f"column {name!r} must have one value per row, not shape {values.shape}")
    return values


def _missing(rows: Rows, name: Any, i: int) -> Exception:
    return MatroidValueError(f"column {name!r} has no value in row {rows.numbers[i]}")


def _int64(values: NDArray[Any], name: Any) -> NDArray[np.int64]:
    if values.dtype.kind in "ufO" and not -(2**63) <= int(values.min()) <= int(values.max()) < 2**63:
        raise MatroidLimitError(f"column {name!r} has an integer that does not fit 64 bits with a sign")
    return sequences.packed(values, np.int64)


def _keys(rows: Rows, name: Any) -> NDArray[np.int64] | tuple[NDArray[np.int64], NDArray[np.uint8]]:
    """Integers, or the offsets and bytes of text."""
    values = _column(rows, name)
    if is_arrow(values):
        arrow = optional("pyarrow")
        if any(word in str(values.type) for word in ("string", "binary")):
            text = values.cast(arrow.large_binary())
            _, offsets, data = text.buffers()
            starts = np.frombuffer(offsets, np.int64, len(text) + 1, 8 * text.offset)
            return sequences.packed(starts, np.int64), np.frombuffer(data or b" ", np.uint8)
        values = values.to_numpy(zero_copy_only=False)
    if values.dtype.kind in "biu":
        return _int64(values, name)
    if values.dtype.kind in "mM":
        if np.isnat(values).any():
            raise _missing(rows, name, int(np.isnat(values).argmax()))
        values = values.astype(str)
    if values.dtype.kind == "f" and np.isfinite(values).all() and (values == np.trunc(values)).all():
        return _int64(values, name)
    items = values.tolist()
    kinds = set(map(type, items))
    if all(issubclass(kind, numbers.Integral) for kind in kinds):
        return _int64(values, name)
    if all(issubclass(kind, str) for kind in kinds):
        items = [item.encode(errors="surrogatepass") for item in items]
    elif kinds != {bytes}:
        if (
            i := next((i for i, item in enumerate(items) if item is None or is_missing(item)), None)
        ) is not None:
            raise _missing(rows, name, i)
        found = " and ".join(sorted(kind.__name__ for kind in kinds))
        raise MatroidTypeError(f"the keys in column {name!r} must be all integers or all text, not {found}")
    return sequences.starts(items), np.frombuffer(b"".join(items) or b" ", np.uint8)


def _capacities(keys: Any, capacity: Mapping[Any, int]) -> NDArray[np.int64]:
    if not is_arrow(keys) and keys.dtype.kind in "iu":
        distinct, codes = np.unique(keys, return_inverse=True)
        names = distinct.tolist()
    else:
        codes, labels = encode("the keys", sequences.listed("the keys", keys))
        names = labels or []
    # A CSV file's keys are text, also where they look like numbers.
    by_name = {**{str(key): value for key, value in capacity.items()}, **capacity}
    try:
        return np.array([by_name[name] for name in names], np.int64)[codes]
    except KeyError as error:
        raise MatroidValueError(f"there is no capacity for block {error.args[0]!r}") from None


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
    return (
        None if " at 0x" in repr(value) and not isinstance(value, str) else value
    )  # an address says nothing
