"""Small inputs that several tests share."""

import pandas as pd

PEOPLE = pd.DataFrame(
    {
        "team": list("aabb"),
        "city": list("xyxy"),
        "age": list("ooyo"),
        "shift": list("dnnd"),
        "score": [9, 8, 7, 1],
    }
)
