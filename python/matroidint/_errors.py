"""The exceptions. Each derives from MatroidError and from the built-in that fits."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from matroidint._solving.result import Certificate, Result

Raised = TypeVar("Raised", bound=Exception)


class MatroidError(Exception):
    """The base of every error that matroidint raises."""


class MatroidValueError(MatroidError, ValueError):
    """An argument has a value that makes no sense, or a callback is not a matroid."""


class MatroidTypeError(MatroidError, TypeError):
    """An argument, or a callback's answer, has the wrong type."""


class MatroidLimitError(MatroidError, ValueError, OverflowError):
    """A size, a depth or a weight is past a stated limit."""


class MatroidMemoryError(MatroidError, MemoryError):
    """The work would not fit in memory, and was not started."""


class MatroidRuntimeError(MatroidError, RuntimeError):
    """The library cannot run in this process."""


class MatroidFileError(MatroidError, OSError):
    """A file cannot be read or written."""


class MatroidImportError(MatroidError, ImportError):
    """An optional package, or the native library, is missing."""


class CertificateError(MatroidError, ValueError):
    """A result's certificate does not prove what the result says."""


class InfeasibleError(MatroidError, ValueError):
    """No common independent set has the size that was asked for.

    Attributes
    ----------
    max_size : int
        The size of a largest common independent set.
    certificate : Certificate
        Its ``cover`` proves that no set is larger.
    result : Result
        A largest set, with status ``"infeasible"``. `verify` accepts it.
    """

    def __init__(self, message: str, result: Result) -> None:
        super().__init__(message)
        self.result = result
        self.max_size: int = result.size
        self.certificate: Certificate = result.certificate

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.result)


class AxiomError(MatroidError, ValueError):
    """`check_matroid` found a broken axiom.

    Attributes
    ----------
    axiom : str
        ``"empty"``, ``"hereditary"``, ``"exchange"``, ``"rank"``, ``"circuit"`` or ``"undo"``.
    sets : tuple of two lists
        The elements of the offending sets, in the order in which the message names them.
    """

    def __init__(self, message: str, axiom: str, sets: tuple[list[Any], list[Any]]) -> None:
        super().__init__(message)
        self.axiom, self.sets = axiom, sets

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.axiom, self.sets)


def detailed(error: Raised, **details: Any) -> Raised:
    """Note what an error or a warning concerns, so that no code has to read its message.

    Most names are those of mi_error. `command_words` is the message as the command should show it.
    """
    vars(error).setdefault("_details", {}).update(details)  # a plain dict, so that it pickles anywhere
    return error


def details_of(error: object) -> dict[str, Any]:
    """Only the details that it has."""
    return getattr(error, "_details", {})


def optional(module: str, others: str = "") -> Any:
    """Import an optional package, or say how to install it and the others that the same work needs."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0].replace("_", "-")
        raise MatroidImportError(f"this needs {package}: pip install {others or package}") from error
