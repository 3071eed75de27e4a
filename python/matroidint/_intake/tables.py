"""The reader of tables. pandas comes as it is, for its index; the others, by the Arrow C interface."""

from __future__ import annotations

import importlib.util
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from matroidint._errors import MatroidTypeError, MatroidValueError, detailed, optional
from matroidint._intake import arguments, arrow, labels, sequences
from matroidint._intake.spelling import Spelling
from matroidint._native.library import Indices
from matroidint._words import some

Columns = dict[Any, Any]  # of NumPy arrays or plain Arrow ones


@dataclass
class Table:
    """A column is converted when it is asked for, so one that is not used does no harm."""

    names: Sequence[Any]
    length: int
    given: Callable[[int], Any]  # the column at a position, as its owner has it
    index: Any = None  # of a pandas DataFrame
    name_row: Callable[[int], str] | None = None  # for a file, whose rows are known by their lines

    def spell(self, rows: Indices) -> Spelling:
        return Spelling((self.index, rows))

    def place(self, row: int) -> str:
        if self.name_row is not None:
            return self.name_row(row)
        return f"row {self.spell(np.array([row])).labels()[0]!r}"

    def position(self, name: Any) -> int:
        name = arguments.name("a column", name)
        found = [at for at, own in enumerate(self.names) if own is name or (own == name) is True]
        if len(found) > 1:
            raise MatroidValueError(f"two columns are named {name!r}")
        if not found:
            raise no_column(name, self.names)
        return found[0]

    def at(self, position: int) -> Any:
        return _column(self.names[position], self.given(position))

    def complete(self, name: Any) -> Any:
        """A column that has one value in every row."""
        return complete(name, self.at(self.position(name)), self.place)

    def groups(self, *names: Any) -> tuple[Indices, list[Any]]:
        """The labels of some columns that share them, and a number for each cell, column after column."""
        return labels.distinct(f"column {names[0]!r}", [self.complete(name) for name in names])

    def columns(self) -> Columns:
        if len(set(self.names)) < len(self.names):
            for name in self.names:
                self.position(name)
        return {name: self.at(position) for position, name in enumerate(self.names)}


def no_column(name: Any, names: Sequence[Any]) -> Exception:
    return MatroidValueError(f"there is no column {name!r}; the columns are {some(list(names), most=30)}")


def is_frame(data: Any) -> bool:
    """Whether it is a table of some library's, rather than an array, a column or a mapping."""
    if hasattr(data, "iloc"):
        return bool(data.ndim == 2)
    if arrow.is_exporter(data):
        return not hasattr(data, "type") and len(getattr(data, "shape", (0, 0))) == 2
    return hasattr(data, "columns")


def is_table(data: Any) -> bool:
    return (
        is_frame(data)
        or isinstance(data, Mapping)
        or bool(getattr(getattr(data, "dtype", None), "names", None))
    )


def read_table(data: Any, what: str = "the table") -> Table:
    """From any DataFrame, an Arrow table or batch, a dict of columns or a structured array."""
    for method in "compute", "collect":
        if callable(getattr(type(data), method, None)) and not arrow.is_exporter(data):
            raise MatroidTypeError(f"{what} is a lazy {type(data).__name__}; call its .{method}() first")
    if not is_table(data):
        raise MatroidTypeError(
            f"{what} must be a table, such as a DataFrame or a dict of columns, not {type(data).__name__}"
        )
    if hasattr(data, "iloc"):
        return Table(data.columns.tolist(), len(data), lambda at: data.iloc[:, at], data.index)
    imported = _through_arrow(data)
    if imported is not None:
        return Table(imported.schema.names, imported.num_rows, imported.column)
    names = list(data if isinstance(data, Mapping) else data.columns if is_frame(data) else data.dtype.names)
    columns = [data[name] if sequences.is_array(data[name]) else _column(name, data[name]) for name in names]
    if len(lengths := {len(column) if getattr(column, "ndim", 1) else -1 for column in columns}) > 1:
        raise MatroidValueError(f"the columns of {what} differ in length: {sorted(lengths)}")
    return Table(names, max(0, min(lengths, default=0)), columns.__getitem__)


def _through_arrow(data: Any) -> Any:
    """None for a frame whose columns NumPy has to take one by one, because PyArrow is absent or cannot."""
    if arrow.is_arrow(data) and hasattr(data, "num_rows"):
        return data
    has_columns = hasattr(data, "columns")
    if not arrow.is_exporter(data) or (has_columns and importlib.util.find_spec("pyarrow") is None):
        return None
    if any(map(sequences.is_opaque, getattr(data, "dtypes", ()))):
        return None
    try:
        return optional("pyarrow").table(data)
    except optional("pyarrow").ArrowException as error:
        if has_columns:
            return None
        raise MatroidTypeError(f"a {type(data).__name__} cannot be read as a table: {error}") from None


def _column(name: Any, values: Any) -> Any:
    if getattr(getattr(values, "dtype", None), "storage", None) == "pyarrow":
        values = optional("pyarrow").array(values)
    if arrow.is_arrow(values):
        return arrow.plain(values)
    if sequences.is_array(values) and getattr(values, "ndim", 1) > 0:
        return sequences.as_array(values)
    if isinstance(values, str | bytes):
        raise MatroidTypeError(f"column {name!r} must have a value for each row, not the one text {values!r}")
    items = sequences.ordered(f"column {name!r}", values)
    return np.fromiter(items, object, len(items))


def complete(name: Any, column: Any, place: Callable[[int], str]) -> Any:
    if arrow.is_arrow(column) and optional("pyarrow").types.is_nested(column.type):
        raise MatroidValueError(f"column {name!r} holds {column.type}, not single values")
    if getattr(column, "ndim", 1) != 1:
        raise MatroidValueError(f"column {name!r} must have one value per row, not shape {column.shape}")
    if (row := labels.first_missing(column)) is not None:
        words = f"column {name!r} has no value in {place(row)}; fill it in, or drop the row"
        raise detailed(MatroidValueError(words), item=row)
    return column
