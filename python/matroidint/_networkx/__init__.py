"""The NetworkX backend named matroidint. NetworkX imports it only when it is asked for.

It has no graph class of its own, so there is nothing to convert, and it never changes a graph.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from matroidint._errors import optional
from matroidint._networkx.branchings import (
    maximum_branching,
    maximum_spanning_arborescence,
    minimal_branching,
    minimum_branching,
    minimum_spanning_arborescence,
)
from matroidint._networkx.matchings import (
    eppstein_matching,
    hopcroft_karp_matching,
    minimum_weight_full_matching,
    to_vertex_cover,
)

__all__ = [
    "can_run",
    "convert_from_nx",
    "convert_to_nx",
    "eppstein_matching",
    "hopcroft_karp_matching",
    "maximum_branching",
    "maximum_spanning_arborescence",
    "minimal_branching",
    "minimum_branching",
    "minimum_spanning_arborescence",
    "minimum_weight_full_matching",
    "on_start_tests",
    "to_vertex_cover",
]

# NetworkX's test mode wants the very graph that NetworkX returns. In these, another one weighs the same.
_TESTS_WITH_TIES = (
    "test_arborescence_iterator_max",
    "test_arborescence_iterator_min",
    "test_branchings_with_default_weights",
    "test_edmonds2_maxbranch",
    "test_mixed_nodetypes",
    "test_mst",
    "test_partition_spanning_arborescence",
)


def on_start_tests(items: Iterable[Any]) -> None:
    for item in items:
        if item.name in _TESTS_WITH_TIES and item.path.name == "test_branchings.py":
            item.add_marker(
                optional("pytest").mark.xfail(reason="another optimum among ties", raises=AssertionError)
            )


def convert_from_nx(G: Any, *_arguments: Any, **_options: Any) -> Any:
    return G


def convert_to_nx(result: Any, **_options: Any) -> Any:
    return result


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """True, or the reason why the call is left to NetworkX."""
    G: Any = args[0] if args else kwargs.get("G")
    if not hasattr(G, "is_multigraph"):
        return "G is not a graph"
    if name.endswith(("branching", "arborescence")):
        return G.is_directed() or "branchings need a directed graph"
    if name == "minimum_weight_full_matching" and G.is_multigraph():
        return "NetworkX adds up the weights of parallel edges"
    return not G.is_directed() or "matchings need an undirected graph"
