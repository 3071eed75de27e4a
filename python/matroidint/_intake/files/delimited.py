"""Text in which a delimiter, or any run of spaces, stands between the cells."""

from __future__ import annotations

import contextlib
import functools
import importlib.util
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from matroidint._errors import MatroidValueError
from matroidint._intake.files import note, regular
from matroidint._intake.files.encodings import LONGEST_LINE
from matroidint._intake.files.grid import SAMPLE, Body, Grid, Record
from matroidint._intake.files.header import folded
from matroidint._intake.files.source import Source

_DELIMITERS = "\t;|,"  # a comma may be a decimal mark, so it loses ties
_END = "\ufdd0"  # a noncharacter, read after the last line to show whether a quote was left open


@functools.cache
def _csv() -> Any:
    """A private instance of Python's reader, whose limit on a cell's length would otherwise be the host's."""
    spec = importlib.util.find_spec("_csv")
    assert spec is not None and spec.loader is not None
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.field_size_limit(LONGEST_LINE)
    return module


def is_comment(line: str, delimiter: str, is_at_top: bool) -> bool:
    """A label may start with the same marks, as "#1" does. Only edge lists have rows commented out."""
    if not line.startswith(("#", "%")):
        return False
    if delimiter == " " or delimiter not in line:
        return True
    return re.match("#+ " if is_at_top else r"#+ [-+.0-9]+\t[-+.0-9\s]*$", line) is not None


def _spaced(line: str) -> str:
    return line.replace("\t", " ").strip(" \r\n") + "\n"


class Delimited(Grid):
    delimiter: str

    def __init__(self, source: Source, encoding: str, delimiter: str | None) -> None:
        self.source, self.name, self.encoding = source, source.name, encoding
        with source.open_text(encoding) as text:
            first, start = text.readline(), list[str]()
            self._top = 0  # the lines above the first that is neither blank nor marked
            for number, line in enumerate(itertools.chain([first], text)):
                self._top += number == self._top and re.match(r'[#%]|"?sep=|\s*$', line) is not None
                if line.strip() and not re.match(r"[#%]+( |$)", line) and len(start) < SAMPLE:
                    start.append(line)
                if len(start) == SAMPLE and self._top <= number:
                    break
        declared = re.fullmatch(r'"?sep=(.)"?\s*', first)
        self._declaration = 1 if declared else 0
        self.delimiter = delimiter or (declared[1] if declared else _sniff(start or [first]))
        if len(self.delimiter) != 1 or self.delimiter in '"\r\n' or not self.delimiter.isascii():
            raise MatroidValueError(f"the delimiter must be one plain character, not {self.delimiter!r}")
        self._is_guessed = not (delimiter or declared)

    @property
    def _runs(self) -> bool:
        return self.delimiter == " "

    def expect_only(self, column: Any) -> None:
        """Where the first column is all that is used, spaces are more likely part of its labels."""
        if not (self._runs and self._is_guessed):
            return
        lines = (folded(" ".join(record.cells)) for record in self.sample)
        if str(column) == "0" or folded(column) in lines:
            self.delimiter = ","
            del self.sample
            note(f"reading each line of {self.name} as one label; --delimiter ' ' splits it at spaces")

    def records(self, after: int = -1) -> Iterator[Record]:
        number = after = max(after, self._declaration)
        comments: list[Record] = []
        spanned: list[str] = []  # the lines of the record that is being read

        def lines(text: Iterable[str]) -> Iterator[str]:
            nonlocal number, after
            for line in itertools.islice(text, after, None):
                number += 1
                line = _spaced(line) if self._runs else line
                is_marked = number == after + 1 and line[0] in "#%"
                if is_marked and is_comment(line, self.delimiter, number <= self._top):
                    cells = line.lstrip("#%").split() if self._runs else line.split(self.delimiter)
                    comments.append(Record(number, number, [cell.strip() for cell in cells] or [""], True))
                    after = number
                    yield "\n"
                else:
                    spanned.append(line)
                    yield line
            yield _END

        with self.source.open_text(self.encoding) as text:
            try:
                for cells in _csv().reader(lines(text), delimiter=self.delimiter, skipinitialspace=True):
                    if comments:
                        yield comments.pop()
                    elif cells and cells[-1].endswith(_END):
                        if cells != [_END] or number > after:
                            raise self.error(after + 1, "a quote is opened and never closed")
                    elif len(spanned) > 1 and not self._is_well_quoted("".join(spanned)):
                        raise self.error(after + 1, f"a quote is left open until line {number}")
                    elif any(cells := [cell.strip() for cell in cells]):
                        yield Record(after + 1, number, cells)
                    after = number
                    spanned.clear()
            except _csv().Error as error:
                raise self.error(after + 1, f"{error}; a quote may be left open") from None

    def _is_well_quoted(self, record: str) -> bool:
        """Text after a closing quote shows that it was meant to open another cell."""
        text = record if self._runs else re.sub('" +', '"', record)
        try:
            list(_csv().reader([text], delimiter=self.delimiter, skipinitialspace=True, strict=True))
        except _csv().Error:
            return False
        return True

    def blocks(self, body: Body) -> Iterator[list[Any]]:
        """PyArrow reads while the file is regular. From where it is not, Python does."""
        delivered, after = 0, max(body.after, self._declaration)
        if self.encoding.startswith("utf-8"):
            with contextlib.suppress(regular.Irregular):
                for block in regular.blocks(self.source, self.delimiter, after, body.width):
                    delivered += len(block[0])
                    yield block
                return
        yield from self._blocks_of(body, itertools.islice(self.data(after), delivered, None))


def _sniff(lines: list[str]) -> str:
    def agreement(delimiter: str) -> int:
        own = map(_spaced, lines) if delimiter == " " else lines
        try:
            widths = Counter(map(len, _csv().reader(own, delimiter=delimiter, skipinitialspace=True)))
        except _csv().Error:
            return 0
        return max((count for width, count in widths.items() if width > 1), default=0)

    best = max(_DELIMITERS, key=agreement)
    if agreement(" ") > 2 * agreement(best):  # labels have spaces too, so spaces must win clearly
        return " "
    return best if agreement(best) else ","
