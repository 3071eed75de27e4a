"""The one way in which tables are read from files, for streams and for the command."""

from __future__ import annotations

import functools
import os
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

from matroidint._errors import MatroidValueError, optional
from matroidint._intake import arrow
from matroidint._intake.files import header, slips
from matroidint._intake.files.delimited import Delimited
from matroidint._intake.files.formats import Options, open_grid
from matroidint._intake.files.grid import Body, Grid
from matroidint._intake.files.numerals import BadNumber, Numerals
from matroidint._intake.files.parquet import Parquet
from matroidint._intake.files.source import Source
from matroidint._intake.tables import Columns, Table
from matroidint._words import some

_CHECKED_ROWS = 200_000  # of a stream, whose labels cannot all be held, for those that look alike


class TableFile:
    """A table in any format, whatever the file's name. Call `choose`, and then `batches` or `load`.

    Outside Parquet, every cell stays the text that it is, trimmed, except in the columns of numbers.
    """

    def __init__(
        self, path: str | os.PathLike[str], options: Options | None = None, *, whole: bool = False
    ) -> None:
        optional("pyarrow")
        self._source, self._options = Source(path, whole=whole), options or Options()
        self._file: Grid | Parquet = open_grid(self._source, self._options) or Parquet(self._source)
        self.types = self._file.types if isinstance(self._file, Parquet) else None
        self.names: list[Any] = []  # positions, where there is no header
        self.titles: list[str] | None = None  # the header as it was read
        self._body = Body(0, 0, (), ())
        self._groups: list[list[int]] = []
        self._numerals: dict[int, Numerals] = {}
        self._is_checked = False

    @property
    def delimiter(self) -> str | None:
        return getattr(self._file, "delimiter", None)

    @property
    def decimal_mark(self) -> str:
        return "," if any(own.mark == "," for own in self._numerals.values()) else "."

    def choose(self, groups: Sequence[Sequence[Any]], numeric: Sequence[Any]) -> dict[Any, Any]:
        """Say which columns share labels and which hold numbers, by name or by position from 0.

        Returns their names in the file.
        """
        keys, file, after = [name for group in groups for name in group], self._file, 0
        if isinstance(file, Delimited) and len(set(map(str, keys))) == 1 and not numeric:
            file.expect_only(keys[0])
        if isinstance(file, Grid):
            after, self.names, self.titles = header.find_header(file, keys, numeric, self._options.header)
        else:
            self.titles = file.names
            self.names = [name if name not in file.names[:at] else at for at, name in enumerate(file.names)]
        at = {name: self._find_column(name) for name in (*keys, *numeric)}
        self._groups = [[at[name] for name in group] for group in groups]
        self._body = Body(after, len(self.names), list(at.values()), [at[name] for name in numeric])
        for position in self._body.numeric if isinstance(file, Grid) else ():
            name, everything = f"column {self.names[position]!r}", functools.partial(self._column, position)
            self._numerals[position] = Numerals(name, everything, self.delimiter, self._options.decimal)
        return {name: self.names[position] for name, position in at.items()}

    def _find_column(self, name: Any) -> int:
        titles = self.titles or []
        if titles.count(name) > 1:
            raise MatroidValueError(f"{self._source.name}: two columns are named {name!r}")
        if name in self.names:
            return self.names.index(name)
        for fold in header.folded, header.bare:
            alike = [at for at, title in enumerate(titles) if title and fold(title) == fold(name)]
            if len(alike) > 1:
                found = some([titles[at] for at in alike])
                raise MatroidValueError(f"{self._source.name}: {name!r} could be any of the columns {found}")
            if alike:
                return alike[0]
        if (position := header.position_of(name, len(self.names))) is not None:
            return position
        raise MatroidValueError(
            f"{self._source.name} has no column {name!r}; its columns are {some(self.names, most=50)} "
            f"(or positions 0 to {len(self.names) - 1})"
        )

    def place(self, row: int) -> str:
        if isinstance(self._file, Grid):
            return f"{self._file.unit} {self._file.record(self._body, row).line}"
        return f"row {row}"

    def _blocks(self) -> Iterator[list[Any]]:
        return self._file.blocks(self._body) if isinstance(self._file, Grid) else self._file.blocks()

    def _column(self, position: int) -> Iterator[Any]:
        return (block[position] for block in self._blocks())

    def batches(self) -> Iterator[Columns]:
        """Columns of Arrow arrays. In a grid, the ones that were chosen have no empty cell."""
        first, last, keys = 0, list[Any](), {at for group in self._groups for at in group}
        seen: dict[int, list[Any]] = {at: [] for at in keys}
        echoes: list[int] = []  # of the header, as where files were joined
        for block in self._blocks():
            if isinstance(self._file, Grid):
                self._read_cells(self._file, block, first)
                if self.titles and not self._numerals and not self._is_checked:  # else it is a bad number
                    echoes += (first + at for at in slips.rows_like(self.titles, block))
            for at in keys:
                if arrow.is_text(block[at].type) and not block[at].null_count:
                    block[at] = slips.composed(block[at])
                    if not self._is_checked and (first < _CHECKED_ROWS or self._source.limit is not None):
                        seen[at].append(block[at])
            first, last = first + len(block[0]), block if len(block[0]) else last
            yield dict(zip(self.names, block, strict=True))
        if not self._is_checked:
            self._is_checked = True
            ends = [last[at][-1:] for at in sorted(keys | {0}) if last and arrow.is_text(last[at].type)]
            self._report_slips(seen, [end[0].as_py() for end in ends], echoes)

    def _read_cells(self, grid: Grid, block: list[Any], first: int) -> None:
        for at in self._body.needed:
            if arrow.has_empty(block[at]):
                record = grid.record(self._body, first + block[at].index("").as_py())
                cause = f"the cell in column {self.names[at]!r} is empty"
                raise grid.error(record.line, f"{cause}; fill it in, or remove the {grid.unit}")
        for at, numerals in self._numerals.items():
            try:
                block[at] = numerals.parse(block[at], first)
            except BadNumber as bad:
                record = grid.record(self._body, bad.row)
                cell = "".join(record.cells[at : at + 1])
                raise grid.error(record.line, f"{cell!r} in column {self.names[at]!r} {bad.cause}") from None

    def _report_slips(self, seen: dict[int, list[Any]], last: list[Any], echoes: list[int]) -> None:
        if echoes:
            more = f", as do {len(echoes) - 1:,} more" if len(echoes) > 1 else ""
            warnings.warn(
                f"{self.place(echoes[0])} repeats the header and is read as data{more}", stacklevel=1
            )
        if isinstance(self._file, Grid):
            header.report_comments(self._file)
        for group in dict.fromkeys(map(tuple, self._groups)):
            if parts := [part for at in group for part in seen[at]]:
                what = " and ".join(f"column {self.names[at]!r}" for at in group)
                slips.report_lookalikes(what, parts)
        slips.report_total("the last row", last)

    def load(self) -> Table:
        pyarrow, batches, size = optional("pyarrow"), [], 0
        for batch in self.batches():
            size += sum(column.nbytes for column in batch.values())
            self._source.require(size / 2)  # as columns, short cells take several times their text
            batches.append(batch)

        @functools.cache
        def column(position: int) -> Any:
            parts = [batch[self.names[position]] for batch in batches] or [pyarrow.array([], pyarrow.int64())]
            if len({part.type for part in parts}) > 1:  # integers, and then floats
                parts = [part.cast(pyarrow.float64(), safe=False) for part in parts]
            return pyarrow.concat_arrays(
                [part.cast(pyarrow.large_string()) if arrow.is_text(part.type) else part for part in parts]
            )

        length = sum(len(batch[self.names[0]]) for batch in batches)
        return Table(self.names, length, column, name_row=self.place)
