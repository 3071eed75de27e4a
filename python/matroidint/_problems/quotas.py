"""Quotas on the groups of a table's rows, their two families, and in words why they cannot be met."""

from __future__ import annotations

import itertools
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidValueError
from matroidint._intake import arguments, sequences
from matroidint._intake.labels import distinct, respelled
from matroidint._intake.tables import Table
from matroidint._native.library import Indices
from matroidint._pictures import bars
from matroidint._solving.result import Result
from matroidint._words import counted, some

_MOST_LISTED = 6  # groups of one quota; more are summed up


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

    def among(self, rows: Indices) -> Quota:
        return Quota(self.column, self.labels, self.group[rows], self.least, self.most)

    def offered(self) -> int:
        return int(np.minimum(self.most, self.sizes()).sum())


def draw_quotas(quotas: Sequence[Quota], chosen: Indices, ax: Any) -> Any:
    names = [quota.name(group) for quota in quotas for group in range(len(quota.labels))]
    columns = zip(*((quota.used(chosen), quota.least, quota.most) for quota in quotas), strict=True)
    used, least, most = map(np.concatenate, columns) if quotas else np.zeros((3, 0))
    return bars.draw(names, used, least, most, ax)


def read_quota(table: Table, column: Any, limit: Any) -> Quota:
    if isinstance(column, tuple) and column and column not in table.names:
        parts = [table.groups(name) for name in column]
        cells = list(zip(*(map(names.__getitem__, codes.tolist()) for codes, names in parts), strict=True))
        group, labels = distinct(f"column {column!r}", [np.fromiter(cells, object, len(cells))])
    else:
        group, labels = table.groups(column)
    if sequences.is_keyed(limit):
        given = respelled(sequences.as_mapping(f"the quota on {column!r}", limit), labels)
        present = set(labels)
        labels += [label for label in given if label not in present]
        limits = [_read_limit(f"{column}={label}", given.get(label)) for label in labels]
        least, most = np.array(limits, np.int64).reshape(-1, 2).T
        idle = [label for label, own in zip(labels, least, strict=True) if label not in present and not own]
        if idle:
            warnings.warn(f"column {column!r} has no rows with {some(idle)}", stacklevel=4)
    else:
        least, most = (np.full(len(labels), own, np.int64) for own in _read_limit(str(column), limit))
    return Quota(column, labels, group, least, most)


def _read_limit(name: str, limit: Any) -> tuple[int, int]:
    least, most = limit if isinstance(limit, tuple | list) and len(limit) == 2 else (None, limit)
    least = 0 if least is None else arguments.count(f"the lower quota on {name}", least)
    is_free = most is None or most == np.inf
    most = arguments.INT64_MAX if is_free else arguments.count(f"the quota on {name}", most)
    if least > most:
        raise MatroidValueError(f"the quota on {name} is at least {least} and at most {most}")
    return least, most


def two_families(quotas: list[Quota]) -> list[list[Quota]]:
    """Quotas that cross must be in different families."""
    crossing: list[list[int]] = [[] for _ in quotas]
    for i, j in itertools.combinations(range(len(quotas)), 2):
        if quotas[i].crosses(quotas[j]):
            crossing[i].append(j)
            crossing[j].append(i)
    family: dict[int, int] = {}
    way: dict[int, set[int]] = {}  # the quotas through which each was reached
    for first in range(len(quotas)):
        if first in family:
            continue
        family[first], way[first], reached = first % 2, {first}, [first]
        for i in reached:
            for j in crossing[i]:
                if j not in family:
                    family[j], way[j] = 1 - family[i], way[i] | {j}
                    reached.append(j)
                elif family[j] == family[i]:
                    circle = way[i] ^ way[j] | {max(way[i] & way[j], key=lambda q: len(way[q]))}
                    raise _crossing([quotas[q].column for q in sorted(circle)])
    return [[quota for i, quota in enumerate(quotas) if family[i] == side] for side in (0, 1)]


def _crossing(columns: list[Any]) -> Exception:
    return MatroidValueError(
        f"the quotas on {some(columns)} cross each other, and three crossing quotas are not a matroid "
        "intersection. Drop one of them, or limit the combinations of two with a key such as "
        f"{tuple(columns[:2])!r}; to keep them all, use an integer-programming solver such as "
        "scipy.optimize.milp"
    )


def explain_clash(families: Sequence[Sequence[Quota]], largest: Result, n: int, size: int) -> str:
    """Each family is full on its side of the cover. Elements from n on are blanks."""
    rows = largest.indices[largest.indices < n]
    inside = np.isin(rows, np.asarray(largest.certificate.cover))
    limits = [
        (quota, groups, is_most)
        for family, own in zip(families, (rows[inside], rows[~inside]), strict=True)
        for quota in family
        for groups, is_most in (
            (np.flatnonzero((quota.used(own) >= quota.most) & quota.binding()), True),
            (np.flatnonzero(quota.used(own) < quota.least), False),
        )
        if len(groups)
    ]
    words = f"at most {counted(len(rows), 'row')} of {n:,} can be chosen"
    if count := shortfall([quota for family in families for quota in family], size):
        words += f": {count}"
        if any(len(groups) > _MOST_LISTED for _, groups, _ in limits):
            return words
    return f"{words}; these quotas clash: {', '.join(_limits(*own) for own in limits)}" if limits else words


def shortfall(quotas: Sequence[Quota], size: int) -> str:
    """What one column or the size needs, if that is more than another column offers."""
    if not quotas:
        return ""
    wanting, wanted = max(quotas, key=lambda quota: sum(quota.least.tolist())), min(quotas, key=Quota.offered)
    needed, offered = sum(wanting.least.tolist()), wanted.offered()
    if max(needed, size) <= offered or not wanted.binding().any():
        return ""
    need = f"{size:,} are needed"
    if needed > offered:
        need = f"{needed:,} are needed by {_values(wanting, np.flatnonzero(wanting.least))}"
    return f"{need}, and {offered:,} are offered by {_values(wanted, np.arange(len(wanted.labels)))}"


def _values(quota: Quota, groups: Indices) -> str:
    return quota.name(groups[0]) if len(groups) == 1 else f"the {len(groups):,} values of {quota.column}"


def _limits(quota: Quota, groups: Indices, is_most: bool) -> str:
    word, limits = ("most", quota.most) if is_most else ("least", quota.least)
    if len(groups) <= _MOST_LISTED:
        return ", ".join(f"at {word} {limits[group]} with {quota.name(group)}" for group in groups)
    names = some(groups.tolist(), lambda group: str(quota.labels[group]), 3)
    total = sum(limits[groups].tolist())
    return f"at {word} {total:,} in all with {len(groups):,} values of {quota.column} ({names})"
