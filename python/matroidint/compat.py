"""SciPy's matching functions, with its signatures, results and errors, so that only the import changes.

>>> from matroidint.compat import linear_sum_assignment
>>> linear_sum_assignment([[4, 1, 3], [2, 0, 5], [3, 2, 2]])
(array([0, 1, 2]), array([1, 0, 2]))
"""

from matroidint._problems.assignment import (
    linear_sum_assignment,
    linear_sum_assignments,
    maximum_bipartite_matching,
    min_weight_full_bipartite_matching,
    structural_rank,
)

__all__ = [
    "linear_sum_assignment",
    "linear_sum_assignments",
    "maximum_bipartite_matching",
    "min_weight_full_bipartite_matching",
    "structural_rank",
]

for _name in __all__:
    globals()[_name].__module__ = __name__
