"""Distances and coordinates as people and their programs write them."""

import time
from io import BytesIO

import pytest
from openpyxl import Workbook

from tracer.errors import InputError
from tracer.files.data.cities.reading import read_distances, read_points

FOUR = [[0, 7, 3, 4], [7, 0, 14, 5], [3, 14, 0, 6], [4, 5, 6, 0]]
BACKWARDS = [[0, 6, 5, 4], [6, 0, 14, 3], [5, 14, 0, 7], [4, 3, 7, 0]]
POINTS = [[0, 0], [3, 4], [-1.5, 8], [6, 2]]
SQUARE = ",A,B,C,D\nA,0,7,3,4\nB,7,0,14,5\nC,3,14,0,6\nD,4,5,6,0\n"
BARE = "0,7,3,4\n7,0,14,5\n3,14,0,6\n4,5,6,0\n"
LEGS = "A,B,7\nA,C,3\nA,D,4\nB,C,14\nB,D,5\nC,D,6\n"
PLACES = "City,x,y\nA,0,0\nB,3,4\nC,-1.5,8\nD,6,2\n"
TOWNS = ["Oslo", "New_York", "Tromso", "Sao_Paulo"]


def distances(text, cities="ABCD", depot=None):
    return read_distances(text.encode(), list(cities), "d", depot)


def points(text, cities="ABCD", depot=None):
    return read_points(text.encode(), list(cities), "p", depot)


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file := BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        SQUARE,
        "Road distances\n\nFrom/To" + SQUARE.replace(",0", ",-"),
        SQUARE.replace(",0", ","),
        SQUARE.replace(",0", ",x").replace(",", "\t"),
        SQUARE.replace(",0", ",∞").replace(",", ";"),
        SQUARE.replace(",0", ",9999"),
        SQUARE.replace("\n", "\n\n"),
        SQUARE.replace(",", " "),
        SQUARE.replace("D\n", "D\n-,-,-,-,-\n"),
        "A,B,C,D\n" + BARE,
        ",D,A,C,B\nA,4,0,3,7\nB,5,7,14,0\nC,6,3,0,14\nD,0,4,6,5\n",
        "A: 0 7 3 4\nB: 7 0 14 5\nC: 3 14 0 6\nD: 4 5 6 0\n",
        "   A  B  C  D\nA  -  7  3  4\nB  7  -  14 5\nC  3  14 -  6\nD  4  5  6  -\n",
        "    A   B   C   D\nA       7   3   4\nB   7      14   5\nC   3  14       6\nD   4   5   6\n",
        "    A   B   C   D\nA       7   3   4\nB          14   5\nC               6\nD\n",
        "A B C D\nA - 7 3 4\nB - 14 5\nC - 6\nD -\n",
        ",A,B,C,D\nA,0,7,3,4\nB,0,0,14,5\nC,0,0,0,6\nD,0,0,0,0\n",
        ",A,B,C,D\nA,-,7,3,4\nB,-,-,14,5\nC,-,-,-,6\nD,-,-,-,-\n",
        ",A,B,C,D\nA,-\nB,7,-\nC,3,14,-\nD,4,5,6,-\n",
        ",B,C,D\nA,7,3,4\nB,,14,5\nC,,,6\n",
        ",A,B,C\nB,7\nC,3,14\nD,4,5,6\n",
        "A\n7 B\n3 14 C\n4 5 6 D\n",
        "A,7,3,4\n,B,14,5\n,,C,6\n,,,D\n",
        "| km | A | B | C | D |\n|-|-|-|-|-|\n| **A** | – | 7 | 3 | 4 |\n| **B** | | – | 14 | 5 |\n"
        "| **C** | | | – | 6 |\n| **D** | | | | – |\n",
        "A 0 km 7 km 3 km 4 km\nB 7 km 0 km 14 km 5 km\nC 3 km 14 km 0 km 6 km\nD 4 km 5 km 6 km 0 km\n",
        'cities = ["A", "B", "C", "D"]\nd = [[0, 7, 3, 4], [7, 0, 14, 5], [3, 14, 0, 6], [4, 5, 6, 0]]\n',
        LEGS,
        LEGS.replace(",", " "),
        "From,To,km\n" + LEGS + "D,C,6\n",
        "A-B: 7\nA -> C = 3\nA to D: 4\nB–C: 14\nB-D: 5\nC-D: 6\n",
        "Leg,km\nA-B,7\nA-C,3\nA-D,4\nB-C,14\nB-D,5\nC-D,6\n",
        "d = {('A', 'B'): 7, ('A', 'C'): 3, ('A', 'D'): 4, ('B', 'C'): 14, ('B', 'D'): 5, ('C', 'D'): 6}",
    ],
)
def test_labels_decide_the_order_of_distances(text):
    assert distances(text) == (FOUR, [])
    assert distances(text, "DCBA").numbers == BACKWARDS
    assert distances(text, "1234").numbers == FOUR


