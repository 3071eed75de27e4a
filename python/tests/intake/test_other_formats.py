"""Workbooks, JSON and Parquet, and the limits on the size of a file."""

import gzip
import io
import json
import re
import resource
import subprocess
import sys
import zipfile

import openpyxl
import pyarrow as pa
import pyarrow.parquet
import pytest
import xlsxwriter

ROWS = [["worker", "job", "pay"], ["Zoë", "007", 4.5], ["Zoë", 7, 1.25], ["NA", "007", 4], ["NA", "7", 0.5]]
OBJECTS = [dict(zip(ROWS[0], row, strict=True)) for row in ROWS[1:]]
LINES = "".join(json.dumps(row, ensure_ascii=False) + "\n" for row in OBJECTS)
PAY = ["--partition", "worker", "--partition", "job", "--weight", "pay"]
STREAMS = pytest.mark.parametrize("stream", [[], ["--stream", "--epsilon", "0"]])


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def parquet(**columns):
    content = io.BytesIO()
    pyarrow.parquet.write_table(pa.table(columns), content, compression="zstd")
    return content.getvalue()


SAVED = {
    "workbook": workbook(offers=ROWS),
    "title": workbook(
        offers=[
            ["Offers of May"],
            [],
            *([None, *row] for row in ROWS[:3]),
            [],
            *([None, *row] for row in ROWS[3:]),
        ]
    ),
    "numbers as text": workbook(offers=[*ROWS[:3], ["NA ", "007", " 4"], ["NA", "7", "0,5"]]),
    "second sheet": workbook(empty=[], offers=ROWS),
    "unused error": workbook(offers=[[*row, "#N/A"] for row in ROWS]),
    "gzipped workbook": gzip.compress(workbook(offers=ROWS)),
    "lines": LINES,
    "lines, loosely": "\ufeff\n" + LINES.replace("\n", "\r\n\r\n").replace("4}", '4, "more": [1]}'),
    "lines in UTF-16": LINES.encode("utf-16"),
    "gzipped lines": gzip.compress(LINES.encode()),
    "list": json.dumps(OBJECTS, indent=2),
    "views": parquet(
        worker=pa.array(list("aabb"), pa.string_view()),
        job=pa.array([bytes([job] * 16) for job in (1, 2, 1, 2)], pa.uuid()),
        pay=[4.5, 1.25, 4, 0.5],
        raw=pa.array([b"x"] * 4, pa.binary_view()),
        note=pa.array(["{}"] * 4, pa.json_()),
    ),
}


@STREAMS
@pytest.mark.parametrize("name", SAVED)
def test_each_gives_the_clean_answer(run, tmp_path, name, stream):
    code, answer, _ = run(SAVED[name], *PAY, *stream, "--output", tmp_path / "out.json")
    assert (code, answer["value"], answer["indices"]) == (0, 5.25, [1, 2])
    assert [row["pay"] for row in json.loads((tmp_path / "out.json").read_bytes())] == [1.25, 4]


def test_sheets(run):
    content = workbook(May=ROWS[:2], June=ROWS)
    _, answer, note = run(content, *PAY)
    assert answer["value"] == 4.5 and "sheet 'May'; choose among 'May', 'June'" in note
    assert [run(content, *PAY, "--sheet", sheet)[1]["value"] for sheet in ("june", 1)] == [5.25] * 2


