"""What stands around and among a tour's distances: margins, notes, signs on the diagonal and grouped digits."""

import pytest

from tracer.errors import InputError
from tracer.files.data.cities.reading import read_distances, read_points

ONE_WAY = [[0, 7, 3, 4], [8, 0, 14, 5], [2, 15, 0, 6], [9, 11, 12, 0]]
TURNED = [[0, 8, 2, 9], [7, 0, 15, 11], [3, 14, 0, 12], [4, 5, 6, 0]]
BOTH_WAYS = [[0, 7, 3, 4], [7, 0, 14, 5], [3, 14, 0, 6], [4, 5, 6, 0]]
NAMED = ",A,B,C,D\nA,0,7,3,4\nB,8,0,14,5\nC,2,15,0,6\nD,9,11,12,0\n"
NUMBERED = NAMED.translate(str.maketrans("ABCD", "1234"))
SPACED = NUMBERED.replace(",", " ")


def distances(text, cities="ABCD"):
    return read_distances(text.encode(), list(cities), "d")


def with_margin(text, top, side, row=1):
    return f",,{top}\n" + "".join(f"{side * (at == row)},{line}\n" for at, line in enumerate(text.splitlines()))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("From \\ To" + NAMED, ONE_WAY),
        ("To city\nFrom city" + SPACED, ONE_WAY),
        (",Do miasta\nZ miasta" + NUMBERED, ONE_WAY),
        (with_margin(NAMED, "To", "From"), ONE_WAY),
        (with_margin(NAMED, "Hová", "Honnan", row=2), ONE_WAY),
        (with_margin(NUMBERED, "Nach", "Von"), ONE_WAY),
        ("To\n" + SPACED.replace("\n2", "\nFrom 2"), ONE_WAY),
        ("To\n" + NAMED.replace(",", " ").replace("\nA", "\nFrom A"), ONE_WAY),
        ("To \\ From" + NAMED, TURNED),
        ("From city\nTo city" + SPACED, TURNED),
        (",Z miasta\nDo miasta" + NUMBERED, TURNED),
        (",Source: atlas\n" + NAMED, ONE_WAY),
        (with_margin(NAMED, "From", "To"), TURNED),
        (with_margin(NUMBERED, "Откуда", "Куда"), TURNED),
    ],
)
def test_margins_give_the_direction(text, expected):
    assert distances(text) == (expected, [])
    assert distances(text, "1234") == (expected, [])


@pytest.mark.parametrize(
    ("text", "unused"),
    [
        (NAMED.replace("D\n", "D,,Cities:,4\n"), ["the note in line 1"]),
        (NUMBERED.replace(",4\n", ",4,,Cities:,4\n", 1), ["the note in line 1"]),
        (NAMED.replace("D\n", "D,,All in km\n"), []),
        (NAMED.replace("14,5", "14,5,closed on Sundays"), []),
        (NAMED + "\nBest so far,22.6\n", ["line 7"]),
        (SPACED + "\nTutorial 6 Page 3 of 4\n", ["line 7"]),
        (SPACED + "\n1. Find the best tour (4 marks)\n2. Draw it in ink (2 marks)\n", ["line 7", "line 8"]),
    ],
)
def test_notes_are_left_out_and_their_figures_reported(text, unused):
    assert distances(text) == (ONE_WAY, unused)


@pytest.mark.parametrize("sign", ["M", "x", "\N{CYRILLIC SMALL LETTER HA}", "∞", "—", "■", "self"])
def test_signs_on_the_diagonal(sign):
    for text in (NAMED, NUMBERED, SPACED):
        assert distances(text.replace("0", sign)) == (ONE_WAY, [])
    for text in ("0\n7 0\n3 14 0\n4 5 6 0\n", "A B C D\nA 0 7 3 4\nB 0 14 5\nC 0 6\nD 0\n"):
        assert distances(text.replace("0", sign)) == (BOTH_WAYS, [])


@pytest.mark.parametrize("city", "ABCD")
def test_m_may_be_a_city_as_well(city):
    assert distances(NAMED.replace("0", "M").replace(city, "M"), "ABCD".replace(city, "M")).numbers == ONE_WAY


def test_other_figures_settle_thousands():
    text = '0,983,"1,971"\n983,0,"1,003"\n"1,971","1,003",0\n'
    assert distances(text, "ABC").numbers == [[0, 983, 1971], [983, 0, 1003], [1971, 1003, 0]]
    assert distances("0;98,5;1,971\n;0;983\n;;0\n", "ABC").numbers[0] == [0, 98.5, 1.971]


def test_names_may_stand_after_the_distances_or_be_missing():
    assert distances("D,C,B,A,City\n4,3,7,0,A\n5,14,0,8,B\n6,0,15,2,C\n0,12,11,9,D\n").numbers == ONE_WAY
    assert distances("City,A,B,C,D\n,0,7,3,4\n,8,0,14,5\n,2,15,0,6\n,9,11,12,0\n").numbers == ONE_WAY


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("To/From" + NAMED, "does not say which way"),
        (",From\n" + NAMED, "does not say which way"),
        (with_margin(NAMED, "", "To"), "does not say which way"),
        (NAMED.replace("0", "M").replace("B,8", "B,M"), "line 3 has no distance from B to A"),
        (NAMED.replace("14,5", "14,,,see map"), "line 3"),
        (NAMED + "\nE,1,2,3,4\n", "line"),
        ("".join(f"{line},,{line}\n" for line in NAMED.splitlines()), "line 2"),
        ("0;1,971;1,003\n;0;2,063\n;;0\n", "two ways"),
        ("0;1,971;2\n;0;2,063\n;;0\n", "two ways"),
        ("0;64,031;100\n;0;36,056\n;;0\n", "two ways"),
        ("0;1.971;983\n;0;1.003\n;;0\n", "two ways"),
    ],
)
def test_what_is_doubtful_stays_refused(text, message):
    with pytest.raises(InputError, match=message):
        distances(text)


@pytest.mark.parametrize("cell", ["", "NaN", "#DIV/0!"])
def test_a_first_city_without_a_coordinate_is_refused_by_its_line(cell):
    with pytest.raises(InputError, match=r"line 2 has .* in column x"):
        read_points(f"City,x,y\nA,{cell},1\nB,3,4\nC,5,8\n".encode(), list("ABC"), "p")
