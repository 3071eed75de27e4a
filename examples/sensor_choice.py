"""Choose the most reliable sensors whose readings are linearly independent, at most two to a mast.

mi.LinearMatroid(readings.T) would be faster; this shows how any rank function serves.
"""

import numpy as np

import matroidint as mi

random = np.random.default_rng(0)
readings = random.integers(-1, 2, (30, 8)) * (random.random((30, 8)) < 0.3)  # of eight quantities
mast, reliability = random.integers(0, 5, 30), random.integers(50, 100, 30)

informative = mi.OracleMatroid(
    30, rank=lambda chosen: int(np.linalg.matrix_rank(readings[chosen])) if chosen else 0
)
sensors = mi.intersect(informative, mi.PartitionMatroid(mast, 2), reliability)
sensors.verify()
print("sensors", sensors.elements, "after", sensors.stats.rank_queries[0], "rank queries")
print("total reliability", sensors.value)
