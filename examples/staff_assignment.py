"""Cover every shift at the least cost, when each person works at most two."""

import numpy as np
import pandas as pd

import matroidint as mi

AWAY = np.inf
cost = pd.DataFrame(
    [[3, 5, AWAY, 4, 6], [4, 2, 3, AWAY, 5], [AWAY, 6, 2, 3, 2]],
    index=["nurse A", "nurse B", "nurse C"],
    columns=["Mon", "Tue", "Wed", "Thu", "Fri"],
)
rota = mi.bipartite_matching(cost, row_capacity=2, size=len(cost.columns), maximize=False)
for person, shift in rota:
    print(f"{shift}: {person}")
print("total cost", rota.value)
