"""Which encoding a text file has, and whether it is text at all."""

from __future__ import annotations

import codecs

from matroidint._errors import MatroidLimitError, MatroidValueError
from matroidint._intake.files import note
from matroidint._intake.files.source import Source

LONGEST_LINE = 1 << 24  # characters, of a cell too

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def first_characters(source: Source) -> str:
    return source.start.decode(_marked(source.start) or "latin-1", "ignore").lstrip()


def _marked(start: bytes) -> str | None:
    marked = next((name for mark, name in _MARKS if start.startswith(mark)), None)
    if marked is None and 8 * start.count(0) > len(start):  # UTF-16 has a zero beside each digit
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return marked


def encoding_of(source: Source, given: str | None, *, has_lines: bool = True) -> str:
    """The given one, or the one that the file marks, or UTF-8, or else Windows-1252."""
    chosen = _marked(source.start)
    if given is not None:
        try:
            given = codecs.lookup(given).name
            "".encode(given)
        except LookupError:
            raise MatroidValueError(f"unknown encoding {given!r}") from None
        if chosen != "utf-8-sig":
            chosen = given
        elif not given.startswith("utf-8"):
            note(f"{source.name} marks itself as UTF-8, so it is not read as {given}")
    line = _first_bad_line(source, chosen or "utf-8", has_lines)
    if line is None:
        return chosen or "utf-8"
    if chosen is not None:
        raise MatroidValueError(f"{source.name}, line {line}: the text is not valid {chosen}")
    if _is_mostly_utf8(source):  # one label could then be spelled in two ways
        raise MatroidValueError(f"{source.name}, line {line}: the text is not UTF-8, though elsewhere it is")
    chosen = next(name for name in ("cp1252", "latin-1") if _first_bad_line(source, name, has_lines) is None)
    note(
        f"{source.name}, line {line}: the text is not UTF-8, so it is read as Windows-1252; "
        "under another code page the answer is the same, but labels are spelled wrongly"
    )
    return chosen


def _is_mostly_utf8(source: Source) -> bool:
    decoder, balance = codecs.getincrementaldecoder("utf-8")("replace"), 0
    for text in map(decoder.decode, source.chunks()):
        balance += len(text) - len(text.encode("ascii", "ignore")) - 2 * text.count("\ufffd")
    return balance >= 0


def _first_bad_line(source: Source, encoding: str, has_lines: bool) -> int | None:
    """It also refuses what no encoding would mend. Lines are counted only once there is a fault."""
    decoder, seen, line_start = codecs.getincrementaldecoder(encoding)(), 0, 0
    try:
        for text in map(decoder.decode, source.chunks()):
            if (at := text.find("\0")) >= 0:
                place = f"{source.name}, line {_line_at(source, encoding, seen + at)}"
                raise MatroidValueError(
                    f"{place}: there is a NUL byte, so this is no text, workbook or Parquet file"
                )
            breaks = [at for at in (text.find("\n"), text.find("\r")) if at >= 0]
            if has_lines and seen + min(breaks, default=len(text)) - line_start > LONGEST_LINE:
                place = f"{source.name}, line {_line_at(source, encoding, line_start)}"
                raise MatroidLimitError(f"{place}: the line has more than {LONGEST_LINE:,} characters")
            if breaks:
                line_start = seen + text.rfind(text[breaks[0]]) + 1
            seen += len(text)
        decoder.decode(b"", final=True)
    except UnicodeError as error:
        before = getattr(error, "object", b"")[: getattr(error, "start", 0)]
        return _line_at(source, encoding, seen + len(before.decode(encoding, "ignore")))
    return None


def _line_at(source: Source, encoding: str, position: int) -> int:
    decoder, feeds, returns = codecs.getincrementaldecoder(encoding)("replace"), 0, 0
    for chunk in source.chunks():
        try:
            text = decoder.decode(chunk)[:position]
        except UnicodeError:  # UTF-16 that lacks its mark
            break
        feeds, returns, position = feeds + text.count("\n"), returns + text.count("\r"), position - len(text)
        if not position:
            break
    return 1 + max(feeds, returns)
