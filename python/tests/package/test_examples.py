import runpy
import subprocess
import sys
from collections import Counter

import numpy as np
import pytest
from shared_data import ROOT

import matroidint as mi


@pytest.mark.parametrize(
    ("name", "ending"),
    [
        ("staff_assignment", "total cost 13.0"),
        ("fair_shortlist", "total score 954"),
        ("one_link_per_supplier", "total price 14"),
        ("sensor_choice", "total reliability 690"),
        ("stream_of_bids", "5000 sales"),
    ],
)
def test_example(name, ending):
    assert ending in subprocess.check_output([sys.executable, ROOT / "examples" / f"{name}.py"], text=True)


def test_the_pebble_game_agrees_with_the_rigidity_matrix():
    example = runpy.run_path(str(ROOT / "examples/rigid_framework.py"))
    joints, price, framework = example["JOINTS"], example["price"], example["framework"]
    places = np.random.default_rng(1).integers(0, 10**6, (joints, 2))
    matrix = np.zeros((len(price), joints, 2), np.int64)
    for row, (u, v, _) in zip(matrix, price, strict=True):
        row[u], row[v] = places[u] - places[v], places[v] - places[u]
    matrix = matrix.reshape(len(price), -1)
    assert np.linalg.matrix_rank(matrix[framework.indices]) == framework.size == 2 * joints - 3
    assert max(Counter(supplier for _, _, supplier in framework).values()) == example["QUOTA"]
    rows = mi.LinearMatroid(matrix.T, 2**31 - 1, elements=price)
    assert mi.intersect(rows, example["quotas"], price, size="max", maximize=False).value == framework.value
