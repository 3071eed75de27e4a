"""The command solve: the best rows of a table."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from matroidint._cli.options import Edges, Quotas
from matroidint._cli.outcome import Outcome, file_options, solver_options
from matroidint._errors import MatroidValueError, optional
from matroidint._intake import arrow, numbers, sequences
from matroidint._intake.arguments import INT64_MAX
from matroidint._intake.files.reader import TableFile
from matroidint._intake.tables import Table, read_table
from matroidint._native.library import Indices
from matroidint._pictures import graphs, matrices
from matroidint._problems.quotas import Quota, draw_quotas, read_quota
from matroidint._problems.selection import Choice, Forest, choose, usable_rows
from matroidint._solving.result import Result, View
from matroidint._streams.constraints import Graphic, Partition
from matroidint._streams.intersect import intersect_stream

Constraints = Sequence[Quotas | Edges]


def solve(arguments: argparse.Namespace) -> Outcome:
    _check(arguments)
    file = TableFile(arguments.file, file_options(arguments), whole=not arguments.stream)
    groups = [own if isinstance(own, Edges) else [own.column] for own in arguments.constraints]
    names = file.choose(groups, _numeric(arguments))
    constraints, weight = [_renamed(own, names) for own in arguments.constraints], names.get(arguments.weight)
    result, rows = (_in_passes if arguments.stream else _in_memory)(file, constraints, weight, arguments)
    used = sorted(map(file.names.index, set(names.values())))
    return Outcome(
        result, file.titles, len(file.names), rows, used, file.delimiter, file.decimal_mark, file.types, _row
    )


def _row(text: str) -> int:
    if not text.isdecimal():
        raise MatroidValueError(f"{text!r} is not the number of a data row; they count from 0, as in --json")
    return int(text)


def _numeric(arguments: argparse.Namespace) -> list[str]:
    held = [own.limit.held_in for own in arguments.constraints if isinstance(own, Quotas)]
    return [name for name in (arguments.weight, *held) if name is not None]


def _check(arguments: argparse.Namespace) -> None:
    if (count := len(arguments.constraints)) != 2:
        reason = "; three crossing constraints are not a matroid intersection" if count > 2 else ""
        raise MatroidValueError(f"give exactly two of --partition and --graphic, not {count}{reason}")
    if arguments.decimal is not None and not _numeric(arguments):
        raise MatroidValueError("--decimal is for the numbers of --weight, and there is none")
    if not arguments.stream:
        return
    if arguments.time_limit is not None:
        raise MatroidValueError("--stream does not go with --time-limit")
    for flag in "require", "forbid", "margin", "alternatives", "bottleneck":
        if getattr(arguments, flag):
            raise MatroidValueError(f"--stream does not go with --{flag}")
    if any(isinstance(own, Quotas) and own.limit.least for own in arguments.constraints):
        raise MatroidValueError("--stream takes no lower limit in a range")


def _renamed(constraint: Quotas | Edges, names: dict[Any, Any]) -> Quotas | Edges:
    if isinstance(constraint, Edges):
        return Edges(names[constraint.tail], names[constraint.head])
    column, limit = constraint
    return Quotas(names[column], limit._replace(held_in=names.get(limit.held_in)))


def _capacities(tables: Iterable[Table], quotas: Quotas) -> dict[Any, int]:
    """Each value's capacity, on which all of its rows must agree."""
    column, known = quotas.limit.held_in, dict[Any, int]()
    for table in tables:
        reading = numbers.Reading(table.place, None, "capacity")
        group, labels = table.groups(quotas.column)
        given = numbers.read_finite(sequences.as_array(table.complete(column)), reading).values
        if (is_bad := (given < 0) | (given != np.floor(given))).any():
            at, rule = int(is_bad.argmax()), "it must be a whole number, 0 or more"
            raise reading.fault(MatroidValueError, at, f"is {given[at]}; {rule}")
        firsts = map(int, given[np.unique(group, return_index=True)[1]].tolist())
        agreed = np.array([known.setdefault(label, own) for label, own in zip(labels, firsts, strict=True)])
        if (differs := given != agreed[group]).any():
            at = int(differs.argmax())
            raise MatroidValueError(
                f"{quotas.column}={labels[group[at]]} has the capacity {agreed[group[at]]}, but on "
                f"{table.place(at)} it has {given[at]}; give each value one capacity in column {column!r}"
            )
    return known


