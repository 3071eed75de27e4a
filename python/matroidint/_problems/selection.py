"""The best rows of a table under quotas."""

from __future__ import annotations

import itertools
import re
import warnings
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import InfeasibleError, MatroidTypeError, MatroidValueError
from matroidint._intake import arguments, sequences
from matroidint._intake.ground import Ground
from matroidint._intake.labels import encode
from matroidint._intake.weights import weight_array
from matroidint._matroids.base import Matroid
from matroidint._matroids.laminar import LaminarMatroid
from matroidint._matroids.partition import PartitionMatroid
from matroidint._matroids.uniform import UniformMatroid
from matroidint._problems.blanks import solve_with_blanks
from matroidint._problems.model import Model
from matroidint._problems.quotas import Quota, draw_quotas, explain_clash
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
    """The best rows of a DataFrame under quotas on two columns, or two nested families of columns.

    Parameters
    ----------
    table : DataFrame
    weight : column name, Series or array, optional
        By default every row weighs 1.
    quotas : mapping
        From a column, or a tuple of columns, to a limit on each of its values: one limit for all,
        or a mapping by value in which the others are free. A limit is the most rows, or a pair
        ``(least, most)`` in which None is no limit.
    size, **options
        Those of `intersect`.

    Returns
    -------
    Result
        Its elements are index labels, and ``table.iloc[result.indices]`` is the chosen rows.

    Examples
    --------
    >>> import pandas as pd
    >>> people = pd.DataFrame({"team": list("aabb"), "city": list("xyxy"), "score": [9, 8, 7, 1]})
    >>> select(people, weight="score", quotas={"team": 1, "city": 1}).elements
    [1, 2]
    """
    if not hasattr(table, "iloc") or table.ndim != 2:
        raise MatroidTypeError(f"table must be a DataFrame, not {type(table).__name__}")
    if quotas is not None and not isinstance(quotas, Mapping):
        raise MatroidTypeError("quotas must be a mapping from columns to limits")
    read = [_read_quota(table, column, limit) for column, limit in (quotas or {}).items()]
    families, n, weights = _two_families(read), len(table), _weights(table, weight)

    def model(weights: NDArray[Any] | None, size: Size, blanks: int = 0) -> Model:
        return Model(
            _matroid(families[0], n, size, blanks),
            _matroid(families[1], n, size, blanks),
            weights,
            lambda at: table.index[at[at < n]].tolist(),
            lambda largest: explain_clash(families, largest, n),
            View(draw=lambda result, ax: draw_quotas(read, result.indices[result.indices < n], ax)),
        )

    if any(quota.least.any() for quota in read) and (
        size is None or (isinstance(size, str) and size == "max")
    ):
        return solve_with_blanks(model, read, weights, size, options)
    return model(weights, size).solve(options, size=size)


def _column(table: Any, name: Any) -> Any:
    if name not in table.columns:
        raise MatroidValueError(
            f"there is no column {name!r}; the columns are {some(list(table.columns), most=30)}"
        )
    if (column := table[name]).ndim != 1:
        raise MatroidValueError(f"two columns are named {name!r}")
    if column.isna().any():
        raise MatroidValueError(
            f"column {name!r} has no value in row {table.index[column.isna()].tolist()[0]!r}"
        )
    return column


def _weights(table: Any, weight: Any) -> NDArray[Any] | None:
    if weight is None:
        return None
    if isinstance(weight, str | int | np.integer) or (isinstance(weight, tuple) and weight in table.columns):
        weight = _column(table, weight)
    if hasattr(weight, "iloc") and weight.index.equals(table.index):
        weight = weight.to_numpy()
    return weight_array(weight, Ground.of_rows(len(table), None, table))


def _read_quota(table: Any, column: Any, limit: Any) -> Quota:
    if isinstance(column, tuple) and column and column not in table.columns:
        values = list(zip(*(_column(table, name).tolist() for name in column), strict=True))
    else:
        values = _column(table, column).tolist()
    group, found = encode(f"column {column!r}", values)
    labels = found or []
    if sequences.is_keyed(limit):
        given, present = sequences.as_mapping(f"the quota on {column!r}", limit), set(labels)
        labels += [label for label in given if label not in present]
        limits = [_read_limit(f"{column}={label}", given.get(label)) for label in labels]
        if idle := [
            label
            for label, (least, _) in zip(labels, limits, strict=True)
            if label not in present and not least
        ]:
            warnings.warn(f"column {column!r} has no rows with {some(idle)}", stacklevel=4)
    else:
        limits = [_read_limit(str(column), limit)] * len(labels)
    least, most = np.array(limits, np.int64).reshape(-1, 2).T
    return Quota(column, labels, group, least, most)


def _read_limit(name: str, limit: Any) -> tuple[int, int]:
    least, most = limit if isinstance(limit, tuple | list) and len(limit) == 2 else (None, limit)
    least = 0 if least is None else arguments.count(f"the lower quota on {name}", least)
    most = (
        arguments.INT64_MAX
        if most is None or most == np.inf
        else arguments.count(f"the quota on {name}", most)
    )
    if least > most:
        raise MatroidValueError(f"the quota on {name} is at least {least} and at most {most}")
    return least, most


def _two_families(quotas: list[Quota]) -> tuple[list[Quota], list[Quota]]:
    """Quotas that cross must be in different families."""
    crossing: list[list[int]] = [[] for _ in quotas]
    for i, j in itertools.combinations(range(len(quotas)), 2):
        if quotas[i].crosses(quotas[j]):
            crossing[i].append(j)
            crossing[j].append(i)
    family: dict[int, int] = {}
    for first in range(len(quotas)):
        reached = [] if first in family else [first]
        family.setdefault(first, first % 2)
        for i in reached:
            for j in crossing[i]:
                if j not in family:
                    family[j] = 1 - family[i]
                    reached.append(j)
                elif family[j] == family[i]:
                    raise MatroidValueError(
                        f"the quotas on {some([quotas[q].column for q in sorted(reached)])} cross each "
                        "other, and three crossing quotas are not a matroid intersection; they must form "
                        "at most two nested families"
                    )
    first_family, second_family = (
        [quota for i, quota in enumerate(quotas) if family[i] == side] for side in (0, 1)
    )
    return first_family, second_family


def _matroid(family: list[Quota], n: int, size: Size, blanks: int) -> Matroid:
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
    try:
        return LaminarMatroid(
            n + blanks, sets, most, minimum=[0, *(quota.least[group] for quota, group in groups)]
        )
    except MatroidValueError as error:
        if (
            unmet := re.match(
                r"set (\d+) needs at least (\d+) elements and can have at most (\d+)", str(error)
            )
        ) is None:
            raise
    index, needed, possible = map(int, unmet.groups())
    if index:
        quota, group = groups[index - 1]
        clash = f"they need {counted(needed, 'row')} with {quota.name(group)}, and allow at most {possible}"
    else:
        columns = some([quota.column for quota in family])
        limit = f"the quotas allow at most {size}" if blanks else f"the size is {size}"
        clash = f"those on {columns} need {counted(needed, 'row')} in all, and {limit}"
    nothing = intersect(UniformMatroid(n, 0), UniformMatroid(n, 0))
    nothing.status, nothing._view = "infeasible", View()  # the count in the message is the proof
    raise InfeasibleError(f"the quotas clash: {clash}", nothing)
