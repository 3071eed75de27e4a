"""Numbers as people type them, in a column of Arrow text.

What holds for a whole column (its decimal mark, its unit, whether it is integers) is decided from the
whole column, so that no number depends on the block in which it is read.
"""

from __future__ import annotations

import contextlib
import functools
import re
from collections.abc import Callable, Iterable
from typing import Any

from matroidint._errors import optional
from matroidint._intake.arrow import characters
from matroidint._intake.files import note

_INTEGER = r"^-?[0-9]+$"
_NUMBER = r"^-?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$"
_INFINITY = r"^(-?)\+?(?i:inf|infinity|\x{221e})$"
_SPACES = r"[ '\x{a0}\x{202f}\x{2009}\x{2019}]"
# Only here can a point or a comma be either the decimal mark or a thousands separator.
_EITHER = r"^-?[1-9][0-9]{0,2}[.,][0-9]{3}$"
# Other letters may be a multiple, as in "5 MIO", and a cent is one too.
_CURRENCY_NAMES = (
    "AED|ARS|AUD|BDT|BGN|BRL|CAD|CHF|CLP|CNY|COP|CZK|DKK|EGP|EUR|GBP|HKD|HUF|IDR|ILS|INR|ISK|JPY|KES|KRW|MXN|"
    "MYR|NGN|NOK|NZD|PEN|PHP|PKR|PLN|RMB|RON|RSD|RUB|SAR|SEK|SGD|THB|TRY|TWD|UAH|USD|VND|ZAR|"
    "kr[.]?|Fr[.]|z\u0142|K\u010d|Ft"
)
_CURRENCY = rf"(?:A|AU|C|CA|HK|MX|NT|NZ|R|S|US)\$|[^\P{{Sc}}\x{{a2}}\x{{ffe0}}]|{_CURRENCY_NAMES}"
_WITH_UNIT = (
    rf"^(?P<sign>[-+]?)(?P<before>(?:{_CURRENCY}|%)?){_SPACES}?"
    rf"(?P<number>[-+]?[.,]?[0-9](?:.*[0-9])?[.,]?){_SPACES}?(?P<after>(?:{_CURRENCY}|%)?)$"
)


def is_word(cell: str) -> bool:
    """Whether a cell might be a title: it is neither a number nor a sign that one is missing."""
    number = rf"[-+\u2212(]?({_CURRENCY_NAMES}|[A-Z]{{0,2}}[^\w\s#])?\s?[-+\u2212(]?[.,]?[0-9]"
    missing = r"[-+]?(inf|infinity|\u221e|nan|n/?a|null|none|[-?\u2013]*|#\S+[!?]|#n/a)"
    return not re.match(number, cell) and not re.fullmatch(missing, cell, re.I)


class BadNumber(Exception):
    def __init__(self, row: int, cause: str, *, is_text: bool = False) -> None:
        self.row, self.cause, self.is_text = row, cause, is_text


def _matches(cells: Any, pattern: str) -> Any:
    return optional("pyarrow.compute").match_substring_regex(cells, pattern)


def _replaced(cells: Any, pattern: str, replacement: str) -> Any:
    return optional("pyarrow.compute").replace_substring_regex(cells, pattern, replacement)


def _first(flags: Any, value: bool = True) -> int:
    return int(flags.index(value).as_py())


def _parted(cells: Any) -> tuple[Any, Any]:
    """Each cell's number, with a plain sign, and its unit. Accountants put a loss in brackets."""
    compute = optional("pyarrow.compute")
    cells = _replaced(compute.replace_substring(cells, "\u2212", "-"), r"^([^0-9(]*)\((.*)\)$", r"-\1\2")
    parts = compute.extract_regex(cells, _WITH_UNIT)
    sign, before, number, after = parts.flatten()
    numbers = compute.coalesce(compute.binary_join_element_wise(sign, number, ""), cells)
    units = compute.binary_join_element_wise(before, after, "").fill_null("")
    has_both = compute.and_(compute.not_equal(before, ""), compute.not_equal(after, "")).fill_null(False)
    numbers = compute.if_else(has_both, cells, numbers)
    return _replaced(numbers, r"^\+([0-9.,])", r"\1"), units


