"""Pins and objectives, and in words why pins leave no set."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from matroidint._errors import MatroidTypeError, MatroidValueError
from matroidint._intake import sequences
from matroidint._native.library import Indices
from matroidint._solving.claims import unchanged
from matroidint._solving.finder import Finder
from matroidint._solving.result import Certificate, Result
from matroidint._words import counted, some

CLASH = "required clash"


class Terms(NamedTuple):
    """What a problem asks beyond its size. The fields are also a certificate's."""

    require: Indices | None = None
    forbid: Indices | None = None
    objective: str = "sum"

    @classmethod
    def read(cls, options: Mapping[str, Any], finder: Finder) -> Terms:
        objective = options.get("objective", "sum")
        if options.get("require") is None and options.get("forbid") is None:
            return cls(None, None, objective)
        require, forbid = (
            np.sort(finder.locate(own, _elements(own, options.get(own)))) for own in ("require", "forbid")
        )
        if len(require) and len(forbid) and len(both := np.intersect1d(require, forbid)):
            raise MatroidValueError(f"{some(finder.name(both))} cannot be both required and forbidden")
        return cls(require, forbid, objective)

    @classmethod
    def of(cls, certificate: Certificate) -> Terms:
        require, forbid = (
            None if own is None else unchanged("pins", own, np.int64)
            for own in (certificate.require, certificate.forbid)
        )
        return cls(require, forbid, certificate.objective)

    @property
    def has_pins(self) -> bool:
        return any(own is not None and len(own) for own in (self.require, self.forbid))

    def note(self, result: Result, raw: Any, is_real: bool) -> None:
        certificate = result.certificate
        certificate.require, certificate.forbid, certificate.objective = self
        if self.objective == "bottleneck" and result.size and result.status != "infeasible":
            result.worst = raw.worst if is_real else raw.int_worst

    def in_words(self, name: Callable[[Indices], Any]) -> str:
        lists = ("with", self.require), ("without", self.forbid)
        return " and ".join(
            f"{word} {some(name(own))}" for word, own in lists if own is not None and len(own)
        )


def _elements(name: str, given: Any) -> list[Any]:
    if isinstance(given, str | bytes):
        raise MatroidTypeError(f"{name} must be a list of elements, such as [{given!r}]")
    return [] if given is None else sequences.listed(name, given)


def explain_pins(largest: Result, name: Callable[[Indices], Any]) -> str:
    """Why there is no set, where elements are pinned. After a clash, the cover is a circuit."""
    certificate = largest.certificate
    terms = Terms.of(certificate)
    if certificate.shortage != CLASH:
        most = f"at most {counted(largest.size, 'element')} can be chosen"
        return f"{terms.in_words(name)}, {most}, and {certificate.size} are needed"
    assert terms.require is not None
    if certificate.cover is None:
        return f"{some(name(terms.require))} are required, and the size is only {certificate.size}"
    together = " together" if len(certificate.cover) > 1 else ""
    return f"the required {some(name(certificate.cover))} cannot be chosen{together}"
