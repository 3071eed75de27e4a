"""A pytest plugin that puts our functions in SciPy's place."""

import scipy.optimize
import scipy.sparse.csgraph

from matroidint import compat

scipy.optimize.linear_sum_assignment = compat.linear_sum_assignment
for name in "maximum_bipartite_matching", "min_weight_full_bipartite_matching", "structural_rank":
    setattr(scipy.sparse.csgraph, name, getattr(compat, name))