_Rows = Callable[[Indices], list[list[Any]]]


def _in_memory(
    file: TableFile, constraints: Constraints, weight: Any, arguments: argparse.Namespace
) -> tuple[Result, _Rows]:
    table = file.load()
    column = None if weight is None else table.at(table.position(weight))
    usable, weights = usable_rows(table, column, not arguments.minimize)
    shapes = [_shape(table, own) for own in constraints]
    sides = [[own.among(usable)] if isinstance(own, Quota) else Forest(own.ends[usable]) for own in shapes]
    view = View(draw=lambda result, ax: _draw(shapes, column, result.indices, ax))
    choice = Choice(sides, weights, usable, table.length, table.spell, view)
    result = choose(choice, arguments.size, solver_options(arguments, _row))

    def rows(at: Indices) -> list[list[Any]]:
        columns = [arrow.to_list(column.take(result.indices[at])) for column in table.columns().values()]
        return list(map(list, zip(*columns, strict=True)))

    return result, rows


def _in_passes(
    file: TableFile, constraints: Constraints, weight: Any, arguments: argparse.Namespace
) -> tuple[Result, _Rows]:
    m1, m2 = (Graphic(*own) if isinstance(own, Edges) else _partition(file, own) for own in constraints)
    epsilon = 0.1 if arguments.epsilon is None else arguments.epsilon
    result = intersect_stream(
        file,
        m1,
        m2,
        weight=weight,
        epsilon=epsilon,
        size=arguments.size,
        maximize=not arguments.minimize,
        progress=arguments.progress,
    )

    def draw(_: Result, ax: Any) -> Any:
        """A stream keeps only the chosen rows, so the picture shows only those."""
        table = read_table({name: [row[name] for row in result.elements] for name in file.names})
        column = None if weight is None else optional("pyarrow").array(table.at(table.position(weight)))
        return _draw([_shape(table, own) for own in constraints], column, np.arange(result.size), ax)

    result._view = result._view._replace(draw=draw)
    return result, lambda at: [list(result.elements[place].values()) for place in at.tolist()]


def _partition(file: TableFile, quotas: Quotas) -> Partition:
    """A column of capacities takes a pass of its own, and memory for every value."""
    if quotas.limit.held_in is None:
        return Partition(quotas.column, INT64_MAX if quotas.limit.most is None else quotas.limit.most)
    return Partition(quotas.column, _capacities(_tables(file), quotas))


def _tables(file: TableFile) -> Iterator[Table]:
    first = 0

    def place(row: int) -> str:
        return file.place(first + row)

    for table in map(read_table, file.batches()):
        table.name_row = place
        yield table
        first += table.length


def _shape(table: Table, own: Quotas | Edges) -> Quota | graphs.Graph:
    if isinstance(own, Edges):
        ends, vertices = table.groups(*own)
        return graphs.Graph(ends.reshape(2, -1).T, vertices)
    limit = own.limit[:2] if own.limit.held_in is None else _capacities([table], own)
    return read_quota(table, own.column, limit)


def _draw(shapes: Sequence[Quota | graphs.Graph], weights: Any, chosen: Indices, ax: Any) -> Any:
    quotas = [shape for shape in shapes if isinstance(shape, Quota)]
    reals = None if weights is None else np.asarray(weights, float)
    for shape in shapes:
        if isinstance(shape, graphs.Graph):
            return graphs.draw(shape._replace(weights=reals), [chosen], ax)
    if any((quota.most != 1).any() for quota in quotas):
        return draw_quotas(quotas, chosen, ax)
    first, second = quotas
    ax = matrices.draw(first.group, second.group, reals, chosen, (first.labels, second.labels), ax)
    ax.set(ylabel=first.column, xlabel=second.column)
    return ax
