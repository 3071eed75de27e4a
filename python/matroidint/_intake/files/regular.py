"""Delimited text at PyArrow's speed, for as long as it is certain to read what Python's reader would."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from matroidint._errors import optional
from matroidint._intake.arrow import characters, has_empty
from matroidint._intake.files.source import Source


class Irregular(Exception):
    """The rest of the file is for Python's reader."""


def blocks(source: Source, delimiter: str, after: int, width: int) -> Iterator[list[Any]]:
    """Trimmed columns without blank rows, from a file in UTF-8."""
    arrow, csv = optional("pyarrow"), optional("pyarrow.csv")
    names = list(map(str, range(width)))
    try:
        with csv.open_csv(
            arrow.input_stream(source.path, compression="gzip" if source.is_gzipped else None),
            csv.ReadOptions(column_names=names, skip_rows=after, use_threads=False),
            csv.ParseOptions(delimiter=delimiter, newlines_in_values=True),
            csv.ConvertOptions(column_types=dict.fromkeys(names, arrow.string())),
        ) as reader:
            for batch in reader:
                yield _tidied(batch.columns, delimiter)
    except (arrow.ArrowException, OSError) as error:
        raise Irregular from error


def _tidied(columns: list[Any], delimiter: str) -> list[Any]:
    compute = optional("pyarrow.compute")
    for at, cells in enumerate(columns):
        # As signed bytes, spaces, quotes, the marks of comments and all beyond ASCII come before "&".
        if characters(cells).view(np.int8).min(initial=127) < ord("&"):
            columns[at] = compute.utf8_trim_whitespace(cells)
            if _may_be_misread(cells, columns[at], at == 0, delimiter):
                raise Irregular
    if delimiter == " " and any(map(has_empty, columns)):
        raise Irregular
    if all(map(has_empty, columns)):
        filled = compute.not_equal(compute.binary_join_element_wise(*columns, ""), "")
        return [cells.filter(filled) for cells in columns]
    return columns


def _may_be_misread(raw: Any, trimmed: Any, is_first: bool, delimiter: str) -> bool:
    """PyArrow knows no comments, and does not see a quote that follows a space. It accepts a quote that is
    never closed, and drops half of a quoted CRLF that lies across the edge of its block.
    """
    compute, text = optional("pyarrow.compute"), characters(raw).tobytes()
    suspects = [
        (b"\r", raw, r"\r($|[^\n])"),
        (b"\n", raw[-1:], r"\n"),
        (b'"', trimmed, '^"'),
        (b"\n", raw, r'\n.*"'),
        *([(b"#", raw, "^#+( |$)" if delimiter != " " else "^#")] if is_first else []),
        *([(b"%", raw, "^%"), (b"\t", raw, r"\t")] if delimiter == " " else []),
    ]
    return any(
        mark in text and compute.match_substring_regex(cells, pattern).true_count
        for mark, cells, pattern in suspects
    )
