"""A matrix as people lay it out: a row to a line, perhaps with names above and to the left."""

from __future__ import annotations

import itertools
import re
import unicodedata
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidValueError, optional
from matroidint._intake.files import header, note, slips
from matroidint._intake.files.formats import Options
from matroidint._intake.files.grid import Body, Grid, Record
from matroidint._intake.files.numerals import BadNumber, Numerals, is_word
from matroidint._intake.matrices import Matrix
from matroidint._intake.sequences import starts

_LONG_TABLE = "a table with one pair on each line is for the command solve"
_TIME = re.compile(
    r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}\b|[0-9]{4}-[0-9]|[0-9]{1,2}(:[0-9]{2}| ?[ap]m)", re.I
)


def read_wide(
    grid: Grid, options: Options, has_names: bool | None, loads: Sequence[Sequence[str]]
) -> tuple[Matrix, str]:
    """The matrix, in which an empty cell is masked, and its decimal mark.

    `loads` names the rows and the columns that hold capacities, which do not share the others' unit.
    """
    records = _matrix_records(grid, has_titles=not (has_names and options.header is False))
    if margin := min(next(at for at, cell in enumerate([*own.cells, "end"]) if cell) for own in records):
        grid = _Indented(grid, margin, records[0].line)
        records = [own._replace(cells=own.cells[margin:]) for own in records]
    above = options.header and header.commented_header(grid, records[0], range(1, len(records[0].cells)))
    if above:
        records = [above._replace(cells=[above.cells[0].lstrip("# "), *above.cells[1:]]), *records]
    first, has_header, has_names = records[0], *_layout(grid, records, options.header, has_names)
    header.report_above(grid, first)
    titles, width = first.cells, header.usual_width(records[has_header:] or records)
    if has_header and has_names and titles[0] and len(titles) == width - 1:  # as R writes it, with no corner
        titles = ["", *titles]
    if has_header:
        lines = [titles, *(record.cells[: len(titles)] for record in records)]
        width = max(at + 1 for cells in lines for at, cell in enumerate(cells) if cell)
    elif all(not "".join(record.cells[width - 1 :]) for record in records):  # each line ends with a delimiter
        width -= 1
    numeric = range(int(has_names), width)
    body = Body(first.last_line if has_header else first.line - 1, width, range(width), numeric)
    columns = None
    if has_header:
        columns = _checked_names(grid, "column", titles[numeric.start : width], itertools.repeat(first.line))

    arrow, names, parts = optional("pyarrow"), list[str](), []
    for rows in grid.rows(body, _noting_gaps(grid, body)):
        names += (cells[0] for cells in rows)
        parts.append(arrow.array([cell for cells in rows for cell in cells[numeric.start :]], arrow.string()))
    header.report_comments(grid)
    places = (record.line for record in grid.data(body.after))
    row_labels = _checked_names(grid, "row", names, places) if has_names else None
    is_load_row = _are_named(row_labels or range(len(names)), loads[0])
    is_load_column = _are_named(columns or range(len(numeric)), loads[1])
    is_load = np.logical_or.outer(is_load_row, is_load_column).ravel()
    values, mark = _numbers(grid, body, parts, ~is_load, columns, options.decimal)
    if is_load.any():
        given, _ = _numbers(grid, body, parts, is_load, columns, options.decimal)
        values = np.ma.array(np.where(is_load, given.data, values.data), mask=given.mask & values.mask)
    return Matrix(values.reshape(len(names), len(numeric)), row_labels, columns), mark


def _are_named(names: Sequence[Any], wanted: Sequence[str]) -> NDArray[np.bool_]:
    return np.isin(list(map(header.folded, names)), list(map(header.folded, wanted)))


class _Indented(Grid):
    """A matrix without the empty columns to its left, in which a title above it may stand."""

    def __init__(self, grid: Grid, margin: int, top: int) -> None:
        self.name, self.unit, self.delimiter = grid.name, grid.unit, grid.delimiter
        self._grid, self._margin, self._top = grid, margin, top

    def records(self, after: int = -1) -> Iterator[Record]:
        for record in self._grid.records(after):
            if record.line < self._top or record.is_comment:
                yield record
            elif any(record.cells[: self._margin]):
                raise self.error(record.line, "there is a cell to the left of the matrix")
            else:
                yield record._replace(cells=record.cells[self._margin :])


def _noting_gaps(grid: Grid, body: Body) -> Iterator[Record]:
    """A blank line is worth a word only where rows are known by their positions."""
    absent, last, minds_blanks = 0, body.after, not body.numeric or not body.numeric[0]
    for row, record in enumerate(grid.data(body.after)):
        if minds_blanks and row and record.line > last + 1:
            minds_blanks = False
            note(f"{grid.unit} {last + 1} has no numbers, and does not count as a row")
        if len(record.cells) < body.width:
            if not absent:
                count = f"{grid.unit} {record.line} has {len(record.cells)} cells for {body.width} columns"
                warnings.warn(f"{count}; cells that are left off are read as empty", stacklevel=1)
            absent += body.width - len(record.cells)
            if row % 64 == 0:
                grid.require_filled(absent)
        last = record.last_line
        yield record


