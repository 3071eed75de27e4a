"""The best rows of a table under quotas."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import InfeasibleError, MatroidTypeError, MatroidValueError, details_of
from matroidint._intake import arguments, sequences
from matroidint._intake.ground import Ground
from matroidint._intake.numbers import Reading
from matroidint._intake.spelling import Spelling
from matroidint._intake.tables import Table, read_table
from matroidint._intake.weights import read_weights
from matroidint._matroids.base import Matroid
from matroidint._matroids.graphic import GraphicMatroid
from matroidint._matroids.laminar import LaminarMatroid
from matroidint._matroids.partition import PartitionMatroid
from matroidint._matroids.uniform import UniformMatroid
from matroidint._native.library import Indices
from matroidint._problems.blanks import solve_with_blanks
from matroidint._problems.model import Model, maximizes
from matroidint._problems.quotas import Quota, draw_quotas, explain_clash, read_quota, shortfall, two_families
from matroidint._solving.intersect import intersect
from matroidint._solving.result import Result, Size, View
from matroidint._words import counted, some


def select(
    table: Any,
    weight: Any = None,
    quotas: Mapping[Hashable, Any] | None = None,
    size: Size = None,
    **options: Any,
) -> Result:
    """The best rows of a table under quotas on two columns, or two nested families of columns.

    Parameters
    ----------
    table : DataFrame of pandas or Polars, Arrow table, or dict of columns
    weight : column name, Series or array, optional
        By default every row weighs 1. A row with an infinity on the losing side is never chosen.
    quotas : mapping
        From a column, or a tuple of columns, to a limit on each of its values: one limit for all,
        or a mapping by value in which the others are free. A limit is the most rows, or a pair
        ``(least, most)`` in which None is no limit.
    size, **options
        Those of `intersect`.

    Returns
    -------
    Result
        Its elements are index labels, and ``table.iloc[result.indices]`` is the chosen rows. In a
        table with no index, they are positions.

    Examples
    --------
    >>> import pandas as pd
    >>> people = pd.DataFrame({"team": list("aabb"), "city": list("xyxy"), "score": [9, 8, 7, 1]})
    >>> select(people, weight="score", quotas={"team": 1, "city": 1}).elements
    [1, 2]
    """
    given = read_table(table, "table")
    if quotas is not None and not isinstance(quotas, Mapping):
        raise MatroidTypeError("quotas must be a mapping from columns to limits")
    read = [read_quota(given, column, limit) for column, limit in (quotas or {}).items()]
    usable, weights = usable_rows(given, weight, maximizes(options))
    view = View(draw=lambda result, ax: draw_quotas(read, result.indices, ax))
    families = two_families([quota.among(usable) for quota in read])
    return choose(Choice(families, weights, usable, given.length, given.spell, view), size, options)


class Forest(NamedTuple):
    """Rows that are edges, and may form no cycle."""

    ends: Indices


class Choice(NamedTuple):
    """The sides and the weights are of the usable rows alone."""

    sides: Sequence[list[Quota] | Forest]
    weights: NDArray[Any] | None
    usable: Indices
    length: int  # of the whole table
    spell: Callable[[Indices], Spelling]
    view: View


def choose(choice: Choice, size: Size, options: dict[str, Any]) -> Result:
    families, n = [side if isinstance(side, list) else [] for side in choice.sides], len(choice.usable)
    quotas = [quota for family in families for quota in family]

    def model(weights: NDArray[Any] | None, size: Size, blanks: int = 0) -> Model:
        def explain(largest: Result) -> str:
            words = explain_clash(families, largest, n, 0 if blanks else int(size or 0))
            has_forest = any(isinstance(side, Forest) for side in choice.sides)
            return f"{words}; any more would close a cycle or break a quota" if has_forest else words

        m1, m2 = (
            _forests(side, blanks) if isinstance(side, Forest) else _matroid(side, quotas, n, size, blanks)
            for side in choice.sides
        )
        known = np.arange(choice.length)
        return Model(m1, m2, weights, choice.spell, explain, choice.view, choice.usable, known=known)

    is_open = size is None or (isinstance(size, str) and size == "max")
    if is_open and any(quota.least.any() for quota in quotas):
        return solve_with_blanks(model, quotas, choice.weights, size, options)
    return model(choice.weights, size).solve(options, size=size)


def usable_rows(table: Table, weight: Any, maximize: bool) -> tuple[Indices, NDArray[Any] | None]:
    """The rows that may be chosen, and their weights."""
    if weight is None:
        return np.arange(table.length), None
    if isinstance(weight, str | int | np.integer) or (isinstance(weight, tuple) and weight in table.names):
        weight = table.at(table.position(weight))
    elif hasattr(weight, "iloc") and table.index is not None and weight.index.equals(table.index):
        weight = weight.to_numpy()
    is_by_label = table.index is not None and (sequences.is_keyed(weight) or callable(weight))
    ground = Ground.of_index(table.index) if is_by_label else Ground(table.length)
    return read_weights(weight, ground, Reading(table.place, maximize)).present()


def _forests(forest: Forest, blanks: int) -> Matroid:
    """Each blank is an edge of its own, far from the others."""
    apart = forest.ends.max(initial=0) + 1 + np.arange(2 * blanks).reshape(-1, 2)
    return GraphicMatroid(np.concatenate([forest.ends, apart]))


def _matroid(family: list[Quota], quotas: list[Quota], n: int, size: Size, blanks: int) -> Matroid:
    """Blanks follow the rows, and count toward the size alone."""
    has_minimums = any(quota.least.any() for quota in family)
    if len(family) == 1 and not has_minimums and not blanks:
        return PartitionMatroid(family[0].group, family[0].most)
    groups = [(quota, group) for quota in family for group in np.flatnonzero(quota.binding())]
    members = {id(q): np.split(np.argsort(q.group, kind="stable"), np.cumsum(q.sizes())[:-1]) for q in family}
    sets = [np.arange(n + blanks), *(members[id(quota)][group] for quota, group in groups)]
    most = [
        arguments.count("size", size) if has_minimums else n + blanks,
        *(quota.most[group] for quota, group in groups),
    ]
    least = [0, *(int(quota.least[group]) for quota, group in groups)]
    try:
        return LaminarMatroid(n + blanks, sets, most, minimum=least)
    except MatroidValueError as error:
        unmet = details_of(error)
        if unmet.get("argument") != "minimums" or "limit" not in unmet:
            raise
    index, possible = unmet["item"], int(unmet["limit"])
    needed = least[index] if float(least[index]) == unmet["value"] else int(unmet["value"])  # never rounded
    if index:
        quota, group = groups[index - 1]
        clash = f"they need {counted(needed, 'row')} with {quota.name(group)}, and allow at most {possible}"
        clash += "" if quota.sizes()[group] else ", since no row that may be chosen has that value"
    elif not (clash := shortfall(quotas, 0) if blanks else ""):
        columns = some([quota.column for quota in family])
        limit = f"the quotas allow at most {size}" if blanks else f"the size is {size}"
        clash = f"those on {columns} need {counted(needed, 'row')} in all, and {limit}"
    nothing = intersect(UniformMatroid(n, 0), UniformMatroid(n, 0))
    nothing.status, nothing._view = "infeasible", View()  # the count in the message is the proof
    raise InfeasibleError(f"the quotas clash: {clash}", nothing)
