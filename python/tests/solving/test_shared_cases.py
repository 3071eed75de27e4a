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
        if form == "native":
            matroids = [reference.native(case[side]) for side in ("m1", "m2")]
        else:
            matroids = [reference.as_oracle(rank, case["n"], form) for rank in ranks(index)]
        yield case, matroids, ranks(index)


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


def check_five_answers(case, matroids, definitions):
    for answer, weights, options in [
        ("max_size", None, {}),
        ("max_weight", case["weights"], {}),
        ("max_weight_at_max_size", case["weights"], {"size": "max"}),
        ("min_weight_at_max_size", case["weights"], {"size": "max", "maximize": False}),
        ("max_weight_at_k", case["weights"], {"size": case["k"]}),
    ]:
        result = solve(matroids, definitions, weights, **options)
        assert (result.value, result.bound, result.status) == (case[answer], case[answer], "optimal"), case
    with pytest.raises(mi.InfeasibleError) as caught:
        mi.intersect(*matroids, size=case["max_size"] + 1)
    assert caught.value.max_size == case["max_size"]
    mi.verify(*matroids, caught.value.result)


@pytest.mark.parametrize("form", FORMS)
def test_all_five_answers(form):
    for arguments in cases(form):
        check_five_answers(*arguments)


def test_all_five_answers_incrementally():
    for case, matroids, definitions in cases("incremental"):
        if case["n"] <= 20:  # the reference's circuits are slow
            check_five_answers(case, matroids, definitions)


def test_rational_cases_over_the_reals():
    def over_the_reals(spec):
        if "of" in spec:
            return {**spec, "of": over_the_reals(spec["of"])}
        return {**spec, "field": "real"} if spec.get("field") == "rational" else spec

    for case, _, definitions in cases("native"):
        check_five_answers(
            case, [reference.native(over_the_reals(case[side])) for side in ("m1", "m2")], definitions
        )
