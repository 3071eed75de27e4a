"""Matroid intersection: the best set that is independent in two matroids, with a proof.

>>> import matroidint as mi
>>> colours = mi.PartitionMatroid(["red", "red", "blue", "green"])
>>> forests = mi.GraphicMatroid([(0, 1), (1, 2), (0, 2), (2, 3)])
>>> result = mi.intersect(colours, forests, weights=[3, 5, 4, 1])
>>> result.elements, result.value, result.status
([1, 2, 3], 10, 'optimal')
>>> mi.verify(colours, forests, result, weights=[3, 5, 4, 1])
"""

from . import compat, stream
from ._check import check_matroid
from ._combine import direct_sum, union
from ._errors import AxiomError, CertificateError, InfeasibleError, MatroidError
from ._forests import arborescence, branching, disjoint_spanning_trees, rainbow_forest
from ._graphic import GraphicMatroid
from ._incremental import IncrementalSet
from ._library import get_include
from ._linear import LinearMatroid
from ._matching import bipartite_matching, match_points
from ._matroid import Matroid
from ._oracle import OracleMatroid
from ._packing import partition_independent
from ._quotas import LaminarMatroid, PartitionMatroid, UniformMatroid
from ._result import Certificate, Result, Stats
from ._select import select
from ._solve import intersect, verify
from ._stable import stable_set
from ._streaming import intersect_stream, verify_stream
from ._transversal import TransversalMatroid

__version__ = "0.1.0"

__all__ = [
    "AxiomError",
    "Certificate",
    "CertificateError",
    "GraphicMatroid",
    "IncrementalSet",
    "InfeasibleError",
    "LaminarMatroid",
    "LinearMatroid",
    "Matroid",
    "MatroidError",
    "OracleMatroid",
    "PartitionMatroid",
    "Result",
    "Stats",
    "TransversalMatroid",
    "UniformMatroid",
    "arborescence",
    "bipartite_matching",
    "branching",
    "check_matroid",
    "compat",
    "direct_sum",
    "disjoint_spanning_trees",
    "get_include",
    "intersect",
    "intersect_stream",
    "match_points",
    "partition_independent",
    "rainbow_forest",
    "select",
    "stable_set",
    "stream",
    "union",
    "verify",
    "verify_stream",
]

# Pickles and tracebacks then name the public place, so the private modules are free to move.
for _name in __all__:
    if _name not in ("compat", "stream"):
        globals()[_name].__module__ = __name__
