"""Solves and verifies a matching on a table, and answers in the user's labels."""

from __future__ import annotations

import ctypes
import dataclasses
import functools
import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from ctypes import byref
from typing import Any

import numpy as np

from matroidint._errors import CertificateError, InfeasibleError, MatroidValueError, details_of
from matroidint._intake import arguments, sequences
from matroidint._intake.numbers import Reading
from matroidint._intake.pairs import Compressed, Dense, Listed, Names, Pairs, Rule, Stored, Table
from matroidint._native import abi, calls, library
from matroidint._native.library import Indices
from matroidint._native.progress import reporter
from matroidint._problems.loads import Loads, explain
from matroidint._problems.matching_claim import MatchingClaim
from matroidint._problems.model import locate, maximizes
from matroidint._problems.pair_finder import Namer, PairFinder
from matroidint._solving import claims
from matroidint._solving.intersect import METHODS, warn_of_empty_minimum
from matroidint._solving.questions import Inquiry, Margins, Terms, of_alternative
from matroidint._solving.result import Certificate, Result, Stats, View, cover_of_lines, split_of_prices

# Up to this many entries, any matching takes a few milliseconds.
_BRIEF_ENTRIES = 20_000


def pairs_of(names: Names, rows: Indices, columns: Indices) -> list[Any]:
    sides = (
        at.tolist() if isinstance(own, range) else map(own.__getitem__, at.tolist())
        for own, at in zip(names, (rows, columns), strict=True)
    )
    return list(zip(*sides, strict=True))


def _new_loan() -> library.Loan:
    return library.Loan(abi.Matching, "mi_matching_free")


class _Problem:
    """An mi_matching_problem, and all that it points to."""

    def __init__(
        self,
        table: Table,
        sides: Sequence[Loads],
        limit: float | None,
        size: Any,
        maximize: Any,
        terms: Terms,
    ) -> None:
        self.table, self.sides, self.terms = table, sides, terms
        self.struct = struct = library.new(abi.MatchingProblem)
        struct.rows, struct.columns = table.shape
        self.size, self.maximize = claims.set_objective(struct, size, maximize)
        table.describe(struct)
        terms.describe(struct)
        sides[0].describe(struct.row_loads)
        sides[1].describe(struct.column_loads)
        if limit is not None:
            self._limit = ctypes.c_double(limit)
            struct.limit = ctypes.addressof(self._limit)

    def call(
        self, function: Any, options: abi.Options, owner: Any, progress: calls.Progress | None = None
    ) -> calls.History:
        """The owner has the mi_matching."""
        call = functools.partial(function, byref(self.struct), byref(options), byref(owner.raw))
        brief = self.table.count + sum(self.table.shape) <= _BRIEF_ENTRIES
        try:
            if self.table.count > library.LONG_ARRAY and isinstance(self.table, Compressed | Listed):
                return calls.run_aside(call, options, (self, owner), progress)
            return calls.run_solve(call, options, brief=brief, progress=progress)
        except MatroidValueError as error:
            raise self._in_labels(error) from None

    def _in_labels(self, error: Exception) -> Exception:
        """The library knows rows and columns only by their positions."""
        details = details_of(error)
        lines = {side.noun: side.names[details[side.noun]] for side in self.sides if side.noun in details}
        if details.get("argument") == "entries" and len(lines) == 2:
            reading = Reading(lambda _: f"pair {tuple(lines.values())!r}", self.maximize)
            return reading.not_finite(0, details.get("value", math.nan))
        if details.get("argument") == "initial" and len(lines) == 1 and "limit" in details:
            (noun, label), load, most = lines.popitem(), int(details["value"]), int(details["limit"])
            return MatroidValueError(
                f"initial: {noun} {label!r} is in {load} pairs, and its capacity is {most}"
            )
        return error


