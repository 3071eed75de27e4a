import csv
import fcntl
import json
import os
import pty
import struct
import subprocess
import sys
import termios

import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet
import pytest
import shared_data

from matroidint._cli import main

CLEAN = "worker,job,pay\nZoë,007,4.5\nZoë,7,1.25\nNA,007,4\nNA,7,0.5\n"
BOTH = ["--partition", "worker", "--partition", "job"]
PAY = [*BOTH, "--weight", "pay"]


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


def test_ranges_and_columns_of_capacities(run):
    content = "worker,job,pay,room\nA,x,4,2\nB,x,3,2\nC,x,2,2\nA,y,-1,1\nD,z,-5,0\n"
    for stream in [], ["--stream", "--epsilon", "0"]:
        flags = ["--partition", "worker", "--weight", "pay", *stream, "--partition"]
        assert (
            run(content, *flags, "job=room")[1]["indices"]
            == run(content, *flags, "job=..2")[1]["indices"]
            == [0, 1]
        )
        assert "on line 4 it has 3" in run(content.replace("2,2", "2,3"), *flags, "job=room")[2]
        assert "line 6 is -1" in run(content.replace(",0", ",-1"), *flags, "job=room")[2]
    for other in "--partition=worker", "--graphic=worker,job":
        for size in [], ["--size", 4], ["--size", "max"]:
            value = 1 if "graphic" in other else -1
            assert (
                run(content, other, "--partition", "job=1..2", "--weight", "pay", *size)[1]["value"] == value
            )
    assert run(content, "--partition", "worker", "--partition", "job=2..")[0] == 3


def test_each_ending_gives_its_format(run, tmp_path):
    content = 'worker,job,pay,note,note\n=1+1,007,1.5,<r>x</r>,\n@Zoë,-5,2,"a\rb",https://example.org\n'
    for name in "o.xlsx", "o.json", "o.jsonl", "o.csv":
        assert run(content, *PAY, "--output", tmp_path / name)[0] == 0
        assert run(tmp_path / name, *PAY)[1]["value"] == 3.5
    assert (tmp_path / "o.csv").read_text("utf-8-sig").startswith("worker,job,pay,note,note\n")
    first = {"worker": "=1+1", "job": "007", "pay": 1.5, "note": "<r>x</r>", "note_4": ""}
    assert json.loads((tmp_path / "o.json").read_bytes())[0] == first
    _, top, bottom = openpyxl.load_workbook(tmp_path / "o.xlsx").active
    assert [cell.value for cell in top[:4]] == list(first.values())[:4]
    assert [cell.data_type for cell in (*top[:3], *bottom)] == list("ssnssnss") and not bottom[4].hyperlink
    assert "use .csv" in run(content, *PAY, "--output", tmp_path / "o.xls")[2]


def test_rows_on_standard_output(tmp_path, capsys):
    (tmp_path / "in").write_text("worker;job;pay\nZoë;x;4,5\n", "utf-8")
    for flags, rows in (
        ([], "worker,job,pay\nZoë,x,4.5\n"),
        (["--keep-format"], "worker;job;pay\nZoë;x;4,5\n"),
    ):
        assert main(["solve", str(tmp_path / "in"), *PAY, "--output", "-", *flags]) == 0
        printed = capsys.readouterr()
        assert printed.out == rows and "value: 4.5" in printed.err


@pytest.mark.parametrize("flags", [["--output", "-"], ["--keep-format"], ["--decimal", ","], ["--plot", "-"]])
def test_a_flag_that_would_do_nothing_is_refused(run, flags):
    assert run(CLEAN, *BOTH, *flags)[0] == 2


def test_a_terminal_shows_the_answer(tmp_path, capsys, monkeypatch):
    def shown(content):
        (tmp_path / "in").write_text(content, "utf-8")
        monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
        assert main(["solve", str(tmp_path / "in"), *PAY]) == 0
        return capsys.readouterr().out.splitlines()

    assert shown("worker,job,pay\n\x1b[2J,x,0.1\nZoë,y,0.123456789\n") == [
        "worker   job       pay",
        "-------  ---  --------",
        r"\x1b[2J  x         0.1",
        "Zoë      y    0.123457",
        "",
        "2 rows chosen, value 0.223457: optimal",
    ]
    lines = shown("worker,job,pay\n" + "".join(f"w{i},j{i},1\n" for i in range(1000)))
    assert len(lines) == 30 and "975 more" in lines[22] and lines[-3].startswith("w999")


@pytest.mark.parametrize("command", [[], ["solve"], ["match"]])
def test_help_starts_with_two_examples_that_run(capsys, command):
    with pytest.raises(SystemExit):
        main([*command, "--help"])
    examples = [line for line in capsys.readouterr().out.partition("usage:")[0].splitlines() if "|" in line]
    assert len(examples) == 2
    for example in examples:
        script = example.replace("| matroidint", f"| '{sys.executable}' -m matroidint")
        assert subprocess.check_output(script, shell=True, text=True).startswith("status: optimal")


def test_the_cheapest_assignment_in_passes(run):
    flags = [*PAY, "--stream", "--minimize", "--size"]
    assert run(CLEAN, *flags, "max", "--epsilon", 0)[1]["value"] == 5
    assert run(CLEAN, *flags, 3)[0] == 3


@pytest.mark.parametrize("stream", [[], ["--stream"]])
def test_parquet_columns_keep_their_types(run, tmp_path, stream):
    table = pa.table(
        {
            "worker": pa.array(["a", "b"]).dictionary_encode(),
            "job": pa.array([1, 2], pa.int8()),
            "pay": pa.array([1.5, 2], pa.float32()),
            "id": pa.array([2**64 - 1, 0], pa.uint64()),
            "at": pa.array([1, None], pa.timestamp("ns", "UTC")),
            "tags": pa.array([[("k", 1)], []], pa.map_(pa.string(), pa.int16())),
            "key": pa.array([b"x" * 16, b"y" * 16], pa.uuid()),
        }
    )
    source, output = tmp_path / "in.parquet", tmp_path / "out.parquet"
    pa.parquet.write_table(table, source)
    assert run(source, *PAY, "--output", output, *stream)[0] == 0
    assert pa.parquet.read_table(output).equals(pa.parquet.read_table(source))


def test_further_questions(run, tmp_path, capsys):
    assert run(CLEAN, *PAY, "--require", 0)[1]["indices"] == [0, 3]
    assert run(CLEAN, *PAY, "--require", 0, "--stream")[0] == 2
    assert main(["solve", str(tmp_path / "input"), *PAY, "--margin", "0", "--alternatives", "1"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[5] == "margin of 0: 0.25" and lines[6].startswith("alternative 1: value 5.0, with 0")
