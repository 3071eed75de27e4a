"""Branchings and arborescences, of a NetworkX graph or of a matrix."""

from __future__ import annotations

import functools
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple, ParamSpec

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidValueError
from matroidint._intake import arguments, numbers, pair_tables
from matroidint._intake.graphs import Edges, EdgeWeight, is_graph
from matroidint._intake.matrices import is_sparse, read_matrix
from matroidint._intake.pairs import Dense, Rule, Stored
from matroidint._intake.spelling import Spelling
from matroidint._matroids.base import Matroid
from matroidint._matroids.combine import direct_sum
from matroidint._matroids.graphic import GraphicMatroid
from matroidint._matroids.partition import PartitionMatroid
from matroidint._matroids.uniform import UniformMatroid
from matroidint._native.library import Indices
from matroidint._pictures import graphs
from matroidint._problems.graph_view import graph_view
from matroidint._problems.model import Model, maximizes
from matroidint._solving.result import Result, View
from matroidint._words import counted, some

_P = ParamSpec("_P")


class _Arcs(NamedTuple):
    """The ends and the weights are those of the usable arcs, which are some of the known ones."""

    nodes: Sequence[Any]
    known: Indices
    usable: Indices
    ends: Indices
    weights: NDArray[Any] | None
    spell: Callable[[Indices], Spelling]
    view: View

    def at(self, places: Indices) -> _Arcs:
        weights = None if self.weights is None else self.weights[places]
        return self._replace(usable=self.usable[places], ends=self.ends[places], weights=weights)

    def model(self, forests: Matroid, explain: Callable[[Result], str]) -> Model:
        heads = PartitionMatroid(self.ends[:, 1])
        return Model(
            heads, forests, self.weights, self.spell, explain, self.view, self.usable, known=self.known
        )

    def sources(self, largest: Result) -> str:
        """The roots of a largest branching lie one in each part of the graph that no arc enters."""
        roots = np.setdiff1d(np.arange(len(self.nodes)), self.ends[largest.indices, 1])
        if len(roots) <= 1:
            return f"the graph has {counted(len(self.nodes), 'node')}"
        return f"no node reaches two of {some([self.nodes[at] for at in roots])}"

    def unreached(self, root: int) -> list[Any]:
        heads: list[list[int]] = [[] for _ in self.nodes]
        for tail, head in self.ends.tolist():
            heads[tail].append(head)
        reached, pending = {root}, [root]
        while pending:
            pending += (new := set(heads[pending.pop()]) - reached)
            reached |= new
        return [node for at, node in enumerate(self.nodes) if at not in reached]


def _also_as_data(function: Callable[_P, Result]) -> Callable[_P, Result]:
    """The first argument is G to those who think of a graph, and data as in `bipartite_matching`."""

    @functools.wraps(function)
    def call(*args: _P.args, **options: _P.kwargs) -> Result:
        if "data" in options and "G" not in options:
            options["G"] = options.pop("data")
        return function(*args, **options)

    return call


def _read(data: Any, weight: EdgeWeight, default: float, maximize: bool) -> _Arcs:
    if not is_graph(data):
        if weight not in ("weight", None) or default != 1:
            raise MatroidValueError("weight and default are for graphs; a matrix's entries are its weights")
        if is_sparse(data):
            table = pair_tables.from_sparse(data, maximize, bool(weight), trusting=False, compacting=False)
            return _of_table(table, maximize)
        return _of_table(pair_tables.from_dense(read_matrix(data), maximize, bool(weight)), maximize)
    edges = Edges(data, directed=True)
    usable, weights = edges.usable(weight, default, maximize)
    known = np.arange(len(edges))
    view = graph_view(edges, usable=usable, weights=weights)
    return _Arcs(edges.nodes, known, usable, edges.ends[usable], weights, edges.spell, view)


