import functools

import pytest
import reference
import shared_data

import matroidint as mi

FORMS = ["native", "rank", "independent"]


@functools.cache
def ranks(index):
    case = shared_data.sage_cases()[index]
    return [reference.remembered(reference.rank_function(case[side], case["n"])) for side in ("m1", "m2")]


def cases(form):
    for index, case in enumerate(shared_data.sage_cases()):
        oracles = [
            reference.as_oracle(rank, case["n"], "rank" if form == "native" else form)
            for rank in ranks(index)
        ]
        if form == "native":
            built = [reference.native(case[side]) for side in ("m1", "m2")]
            oracles = [oracle if own is None else own for own, oracle in zip(built, oracles, strict=True)]
        yield case, oracles, ranks(index)


def solve(matroids, definitions, weights, **options):
    result = mi.intersect(*matroids, weights, **options)
    mi.verify(*matroids, result, weights)
    assert [rank(result.elements) for rank in definitions] == [result.size] * 2
    assert result.value == sum(weights[e] if weights else 1 for e in result)
    return result


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("epsilon", [0.5, 0.1, 0.01])
def test_approximations_keep_their_promise(form, epsilon):
    for case, matroids, definitions in cases(form):
        for weights, optimum in ((case["weights"], case["max_weight"]), (None, case["max_size"])):
            for method in ("auction", "auto"):
                result = solve(matroids, definitions, weights, epsilon=epsilon, method=method)
                assert (1 - epsilon) * result.bound <= result.value <= optimum <= result.bound, case
                assert result.gap <= epsilon