@pytest.mark.parametrize(
    "text",
    [
        BARE,
        "Distances between the cities\n" + BARE,
        "0\n7 0\n3 14 0\n4 5 6 0\n",
        "7\n3 14\n4 5 6\n",
        "0 7 3 4\n0 14 5\n0 6\n0\n",
        "7,3,4\n14,5\n6\n",
        ",7,3,4\n,,14,5\n,,,6\n",
        "- 7 3 4\n7 - 14 5\n3 14 - 6\n4 5 6 -\n",
        "d = [\n [0, 7, 3, 4],\n [7, 0, 14, 5],\n [3, 14, 0, 6],\n [4, 5, 6, 0],\n]\n",
        "d = np.array([[np.inf, 7, 3, 4], [7, inf, 14, 5],\n [3, 14, float('inf'), 6], [4, 5, 6, None]])\n",
    ],
)
def test_distances_without_labels_keep_their_order(text):
    assert distances(text, "DCBA") == (FOUR, [])


@pytest.mark.parametrize(
    "text",
    [
        ",1,2,3,4\n1,0,7,3,4\n2,7,0,14,5\n3,3,14,0,6\n4,4,5,6,0\n",
        "City 1 2 3 4\n1 0 7 3 4\n2 7 0 14 5\n3 3 14 0 6\n4 4 5 6 0\n",
        "1,2,3,4\n" + BARE,
        "1,2,3,4\n,7,3,4\n,,14,5\n,,,6\n",
        "1,0,7,3,4\n2,7,0,14,5\n3,3,14,0,6\n4,4,5,6,0\n",
        ",2,3,4\n1,7,3,4\n2,,14,5\n3,,,6\n",
        "City 1 City 2 City 3 City 4\nCity 1 0 7 3 4\nCity 2 7 0 14 5\nCity 3 3 14 0 6\nCity 4 4 5 6 0\n",
        "C1,0\nC2,7,0\nC3,3,14,0\nC4,4,5,6,0\n",
        "3 4 6\n1 2 7\n1 3 3\n1 4 4\n2 3 14\n2 4 5\n",
    ],
)
def test_numbered_cities(text):
    assert distances(text, "4321") == (BACKWARDS, [])
    assert distances(text, "0123").numbers == FOUR


@pytest.mark.parametrize(
    "text",
    [
        "OSLO\n7 New York\n3 14 Tromsø\n4 5 6 São Paulo\n",
        "Oslo New York Tromsø São Paulo\nOslo 0 7 3 4\nNew York 7 0 14 5\nTromsø 3 14 0 6\nSão Paulo 4 5 6 0\n",
        ",OSL,NYC,TOS,SAO\nOslo,0,7,3,4\nNew York,7,0,14,5\nTromsø,3,14,0,6\nSão Paulo,4,5,6,0\n",
    ],
)
def test_names_match_loosely(text):
    assert distances(text, TOWNS[::-1]).numbers == BACKWARDS
    assert distances(text, "1234").numbers == FOUR


