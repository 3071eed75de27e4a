"""The command's arguments and its help."""

from __future__ import annotations

import argparse
import re
from typing import Any, NamedTuple

from matroidint._version import __version__

_CODES = "Exit codes: 0 solved, 1 failed, 2 bad input, 3 infeasible, 130 interrupted."
_OFFERS = r"printf 'worker,job,pay\nAna,cook,4\nAna,clean,1\nBo,cook,5\nBo,clean,3\n' | matroidint solve -"
_COSTS = r"printf ',cook,clean,drive\nAna,4,1,3\nBo,2,0,5\nCy,3,2,2\n' | matroidint match -"
_BEST_ROWS = (
    "The best-paid rows of a table, with each worker and each job at most once:",
    f"{_OFFERS} --partition worker --partition job --weight pay",
)
_RANGE = (
    "The cheapest rows that give each job one or two workers, and each worker at most two jobs:",
    f"{_OFFERS} --partition worker=2 --partition job=1..2 --weight pay --minimize",
)
_ASSIGNMENT = "The cheapest assignment from a matrix of costs:", f"{_COSTS} --weighted --size max --minimize"
_LOADS = (
    "The same, where a worker may take two jobs or none:",
    f"{_ASSIGNMENT[1]} --row-capacity 2",
)


class Limit(NamedTuple):
    """Numbers that hold for every label, or the name of the column or row that has each one's capacity."""

    least: int = 0
    most: int | None = 1
    held_in: str | None = None


class Quotas(NamedTuple):
    column: str
    limit: Limit


class Edges(NamedTuple):
    tail: str
    head: str


def _limit(text: str) -> Limit:
    if text.strip().isdecimal():
        return Limit(0, int(text))
    if (ends := re.fullmatch(r"\s*(\d*)\.\.(\d*)\s*", text)) and any(ends.groups()):
        least, most = int(ends[1] or 0), int(ends[2]) if ends[2] else None
        if most is not None and least > most:
            raise argparse.ArgumentTypeError(f"the range {text!r} starts above its end")
        return Limit(least, most)
    if re.fullmatch(r"[-+\d\s.,]*", text):
        raise argparse.ArgumentTypeError(
            f"the capacity {text!r} must be a whole number, 0 or more; a range such as 5..12; or a name"
        )
    return Limit(held_in=text.strip())


def _minimum(text: str) -> Limit:
    if ".." in text:
        raise argparse.ArgumentTypeError(f"a minimum is one number or a name, not {text!r}")
    return _limit(text)


def _partition(text: str) -> Quotas:
    column, equals, limit = text.rpartition("=")
    return Quotas(column, _limit(limit)) if equals else Quotas(text, Limit())


def _graphic(text: str) -> Edges:
    if text.count(",") != 1:
        raise argparse.ArgumentTypeError(f"expected two columns, TAIL,HEAD, not {text!r}")
    return Edges(*map(str.strip, text.split(",")))


def _size(text: str) -> int | str:
    if text != "max" and not text.isdecimal():
        raise argparse.ArgumentTypeError(f"expected a whole number or max, not {text!r}")
    return text if text == "max" else int(text)


class _Parser(argparse.ArgumentParser):
    examples: tuple[tuple[str, str], ...] = ()

    def format_help(self) -> str:
        shown = "".join(f"  # {about}\n  {command}\n\n" for about, command in self.examples)
        return f"examples:\n{shown}{super().format_help()}"


def parser() -> argparse.ArgumentParser:
    main = _Parser(
        "matroidint", description="The best set under two constraints, with a proof.", epilog=_CODES
    )
    main.examples = _BEST_ROWS, _ASSIGNMENT
    main.add_argument("--version", action="version", version=f"matroidint {__version__}")
    commands = main.add_subparsers(required=True, metavar="COMMAND", dest="command")

    about = "choose the best rows of a table under two constraints"
    columns = (
        "A COLUMN is a name, or a position from 0. With positions alone, the file is read as having "
        "no header unless a word stands above the weights. "
    )
    solve = commands.add_parser(
        "solve", help=about, description=about, epilog=columns + _CODES, allow_abbrev=False
    )
    solve.examples = _BEST_ROWS, _RANGE
    _add_solve(solve)

    about = "pair the rows of a matrix with its columns"
    loads = "A LOAD is a number, or the name of the column or row of the file that has one for each. "
    match = commands.add_parser(
        "match", help=about, description=about, epilog=loads + _CODES, allow_abbrev=False
    )
    match.examples = _ASSIGNMENT, _LOADS
    _add_match(match)

    for command, item in (solve, "the number of a data row, from 0"), (match, "ROW,COLUMN"):
        _add_objective(command.add_argument_group("what is best"))
        _add_questions(command.add_argument_group(f"further questions; an ITEM is {item}"))
        _add_reading(command.add_argument_group("reading the file; by default, all of this is detected"))
        _add_writing(command.add_argument_group("the answer"))
    return main


