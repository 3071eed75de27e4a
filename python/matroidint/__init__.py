"""Matroid intersection: the best set that is independent in two matroids, with a proof.

>>> import matroidint as mi
>>> colours = mi.PartitionMatroid(["red", "red", "blue", "green"])
>>> forests = mi.GraphicMatroid([(0, 1), (1, 2), (0, 2), (2, 3)])
>>> result = mi.intersect(colours, forests, weights=[3, 5, 4, 1])
>>> result.elements, result.value, result.status
([1, 2, 3], 10, 'optimal')
>>> mi.verify(colours, forests, result, weights=[3, 5, 4, 1])
"""

from matroidint import compat, stream
from matroidint._errors import AxiomError, CertificateError, InfeasibleError, MatroidError
from matroidint._matroids.axioms import check_matroid
from matroidint._matroids.base import Matroid
from matroidint._matroids.combine import direct_sum, union
from matroidint._matroids.graphic import GraphicMatroid
from matroidint._matroids.laminar import LaminarMatroid
from matroidint._matroids.linear import LinearMatroid
from matroidint._matroids.oracle import OracleMatroid
from matroidint._matroids.partition import PartitionMatroid
from matroidint._matroids.sets import BacktrackingSet, IncrementalSet
from matroidint._matroids.transversal import TransversalMatroid
from matroidint._matroids.uniform import UniformMatroid
from matroidint._native.library import get_include
from matroidint._problems.branchings import arborescence, branching
from matroidint._problems.forests import disjoint_spanning_trees, rainbow_forest
from matroidint._problems.matching import bipartite_matching, match_points
from matroidint._problems.packing import partition_independent
from matroidint._problems.selection import select
from matroidint._problems.stable import stable_matching, stable_set
from matroidint._solving.intersect import intersect, verify
from matroidint._solving.result import Certificate, Result, Stats
from matroidint._streams.intersect import intersect_stream, verify_stream
from matroidint._version import __version__ as __version__

__all__ = [
    "AxiomError",
    "BacktrackingSet",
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
    "stable_matching",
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
