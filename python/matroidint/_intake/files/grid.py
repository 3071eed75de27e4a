"""What text files, workbooks and JSON have in common: numbered records of text cells."""

from __future__ import annotations

import abc
import collections
import decimal
import functools
import itertools
import json
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from matroidint._errors import MatroidLimitError, MatroidValueError, optional
from matroidint._intake.files.source import room

SAMPLE = 200  # records
_BLOCK_CELLS = 1 << 18
_BYTES_PER_CELL = 32


class Record(NamedTuple):
    line: int
    last_line: int
    cells: list[str]
    is_comment: bool = False

    def filled(self) -> list[str]:
        return list(filter(None, self.cells))

    def excerpt(self) -> str:
        text = ", ".join(self.filled())
        return repr(text if len(text) <= 50 else text[:47] + "...")


class Typed(str):
    """A number that its file stores as one, so that no decimal mark applies to it."""

    def without_mark(self) -> str:
        if "." not in self:
            return self
        sign, digits, exponent = decimal.Decimal(self).as_tuple()
        return f"{'-' * sign}{''.join(map(str, digits))}e{exponent}"


class Unusable(str):
    """A cell that can be neither a label nor a number."""

    cause = "holds a list or an object, not a single value"


def cell_of(value: Any) -> str:
    """From a value of JSON."""
    if isinstance(value, str):
        return value.strip() if value.isascii() else value.strip().encode(errors="backslashreplace").decode()
    if isinstance(value, float):
        if math.isnan(value):
            return ""
        return Typed(int(value) if value.is_integer() and abs(value) <= 2**53 else repr(value))
    if isinstance(value, list | dict):
        return Unusable(cell_of(json.dumps(value, ensure_ascii=False)))
    return "" if value is None else json.dumps(value)


class Body(NamedTuple):
    """The part of a grid that is data."""

    after: int  # line
    width: int
    needed: Sequence[int]
    numeric: Sequence[int]


class Grid(abc.ABC):
    name: str
    unit = "line"
    delimiter: str | None = None
    comments: tuple[int, Record] | None = None  # how many the latest reading of the body met, and the first

    @abc.abstractmethod
    def records(self, after: int = -1) -> Iterator[Record]:
        """Those below a line that are not blank, with trimmed cells."""

    def error(self, line: int, cause: str) -> Exception:
        return MatroidValueError(f"{self.name}, {self.unit} {line}: {cause}")

    @functools.cached_property
    def sample(self) -> list[Record]:
        """The first records, and the last comments above them."""
        above, records = collections.deque[Record](maxlen=SAMPLE), self.records()
        for record in records:
            if not record.is_comment:
                return [*above, record, *itertools.islice(records, SAMPLE)]
            above.append(record)
        if not above:
            raise MatroidValueError(f"{self.name} is empty")
        return list(above)

    def uncommented(self) -> list[Record]:
        """The sample without its comments, unless it has nothing else."""
        return [record for record in self.sample if not record.is_comment] or self.sample

    def data(self, after: int) -> Iterator[Record]:
        comments = None
        for record in self.records(after):
            if not record.is_comment:
                yield record
            else:
                comments = (1, record) if comments is None else (comments[0] + 1, comments[1])
        self.comments = comments

    def require_filled(self, absent: int) -> None:
        """Cells that a file leaves off take memory too, so a small file may stand for a vast table."""
        if absent > _BLOCK_CELLS and absent * _BYTES_PER_CELL > room():
            raise MatroidLimitError(
                f"{self.name} leaves off {absent:,} cells or more, which do not fit in memory as a table; "
                "keep only the columns that most rows have, or write one pair on each line"
            )

    def record(self, body: Body, row: int) -> Record:
        for record in itertools.islice(self.data(body.after), row, None):
            return record
        raise MatroidValueError(f"{self.name} changed while it was read")

    def blocks(self, body: Body) -> Iterator[list[Any]]:
        """The body in parts, each a list of Arrow columns of text."""
        return self._blocks_of(body, self.data(body.after))

    def _blocks_of(self, body: Body, records: Iterable[Record]) -> Iterator[list[Any]]:
        arrow = optional("pyarrow")
        for rows in self.rows(body, records):
            yield [arrow.array(cells, arrow.string()) for cells in zip(*rows, strict=True)]

    def rows(self, body: Body, records: Iterable[Record]) -> Iterator[list[list[str]]]:
        """Records in parts, with as many cells as there are columns."""
        rows = (self._fitted(body, record) for record in records)
        while part := list(itertools.islice(rows, 1 + _BLOCK_CELLS // (1 + body.width))):
            yield part

    def _fitted(self, body: Body, record: Record) -> list[str]:
        cells = record.cells
        if len(cells) != body.width:
            if any(cells[body.width :]):
                raise self.error(record.line, f"there are {len(cells)} cells for {body.width} columns")
            cells = cells[: body.width] + [""] * (body.width - len(cells))
        if self.delimiter is None:  # then cells have types
            for at in body.needed:
                if isinstance(cell := cells[at], Unusable):
                    raise self.error(record.line, f"the cell in column {at} {cell.cause}")
            for at in body.numeric:
                if isinstance(cell := cells[at], Typed):
                    cells[at] = cell.without_mark()
        return cells
