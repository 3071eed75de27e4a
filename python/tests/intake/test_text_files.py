import csv
import gzip
import re

import pandas as pd
import pytest

import matroidint as mi

CLEAN = "worker,job,pay\nZoë,007,4.5\nZoë,7,1.25\nNA,007,4\nNA,7,0.5\n"
BOTH = ["--partition", "worker", "--partition", "job"]
PAY = [*BOTH, "--weight", "pay"]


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


STREAMS = pytest.mark.parametrize("stream", [[], ["--stream", "--epsilon", "0"]])
BY_POSITION = ["--partition", 0, "--partition", 1, "--weight", 2]


def filler(count, delimiter=","):
    return "".join(f"w{i:07}{delimiter}j{i:07}{delimiter}0\n" for i in range(count))


@STREAMS
@pytest.mark.parametrize(
    ("content", "value", "note"),
    [
        ("Ana,x,$50\nBo,x,4\n", 50, "reading no header"),
        ("Ana,x,USD 50\nBo,y,4\n", 54, "reading no header"),
        ("Ana,x,Fr. 50\nBo,y,4\n", 54, "reading no header"),
        ("a,x,$ (5.00)\nb,y,$ 4\n", 4, "without the"),
        ("word,tag,n\nthe,DET,9\nword,NOUN,5\n", 14, "reading line 1 as the header"),
        ("a,x,5,urgent\nb,y,2\nc,z,2\n", 9, "reading no header"),
        ("w,j,p\n# 1,x,5\n# 2,y,1\n", 6, "as the header"),
        ("w\tj\tp\n# a\tx\t5\nb\ty\t1\n", 6, "as the header"),
        ("#1,x,5\nBo,y,4\n", 9, "reading no header"),
        ("who,what,pay\nBo,x,4\n", 4, "reading line 1 as the header, 'who, what, pay'"),
        ("Offers\n\nof May\nBo,x,4\n", 4, "skipping line 1 .*'Offers', and 1 more line"),
        ("# edges\n0 1 1\n# 5 6 9\n#7 8 9\n1\t 2   1\n", 2, "line 3 .* as a comment, '5, 6, 9', and 1 more"),
        ("% edges\n  0  1  1\n 1 2 1 \n", 2, "skipping line 1"),
        ("0\t1\t1\n# 5\t6\t9\n1\t2\t1\n", 2, "skipping line 2"),
        ('a,x,1\n"# b",y,2\n"c\n# d",z,4\n', 7, "reading no header"),
        ('a,x,$4.50\nb,y,-$1\nc,z,(3.00)\nd,w,"$1,000.25"\n', 1004.75, r"without the \$"),
        ("a;x;4,50 €\nb;y;1.000\u00a0€\n", 1004.5, "reading '1.000' as 1000"),
        ("a,x,45%\nb,y,5 %\nc,z,0\n", 0.5, "45% as 0.45"),
        ("a,x,-inf\nb,y,2\n", 2, ""),
        ("Ana,x,1\nana,y,2\n", 3, "warning: 'Ana' and 'ana' in column 0"),
        ("Jos\u00e9,x,1\nJose\u0301,y,2\n", 2, ""),
        ("a,x,1\nb,y,5\nTotal,Total,6\n", 12, "warning: the last row is labelled 'Total'"),
    ],
)
def test_nothing_is_skipped_or_guessed_in_silence(run, content, value, note, stream):
    code, answer, notes = run(content, *BY_POSITION, *stream)
    assert (code, answer["value"]) == (0, value) and re.search(note, notes)


@STREAMS
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("A,x\nA,y,2\nB,x,4\nB,y,1\n", "line 1: the cell in column 2 is empty"),
        ("A,x,n/a\nB,y,2\n", "line 1: 'n/a'"),
        ("A,x,high\nA,y,2\nB,x,1\n", "line 1: 'high'"),
        ('a,x,5,"see\nb,y,1,ok\nc,z,3,"hi" there\nd,q,1,ok\n', "line 1: a quote is left open until line 3"),
        ("a,x,1000\nb,y,5 MIO\n", "line 2: .* not a number"),
        ("a,x,1\nb,y,50\u00a2\n", "line 2: .* not a number"),
        ("a;x;$1,500\nb;y;$2,250\n", "line 1: .*--decimal"),
        ("b,x,9007199254740992\na,x,9007199254740993\nc,y,-inf\n", "line 3: .* would be rounded"),
        ("%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 2\n", "for the command match"),
        ("a,x,$1\nb,y,2 €\n", "line 2: '2 €' .* another unit"),
        ("a,x,5%\nb,y,0.3\n", "line 2: '0.3' .* another unit"),
        ("a,x,0.3\nb,y,5%\n", "line 2: '5%' .* another unit"),
        ("a,x,$5%\n", "line 1: .* not a number"),
        ("a,x,1\nb,y,99999999999999999999\n", "line 2: .* too large for an exact integer"),
    ],
)
def test_data_is_not_taken_for_something_else(run, content, cause, stream):
    code, _, message = run(content, *BY_POSITION, *stream)
    assert code == 2 and re.search(cause, message)


