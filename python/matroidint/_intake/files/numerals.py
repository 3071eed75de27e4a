"""Numbers as people type them, in a column of Arrow text."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from matroidint._errors import optional

_INTEGER = r"^-?[0-9]+$"
_NUMBER = r"^-?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$"
_SPACES = r"[ '\x{a0}\x{202f}\x{2009}\x{2019}]"
# Only here can a point or a comma be either the decimal mark or a thousands separator.
_EITHER = r"^[-+\x{2212}]?[1-9][0-9]{0,2}[.,][0-9]{3}$"


class BadNumber(Exception):
    def __init__(self, index: int, cause: str) -> None:
        self.index, self.cause = index, cause


def _matches(cells: Any, pattern: str) -> Any:
    return optional("pyarrow.compute").match_substring_regex(cells, pattern)


def _first(flags: Any, value: bool = True) -> int:
    return int(flags.index(value).as_py())


def _grouped(separator: str, decimal: str) -> str:
    return rf"^[-+\x{{2212}}]?[1-9][0-9]{{0,2}}({separator}[0-9]{{3}})+([{decimal}][0-9]*)?$"


def depends_on_mark(cells: Any, delimiter: str) -> bool:
    """Whether these cells could be read otherwise than with a decimal point."""
    return _first(_matches(cells, "[.,]" if delimiter == ";" else r",|\..*\.")) >= 0


def decimal_mark(column: Iterable[Any], delimiter: str) -> str:
    """The mark that the first telling cell shows, or else the one that goes with the delimiter."""
    compute, seen, doubtful = optional("pyarrow.compute"), 0, None
    for cells in column:
        either = _matches(cells, _EITHER)
        if (i := _first(compute.and_not(_matches(cells, "[.,]"), either))) >= 0:
            marks = [character for character in cells[i].as_py() if character in ".,"]
            return str(marks[-1]) if marks.count(marks[-1]) == 1 else {".": ",", ",": "."}[marks[-1]]
        if (
            doubtful is None
            and (i := _first(compute.and_(either, _matches(cells, r"\." if delimiter == ";" else ",")))) >= 0
        ):
            doubtful = seen + i
        seen += len(cells)
    if doubtful is not None:
        raise BadNumber(
            doubtful,
            "could have a decimal mark or a thousands separator; say which mark is decimal (--decimal)",
        )
    return "," if delimiter == ";" else "."


def parse(cells: Any, decimal: str) -> Any:
    """An array of int64 if every cell is an integer, and otherwise of float64."""
    arrow, compute = optional("pyarrow"), optional("pyarrow.compute")
    if _first(_matches(cells, _INTEGER), False) >= 0:
        separators = f"([{'.' if decimal == ',' else ','}]|{_SPACES})"
        ungrouped = compute.replace_substring_regex(cells, separators, "")
        cells = compute.if_else(_matches(cells, _grouped(separators, decimal)), ungrouped, cells)
        if decimal == ",":  # a point that is left fits neither reading, and becomes a comma to fail below
            cells = compute.if_else(_matches(cells, r"\."), ",", compute.replace_substring(cells, ",", "."))
        cells = compute.replace_substring_regex(
            compute.replace_substring(cells, "\u2212", "-"), r"^\+([0-9.])", r"\1"
        )
        if (i := _first(_matches(cells, _NUMBER), False)) >= 0:
            raise BadNumber(i, "is not a number" + (" with a decimal comma" if decimal == "," else ""))
    if _first(_matches(cells, _INTEGER), False) >= 0:
        numbers = cells.cast(arrow.float64())
        if (i := _first(compute.is_inf(numbers))) >= 0:
            raise BadNumber(i, "is too large")
        return numbers
    try:
        return cells.cast(arrow.int64())
    except arrow.ArrowInvalid:
        large = next(i for i, text in enumerate(cells.to_pylist()) if not -(2**63) <= float(text) < 2**63)
        raise BadNumber(large, "is too large for an exact integer") from None
