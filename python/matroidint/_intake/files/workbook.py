"""A sheet of a workbook: .xlsx, .xlsm, .xlsb, .xls or .ods.

A small workbook can expand without end, and the library that reads it ends the process when it runs out
of memory. So a process of its own, with limits, copies the sheet to a file of plain rows.
"""

from __future__ import annotations

import json
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

from matroidint._errors import MatroidFileError, MatroidLimitError, MatroidValueError, optional
from matroidint._intake.files import note
from matroidint._intake.files.grid import Grid, Record, Unusable, cell_of
from matroidint._intake.files.source import Source, room, scratch_file
from matroidint._words import some

MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MOST_UNPACKED, _MOST_MEMORY, _MOST_SECONDS = 500_000_000, 2_000_000_000, 120
_PROGRAM = Path(__file__).with_name("workbook_process.py")


class _Broken(Unusable):
    cause = "holds an error, or a formula with no saved value; mend it or save the workbook again"


class Workbook(Grid):
    unit = "row"

    def __init__(self, source: Source, sheet: str | None) -> None:
        calamine = optional("python_calamine")
        source.limit = room()
        source.unzip()
        _check_unpacked_size(source)
        self._rows = scratch_file(self)
        memory = min(_MOST_MEMORY, max(source.limit, 1 << 27))
        task = [source.path, sheet, memory, _MOST_SECONDS, str(Path(calamine.__file__).parents[1])]
        command = [sys.executable, "-I", str(_PROGRAM), json.dumps(task)]
        with source.reading(), open(self._rows, "wb") as out:
            done = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=out, stderr=subprocess.PIPE)
        if done.returncode:
            raise MatroidLimitError(
                f"{source.name} expands to more than {memory / 1e6:,.0f} MB, or takes more than "
                f"{_MOST_SECONDS} seconds to read. A stray cell far from the table can do that; "
                "remove it, or save the sheet as CSV"
            )
        with open(self._rows, "rb") as rows:
            facts = json.loads(rows.readline())
        if "error" in facts:
            raise MatroidFileError(
                f"cannot read {source.name} as a workbook ({facts['error']}); save it as CSV"
            )
        if facts["sheet"] is None:
            raise MatroidValueError(
                f"{source.name} has no sheet {sheet!r}; its sheets are {some(facts['sheets'])}"
            )
        self.name = f"{source.name}, sheet {facts['sheet']!r}"
        if sheet is None and len(facts["sheets"]) > 1:
            note(f"reading {self.name}; choose among {some(facts['sheets'])} with --sheet")

    def records(self, after: int = -1) -> Iterator[Record]:
        with open(self._rows, "rb") as rows:
            rows.readline()
            for row, *values in map(json.loads, rows):
                cells = [_Broken("#ERROR") if value is None else cell_of(value) for value in values]
                if row > after and any(cells):
                    yield Record(row, row, cells)


def _check_unpacked_size(source: Source) -> None:
    try:
        with source.reading(), zipfile.ZipFile(source.path) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return  # the old format, or a fault for the library to name
    if size > _MOST_UNPACKED:
        raise MatroidLimitError(
            f"{source.name} expands to {size / 1e6:,.0f} MB, past the limit of {_MOST_UNPACKED / 1e6:.0f} MB "
            "for a workbook; save the sheet as CSV"
        )
