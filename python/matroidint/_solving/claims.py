"""Options and results on their way to and from the library, for problems in memory and streams."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import CertificateError, MatroidTypeError, MatroidValueError
from matroidint._intake import arguments, sequences
from matroidint._native import abi, library
from matroidint._native.library import Indices, Loan, address
from matroidint._solving.result import Certificate, Result, Size, Stats


def options(
    epsilon: float,
    method: str,
    methods: Sequence[str],
    time_limit: float | None = None,
    threads: int | None = None,
) -> abi.Options:
    struct = library.new(abi.Options)
    if time_limit is not None:
        struct.time_limit = arguments.real("time_limit", time_limit) or 1e-9  # in C, zero means none
    struct.threads = thread_count(threads)
    struct.epsilon = arguments.real("epsilon", epsilon)
    if method not in methods:
        raise MatroidValueError(f"method must be one of {', '.join(map(repr, methods))}, not {method!r}")
    struct.method = abi.METHODS.index(method)
    return struct


def set_initial(struct: abi.Options, indices: Indices) -> None:
    vars(struct)["kept"] = indices  # for as long as the struct points to them
    struct.initial, struct.initial_count = address(indices), len(indices)


def thread_count(threads: int | None) -> int:
    if threads is None:
        return 0
    if (count := arguments.count("threads", threads)) == 0:
        raise MatroidValueError("threads must be at least 1, or None for one to a core")
    return count


def set_objective(struct: Any, size: Any, maximize: Any) -> tuple[Size, bool]:
    """Fill in an mi_problem, mi_matching_problem or mi_stream, and return what it was given in plain form."""
    struct.minimize = not arguments.maximizes(maximize)
    if isinstance(size, str | bool):
        if size != "max":
            raise MatroidValueError(f'size must be None, "max" or a whole number, not {size!r}')
        struct.size_rule = abi.SIZE_MAX
        return "max", bool(maximize)
    if size is not None:
        size = struct.size = arguments.count("size", size)
        struct.size_rule = abi.SIZE_EXACT
    return size, bool(maximize)


def split_of(loan: Loan, is_real: bool) -> NDArray[Any]:
    if is_real:
        return loan.array(loan.raw.real_split, loan.raw.split_count, np.float64)
    return loan.array(loan.raw.int_split, loan.raw.split_count, np.int64)


def read(loan: Loan, is_real: bool, name: Callable[[Indices], Any], certificate: Certificate) -> Result:
    raw = loan.raw
    indices = loan.array(raw.indices, raw.size, np.int64)
    value, bound = (raw.value, raw.bound) if is_real else (raw.int_value, raw.int_bound)
    independence, rank = raw.independence_queries, raw.rank_queries
    stats = Stats(
        (independence[0], independence[1]),
        (rank[0], rank[1]),
        raw.passes,
        raw.seconds,
        abi.METHODS[raw.method],
        rows_held=raw.rows_held,
        solver=raw.solver.decode(),
    )
    return Result(indices, name(indices), value, bound, abi.STATUSES[raw.status], certificate, stats)


def certificate_of(result: Result) -> Certificate:
    if not isinstance(result, Result):
        raise MatroidTypeError(f"result must be a Result, not {type(result).__name__}")
    if not isinstance(result.certificate, Certificate):
        raise CertificateError("the result has no certificate")
    return result.certificate


class Proof:
    """An mi_result that holds a certificate, and all that it points to."""

    def __init__(self, certificate: Certificate, is_real: bool) -> None:
        self.number: type[np.generic] = np.float64 if is_real else np.int64
        self.raw = library.new(abi.Result)
        self._arrays: list[NDArray[Any]] = []
        split = self.point("real_split" if is_real else "int_split", certificate.split, self.number)
        self.raw.split_count = len(split)
        if certificate.finer_splits is not None:
            self.raw.finer_count = len(
                self.point("finer_splits", np.ravel(certificate.finer_splits), np.float64)
            )
        self.raw.cover_count = (
            -1 if certificate.cover is None else len(self.point("cover", certificate.cover))
        )
        if certificate.layers is not None:
            premium = unchanged("premium", [certificate.premium], self.number).item()
            setattr(self.raw, "premium" if is_real else "int_premium", premium)
            rows, layers = (
                self.point("proof_rows", certificate.rows),
                self.point("proof_layers", certificate.layers),
            )
            if not len(rows) == len(layers) == len(split):
                raise CertificateError("the certificate's rows, layers and split differ in length")

    def point(self, field: str, values: Any, dtype: type[np.generic] = np.int64) -> NDArray[Any]:
        self._arrays.append(array := unchanged(field.rpartition("_")[2], values, dtype))
        setattr(self.raw, field, address(array))
        return array


class Claim(Proof):
    """The same for a whole result."""

    def __init__(self, result: Result, is_real: bool) -> None:
        super().__init__(certificate_of(result), is_real)
        if result.status not in abi.STATUSES:
            raise CertificateError(f"unknown status {result.status!r}")
        self.indices = self.point("indices", result.indices)
        self.raw.status, self.raw.size = abi.STATUSES.index(result.status), len(self.indices)
        if result.certificate.worst_cover is not None:
            self.raw.worst_cover_count = len(self.point("worst_cover", result.certificate.worst_cover))
        for name in "value", "bound", *["worst"] * (result.worst is not None):
            number = unchanged(name, [getattr(result, name)], self.number).item()
            setattr(self.raw, name if is_real else f"int_{name}", number)


def unchanged(name: str, values: Any, dtype: type[np.generic]) -> NDArray[Any]:
    """Part of a result as an array of dtype, with the same values."""
    array = np.asarray(values)
    if array.ndim == 1 and array.dtype.kind in "iuf":
        with np.errstate(invalid="ignore"):
            converted = sequences.packed(array, dtype)
        if array.dtype == dtype or np.array_equal(converted, array):
            return converted
    raise CertificateError(f"the result's {name} cannot be read as {np.dtype(dtype).name}")
