"""Solves and verifies a matching on a table, and answers in the user's labels."""

from __future__ import annotations

import ctypes
import dataclasses
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import CertificateError, InfeasibleError, MatroidValueError, details_of
from matroidint._intake import arguments
from matroidint._intake.numbers import Reading
from matroidint._intake.pairs import Listed, Rule, Sparse, Table
from matroidint._native import abi, calls, library
from matroidint._native.library import Indices, Loan
from matroidint._problems.loads import Loads, explain
from matroidint._problems.pair_finder import Naming, PairFinder
from matroidint._solving import claims
from matroidint._solving.options import warn_of_empty_minimum
from matroidint._solving.problem import Functions, Problem
from matroidint._solving.questions import answering
from matroidint._solving.result import FROM_PRICES, Certificate, Result, View
from matroidint._solving.terms import Terms

# Up to this many entries, any matching takes a few milliseconds.
_BRIEF_ENTRIES = 20_000


@dataclasses.dataclass
class Pairing:
    """A matching problem. The table is read again when it is needed, so that a result holds no copy of it."""

    read: Callable[[], Table]
    sides: Sequence[Loads]
    limit: float | None
    view: View
    naming: Naming

    def solve(self, table: Table, options: dict[str, Any]) -> Result:
        problem = Matching(self, table, options.get("size"), options.get("maximize", True))
        result, threads = problem.solve(options, problem.finder), options.get("threads")
        result._view = answering(self.view, lambda own: self._verify(own, threads), self._posed)
        if result.status == "infeasible" and problem.terms.has_pins:
            raise InfeasibleError(problem.finder.explain(self.sides, result), result)
        if result.status == "infeasible":
            raise InfeasibleError(explain(self.sides, result, table.shape == result.shape), result)
        if not problem.maximize and problem.size is None and not result.size and result.status == "optimal":
            warn_of_empty_minimum(stacklevel=4)
        return result

    def _posed(self, result: Result) -> Matching:
        """The problem that a result's certificate names."""
        table, certificate = self.read(), claims.certificate_of(result)
        if table.shape != tuple(len(side.names) for side in self.sides):
            raise CertificateError(f"the shape is now {table.shape}")
        problem = Matching(self, table, certificate.size, certificate.maximize)
        problem.pose(Terms.of(certificate))
        return problem

    def _verify(self, result: Result, threads: int | None) -> None:
        try:
            self._posed(result).check(result, threads)
            stored = vars(result.certificate)
            for field, make in FROM_PRICES.items():
                is_made = "_layout" in stored and not callable(stored[field])
                if is_made and not np.array_equal(stored[field], make(result.certificate)):
                    raise CertificateError(f"the {field} is not the one that the prices give")
        except (CertificateError, MatroidValueError) as error:
            raise CertificateError(f"the result does not fit its data, or no longer does: {error}") from None


