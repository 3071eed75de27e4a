import re

import pytest

CLEAN = "worker,job,pay\nZoë,007,4.5\nZoë,7,1.25\n"


def test_matrix_market(run):
    content = "%%MatrixMarket matrix coordinate integer general\n2 2 3\n1 1 0\n1 2 5\n2 2 3\n"
    assert run(content.encode("utf-16"), command="match")[1]["pairs"] == [[0, 0], [1, 1]]
    assert run(content, "--drop-zeros", command="match")[1]["size"] == 1
    assert run(content, "--weighted", command="match")[1]["value"] == 5
    assert [
        run(bad, command="match")[0] for bad in (CLEAN, content[:-6], content.replace("2 2 3\n1", "2 2 3\n9"))
    ] == [2] * 3


def market(field, *lines):
    return f"%%MatrixMarket matrix coordinate {field} general\n% a note\n\n2 2 {len(lines)}\n" + "\n".join(
        lines
    )


@pytest.mark.parametrize(
    ("content", "value"),
    [
        (market("real", "1 1 1.0D+03", "2 2 +1.5"), 1001.5),
        (market("real", "  1\t1   2e-1 \r\n\n% aside", "+2 2 .5"), 0.7),
        (market("real", "1 1 -inf", "2 2 3"), 3),
        (market("integer", "1 1 +7", "2 2 3.0"), 10),
        ("%%MatrixMarket matrix array real general\n2 2\n1D1\n2\n3\n+4\n", 14),
    ],
)
def test_numbers_are_read_whole(run, content, value):
    assert run(content, "--weighted", command="match")[1]["value"] == value


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (market("integer", "1 1 5", "2 2 1e3"), "line 6: '2 2 1e3' is not .* an integer"),
        (market("real", "1 1 2,9"), "line 5: '1 1 2,9'"),
        (market("real", "1 1 2 9"), "line 5"),
        (market("real", "1.5 1 2"), "line 5"),
        (market("real", "1 1 -1e999"), "line 5: .* too large"),
        (market("real", "1 1 1", "3 1 1"), "(?i)line 6"),
        (market("integer", *[f"1 1 {2**62}"] * 4), r"pair \(0, 0\) is too large"),
        (market("real").replace("2 2 0", f"2 2 {10**12}"), "line 4: the size is more than the file holds"),
    ],
)
@pytest.mark.parametrize("flags", [[], ["--drop-zeros"]])
def test_a_bad_number_is_an_error_that_names_its_line(run, content, cause, flags):
    code, _, message = run(content, "--weighted", *flags, command="match")
    assert code == 2 and re.search(cause, message)


@pytest.mark.parametrize("size", ["0 0", "0 3", "3 0"])
def test_an_empty_dense_matrix(run, size):
    assert run(f"%%MatrixMarket matrix array real general\n{size}\n", command="match")[1]["size"] == 0


def test_entries_are_never_read_as_a_table(run):
    content = market("real", "1 1 2 % a note")
    assert run(content, "--weighted", command="match")[1]["value"] == 2
    assert run(content[1:], "--weighted", command="match")[1]["value"] == 2
    assert "banner" in run("% made by hand\n" + content, command="match")[2]
