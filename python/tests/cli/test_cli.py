import csv
import fcntl
import gzip
import json
import os
import pty
import re
import struct
import subprocess
import sys
import termios

import pandas as pd
import pytest
import shared_data

from matroidint._cli import main

CLEAN = "worker,job,pay\nZoë,007,4.5\nZoë,7,1.25\nNA,007,4\nNA,7,0.5\n"
BOTH = ["--partition", "worker", "--partition", "job"]
PAY = [*BOTH, "--weight", "pay"]


@pytest.fixture
def run(tmp_path, capsys):
    def run(content, *arguments, command="solve"):
        path = content
        if not isinstance(content, os.PathLike):
            path = tmp_path / "input"
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        code = main([command, str(path), "--json", *map(str, arguments)])
        printed = capsys.readouterr()
        return code, json.loads(printed.out) if printed.out else None, printed.err

    return run


@pytest.mark.parametrize("stream", [[], ["--stream", "--epsilon", "0"]])
@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(
            CLEAN.encode(encoding)
            for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp850")
        ),
        gzip.compress(CLEAN.encode("utf-16"), mtime=0),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ";").replace(".", ","),
        "sep=|\n" + CLEAN.replace(",", "|"),
        CLEAN.replace(",", ", "),
        CLEAN.replace(",007", ', "007"').replace("Zoë", '"Zo,\në"'),
        CLEAN.replace("worker,job,pay", " Worker ,JOB,Pay"),
        "\n" + CLEAN.replace("\nNA,007", "\n\n,,\n  \nNA,007") + "\n\n",
        "Pay, by worker\n\n" + CLEAN,
        "Offers,,\n" + CLEAN,
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("4.5", '"4,5"').replace("1.25", '"1,25"').replace("0.5", '"\u22120,5"'),
        pd.DataFrame({"worker": list("aabb"), "job": [1, 2, 1, 2], "pay": [4.5, 1.25, 4, 0.5]}).to_parquet(),
    ],
    ids=lambda content: repr(content[:24]),
)
def test_files_as_people_save_them(run, content, stream):
    code, answer, _ = run(content, *PAY, *stream)
    assert (code, answer["value"], answer["indices"]) == (0, 5.25, [1, 2])


def test_positions_and_thousands(run):
    assert run(CLEAN, "--partition", 0, "--partition", 1, "--weight", 2)[1]["indices"] == [1, 2]
    _, answer, note = run(CLEAN.partition("\n")[2], "--partition", "0=2", "--graphic", "0,1")
    assert answer["size"] == 3 and "line 1, column 0 is 'Zoë'" in note
    assert run("worker;job;pay\na;x;1.234\nb;y;1.000,5\n", *PAY)[1]["value"] == 2234.5
    assert run('worker,job,pay\na,x,"1,234"\n', *PAY, "--decimal", ".")[1]["value"] == 1234
    assert run("worker,job,pay\na,x,9007199254740993\n", *PAY)[1]["value"] == 2**53 + 1
    assert run("worker,job,pay\n", *PAY)[1]["size"] == 0


@pytest.mark.parametrize("stream", [[], ["--stream"]])
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("T\n\n" + CLEAN.replace("NA,7,", "\nNA,,"), "line 8: the cell in column 'job' is empty"),
        (CLEAN.replace(",0.5", ""), "line 5: the cell in column 'pay' is empty"),
        (CLEAN.replace("1.25", "n/a"), "line 3: 'n/a' in column 'pay' is not a number"),
        (CLEAN.replace("1.25", "0x10"), "line 3: '0x10'"),
        (CLEAN.replace("1.25", "1e999"), "line 3: .* too large"),
        (CLEAN.replace("1.25", "1,25"), "line 3: there are 4 cells for 3 columns"),
        (CLEAN.replace("1.25", '"1.25'), "line 3: a quote is opened and never closed"),
        ('worker,job,pay\na,x,2\nb,y,"1,234"\n', "line 3: '1,234' .* decimal mark or a thousands separator"),
        ("worker;job;pay\na;x;1,5\nb;y;1.5\n", "line 3: '1.5' .* decimal comma"),
        (CLEAN.replace("pay", "wage"), "no column 'pay'; its columns are 'worker', 'job', 'wage'"),
        (CLEAN.replace("pay", "pay,pay"), "line 1: two columns are named 'pay'"),
        ("", "is empty"),
        (CLEAN.encode().replace("ë".encode(), b"\xeb", 1), "line 2: the text is not UTF-8, though elsewhere"),
        (CLEAN.replace("NA,7", "N\0A,7"), "line 5: there is a NUL byte"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "cannot read"),
        (b"PAR1 and no more", "cannot read"),
        (b"PK\x03\x04", "save it as CSV"),
    ],
    ids=lambda content: repr(content[:24]),
)
def test_bad_files_name_the_line_and_the_cause(run, content, cause, stream):
    code, answer, message = run(content, *PAY, *stream)
    assert (code, answer) == (2, None) and re.search(cause, message)


