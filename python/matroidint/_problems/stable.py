"""Stable sets, and stable matching from lists of preferences."""

from __future__ import annotations

import ctypes
from collections.abc import Container, Iterable, Mapping
from typing import Any

import numpy as np

from matroidint._errors import MatroidTypeError, MatroidValueError
from matroidint._intake import sequences
from matroidint._intake.weights import Weights, weight_array
from matroidint._matroids.base import Matroid, aligned
from matroidint._matroids.partition import PartitionMatroid
from matroidint._native import calls
from matroidint._native.library import address
from matroidint._problems.loads import Limit, Loads

Preferences = Mapping[Any, Iterable[Any]]


def stable_set(m1: Matroid, m2: Matroid, preference1: Weights, preference2: Weights) -> list[Any]:
    """Fleiner's stable set: stable matching, for two matroids.

    An element blocks a set if each matroid could add it, or exchange it for one that it scores
    lower. `m1` proposes, so without ties the answer is the stable set that it likes best.

    Parameters
    ----------
    m1, m2 : Matroid
        On the same elements, aligned as in `intersect`.
    preference1, preference2 : sequence, array, mapping, Series or callable
        Each side's score for each element. Higher is preferred, ties are allowed, and any element
        is better than none.

    Returns
    -------
    list
        A common independent set that no element blocks, in ground set order.

    Examples
    --------
    >>> import matroidint as mi
    >>> students, schools = mi.PartitionMatroid("aabb"), mi.PartitionMatroid("xyxy")
    >>> stable_set(students, schools, [2, 1, 2, 1], [1, 1, 2, 2])
    [1, 2]
    """
    ground, second = aligned(m1, m2)
    # Only the order matters, and positions in it are exact as floats where large integers are not.
    first_scores, second_scores = (
        np.unique(weight_array(scores, ground, "score"), return_inverse=True)[1].astype(np.float64)
        for scores in (preference1, preference2)
    )
    out, count = np.empty(ground.n, np.int64), ctypes.c_int64()
    asked = m1._handle.value, second.value, address(first_scores), address(second_scores), ground.n
    calls.ask("mi_stable_set", asked, [address(out), ctypes.byref(count)], brief=m1._brief and m2._brief)
    return ground.name(out[: count.value])


def stable_matching(
    proposers: Preferences, receivers: Preferences, capacity: Limit = 1
) -> list[tuple[Any, Any]]:
    """The stable matching that the proposers like best.

    It is stable because no proposer and receiver would both rather have each other than what they got.

    Parameters
    ----------
    proposers, receivers : mapping
        From each one's name to the names on the other side, best first. A list may leave names out, and
        two are paired only if each lists the other.
    capacity : int or mapping
        The most proposers that a receiver takes: one number, or one for each receiver.

    Returns
    -------
    list of (proposer, receiver)
        In the order of `proposers`. One who gets nobody is left out.

    Examples
    --------
    >>> residents = {"Ana": ["North", "South"], "Bo": ["North", "South"]}
    >>> stable_matching(residents, {"North": ["Bo", "Ana"], "South": ["Ana", "Bo"]})
    [('Ana', 'South'), ('Bo', 'North')]
    """
    proposers, receivers = _mapping("proposers", proposers), _mapping("receivers", receivers)
    offers = {name: _ranks("proposer", name, own, receivers) for name, own in proposers.items()}
    replies = {name: _ranks("receiver", name, own, proposers) for name, own in receivers.items()}
    seats = Loads("receiver", list(receivers), capacity, 0)
    pairs = [(one, other) for one, ranks in offers.items() for other in ranks if one in replies[other]]
    numbers = [{name: at for at, name in enumerate(side)} for side in (proposers, receivers)]
    rows = [
        [numbers[0][one], numbers[1][other], -offers[one][other], -replies[other][one]]
        for one, other in pairs
    ]
    ones, others, wishes, welcomes = np.array(rows, np.int64).reshape(-1, 4).T
    sides = PartitionMatroid(ones), PartitionMatroid(others, seats.each(seats.most))
    return [pairs[at] for at in stable_set(*sides, wishes, welcomes)]


def _mapping(name: str, given: Any) -> Preferences:
    if not sequences.is_keyed(given):
        raise MatroidTypeError(f"{name} must be a mapping from names to lists, not {type(given).__name__}")
    return sequences.as_mapping(name, given)


def _ranks(noun: str, name: Any, choices: Any, known: Container[Any]) -> dict[Any, int]:
    whose, ranks = f"{noun} {name!r}", dict[Any, int]()
    if isinstance(choices, str | bytes | set | frozenset | Mapping):
        raise MatroidTypeError(f"{whose} needs a list of names, best first, not a {type(choices).__name__}")
    for choice in sequences.listed(f"the list of {whose}", choices):
        if isinstance(choice, list | set | dict):
            raise MatroidTypeError(
                f"{whose} lists {choice!r}; a list has one name in each place, and no ties"
            )
        if choice not in known:
            other = "receiver" if noun == "proposer" else "proposer"
            raise MatroidValueError(f"{whose} lists {choice!r}, who is no {other}")
        if choice in ranks:
            raise MatroidValueError(f"{whose} lists {choice!r} twice")
        ranks[choice] = len(ranks)
    return ranks
