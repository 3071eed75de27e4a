"""An mi_stream: feeds rows to the library, and keeps the ones that it asks for."""

from __future__ import annotations

import ctypes
import functools
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from matroidint._intake import arguments
from matroidint._intake.rows import Rows
from matroidint._native import abi, calls, library
from matroidint._native.library import Indices
from matroidint._solving.options import reporter, set_objective
from matroidint._solving.result import Certificate, Size
from matroidint._streams.constraints import Graphic, Partition
from matroidint._streams.layout import Layout


class Request(NamedTuple):
    """What a screened pass is made with. One that has no notes is to deliver every row."""

    prices: Certificate
    notes: Indices


# Starts a pass, and gives its rows and then any notes. Only a screened pass has a use for the request.
Passes = Callable[[Callable[[], Request]], Iterable[Rows | Indices]]
_PART_ROWS = 1 << 14


def _copy(start: int | None, count: int, dtype: type[np.generic] = np.int64) -> Any:
    return library.copy_out(start, count if start else 0, dtype)


class Feed:
    def __init__(
        self,
        layout: Layout,
        passes: Passes,
        known: Rows | None = None,
        size: Size = None,
        screened: bool = False,
    ) -> None:
        """An oracle may also be asked about the known rows."""
        self._layout, self._passes, self._size, self._screened = layout, passes, size, screened
        self._batches: Iterator[Rows | Indices] = iter(())
        self._latest, self._alive = Rows({}, range(0)), [object()]
        self._kept: list[Rows] = []
        # For oracles: the rows as dicts, by number.
        self._latest_dicts: dict[int, Any] = {}
        self._kept_dicts = self._dicts(known) if known else {}

    def call(
        self, name: str, options: abi.Options, *others: Any, progress: Any = None, max_passes: int = 0
    ) -> calls.History:
        """Call a library function with pointers to the stream, the options and some others."""
        stream, layout = library.new(abi.Stream), self._layout
        stream.max_passes, stream.screened, stream.noted = max_passes, self._screened, self._screened
        set_objective(stream, self._size, layout.maximize)
        for side, constraint in enumerate(layout.constraints):
            if isinstance(constraint, Partition):
                stream.kinds[side] = abi.STREAM_PARTITION
                stream.capacities[side] = constraint.capacity if isinstance(constraint.capacity, int) else 1
            elif isinstance(constraint, Graphic):
                stream.kinds[side] = abi.STREAM_GRAPHIC
            else:
                stream.kinds[side] = abi.STREAM_ORACLE
                stream.independent[side] = calls.callback(("first_query", "second_query")[side])
        if layout.weight is not None:
            stream.weights = abi.WEIGHTS_REAL if layout.is_real else abi.WEIGHTS_INT
        functions = (*map(self._query, layout.constraints), self._rewind, self._next, self._keep)
        stream.user = id(functions)
        stream.rewind, stream.next, stream.keep = map(calls.callback, ("rewind", "next", "keep"))
        pointers = map(ctypes.byref, (stream, options, *others))
        call = functools.partial(getattr(library.loaded(), name), *pointers)
        try:
            with reporter(progress) as report:
                return calls.run(call, options, brief=False, progress=report)
        finally:
            self._batches = iter(())  # closes a file that is half read

    def kept(self, numbers: Indices) -> Rows:
        """The kept rows that have some increasing numbers."""
        return Rows.joined([part.among(numbers) for part in self._kept])

    def certificate(self, raw: abi.Result) -> Certificate:
        """A copy of a result's proof, with its rows."""
        count, is_real = raw.split_count, self._layout.is_real
        split = _copy(raw.real_split, count, np.float64) if is_real else _copy(raw.int_split, count)
        rows, layers = _copy(raw.proof_rows, count), _copy(raw.proof_layers, count)
        records, premium = self.kept(np.sort(rows)).columns, raw.premium if is_real else raw.int_premium
        return Certificate(split, rows=rows, layers=layers, records=records, premium=premium)

    def _dicts(self, rows: Rows) -> dict[int, Any]:
        if not self._layout.has_oracle:
            return {}
        return dict(zip(rows.number_array().tolist(), rows.dicts(), strict=True))

    def _rewind(self, address: int) -> None:
        raw = abi.Result.from_address(address)
        parts = self._passes(lambda: Request(self.certificate(raw), _copy(raw.notes, raw.note_count)))
        self._batches = iter(parts)

    def _next(self, address: int) -> None:
        self._latest, self._alive = Rows({}, range(0)), []  # so that two batches are not held at once
        batch = abi.Batch.from_address(address)
        for part in self._batches:
            if not isinstance(part, Rows):
                self._alive, batch.notes, batch.note_count = [part], library.address(part), len(part)
            elif len(part := self._layout.usable(part)):
                self._latest = part
                break
        self._alive += self._layout.fill(batch, self._latest)
        self._latest_dicts = self._dicts(self._latest)

    def _keep(self, start: int, count: int, only: int) -> None:
        numbers, source = _copy(start, count), self._latest_dicts
        if only:
            self._drop_all_but(numbers)
            source, self._kept_dicts = self._kept_dicts, {}
        else:
            self._kept.append(self._latest.among(numbers))
        if self._layout.has_oracle:
            self._kept_dicts.update((number, source[number]) for number in numbers.tolist())

    def _drop_all_but(self, numbers: Indices) -> None:
        """Part by part, so that no more than one is held twice. Small ones are joined."""
        small: list[Rows] = []
        parts, self._kept = self._kept, []
        while parts:
            part = parts.pop().among(numbers)
            (small if len(part) < _PART_ROWS else self._kept).append(part)
            if not parts or sum(map(len, small)) >= _PART_ROWS:
                self._kept.append(Rows.joined(small[::-1]))
                small = []

    def _query(self, oracle: Any) -> Callable[[list[int]], int]:
        def answer(numbers: list[int]) -> int:
            latest, kept = self._latest_dicts, self._kept_dicts
            rows = [dict(latest.get(number) or kept[number]) for number in numbers]
            return arguments.truth(oracle.independent(rows))

        return answer
