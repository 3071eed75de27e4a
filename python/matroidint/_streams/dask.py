"""Pricing passes on Dask workers. Only prices go out, and only candidates come back."""

from __future__ import annotations

import ctypes
import itertools
import pickle
import re
from collections.abc import Callable, Iterator
from ctypes import byref
from typing import Any, NamedTuple

import numpy as np

from matroidint._errors import MatroidError, MatroidValueError, optional
from matroidint._intake.rows import Rows
from matroidint._intake.tables import read_table
from matroidint._native import abi, library
from matroidint._solving import claims
from matroidint._solving.result import Certificate, Result
from matroidint._streams.feed import Feed
from matroidint._streams.layout import Layout

# Until every partition's length is known, a row's number is its partition and its place in it.
_PLACE_BITS = 36
_FAN_IN = 8


class _Picks(NamedTuple):
    rows: Rows
    partitions: list[tuple[int, int]]  # the length and the digest of each one behind them


def is_dask_frame(source: object) -> bool:
    return hasattr(source, "to_delayed") and hasattr(source, "npartitions") and hasattr(source, "columns")


def _screen(rows: Rows, terms: bytes) -> tuple[Rows, int]:
    layout, prices = pickle.loads(terms)
    known = Rows(prices.records, np.unique(prices.rows))
    feed, proof, picks = (
        Feed(layout, lambda _: [rows], known),
        claims.Proof(prices, layout.is_real),
        library.Loan(),
    )
    records, options, digest = library.new(abi.Batch), library.new(abi.Options), ctypes.c_uint64()
    _alive = layout.fill(records, known)
    arguments = byref(options), byref(proof.raw), byref(records), byref(picks.raw), byref(digest)
    feed.call(lambda stream: library.loaded().mi_stream_screen(stream, *arguments), options)
    return feed.kept(picks.array(picks.raw.indices, picks.raw.size, np.int64)), digest.value


def _screen_partition(frame: Any, index: int, terms: bytes) -> _Picks:
    picked, digest = _screen(
        Rows(read_table(frame).columns(), (index << _PLACE_BITS) + np.arange(len(frame))), terms
    )
    return _Picks(picked, [(len(frame), digest)])


def _merge(terms: bytes, *parts: _Picks) -> _Picks:
    picked, _ = _screen(Rows.joined([part.rows for part in parts]), terms)
    return _Picks(picked, [partition for part in parts for partition in part.partitions])


class Cluster:
    """Every task is a pure function of the graph, so Dask can redo those of a lost worker."""

    def __init__(self, frame: Any, layout: Layout) -> None:
        self._frames, self._layout = frame.to_delayed(), layout
        self._partitions: list[tuple[int, int]] | None = None

    def screen(self, prices: Callable[[], Certificate]) -> Iterator[Rows]:
        delayed = optional("dask").delayed
        terms = delayed(optional("cloudpickle").dumps((self._layout, prices())), traverse=False)
        tasks = [delayed(_screen_partition)(frame, index, terms) for index, frame in enumerate(self._frames)]
        while len(tasks) > 1:
            tasks = [delayed(_merge)(terms, *tasks[i : i + _FAN_IN]) for i in range(0, len(tasks), _FAN_IN)]
        try:
            picks = tasks[0].compute()
        except MatroidError as error:
            raise type(error)(re.sub(r"(?<=row )\d{11,}", self._true_number, str(error))) from None
        if self._partitions not in (None, picks.partitions):
            raise MatroidValueError(
                "the source changed between passes: a partition's rows or their order differ"
            )
        self._partitions = picks.partitions
        return iter([picks.rows])

    def _true_number(self, found: re.Match[str]) -> str:
        partition, place = divmod(int(found[0]), 1 << _PLACE_BITS)
        if partition >= len(self._frames):
            return found[0]
        dask = optional("dask")
        return str(place + sum(dask.compute(*map(dask.delayed(len), self._frames[:partition]))))

    def renumbered(self, result: Result) -> Result:
        firsts = np.array(
            [0, *itertools.accumulate(length for length, _ in self._partitions or ())], np.int64
        )
        for numbers in result.indices, result.certificate.rows:
            if numbers is not None:
                numbers[:] = firsts[numbers >> _PLACE_BITS] + (numbers & ((1 << _PLACE_BITS) - 1))
        return result
