"""A result as people first see it: one line at the prompt, and a small table in a notebook."""

from __future__ import annotations

import html
import reprlib
from collections.abc import Mapping, Sequence
from typing import Any

IN_A_LINE, IN_A_TABLE = 5, 10

_short = reprlib.Repr()
_short.maxstring = _short.maxother = 60


def line(elements: Sequence[Any], size: int) -> str:
    shown = [_short.repr(element) for element in elements]
    return f"[{', '.join([*shown, '...'] if size > len(shown) else shown)}]"


def table(caption: str, elements: Sequence[Any], size: int, is_matching: bool) -> str:
    """Labels come from users, so every cell is escaped."""
    records = [_record(element, is_matching) for element in elements]
    names = list(dict.fromkeys(name for record in records for name in record))
    rows = [_row("th", names), *(_row("td", [record.get(name, "") for name in names]) for record in records)]
    if size > len(records):
        rows.append(f'<tr><td colspan="{len(names)}">and {size - len(records):,} more</td></tr>')
    return f"<table><caption>{html.escape(caption)}</caption>{''.join(rows)}</table>"


def _record(element: Any, is_matching: bool) -> Mapping[Any, Any]:
    if isinstance(element, Mapping):  # a row of a stream
        return element
    if is_matching and isinstance(element, tuple) and len(element) == 2:
        return {"row": element[0], "column": element[1]}
    return {"element": element}


def _row(tag: str, cells: Sequence[Any]) -> str:
    return f"<tr>{''.join(f'<{tag}>{html.escape(str(cell))}</{tag}>' for cell in cells)}</tr>"
