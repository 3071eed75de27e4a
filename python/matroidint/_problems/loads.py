"""How many pairs each row or column may be in, and in words why that cannot be."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidValueError, detailed
from matroidint._intake import arguments, sequences
from matroidint._intake.labels import respelled
from matroidint._native import abi
from matroidint._native.library import Indices, address
from matroidint._solving.result import Result
from matroidint._words import counted, some

Limit = int | Mapping[Any, int] | Iterable[int]


class Loads:
    """Each array has one number for all lines, or one for each."""

    def __init__(self, noun: str, names: Sequence[Any], capacity: Limit, minimum: Limit) -> None:
        self.noun, self.names = noun, names
        self.is_unit = type(capacity) is type(minimum) is int and (capacity, minimum) == (1, 0)
        self.most, self.least = self._read("capacity", capacity), self._read("minimum", minimum)
        if not self.is_unit and len(names) and (is_over := self.least > self.most).any():
            at = int(is_over.argmax())
            least, most = self.each(self.least)[at], self.each(self.most)[at]
            words = f"{noun} {names[at]!r} has a minimum of {least} and a capacity of {most}; raise "
            error = MatroidValueError(f"{words}{noun}_capacity")
            raise detailed(error, command_words=f"{words}--{noun}-capacity")

    def _read(self, kind: str, limit: Limit) -> Indices:
        if type(limit) is int and 0 <= limit <= arguments.INT64_MAX:
            return np.array([limit], np.int64)
        name = kind if self.noun == "receiver" else f"{self.noun}_{kind}"
        if sequences.is_keyed(limit):
            given = respelled(sequences.as_mapping(name, limit), self.names)
            if missing := [label for label in self.names if label not in given]:
                raise MatroidValueError(f"{name} has no entry for {some(missing)}")
            known = set(self.names) if kind == "minimum" else given
            if strangers := [label for label in given if label not in known and given[label]]:
                raise MatroidValueError(
                    f"{name} asks for pairs with {some(strangers)}, which no {self.noun} is"
                )
            limit = [given[label] for label in self.names]
        if not isinstance(limit, Iterable) or getattr(limit, "ndim", 1) == 0:
            return np.array([arguments.count(name, limit)], np.int64)
        if len(limits := arguments.counts(name, limit)) != len(self.names):
            raise MatroidValueError(
                f"{name} has {len(limits)} entries for {counted(len(self.names), self.noun)}"
            )
        return limits

    def describe(self, struct: abi.Loads) -> None:
        if not self.is_unit and len(self.names):
            struct.capacities, struct.capacity_count = address(self.most), len(self.most)
            struct.minimums, struct.minimum_count = address(self.least), len(self.least)

    def each(self, limits: Indices) -> Indices:
        return np.broadcast_to(limits, len(self.names))

    def total(self, limits: Indices, among: NDArray[np.bool_] | slice = slice(None)) -> int:
        return sum(self.each(limits)[among].tolist())

    def listed(self, flags: NDArray[np.bool_]) -> str:
        at = np.flatnonzero(flags).tolist()
        return f"{counted(len(at), self.noun)} ({some(at, lambda i: repr(self.names[i]))})"


def explain(sides: Sequence[Loads], largest: Result, has_empty_lines: bool) -> str:
    """The lines of the cover are full. The other lines have next to nowhere else to go.

    The sides of a very sparse matrix lack its empty lines.
    """
    certificate = largest.certificate
    assert certificate.covered is not None
    covers = list(zip(sides, certificate.covered, strict=True))
    if certificate.shortage == "size too small":
        return (
            f"the minimums take at least {counted(largest.size, 'pair')}, and the size is {certificate.size}"
        )
    if certificate.shortage != "size too large":
        short, other = covers if certificate.shortage == "rows short" else covers[::-1]
        return _explain_minimums(short, other, largest.size)
    most = f"the size is {certificate.size}, but the largest matching has {counted(largest.size, 'pair')}"
    (wanting, is_served), (wanted, is_contested) = sorted(covers, key=lambda own: own[0].total(own[0].most))
    if not has_empty_lines and is_served.all():
        (wanting, is_served), (wanted, is_contested) = (wanted, is_contested), (wanting, is_served)
    if has_empty_lines and wanting.total(wanting.most) <= largest.size:
        return f"{most}, which is all that the {counted(len(wanting.names), wanting.noun)} can take"
    if is_contested.any():
        return f"{most}: {wanting.listed(~is_served)} compete for {wanted.listed(is_contested)}"
    left = largest.size - wanting.total(wanting.most, is_served)
    pairs = f"have only {counted(left, 'pair')} to choose from" if left > 0 else f"can use no {wanted.noun}"
    return f"{most}: {wanting.listed(~is_served)} {pairs}"


def _explain_minimums(
    short: tuple[Loads, NDArray[np.bool_]], other: tuple[Loads, NDArray[np.bool_]], size: int
) -> str:
    (wanting, is_served), (wanted, is_full) = short, other
    is_short = ~is_served & (wanting.each(wanting.least) > 0)
    needed, offered = wanting.total(wanting.least, is_short), size - wanting.total(wanting.least, is_served)
    words = f"the minimums cannot be met: {wanting.listed(is_short)} must have {counted(needed, 'pair')}"
    words += f", and can have {f'only {offered:,}' if offered > 0 else 'none'}"
    return f"{words}, which fills {wanted.listed(is_full)}" if is_full.any() else words