@dataclasses.dataclass
class Pairing:
    """A matching problem. The table is read again to verify, so that a result holds no copy of it."""

    read: Callable[[], Table]
    sides: Sequence[Loads]
    limit: float | None
    view: View
    name: Namer
    undirected: bool = False  # a pair may be named from either end

    def solve(self, table: Table, options: dict[str, Any]) -> Result:
        finder = PairFinder(table, Rule(maximizes(options), self.limit), self.name, self.undirected)
        terms = Terms.read(options, finder.locate, finder.name)
        problem = _Problem(table, self.sides, self.limit, options.get("size"), finder.rule.maximize, terms)
        settings = claims.options(
            options.get("epsilon", 0.0),
            options.get("method", "auto"),
            METHODS,
            options.get("time_limit"),
            options.get("threads"),
        )
        settings.method = 0
        if options.get("initial") is not None:
            start = np.array(
                self._locate(table, options["initial"], Rule(problem.maximize, self.limit)), np.int64
            )
            claims.set_initial(settings, start)
        loan = _new_loan()
        with reporter(options.get("progress")) as report:
            history = problem.call(library.loaded().mi_match, settings, loan, report)
        result, threads = self._read(problem, loan, terms), settings.threads
        result.stats.history = history
        result._view = self._asking(
            self.view._replace(check=lambda own: self._verify(own, threads)), table.is_real, finder.rule
        )
        if result.status == "infeasible" and terms.has_pins:
            raise InfeasibleError(finder.explain(self.sides, result), result)
        if result.status == "infeasible":
            raise InfeasibleError(explain(self.sides, result, table.shape == result.shape), result)
        if not problem.maximize and problem.size is None and not result.size and result.status == "optimal":
            warn_of_empty_minimum(stacklevel=4)
        return result

    def _asking(self, plain: View, is_real: bool, rule: Rule) -> View:
        """A view that also answers questions. The first one reads the table again."""

        def inquire(best: Result) -> tuple[Inquiry, _Problem]:
            problem = self._posed(self.read(), best)
            claim = MatchingClaim(best, problem.table)
            counts = vars(best.certificate).get("_layout", [None])[-1]
            claim.raw.complete = counts is not None and bool(counts.sum() == problem.table.count)
            return Inquiry("mi_match_inquiry_new", problem, claim), problem

        def others(inquiry: Inquiry, problem: _Problem, size: int) -> Iterator[Result]:
            problem.size = None if problem.size is None else size
            for loan in inquiry.loans("mi_match_inquiry_next", _new_loan):
                other = self._read(problem, loan, Terms.lent(loan))
                other._view = of_alternative(plain)
                yield other

        margins, finders = Margins(lambda best: inquire(best)[0], is_real), list[PairFinder]()

        def margin(best: Result, pair: Any) -> float:
            finders[:] = finders or [PairFinder(self.read(), rule, self.name, self.undirected)]
            return margins.of(best, finders[0].one("margin", pair))

        return plain._replace(margin=margin, alternatives=lambda best: others(*inquire(best), best.size))

    def name_among(self, pairs: Pairs, indices: Indices) -> list[Any]:
        at = pairs.indices.searchsorted(indices)
        return self.name(indices, pairs.rows[at], pairs.columns[at])

    def _locate(self, table: Table, initial: Any, rule: Rule) -> list[int]:
        if table.index_of(0, 0) is None:
            assert isinstance(table, Stored)
            pairs = table.pairs(rule)
            name = functools.partial(self.name_among, pairs)
            return list(dict.fromkeys(pairs.indices[locate(initial, pairs.indices, name)].tolist()))
        if (
            isinstance(initial, Result)
            and initial.shape == table.shape
            and initial.rows is not None
            and initial.columns is not None
            and self.name(initial.indices, initial.rows, initial.columns) == initial.elements
        ):
            return list(initial.indices)  # labels may repeat
        rows, columns = ({label: at for at, label in enumerate(names)} for names in table.names)
        located = []
        for given in sequences.listed("initial", initial):
            is_pair = (
                isinstance(given, list | tuple)
                and len(given) == 2
                and all(isinstance(end, Hashable) for end in given)
            )
            is_known = is_pair and given[0] in rows and given[1] in columns
            if not is_known or (
                isinstance(table, Dense) and not table.has(rule, rows[given[0]], columns[given[1]])
            ):
                raise MatroidValueError(f"initial has {given!r}, which cannot be chosen")
            located.append(table.index_of(rows[given[0]], columns[given[1]]) or 0)
        return list(dict.fromkeys(located))

    def _read(self, problem: _Problem, loan: library.Loan, terms: Terms) -> Result:
        raw, table, name = loan.raw, problem.table, self.name
        (height, width), size, layers = table.shape, raw.size, raw.layers
        indices, rows, columns = (
            loan.array(start, size, np.int64) for start in (raw.indices, raw.rows, raw.columns)
        )
        row_prices = loan.array(raw.row_prices, layers * height, np.float64)
        column_prices = loan.array(raw.column_prices, layers * width, np.float64)
        prices = [
            (row_prices[at * height :][:height], column_prices[at * width :][:width], size_price)
            for at, size_price in enumerate(loan.array(raw.size_prices, layers, np.float64).tolist())
        ]
        covered = None
        if raw.has_cover:
            covered = (
                loan.array(raw.row_cover, height, np.bool_),
                loan.array(raw.column_cover, width, np.bool_),
            )
        lazy: Any = split_of_prices, cover_of_lines
        certificate = Certificate(
            lazy[0],
            lazy[1],
            problem.size,
            problem.maximize,
            prices=prices,
            covered=covered,
            shortage=abi.SHORTAGES[raw.shortage],
        )
        layout = table.layout(Rule(problem.maximize, self.limit), bool(raw.complete))
        vars(certificate)["_layout"] = ("float64" if table.is_real else "int64", *layout)

        own = indices, rows, columns
        if isinstance(table, Listed):
            indices = np.sort(indices)
            own = indices, table.row_of[indices], table.column_of[indices]
        elements: Any = lambda _: name(*own)  # noqa: E731
        value, bound = (raw.value, raw.bound) if table.is_real else (raw.int_value, raw.int_bound)
        stats = Stats((0, 0), (0, 0), 0, raw.seconds, "exact", solver=raw.solver.decode())
        result = Result(indices, elements, value, bound, abi.STATUSES[raw.status], certificate, stats)
        terms.note(result, raw, table.is_real)
        if raw.worst_shortage:
            certificate.worst_shortage = abi.SHORTAGES[raw.worst_shortage]
            certificate.worst_covered = (
                loan.array(raw.worst_row_cover, height, np.bool_),
                loan.array(raw.worst_column_cover, width, np.bool_),
            )
        return placed(result, table, rows, columns)

    def _verify(self, result: Result, threads: int) -> None:
        try:
            self._check(self.read(), result, threads)
        except (CertificateError, MatroidValueError) as error:
            raise CertificateError(f"the result does not fit its data, or no longer does: {error}") from None

    def _posed(self, table: Table, result: Result) -> _Problem:
        """The problem that a result's certificate names."""
        certificate = claims.certificate_of(result)
        if table.shape != tuple(len(side.names) for side in self.sides):
            raise CertificateError(f"the shape is now {table.shape}")
        return _Problem(
            table, self.sides, self.limit, certificate.size, certificate.maximize, Terms.of(certificate)
        )

    def _check(self, table: Table, result: Result, threads: int) -> None:
        problem, claim, certificate = (
            self._posed(table, result),
            MatchingClaim(result, table),
            result.certificate,
        )
        options = library.new(abi.Options)
        options.threads = threads
        problem.call(library.loaded().mi_match_verify, options, claim)
        order = np.argsort(claim.indices)
        if list(result.elements) != self.name(claim.indices[order], claim.rows[order], claim.columns[order]):
            raise CertificateError("the elements are not the ones that the indices name")
        makers: dict[str, Callable[[Certificate], Any]] = {"split": split_of_prices, "cover": cover_of_lines}
        for field, make in makers.items():
            made = vars(certificate)[field]
            if (
                not callable(made)
                and "_layout" in vars(certificate)
                and not np.array_equal(made, make(certificate))
            ):
                raise CertificateError(f"the {field} is not the one that the prices give")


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
