"""Writes the command line's files. An existing file is replaced only by a complete one."""

from __future__ import annotations

import contextlib
import csv
import gzip
import io
import os
import re
import stat
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, Any

from matroidint._errors import MatroidFileError, MatroidValueError, optional

_NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?")


def check_destination(path: str, source: str) -> None:
    """Refuses now what would otherwise fail, or destroy the input, after a long solve."""
    target = Path(path).resolve()
    if target.is_dir() or not target.parent.is_dir():
        raise MatroidFileError(
            f"cannot write {path}: {'it is a folder' if target.is_dir() else 'there is no such folder'}"
        )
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


def write_table(path: str, names: Sequence[Any], rows: Sequence[Sequence[Any]], has_header: bool) -> None:
    """As CSV, or as the ending says: .tsv, .parquet, and either with .gz."""
    ending = Path(path.lower().removesuffix(".gz")).suffix
    if ending == ".parquet":
        buffer = io.BytesIO()
        columns = [[row[i] for row in rows] for i in range(len(names))]
        optional("pyarrow.parquet").write_table(
            optional("pyarrow").table(columns, list(map(str, names))), buffer
        )
        content = buffer.getvalue()
    else:
        text = io.StringIO()
        writer = csv.writer(text, delimiter="\t" if ending == ".tsv" else ",")
        writer.writerows(map(_as_cell, row) for row in ([names, *rows] if has_header else rows))
        # Without the mark, spreadsheets read UTF-8 as a code page.
        content = text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")
    with replacing(path) as file:
        file.write(gzip.compress(content) if path.lower().endswith(".gz") else content)


def _as_cell(value: Any) -> Any:
    """A spreadsheet would run text that starts like a formula. An apostrophe keeps it text."""
    is_formula = (
        isinstance(value, str)
        and value.lstrip(" ").startswith(tuple("=+-@\t\r"))
        and not _NUMBER.fullmatch(value)
    )
    return f"'{value}" if is_formula and value != "-" else value
