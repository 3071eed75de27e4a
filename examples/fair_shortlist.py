"""The best ten of 200 applicants, with two to four from each field and at most four from a region."""

import numpy as np
import pandas as pd

import matroidint as mi

random = np.random.default_rng(0)
applicants = pd.DataFrame(
    {
        "field": random.choice(["biology", "history", "law", "physics"], 200, p=[0.5, 0.05, 0.15, 0.3]),
        "region": random.choice(["north", "south", "west"], 200),
        "score": random.integers(0, 100, 200),
    }
)
shortlist = mi.select(applicants, weight="score", quotas={"field": (2, 4), "region": 4}, size=10)
print(applicants.loc[shortlist.elements].sort_values("field"))
print("total score", shortlist.value)
