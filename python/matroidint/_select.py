"""The best rows of a table under quotas."""

from __future__ import annotations

import itertools
import re
import warnings
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _convert, _plots
from ._errors import InfeasibleError, MatroidTypeError, MatroidValueError
from ._ground import Ground
from ._library import Indices
from ._matroid import Matroid
from ._model import Model, counted, covered, some
from ._quotas import LaminarMatroid, PartitionMatroid, UniformMatroid
from ._result import Result, Size, View
from ._solve import intersect
from ._weights import weight_array


@dataclass
class Quota:
    """Limits on the groups of one column."""

    column: Any
    labels: Sequence[Any]
    group: Indices  # by row
    least: Indices
    most: Indices

    def name(self, group: Any) -> str:
        return f"{self.column}={self.labels[group]}"

    def used(self, rows: NDArray[Any]) -> Indices:
        return np.bincount(self.group[rows], minlength=len(self.labels))

    def sizes(self) -> Indices:
        return np.bincount(self.group, minlength=len(self.labels))

    def binding(self) -> NDArray[np.bool_]:
        return (self.least > 0) | (self.most < self.sizes())

    def crosses(self, other: Quota) -> bool:
        both = self.binding()[self.group] & other.binding()[other.group]
        cells, counts = np.unique(
            self.group[both] * len(other.labels) + other.group[both], return_counts=True
        )
        own, others = np.divmod(cells, max(1, len(other.labels)))
        return bool(((counts < self.sizes()[own]) & (counts < other.sizes()[others])).any())

    def full(self, rows: NDArray[Any]) -> list[str]:
        """In words, the groups that some rows fill, and the minimums that they leave unmet."""
        used = self.used(rows)
        filled = [
            f"at most {self.most[g]} with {self.name(g)}"
            for g in np.flatnonzero((used >= self.most) & self.binding())
        ]
        return filled + [
            f"at least {self.least[g]} with {self.name(g)}" for g in np.flatnonzero(used < self.least)
        ]


def draw_quotas(quotas: Sequence[Quota], chosen: Indices, ax: Any) -> Any:
    names = [quota.name(group) for quota in quotas for group in range(len(quota.labels))]
    columns = zip(*((quota.used(chosen), quota.least, quota.most) for quota in quotas), strict=True)
    used, least, most = map(np.concatenate, columns) if quotas else np.zeros((3, 0))
    return _plots.quotas(names, used, least, most, ax)


def explain_clash(families: Sequence[Sequence[Quota]], largest: Result, n: int) -> str:
    inside = covered(largest, n)[largest.indices]
    parts = largest.indices[inside], largest.indices[~inside]
    clashing = [
        words
        for family, rows in zip(families, parts, strict=True)
        for quota in family
        for words in quota.full(rows)
    ]
    most = f"at most {counted(largest.size, 'row')} of {n:,} can be chosen"
    return f"{most}; these quotas clash: {some(clashing, str, 20)}" if clashing else most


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
        ``(least, most)`` in which None is no limit. Lower limits need an integer `size`.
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
    if any(quota.least.any() for quota in read) and (size is None or isinstance(size, str)):
        raise MatroidValueError("lower quotas need a fixed size: pass an integer as size")
    families, n = _two_families(read), len(table)
    model = Model(
        _matroid(families[0], n, size),
        _matroid(families[1], n, size),
        _weights(table, weight),
        lambda at: table.index[at].tolist(),
        lambda largest: explain_clash(families, largest, n),
        View(draw=lambda result, ax: draw_quotas(read, result.indices, ax)),
    )
    return model.solve(options, size=size)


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
    group, found = _convert.encode(f"column {column!r}", values)
    labels = found or []
    if _convert.is_keyed(limit):
        given, present = _convert.as_mapping(f"the quota on {column!r}", limit), set(labels)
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
    least = 0 if least is None else _convert.count(f"the lower quota on {name}", least)
    most = (
        _convert.INT64_MAX if most is None or most == np.inf else _convert.count(f"the quota on {name}", most)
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


def _matroid(family: list[Quota], n: int, size: Size) -> Matroid:
    has_minimums = any(quota.least.any() for quota in family)
    if len(family) == 1 and not has_minimums:
        return PartitionMatroid(family[0].group, family[0].most)
    groups = [(quota, group) for quota in family for group in np.flatnonzero(quota.binding())]
    members = {id(q): np.split(np.argsort(q.group, kind="stable"), np.cumsum(q.sizes())[:-1]) for q in family}
    sets = [np.arange(n), *(members[id(quota)][group] for quota, group in groups)]
    most = [
        _convert.count("size", size) if has_minimums else n,
        *(quota.most[group] for quota, group in groups),
    ]
    try:
        return LaminarMatroid(n, sets, most, minimum=[0, *(quota.least[group] for quota, group in groups)])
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
        clash = f"those on {columns} need {counted(needed, 'row')} in all, and the size is {size}"
    nothing = intersect(UniformMatroid(n, 0), UniformMatroid(n, 0))
    nothing.status, nothing._view = "infeasible", View()  # the count in the message is the proof
    raise InfeasibleError(f"the quotas clash: {clash}", nothing)
