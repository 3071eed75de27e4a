import numpy as np
import pytest
import shared_data

import matroidint as mi


def rainbow_routes():
    airline, source, destination = shared_data.routes()
    return mi.PartitionMatroid(airline), mi.GraphicMatroid(zip(source, destination, strict=True)), None, 568


def matched_routes():
    _, source, destination = shared_data.routes()
    return mi.PartitionMatroid(source), mi.PartitionMatroid(destination), None, 2276


def bitcoin_branching():
    rater, rated, rating = shared_data.bitcoin()
    return mi.PartitionMatroid(rated), mi.GraphicMatroid(np.c_[rater, rated]), rating, 10197


def bitcoin_matching():
    rater, rated, rating = shared_data.bitcoin()
    return mi.PartitionMatroid(rater), mi.PartitionMatroid(rated), rating, 6408


def bank_quotas():
    table = shared_data.bank()
    balance = list(map(int, table["balance"]))
    return mi.PartitionMatroid(table["job"], 20), mi.PartitionMatroid(table["month"], 15), balance, 1807395


@pytest.mark.parametrize(
    "problem", [rainbow_routes, matched_routes, bitcoin_branching, bitcoin_matching, bank_quotas]
)
def test_known_answers(problem):
    m1, m2, weights, optimum = problem()
    for options in ({"epsilon": 0.01, "method": "auction"}, {"epsilon": 0.01}, {}):
        result = mi.intersect(m1, m2, weights, **options)
        mi.verify(m1, m2, result, weights)
        assert (1 - options.get("epsilon", 0)) * optimum <= result.value <= optimum <= result.bound


def kro124p():
    text = shared_data.path("data/graphs/kro124p.atsp").read_text()
    costs = np.array(text.split("EDGE_WEIGHT_SECTION")[1].replace("EOF", "").split(), np.int64).reshape(
        100, 100
    )
    tail, head = np.nonzero(~np.eye(100, dtype=bool))
    return tail, head, costs[tail, head]


def test_cheapest_assignment_and_arborescence():
    tail, head, costs = kro124p()
    for other, size, cost in (
        (mi.PartitionMatroid(tail), 100, 33978),
        (mi.GraphicMatroid(np.c_[tail, head]), 99, 31860),
    ):
        result = mi.intersect(mi.PartitionMatroid(head), other, costs, size="max", maximize=False)
        mi.verify(mi.PartitionMatroid(head), other, result, costs)
        assert (result.size, result.value) == (size, cost)
