"""intersect_stream and verify_stream."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Callable, Hashable, Iterable, Iterator
from ctypes import byref
from typing import Any

import numpy as np

from matroidint._errors import CertificateError, MatroidTypeError, MatroidValueError
from matroidint._intake import arguments
from matroidint._intake.files.reader import TableFile
from matroidint._intake.rows import Rows
from matroidint._intake.tables import is_frame, read_table
from matroidint._native import abi, calls, library
from matroidint._native.progress import reporter
from matroidint._solving import claims
from matroidint._solving.result import Result, View
from matroidint._streams.dask import Cluster, is_dask_frame
from matroidint._streams.feed import Feed, Passes
from matroidint._streams.layout import Constraint, Layout, RealWeights, spelled

Source = Any  # a function, a path or a Dask DataFrame


def _batches(source: Source, layout: Layout) -> tuple[Callable[[], Iterable[Any]], Layout]:
    """A function that starts a pass, and the layout in the source's own column names."""
    if isinstance(source, str | os.PathLike):
        source = TableFile(source)
        layout = layout.renamed(
            source.choose(layout.key_columns, [] if layout.weight is None else [layout.weight])
        )
    if isinstance(source, TableFile):  # the command has chosen its columns
        return source.batches, layout
    if is_dask_frame(source):
        return (lambda: (part.compute() for part in source.to_delayed())), layout
    if isinstance(source, Iterator):
        raise MatroidTypeError(
            "source is a one-shot iterator, and a stream is read several times; "
            "pass a function that returns a fresh one"
        )
    if is_frame(source) and not hasattr(source, "read_next_batch"):
        return (lambda: [source]), layout
    if isinstance(source, list | tuple):
        return (lambda: source), layout
    if not callable(source):
        raise MatroidTypeError(
            "source must be a function that returns batches, a path, a table, or a Dask DataFrame, "
            f"not {type(source).__name__}"
        )
    return source, layout


def _numbered(start: Callable[[], Iterable[Any]]) -> Passes:
    previous: list[Any] = [None]

    def one_pass(_prices: object) -> Iterator[Rows]:
        batches, first = start(), 0
        if not isinstance(batches, Iterable) or isinstance(batches, dict) or hasattr(batches, "columns"):
            raise MatroidTypeError(f"source must return an iterable of batches, not {type(batches).__name__}")
        if batches is previous[0] and isinstance(batches, Iterator):
            raise MatroidValueError(
                "source returned the same one-shot iterator again; it must return a fresh one"
            )
        previous[0] = batches
        for batch in batches:
            table = read_table(batch, "a batch")
            yield Rows(table.columns(), range(first, first + table.length))
            first += table.length

    return one_pass


