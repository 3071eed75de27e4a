"""The program that workbook.py runs. It prints a line of facts, and then each row and its number, as JSON.

It imports nothing of the package, so that it starts at once and its memory is all the workbook's.
"""

from __future__ import annotations

import datetime
import importlib
import json
import posixpath
import re
import resource
import sys
import zipfile
from typing import Any
from xml.etree import ElementTree

# A cell that shows an error, or has a formula and no value. The library reads both as empty.
_BROKEN = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?:[^>]* t="e"'
    rb'|(?![^>]* t="str")[^>/]*><f(?:[^>]*/>|[^>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>)'
)
_FORMULA = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>/]*><f(?:[^>]*/>|[^>]*>[^<]*</f>)<v>([^<]*)</v>')
# The library gives a sheet that is too large the same classes of error and of panic as one that is corrupt.
_TOO_LARGE = re.compile("alloc|capacity|null|limit exceeded", re.I)


def _limit(kind: int, most: int) -> None:
    soft, hard = resource.getrlimit(kind)
    resource.setrlimit(kind, (most if soft == resource.RLIM_INFINITY else min(most, soft), hard))


def _choose(book: Any, wanted: str | None) -> Any:
    """By name in any case, or by position from 0. By default the first that is shown and has a table."""
    names = book.sheet_names
    if wanted is None:
        shown = [own.name for own in book.sheets_metadata if str(own.visible).endswith(".Visible")] or names
        for sheet in map(book.get_sheet_by_name, shown):
            if sheet.start and sheet.height > 1 and sheet.width > 1:
                return sheet
        return book.get_sheet_by_index(0)
    found = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    if not found and wanted.isascii() and wanted.isdigit():
        found = names[int(wanted) :]
    return book.get_sheet_by_name(found[0]) if found else None


def _broken_cells(path: str, sheet: str) -> list[tuple[int, int]]:
    try:
        with zipfile.ZipFile(path) as archive:
            book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
            links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
            entry = next(own for own in book.iterfind(".//{*}sheet") if own.get("name") == sheet)
            link = next(value for key, value in entry.items() if key.endswith("}id"))
            target = next(own.attrib["Target"] for own in links if own.get("Id") == link)
            content = archive.read(posixpath.join("/xl", target).lstrip("/"))
    except (zipfile.BadZipFile, KeyError, StopIteration):  # another format
        return []
    found = _BROKEN.findall(content)
    # A program that cannot calculate saves 0 for every formula, and asks whoever opens the file to do it.
    if book.find(".//{*}calcPr[@fullCalcOnLoad='1']") is not None:
        formulas = _FORMULA.findall(content)
        if all(value == b"0" for *_, value in formulas):
            found += [(letters, row) for letters, row, _ in formulas]
    return [
        (int(row) - 1, sum((letter - 64) * 26**at for at, letter in enumerate(reversed(letters))) - 1)
        for letters, row in found
    ]


def _read(path: str, wanted: str | None, calamine: Any) -> tuple[dict[str, Any], dict[int, list[Any]]]:
    with open(path, "rb") as file:
        book = calamine.CalamineWorkbook.from_filelike(file)  # by its content, whatever its name
    sheet = _choose(book, wanted)
    if sheet is None:
        return {"sheet": None, "sheets": book.sheet_names}, {}
    top, left = sheet.start or (0, 0)
    rows = dict(enumerate(sheet.to_python(), top))
    for row, column in _broken_cells(path, sheet.name):
        if column >= left:
            cells = rows.setdefault(row, [])
            cells += [""] * (column - left + 1 - len(cells))
            cells[column - left] = None
    return {"sheet": sheet.name, "sheets": book.sheet_names}, rows


def main() -> None:
    path, wanted, memory, seconds, packages = json.loads(sys.argv[1])
    sys.path.append(packages)
    calamine = importlib.import_module("python_calamine")
    for kind, most in ("DATA", memory), ("FSIZE", memory), ("CPU", seconds), ("CORE", 0):
        _limit(getattr(resource, f"RLIMIT_{kind}"), most)
    try:
        facts, rows = _read(path, wanted, calamine)
    except BaseException as error:  # a panic of Rust's is no Exception
        if isinstance(error, MemoryError) or _TOO_LARGE.search(str(error)):
            raise
        facts, rows = {"error": str(error)}, {}
    print(json.dumps(facts))
    for row in sorted(rows):
        if any(cell != "" for cell in rows[row]):
            print(json.dumps([row + 1, *rows[row]], default=_time))


def _time(value: Any) -> str:
    is_midnight = isinstance(value, datetime.datetime) and value.time() == datetime.time()
    return str(value.date() if is_midnight else value)


if __name__ == "__main__":
    main()
