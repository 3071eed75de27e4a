"""Phrases for messages."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any


def some(labels: Sequence[Any], show: Callable[[Any], str] = repr, most: int = 10) -> str:
    """A list that is fit for a message."""
    rest = f" and {len(labels) - most:,} more" if len(labels) > most else ""
    return ", ".join(map(show, labels[:most])) + rest


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