def test_cities_may_be_called_x_and_y():
    square = ",X,Y,Z\nX,x,7,3\nY,7,x,14\nZ,3,14,x\n"
    assert distances(square, "ZYX").numbers == [[0, 14, 3], [14, 0, 7], [3, 7, 0]]
    assert distances("X,Y,7\nZ,X,3\nY,Z,14\n", "ZYX").numbers == [[0, 14, 3], [14, 0, 7], [3, 7, 0]]
    assert points("X,1,2\nY,3,4\nZ,5,7\n", "ZYX").numbers == [[5, 7], [3, 4], [1, 2]]


def test_distances_that_count_up_are_not_labels():
    assert distances("0,1,2\n1,0,5\n2,5,0\n", "ABC").numbers == [[0, 1, 2], [1, 0, 5], [2, 5, 0]]
    assert distances("-,1,2\n1,-,5\n2,5,-\n", "ABC").numbers == [[0, 1, 2], [1, 0, 5], [2, 5, 0]]
    assert distances("A,,1,2\nB,1,,5\nC,2,5,\n", "ABC").numbers == [[0, 1, 2], [1, 0, 5], [2, 5, 0]]


def test_whole_coordinates_under_a_title_are_not_decimals():
    assert points("Our map\n\n1,2\n3,4\n5,7\n", "ABC").numbers == [[1, 2], [3, 4], [5, 7]]


def test_each_way_keeps_its_own_distance():
    expected = [[0, 7, 3], [8, 0, 14], [3, 14, 0]]
    assert distances("0,7,3\n8,0,14\n3,14,0\n", "ABC").numbers == expected
    assert distances("to,from,km\nB,A,7\nA,B,8\nC,A,3\nC,B,14\n", "ABC").numbers == expected


def test_decimal_commas_and_thousands():
    expected = [[0, 7.5, 1200], [7.5, 0, 950], [1200, 950, 0]]
    assert distances(";A;B;C\nA;0;7,5 km;1.200 km\nB;;0;950 km\nC;;;0\n", "ABC").numbers == expected
    assert distances("0 7,5 1200\n7,5 0 950\n1200 950 0\n", "ABC").numbers == expected


def test_a_fixed_start_takes_the_row_asked_for():
    assert distances(SQUARE, "CBA", depot=1).numbers == BACKWARDS
    assert distances(SQUARE, "DCB", depot=4).numbers == BACKWARDS
    assert distances(BARE, "234", depot=1).numbers == FOUR
    assert points(PLACES, "DAB", depot=2).numbers == [[6, 2], [-1.5, 8], [0, 0], [3, 4]]
    assert points("Inn,1,2\nMill,3,4\nDepot,5,7\n", "12", depot=1).numbers == [[5, 7], [1, 2], [3, 4]]


def test_other_figures_are_reported():
    totals = ",A,B,C,D,Total\nA,0,7,3,4,14\nB,7,0,14,5,26\nC,3,14,0,6,23\nD,4,5,6,0,15\nTotal,14,26,23,15,78\n"
    assert distances(totals) == (FOUR, ["column 'Total'", "line 6"])
    assert distances("4\n" + BARE) == (FOUR, ["line 1"])
    assert distances("Table 2\n" + SQUARE + "\nSpeed = 60\n") == (FOUR, ["line 1", "line 8"])
    assert distances("From,To,Toll,Distance\nA,B,1,7\nA,C,2,3\nB,C,9,14\n", "ABC").unused == ["column 'Toll'"]
    assert distances("Times\n" + BARE.replace("7", "9") + "\nDistances\n" + BARE) == (FOUR, ["lines 2 to 5"])
    assert points("demand,y,x\n9,2,1\n5,4,3\n7,7,5\n", "123") == ([[1, 2], [3, 4], [5, 7]], ["column 'demand'"])


