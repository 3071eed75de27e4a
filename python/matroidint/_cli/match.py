"""The command match: the best pairs of a matrix's rows and columns."""

from __future__ import annotations

import argparse
import functools
from collections.abc import Sequence
from typing import Any

import numpy as np

from matroidint._cli.options import Limit
from matroidint._cli.outcome import Outcome, file_options, solver_options
from matroidint._errors import MatroidValueError, optional
from matroidint._intake import matrices, numbers
from matroidint._intake.arguments import INT64_MAX
from matroidint._intake.files import note
from matroidint._intake.files.formats import is_matrix_market, open_grid
from matroidint._intake.files.header import folded
from matroidint._intake.files.matrix_market import read_matrix_market
from matroidint._intake.files.source import Source
from matroidint._intake.files.wide import read_wide
from matroidint._intake.matrices import Matrix
from matroidint._native.library import Indices
from matroidint._problems.matching import bipartite_matching
from matroidint._words import some

_SIDES = ("row", "column")


def match(arguments: argparse.Namespace) -> Outcome:
    source, options = Source(arguments.file, whole=True), file_options(arguments)
    loads, held = _loads(arguments)
    delimiter, mark, is_wide = None, ".", not is_matrix_market(source)
    if not is_wide:
        if held or arguments.row_names is not None:
            raise MatroidValueError(
                f"{source.name} is a Matrix Market file, which has no names for rows or columns"
            )
        data = read_matrix_market(source, options, needs_values=arguments.weighted or arguments.drop_zeros)
    else:
        grid = open_grid(source, options)
        if grid is None:
            raise MatroidValueError(
                f"{source.name} is Parquet, which is for the command solve; match takes CSV or a workbook"
            )
        lines = [[name for load, name in held.items() if load.startswith(side)] for side in _SIDES[::-1]]
        (data, mark), delimiter = read_wide(grid, options, arguments.row_names, lines), grid.delimiter
        data = _without_loads(data, held, loads)
        if not arguments.weighted:
            note("counting pairs; to use the numbers as weights, pass --weighted")
    if arguments.drop_zeros:
        data = _without_zeros(data)
    pair = functools.partial(_pair, data.names if isinstance(data, Matrix) else list(map(range, data.shape)))
    result = bipartite_matching(
        data,
        weight="weight" if arguments.weighted else None,
        size=arguments.size,
        **loads,
        **solver_options(arguments, pair),
    )
    titles = [*_SIDES, "weight"] if is_wide and arguments.weighted else _SIDES

    def rows(at: Indices) -> list[list[Any]]:
        pairs = [list(result.elements[place]) for place in at.tolist()]
        if "weight" in titles:
            for own, weight in zip(pairs, data.values.flat[result.indices[at]].tolist(), strict=True):
                own.append(weight)
        return pairs

    return Outcome(result, titles, len(titles), rows, range(len(titles)), delimiter, mark, None, pair)


def _pair(names: Sequence[Sequence[Any]], text: str) -> tuple[Any, ...]:
    """Names may have commas of their own. Lines without names go by their positions."""
    for at in (at for at, character in enumerate(text) if character == ","):
        ends: list[Any] = [text[:at].strip(), text[at + 1 :].strip()]
        ends = [
            int(end) if end.isdecimal() and isinstance(own[0] if own else "", int) else end
            for end, own in zip(ends, names, strict=True)
        ]
        if all(end in own for end, own in zip(ends, names, strict=True)):
            return tuple(ends)
    raise MatroidValueError(f"{text!r} does not name a row and a column of the matrix, as ROW,COLUMN")


def _loads(arguments: argparse.Namespace) -> tuple[dict[str, Any], dict[str, str]]:
    """By argument of `bipartite_matching`: the numbers that are given, and the lines that hold the others."""
    loads, held = dict[str, Any](), dict[str, str]()
    for noun in _SIDES:
        capacity: Limit = getattr(arguments, f"{noun}_capacity")
        minimum: Limit | None = getattr(arguments, f"{noun}_minimum")
        if minimum is not None and capacity.least:
            raise MatroidValueError(f"--{noun}-capacity is a range, which gives the minimum already")
        loads[f"{noun}_capacity"] = INT64_MAX if capacity.most is None else capacity.most
        loads[f"{noun}_minimum"] = capacity.least if minimum is None else minimum.most
        for kind, limit in ("capacity", capacity), ("minimum", minimum):
            if limit is not None and limit.held_in is not None:
                held[f"{noun}_{kind}"] = limit.held_in
    return loads, held


def _without_loads(matrix: Matrix, held: dict[str, str], loads: dict[str, Any]) -> Matrix:
    """Moves into `loads` the columns that hold the rows' loads, and the rows that hold the columns'."""
    if not held:
        return matrix
    names, kept, lines = matrix.names, [np.ones(count, bool) for count in matrix.values.shape], {}
    for load, name in held.items():
        side = 1 if load.startswith("row") else 0
        found = [at for at, own in enumerate(names[side]) if folded(own) == folded(name)]
        if len(found) != 1:
            known = some(list(names[side]), most=30)
            raise MatroidValueError(
                f"there is no single {_SIDES[side]} {name!r}; the {_SIDES[side]}s are {known}"
            )
        lines[load], kept[side][found[0]] = (side, found[0]), False
    for load, (side, at) in lines.items():
        values, given = matrix.values.take(at, side), []
        for own in np.flatnonzero(kept[1 - side]).tolist():
            if (value := values[own]) is np.ma.masked or not (0 <= value < np.inf and value == int(value)):
                whose = f"{_SIDES[1 - side]} {names[1 - side][own]!r}"
                raise MatroidValueError(
                    f"{whose} needs a whole number, 0 or more, in {_SIDES[side]} {held[load]!r}"
                )
            given.append(int(value))
        loads[load] = given
    rows, columns = ([names[side][at] for at in np.flatnonzero(kept[side]).tolist()] for side in (0, 1))
    return Matrix(matrix.values[np.ix_(*kept)], rows, columns)


def _without_zeros(data: Any) -> Any:
    if isinstance(data, Matrix):
        return data._replace(values=np.ma.masked_where(np.ma.getdata(data.values) == 0, data.values))
    sparse = optional("scipy.sparse")
    rows, columns, values = matrices.summed(sparse.coo_array(data))
    if values.dtype == object:
        values = numbers.read(values, numbers.Reading(lambda at: f"pair ({rows[at]}, {columns[at]})")).values
    kept = values != 0
    return sparse.coo_array((values[kept], (rows[kept], columns[kept])), data.shape)
