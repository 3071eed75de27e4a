"""Rank functions from the definitions, for the matroid descriptions of the shared cases."""

from collections import Counter

import matroidint as mi

# For the cases' small integer matrices, ranks modulo this prime are the rational ones.
ABOVE_EVERY_MINOR = 2**127 - 1


def greedy_rank(independent):
    def rank(subset):
        chosen = []
        for e in subset:
            if independent([*chosen, e]):
                chosen.append(e)
        return len(chosen)

    return rank


def forest_rank(edges, subset):
    leader, rank = {}, 0
    for e in subset:
        u, v = edges[e]
        while u in leader:
            u = leader[u]
        while v in leader:
            v = leader[v]
        if u != v:
            leader[u], rank = v, rank + 1
    return rank


def matrix_rank(columns, prime):
    pivots = {}
    for column in columns:
        for row, pivot in pivots.items():
            if factor := column[row] % prime:
                column = [(a - factor * b) % prime for a, b in zip(column, pivot, strict=True)]
        row = next((i for i, a in enumerate(column) if a % prime), None)
        if row is not None:
            inverse = pow(column[row], -1, prime)
            pivots[row] = [a * inverse % prime for a in column]
        if len(pivots) == len(column):
            break
    return len(pivots)


def matching_rank(neighbors, subset):
    owner = {}

    def place(e, seen):
        for slot in neighbors[e]:
            if slot not in seen:
                seen.add(slot)
                if slot not in owner or place(owner[slot], seen):
                    owner[slot] = e
                    return True
        return False

    return sum(place(e, set()) for e in subset)


def rank_function(spec, n):
    match spec["kind"]:
        case "uniform":
            return lambda subset: min(len(subset), spec["rank"])
        case "partition":
            return lambda subset: sum(
                min(used, spec["capacity"][block])
                for block, used in Counter(spec["blocks"][e] for e in subset).items()
            )
        case "graphic":
            return lambda subset: forest_rank(spec["edges"], subset)
        case "linear":
            prime = ABOVE_EVERY_MINOR if spec["field"] == "rational" else spec["field"]
            return lambda subset: matrix_rank(([row[e] for row in spec["matrix"]] for e in subset), prime)
        case "laminar":
            quotas = list(zip(map(set, spec["sets"]), spec["capacity"], strict=True))
            return greedy_rank(
                lambda subset: all(len(members.intersection(subset)) <= most for members, most in quotas)
            )
        case "transversal":
            return lambda subset: matching_rank(spec["neighbors"], subset)
        case "truncation":
            inner = rank_function(spec["of"], n)
            return lambda subset: min(spec["rank"], inner(subset))
        case "dual":
            inner = rank_function(spec["of"], n)
            full = inner(range(n))
            return lambda subset: len(subset) - full + inner(set(range(n)).difference(subset))


def remembered(rank):
    known = {}

    def ask(subset):
        key = frozenset(subset)
        if key not in known:
            known[key] = rank(subset)
        return known[key]

    return ask


class Incremental:
    def __init__(self, rank):
        self.rank, self.members = rank, set()
        self.add, self.remove = self.members.add, self.members.remove

    def can_add(self, e):
        return self.rank([*self.members, e]) > len(self.members)

    def circuit(self, e):
        return [f for f in self.members if self.rank([*(self.members - {f}), e]) == len(self.members)]


class Backtracking:
    def __init__(self, rank):
        self.rank, self.members = rank, []

    def try_add(self, e):
        assert e not in self.members
        fits = self.rank([*self.members, e]) > len(self.members)
        if fits:
            self.members.append(e)
        return fits

    def undo(self):
        self.members.pop()


def as_oracle(rank, n, form):
    if form == "backtracking":
        return mi.OracleMatroid(n, backtracking=lambda: Backtracking(rank))
    if form == "rank":
        return mi.OracleMatroid(n, rank=rank)
    if form == "incremental":
        return mi.OracleMatroid(n, incremental=lambda: Incremental(rank))
    return mi.OracleMatroid(n, independent=lambda subset: rank(subset) == len(subset))


def native(spec):
    match spec["kind"]:
        case "uniform":
            return mi.UniformMatroid(spec["n"], spec["rank"])
        case "partition":
            return mi.PartitionMatroid(spec["blocks"], spec["capacity"])
        case "graphic":
            return mi.GraphicMatroid(spec["edges"])
        case "linear":
            return mi.LinearMatroid(spec["matrix"], spec["field"])
        case "laminar":
            return mi.LaminarMatroid(spec["n"], spec["sets"], spec["capacity"])
        case "transversal":
            return mi.TransversalMatroid(spec["neighbors"])
        case "truncation":
            return native(spec["of"]).truncate(spec["rank"])
        case "dual":
            return native(spec["of"]).dual()
