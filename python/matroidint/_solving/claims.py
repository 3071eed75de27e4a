"""Results on their way from and to the library, for problems in memory and streams."""

from __future__ import annotations

import ctypes
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import CertificateError, MatroidTypeError
from matroidint._intake import sequences
from matroidint._native import abi, library
from matroidint._native.library import Indices, address
from matroidint._solving.result import Certificate, Result, Stats


def read(raw: Any, is_real: bool, indices: Indices, elements: Any, certificate: Certificate) -> Result:
    """From an mi_result or an mi_matching."""
    value, bound = (raw.value, raw.bound) if is_real else (raw.int_value, raw.int_bound)
    stats = Stats((0, 0), (0, 0), 0, raw.seconds, "exact", solver=raw.solver.decode())
    if isinstance(raw, abi.Result):
        stats.independence_queries = tuple(raw.independence_queries[:])
        stats.rank_queries = tuple(raw.rank_queries[:])
        stats.passes, stats.method, stats.rows_held = raw.passes, abi.METHODS[raw.method], raw.rows_held
    return Result(indices, elements, value, bound, abi.STATUSES[raw.status], certificate, stats)


def certificate_of(result: Result) -> Certificate:
    if not isinstance(result, Result):
        raise MatroidTypeError(f"result must be a Result, not {type(result).__name__}")
    if not isinstance(result.certificate, Certificate):
        raise CertificateError("the result has no certificate")
    return result.certificate


class Claim:
    """An mi_result or an mi_matching that holds what a result asserts, and all that it points to."""

    def __init__(self, struct: type[ctypes.Structure], is_real: bool) -> None:
        self.raw: Any = library.new(struct)
        self.is_real, self.number = is_real, np.float64 if is_real else np.int64
        self.arrays: dict[str, NDArray[Any]] = {}  # by field

    def point(
        self, field: str, values: Any, dtype: type[np.generic] = np.int64, count: int | None = None
    ) -> int:
        """Gives the length, which must be `count` if there is one."""
        self.arrays[field] = array = unchanged(field.rpartition("_")[2], values, dtype)
        if count not in (None, len(array)):
            raise CertificateError(
                f"the result has {len(array)} numbers for its {field.replace('_', ' ')}, not {count}"
            )
        setattr(self.raw, field, address(array))
        return len(array)

    def set_number(self, field: str, value: Any) -> None:
        setattr(self.raw, field, number := unchanged(field, [value], self.number).item())
        if not self.is_real:
            setattr(self.raw, f"int_{field}", number)

    def state(self, result: Result, indices: Any) -> None:
        """All but the proof."""
        if result.status not in abi.STATUSES:
            raise CertificateError(f"unknown status {result.status!r}")
        self.raw.status, self.raw.size = abi.STATUSES.index(result.status), self.point("indices", indices)
        for field in "value", "bound", *["worst"] * (result.worst is not None):
            self.set_number(field, getattr(result, field))


def of_certificate(certificate: Certificate, is_real: bool) -> Claim:
    """An mi_result with the proof alone."""
    claim = Claim(abi.Result, is_real)
    raw, point = claim.raw, claim.point
    raw.split_count = point("real_split" if is_real else "int_split", certificate.split, claim.number)
    if certificate.finer_splits is not None:
        raw.finer_count = point("finer_splits", np.ravel(certificate.finer_splits), np.float64)
    raw.cover_count = -1 if certificate.cover is None else point("cover", certificate.cover)
    if certificate.worst_cover is not None:
        raw.worst_cover_count = point("worst_cover", certificate.worst_cover)
    if certificate.layers is not None:
        claim.set_number("premium", certificate.premium)
        rows, layers = point("proof_rows", certificate.rows), point("proof_layers", certificate.layers)
        if not rows == layers == raw.split_count:
            raise CertificateError("the certificate's rows, layers and split differ in length")
    return claim


def of_result(result: Result, is_real: bool) -> Claim:
    claim = of_certificate(certificate_of(result), is_real)
    claim.state(result, result.indices)
    return claim


def unchanged(name: str, values: Any, dtype: type[np.generic]) -> NDArray[Any]:
    """Part of a result as an array of dtype, with the same values."""
    array = np.asarray(values)
    if array.ndim == 1 and (array.dtype.kind in "iuf" or array.dtype == dtype):
        with np.errstate(invalid="ignore"):
            converted = sequences.packed(array, dtype)
        if array.dtype == dtype or np.array_equal(converted, array):
            return converted
    raise CertificateError(f"the result's {name} cannot be read as {np.dtype(dtype).name}")
