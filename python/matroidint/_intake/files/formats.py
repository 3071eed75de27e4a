"""Tells the formats apart by their content, and refuses the options that a format has no use for."""

from __future__ import annotations

import re
from typing import NamedTuple

from matroidint._errors import MatroidValueError
from matroidint._intake.files import workbook
from matroidint._intake.files.delimited import Delimited
from matroidint._intake.files.encodings import encoding_of, first_characters
from matroidint._intake.files.grid import Grid
from matroidint._intake.files.json_records import JsonRecords, is_json
from matroidint._intake.files.source import Source


class Options(NamedTuple):
    """What the user has said of a file. None is for whatever is to be detected."""

    encoding: str | None = None
    delimiter: str | None = None
    header: bool | None = None
    decimal: str | None = None
    sheet: str | None = None

    def allow(self, source: Source, kind: str, *used: str) -> None:
        for name, value in self._asdict().items():
            if value is not None and name not in used:
                flag = "no-header" if value is False else name
                raise MatroidValueError(f"--{flag} does not apply to {source.name}, which is {kind}")


def is_matrix_market(source: Source) -> bool:
    """A banner that is misspelled or misplaced counts too, or the entries would be read as a table."""
    return re.search(r"^%+ ?matrixmarket", first_characters(source), re.I | re.M) is not None


def open_grid(source: Source, options: Options) -> Grid | None:
    """None for Parquet, which has columns and no records."""
    # Parquet and JSON name their columns, so --header is true of them.
    named = options._replace(header=None) if options.header else options
    if source.start.startswith(b"PAR1"):
        named.allow(source, "Parquet")
        return None
    if source.start.startswith(workbook.MARKS):
        options.allow(source, "a workbook", "header", "decimal", "sheet")
        return workbook.Workbook(source, options.sheet)
    if is_matrix_market(source):
        raise MatroidValueError(f"{source.name} is a Matrix Market file, which is for the command match")
    if is_json(start := first_characters(source)):
        named.allow(source, "JSON", "encoding", "decimal")
        encoding = encoding_of(source, options.encoding, has_lines=start[0] == "{")
        return JsonRecords(source, encoding, is_list=start[0] == "[")
    options.allow(source, "text", "encoding", "delimiter", "header", "decimal")
    return Delimited(source, encoding_of(source, options.encoding), options.delimiter)
