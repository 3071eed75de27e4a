"""Writes the command line's files. An existing file is replaced only by a complete one."""

from __future__ import annotations

import contextlib
import csv
import gzip
import io
import json
import math
import os
import re
import stat
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from types import SimpleNamespace
from typing import IO, Any, NamedTuple

from matroidint._errors import MatroidFileError, MatroidLimitError, MatroidValueError, optional
from matroidint._intake.files.delimited import is_comment

_OTHER_TABLES = (".xls", ".xlsb", ".xlsm", ".ods", ".feather", ".arrow", ".mtx", ".pdf")
_OTHER_ARCHIVES = (".zip", ".bz2", ".xz", ".zst")
_NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?")


def check_destination(path: str, source: str) -> None:
    """Refuses now what would otherwise fail, or destroy the input, after a long solve."""
    target = Path(path).resolve()
    if target.is_dir() or not target.parent.is_dir():
        cause = "it is a folder" if target.is_dir() else "there is no such folder"
        raise MatroidFileError(f"cannot write {path}: {cause}")
    source = "/dev/stdin" if source == "-" else source
    if target.is_file() and os.path.exists(source) and target.samefile(source):
        raise MatroidValueError(f"{path} is the input file; write to another")


@contextlib.contextmanager
def replacing(path: str) -> Iterator[IO[bytes]]:
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device
            with open(path, "wb") as device:
                yield device
            return
        target = Path(path).resolve()
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".matroidint-") as folder:
            draft = Path(folder, target.name)
            with draft.open("wb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)
    except OSError as error:
        raise MatroidFileError(f"cannot write {path}: {error.strerror or error}") from error


class Sheet(NamedTuple):
    """Rows to be written."""

    titles: Sequence[Any] | None  # as they were read; they may be empty, or repeat
    width: int
    rows: Sequence[Sequence[Any]]
    types: Sequence[Any] | None = None  # Arrow's

    def names(self) -> list[str]:
        """All different, for the formats that need them so."""
        names: dict[str, None] = {}
        for at, title in enumerate(self.titles or [""] * self.width):
            name = str(title) or str(at)
            while name in names:
                name = f"{name}_{at}"
            names[name] = None
        return list(names)

    def with_header(self) -> list[Sequence[Any]]:
        return [*([] if self.titles is None else [self.titles]), *self.rows]


def _ending(path: str) -> str:
    return Path(path.lower().removesuffix(".gz")).suffix


def check_format(path: str) -> None:
    ending = _ending(path)
    if ending in _OTHER_TABLES + _OTHER_ARCHIVES:
        raise MatroidValueError(f"cannot write {path}: use .csv, .tsv, .xlsx, .json, .jsonl or .parquet")
    if ending == ".xlsx":
        optional("xlsxwriter")


def is_delimited(path: str) -> bool:
    return _ending(path) not in _WRITERS


def write_table(path: str, sheet: Sheet, delimiter: str = ",", mark: str = ".") -> None:
    """As the ending says, and otherwise as delimited text. "-" is standard output."""
    if is_delimited(path):
        delimiter = "\t" if _ending(path) == ".tsv" else delimiter
        text = _delimited(sheet, delimiter, mark, "\n" if path == "-" else "\r\n")
        # Without the mark, spreadsheets read UTF-8 as a code page.
        content = text.encode("utf-8" if text.isascii() or path == "-" else "utf-8-sig", "backslashreplace")
    else:
        content = _WRITERS[_ending(path)](sheet)
    if path == "-":
        sys.stdout.flush()
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
        return
    with replacing(path) as file:
        file.write(gzip.compress(content) if path.lower().endswith(".gz") else content)


def _delimited(sheet: Sheet, delimiter: str, mark: str, line_end: str) -> str:
    def cell(value: Any) -> Any:
        if isinstance(value, float):
            return repr(value).replace(".", mark)
        # A spreadsheet would run text that starts like a formula. An apostrophe keeps it text.
        is_formula = isinstance(value, str) and value.lstrip(" ").startswith(tuple("=+-@\t\r"))
        return f"'{value}" if is_formula and value != "-" and not _NUMBER.fullmatch(value) else value

    lines: list[str] = []
    writer = csv.writer(SimpleNamespace(write=lines.append), delimiter=delimiter)  # it quotes both CR and LF
    writer.writerows(map(cell, row) for row in sheet.with_header())
    return "".join(_uncommented(line.removesuffix("\r\n"), delimiter) + line_end for line in lines)


def _uncommented(line: str, delimiter: str) -> str:
    """A first cell that would be read as the start of a comment is quoted."""
    if not line.startswith(("#", "%")) or not is_comment(line, delimiter, is_at_top=True):
        return line
    first, *rest = line.partition(delimiter)
    return f'"{first}"{"".join(rest)}'


def _parquet(sheet: Sheet) -> bytes:
    buffer, types = io.BytesIO(), sheet.types or [None] * sheet.width
    columns = [_typed([row[at] for row in sheet.rows], kind) for at, kind in enumerate(types)]
    optional("pyarrow.parquet").write_table(optional("pyarrow").table(columns, sheet.names()), buffer)
    return buffer.getvalue()


def _typed(cells: list[Any], kind: Any) -> Any:
    arrow = optional("pyarrow")
    try:
        return arrow.array(cells, kind)
    except (arrow.ArrowException, TypeError):  # a type that Arrow does not build from Python's values
        return arrow.array(cells)


def _objects(sheet: Sheet) -> list[str]:
    def plain(value: Any) -> Any:
        return None if isinstance(value, float) and not math.isfinite(value) else value

    names = sheet.names()
    return [
        json.dumps(dict(zip(names, map(plain, row), strict=True)), ensure_ascii=False, default=str)
        for row in sheet.rows
    ]


def _json(sheet: Sheet) -> bytes:
    return ("[\n" + ",\n".join(_objects(sheet)) + "\n]\n").encode()


def _json_lines(sheet: Sheet) -> bytes:
    return "".join(f"{line}\n" for line in _objects(sheet)).encode()


def _workbook(sheet: Sheet) -> bytes:
    """Text is stored as text, so it is never a formula, and 007 keeps its zeros."""
    buffer = io.BytesIO()
    with optional("xlsxwriter").Workbook(buffer, {"in_memory": True}) as book:
        page, as_text = book.add_worksheet("chosen"), book.add_format({"num_format": "@"})
        for row, values in enumerate(sheet.with_header()):
            for column, value in enumerate(values):
                is_real = type(value) is float and math.isfinite(value)
                if is_real or (type(value) is int and abs(value) < 10**15):
                    failed = page.write_number(row, column, value)
                elif value is None or value == "":
                    continue
                elif (text := str(value)).startswith("<r>") and text.endswith("</r>"):  # else read as markup
                    failed = page.write_rich_string(row, column, text[:1], text[1:2], text[2:], as_text)
                else:
                    failed = page.write_string(row, column, text, as_text)
                if failed:
                    raise MatroidLimitError(
                        "a workbook holds 1,048,576 rows, 16,384 columns and 32,767 characters in a cell, "
                        f"and row {row + 1} does not fit; write CSV or Parquet instead"
                    )
    return buffer.getvalue()


_WRITERS = {
    ".parquet": _parquet,
    ".json": _json,
    ".jsonl": _json_lines,
    ".ndjson": _json_lines,
    ".xlsx": _workbook,
}