def test_worksheets():
    data = workbook(Notes=[["Speed", 60]], Time=[[9], [9, 9], [9, 9, 9]], Road=FOUR)
    assert read_distances(data, list("ABCD"), "road") == (FOUR, ["worksheet 'Notes'", "worksheet 'Time'"])
    with pytest.raises(InputError, match=r"more than one table \(worksheet 'Time', worksheet 'Road'\)"):
        read_distances(data, list("ABCD"), "d")
    data = workbook(Roads=FOUR, Map=[["City", "Place"], ["B", "(3, 4)"], ["A", "(1, 2)"]])
    assert read_points(data, list("AB"), "map") == ([[1, 2], [3, 4]], ["worksheet 'Roads'"])


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "9999 7 3 4 7 9999\n14 5 3 14 9999 6 4 5 6 9999"),
        ("UPPER_ROW", "7 3 4 14\n5 6"),
        ("LOWER_ROW", "7 3 14 4 5 6"),
        ("UPPER_COL", "7 3 14 4 5 6"),
        ("LOWER_DIAG_ROW", "0 7 0 3 14 0 4 5 6 0"),
        ("UPPER_DIAG_ROW", "0 7 3 4 0 14 5 0 6 0"),
    ],
)
def test_tsplib_distances(layout, numbers):
    text = f"NAME: four\nDIMENSION : 4\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{numbers}\nEOF\n"
    assert distances(text) == (FOUR, [])
    with pytest.raises(InputError, match="Check DIMENSION"):
        distances(text.replace(": 4", ": 5"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SQUARE.replace("D", "E"), "Only the file has E. Only the scenario has D."),
        ("P,Q,R,S\n" + BARE, "Only the file has P, Q, R, S."),
        (SQUARE.replace(",D\n", ",E\n"), "the rows and the columns differ in E, D"),
        (SQUARE.replace("B,7,0,14", "B,7,0,"), "line 3 has no distance from B to C"),
        (SQUARE.replace("14", "inf"), "line 3 has no distance from B to C"),
        (SQUARE.replace("14", "0"), "line 3: B and C are 0 apart"),
        (SQUARE.replace("14", "-1"), "line 3: the distance -1 is below 0"),
        (SQUARE.replace("14", "1A"), "line 3 has '1A', not a number, in column C"),
        (SQUARE.replace("B,7,0", "B,7,2"), "line 3: B is 2 from itself"),
        (SQUARE.replace("14,5", "14,5,9"), "line 3 has 5 distances where 4 are due"),
        ("0,7,,4\n7,0,14,\n,14,0,6\n4,,6,0\n", "line 1 has no distance from city 1 to city 3"),
        ("0\n7 0\n3 14 0\n", "it has 3 cities, but the scenario has 4"),
        (",1,2,3\n1,0,7,3\n2,7,0,14\n3,3,14,0\n", "it has 3 cities, but the scenario has 4"),
        ("0\n7 0\n3 0\n4 5 6 0\n", "line 3 has 2 distances where 3 are due"),
        ("0,7,3,4\n7,0,14,5\n3,14,0,6\n", "3 rows of 4 distances"),
        (SQUARE.replace("D,4,5,6,0", "D,4,6,0"), "line 5"),
        ("B,7\nC,3,14\nD,4,5,6\n", "Name that city above line 1"),
        (LEGS.replace("B,D,5\n", ""), "no distance for B to D"),
        (LEGS.replace("B,D,5", "B,D,"), "no distance for B to D"),
        (LEGS + "A,B,8\n", "line 7: A to B has another distance"),
        ("B,A,-\n" + LEGS, "line 1 has no distance"),
        (LEGS + "B,A,inf\n", "line 7 has no distance"),
        (PLACES, r"Use tour_length\(tour, distances\(d\)\)"),
        ("A (0, 0)\nB (3, 4)\nC (1, 8)\nD (6, 2)\n", "holds coordinates"),
        ("NODE_COORD_SECTION\n1 0 0\n", "holds coordinates"),
        ("", "no cell holds a number"),
    ],
)
def test_doubtful_distances_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        distances(text)