def _add_solve(solve: argparse.ArgumentParser) -> None:
    add, constraint = solve.add_argument, dict[str, Any](action="append", dest="constraints", default=[])
    add("file", metavar="FILE", help="CSV, a workbook, JSON Lines or Parquet; - for standard input")
    limits = (
        "at most so many rows (1) with each value: a number, a range such as 5..12, or a column of capacities"
    )
    add("--partition", type=_partition, metavar="COLUMN[=CAPACITY]", help=limits, **constraint)
    forest = "rows are edges, and may form no cycle"
    add("--graphic", type=_graphic, metavar="TAIL,HEAD", help=forest, **constraint)
    add("--weight", metavar="COLUMN", help="by default every row weighs 1")
    passes = "read in passes, for a file larger than memory; epsilon defaults to 0.1"
    add("--stream", action="store_true", help=passes)


def _add_match(match: argparse.ArgumentParser) -> None:
    add = match.add_argument
    add("file", metavar="FILE", help="CSV or a workbook, where an empty cell is no pair; or Matrix Market")
    add("--weighted", action="store_true", help="use the entries as weights; by default pairs are counted")
    add("--drop-zeros", action="store_true", help="a zero is no pair")
    for noun in "row", "column":
        most = f"the most pairs for a {noun} (1), or a range such as 2..4"
        add(f"--{noun}-capacity", type=_limit, default=Limit(), metavar="LOAD", help=most)
        add(f"--{noun}-minimum", type=_minimum, metavar="LOAD", help=f"the fewest pairs for a {noun} (0)")
    names = "say whether the first column names the rows"
    add("--row-names", action=argparse.BooleanOptionalAction, help=names)


def _add_objective(group: Any) -> None:
    add = group.add_argument
    add("--size", type=_size, metavar="K|max", help="exactly K, or as many as can be")
    add("--minimize", action="store_true", help="usually with --size")
    add("--epsilon", type=float, help="the fraction of the optimum that may be given up (0)")
    add("--time-limit", type=float, metavar="SECONDS", help="then give the best set so far")


def _count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"expected a whole number, not {text!r}")
    return int(text)


def _add_questions(group: Any) -> None:
    add, items = group.add_argument, dict[str, Any](action="append", default=[], metavar="ITEM")
    add("--require", help="it must be chosen; may be repeated", **items)
    add("--forbid", help="it must not be chosen; may be repeated", **items)
    add("--margin", help="also give the value lost by forcing it in, or out; may be repeated", **items)
    add("--alternatives", type=_count, default=0, metavar="K", help="also give the K next best sets")
    add("--bottleneck", action="store_true", help="with --size: the best worst weight, and then the best sum")


def _add_reading(group: Any) -> None:
    add, words = group.add_argument, {"tab": "\t", "\\t": "\t", "space": " "}
    add("--sheet", help="of a workbook: a name, or a position from 0")
    add("--header", action=argparse.BooleanOptionalAction, help="say whether there is a header")
    add("--delimiter", type=lambda text: words.get(text, text), help="one character, tab or space")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, . or ,")
    add("--encoding", help="such as cp1250")


def _add_writing(group: Any) -> None:
    add = group.add_argument
    formats = ".csv, .tsv, .xlsx, .json, .jsonl or .parquet, and .gz; - for standard output"
    add("--output", metavar="FILE", help=f"write the chosen rows: {formats}")
    add("--keep-format", action="store_true", help="write them with the input's delimiter and decimal mark")
    add("--plot", metavar="FILE", help="draw the answer: .png, .svg or .pdf")
    fields = "print an object with value, bound, size, status and indices (from 0)"
    add("--json", action="store_true", help=fields)
