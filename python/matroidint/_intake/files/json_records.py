"""JSON Lines, or one JSON list, in which each row is an object."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from matroidint._errors import MatroidValueError
from matroidint._intake.files import note
from matroidint._intake.files.grid import Grid, Record, cell_of
from matroidint._intake.files.source import Source, room

_BYTES_AS_OBJECTS = 8  # for each byte of a list, which is parsed whole


def is_json(start: str) -> bool:
    return re.match(r'(\[\s*)?\{\s*("([^"\\]|\\.)*"\s*:|\})|\[\s*\]\s*$', start) is not None


class JsonRecords(Grid):
    """The first record, on line 0, has every key that any row has."""

    def __init__(self, source: Source, encoding: str, *, is_list: bool) -> None:
        self.source, self.name, self.encoding = source, source.name, encoding
        self._list: list[Any] | None = None
        if is_list:
            source.limit = room()
            source.require(_BYTES_AS_OBJECTS * sum(map(len, source.chunks())))
            with source.open_text(encoding) as text:
                self._list, self.unit = self._parsed(text.read(), 1), "item"
        keys, rows, blanks, first_blank = Counter[str](), 0, 0, 0
        for line, row in self._rows():
            keys.update(row.keys())
            rows += 1
            if not any(map(cell_of, row.values())):
                blanks, first_blank = blanks + 1, first_blank or line
        if blanks:
            more = f", and {blanks - 1:,} more like it" if blanks > 1 else ""
            note(f"skipping {self.unit} {first_blank} of {self.name}, which has no values{more}")
        self._keys = list(keys)
        if source.limit is not None:
            self.require_filled(rows * len(keys) - keys.total())

    def _parsed(self, text: str, line: int) -> Any:
        try:
            return json.loads(text)
        except (ValueError, RecursionError) as error:
            line += min(getattr(error, "lineno", 1) - 1, text.rstrip().count("\n"))
            cause = getattr(error, "msg", error)
            raise MatroidValueError(f"{self.name}, line {line}: this is not valid JSON ({cause})") from None

    def _rows(self) -> Iterator[tuple[int, dict[str, Any]]]:
        with self.source.open_text(self.encoding) as text:
            lines = ((at, self._parsed(line, at)) for at, line in enumerate(text, 1) if line.strip())
            for at, row in lines if self._list is None else enumerate(self._list, 1):
                if not isinstance(row, dict):
                    raise self.error(at, "a row must be an object, with a key for each column")
                yield at, row

    def records(self, after: int = -1) -> Iterator[Record]:
        if after < 0 and self._keys:
            yield Record(0, 0, self._keys)
        for line, row in self._rows():
            if any(cells := [cell_of(row.get(key)) for key in self._keys]):
                yield Record(line, line, cells)
