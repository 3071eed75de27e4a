"""The reader of labels: any hashables, as integers."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidTypeError, MatroidValueError, optional
from matroidint._intake import arrow, sequences
from matroidint._native.library import Indices

TIMES = (np.datetime64, np.timedelta64, datetime.date, datetime.timedelta)


def is_missing(label: Any) -> bool:
    try:
        return bool(label != label)
    except TypeError:  # pandas.NA
        return True


def first_missing(column: Any) -> int | None:
    """The first null, None, NaN, NaT or masked entry."""
    if arrow.is_arrow(column):
        if not column.null_count and not optional("pyarrow").types.is_floating(column.type):
            return None
        flags = column.is_null(nan_is_null=True).to_numpy(zero_copy_only=False)
    elif sequences.is_masked(column):
        flags = np.ma.getmaskarray(column)
    elif column.dtype.kind in "fmM":
        flags = np.isnan(column)
    elif column.dtype.kind in "OT" and not set(map(type, items := column.tolist())) <= {int, str}:
        flags = np.array(
            [item is None or (isinstance(item, Hashable) and is_missing(item)) for item in items]
        )
    else:
        return None
    return int(flags.argmax()) if flags.any() else None


def encode(
    name: str, labels: NDArray[Any] | list[Any], element_at: Callable[[int], int] = int
) -> tuple[Indices, list[Any] | None]:
    """Give equal labels equal integers. `element_at` says whose label is at a position.

    Returns the integers and the label of each, or None where the labels were integers already. The
    integers may then be the caller's own array.
    """
    if isinstance(labels, np.ndarray) and np.can_cast(labels.dtype, np.int64):
        return sequences.packed(labels, np.int64), None
    codes, found = _numbered(name, labels)
    if not set(map(type, found)) <= {int, str}:
        for code, label in enumerate(found):
            if is_missing(label):
                element = element_at(int(np.argmax(codes == code)))
                raise MatroidValueError(f"{name} has a missing label ({label}) at element {element}")
    return codes, found


def distinct(name: str, columns: Sequence[Any]) -> tuple[Indices, list[Any]]:
    """Number the labels of columns that lack none, in the order in which they first appear."""
    if all(arrow.is_arrow(column) and arrow.is_text(column.type) for column in columns):
        pyarrow = optional("pyarrow")
        text = pyarrow.concat_arrays([column.cast(pyarrow.large_string()) for column in columns])
        encoded = text.dictionary_encode()
        return encoded.indices.to_numpy().astype(np.int64), encoded.dictionary.to_pylist()
    arrays = [sequences.as_array(column) for column in columns]
    if len({array.dtype.kind for array in arrays}) > 1 or arrays[0].dtype.kind not in "biufUSmM":
        return _numbered(name, [label for array in arrays for label in sequences.listed(name, array)])
    values, firsts, codes = np.unique(np.concatenate(arrays), return_index=True, return_inverse=True)
    order = firsts.argsort()
    return order.argsort()[codes].astype(np.int64), sequences.listed(name, values[order])


def _numbered(name: str, labels: NDArray[Any] | list[Any]) -> tuple[Indices, list[Any]]:
    if isinstance(labels, np.ndarray) and labels.dtype.kind in "ufUSmM":
        values, codes = np.unique(labels, return_inverse=True)
        return codes.astype(np.int64, copy=False), sequences.listed(name, values)
    labels = sequences.listed(name, labels)
    try:
        found = list(dict.fromkeys(labels))
    except TypeError as error:
        raise MatroidTypeError(f"the labels in {name} must be hashable: {error}") from None
    numbers: Sequence[int] = range(len(found))
    spellings = found
    if any(issubclass(kind, TIMES) for kind in set(map(type, found))):
        firsts: dict[Any, tuple[int, Any]] = {}
        numbers = [firsts.setdefault(canonical(label), (len(firsts), label))[0] for label in found]
        found = [label for _, label in firsts.values()]
    code_of = dict(zip(spellings, numbers, strict=True))
    return np.fromiter(map(code_of.__getitem__, labels), np.int64, len(labels)), found


def moments(times: NDArray[Any]) -> Indices:
    """Whole seconds and attoseconds for each time or span, which are the same in every unit.

    A span has a bit set above its attoseconds, so that it never equals a time.
    """
    unit, mark = np.datetime_data(times.dtype)[0], (times.dtype.kind == "m") << 62
    if unit in ("ms", "us", "ns", "ps", "fs", "as"):
        each = 1000 ** ("ms", "us", "ns", "ps", "fs", "as").index(unit) * 1000
        seconds, rest = np.divmod(times.astype(f"{times.dtype.char}8[{unit}]").astype(np.int64), each)
        return np.stack([seconds, rest * (10**18 // each) + mark], axis=1)
    seconds = times.astype(f"{times.dtype.char}8[s]").astype(np.int64)
    return np.stack([seconds, np.full_like(seconds, mark)], axis=1)


def canonical(label: Any) -> Any:
    """One spelling for a time, whatever its type, its unit and its zone. Any other label stays as it is."""
    if not isinstance(label, TIMES) or is_missing(label):
        return label
    time: Any = label
    if hasattr(time, "to_numpy"):  # pandas has nanoseconds
        time = time.to_numpy()
    elif isinstance(time, datetime.datetime) and time.tzinfo is not None:
        time = time.astimezone(datetime.timezone.utc).replace(tzinfo=None)
    is_span = isinstance(time, np.timedelta64 | datetime.timedelta)
    kind: Any = np.timedelta64 if is_span else np.datetime64
    return kind, moments(np.array([kind(time)])).tobytes()


def respelled(mapping: Mapping[Any, Any], labels: Sequence[Any]) -> Mapping[Any, Any]:
    """A mapping whose times are spelled as they are among some labels."""
    if not len(labels) or not isinstance(labels[0], TIMES):
        return mapping
    own = {canonical(label): label for label in labels}
    return {own.get(time, key): mapping[key] for time, key in canonical_keys(mapping).items()}


def canonical_keys(mapping: Mapping[Any, Any]) -> dict[Any, Any]:
    """Each key by its one spelling. Two keys for the same time must have the same value."""
    keys: dict[Any, Any] = {}
    for key in mapping:
        first = keys.setdefault(canonical(key), key)
        if first is not key and mapping[first] != mapping[key]:
            raise MatroidValueError(
                f"{first!r} and {key!r} are the same label, but are given different values"
            )
    return keys
