"""What the commands do, from parsed arguments to a result and its rows."""

from __future__ import annotations

import argparse
import dataclasses
import io
import itertools
import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from matroidint._errors import MatroidValueError, optional
from matroidint._intake.files.encodings import Bytes
from matroidint._intake.files.reader import TableFile
from matroidint._intake.ground import Ground
from matroidint._intake.rows import Rows
from matroidint._intake.tables import columns_of
from matroidint._intake.weights import weight_array
from matroidint._matroids.base import Matroid
from matroidint._matroids.graphic import GraphicMatroid
from matroidint._matroids.partition import PartitionMatroid
from matroidint._native.library import Indices
from matroidint._pictures import plots
from matroidint._problems.matching import bipartite_matching
from matroidint._problems.model import Model
from matroidint._problems.quotas import Quota, draw_quotas, explain_clash
from matroidint._solving.result import Result, View
from matroidint._streams.constraints import Graphic, Partition
from matroidint._streams.intersect import intersect_stream
from matroidint._streams.layout import Constraint, Layout
from matroidint._words import some


class Outcome(NamedTuple):
    result: Result
    names: Sequence[Any]
    rows: Sequence[Sequence[Any]]
    has_header: bool = True


def _options(arguments: argparse.Namespace) -> dict[str, Any]:
    return {
        "epsilon": arguments.epsilon or 0.0,
        "size": arguments.size,
        "maximize": not arguments.minimize,
        "time_limit": arguments.time_limit,
        "progress": arguments.progress,
    }


def solve(arguments: argparse.Namespace) -> Outcome:
    table = TableFile(
        arguments.file,
        encoding=arguments.encoding,
        delimiter=arguments.delimiter,
        header=arguments.header,
        decimal=arguments.decimal,
    )
    layout = Layout(tuple(arguments.constraints), arguments.weight)
    named = layout.renamed(table.choose(layout.keys, layout.weight))
    if table.first_record is not None and arguments.header is None:
        cells = table.first_record.cells
        shown = some(
            [f"{at} is {cells[at]!r}" for at in dict.fromkeys([*named.keys, named.weight]) if at is not None],
            str,
        )
        print(
            f"matroidint: reading no header; on line {table.first_record.line}, column {shown}",
            file=sys.stderr,
        )
    if arguments.stream:
        epsilon = 0.1 if arguments.epsilon is None else arguments.epsilon
        result = intersect_stream(
            table, *layout.constraints, weight=layout.weight, epsilon=epsilon, progress=arguments.progress
        )
        result._view = result._view._replace(draw=lambda own, ax: _draw_chosen(own, named, ax))
    else:
        result = _model(_load(table, named), named).solve(_options(arguments))
    rows = [list(row.values()) for row in result.elements] if arguments.output else []
    return Outcome(result, table.names, rows, table.first_record is None)


def _load(table: TableFile, layout: Layout) -> Rows:
    arrow, batches = optional("pyarrow"), list(table.batches())
    columns = {}
    for name in table.names:
        parts = [batch[name] for batch in batches] or [arrow.array([], arrow.int64())]
        if len({part.type for part in parts}) > 1:  # integer weights, and then floats
            parts = [part.cast(arrow.float64(), safe=False) for part in parts]
        columns[name] = arrow.concat_arrays(
            [part.cast(arrow.large_string()) if part.type == arrow.string() else part for part in parts]
        )
    for name in [*layout.keys, layout.weight]:
        if name is not None and arrow.types.is_nested(columns[name].type):
            raise MatroidValueError(f"column {name!r} holds {columns[name].type}, not single values")
        if name is not None and columns[name].null_count:
            raise MatroidValueError(
                f"column {name!r} has no value in row {columns[name].is_null().index(True)}"
            )
    return Rows(columns, range(len(columns[table.names[0]])))


def _encode(rows: Rows, *names: Any) -> tuple[Indices, list[Any]]:
    arrow, columns = optional("pyarrow"), [rows.columns[name] for name in names]
    if len({column.type for column in columns}) > 1:
        columns = [column.cast(arrow.large_string()) for column in columns]
    encoded = arrow.concat_arrays(columns).dictionary_encode()
    return encoded.indices.to_numpy().astype(np.int64), encoded.dictionary.to_pylist()


def _side(rows: Rows, constraint: Constraint) -> tuple[Matroid, Quota | tuple[Indices, list[Any]]]:
    if isinstance(constraint, Graphic):
        ends, labels = _encode(rows, constraint.tail, constraint.head)
        return GraphicMatroid(ends.reshape(2, -1).T), (ends.reshape(2, -1).T, labels)
    assert isinstance(constraint, Partition)
    group, labels = _encode(rows, constraint.column)
    limits = np.zeros(len(labels), np.int64), np.full(len(labels), constraint.capacity, np.int64)
    return PartitionMatroid(group, constraint.capacity), Quota(constraint.column, labels, group, *limits)


def _model(rows: Rows, layout: Layout) -> Model:
    (m1, m2), shapes = zip(*(_side(rows, constraint) for constraint in layout.constraints), strict=True)
    families = [[shape] if isinstance(shape, Quota) else [] for shape in shapes]
    weights = (
        None
        if layout.weight is None
        else weight_array(np.asarray(rows.columns[layout.weight]), Ground(len(rows)))
    )

    def draw(result: Result, ax: Any) -> Any:
        for shape in shapes:
            if not isinstance(shape, Quota):
                return plots.graph(shape[0], [result.indices], shape[1], ax)
        if all((quota.most == 1).all() for quota in shapes):
            first, second = shapes
            ax = plots.matrix(
                first.group, second.group, weights, result.indices, (first.labels, second.labels), ax
            )
            ax.set(ylabel=first.column, xlabel=second.column)
            return ax
        return draw_quotas(shapes, result.indices, ax)

    def explain(largest: Result) -> str:
        return explain_clash(families, largest, len(rows)) + (
            "" if all(families) else "; any more would close a cycle or break a quota"
        )

    return Model(m1, m2, weights, rows.among, explain, View(draw=draw))


def _draw_chosen(result: Result, layout: Layout, ax: Any) -> Any:
    """A stream keeps only the chosen rows, so the picture shows only those."""
    chosen = {
        name: [row[name] for row in result.elements]
        for name in [*layout.keys, layout.weight]
        if name is not None
    }
    rows = Rows(
        columns_of({name: optional("pyarrow").array(values) for name, values in chosen.items()}),
        range(result.size),
    )
    draw = _model(rows, layout).view.draw
    assert draw is not None
    return draw(dataclasses.replace(result, indices=np.arange(result.size)), ax)


def match(arguments: argparse.Namespace) -> Outcome:
    file = Bytes(arguments.file)
    with file.reading(), file.open_text(file.encoding(None)) as text:
        lines = (line.strip() + "\n" for line in text if line.strip())
        banner = next(lines, "")
        if not banner.lower().startswith("%%matrixmarket"):
            raise MatroidValueError(f"{file.name}, line 1: a Matrix Market file starts with %%MatrixMarket")
        content = "".join(itertools.chain(["%%MatrixMarket" + banner[14:]], lines)).encode()
    try:
        matrix = optional("scipy.io").mmread(io.BytesIO(content))
    except (ValueError, OverflowError) as error:
        raise MatroidValueError(f"{file.name}: {error} (blank lines are not counted)") from None
    if arguments.drop_zeros:
        matrix = optional("scipy.sparse").coo_array(matrix)
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
    result = bipartite_matching(
        matrix, weight="weight" if arguments.weighted else None, **_options(arguments)
    )
    return Outcome(result, ("row", "column"), result.elements)
