"""The shape of a delimited text file: its delimiter, its header, and the line of each record."""

from __future__ import annotations

import csv
import itertools
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from matroidint._errors import MatroidValueError
from matroidint._intake.files.encodings import Bytes

_DELIMITERS = "\t;|,"  # a comma may be a decimal mark, so it loses ties
_SAMPLE = 200
_END = "\ufdd0"  # a noncharacter, read after the last line to show whether a quote was left open


class Record(NamedTuple):
    line: int
    last_line: int
    cells: list[str]


def folded(name: Any) -> str:
    return " ".join(unicodedata.normalize("NFKC", str(name)).casefold().split())


class Delimited:
    def __init__(self, file: Bytes, encoding: str, delimiter: str | None) -> None:
        self.file, self.encoding = file, encoding
        with file.reading(), file.open_text(encoding) as text:
            self.start = list(itertools.islice(text, _SAMPLE))
        for line, content in enumerate(self.start, 1):
            if "\0" in content:
                raise self.error(line, "there is a NUL byte, so this is not a text or Parquet file")
        declared = re.fullmatch(r"sep=(.)\s*", self.start[0]) if self.start else None
        self.delimiter = delimiter or (declared[1] if declared else self._sniff())
        if len(self.delimiter) != 1 or self.delimiter in '"\r\n' or not self.delimiter.isascii():
            raise MatroidValueError(f"the delimiter must be one plain character, not {self.delimiter!r}")
        self.sample = list(itertools.islice(self.records(1 if declared else 0), _SAMPLE))

    def _sniff(self) -> str:
        def agreement(delimiter: str) -> int:
            try:
                widths = Counter(map(len, csv.reader(self.start, delimiter=delimiter, skipinitialspace=True)))
            except csv.Error:
                return 0
            return max((count for width, count in widths.items() if width > 1), default=0)

        best = max(_DELIMITERS, key=agreement)
        return best if agreement(best) else ","

    def error(self, line: int, cause: str) -> Exception:
        return MatroidValueError(f"{self.file.name}, line {line}: {cause}")

    def records(self, skipped_lines: int) -> Iterator[Record]:
        """The records that are not blank, with trimmed cells."""
        with self.file.reading(), self.file.open_text(self.encoding) as text:
            lines = itertools.chain(itertools.islice(text, skipped_lines, None), [_END])
            reader = csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True)
            line = skipped_lines + 1
            try:
                for cells in reader:
                    if cells and cells[-1].endswith(_END):
                        if cells != [_END]:
                            raise self.error(line, "a quote is opened and never closed")
                    elif any(cells := [cell.strip() for cell in cells]):
                        yield Record(line, skipped_lines + reader.line_num, cells)
                    line = skipped_lines + reader.line_num + 1
            except csv.Error as error:
                raise self.error(line, f"{error}; a quote may be left open") from None

    def first_full_record(self) -> Record:
        """The first record that is not a title or a comment."""
        if not self.sample:
            raise MatroidValueError(f"{self.file.name} is empty")

        def filled(record: Record) -> int:
            return 0 if record.cells[0].startswith(("#", "%")) else sum(map(bool, record.cells))

        least = min(2, max(map(filled, self.sample)))
        return next(record for record in self.sample if filled(record) >= least)

    def record_naming(self, names: Sequence[Any]) -> Record | None:
        """The first record that has as many of the names as any."""
        wanted = set(map(folded, names))

        def named(record: Record) -> int:
            return len(wanted.intersection(map(folded, record.cells)))

        best = max(self.sample, key=named, default=None)
        return best if best is not None and named(best) else None