@STREAMS
@pytest.mark.parametrize(
    ("content", "flags", "cause"),
    [
        (SAVED["workbook"], ["--sheet", "May"], "no sheet 'May'; its sheets are 'offers'"),
        (workbook(a=[*ROWS, ["Bo", "x", "#DIV/0!"]]), [], "sheet 'a', row 6: .* holds an error"),
        (workbook(a=[*ROWS, ["Bo", "x", "=1+1"]]), [], "row 6: .* formula with no saved value"),
        (workbook(a=[*ROWS, ["Bo", None, 1]]), [], "row 6: the cell in column 'job' is empty"),
        (workbook(a=[]), [], "is empty"),
        (SAVED["workbook"][:-99], [], "cannot read .* as a workbook"),
        (LINES + '{"worker": "Bo", "pay": 1}', [], "line 5: the cell in column 'job' is empty"),
        (LINES + '{"worker": ["Bo"], "job": 1, "pay": 1}', [], "line 5: .* holds a list"),
        (LINES + '{"worker": ', [], "line 5: this is not valid JSON"),
        (LINES + "[1]", [], "line 5: a row must be an object"),
        (LINES, ["--delimiter", ";"], "--delimiter does not apply .* JSON"),
        (SAVED["views"], ["--encoding", "cp1250"], "--encoding does not apply .* Parquet"),
        ("worker,job,pay\n", ["--sheet", "a"], "--sheet does not apply .* text"),
    ],
    ids=lambda value: value[-30:] if isinstance(value, str) else "",
)
def test_errors_name_their_cause(run, content, flags, cause, stream):
    code, _, message = run(content, *PAY, *flags, *stream)
    assert code == 2 and re.search(cause, message)


def with_sheet(path, parts):
    with (
        zipfile.ZipFile(io.BytesIO(SAVED["workbook"])) as clean,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as changed,
    ):
        for name in clean.namelist():
            with changed.open(name, "w") as member:
                content = clean.read(name)
                member.writelines(parts(content) if name.endswith("sheet1.xml") else [content])


def far_cell(content):
    return [
        content.replace(b"</sheetData>", b'<row r="999999"><c r="CA999999"><v>1</v></c></row></sheetData>')
    ]


def sparse_file(path):
    with open(path, "wb") as file:
        file.truncate(1 << 40)


TOO_LARGE = {
    "file": (sparse_file, "too large to be read whole: it holds more than [0-9,]+ MB"),
    "gzip": (lambda path: path.write_bytes(gzip.compress(b"a,b,1\n" * (1 << 20)) * 2000), "too large"),
    "line": (
        lambda path: path.write_bytes(gzip.compress(b"a" * (1 << 22)) * 2000),
        "line 1: the line has more",
    ),
    "padding": (
        lambda path: with_sheet(path, lambda own: [own, *[b" " * (1 << 20)] * 500]),
        "expands to 524 MB",
    ),
    "far cell": (lambda path: with_sheet(path, far_cell), "stray cell"),
    "repeats": (
        lambda path: path.write_bytes(
            parquet(
                worker=pa.DictionaryArray.from_arrays([0] * 100_000, ["a" * 10**6]),
                job=range(100_000),
                pay=[1] * 100_000,
            )
        ),
        "too large",
    ),
}


@pytest.mark.parametrize("name", TOO_LARGE)
def test_what_is_too_large_is_refused_under_a_memory_cap(tmp_path, name):
    make, cause = TOO_LARGE[name]
    make(tmp_path / "input")
    done = subprocess.run(
        [sys.executable, "-m", "matroidint", "solve", tmp_path / "input", *PAY],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (2 << 30, 2 << 30)),
        capture_output=True,
        text=True,
        timeout=100,
    )
    assert done.returncode == 2 and re.search(cause, done.stderr), done.stderr


def test_a_json_row_without_values_is_reported(run):
    code, answer, message = run(LINES + '{"worker": null, "job": "", "pay": null}\n{}\n', *PAY)
    assert (code, answer["value"]) == (0, 5.25) and "line 5" in message and "1 more" in message


@pytest.mark.parametrize("saved, code", [((0, 0), 2), ((0, 3), 0)])
def test_formulas_that_were_never_calculated_are_refused(run, saved, code):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ROWS[0])
        for row, value in enumerate(saved, 1):
            sheet.write_row(row, 0, [f"w{row}", f"j{row}"])
            sheet.write_formula(row, 2, "=1+2", None, value)
    found, _, message = run(content.getvalue(), *PAY)
    assert (found, "formula" in message) == (code, code == 2)
