import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
import workloads

import matroidint as mi


def solve(name, n, seed=1, **options):
    first, second, weights = workloads.make(name, n, seed)
    m1, m2 = workloads.build(first), workloads.build(second)
    result = mi.intersect(m1, m2, weights, **options)
    mi.verify(m1, m2, result, weights)
    assert result.status == "optimal"
    return result


@pytest.mark.parametrize("name", workloads.TYPICAL + workloads.HARD)
def test_every_workload_is_solved_and_verified(name):
    assert solve(name, 10**5).size > 0


@pytest.mark.parametrize("name", workloads.TYPICAL + workloads.HARD)
def test_every_objective_on_every_workload(name):
    largest = solve(name, 3000, seed=2, size="max", maximize=False).size
    assert solve(name, 3000, seed=2, size=largest * 2 // 3).size == largest * 2 // 3


@pytest.mark.parametrize("name", ["matching", "quotas", "product", "ties", "wide", "chain"])
def test_two_partitions_agree_with_highs(name):
    *sides, weights = workloads.make(name, 10**4)
    n = len(weights)
    usage = scipy.sparse.vstack(
        [scipy.sparse.csr_array((np.ones(n), (side["blocks"], np.arange(n)))) for side in sides]
    )
    capacities = np.concatenate([side["capacity"] for side in sides])
    vertex = scipy.optimize.linprog(-weights, usage, capacities, bounds=(0, 1), method="highs-ds").x
    assert solve(name, 10**4).value == weights[vertex > 0.5].sum()
