"""Numbered rows, by column: a batch of a stream, or the part of one that is kept."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from matroidint._errors import MatroidTypeError, MatroidValueError, optional
from matroidint._intake import sequences

Columns = dict[Any, Any]  # of NumPy or Arrow arrays


def is_arrow(values: Any) -> bool:
    return type(values).__module__.startswith("pyarrow")


def columns_of(batch: Any) -> Columns:
    """From a dict of arrays, a DataFrame, an Arrow batch or table, or a structured array."""
    if is_arrow(batch) and hasattr(batch, "schema"):
        pairs: Iterable[tuple[Any, Any]] = zip(batch.schema.names, batch.columns, strict=True)
    elif isinstance(batch, Mapping) or hasattr(batch, "iloc"):
        pairs = batch.items()
    elif isinstance(batch, np.ndarray) and batch.dtype.names:
        pairs = ((name, batch[name]) for name in batch.dtype.names)
    else:
        raise MatroidTypeError(
            f"a batch must be a dict of arrays, a DataFrame or an Arrow batch, not {type(batch).__name__}"
        )
    columns: Columns = {}
    for name, values in pairs:
        if name in columns:
            raise MatroidValueError(f"a batch has two columns named {name!r}")
        columns[name] = _column(name, values)
    if len(lengths := {len(values) for values in columns.values()}) > 1:
        raise MatroidValueError(f"the columns of a batch differ in length: {sorted(lengths)}")
    return columns


def _column(name: Any, values: Any) -> Any:
    if getattr(getattr(values, "dtype", None), "storage", None) == "pyarrow":
        values = optional("pyarrow").array(values)
    if is_arrow(values):
        values = values.combine_chunks() if hasattr(values, "chunks") else values
        return values.dictionary_decode() if hasattr(values, "dictionary") else values
    if hasattr(getattr(values, "dtype", None), "na_value") and getattr(values, "hasnans", False):
        return values.to_numpy(object)  # or nullable integers would be rounded to floats
    if sequences.is_array(values) and np.ndim(values) > 0:
        return sequences.unmasked(f"column {name!r}", values)
    items = sequences.ordered(f"column {name!r}", values)
    return np.fromiter(items, object, len(items))
