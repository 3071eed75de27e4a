"""A stream's keys, in the one spelling by which the library compares them from batch to batch."""

from __future__ import annotations

import decimal
import numbers
import unicodedata
import uuid
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidLimitError, MatroidTypeError, MatroidValueError
from matroidint._intake import arrow, labels, sequences, tables
from matroidint._intake.rows import Rows
from matroidint._native.library import Indices

Text = tuple[Indices, NDArray[np.uint8]]  # where each key starts, and their bytes


def keys_of(rows: Rows, name: Any) -> Indices | Text:
    if name not in rows.columns:
        raise tables.no_column(name, list(rows.columns))
    values = rows.read(lambda place: tables.complete(name, rows.columns[name], place))
    if arrow.is_arrow(values):
        values = arrow.stored(values)
        if arrow.is_text(values.type) or arrow.is_bytes(values.type):
            starts, text = arrow.text_of(values)
            return sequences.packed(starts, np.int64), text
        values = arrow.to_numpy(values)
    kind = values.dtype.kind
    if kind in "biu" or (kind == "f" and np.isfinite(values).all() and (values == np.trunc(values)).all()):
        return _integers(values, name)
    if kind in "mM":
        return np.arange(0, 16 * len(values) + 1, 16), labels.moments(values).view(np.uint8).ravel()
    return _from_objects(values, name)


def _from_objects(values: NDArray[Any], name: Any) -> Indices | Text:
    items = values.tolist()
    kinds = set(map(type, items))

    def are(*bases: type) -> bool:
        return all(issubclass(kind, bases) for kind in kinds)

    if are(numbers.Integral) or (are(decimal.Decimal) and all(item == item.to_integral() for item in items)):
        return _integers(values, name)
    if are(str):
        items = [item.encode(errors="surrogatepass") for item in items]
    elif are(uuid.UUID):
        items = [item.bytes for item in items]
    elif are(*labels.TIMES):
        items = [labels.canonical(item)[1] for item in items]
    elif not are(bytes):
        found = " and ".join(sorted(kind.__name__ for kind in kinds))
        raise MatroidTypeError(
            f"the keys in column {name!r} must be all integers, all text or all times, not {found}"
        )
    return sequences.starts(items), np.frombuffer(b"".join(items) or b" ", np.uint8)


def _integers(values: NDArray[Any], name: Any) -> Indices:
    if values.dtype.kind in "ufO" and not -(2**63) <= int(values.min()) <= int(values.max()) < 2**63:
        raise MatroidLimitError(f"column {name!r} has an integer that does not fit 64 bits with a sign")
    return sequences.packed(values, np.int64)


class Capacities:
    """A mapping by key. A text file's keys are composed text, also where they look like numbers."""

    def __init__(self, given: Mapping[Any, int]) -> None:
        self._by_key = {unicodedata.normalize("NFC", str(key)): value for key, value in given.items()}
        self._by_key |= {own: given[key] for own, key in labels.canonical_keys(given).items()}

    def of(self, keys: Any) -> Indices:
        codes, names = labels.distinct("the keys", [keys])
        found = [self._by_key.get(labels.canonical(name), self._by_key.get(name, -1)) for name in names]
        if -1 in found:
            raise MatroidValueError(f"there is no capacity for block {names[found.index(-1)]!r}")
        return np.array(found, np.int64)[codes]
