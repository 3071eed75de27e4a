"""The bytes of a file, and how many of them fit in memory."""

from __future__ import annotations

import contextlib
import gzip
import io
import os
import stat
import sys
import tempfile
import weakref
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any

from matroidint._errors import MatroidFileError, MatroidLimitError
from matroidint._native import library

_CHUNK = 1 << 20


def room() -> int:
    """The most data that is read whole. Its table and its solve need the rest of the memory."""
    return library.available_memory() // 3


def scratch_file(owner: object) -> str:
    """An empty file that lasts as long as its owner."""
    descriptor, path = tempfile.mkstemp(prefix="matroidint-")
    os.close(descriptor)
    weakref.finalize(owner, Path(path).unlink, missing_ok=True)
    return path


class Source:
    """A file that can be read again and again, gzipped or not. "-" is standard input."""

    def __init__(self, path: str | os.PathLike[str], *, whole: bool) -> None:
        """A file that is to be held whole has to fit."""
        self.name = self.path = os.fspath(path)
        self.limit = room() if whole else None
        with self.reading():
            if self.name == "-":
                self.name = "standard input"
                self._spool(sys.stdin.buffer)
            elif not stat.S_ISREG(os.stat(self.path).st_mode):
                with open(self.path, "rb") as pipe:
                    self._spool(pipe)
            self.require(os.path.getsize(self.path))
            with open(self.path, "rb") as file:
                self.is_gzipped = file.read(2) == b"\x1f\x8b"
            with self.open() as file:
                self.start: bytes = file.read(4096)

    def require(self, size: float) -> None:
        if self.limit is not None and size > self.limit:
            raise MatroidLimitError(
                f"{self.name} is too large to be read whole: it holds more than {self.limit / 1e6:,.0f} MB, "
                "which is a third of the memory that is available. A CSV, JSON Lines or Parquet file of any "
                "size can be read in passes, with solve --stream"
            )

    def _chunks(self, file: IO[bytes]) -> Iterator[bytes]:
        size = 0
        while chunk := file.read(_CHUNK):
            size += len(chunk)
            self.require(size)
            yield chunk

    def chunks(self) -> Iterator[bytes]:
        with self.reading(), self.open() as file:
            yield from self._chunks(file)

    def _spool(self, source: IO[bytes]) -> None:
        path = scratch_file(self)
        with open(path, "wb") as copy:
            copy.writelines(self._chunks(source))
        self.path = path

    def unzip(self) -> None:
        """For formats that are not read from start to end."""
        if self.is_gzipped:
            with self.reading(), self.open() as file:
                self._spool(file)
            self.is_gzipped = False

    def open(self) -> Any:
        return gzip.open(self.path) if self.is_gzipped else open(self.path, "rb")

    @contextlib.contextmanager
    def open_text(self, encoding: str) -> Iterator[IO[str]]:
        with self.reading(), io.TextIOWrapper(self.open(), encoding, newline="") as text:
            yield text

    @contextlib.contextmanager
    def reading(self) -> Iterator[None]:
        try:
            yield
        except MatroidFileError:
            raise
        except (OSError, EOFError, zlib.error) as error:
            cause = getattr(error, "strerror", None) or error
            raise MatroidFileError(f"cannot read {self.name}: {cause}") from error
