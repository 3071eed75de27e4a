"""Whatever a stream's rows come from, as numbered batches."""

from __future__ import annotations

import os
import queue
import threading
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from matroidint._errors import MatroidTypeError, MatroidValueError
from matroidint._intake.files.reader import TableFile
from matroidint._intake.rows import Rows
from matroidint._intake.tables import is_table, read_table
from matroidint._streams.dask import is_dask_frame
from matroidint._streams.feed import Passes
from matroidint._streams.layout import Layout

Source = Any  # a function, a path or a Dask DataFrame


def open_source(source: Source, layout: Layout) -> tuple[Callable[[], Iterable[Any]], Layout]:
    """A function that starts a pass, and the layout in the source's own column names."""
    if isinstance(source, str | os.PathLike):
        source = TableFile(source)
        names = source.choose(layout.key_columns, [] if layout.weight is None else [layout.weight])
        layout = layout.renamed(names)
    if isinstance(source, TableFile):  # the command has chosen its columns
        return (lambda: _ahead(source.batches())), layout
    if is_dask_frame(source):
        return (lambda: (part.compute() for part in source.to_delayed())), layout
    if isinstance(source, Iterator):
        raise MatroidTypeError(
            "source is a one-shot iterator, and a stream is read several times; "
            "pass a function that returns a fresh one"
        )
    if is_table(source) and not hasattr(source, "read_next_batch"):
        return (lambda: [source]), layout
    if isinstance(source, list | tuple):
        return (lambda: source), layout
    if not callable(source):
        raise MatroidTypeError(
            "source must be a function that returns batches, a path, a table, or a Dask DataFrame, "
            f"not {type(source).__name__}"
        )
    return source, layout


def numbered(start: Callable[[], Iterable[Any]]) -> Passes:
    previous = None

    def one_pass(_prices: object) -> Iterator[Rows]:
        nonlocal previous
        batches, first = start(), 0
        if not isinstance(batches, Iterable) or isinstance(batches, dict) or hasattr(batches, "columns"):
            raise MatroidTypeError(f"source must return an iterable of batches, not {type(batches).__name__}")
        if batches is previous and isinstance(batches, Iterator):
            raise MatroidValueError(
                "source returned the same one-shot iterator again; it must return a fresh one"
            )
        previous = batches
        for batch in batches:
            table = read_table(batch, "a batch")
            yield Rows(table.columns(), range(first, first + table.length))
            first += table.length

    return one_pass


class Resumable:
    """Lets a first pass that has delivered one batch begin again without a second reading."""

    def __init__(self, passes: Passes) -> None:
        self._passes, self._delivered = passes, 0
        self._first: list[Any] = []
        self._rest: Iterator[Any] = iter(())
        self._resuming = False

    def resume(self) -> None:
        self._resuming = self._delivered == 1

    def __call__(self, prices: Any) -> Iterator[Rows]:
        if self._resuming:
            self._resuming = False
            yield self._first.pop()
        else:
            self._rest = filter(len, self._passes(prices))
        for rows in self._rest:
            self._delivered += 1
            self._first = [rows] if self._delivered == 1 else []
            yield rows


def _ahead(batches: Iterator[Any]) -> Iterator[Any]:
    """Reads a file on a second thread while the library works. A user's own function is never moved there."""
    ready, is_wanted = queue.Queue[Any](2), True

    def read() -> None:
        try:
            for batch in batches:
                ready.put(batch)
                if not is_wanted:
                    return
            ready.put(None)
        except BaseException as error:
            ready.put(error)

    threading.Thread(target=read, daemon=True).start()
    try:
        while (batch := ready.get()) is not None:
            if isinstance(batch, BaseException):
                raise batch
            yield batch
    finally:
        is_wanted = False
        while not ready.empty():  # which leaves room for all that the thread may still put
            ready.get()