@pytest.mark.parametrize(
    "text",
    [
        PLACES,
        PLACES.replace(",", " "),
        PLACES.removeprefix("City,x,y\n"),
        "No.;Name;Y (km);X (km)\n1;A;0;0\n2;B;4;3\n3;C;8;-1,5\n4;D;2;6\n",
        "City X coordinate Y coordinate\nA 0 0\nB 3 4\nC -1.5 8\nD 6 2\n",
        "   x  y\nA  0  0\nB  3  4\nC -1.5 8\nD  6  2\n",
        "Town,Latitude,Longitude\nA,0,0\nB,4,3\nC,8,-1.5\nD,2,6\n",
        "A,0° N,0° E\nB,4° N,3° E\nC,8° N,1.5° W\nD,2° N,6° E\n",
        "City,A,B,C,D\nx,0,3,-1.5,6\ny,0,4,8,2\n",
        "A (0, 0)\nB (3, 4)\nC (-1.5, 8)\nD (6, 2)\n",
        "The cities are A(0,0), B(3,4), C(-1.5,8) and D(6,2).\n",
        "A = (0; 0)\nB = (3; 4)\nC = (-1,5; 8)\nD = (6; 2)\n",
        'City,"(lat, lon)"\nA,"(0, 0)"\nB,"(4, 3)"\nC,"(8, -1.5)"\nD,"(2, 6)"\n',
        "| City | A | B | C | D |\n|-|-|-|-|-|\n| At | (0, 0) | (3, 4) | (-1.5, 8) | (6, 2) |\n",
        "cities = {'A': (0, 0), 'B': (3, 4), 'C': (-1.5, 8), 'D': (6, 2)}\n",
        'cities = [("A", 0, 0), ("B", 3, 4), ("C", -1.5, 8), ("D", 6, 2)]\n',
    ],
)
def test_labels_decide_the_order_of_points(text):
    assert points(text, "BADC") == ([[3, 4], [0, 0], [6, 2], [-1.5, 8]], [])
    assert points(text, "1234").numbers == POINTS


@pytest.mark.parametrize(
    "text",
    [
        "0,0\n3,4\n-1.5,8\n6,2\n",
        "Our map\n\n0,0\n3,4\n-1.5,8\n6,2\n",
        "1 0 0\n2 3 4\n3 -1.5 8\n4 6 2\n",
        "0 3 -1.5 6\n0 4 8 2\n",
        "x = [0, 3, -1.5, 6]\ny = [0, 4, 8, 2]\n",
        "points = [(0, 0), (3, 4), (-1.5, 8), (6, 2)]\n",
        "NAME: four\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 -1.5 8\n4 6.0e0 2\nEOF\n",
    ],
)
def test_points_without_names_keep_their_order(text):
    assert points(text, "DCBA") == (POINTS, [])


def test_tsplib_has_the_latitude_first_and_its_own_formula_is_reported_as_unused():
    found, (unused,) = points("EDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 4 3\n3 8 -1.5\n4 2 6\n")
    assert found == POINTS and "GEO" in unused


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SQUARE, r"Use tour_length\(tour, p\)"),
        (LEGS, "holds distances"),
        (PLACES.replace("3,4", "3,"), "line 3 has nothing in column y"),
        (PLACES.replace("-1.5", "-1,5"), "line 4 has 4 cells under 3 headings"),
        (PLACES.replace("D", "B"), "more than one city is called B"),
        (PLACES + "E,1,1\n", "it has 5 cities, but the scenario has 4. Only the file has E."),
        ("A,0,0,5\nB,3,4,9\nC,1,8,2\nD,6,2,7\n", "not clear which figures are the coordinates"),
    ],
)
def test_doubtful_points_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        points(text)


def test_a_large_table_is_read_in_seconds():
    text = "\n".join(",".join(str(abs(start - end) * 3) for end in range(500)) for start in range(500))
    began = time.process_time()
    numbers = distances(text, map(str, range(1, 501))).numbers
    assert (numbers[0][499], numbers[250][249]) == (1497, 3)
    assert time.process_time() - began < 20


def test_a_city_named_by_a_sign_alone_gets_a_message():
    with pytest.raises(InputError):
        read_distances(b",_,B,C\n_,0,1,2\n,1,0,3\nC,2,3,0\n", ["_", "B", "C"], "d")
