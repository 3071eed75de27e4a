"""A transversal matroid against a partition of capacity one, which is solved as a matching."""

import itertools
from fractions import Fraction

import numpy as np
import pytest

import matroidint as mi

WEIGHTS = {
    "none": lambda rng, n: None,
    "ties": lambda rng, n: rng.integers(-2, 4, n),
    "floats": lambda rng, n: rng.normal(size=n),
    "two scales": lambda rng, n: rng.random(n) + 1e18 * rng.integers(-1, 2, n),
    "long integers": lambda rng, n: rng.integers(-9, 9, n) + 2**60 * rng.integers(-1, 2, n),
}


def allowed_sets(slots, blocks):
    def is_allowed(chosen):
        seatings = itertools.product(*(slots[e] for e in chosen))
        fits = any(len(set(seats)) == len(chosen) for seats in seatings)
        return fits and len({blocks[e] for e in chosen}) == len(chosen)

    sets = (own for k in range(5) for own in itertools.combinations(range(len(slots)), k))
    return list(filter(is_allowed, sets))


@pytest.mark.filterwarnings("ignore:with no negative weight")
@pytest.mark.parametrize("kind", WEIGHTS)
def test_against_enumeration(kind):
    rng = np.random.default_rng(5)
    for _ in range(40):
        n = int(rng.integers(0, 9))
        slots = [rng.integers(0, 4, rng.integers(0, 4)).tolist() for _ in range(n)]
        blocks, weights = rng.integers(0, 5, n), WEIGHTS[kind](rng, n)
        exact = [Fraction(1)] * n if weights is None else list(map(Fraction, weights.tolist()))
        sides, allowed = (
            [mi.TransversalMatroid(slots), mi.PartitionMatroid(blocks)],
            allowed_sets(slots, blocks),
        )
        for step, size, maximize in itertools.product((1, -1), (None, "max", 2), (True, False)):
            wanted = len(allowed[-1]) if size == "max" else size
            values = [sum(exact[e] for e in own) for own in allowed if wanted in (None, len(own))]
            options = {"size": size, "maximize": maximize, "initial": allowed[rng.integers(len(allowed))]}
            if not values:
                with pytest.raises(mi.InfeasibleError) as error:
                    mi.intersect(*sides[::step], weights, **options)
                assert error.value.max_size == len(allowed[-1])
                continue
            result = mi.intersect(*sides[::step], weights, **options)
            assert tuple(result.indices) in allowed and result.status == "optimal"
            best = max(values) if maximize else min(values)
            assert abs(sum(exact[e] for e in result.indices) - best) < 1e-8
            result.verify()


@pytest.mark.parametrize("options", [{"time_limit": 1e-9}, {"time_limit": 0.01}, {"epsilon": 0.1}])
@pytest.mark.parametrize("size", [None, "max", 500])
def test_an_early_end_is_certified(options, size):
    rng = np.random.default_rng(6)
    sides = [
        mi.TransversalMatroid(rng.integers(0, 1000, (5000, 3)).tolist()),
        mi.PartitionMatroid(rng.integers(0, 1000, 5000)),
    ]
    for step, weights in itertools.product((1, -1), (rng.random(5000), rng.integers(1, 99, 5000))):
        result = mi.intersect(*sides[::step], weights, size=size, **options)
        result.verify()
        assert result.value <= result.bound