class Numerals:
    """Reads one column, block by block. `everything` starts a reading of the whole of it."""

    def __init__(
        self, name: str, everything: Callable[[], Iterable[Any]], delimiter: str | None, mark: str | None
    ) -> None:
        self._name, self._everything, self._delimiter = name, everything, delimiter
        self.mark, self._has_told_of_mark = mark, mark is not None
        self._unit, self._has_plain, self._is_real = "", False, False

    def parse(self, cells: Any, first: int) -> Any:
        """Cells from row `first` on, as int64 if all are integers, and otherwise as float64."""
        arrow, others = optional("pyarrow"), characters(cells).tobytes().translate(None, b"0123456789-")
        if self.mark is None and (b"." in others or b"," in others):
            self.mark = self._find_mark()
        if self._unit != "%" and not others.translate(None, b"eE+" if self.mark == "," else b"eE+."):
            with contextlib.suppress(arrow.ArrowInvalid):
                numbers = cells.cast(arrow.float64() if others else arrow.int64())
                if not others or _first(optional("pyarrow.compute").is_inf(numbers)) < 0:
                    self._has_plain = self._has_plain or bool(numbers.to_numpy().any())
                    return numbers
        try:
            return self._cast(self._plain(cells))
        except BadNumber as bad:
            bad.row += first
            raise

    def _find_mark(self) -> str:
        """The mark that the first telling cell shows, or else the one that goes with the delimiter."""
        compute, seen, doubtful = optional("pyarrow.compute"), 0, None
        usual = "," if self._delimiter == ";" else "."
        for block in self._everything():
            for start in range(0, len(block), 1024):  # the first few cells nearly always tell
                cells, units = _parted(block[start : start + 1024])
                either = _matches(cells, _EITHER)
                if (i := _first(compute.and_not(_matches(cells, "[0-9][.,]|[.,][0-9]"), either))) >= 0:
                    marks = [character for character in cells[i].as_py() if character in ".,"]
                    return str(marks[-1]) if marks.count(marks[-1]) == 1 else _other(marks[-1])
                # Where dollars and pounds are at home, a comma is never decimal.
                has_foreign_comma = compute.and_(_matches(units, r"[$\x{a3}]"), _matches(cells, ","))
                unusual = compute.or_(compute.match_substring(cells, _other(usual)), has_foreign_comma)
                unusual = compute.and_(either, unusual)
                if doubtful is None and (i := _first(unusual)) >= 0:
                    doubtful = seen + i
                seen += len(cells)
        if doubtful is not None:
            cause = (
                "could have a decimal mark or a thousands separator; say which mark is decimal (--decimal)"
            )
            raise BadNumber(doubtful, cause)
        return usual

    def _plain(self, cells: Any) -> Any:
        """With no unit and no thousands separator, and a point for the mark."""
        compute, mark = optional("pyarrow.compute"), self.mark or "."
        cells, units = _parted(cells)
        self._check_units(cells, units)
        separator = f"([{_other(mark)}]|{_SPACES})"
        is_grouped = _matches(cells, rf"^-?[1-9][0-9]{{0,2}}({separator}[0-9]{{3}})+([{mark}][0-9]*)?$")
        if (
            not self._has_told_of_mark
            and (i := _first(compute.and_(is_grouped, _matches(cells, _EITHER)))) >= 0
        ):
            self._has_told_of_mark, text = True, cells[i].as_py()
            whole = text.replace(_other(mark), "")
            note(f"reading {text!r} as {whole}, since {self._name} has {mark!r} as its decimal mark")
        cells = compute.if_else(is_grouped, _replaced(cells, separator, ""), cells)
        if mark == ",":  # a point that is left fits neither reading, and becomes a comma to fail later
            cells = compute.if_else(_matches(cells, r"\."), ",", compute.replace_substring(cells, ",", "."))
        return compute.if_else(
            compute.equal(units, "%"), compute.binary_join_element_wise(cells, "e-2", ""), cells
        )

    def _check_units(self, cells: Any, units: Any) -> None:
        """A currency may be left off some cells. A percent sign may not, since it changes the number."""
        compute = optional("pyarrow.compute")
        is_plain = compute.and_(compute.equal(units, ""), _matches(cells, "[1-9]"))
        faults = []
        if not self._unit and (i := _first(compute.not_equal(units, ""))) >= 0:
            self._unit = units[i].as_py()
            example = "45% as 0.45" if self._unit == "%" else f"its amounts without the {self._unit}"
            note(f"in {self._name}, reading {example}")
            if self._unit == "%" and (self._has_plain or is_plain[:i].true_count):
                faults.append(i)
                is_plain = compute.and_(is_plain, False)
        is_other = compute.and_(compute.not_equal(units, ""), compute.not_equal(units, self._unit))
        faults.append(_first(compute.or_(is_other, is_plain) if self._unit == "%" else is_other))
        if faults := [i for i in faults if i >= 0]:
            raise BadNumber(min(faults), "has another unit than the numbers before it; give them all in one")
        self._has_plain = self._has_plain or bool(is_plain.true_count)

    def _cast(self, cells: Any) -> Any:
        arrow, compute = optional("pyarrow"), optional("pyarrow.compute")
        is_infinite = _matches(cells, _INFINITY)
        if (i := _first(compute.or_(_matches(cells, _NUMBER), is_infinite), False)) >= 0:
            cause = "is not a number" + (" with a decimal comma" if self.mark == "," else "")
            raise BadNumber(i, cause, is_text=True)
        if not self._is_real and _first(_matches(cells, _INTEGER), False) < 0:
            with contextlib.suppress(arrow.ArrowInvalid):
                return cells.cast(arrow.int64())
            if not any(
                _first(_matches(self._plain(own), _INTEGER), False) >= 0 for own in self._everything()
            ):
                fits = [len(text) < 99 and -(2**63) <= int(text) < 2**63 for text in cells.to_pylist()]
                raise BadNumber(fits.index(False), "is too large for an exact integer")
            self._is_real = True
        if is_infinite.true_count and self._has_long_integers:
            cause = "stands among integers that would be rounded beside it; leave out what may not be chosen"
            raise BadNumber(_first(is_infinite), cause)
        numbers = _replaced(cells, _INFINITY, r"\1inf").cast(arrow.float64())
        if (i := _first(compute.and_not(compute.is_inf(numbers), is_infinite))) >= 0:
            raise BadNumber(i, "is too large")
        return numbers

    @functools.cached_property
    def _has_long_integers(self) -> bool:
        """Whether all the finite cells are integers, and a float cannot hold one of them."""
        found = False
        for cells in self._everything():
            if _matches(cells, f"{_INTEGER}|{_INFINITY}").false_count:
                return False
            long = cells.filter(_matches(cells, "^-?[0-9]{16,19}$")).to_pylist()
            found = found or any(float(text) != int(text) for text in long)
        return found


def _other(mark: str) -> str:
    return "," if mark == "." else "."
