"""intersect_stream and verify_stream."""

from __future__ import annotations

import dataclasses
from collections.abc import Hashable

import numpy as np

from matroidint._errors import CertificateError, InfeasibleError, MatroidValueError
from matroidint._intake import arguments
from matroidint._intake.rows import Rows
from matroidint._intake.tables import read_table
from matroidint._native import abi, calls, library
from matroidint._solving import claims
from matroidint._solving.intersect import AS_CERTIFIED
from matroidint._solving.options import set_objective, settings_of, warn_of_empty_minimum
from matroidint._solving.result import Result, Size, View
from matroidint._streams.dask import Cluster, is_dask_frame
from matroidint._streams.feed import Feed, Passes
from matroidint._streams.layout import Constraint, Layout, RealWeights, spelled
from matroidint._streams.sources import Resumable, Source, numbered, open_source


def intersect_stream(
    source: Source,
    m1: Constraint,
    m2: Constraint,
    *,
    weight: Hashable | None = None,
    epsilon: float = 0.1,
    size: Size = None,
    maximize: bool = True,
    method: str = "auto",
    max_passes: int | None = None,
    progress: bool | calls.Progress | None = None,
) -> Result:
    """Find a best set of rows, in memory that follows the size of the answer.

    Parameters
    ----------
    source : callable, table, path or Dask DataFrame
        A function that returns a fresh iterable of tables with the same rows each time, or a file.
        With a Dask DataFrame, each pass runs on the workers.
    m1, m2 : stream.Partition, stream.Graphic or stream.Oracle
    weight : column name, optional
        By default every row weighs 1.
    epsilon : float
        In [0, 1): the fraction of the optimum that may be given up.
    size, maximize
        As for `intersect`. The size is met exactly, and the value is within epsilon.
    method : {"auto", "pricing", "rounds", "unfold"}
        ``"rounds"`` (unweighted) and ``"unfold"`` are Huang and Kobayashi's, and take no size. ``"auto"``
        is ``"pricing"``, which takes far fewer passes, and hands over to those if it ever stalls.
    max_passes : int, optional
        After that many, the best set so far is returned with status ``"limit"``.
    progress : bool or callable, optional
        As for `intersect`.

    Returns
    -------
    Result
        Its `indices` are row numbers from 0, and its `elements` are the rows, as dicts.

    Raises
    ------
    InfeasibleError
        If no common independent set has the given size.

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
    options = settings_of({"epsilon": epsilon, "method": method}, ("auto", "pricing", "rounds", "unfold"))
    limit = 0 if max_passes is None else arguments.count("max_passes", max_passes)
    if max_passes is not None and limit == 0:
        raise MatroidValueError("max_passes must be at least 1")
    start, layout = open_source(source, Layout((m1, m2), weight, maximize=arguments.maximizes(maximize)))
    size, maximize = set_objective(library.new(abi.Stream), size, maximize)
    distributed = is_dask_frame(source) and method in ("auto", "pricing")

    def solve(layout: Layout, passes: Passes) -> Result:
        cluster = Cluster(source, layout) if distributed else None
        feed = Feed(layout, cluster.screen if cluster else passes, size=size, screened=distributed)
        loan = library.Loan()
        raw = loan.raw
        history = feed.call("mi_stream_intersect", options, raw, progress=progress, max_passes=limit)
        indices = loan.array(raw.indices, raw.size)
        result = claims.read(raw, layout.is_real, indices, feed.kept(indices), feed.certificate(raw))
        result.stats.history, result.certificate.size, result.certificate.maximize = history, size, maximize
        result._view = View(lambda own: verify_stream(source, m1, m2, own, weight=weight))
        return cluster.renumbered(result) if cluster else result

    # Which type the weights have shows only as they are read, nearly always in the first batch.
    passes = Resumable(numbered(start))
    try:
        result = solve(layout, passes)
    except RealWeights:
        result = None
    if result is None:
        passes.resume()
        result = solve(dataclasses.replace(layout, is_real=True), passes)
    if result.status == "infeasible":
        words = f"no common independent set has {size} rows; the largest has {result.size}"
        raise InfeasibleError(words, result)
    if not maximize and size is None and not result.size and result.status == "optimal":
        warn_of_empty_minimum(stacklevel=2)
    return result


def verify_stream(
    source: Source,
    m1: Constraint,
    m2: Constraint,
    result: Result,
    *,
    weight: Hashable | None = None,
    size: Size = AS_CERTIFIED,
    maximize: bool = AS_CERTIFIED,
) -> None:
    """Check a streamed result by its certificate, in one more pass.

    The arguments are those given to `intersect_stream`. A layer of the certificate belongs to `m1`
    if its number is even. It charges each of its own rows its key, and any other row the lowest key
    on that row's circuit in the layer. The bound is the total of the keys, plus whatever the charges
    leave of each row's weight. When minimising, weights are negated first. With a size, each is raised
    by ``certificate.premium``, which the bound gives back for each chosen row; and layers with negative
    numbers bound the size itself, as if every row weighed one. `size` and `maximize` are by default those
    that the certificate names. With a Dask DataFrame, the pass runs on the workers.

    Raises
    ------
    CertificateError
        Unless the proof holds.
    """
    certificate = claims.certificate_of(result)
    if certificate.rows is None or certificate.layers is None or certificate.records is None:
        raise MatroidValueError("this result is not from a stream; check it with verify")
    size = certificate.size if size is AS_CERTIFIED else size
    maximize = arguments.maximizes(certificate.maximize if maximize is AS_CERTIFIED else maximize)
    is_real, distributed = isinstance(result.value, float) and weight is not None, is_dask_frame(source)
    start, layout = open_source(source, Layout((m1, m2), weight, is_real, maximize))
    claim = claims.of_result(result, layout.is_real)
    known = Rows(read_table(certificate.records).columns(), np.unique(certificate.rows))
    lengths = {len(column) for column in known.columns.values()} or {0}
    if lengths != {len(known)}:
        raise CertificateError("the certificate's records are not those of its rows")
    passes = Cluster(source, layout).audit(certificate) if distributed else numbered(start)
    feed, records = Feed(layout, passes, known, size=size, screened=distributed), library.new(abi.Batch)
    try:
        _alive = layout.fill(records, known)
        feed.call("mi_stream_verify", library.new(abi.Options), claim.raw, records)
    except RealWeights:
        raise CertificateError("the result is for integer weights, and the stream has floats") from None
    rows = feed.kept(np.sort(claim.arrays["indices"]))
    if list(map(spelled, result.elements)) != list(map(spelled, rows.dicts())):
        raise CertificateError("the elements are not the rows that the indices name")
