"""In words, why quotas cannot be met."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from matroidint._native.library import Indices
from matroidint._problems.quotas import Quota
from matroidint._solving.result import Result
from matroidint._words import counted, some

_MOST_LISTED = 6  # groups of one quota; more are summed up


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
