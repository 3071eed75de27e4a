"""Matrix Market files. SciPy reads a number only as far as it understands it, so lines are checked first."""

from __future__ import annotations

import io
import re
from typing import Any

import numpy as np

from matroidint._errors import MatroidValueError, optional
from matroidint._intake.files import note
from matroidint._intake.files.encodings import encoding_of
from matroidint._intake.files.formats import Options
from matroidint._intake.files.source import Source
from matroidint._words import counted

_REAL = r"[-+]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?|(?i:inf|infinity|nan))"
_VALUES = {"pattern": [], "integer": [r"[-+]?[0-9]+(?:\.0*)?"], "real": [_REAL], "complex": [_REAL, _REAL]}
_GAP = r"[ \t]+"


def read_matrix_market(source: Source, options: Options, *, needs_values: bool) -> Any:
    options.allow(source, "a Matrix Market file", "encoding")
    with source.open_text(encoding_of(source, options.encoding)) as file:
        text = file.read().replace("\r\n", "\n").replace("\r", "\n")
    head = re.match(r"\s*(.*)\n(?:[ \t]*(?:%.*)?\n)*(.*)", text + "\n" if "\n" not in text else text)
    assert head is not None
    banner, sizes, body = head[1].lower().split(), head[2], text[head.end() :]

    def line_of(at: int) -> int:
        """From a position in the body."""
        return 1 + text.count("\n", 0, head.end() + at)

    def error(at: int, cause: str) -> Exception:
        return MatroidValueError(f"{source.name}, line {line_of(at)}: {cause}")

    field = {"double": "real", "unsigned-integer": "integer"}.get(kind := "".join(banner[3:4]), kind)
    if "matrixmarket" not in "".join(banner[:1]):
        raise MatroidValueError(f"{source.name}: the first line must be the %%MatrixMarket banner")
    if len(banner) < 5 or field not in _VALUES:
        raise MatroidValueError(
            f"{source.name}: {head[1]!r} must name a layout, a type of number and a symmetry"
        )
    if needs_values and field == "pattern":
        note(f"{source.name} has a pattern and no numbers, so every entry is 1")
    is_sparse = banner[2] == "coordinate"
    if not re.fullmatch(r"\s*[0-9]+" + rf"{_GAP}[0-9]+" * (1 + is_sparse) + r"\s*", sizes):
        raise error(0, f"{sizes.strip()!r} is not the size of a matrix")
    if comments := list(re.finditer(r"^[ \t]*%.*", body, re.M) if "%" in body else ()):
        line = line_of(comments[0].start())
        note(f"skipping {counted(len(comments), 'comment')} of {source.name}, the first on line {line}")

    values = _VALUES[field] if needs_values or not is_sparse else [r"\S+"] * len(_VALUES[field])
    entry = _GAP.join([r"\+?[0-9]+"] * 2 * is_sparse + values) + ("" if needs_values else r"(?:[ \t].*)?")
    if bad := re.search(rf"^(?![ \t]*(?:{entry}[ \t]*)?(?:%.*)?$).*", body, re.M):
        value = {"integer": "an integer", "real": "a number"}.get(field, f"a {field} entry")
        what = "a row, a column and " * is_sparse + value
        raise error(bad.start(), f"{bad[0].strip()!r} is not {what if values else 'a row and a column'}")
    counts = list(map(int, sizes.split()))
    if (stated := counts[2] if is_sparse else counts[0] * counts[1] // 4) > len(body):
        raise error(0, f"the size is more than the file holds: at least {stated:,} entries are stated")
    if not is_sparse and 0 in counts:  # SciPy would divide by it, which ends the process
        if max(counts) > len(text) + (1 << 20) or re.search(r"^[ \t]*[^%\s]", body, re.M):
            raise error(0, f"{sizes.strip()!r} is not the size of this matrix")
        return np.zeros(counts)
    if is_sparse and not needs_values:
        banner[3] = "pattern"
    matrix = _parsed(source, banner, sizes, body, line_of(0))
    if needs_values and field == "real" and np.isinf(matrix.data if is_sparse else matrix).any():
        for number in re.finditer(r"[0-9.]+[eEdD]\+?0*[1-9][0-9]{2,}|[0-9]{300,}", body):
            if np.isinf(float(re.sub("[dD]", "e", number[0]))):
                raise error(number.start(), f"{number[0]!r} is too large")
    return matrix


def _parsed(source: Source, banner: list[str], sizes: str, body: str, size_line: int) -> Any:
    """Every line keeps its number, for SciPy's own messages."""
    if "%" in body:
        body = re.sub(r"%.*", "", body)
    body = body.replace("+", "").replace("d", "e").replace("D", "e")
    head = f"%%MatrixMarket {' '.join(banner[1:])}\n" + "%\n" * (size_line - 2) + sizes.strip()
    try:
        return optional("scipy.io").mmread(io.BytesIO(f"{head}{body}\n".encode()))
    except (ValueError, OverflowError) as error:
        raise MatroidValueError(f"{source.name}: {error}") from None
