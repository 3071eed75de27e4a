"""What the incremental protocol saves: the same quota as a whole-set callback and as a stateful one."""

from __future__ import annotations

import time
from collections import Counter, defaultdict

import numpy as np

import matroidint as mi

N, PER_TEAM = 2000, 2
random = np.random.default_rng(0)
team: list[int] = random.integers(0, N // 10, N).tolist()
traffic: Counter[str] = Counter()


def within_quota(people: list[int]) -> bool:
    traffic["whole sets"] += len(people)
    return max(Counter(map(team.__getitem__, people)).values(), default=0) <= PER_TEAM


class Roster:
    """The chosen people, by team. Every answer takes constant time."""

    def __init__(self) -> None:
        self.chosen: defaultdict[int, set[int]] = defaultdict(set)

    def teammates(self, person: int) -> set[int]:
        traffic["incremental"] += 1
        return self.chosen[team[person]]

    def can_add(self, person: int) -> bool:
        return len(self.teammates(person)) < PER_TEAM

    def add(self, person: int) -> None:
        self.teammates(person).add(person)

    def remove(self, person: int) -> None:
        self.teammates(person).remove(person)

    def circuit(self, person: int) -> set[int]:
        return self.teammates(person)


shifts = mi.PartitionMatroid(random.integers(0, N // 6, N))
skill = random.integers(1, 1000, N)
for name, teams in {
    "whole sets": mi.OracleMatroid(N, independent=within_quota),
    "incremental": mi.OracleMatroid(N, incremental=Roster),
}.items():
    start = time.perf_counter()
    result = mi.intersect(shifts, teams, skill)
    seconds = time.perf_counter() - start
    print(f"{name:12} value {result.value}  {traffic[name]:>11,} elements passed  {seconds:.2f} s")
