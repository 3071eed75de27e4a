"""Copies of a graph against a partition by edge, which is one greedy run."""

import itertools

import numpy as np
import pytest

import matroidint as mi


def copies(ends, k, order=slice(None)):
    origin, copy = np.tile(np.arange(len(ends)), k)[order], np.repeat(np.arange(k), len(ends))[order]
    return [mi.GraphicMatroid(ends[origin] + 1000 * copy[:, None]), mi.PartitionMatroid(origin)], origin


@pytest.mark.parametrize("seed", range(60))
def test_against_the_general_engine(seed):
    rng = np.random.default_rng(seed)
    vertices, k = int(rng.integers(2, 60)), int(rng.integers(2, 5))
    tails = rng.integers(0, vertices, rng.integers(1, 2 * k * vertices))
    ends = np.c_[tails, (tails + rng.integers(0, [vertices, 4][seed % 2], len(tails))) % vertices]
    m = len(ends)
    weights = [np.ones(m, int), rng.integers(-1, 4, m), rng.normal(1, size=m), np.arange(m)][seed // 2 % 4]
    sides, origin = copies(ends, k)
    mixed, mixed_origin = copies(ends, k, rng.permutation(k * m))
    for step, size in itertools.product((1, -1), (None, "max")):
        result = mi.intersect(*sides[::step], weights[origin], size=size)
        result.verify()
        assert result.status == "optimal"
        assert result.value == pytest.approx(mi.intersect(*mixed, weights[mixed_origin], size=size).value)


def test_copies_that_differ_are_not_taken_for_one_graph():
    by_edge = mi.PartitionMatroid([0, 1, 0, 1])
    assert mi.intersect(mi.GraphicMatroid([(0, 1)] * 4), by_edge).size == 1
    assert mi.intersect(mi.GraphicMatroid([(0, 1), (0, 1), (2, 2), (3, 3)]), by_edge).size == 1
    assert mi.intersect(mi.GraphicMatroid([(0, 1), (0, 1), (2, 3), (2, 3)]), by_edge, [1, 1, 5, 1]).value == 6
