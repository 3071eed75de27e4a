"""A matrix as people lay it out: a row to a line, perhaps with names above and to the left."""

from __future__ import annotations

import itertools
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from matroidint._errors import MatroidValueError, optional
from matroidint._intake.files import header, slips
from matroidint._intake.files.encodings import Report
from matroidint._intake.files.formats import Options
from matroidint._intake.files.grid import Body, Grid, Record
from matroidint._intake.files.numerals import BadNumber, Numerals, is_word
from matroidint._intake.matrices import Matrix
from matroidint._intake.sequences import starts

_LONG_TABLE = "a table with one pair on each line is for the command solve"


def read_wide(grid: Grid, options: Options, has_names: bool | None, report: Report) -> tuple[Matrix, str]:
    """The matrix, in which an empty cell is masked, and its decimal mark."""
    records = _matrix_records(grid)
    first, has_header, has_names = records[0], *_layout(grid, records, options.header, has_names, report)
    header.report_above(grid, first, report)
    titles, width = first.cells, header.usual_width(records[has_header:] or records)
    if has_header and has_names and titles[0] and len(titles) == width - 1:  # as R writes it, with no corner
        titles = ["", *titles]
    if has_header:
        width = max(
            at + 1
            for own in (titles, *(record.cells for record in records))
            for at, cell in enumerate(own[: len(titles)])
            if cell
        )
    elif all(not "".join(record.cells[width - 1 :]) for record in records):  # each line ends with a delimiter
        width -= 1
    numeric = range(int(has_names), width)
    body = Body(first.last_line if has_header else first.line - 1, width, range(width), numeric)
    columns = (
        _checked_names(grid, "column", titles[numeric.start : width], itertools.repeat(first.line), report)
        if has_header
        else None
    )

    arrow, names, parts = optional("pyarrow"), list[str](), []
    for rows in grid.rows(body, _noting_short_lines(grid, body, report)):
        names += (cells[0] for cells in rows)
        parts.append(arrow.array([cell for cells in rows for cell in cells[numeric.start :]], arrow.string()))
    header.report_comments(grid, report)
    lines = (record.line for record in grid.data(body.after))
    row_labels = _checked_names(grid, "row", names, lines, report) if has_names else None
    values, mark = _numbers(grid, body, parts, columns, options.decimal, report)
    return Matrix(values.reshape(len(names), len(numeric)), row_labels, columns), mark


def _noting_short_lines(grid: Grid, body: Body, report: Report) -> Iterator[Record]:
    is_noted = False
    for record in grid.data(body.after):
        if len(record.cells) < body.width and not is_noted:
            is_noted, count = True, f"{len(record.cells)} cells for {body.width} columns"
            report(
                f"warning: {grid.unit} {record.line} has {count}; cells that are left off are read as empty"
            )
        yield record


def _matrix_records(grid: Grid) -> list[Record]:
    """A title fills the first cell alone. A lone cell further right is part of the matrix."""
    records = [record for record in grid.sample if not record.is_comment] or grid.sample
    if any(len(record.cells) > 1 for record in records):
        rest = list(
            itertools.dropwhile(
                lambda record: is_word(record.cells[0]) and not any(record.cells[1:]), records
            )
        )
        return rest or records
    return records


def _layout(
    grid: Grid, records: Sequence[Record], has_header: bool | None, has_names: bool | None, report: Report
) -> tuple[bool, bool]:
    (corner, *top), rest = records[0].cells, records[1:]
    left = [record.cells[0] for record in rest]
    has_words_left, is_guessed = any(map(is_word, left)), has_header is None or has_names is None
    counts = [list(map(str, range(start, start + len(top)))) for start in (0, 1)]
    if has_header is None:
        has_header = any(map(is_word, top)) or (not corner and bool(top) and all(top) and all(left))
        has_header = has_header or (is_word(corner) and not has_words_left and bool(left))
        if not has_header and is_word(corner) and len(top) > 2 and top in counts:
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
    if is_guessed and not (has_header and has_names and has_words_left and any(map(is_word, top))):
        above = f"the columns' names on {grid.unit} {records[0].line}" if has_header else "no header"
        beside = "the rows' names in the first column" if has_names else "no names for the rows"
        report(
            f"reading {above}, and {beside}; --header and --row-names, or their --no- forms, say otherwise"
        )
    return has_header, has_names


def _checked_names(
    grid: Grid, noun: str, given: Sequence[str], lines: Iterator[int], report: Report
) -> list[Any]:
    names, seen = [unicodedata.normalize("NFC", name) for name in given], set[str]()
    for at, name in enumerate(names):
        if not name or name in seen:
            cause = f"two {noun}s are named {name!r}; {_LONG_TABLE}" if name else f"a {noun} has no name"
            raise grid.error(next(itertools.islice(lines, at, None)), cause)
        seen.add(name)
    slips.report_lookalikes(f"the {noun}s' names", [optional("pyarrow").array(names, "string")], report)
    slips.report_total(f"the last {noun}", names[-1:], report)
    return names


def _numbers(
    grid: Grid, body: Body, parts: list[Any], columns: list[Any] | None, mark: str | None, report: Report
) -> tuple[np.ma.MaskedArray[Any, Any], str]:
    flags = [optional("pyarrow.compute").not_equal(cells, "") for cells in parts]
    filled = [cells.filter(own) for cells, own in zip(parts, flags, strict=True)]
    is_filled = np.concatenate([np.empty(0, bool), *flags])
    numerals, firsts = (
        Numerals("the matrix", lambda: filled, grid.delimiter, mark, report),
        starts(filled).tolist(),
    )
    try:
        numbers = np.concatenate([np.empty(0, np.int64), *map(numerals.parse, filled, firsts)])
    except BadNumber as bad:
        row, column = divmod(int(np.flatnonzero(is_filled)[bad.row]), len(body.numeric))
        record, name = grid.record(body, row), column if columns is None else columns[column]
        cause = f"{record.cells[body.numeric[column]]!r} in column {name!r} {bad.cause}"
        if bad.cause.startswith("is not"):
            cause += f". An empty cell is a pair that is not allowed, and {_LONG_TABLE}"
        raise grid.error(record.line, cause) from None
    values = np.zeros(len(is_filled), numbers.dtype)
    values[is_filled] = numbers
    return np.ma.array(values, mask=~is_filled), numerals.mark or "."
