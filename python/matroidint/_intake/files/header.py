"""Where a table starts in a grid, and what its columns are called. Every guess is reported."""

from __future__ import annotations

import itertools
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from matroidint._intake.files import note
from matroidint._intake.files.grid import Grid, Record
from matroidint._intake.files.numerals import is_word
from matroidint._words import counted, some


class Header(NamedTuple):
    after: int  # the data lie below this line
    names: list[Any]  # all different: a position stands in for a title that is absent or repeated
    titles: list[str] | None  # as the file has them


def folded(name: Any) -> str:
    return " ".join(unicodedata.normalize("NFKC", str(name)).casefold().split())


def bare(name: Any) -> str:
    """A name without the mark that makes a comment of its line."""
    return folded(name).lstrip("# ") or folded(name)


def position_of(name: Any, width: int) -> int | None:
    text = str(name)
    return int(text) if text.isascii() and text.isdigit() and int(text) < width else None


def _table_records(grid: Grid) -> list[Record]:
    """The sample from its first record on that is no title or comment. A title fills one cell."""
    records = grid.uncommented()
    least = min(2, max(len(record.filled()) for record in records))
    return list(itertools.dropwhile(lambda record: len(record.filled()) < least, records))


def usual_width(records: Sequence[Record]) -> int:
    return Counter(len(record.cells) for record in records).most_common(1)[0][0]


def find_header(grid: Grid, keys: Sequence[Any], numeric: Sequence[Any], given: bool | None) -> Header:
    wanted, records = [*keys, *numeric], _table_records(grid)
    first, widest = records[0], max(len(record.cells) for record in records)
    names = [name for name in wanted if position_of(name, widest) is None]
    if grid.sample[0].line == 0:  # the format names its columns
        return _named(grid, grid.sample[0], wanted)
    is_guessed = given is None and bool(wanted) and not names
    if is_guessed:
        given = _looks_like_header(records, list(map(int, keys)), list(map(int, numeric)))
    if given is False:
        positions = [int(name) for name in wanted if name not in names]
        width = max(usual_width(records), len(first.cells), max(positions, default=0) + 1)
        report_above(grid, first)
        if is_guessed:
            cells, used = first.cells + [""] * width, dict.fromkeys(map(int, wanted))
            shown = some([f"{at} is {cells[at]!r}" for at in used], str)
            note(f"reading no header; on {grid.unit} {first.line}, column {shown}")
        return Header(first.line - 1, list(range(width)), None)
    header = _record_naming(grid, names, usual_width(records)) or first
    if not names and numeric:
        header = commented_header(grid, first, list(map(int, numeric))) or first
    report_above(grid, header)
    if is_guessed:
        note(
            f"reading {grid.unit} {header.line} as the header, {header.excerpt()}; "
            "if it is data, pass --no-header"
        )
    return _named(grid, header, wanted)


def commented_header(grid: Grid, first: Record, numeric: Iterable[int]) -> Record | None:
    """The comment right above a first record that has numbers where a header has words, if it is as wide."""
    above = [record for record in grid.sample if record.line < first.line][-1:]
    if any(is_word(cell) for at in numeric for cell in first.cells[at : at + 1]):
        return None
    return next((own for own in above if own.is_comment and len(own.cells) == len(first.cells)), None)


def _looks_like_header(records: Sequence[Record], keys: Sequence[int], numeric: Sequence[int]) -> bool:
    """With positions alone, a word above numbers shows one, unless other lines have all its labels."""
    first, rest = dict(enumerate(records[0].cells)), records[1:]
    if keys and all(any(record.cells[at : at + 1] == [first.get(at)] for record in rest) for at in keys):
        return False
    if numeric:
        return any(is_word(first.get(at, "")) for at in numeric)
    marked = [record.cells[0].startswith(("#", "%")) for record in records]
    return marked[0] and not any(marked[1:]) and all(is_word(cell.lstrip("#%")) for cell in first.values())


def _record_naming(grid: Grid, names: Sequence[Any], width: int) -> Record | None:
    """The first record that has as many of the names as any. A comment may be one, if it is as wide."""
    wanted = set(map(bare, names))

    def named(record: Record) -> tuple[int, bool]:
        fits = not record.is_comment or len(record.cells) == width
        return len(wanted.intersection(map(bare, record.cells))) if fits else 0, not record.is_comment

    best = max(grid.sample, key=named)
    return best if named(best)[0] else None


def _named(grid: Grid, header: Record, wanted: Sequence[Any]) -> Header:
    titles, names = list(header.cells), dict[Any, None]()
    if titles[0].startswith("#") and bare(titles[0]) in map(folded, wanted):
        titles[0] = titles[0].lstrip("# ") or titles[0]
    for position, title in enumerate(titles):
        if title in names and folded(title) in map(folded, wanted):
            raise grid.error(header.line, f"two columns are named {title!r}")
        names[title if title and title not in names else position] = None
    return Header(header.last_line, list(names), titles)


def report_above(grid: Grid, start: Record) -> None:
    above = itertools.takewhile(lambda record: record.line < start.line, grid.records())
    first = next(above, None)
    if first is not None:
        rest = sum(1 for _ in above)
        more = f", and {counted(rest, f'more {grid.unit}')} above {grid.unit} {start.line}" if rest else ""
        note(f"skipping {grid.unit} {first.line} of {grid.name}, {first.excerpt()}{more}")


def report_comments(grid: Grid) -> None:
    if grid.comments is not None:
        count, first = grid.comments
        more = f", and {counted(count - 1, 'more comment')}" if count > 1 else ""
        note(f"skipping line {first.line} of {grid.name} as a comment, {first.excerpt()}{more}")