def intersect_stream(
    source: Source,
    m1: Constraint,
    m2: Constraint,
    *,
    weight: Hashable | None = None,
    epsilon: float = 0.1,
    method: str = "auto",
    max_passes: int | None = None,
    progress: bool | calls.Progress | None = None,
) -> Result:
    """Find a heaviest set of rows, in memory that follows the size of the answer.

    Parameters
    ----------
    source : callable, path or Dask DataFrame
        A function that returns a fresh iterable of batches (dicts of arrays, DataFrames or Arrow
        batches) with the same rows each time, or a CSV or Parquet file. With a Dask DataFrame,
        each pass runs on the workers.
    m1, m2 : stream.Partition, stream.Graphic or stream.Oracle
    weight : column name, optional
        By default every row weighs 1.
    epsilon : float
        In [0, 1): the fraction of the optimum that may be given up.
    method : {"auto", "pricing", "rounds", "unfold"}
        ``"auto"`` is ``"pricing"``, which takes the fewest passes. ``"rounds"`` (unweighted) and
        ``"unfold"`` (small integer weights) are Huang and Kobayashi's, with proved pass bounds.
    max_passes : int, optional
        After that many, the best set so far is returned with status ``"limit"``.
    progress : bool or callable, optional
        As for `intersect`.

    Returns
    -------
    Result
        Its `indices` are row numbers from 0, and its `elements` are the rows, as dicts.

    Examples
    --------
    >>> import matroidint as mi
    >>> def offers():
    ...     yield {"buyer": ["a", "a"], "item": [1, 2], "price": [5, 4]}
    ...     yield {"buyer": ["b"], "item": [1], "price": [3]}
    >>> buyers, items = mi.stream.Partition("buyer"), mi.stream.Partition("item")
    >>> intersect_stream(offers, buyers, items, weight="price").elements
    [{'buyer': 'a', 'item': 2, 'price': 4}, {'buyer': 'b', 'item': 1, 'price': 3}]
    """
    options = claims.options(epsilon, method, ("auto", "pricing", "rounds", "unfold"))
    limit = 0 if max_passes is None else arguments.count("max_passes", max_passes)
    if max_passes is not None and limit == 0:
        raise MatroidValueError("max_passes must be at least 1")
    start, layout = _batches(source, Layout((m1, m2), weight))
    distributed = is_dask_frame(source) and method in ("auto", "pricing")

    def solve(layout: Layout, passes: Passes) -> Result:
        cluster = Cluster(source, layout) if distributed else None
        feed, loan = Feed(layout, cluster.screen if cluster else passes), library.Loan()
        function = library.loaded().mi_stream_intersect
        with reporter(progress) as report:
            history = feed.call(
                lambda stream: function(stream, byref(options), byref(loan.raw)),
                options,
                report,
                max_passes=limit,
                screened=distributed,
            )
        result = claims.read(loan, layout.is_real, feed.kept, feed.certificate(loan.raw))
        result.stats.history = history
        result._view = View(lambda own: verify_stream(source, m1, m2, own, weight=weight))
        return cluster.renumbered(result) if cluster else result

    # Which type the weights have shows only as they are read, nearly always in the first batch.
    passes = _Resumable(_numbered(start))
    try:
        return solve(layout, passes)
    except RealWeights:
        passes.resume()
    return solve(dataclasses.replace(layout, is_real=True), passes)


class _Resumable:
    """Lets a first pass that has delivered one batch begin again without a second reading."""

    def __init__(self, passes: Passes) -> None:
        self._passes, self._delivered = passes, 0
        self._first: list[Rows] = []
        self._rest: Iterator[Rows] = iter(())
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


def verify_stream(
    source: Source, m1: Constraint, m2: Constraint, result: Result, *, weight: Hashable | None = None
) -> None:
    """Check a streamed result by its certificate, in one more pass.

    The arguments are those given to `intersect_stream`. A layer of the certificate belongs to `m1`
    if its number is even. It charges each of its own rows its key, and any other row the lowest key
    on that row's circuit in the layer. The bound is the total of the keys, plus whatever the charges
    leave of each row's weight.

    Raises
    ------
    CertificateError
        Unless the proof holds.
    """
    certificate = claims.certificate_of(result)
    if certificate.rows is None or certificate.layers is None or certificate.records is None:
        raise MatroidValueError("this result is not from a stream; check it with verify")
    start, layout = _batches(
        source, Layout((m1, m2), weight, is_real=isinstance(result.value, float) and weight is not None)
    )
    claim, known = (
        claims.Claim(result, layout.is_real),
        Rows(read_table(certificate.records).columns(), np.unique(certificate.rows)),
    )
    if any(len(column) != len(known) for column in known.columns.values()) or (
        len(known) and not known.columns
    ):
        raise CertificateError("the certificate's records are not those of its rows")
    feed, records, options = (
        Feed(layout, _numbered(start), known),
        library.new(abi.Batch),
        library.new(abi.Options),
    )
    function = library.loaded().mi_stream_verify
    try:
        _alive = layout.fill(records, known)
        feed.call(lambda stream: function(stream, byref(options), byref(claim.raw), byref(records)), options)
    except RealWeights:
        raise CertificateError("the result is for integer weights, and the stream has floats") from None
    if list(map(spelled, result.elements)) != list(map(spelled, feed.kept(np.sort(claim.indices)).dicts())):
        raise CertificateError("the elements are not the rows that the indices name")
