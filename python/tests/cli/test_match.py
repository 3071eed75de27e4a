"""The command match on a wide matrix."""

import io
import re

import pandas as pd
import pytest

WIDE = ",cook,clean,drive\nAna,4,1,3\nBo,2,0,5\nCy,3,2,2\n"
CHEAPEST = ["--weighted", "--size", "max", "--minimize"]
BEST = [["Ana", "clean"], ["Bo", "cook"], ["Cy", "drive"]]


@pytest.fixture
def match(run):
    return lambda content, *flags: run(content, *flags, command="match")


def as_workbook(**options):
    content = io.BytesIO()
    pd.read_csv(io.StringIO(WIDE), index_col=0).to_excel(content, **options)
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        WIDE,
        "worker" + WIDE,
        WIDE[1:],
        WIDE[1:].replace(",", " "),
        "Hours of work,,,\n\n" + WIDE.replace("\nBo", "\n,,,\nBo"),
        WIDE.replace("\n", ",\r\n"),
        WIDE.replace(",", ";").replace("4", "4,5 €").encode("cp1252"),
        WIDE.replace(",", "\t").encode("utf-16"),
        WIDE.replace("4", "").replace("5", "inf"),
        ",Hours of work,,\n" + WIDE,
        "Hours of work,,,,\n" + "".join(f",{line}\n" for line in WIDE.split()),
        as_workbook(),
        as_workbook(startrow=2, startcol=1),
    ],
    ids=lambda content: repr(content[:20]),
)
def test_a_matrix_as_people_save_it(match, content):
    code, answer, _ = match(content, *CHEAPEST)
    assert (code, answer["value"], answer["pairs"]) == (0, 5, BEST)


@pytest.mark.parametrize(
    ("content", "flags", "pairs"),
    [
        ("4,1\n2,0\n", [], [[0, 1], [1, 0]]),
        (",1\n2,\n", ["--no-header"], [[0, 1], [1, 0]]),
        ("a,4,1\nb,2,0\n", [], [["a", 1], ["b", 0]]),
        (",7,8\n1,4,1\n2,2,0\n", [], [["1", "8"], ["2", "7"]]),
        ("x,y\n4.5,1\n2,0\n", [], [[0, "y"], [1, "x"]]),
        ("id,x,y\n7,4,1\n8,2,0\n", ["--row-names"], [["7", "y"], ["8", "x"]]),
    ],
)
def test_a_layout_that_is_guessed_is_reported(match, content, flags, pairs):
    _, answer, note = match(content, *CHEAPEST, *flags)
    assert answer["pairs"] == pairs and "reading" in note


def test_capacities_and_least_loads(match):
    assert match(WIDE.replace("Cy,3,2,2", "Cy,,,"), *CHEAPEST)[1]["size"] == 2
    assert match(WIDE, "--drop-zeros", "--row-capacity", 3, "--column-capacity", 3)[1]["size"] == 8
    assert match(WIDE, *CHEAPEST, "--row-capacity", 2)[1]["value"] == 4
    assert match(WIDE, *CHEAPEST, "--row-capacity", "1..2")[1]["value"] == 5
    assert match(WIDE, "--weighted", "--minimize", "--column-minimum", 1)[1]["pairs"] == BEST
    loads = ",cook,clean,Most\nAna,4,1,2\nBo,2,0,1\nneed,2,1,\n"
    flags = "--row-capacity most --column-capacity need --column-minimum need --weighted --minimize"
    assert match(loads, *flags.split())[1]["pairs"] == [["Ana", "cook"], ["Ana", "clean"], ["Bo", "cook"]]
    code, _, message = match(WIDE, "--column-capacity", "2..2")
    assert code == 3 and "must have 6 pairs, and can have only 3" in message


