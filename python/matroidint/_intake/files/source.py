"""The bytes of a file: compression, and the encoding of text."""

from __future__ import annotations

import codecs
import contextlib
import gzip
import io
import os
import shutil
import stat
import sys
import tempfile
import warnings
import zlib
from collections.abc import Iterator
from typing import IO, Any

from matroidint._errors import MatroidFileError, MatroidValueError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


class Bytes:
    """A file that can be read again and again, gzipped or not. "-" is standard input."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.name = self.path = os.fspath(path)
        with self.reading():
            if self.name == "-":
                self.name = "standard input"
                self._spool(sys.stdin.buffer)
            elif not stat.S_ISREG(os.stat(self.path).st_mode):
                with open(self.path, "rb") as pipe:
                    self._spool(pipe)
            with open(self.path, "rb") as file:
                self.is_gzipped = file.read(2) == b"\x1f\x8b"
            with self.open() as file:
                self.start = file.read(4096)

    def _spool(self, source: IO[bytes]) -> None:
        self._copy = copy = tempfile.NamedTemporaryFile()  # noqa: SIM115 (it lasts as long as this object)
        shutil.copyfileobj(source, copy)
        copy.flush()
        self.path = copy.name

    def unzip(self) -> None:
        """For formats that are not read from start to end."""
        if self.is_gzipped:
            with self.reading(), self.open() as file:
                self._spool(file)
            self.is_gzipped = False

    def open(self) -> Any:
        return gzip.open(self.path) if self.is_gzipped else open(self.path, "rb")

    def open_text(self, encoding: str) -> IO[str]:
        return io.TextIOWrapper(self.open(), encoding, newline="")

    @contextlib.contextmanager
    def reading(self) -> Iterator[None]:
        try:
            yield
        except MatroidFileError:
            raise
        except (OSError, EOFError, zlib.error) as error:
            raise MatroidFileError(
                f"cannot read {self.name}: {getattr(error, 'strerror', None) or error}"
            ) from error

    def encoding(self, given: str | None) -> str:
        """The given one, or the one that the file marks, or UTF-8, or else Windows-1252 with a warning."""
        if self.start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            raise MatroidValueError(f"{self.name} is a spreadsheet or a zip archive; save it as CSV")
        marked = next((name for mark, name in _MARKS if self.start.startswith(mark)), None)
        if marked is None and 8 * self.start.count(0) > len(
            self.start
        ):  # UTF-16 without a mark has a zero beside each digit
            marked = "utf-16-le" if self.start[1::2].count(0) > self.start[::2].count(0) else "utf-16-be"
        if given is not None:
            try:
                given = codecs.lookup(given).name
                "".encode(given)
            except LookupError:
                raise MatroidValueError(f"unknown encoding {given!r}") from None
        chosen = marked if marked == "utf-8-sig" or given is None else given
        line = self._first_bad_line(chosen or "utf-8")
        if line is None:
            return chosen or "utf-8"
        if chosen is not None:
            raise MatroidValueError(f"{self.name}, line {line}: the text is not valid {chosen}")
        if self._is_mostly_utf8():  # one label could then be spelled in two ways
            raise MatroidValueError(
                f"{self.name}, line {line}: the text is not UTF-8, though elsewhere it is"
            )
        warnings.warn(
            f"{self.name}, line {line}: the text is not UTF-8, so it is read as Windows-1252; "
            "under another code page the answer is the same, but labels are spelled wrongly",
            stacklevel=2,
        )
        return "cp1252" if self._first_bad_line("cp1252") is None else "latin-1"

    def _is_mostly_utf8(self) -> bool:
        decoder, balance = codecs.getincrementaldecoder("utf-8")("replace"), 0
        with self.reading(), self.open() as file:
            while chunk := file.read(1 << 20):
                text = decoder.decode(chunk)
                balance += len(text) - len(text.encode("ascii", "ignore")) - 2 * text.count("\ufffd")
        return balance >= 0

    def _first_bad_line(self, encoding: str) -> int | None:
        decoder, line = codecs.getincrementaldecoder(encoding)(), 1
        with self.reading(), self.open() as file:
            try:
                while chunk := file.read(1 << 20):
                    line += decoder.decode(chunk).count("\n")
                decoder.decode(b"", final=True)
            except UnicodeError as error:
                return line + getattr(error, "object", b"")[: getattr(error, "start", 0)].count(b"\n")
        return None
