"""Labels as people type them: one spelling for the same text, and a word about what looks like a mistake."""

from __future__ import annotations

import unicodedata
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

from matroidint._errors import optional
from matroidint._intake.arrow import characters
from matroidint._intake.files.header import folded

_TOTALS = frozenset(("total", "totals", "grand total", "sum", "gesamt", "summe", "totaal", "totale"))


def composed(cells: Any) -> Any:
    """An accented letter as one character, where some systems write two."""
    if characters(cells).max(initial=0) < 128:
        return cells
    encoded = cells.dictionary_encode()
    labels = encoded.dictionary.to_pylist()
    if all(unicodedata.is_normalized("NFC", label) for label in labels):
        return cells
    labels = [unicodedata.normalize("NFC", label) for label in labels]
    return optional("pyarrow").array(labels, cells.type).take(encoded.indices)


def report_lookalikes(what: str, parts: Sequence[Any]) -> None:
    """The parts are Arrow arrays of text."""
    arrow, compute = optional("pyarrow"), optional("pyarrow.compute")
    labels = arrow.chunked_array(
        [part.cast(arrow.large_string()) for part in parts], arrow.large_string()
    ).unique()
    plain = compute.utf8_lower(compute.utf8_trim_whitespace(labels))
    if b"  " in (text := characters(plain).tobytes()) or not text.isascii():
        visible = compute.replace_substring_regex(plain, r"\p{Cf}", "")
        plain = compute.replace_substring_regex(visible, r"\p{Zs}+", " ")
    counts = plain.value_counts()
    shared = counts.field(0).filter(compute.greater(counts.field(1), 1))
    if len(shared):
        one, other = labels.filter(compute.equal(plain, shared[0]))[:2].to_pylist()
        more = f", as do {len(shared) - 1:,} more such pairs" if len(shared) > 1 else ""
        warnings.warn(f"{one!r} and {other!r} in {what} count as two labels{more}", stacklevel=1)


def rows_like(cells: Sequence[str], block: Sequence[Any]) -> list[int]:
    """The rows of some columns of text that have these cells. The first may follow a byte-order mark."""
    compute = optional("pyarrow.compute")
    rows = compute.indices_nonzero(compute.ends_with(block[0], cells[0]))
    rows = rows.filter(compute.equal(compute.utf8_ltrim(block[0].take(rows), "\ufeff"), cells[0]))
    for cell, column in zip(cells[1:], block[1:], strict=False):
        rows = rows.filter(compute.equal(column.take(rows), cell))
    return list(rows.to_pylist())


def report_total(what: str, labels: Iterable[Any]) -> None:
    for label in labels:
        if isinstance(label, str) and folded(label).rstrip(":") in _TOTALS:
            warnings.warn(
                f"{what} is labelled {label!r} and is read as data; if it is a sum, remove it", stacklevel=1
            )
            return