class Matching(Problem):
    """A pairing with its table, as an mi_matching_problem."""

    functions = Functions("mi_match", "mi_match_verify", "mi_match_inquiry_new", "mi_match_inquiry_next")
    answer = abi.Matching
    finder: PairFinder

    def __init__(self, pairing: Pairing, table: Table, size: Any, maximize: Any) -> None:
        super().__init__(struct := library.new(abi.MatchingProblem), size, maximize)
        self.pairing, self.table, self.is_real, count = pairing, table, table.is_real, table.count
        self.finder = PairFinder(table, Rule(self.maximize, pairing.limit), pairing.naming)
        struct.rows, struct.columns = shape = table.shape
        self.is_brief, self.price_count = count + sum(shape) <= _BRIEF_ENTRIES, sum(shape) + 1
        self.is_long = count > library.LONG_ARRAY and isinstance(table, Sparse)
        table.describe(struct)
        pairing.sides[0].describe(struct.row_loads)
        pairing.sides[1].describe(struct.column_loads)
        if pairing.limit is not None:
            self._limit = ctypes.c_double(pairing.limit)
            struct.limit = ctypes.addressof(self._limit)

    def claim(self, result: Result) -> claims.Claim:
        table, certificate = self.table, result.certificate
        claim = claims.Claim(abi.Matching, self.is_real)
        if certificate.shortage not in abi.SHORTAGES:
            raise CertificateError(f"unknown shortage {certificate.shortage!r}")
        raw, indices = claim.raw, claims.unchanged("indices", result.indices, np.int64)
        if isinstance(table, Listed) and table.count:
            indices = indices[np.argsort(table.row_of.take(indices, mode="clip"), kind="stable")]
        claim.state(result, indices)
        for field, names in zip(("rows", "columns"), table.names, strict=True):
            lines = claims.unchanged(field, getattr(result, field), np.int64)
            if isinstance(table, Listed) and table.whole_shape is not None:
                lines = np.searchsorted(names, lines)
            claim.point(field, lines, count=raw.size)
        prices = certificate.prices or ()
        raw.layers = len(prices)
        for at, (name, count) in enumerate(zip(("row", "column", "size"), (*table.shape, 1), strict=True)):
            layers = np.concatenate([np.empty(0), *(np.ravel(layer[at]) for layer in prices)])
            claim.point(f"{name}_prices", layers, np.float64, len(prices) * count)
        raw.shortage = abi.SHORTAGES.index(certificate.shortage)
        raw.has_cover = certificate.covered is not None
        if certificate.worst_shortage in abi.SHORTAGES:
            raw.worst_shortage = abi.SHORTAGES.index(certificate.worst_shortage)
        for prefix, covers in ("", certificate.covered), ("worst_", certificate.worst_covered):
            for name, flags, n in zip(("row", "column"), covers or (), table.shape, strict=bool(covers)):
                claim.point(f"{prefix}{name}_cover", np.asarray(flags, bool).ravel(), np.bool_, n)
        counts = vars(certificate).get("_layout", [None])[-1]
        raw.complete = counts is not None and bool(counts.sum() == table.count)
        return claim

    def price_layers(self, certificate: Certificate) -> list[NDArray[Any]]:
        return [np.hstack(layer) for layer in certificate.prices or ()]

    def elements_of(self, claim: claims.Claim) -> list[Any]:
        return self.finder.name(np.sort(claim.arrays["indices"]))

    def call(
        self, name: str, settings: abi.Options, owner: Any, progress: calls.Progress | None = None
    ) -> calls.History:
        settings.method = 0  # the paper's methods never get here, and the others all mean the optimum
        try:
            return super().call(name, settings, owner, progress)
        except MatroidValueError as error:
            raise self._in_labels(error) from None

    def _in_labels(self, error: Exception) -> Exception:
        """The library knows rows and columns only by their positions."""
        details, sides = details_of(error), self.pairing.sides
        lines = {side.noun: side.names[details[side.noun]] for side in sides if side.noun in details}
        if details.get("argument") == "entries" and len(lines) == 2:
            reading = Reading(lambda _: f"pair {tuple(lines.values())!r}", self.maximize)
            return reading.not_finite(0, details.get("value", math.nan))
        if details.get("argument") == "initial" and len(lines) == 1 and "limit" in details:
            ((noun, label),) = lines.items()
            load = f"is in {details['value']:.0f} pairs, and its capacity is {details['limit']:.0f}"
            return MatroidValueError(f"initial: {noun} {label!r} {load}")
        return error

    def read(self, loan: Loan, terms: Terms) -> Result:
        raw, table = loan.raw, self.table
        (height, width), size, layers = table.shape, raw.size, raw.layers

        def cover(rows: int, columns: int) -> tuple[Any, Any]:
            return loan.array(rows, height, np.bool_), loan.array(columns, width, np.bool_)

        row_prices = loan.array(raw.row_prices, layers * height, np.float64)
        column_prices = loan.array(raw.column_prices, layers * width, np.float64)
        certificate = Certificate(**FROM_PRICES, size=self.size, maximize=self.maximize)
        certificate.prices = [
            (row_prices[at * height :][:height], column_prices[at * width :][:width], size_price)
            for at, size_price in enumerate(loan.array(raw.size_prices, layers, np.float64).tolist())
        ]
        certificate.shortage = abi.SHORTAGES[raw.shortage]
        if raw.has_cover:
            certificate.covered = cover(raw.row_cover, raw.column_cover)
        if raw.worst_shortage:
            certificate.worst_shortage = abi.SHORTAGES[raw.worst_shortage]
            certificate.worst_covered = cover(raw.worst_row_cover, raw.worst_column_cover)
        layout = table.layout(self.finder.rule, bool(raw.complete))
        vars(certificate)["_layout"] = ("float64" if self.is_real else "int64", *layout)

        indices = loan.array(raw.indices, size)
        ends = rows, columns = loan.array(raw.rows, size), loan.array(raw.columns, size)
        if isinstance(table, Listed):
            indices = np.sort(indices)
            ends = table.ends(indices)
        elements = self.pairing.naming.spell(indices, *ends)
        result = claims.read(raw, self.is_real, indices, elements, certificate)
        terms.note(result, raw, self.is_real)
        return placed(result, table, rows, columns)


def placed(result: Result, table: Table, rows: Indices, columns: Indices) -> Result:
    """Give a result the rows and the columns of its pairs, from the table's own."""
    result.rows, result.columns, result.shape = rows, columns, table.shape
    if isinstance(table, Listed) and table.whole_shape is not None:
        result.rows, result.columns = (
            np.array(names, np.int64)[at] for names, at in zip(table.names, (rows, columns), strict=True)
        )
        result.shape = table.whole_shape
    return result


def read_limit(limit: Any) -> float | None:
    if limit is None:
        return None
    if math.isnan(number := arguments.real("limit", limit)):
        raise MatroidValueError("limit is NaN")
    return number
