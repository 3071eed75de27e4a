"""The command line: arguments, messages and exit codes."""

from __future__ import annotations

import argparse
import importlib.util
import json
import os
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from matroidint._cli import commands
from matroidint._errors import InfeasibleError, MatroidError, MatroidValueError, optional
from matroidint._intake.files import writer
from matroidint._solving.result import Result
from matroidint._streams.constraints import Graphic, Partition
from matroidint._version import __version__

FAILED, BAD_INPUT, INFEASIBLE, INTERRUPTED = 1, 2, 3, 130
_CODES = "Exit codes: 0 solved, 1 failed, 2 bad input, 3 infeasible, 130 interrupted."


def _partition(text: str) -> Partition:
    column, equals, capacity = text.rpartition("=")
    if equals and not capacity.strip().isdecimal():
        raise argparse.ArgumentTypeError(f"the capacity in {text!r} must be a whole number, 0 or more")
    return Partition(column, int(capacity)) if equals else Partition(text)


def _graphic(text: str) -> Graphic:
    if text.count(",") != 1:
        raise argparse.ArgumentTypeError(f"expected two columns, TAIL,HEAD, not {text!r}")
    return Graphic(*map(str.strip, text.split(",")))


def _size(text: str) -> int | str:
    if text != "max" and not text.isdecimal():
        raise argparse.ArgumentTypeError(f"expected a whole number or max, not {text!r}")
    return text if text == "max" else int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "matroidint", description="The best set under two constraints, with a proof.", epilog=_CODES
    )
    parser.add_argument("--version", action="version", version=f"matroidint {__version__}")
    choices = parser.add_subparsers(required=True, metavar="COMMAND")

    about = "choose the best rows of a table under two constraints"
    columns = (
        "A COLUMN is a name, or a position from 0. With positions alone, the file is read as having "
        "no header unless a word stands above the weights. "
    )
    solve = choices.add_parser(
        "solve", help=about, description=about, epilog=columns + _CODES, allow_abbrev=False
    )
    solve.set_defaults(command=commands.solve, constraints=[])
    solve.add_argument(
        "file", metavar="FILE", help="CSV, TSV or Parquet, gzipped or not; - for standard input"
    )
    constraint: dict[str, Any] = {"action": "append", "dest": "constraints"}
    solve.add_argument(
        "--partition",
        type=_partition,
        metavar="COLUMN[=CAPACITY]",
        help="at most CAPACITY rows (1) with each value",
        **constraint,
    )
    solve.add_argument(
        "--graphic",
        type=_graphic,
        metavar="TAIL,HEAD",
        help="rows are edges, and may form no cycle",
        **constraint,
    )
    solve.add_argument("--weight", metavar="COLUMN", help="by default every row weighs 1")
    solve.add_argument(
        "--stream",
        action="store_true",
        help="read in passes, for a file larger than memory; epsilon defaults to 0.1",
    )
    solve.add_argument(
        "--header", action=argparse.BooleanOptionalAction, help="say whether there is a header"
    )
    solve.add_argument(
        "--delimiter", type=lambda text: "\t" if text in ("tab", "\\t") else text, help="by default, detected"
    )
    solve.add_argument("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, . or ,")
    solve.add_argument("--encoding", help="such as cp1250; by default, detected")

    about = "find a largest matching of the rows and columns of a Matrix Market file"
    match = choices.add_parser("match", help=about, description=about, epilog=_CODES, allow_abbrev=False)
    match.set_defaults(command=commands.match)
    match.add_argument("file", metavar="FILE.mtx", help="gzipped or not")
    match.add_argument("--weighted", action="store_true", help="use the entries as weights")
    match.add_argument("--drop-zeros", action="store_true", help="do not count stored zeros as entries")

    for command in solve, match:
        command.add_argument(
            "--epsilon", type=float, help="the fraction of the optimum that may be given up (0)"
        )
        command.add_argument("--size", type=_size, metavar="K|max", help="exactly K, or as many as can be")
        command.add_argument("--minimize", action="store_true", help="usually with --size")
        command.add_argument(
            "--time-limit", type=float, metavar="SECONDS", help="then give the best set so far"
        )
        command.add_argument(
            "--output", metavar="FILE", help="write the chosen rows: .csv, .tsv or .parquet, and .gz"
        )
        command.add_argument("--plot", metavar="FILE", help="draw the answer: .png, .svg or .pdf")
        command.add_argument(
            "--json",
            action="store_true",
            help="print an object with value, bound, size, status and indices (from 0)",
        )
    return parser


def _check(arguments: argparse.Namespace) -> None:
    if arguments.command is commands.solve:
        if len(arguments.constraints) != 2:
            raise MatroidValueError(
                f"give exactly two of --partition and --graphic, not {len(arguments.constraints)}"
                + (
                    "; three crossing constraints are not a matroid intersection"
                    if len(arguments.constraints) > 2
                    else ""
                )
            )
        if arguments.stream and (
            arguments.size is not None or arguments.minimize or arguments.time_limit is not None
        ):
            raise MatroidValueError("--stream does not go with --size, --minimize or --time-limit")
    for path in filter(None, (arguments.output, arguments.plot)):
        writer.check_destination(path, arguments.file)
    if arguments.plot:
        optional("matplotlib").use("agg")
        if _format(arguments.plot) not in ("png", "svg", "pdf", "jpg", "jpeg"):
            raise MatroidValueError(f"cannot draw {arguments.plot}: use .png, .svg or .pdf")


def _format(path: str) -> str:
    return Path(path).suffix[1:].lower() or "png"


def _print(result: Result, as_json: bool, **more: Any) -> None:
    fields = {name: getattr(result, name) for name in ("status", "size", "value", "bound", "gap")}
    if as_json:
        print(json.dumps({**fields, "indices": result.indices.tolist(), **more}))
    else:
        print("\n".join(f"{name}: {value}" for name, value in fields.items()))
    sys.stdout.flush()


def _run(arguments: argparse.Namespace) -> int:
    _check(arguments)
    arguments.progress = sys.stderr.isatty() and importlib.util.find_spec("tqdm") is not None
    try:
        result, *table = arguments.command(arguments)
    except InfeasibleError as error:
        if arguments.json:
            _print(
                error.result,
                True,
                value=None,
                bound=None,
                gap=None,
                max_size=error.max_size,
                message=str(error),
            )
        return _complain(f"infeasible: {error}", INFEASIBLE)
    if arguments.output:
        writer.write_table(arguments.output, *table)
    if arguments.plot:
        figure = result.plot().figure
        with writer.replacing(arguments.plot) as file:
            figure.savefig(file, format=_format(arguments.plot), dpi=120)
    _print(
        result, arguments.json, **({"pairs": result.elements} if arguments.command is commands.match else {})
    )
    return 0


def _complain(message: object, code: int) -> int:
    print(f"matroidint: {message}", file=sys.stderr)
    return code


def _warn(message: Warning | str, category: type[Warning], *_where: Any, **_more: Any) -> None:
    if category is UserWarning:
        _complain(f"warning: {message}".replace('size="max"', "--size max"), 0)


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default")
            warnings.showwarning = _warn
            return _run(arguments)
    except KeyboardInterrupt:
        return _complain("interrupted", INTERRUPTED)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the exit would flush again
        return FAILED
    except MatroidError as error:
        return _complain(error, BAD_INPUT if isinstance(error, ValueError | TypeError | OSError) else FAILED)
    except Exception as error:
        return _complain(f"failed: {type(error).__name__}: {error}", FAILED)
