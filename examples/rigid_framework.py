"""The cheapest rigid framework of bars in the plane, where each supplier can make only so many bars.

With its joints in general position, a framework is rigid if it has 2 * joints - 3 bars and no k joints
have more than 2k - 3 of them (Laman's theorem). The sets of bars that obey the second rule form a
matroid. It is not built in, and the pebble game of Jacobs and Hendrickson decides it a bar at a time.
"""

from __future__ import annotations

import itertools

import numpy as np

import matroidint as mi

JOINTS, SUPPLIERS, QUOTA = 20, 4, 10
Offer = tuple[int, int, int]  # two joints and a supplier


class PebbleGame:
    """Each joint has two pebbles. A bar holds a pebble of one of its ends, and points away from that end."""

    def __init__(self) -> None:
        self.heads: list[list[int]] = [[] for _ in range(JOINTS)]
        self.bars: list[tuple[int, int]] = []

    def try_add(self, offer: Offer) -> bool:
        """A bar is independent of the others if all four pebbles of its ends can be freed."""
        u, v, _ = offer
        while self.heads[u] or self.heads[v]:
            if not (self.free_pebble(u, v) or self.free_pebble(v, u)):
                return False
        self.heads[u].append(v)
        self.bars.append((u, v))
        return True

    def undo(self) -> None:
        """The game goes on from any directions, so only the bar has to go, whichever way it points now."""
        u, v = self.bars.pop()
        if v in self.heads[u]:
            self.heads[u].remove(v)
        else:
            self.heads[v].remove(u)

    def free_pebble(self, start: int, other: int) -> bool:
        """Find a path to a spare pebble that is not the other end's, and turn its bars around."""
        came_from, reached = {start: start, other: other}, [start]
        for tail in reached:
            for head in self.heads[tail]:
                if head in came_from:
                    continue
                came_from[head] = tail
                reached.append(head)
                if len(self.heads[head]) < 2:
                    self.reverse(head, came_from)
                    return True
        return False

    def reverse(self, joint: int, came_from: dict[int, int]) -> None:
        while came_from[joint] != joint:
            self.heads[came_from[joint]].remove(joint)
            self.heads[joint].append(came_from[joint])
            joint = came_from[joint]


random = np.random.default_rng(0)
places = random.random((JOINTS, 2))
price: dict[Offer, int] = {}
for u, v in itertools.combinations(range(JOINTS), 2):
    for supplier in random.choice(SUPPLIERS, 2, replace=False).tolist():
        price[u, v, supplier] = round((100 + 30 * supplier) * float(np.linalg.norm(places[u] - places[v])))

no_needless_bar = mi.OracleMatroid(price, backtracking=PebbleGame)
quotas = mi.PartitionMatroid([supplier for _, _, supplier in price], QUOTA)
framework = mi.intersect(no_needless_bar, quotas, price, size=2 * JOINTS - 3, maximize=False)
framework.verify()
print(framework.size, "bars of", len(price), "after", framework.stats.independence_queries[0], "tries")
print("total price", framework.value)