def test_an_irregular_row_far_into_a_file(run):
    rows = [f"w{i},j{i},1" for i in range(150_000)]
    rows[140_000] += ",,"
    rows[-1] += ".5"
    assert run("\n".join(["worker,job,pay", *rows]), *PAY)[1]["value"] == 150_000.5


def test_infeasibility_has_its_own_code(run):
    code, answer, message = run(CLEAN, *BOTH, "--size", 3)
    assert (code, answer["status"], answer["max_size"]) == (
        3,
        "infeasible",
        2,
    ) and "at most 1 with job=007" in message
    assert run(CLEAN, *BOTH, "--partition", "pay")[0] == 2


def test_output_keeps_text_as_text(run, tmp_path):
    content = "worker,job,pay\n=1+1,007,1\n@Zoë,-5,2\n"
    assert run(content, *PAY, "--output", tmp_path / "out.csv", "--plot", tmp_path / "out.svg")[0] == 0
    with open(tmp_path / "out.csv", encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file)) == [
            ["worker", "job", "pay"],
            ["'=1+1", "007", "1"],
            ["'@Zoë", "-5", "2"],
        ]
    assert "<svg" in (tmp_path / "out.svg").read_text()
    assert (
        run(content, *PAY, "--stream", "--output", tmp_path / "out.parquet", "--plot", tmp_path / "out.png")[
            0
        ]
        == 0
    )
    assert pd.read_parquet(tmp_path / "out.parquet").job.tolist() == ["007", "-5"]


def test_an_output_file_is_replaced_only_by_a_complete_one(run, tmp_path, monkeypatch):
    def full(_descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "out.csv").write_text("earlier")
    monkeypatch.setattr(os, "fsync", full)
    assert "No space left" in run(CLEAN, *PAY, "--output", tmp_path / "out.csv")[2]
    assert "is the input file" in run(CLEAN, *PAY, "--output", tmp_path / "input")[2]
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {
        "out.csv": "earlier",
        "input": CLEAN,
    }


def test_matrix_market(run):
    content = "%%MatrixMarket matrix coordinate integer general\n2 2 3\n1 1 0\n1 2 5\n2 2 3\n"
    assert run(content.encode("utf-16"), command="match")[1]["pairs"] == [[0, 0], [1, 1]]
    assert run(content, "--drop-zeros", command="match")[1]["size"] == 1
    assert run(content, "--weighted", command="match")[1]["value"] == 5
    assert [
        run(bad, command="match")[0] for bad in (CLEAN, content[:-6], content.replace("2 2 3\n1", "2 2 3\n9"))
    ] == [2] * 3


def test_the_program_reads_a_pipe_and_shows_a_bar_on_a_terminal():
    reader, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    command = [sys.executable, "-m", "matroidint", "solve", "-", *PAY]
    done = subprocess.run(command, input=CLEAN.encode(), stdout=subprocess.PIPE, stderr=terminal, check=True)
    assert b"value: 5.25\n" in done.stdout and b"bound 5.25" in os.read(reader, 10000)


@pytest.mark.parametrize(
    ("name", "arguments", "value"),
    [
        ("graphs/openflights-routes.dat.gz", "--partition 0 --graphic 2,4", 568),
        ("graphs/openflights-routes.dat.gz", "--partition 2 --partition 4", 2276),
        ("graphs/soc-sign-bitcoinalpha.csv.gz", "--partition to --graphic from,to --weight weight", 10197),
        ("graphs/soc-sign-bitcoinalpha.csv.gz", "--partition 0 --partition 1 --weight 2", 6408),
        ("tables/bank.csv.gz", "--partition job=20 --partition month=15 --weight balance", 1807395),
        ("tables/adult.csv.gz", "--partition sex=9 --partition race=2", 10),
    ],
)
def test_public_tables(run, name, arguments, value):
    for stream in [], ["--stream", "--epsilon", "0"]:
        assert run(shared_data.path(f"data/{name}"), *arguments.split(), *stream)[1]["value"] == value


def test_public_matrices(run):
    for name, *ranks in shared_data.structural_ranks():
        path = shared_data.path(f"data/mtx/{name}")
        assert [run(path, *flags, command="match")[1]["size"] for flags in ([], ["--drop-zeros"])] == ranks, (
            name
        )
