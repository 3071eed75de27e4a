"""The answers to --bottleneck, --margin and --alternatives."""

from __future__ import annotations

import argparse
import itertools
import math
import sys
from collections.abc import Iterator
from typing import Any

from matroidint._cli.outcome import Outcome
from matroidint._solving.result import Result
from matroidint._words import some


def chosen(result: Result, is_match: bool) -> dict[str, Any]:
    """The set, as JSON has it."""
    return {"indices": result.indices.tolist(), **({"pairs": result.elements} if is_match else {})}


def ask(outcome: Outcome, arguments: argparse.Namespace, is_match: bool) -> dict[str, Any]:
    """As JSON has them, where an infinite margin is null."""
    result, answers = outcome.result, dict[str, Any]()
    if arguments.bottleneck:
        answers["worst"] = result.worst
    if arguments.margin:
        margins = {text: result.margin(outcome.element(text)) for text in arguments.margin}
        answers["margins"] = {text: None if math.isinf(own) else own for text, own in margins.items()}
    if arguments.alternatives:
        others = itertools.islice(result.alternatives(), min(arguments.alternatives, sys.maxsize))
        answers["alternatives"] = [{"value": other.value, **chosen(other, is_match)} for other in others]
    return answers


def lines(answers: dict[str, Any], best: Result) -> Iterator[str]:
    if "worst" in answers:
        yield f"worst: {answers['worst']}"
    for text, margin in answers.get("margins", {}).items():
        yield f"margin of {text}: {math.inf if margin is None else margin}"
    for rank, other in enumerate(answers.get("alternatives", ()), 1):
        own, first = dict.fromkeys(other.get("pairs", other["indices"])), dict.fromkeys(best.elements)
        changes = {"with": [e for e in own if e not in first], "without": [e for e in first if e not in own]}
        words = "; ".join(f"{word} {some(elements)}" for word, elements in changes.items() if elements)
        yield f"alternative {rank}: value {other['value']}, {words}"
