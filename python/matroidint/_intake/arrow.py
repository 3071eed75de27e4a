"""Arrow's many layouts, brought down to the few that all of its functions take."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import optional


def is_arrow(values: Any) -> bool:
    return type(values).__module__.startswith("pyarrow")


def is_exporter(data: Any) -> bool:
    """Whether it has the Arrow C interface."""
    return hasattr(data, "__arrow_c_stream__") or hasattr(data, "__arrow_c_array__")


def is_text(kind: Any) -> bool:
    return str(kind) in ("string", "large_string")


def is_bytes(kind: Any) -> bool:
    return str(kind).startswith(("binary", "large_binary", "fixed_size_binary"))


def plain(values: Any) -> Any:
    """One array with the same values, and with no dictionary, runs or views."""
    arrow = optional("pyarrow")
    if hasattr(values, "chunks"):
        chunks = [plain(chunk) for chunk in values.chunks]
        if len(chunks) == 1:
            return chunks[0]
        return arrow.concat_arrays(chunks) if chunks else arrow.nulls(0, _plain_type(values.type))
    if isinstance(values, arrow.DictionaryArray):
        return plain(values.dictionary).take(values.indices)
    if isinstance(values, arrow.RunEndEncodedArray):
        rows = np.arange(values.offset, values.offset + len(values))
        return plain(values.values).take(values.run_ends.to_numpy().searchsorted(rows, "right"))
    if (kind := _plain_type(values.type)) == values.type:
        return values
    if isinstance(values, arrow.ExtensionArray):
        return plain(values.storage)
    if not arrow.types.is_nested(kind):
        return values.cast(kind)
    return arrow.array(values.to_pylist(), kind)  # Arrow's casts of nested views are not all right


def _plain_type(kind: Any) -> Any:
    arrow = optional("pyarrow")
    if str(kind) in ("string_view", "binary_view"):
        return arrow.large_string() if str(kind) == "string_view" else arrow.large_binary()
    if isinstance(kind, arrow.BaseExtensionType):
        storage = _plain_type(kind.storage_type)
        return kind if storage == kind.storage_type else storage
    if arrow.types.is_dictionary(kind) or arrow.types.is_run_end_encoded(kind):
        return _plain_type(kind.value_type)
    if "_view" not in str(kind) and "run_end" not in str(kind):
        return kind
    if arrow.types.is_struct(kind):
        return arrow.struct([field.with_type(_plain_type(field.type)) for field in kind])
    if arrow.types.is_map(kind):
        return arrow.map_(_plain_type(kind.key_type), _plain_type(kind.item_type))
    return arrow.large_list(_plain_type(kind.value_type)) if hasattr(kind, "value_type") else kind


def stored(values: Any) -> Any:
    """A plain array as what it is made of, such as the bytes of a UUID."""
    return getattr(values, "storage", values)


def to_list(values: Any) -> list[Any]:
    """A plain array. Times that Python's types cannot hold become NumPy's."""
    try:
        return list(values.to_pylist())
    except (OverflowError, ValueError):
        if not optional("pyarrow").types.is_temporal(values.type):
            raise
        return [None if own != own else own for own in values.to_numpy(zero_copy_only=False)]


def to_numpy(values: Any) -> NDArray[Any]:
    """A plain array. Nulls become None, where Arrow would make NaN of them and floats of the rest."""
    if values.null_count or hasattr(values, "storage"):
        return np.fromiter(to_list(values), object, len(values))
    return np.asarray(values.to_numpy(zero_copy_only=False))


def _starts(texts: Any) -> NDArray[Any]:
    """Where each text or bytes value starts in its buffer, and where the last one ends."""
    kind = np.dtype(np.int64 if str(texts.type).startswith("large") else np.int32)
    if not len(texts):
        return np.zeros(1, kind)
    return np.frombuffer(texts.buffers()[1], kind, len(texts) + 1, kind.itemsize * texts.offset)


def text_of(values: Any) -> tuple[NDArray[np.int64], NDArray[np.uint8]]:
    """Where each text or bytes value starts, and the buffer that they lie in."""
    large = values.cast(optional("pyarrow").large_binary())
    return _starts(large), np.frombuffer(large.buffers()[2] or b" ", np.uint8)


def characters(texts: Any) -> NDArray[np.uint8]:
    """The bytes of all the text in an array, where they lie."""
    starts = _starts(texts)
    return np.frombuffer(texts.buffers()[2] or b"", np.uint8)[starts[0] : starts[-1]]


def has_empty(texts: Any) -> bool:
    starts = _starts(texts)
    return bool((starts[1:] == starts[:-1]).any())
