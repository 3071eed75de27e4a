"""A matching on its way back to the library, to be verified."""

from __future__ import annotations

import numpy as np

from matroidint._errors import CertificateError
from matroidint._intake.pairs import Listed, Table
from matroidint._native import abi
from matroidint._solving.claims import Claim, unchanged
from matroidint._solving.result import Result


def matching_claim(result: Result, table: Table) -> Claim:
    claim, certificate = Claim(abi.Matching, table.is_real), result.certificate
    if certificate.shortage not in abi.SHORTAGES:
        raise CertificateError(f"unknown shortage {certificate.shortage!r}")
    raw, indices = claim.raw, unchanged("indices", result.indices, np.int64)
    if isinstance(table, Listed) and table.count:
        indices = indices[np.argsort(table.row_of.take(indices, mode="clip"), kind="stable")]
    claim.state(result, indices)
    for field, names in zip(("rows", "columns"), table.names, strict=True):
        lines = unchanged(field, getattr(result, field), np.int64)
        if isinstance(table, Listed) and table.whole_shape is not None:
            lines = np.searchsorted(names, lines)
        claim.point(field, lines, count=raw.size)
    raw.layers = len(certificate.prices or ())
    for at, (name, count) in enumerate(zip(("row", "column", "size"), (*table.shape, 1), strict=True)):
        layers = [np.ravel(layer[at]) for layer in certificate.prices or ()]
        claim.point(f"{name}_prices", np.concatenate([np.empty(0), *layers]), np.float64, raw.layers * count)
    raw.shortage, raw.has_cover = abi.SHORTAGES.index(certificate.shortage), certificate.covered is not None
    if certificate.worst_shortage in abi.SHORTAGES:
        raw.worst_shortage = abi.SHORTAGES.index(certificate.worst_shortage)
    for prefix, covers in ("", certificate.covered), ("worst_", certificate.worst_covered):
        for name, flags, count in zip(("row", "column"), covers or (), table.shape, strict=bool(covers)):
            claim.point(f"{prefix}{name}_cover", np.asarray(flags, bool).ravel(), np.bool_, count)
    counts = vars(certificate).get("_layout", [None])[-1]
    raw.complete = counts is not None and bool(counts.sum() == table.count)
    return claim
