"""One run of the command: its checks, its output, its messages and its exit code."""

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

import numpy as np

from matroidint._cli import options, questions, terminal
from matroidint._cli.match import match
from matroidint._cli.outcome import Outcome
from matroidint._cli.solve import solve
from matroidint._errors import InfeasibleError, MatroidError, MatroidValueError, details_of, optional
from matroidint._intake.files import writer
from matroidint._solving.result import Result

FAILED, BAD_INPUT, INFEASIBLE, INTERRUPTED = 1, 2, 3, 130


def _check_outputs(arguments: argparse.Namespace) -> None:
    output, plot = arguments.output, arguments.plot
    for flag in "output", "plot", "delimiter":
        if getattr(arguments, flag) == "":
            raise MatroidValueError(f"--{flag} is empty")
    if output == "-" and arguments.json:
        raise MatroidValueError("--output - and --json would both write to standard output; choose one")
    if arguments.keep_format and not (output and writer.is_delimited(output)):
        raise MatroidValueError("--keep-format is for an --output in CSV or TSV")
    if output and output != "-":
        writer.check_destination(output, arguments.file)
        writer.check_format(output)
    if plot:
        writer.check_destination(plot, arguments.file)
        optional("matplotlib").use("agg")
        if plot in ("-", output) or _picture_format(plot) not in ("png", "svg", "pdf", "jpg", "jpeg"):
            raise MatroidValueError(f"cannot draw {plot}: use a .png, .svg or .pdf file of its own")


def _picture_format(path: str) -> str:
    return Path(path).suffix[1:].lower() or "png"


def _fields(result: Result) -> dict[str, Any]:
    return {name: getattr(result, name) for name in ("status", "size", "value", "bound", "gap")}


def _write(outcome: Outcome, arguments: argparse.Namespace) -> None:
    if arguments.output:
        rows = outcome.rows(np.arange(outcome.result.size))
        sheet = writer.Sheet(outcome.titles, outcome.width, rows, outcome.types)
        marks = (outcome.delimiter or ",", outcome.decimal_mark) if arguments.keep_format else (",", ".")
        writer.write_table(arguments.output, sheet, *marks)
    if arguments.plot:
        figure = outcome.result.plot().figure
        with writer.replacing(arguments.plot) as file:
            figure.savefig(file, format=_picture_format(arguments.plot), dpi=120)


def _run(arguments: argparse.Namespace) -> int:
    _check_outputs(arguments)
    arguments.progress = sys.stderr.isatty() and importlib.util.find_spec("tqdm") is not None
    is_match = arguments.command == "match"
    try:
        outcome = match(arguments) if is_match else solve(arguments)
    except InfeasibleError as error:
        if arguments.json:
            fields = _fields(error.result) | dict.fromkeys(("value", "bound", "gap"))
            fields |= questions.chosen(error.result, is_match=False)
            print(json.dumps({**fields, "max_size": error.max_size, "message": str(error)}), flush=True)
        return _complain(error, INFEASIBLE, "infeasible: ")
    result, answers = outcome.result, questions.ask(outcome, arguments, is_match)
    _write(outcome, arguments)
    if arguments.json:
        text = json.dumps(_fields(result) | questions.chosen(result, is_match) | answers)
    elif sys.stdout.isatty() and arguments.output != "-":
        text = terminal.shown(outcome, "pair" if is_match else "row")
    else:
        text = "\n".join(f"{name}: {value}" for name, value in _fields(result).items())
    if not arguments.json:
        text = "\n".join([text, *questions.lines(answers, result)])
        text = text.encode(sys.stdout.encoding, "backslashreplace").decode(sys.stdout.encoding)
    print(text, file=sys.stderr if arguments.output == "-" else sys.stdout, flush=True)
    return 0


def _complain(message: object, code: int, prefix: str = "") -> int:
    """In the command's own words, where the message names something of Python's."""
    print(f"matroidint: {prefix}{details_of(message).get('command_words', message)}", file=sys.stderr)
    return code


def _warn(message: Warning | str, category: type[Warning], *_where: Any, **_more: Any) -> None:
    if category is UserWarning:
        _complain(message, 0, "" if "is_note" in details_of(message) else "warning: ")


def main(argv: Sequence[str] | None = None) -> int:
    arguments = options.parser().parse_args(argv)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default")
            warnings.filterwarnings("always", module="matroidint._intake.files")  # two notes may read alike
            warnings.showwarning = _warn
            return _run(arguments)
    except KeyboardInterrupt:
        return _complain("interrupted", INTERRUPTED)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the exit would flush again
        return FAILED
    except MatroidError as error:
        return _complain(error, BAD_INPUT if isinstance(error, ValueError | TypeError | OSError) else FAILED)
    except MemoryError:
        return _complain(
            "there is not enough memory for this file; solve --stream reads one in passes", FAILED
        )
    except Exception as error:
        return _complain(f"failed: {type(error).__name__}: {error}", FAILED)