def _matrix_records(grid: Grid, *, has_titles: bool) -> list[Record]:
    """A title is a lone word. Above the only column of numbers, such a word is that column's name."""
    records = grid.uncommented()
    width = max(len(record.cells) for record in records)
    is_narrow = max(len(record.filled()) for record in records) <= 2

    def is_title(record: Record) -> bool:
        filled = record.filled()
        if len(filled) != 1 or not is_word(filled[0]) or (is_narrow and not record.cells[0]):
            return False
        return has_titles or len(record.cells) < width

    return (list(itertools.dropwhile(is_title, records)) if width > 1 else []) or records


def _is_name(cell: str) -> bool:
    return is_word(cell) or _TIME.match(cell) is not None


def _may_number_columns(cells: Sequence[str]) -> bool:
    """As years and serial numbers do, and a row of weights seldom does."""
    if len(cells) < 2 or not all(cell.isdecimal() and len(cell) < 20 for cell in cells):
        return False
    steps = set(np.diff(np.array(cells, float)).tolist())
    return steps == {1} or (len(cells) > 2 and min(steps) > 0)


def _layout(
    grid: Grid, records: Sequence[Record], has_header: bool | None, has_names: bool | None
) -> tuple[bool, bool]:
    (corner, *top), rest = records[0].cells, records[1:]
    left = [record.cells[0] for record in rest]
    has_words_left, is_guessed = any(map(_is_name, left)), has_header is None or has_names is None
    if has_header is None:
        has_header = any(map(_is_name, top)) or (not corner and bool(top) and all(top) and all(left))
        has_header = has_header or (is_word(corner) and not has_words_left and bool(left))
        if not has_header and is_word(corner) and _may_number_columns(top):
            raise grid.error(
                records[0].line, "this could name the columns or be a row; pass --header or --no-header"
            )
    if has_names is None:
        is_short = has_header and bool(rest) and header.usual_width(rest) == len(top) + 2
        has_names = has_words_left or is_short or (not corner if has_header else is_word(corner))
        if has_header and not has_names and all(map(str.isdecimal, left)) and len(set(left)) == len(left) > 0:
            raise MatroidValueError(
                f"{grid.name}: the column {corner!r} could name the rows or be part of the matrix; "
                "pass --row-names or --no-row-names"
            )
    if is_guessed and not (has_header and has_names and has_words_left and any(map(_is_name, top))):
        above = f"the columns' names on {grid.unit} {records[0].line}" if has_header else "no header"
        beside = "the rows' names in the first column" if has_names else "no names for the rows"
        note(f"reading {above}, and {beside}; --header and --row-names, or their --no- forms, say otherwise")
    return has_header, has_names


def _checked_names(grid: Grid, noun: str, given: Sequence[str], lines: Iterator[int]) -> list[Any]:
    names, seen = [unicodedata.normalize("NFC", name) for name in given], set[str]()
    for at, name in enumerate(names):
        if not name or name in seen:
            cause = f"two {noun}s are named {name!r}; {_LONG_TABLE}" if name else f"a {noun} has no name"
            raise grid.error(next(itertools.islice(lines, at, None)), cause)
        seen.add(name)
    slips.report_lookalikes(f"the {noun}s' names", [optional("pyarrow").array(names, "string")])
    slips.report_total(f"the last {noun}", names[-1:])
    return names


def _numbers(
    grid: Grid,
    body: Body,
    parts: list[Any],
    among: NDArray[np.bool_],
    columns: list[Any] | None,
    mark: str | None,
) -> tuple[np.ma.MaskedArray[Any, Any], str]:
    flags = [
        np.asarray(optional("pyarrow.compute").not_equal(cells, "")) & own
        for cells, own in zip(parts, np.split(among, starts(parts)[1:]), strict=False)
    ]
    filled = [cells.filter(own) for cells, own in zip(parts, flags, strict=True)]
    is_filled = np.concatenate([np.empty(0, bool), *flags])
    numerals = Numerals("the matrix", lambda: filled, grid.delimiter, mark)
    firsts = starts(filled).tolist()
    try:
        numbers = np.concatenate([np.empty(0, np.int64), *map(numerals.parse, filled, firsts)])
    except BadNumber as bad:
        row, column = divmod(int(np.flatnonzero(is_filled)[bad.row]), len(body.numeric))
        record, name = grid.record(body, row), column if columns is None else columns[column]
        cause = f"{record.cells[body.numeric[column]]!r} in column {name!r} {bad.cause}"
        if ".." in record.cells[body.numeric[column]]:
            cause += ". A cell holds one number; least loads take a row or a column of their own"
        elif bad.is_text:
            cause += f". An empty cell is a pair that is not allowed, and {_LONG_TABLE}"
        raise grid.error(record.line, cause) from None
    values = np.zeros(len(is_filled), numbers.dtype)
    values[is_filled] = numbers
    return np.ma.array(values, mask=~is_filled), numerals.mark or "."