@STREAMS
@pytest.mark.parametrize("header", ["# From\tTo\n", "#From\tTo\n", "# A graph\n# From To\n"])
def test_a_header_in_a_comment(run, header, stream):
    body = "0\t1\n1\t2\n0\t2\n" if "\t" in header else "0 1\n1 2\n0 2\n"
    assert run(header + body, "--partition", "From=2", "--graphic", "From,To", *stream)[1]["size"] == 2


@STREAMS
@pytest.mark.parametrize("rows", [3, 70_000])
def test_no_answer_depends_on_the_edge_of_a_block(run, rows, stream):
    def value(top, bottom, delimiter=","):
        code, answer, message = run(top + filler(rows, delimiter) + bottom, *BY_POSITION, *stream)
        return answer["value"] if code == 0 else message

    assert value("a\tx\t1.500\n", "a\ty\t2,5\n", "\t") == 1500
    assert value("a,x,99999999999999999999\n", "b,y,0.5\n") == 1e20
    assert value(f"{'a' * 200_000},x,3\n", f"{'b' * 2_000_000},y,4\n") == 7
    assert f"line {rows + 2}: '3%'" in value("a,x,1\n", "b,y,3%\n")
    assert f"line {rows + 2}: there is a NUL" in value("a,x,1\n", "b\0,y,3\n")
    assert csv.field_size_limit() == 131072


@pytest.mark.parametrize("shift", range(-2, 3))
def test_a_quoted_line_break_across_a_block(run, shift):
    top = '"a\r\nb",x,1\n' + filler(50_000)
    top += "p" * ((1 << 20) - len(top) - 8 + shift) + ",q,0\n"
    assert run(top + '"a\r\nb",y,2\nz,z,0\n', *BY_POSITION)[1]["value"] == 2


def test_a_stream_from_python_warns_of_what_it_skips(tmp_path):
    (tmp_path / "offers").write_text("Offers\n" + CLEAN, "utf-8")
    with pytest.warns(UserWarning, match="skipping line 1"):
        result = mi.intersect_stream(tmp_path / "offers", *map(mi.stream.Partition, ("worker", "job")))
    assert result.size == 2


@STREAMS
def test_a_header_in_a_comment_costs_no_row(run, stream):
    assert run("# w,j,p\na,x,5\nb,y,1\n", *BY_POSITION, "--header", *stream)[1]["value"] == 6


def test_a_label_that_looks_like_a_comment_is_read_back(run, tmp_path):
    assert run('"# a",x,1\nb,y,2\n', *BY_POSITION, "--output", tmp_path / "out.csv")[1]["value"] == 3
    assert run(tmp_path / "out.csv", *BY_POSITION)[1]["value"] == 3


@pytest.mark.parametrize("flag", ["--output", "--plot", "--delimiter"])
def test_an_empty_argument_is_refused(run, flag):
    code, _, message = run(CLEAN, *PAY, flag, "")
    assert code == 2 and f"{flag} is empty" in message


def test_json_with_odd_values(run):
    assert run('{"worker":"a","job":"x","pay":2,"note":"\\ud83d"}\n', *PAY)[1]["value"] == 2
    assert "is empty" in run('{"worker":NaN,"job":"x","pay":2}\n', *PAY)[2]


def test_a_small_file_that_stands_for_a_vast_table(run, monkeypatch):
    monkeypatch.setattr("matroidint._native.library.available_memory", lambda: 30_000_000)
    rows = "".join(f'{{"worker":1,"job":1,"k{at}":1}}\n' for at in range(2000))
    assert "leaves off" in run(rows, *BOTH)[2]
    wide = "".join(f",c{at}" for at in range(2000)) + "".join(f"\nr{at},1" for at in range(2000))
    assert "leaves off" in run(wide, command="match")[2]


def test_one_named_column_is_not_split_at_its_spaces(run):
    content = "name\nAna B\nCy D\nAna E\n"
    assert run(content, "--partition", "name", "--partition", "name=2")[1]["size"] == 3


@pytest.mark.parametrize("top, column", [("", 0), ("full name\n", "Full name"), ("name\n", "name")])
def test_a_lone_column_keeps_its_spaces(run, top, column):
    content = top + "Ana Lee\nAna Kim\nBo Kim\nAna Lee\nAna 7\n"
    code, answer, message = run(content, "--partition", column, "--partition", column)
    assert (code, answer["size"]) == (0, 4) and "as one label" in message


@pytest.mark.parametrize("stream", [[], ["--stream"]])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_a_repeated_header_draws_a_warning(run, stream, mark):
    content = f"worker,job\nAna,cook\nworker,clean\n{mark}worker,job\nBo,drive\n"
    message = run(content, "--partition", "worker", "--partition", "job", *stream)[2]
    assert message.count("repeats the header") == 1 and "line 4 repeats" in message


def test_a_total_in_an_unused_column_draws_a_warning(run):
    content = "note,worker,job,pay\nx,Ana,cook,1\nTotal,all,all,1\n"
    assert "'Total'" in run(content, "--partition", "worker", "--partition", "job", "--weight", "pay")[2]
