"""Passes on Dask workers. Only prices go out, and only the rows that the workers pick come back."""

from __future__ import annotations

import ctypes
import itertools
import pickle
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from matroidint._errors import MatroidError, MatroidValueError, details_of, optional
from matroidint._intake.rows import Rows
from matroidint._intake.tables import read_table
from matroidint._native import abi, library
from matroidint._native.library import Indices
from matroidint._solving import claims
from matroidint._solving.result import Certificate, Result
from matroidint._streams.feed import Feed, Passes, Request
from matroidint._streams.layout import Layout

# Until every partition's length is known, a row's number is its partition and its place in it.
_PLACE_BITS = 36
_FAN_IN = 8


class _Picks(NamedTuple):
    rows: Rows
    notes: Indices
    partitions: list[tuple[int, int]]  # the length and the digest of each one behind them


def is_dask_frame(source: object) -> bool:
    return hasattr(source, "to_delayed") and hasattr(source, "npartitions") and hasattr(source, "columns")


def _screen(terms: bytes, rows: Rows, *notes: Indices) -> tuple[Rows, Indices, int]:
    layout, (prices, given) = pickle.loads(terms)
    known = Rows(prices.records, np.unique(prices.rows))
    feed, picks = Feed(layout, lambda _: [rows, *notes], known), library.Loan()
    proof = claims.of_certificate(prices, layout.is_real)
    proof.raw.note_count = proof.point("notes", given)
    records, digest = library.new(abi.Batch), ctypes.c_uint64()
    _alive = layout.fill(records, known)
    feed.call("mi_stream_screen", library.new(abi.Options), proof.raw, records, picks.raw, digest)
    picked = feed.kept(picks.array(picks.raw.indices, picks.raw.size))
    return picked, library.copy_out(picks.raw.notes, picks.raw.note_count), digest.value


def _rows(frame: Any, first: int) -> Rows:
    return Rows(read_table(frame).columns(), first + np.arange(len(frame)))


def _screen_partition(frame: Any, first: int, terms: bytes) -> _Picks:
    picked, notes, digest = _screen(terms, _rows(frame, first))
    return _Picks(picked, notes, [(len(frame), digest)])


def _merge(terms: bytes, *parts: _Picks) -> _Picks:
    rows = Rows.joined([part.rows for part in parts])
    picked, notes, _ = _screen(terms, rows, np.concatenate([part.notes for part in parts]))
    return _Picks(picked, notes, [partition for part in parts for partition in part.partitions])


class Cluster:
    """Every task is a pure function of the graph, so Dask can redo those of a lost worker."""

    def __init__(self, frame: Any, layout: Layout) -> None:
        self._frames, self._layout = frame.to_delayed(), layout
        self._firsts = [index << _PLACE_BITS for index in range(len(self._frames))]
        self._partitions: list[tuple[int, int]] | None = None

    def screen(self, request: Callable[[], Request]) -> Iterator[Rows | Indices]:
        asked = request()
        if not len(asked.notes):
            return map(_rows, (frame.compute() for frame in self._frames), self._firsts)
        picks = self._picks(asked)
        return iter([picks.rows, picks.notes])

    def audit(self, prices: Certificate) -> Passes:
        """A result has true row numbers, so the workers first count their rows."""
        self._firsts = [0, *itertools.accumulate(self._lengths(len(self._frames) - 1))]
        return lambda request: self.screen(lambda: Request(prices, request().notes))

    def _picks(self, request: Request) -> _Picks:
        delayed = optional("dask").delayed
        terms = delayed(optional("cloudpickle").dumps((self._layout, request)), traverse=False)
        tasks = [
            delayed(_screen_partition)(*own, terms) for own in zip(self._frames, self._firsts, strict=True)
        ]
        while len(tasks) > 1:
            tasks = [delayed(_merge)(terms, *tasks[i : i + _FAN_IN]) for i in range(0, len(tasks), _FAN_IN)]
        try:
            picks: _Picks = tasks[0].compute()
        except MatroidError as error:
            raise self._with_true_row(error, terms) from None
        if self._partitions not in (None, picks.partitions):
            raise MatroidValueError(
                "the source changed between passes: a partition's rows or their order differ"
            )
        self._partitions = picks.partitions
        return picks

    def _lengths(self, partitions: int) -> tuple[int, ...]:
        dask = optional("dask")
        return tuple(dask.compute(*map(dask.delayed(len), self._frames[:partitions])))

    def _with_true_row(self, error: MatroidError, terms: Any) -> MatroidError:
        """The error that the partition at fault gives when it is screened under its true numbers."""
        partition = details_of(error).get("row", 0) >> _PLACE_BITS
        if 0 < partition < len(self._frames) and self._firsts[partition] == partition << _PLACE_BITS:
            first = sum(self._lengths(partition))
            try:
                optional("dask").delayed(_screen_partition)(self._frames[partition], first, terms).compute()
            except MatroidError as renumbered:
                return renumbered
        return error

    def renumbered(self, result: Result) -> Result:
        firsts = np.cumsum([0, *(length for length, _ in self._partitions or ())])
        for numbers in result.indices, result.certificate.rows:
            if numbers is not None:
                numbers[:] = firsts[numbers >> _PLACE_BITS] + (numbers & ((1 << _PLACE_BITS) - 1))
        return result
