"""Quotas on the groups of a table's rows: how they are drawn, and in words how they clash."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._native.library import Indices
from matroidint._pictures import plots
from matroidint._solving.result import Result
from matroidint._words import counted, some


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
    return plots.quotas(names, used, least, most, ax)


def explain_clash(families: Sequence[Sequence[Quota]], largest: Result, n: int) -> str:
    rows = largest.indices[largest.indices < n]  # the others are blanks
    inside = np.isin(rows, np.asarray(largest.certificate.cover))
    parts = rows[inside], rows[~inside]
    clashing = [
        words
        for family, rows in zip(families, parts, strict=True)
        for quota in family
        for words in quota.full(rows)
    ]
    most = f"at most {counted(len(rows), 'row')} of {n:,} can be chosen"
    return f"{most}; these quotas clash: {some(clashing, str, 20)}" if clashing else most