@pytest.mark.parametrize(
    ("content", "flags", "cause"),
    [
        (WIDE.replace("0", "n/a"), [], "line 3: 'n/a' in column 'clean' is not a number"),
        (WIDE.replace("Cy", "Bo"), [], "line 4: two rows are named 'Bo'"),
        (WIDE.replace("Cy", ""), [], "line 4: a row has no name"),
        (WIDE.replace("5", "5,6"), [], "line 3: there are 5 cells"),
        ("worker,job,pay\nAna,cook,4\nBo,cook,2\n", [], "for the command solve"),
        ("id,x,y\n7,4,1\n8,2,0\n", [], "--row-names or --no-row-names"),
        ("who,1,2,3\nAna,4,1,3\n", [], "--header or --no-header"),
        (WIDE, ["--row-capacity", "most"], "no single column 'most'"),
        (WIDE.replace("4", "0.5"), ["--row-capacity", "cook"], "row 'Ana' needs a whole number"),
        (WIDE, ["--row-minimum", 2], "raise --row-capacity"),
        (WIDE, ["--row-minimum", 1, "--row-capacity", "1..2"], "gives the minimum already"),
    ],
)
def test_errors_name_their_cause(match, content, flags, cause):
    code, _, message = match(content, *flags)
    assert code == 2 and re.search(cause, message)


@pytest.mark.parametrize("top", ["worker,101,102,103", "worker,2019,2021,2024"])
def test_numbers_that_may_name_the_columns_are_asked_about(match, top):
    content = WIDE.replace(",cook,clean,drive", top)
    assert "--header" in match(content, *CHEAPEST)[2]
    assert match(content, *CHEAPEST, "--header")[1]["value"] == 5


@pytest.mark.parametrize(
    ("top", "flags"),
    [("who,2024-01-01,2024-01-02,2024-01-03", []), ("who,9am,10am,11:30", []), ("# who,a,b,c", ["--header"])],
)
def test_other_headers(match, top, flags):
    assert match(WIDE.replace(",cook,clean,drive", top), *CHEAPEST, *flags)[1]["value"] == 5


def test_a_row_with_no_pairs_is_not_lost_in_silence(match):
    assert "line 2 has no numbers" in match("4,1,3\n,,\n3,2,2\n")[2]
    flags = ["--no-header", "--row-names", "--row-minimum", 1, "--column-capacity", 3]
    assert match("Ana,,\nBo,1,2\nCy,2,5\n", *flags)[0] == 3


def test_loads_do_not_share_the_unit_of_the_matrix(run):
    content = ",cook,clean,most\nAna,50%,25%,2\nBo,10%,5%,1\nseats,1,2,\n"
    flags = "--weighted", "--row-capacity", "most", "--column-capacity", "seats"
    code, answer, _ = run(content, *flags, command="match")
    assert (code, answer["value"]) == (0, pytest.approx(0.8))
    assert "least loads" in run(content.replace("%,2\n", "%,1..2\n"), *flags, command="match")[2]


def test_further_questions(run):
    content, cheapest = ',cook,clean\n"Lee, Ana",4,1\nBo,5,3\n', ["--weighted", "--size", "max", "--minimize"]
    asked = "--margin", "Lee, Ana,cook", "--alternatives", 5
    answer = run(content, *cheapest, *asked, command="match")[1]
    assert answer["margins"] == {"Lee, Ana,cook": 1} and [own["value"] for own in answer["alternatives"]] == [
        7
    ]
    assert run(content, *cheapest, "--bottleneck", command="match")[1]["worst"] == 4
    assert run(content, *cheapest, "--forbid", "Bo,cook", command="match")[1]["value"] == 7
    assert run(content, *cheapest, "--require", "Bo,drive", command="match")[0] == 2


def test_a_note_is_no_warning_and_is_shown_each_time(run):
    content = "who,x,y,most\nAna,$1,$2,$1\nBo,$3,$4,$1\n"
    _, _, messages = run(content, "--weighted", "--row-capacity", "most", command="match")
    assert messages.splitlines() == ["matroidint: in the matrix, reading its amounts without the $"] * 2
