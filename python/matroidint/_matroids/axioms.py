"""The search for a broken axiom."""

from __future__ import annotations

from ctypes import byref

import numpy as np

from matroidint._errors import AxiomError, MatroidValueError
from matroidint._intake import arguments
from matroidint._matroids.base import Matroid, require_matroid
from matroidint._native import abi, calls, library

_FINDINGS = {
    "empty": "the empty set is dependent",
    "hereditary": "{0} is independent, but its subset {1} is not",
    "exchange": "{0} and {1} are independent, but no element of the larger extends the smaller. Under such a "
    "rule, as under a budget, an answer may not be the best; an integer-programming solver can handle it",
    "rank": "the rank of {0} is impossible, or not the size of its maximal independent subset {1}",
    "circuit": "{1} is given as a circuit within {0}, but is not a minimal dependent set",
    "undo": "from {0}, a set that has taken back elements chooses {1}, and a new set does not. So undo "
    "does not restore all that try_add changed",
}


def check_matroid(m: Matroid, *, seed: int = 0, trials: int = 200) -> None:
    """Search for a broken axiom, to test a callback before trusting it.

    With at most 10 elements every subset is tried, which is a proof. Beyond that, passing is only
    evidence: each trial compares two greedy runs within a random subset.

    Raises
    ------
    AxiomError
        With the axiom and the offending sets.

    Examples
    --------
    >>> import matroidint as mi
    >>> cost = {"a": 2, "b": 1, "c": 1}
    >>> try:
    ...     check_matroid(mi.OracleMatroid(cost, independent=lambda s: sum(map(cost.get, s)) <= 2))
    ... except mi.AxiomError as error:
    ...     print(error.axiom, error.sets)
    exchange (['a'], ['b', 'c'])
    """
    first, second = np.empty((2, len(require_matroid("m", m))), np.int64)
    found = library.new(abi.Violation)
    found.first, found.second = library.address(first), library.address(second)
    asked = m._handle.value, arguments.count("seed", seed), arguments.count("trials", trials)
    try:
        calls.ask("mi_matroid_check", asked, [byref(found)])
    except MatroidValueError:
        if (axiom := abi.AXIOMS[found.axiom]) is None:
            raise
        sets = m._ground.name(first[: found.first_count]), m._ground.name(second[: found.second_count])
        raise AxiomError("not a matroid: " + _FINDINGS[axiom].format(*sets), axiom, sets) from None
