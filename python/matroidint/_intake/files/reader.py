"""The one way in which tables are read from files, for streams and for the command line."""

from __future__ import annotations

import itertools
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from matroidint._errors import MatroidFileError, MatroidValueError, optional
from matroidint._intake.files import numerals
from matroidint._intake.files.delimited import Delimited, Record, folded
from matroidint._intake.files.encodings import Bytes
from matroidint._intake.tables import Columns, columns_of

_BATCH_ROWS = 1 << 16


class TableFile:
    """CSV, TSV or Parquet, gzipped or not, whatever its name. Call `choose`, then `batches`.

    In text files every cell stays the text that it is, trimmed, except in the weight column.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        *,
        encoding: str | None = None,
        delimiter: str | None = None,
        header: bool | None = None,
        decimal: str | None = None,
    ) -> None:
        optional("pyarrow")
        self._file, self._header, self._decimal = Bytes(path), header, decimal
        self._text: Delimited | None = None
        if self._file.start.startswith(b"PAR1"):
            self._file.unzip()
        else:
            self._text = Delimited(self._file, self._file.encoding(encoding), delimiter)
        self.names: list[Any] = []  # positions, where there is no header
        self.first_record: Record | None = None  # where there is no header
        self._skipped_lines = 0
        self._needed: list[Any] = []
        self._weight: Any = None

    def choose(self, keys: Sequence[Any], weight: Any) -> dict[Any, Any]:
        """Say which columns matter, by name or by position from 0. Returns their names in the file."""
        wanted = [*keys, *([] if weight is None else [weight])]
        if self._text is None:
            self.names = list(self._parquet().schema_arrow.names)
        else:
            self._find_header(self._text, wanted, weight)
        chosen = {name: self._find_column(name) for name in wanted}
        self._needed, self._weight = list(chosen.values()), chosen.get(weight)
        return chosen

    def _find_header(self, text: Delimited, wanted: list[Any], weight: Any) -> None:
        first = text.first_full_record()
        names = [name for name in wanted if _position(name, len(first.cells)) is None]
        has_header = self._header
        if has_header is None and wanted and not names:  # then only a word above the weights shows one
            cell = "0" if weight is None else first.cells[int(weight)]
            has_header = bool(cell) and not re.match(r"[-+\u2212]?[0-9.,]|nan$|inf", cell, re.I)
        if has_header is False:
            self.names, self.first_record = list(range(len(first.cells))), first
            self._skipped_lines = first.line - 1
            return
        header = text.record_naming(names) or first
        self.names, self._skipped_lines = [], header.last_line
        for position, cell in enumerate(header.cells):
            if cell in self.names and folded(cell) in map(folded, wanted):
                raise text.error(header.line, f"two columns are named {cell!r}")
            self.names.append(cell if cell and cell not in self.names else position)

    def _find_column(self, name: Any) -> Any:
        if name in self.names:
            return name
        alike = [own for own in self.names if isinstance(own, str) and folded(own) == folded(name)]
        if len(alike) > 1:
            raise MatroidValueError(f"{self._file.name}: {name!r} could be any of the columns {alike}")
        if alike:
            return alike[0]
        if (position := _position(name, len(self.names))) is not None:
            return self.names[position]
        raise MatroidValueError(
            f"{self._file.name} has no column {name!r}; its columns are {', '.join(map(repr, self.names))} "
            f"(or positions 0 to {len(self.names) - 1})"
        )

    def batches(self) -> Iterator[Columns]:
        """Columns of Arrow arrays. The ones that were chosen have no empty cell."""
        if self._text is None:
            yield from self._parquet_batches()
            return
        text, first = self._text, 0
        for columns in self._cells(text):
            for name in self._needed:
                if (i := columns[name].index("").as_py()) >= 0:
                    raise text.error(
                        self._record(text, first + i).line, f"the cell in column {name!r} is empty"
                    )
            if self._weight is not None:
                columns[self._weight] = self._weights(text, columns[self._weight], first)
            first += len(columns[self.names[0]])
            yield columns

    def _parquet(self) -> Any:
        try:
            return optional("pyarrow.parquet").ParquetFile(
                self._file.path, pre_buffer=False, buffer_size=1 << 20
            )
        except (optional("pyarrow").ArrowException, OSError) as error:
            raise MatroidFileError(f"cannot read {self._file.name}: {error}") from error

    def _parquet_batches(self) -> Iterator[Columns]:
        with self._parquet() as file:
            try:
                yield from map(columns_of, file.iter_batches(_BATCH_ROWS))
            except (optional("pyarrow").ArrowException, OSError) as error:
                raise MatroidFileError(f"cannot read {self._file.name}: {error}") from error

    def _weights(self, text: Delimited, cells: Any, first: int) -> Any:
        try:
            if self._decimal is None and numerals.depends_on_mark(cells, text.delimiter):
                column, start, first = (columns[self._weight] for columns in self._cells(text)), first, 0
                self._decimal, first = numerals.decimal_mark(column, text.delimiter), start
            return numerals.parse(cells, self._decimal or ".")
        except numerals.BadNumber as bad:
            record = self._record(text, first + bad.index)
            cell = record.cells[self.names.index(self._weight)]
            raise text.error(record.line, f"{cell!r} in column {self._weight!r} {bad.cause}") from None

    def _record(self, text: Delimited, row: int) -> Record:
        for record in itertools.islice(text.records(self._skipped_lines), row, None):
            return record
        raise MatroidValueError(f"{self._file.name} changed while it was read")

    def _cells(self, text: Delimited) -> Iterator[Columns]:
        """PyArrow reads while the file is regular. From where it is not, the csv module does."""
        delivered = 0
        for batch in self._regular_cells(text):
            if batch is None:
                yield from self._any_cells(
                    text, itertools.islice(text.records(self._skipped_lines), delivered, None)
                )
                return
            delivered += len(batch[0])
            yield dict(zip(self.names, batch, strict=True))

    def _regular_cells(self, text: Delimited) -> Iterator[list[Any] | None]:
        arrow, compute, csv = map(optional, ("pyarrow", "pyarrow.compute", "pyarrow.csv"))
        if not text.encoding.startswith("utf-8"):
            yield None
            return
        names = list(map(str, range(len(self.names))))
        try:
            with csv.open_csv(
                arrow.input_stream(self._file.path, compression="gzip" if self._file.is_gzipped else None),
                csv.ReadOptions(column_names=names, skip_rows=self._skipped_lines, use_threads=False),
                csv.ParseOptions(delimiter=text.delimiter, newlines_in_values=True),
                csv.ConvertOptions(column_types=dict.fromkeys(names, arrow.string())),
            ) as reader:
                for batch in reader:
                    columns = list(map(compute.utf8_trim_whitespace, batch.columns))
                    if any(map(_may_be_misread, batch.columns, columns)):
                        yield None
                        return
                    filled = compute.not_equal(compute.binary_join_element_wise(*columns, ""), "")
                    yield columns if filled.false_count == 0 else [cells.filter(filled) for cells in columns]
        except (arrow.ArrowException, OSError):
            yield None

    def _any_cells(self, text: Delimited, records: Iterable[Record]) -> Iterator[Columns]:
        arrow, width = optional("pyarrow"), len(self.names)

        def padded(record: Record) -> list[str]:
            if any(record.cells[width:]):
                raise text.error(record.line, f"there are {len(record.cells)} cells for {width} columns")
            return record.cells[:width] + [""] * (width - len(record.cells))

        rows = map(padded, records)
        while batch := list(itertools.islice(rows, _BATCH_ROWS)):
            cells = zip(*batch, strict=True)
            yield {
                name: arrow.array(own, arrow.string()) for name, own in zip(self.names, cells, strict=True)
            }


def _may_be_misread(raw: Any, trimmed: Any) -> bool:
    """PyArrow accepts a quote that is never closed, and does not see one that follows a space."""
    compute = optional("pyarrow.compute")
    has_break = compute.match_substring_regex(raw[-1:], "[\r\n]").true_count
    return bool(has_break or compute.starts_with(trimmed, '"').true_count)


def _position(name: Any, width: int) -> int | None:
    text = str(name)
    return int(text) if text.isascii() and text.isdigit() and int(text) < width else None
