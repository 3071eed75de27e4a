"""A matching on its way back to the library, to be verified."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import CertificateError
from matroidint._intake.pairs import Listed, Table
from matroidint._native import abi, library
from matroidint._native.library import address
from matroidint._solving import claims
from matroidint._solving.result import Result


class MatchingClaim:
    """An mi_matching that holds what a result asserts, and all that it points to."""

    def __init__(self, result: Result, table: Table) -> None:
        certificate, self._arrays = result.certificate, list[NDArray[Any]]()
        if result.status not in abi.STATUSES or certificate.shortage not in abi.SHORTAGES:
            raise CertificateError(f"unknown status {result.status!r} or shortage {certificate.shortage!r}")
        self.raw = raw = library.new(abi.Matching)
        raw.status, raw.shortage = (
            abi.STATUSES.index(result.status),
            abi.SHORTAGES.index(certificate.shortage),
        )
        indices = claims.unchanged("indices", result.indices, np.int64)
        lines = [claims.unchanged(name, getattr(result, name), np.int64) for name in ("rows", "columns")]
        if isinstance(table, Listed):
            indices = (
                indices[np.argsort(table.row_of.take(indices, mode="clip"), kind="stable")]
                if table.count
                else indices
            )
            if table.whole_shape is not None:
                lines = [np.searchsorted(names, own) for names, own in zip(table.names, lines, strict=True)]
        raw.size = len(indices)
        self.indices = self._point("indices", indices, raw.size)
        self.rows, self.columns = (
            self._point("rows", lines[0], raw.size),
            self._point("columns", lines[1], raw.size),
        )
        for name in "value", "bound", *["worst"] * (result.worst is not None):
            number = claims.unchanged(
                name, [getattr(result, name)], np.float64 if table.is_real else np.int64
            ).item()
            setattr(raw, name, number)
            if not table.is_real:
                setattr(raw, f"int_{name}", number)
        raw.layers = len(certificate.prices or ())
        for at, (name, count) in enumerate(zip(("row", "column", "size"), (*table.shape, 1), strict=True)):
            layers = [np.ravel(layer[at]) for layer in certificate.prices or ()]
            prices = claims.unchanged("prices", np.concatenate([np.empty(0), *layers]), np.float64)
            self._point(f"{name}_prices", prices, raw.layers * count)
        raw.has_cover = certificate.covered is not None
        if certificate.worst_shortage in abi.SHORTAGES:
            raw.worst_shortage = abi.SHORTAGES.index(certificate.worst_shortage)
        for prefix, covers in ("", certificate.covered), ("worst_", certificate.worst_covered):
            for name, flags, count in zip(("row", "column"), covers or (), table.shape, strict=bool(covers)):
                self._point(f"{prefix}{name}_cover", np.ascontiguousarray(flags, bool).ravel(), count)

    def _point(self, field: str, array: NDArray[Any], count: int) -> NDArray[Any]:
        if len(array) != count:
            raise CertificateError(
                f"the result has {len(array)} numbers for its {field.replace('_', ' ')}, not {count}"
            )
        self._arrays.append(array)
        setattr(self.raw, field, address(array))
        return array