def _of_table(table: Stored, maximize: bool) -> _Arcs:
    """Tails are rows and heads are columns. The diagonal is never an arc, whatever it holds."""
    nodes, heads = table.names
    if len(nodes) != len(heads):
        raise MatroidValueError(f"the matrix must be square, not of shape {table.shape}")
    # Perhaps only the columns have names.
    if isinstance(nodes, range) or list(nodes) == list(range(len(nodes))) != list(heads):
        nodes = heads
    position = {node: at for at, node in enumerate(nodes)}
    if len(position) < len(nodes) or position.keys() != set(heads):
        raise MatroidValueError("the rows and the columns must have the same labels, each once")
    pairs, node_of = table.pairs(Rule(maximize, None)), np.array([position[own] for own in heads], np.int64)

    def ends(indices: Indices) -> Indices:
        rows, columns = table.ends(indices)
        return np.stack([rows, node_of[columns]], axis=1)

    def spell(indices: Indices) -> Spelling:
        return Spelling(*((nodes, end) for end in ends(indices).T))

    def draw(result: Result, ax: Any, pos: Any = None) -> Any:
        graph = graphs.Graph(ends(usable), list(nodes), True, weights)
        return graphs.draw(graph, [usable.searchsorted(result.indices)], ax, pos)

    is_arc = pairs.rows != node_of[pairs.columns]
    usable, weights = pairs.indices[is_arc], None
    if pairs.weights is not None:
        reading = numbers.Reading(lambda at: f"arc {spell(usable[at : at + 1]).labels()[0]!r}", maximize)
        weights = numbers.read_finite(pairs.weights[is_arc], reading).values
    known = np.arange(table.count) if isinstance(table, Dense) else pairs.indices
    return _Arcs(nodes, known, usable, ends(usable), weights, spell, View(draw=draw, draws_graph=True))


@_also_as_data
def branching(G: Any, *, weight: EdgeWeight = "weight", default: float = 1, **options: Any) -> Result:
    """The heaviest forest of a directed graph in which at most one arc enters each node.

    `G`, which may also be passed as ``data``, is a NetworkX graph, or a dense or sparse matrix with tails for
    rows and heads for columns. In a graph, `weight` is an attribute name, with `default` where an arc lacks
    it, or a function of ``(u, v, data)``, or None. An infinity on the losing side means no arc.
    Other options are those of `intersect`.

    >>> import networkx as nx
    >>> branching(nx.DiGraph([(0, 1), (1, 2), (2, 1, {"weight": 100})])).elements
    [(2, 1)]
    """
    arcs = _read(G, weight, default, maximizes(options))

    def explain(largest: Result) -> str:
        return f"the largest branching has {counted(largest.size, 'arc')}: {arcs.sources(largest)}"

    return arcs.model(GraphicMatroid(arcs.ends), explain).solve(options)


@_also_as_data
def arborescence(
    G: Any,
    root: Hashable | None = None,
    maximize: bool = False,
    *,
    root_children: int | None = None,
    weight: EdgeWeight = "weight",
    default: float = 1,
    **options: Any,
) -> Result:
    """The cheapest tree of a directed graph that reaches every node from `root`, or from any node.

    At most `root_children` arcs leave the root, so 1 gives a parse with a single root word. The other
    arguments are as for `branching`. If there is none, `InfeasibleError` names the nodes that cannot be
    reached.

    >>> scores = [[0, 9, 8], [0, 0, 1], [0, 3, 0]]
    >>> arborescence(scores, root=0, maximize=True, root_children=1).elements
    [(0, 2), (2, 1)]
    """
    every = _read(G, weight, default, arguments.maximizes(maximize))
    if root is not None and (not isinstance(root, Hashable) or root not in every.nodes):
        raise MatroidValueError(f"the root {root!r} is not a node of G")
    if not every.nodes:
        raise MatroidValueError("G has no nodes")
    top = -1 if root is None else every.nodes.index(root)
    arcs = every.at(np.flatnonzero(every.ends[:, 1] != top))
    if root_children is None:
        forests: Matroid = GraphicMatroid(arcs.ends)
    elif root is None:
        raise MatroidValueError("root_children needs a root")
    else:  # no cycle can pass through the root, so its arcs are limited only by their number
        is_first = arcs.ends[:, 0] == top
        arcs, count = arcs.at(np.argsort(~is_first, kind="stable")), int(is_first.sum())
        first = UniformMatroid(count, arguments.count("root_children", root_children))
        forests = direct_sum(first, GraphicMatroid(arcs.ends[count:]))

    def explain(largest: Result) -> str:
        if root is None:
            return f"no node reaches all the others: {arcs.sources(largest)}"
        if lost := arcs.unreached(top):
            return f"the root {root!r} cannot reach {counted(len(lost), 'node')}: {some(lost)}"
        return f"the root {root!r} needs more than {counted(root_children or 0, 'arc')} to reach every node"

    return arcs.model(forests, explain).solve(options, size=len(arcs.nodes) - 1, maximize=maximize)
