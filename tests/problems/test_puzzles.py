"""Words, queens and tours: their formulas, their working, and the ways that distances are given."""

import math
from itertools import permutations

import pytest
from helpers import scenario_of
from strategies import STREETS, attacks, integer, letters, permutation

from tracer import InputError
from tracer.problems.scenes import scene_of
from tracer.scenario.build import build_plan

# The corners of a 3 by 4 rectangle, in order.
POINTS = [[0, 0], [3, 0], [3, 4], [0, 4]]
MATRIX = [[0, 3, 5, 4], [3, 0, 4, 5], [5, 4, 0, 3], [4, 5, 3, 0]]
CITIES = permutation(list("ABCD"))


def problem_of(fitness, variable, **more):
    return build_plan(scenario_of({"problem": {"fitness": fitness, "variables": {"p": variable}, **more}})).problem


@pytest.mark.parametrize(
    ("fitness", "variable", "chromosome", "expected"),
    [
        ("tour_length(p, d)", CITIES, "A C B D", 5 + 4 + 5 + 4),
        ("path_length(p, d)", CITIES, "A C B D", 5 + 4 + 5),
        ("tour_length(p, distances(points))", CITIES, "B C D A", 14),
        ("tour_length(p, 2*d + 1)", CITIES, "B C D A", 32),
        ("tour_length(p, d, 3)", permutation(list("ABD")), "A B D", 5 + 3 + 5 + 3),
        ("path_length(p, d, 3)", permutation(list("ABD")), "D A B", 3 + 4 + 3),
        # The rows are in the order of the items, whatever numbers name them.
        ("path_length(p, d)", permutation([0, 1, 2, 3]), "0 2 1 3", 14),
        ("path_length(p, d)", permutation([40, 30, 20, 10]), "40 30 10 20", 3 + 5 + 3),
        ("10*p[1] + p[2]", permutation([7, 0, 5]), "5 7 0", 57),
        ("10*p[1] + p[2]", CITIES, "D B A C", 42),
        ("attacks(p)", integer(1, 4, count=4), "2 4 1 3", 0),
        ("attacks(p)", integer(1, 4, count=4), "1 1 1 1", 6),
        ("attacks(p)", permutation(4), "4 3 2 1", 6),
        ('matches(p, "a, b")', letters("ab, ", 4), "a,b ", 2),
        ("matches(p, 'é')", letters("eé", 1), "é", 1),
        ("matches(p, d[1])", integer(0, 9, count=4), "0 3 4 4", 3),
    ],
)
def test_values(fitness, variable, chromosome, expected):
    assert problem_of(fitness, variable, data={"d": MATRIX, "points": POINTS}).fitness_of(chromosome) == expected


def test_one_way_streets_are_read_from_row_to_column():
    problem = problem_of("path_length(p, d)", permutation(2), data={"d": [[0, 7], [9, 0]]})
    assert (problem.fitness_of("1 2"), problem.fitness_of("2 1")) == (7, 9)


def test_a_tour_has_the_very_same_length_from_any_start_and_in_either_direction():
    points = [[math.sin(n) * 1e7, math.cos(3 * n)] for n in range(9)]
    problem, towns = problem_of("tour_length(p, distances(at))", permutation(9), data={"at": points}), "372819465"
    tours = [(towns[at:] + towns[:at])[::way] for at in range(9) for way in (1, -1)]
    assert len({problem.fitness_of(" ".join(tour)) for tour in tours}) == 1


def test_the_bundled_tours_known_best_is_the_shortest():
    section = scenario_of("tour").problem
    first, *others = section.data["points"]
    lengths = (sum(map(round, map(math.dist, (first, *tour), (*tour, first)))) for tour in permutations(others))
    assert section.known_best == min(lengths)


@pytest.mark.parametrize(
    ("fitness", "variable", "words"),
    [
        ("tour_length(p)", CITIES, ["tour_length takes", "square matrix"]),
        ("tour_length(p, points)", CITIES, ["4 by 4", "4 by 2"]),
        ("tour_length(p, d)", permutation(3), ["3 by 3", "fixed start"]),
        ("tour_length(p, d, 5)", permutation(3), ["1 to 4"]),
        ("tour_length(p, d, p[1])", permutation(3), ["1 to 4"]),
        ("tour_length(p, d*p[1])", CITIES, ["same for every member"]),
        ("tour_length(p, distances(d))", CITIES, ["a list of points"]),
        ("attacks(p[1])", CITIES, ["one row"]),
        ("atacks(p)", CITIES, ["attacks"]),
        ('matches(p, "ab")', letters("ab", 3), ["3 and 2 places", "count"]),
        ('matches(p, "aba)', letters("ab", 3), ["quot"]),
        ("ones(p)", integer(0, 1, count=3), ["ones"]),
    ],
)
def test_refusals(fitness, variable, words):
    with pytest.raises(InputError) as refusal:
        problem_of(fitness, variable, data={"d": MATRIX, "points": POINTS})
    assert all(word in str(refusal.value) for word in ["problem.fitness", *words]), refusal.value


def test_the_working_names_the_legs_and_the_attacking_queens():
    route = scene_of(problem_of("tour_length(p, d, 1)", permutation([2, 3, 4]), data={"d": MATRIX}))
    assert route.working("3 2 4") == "The legs: 1 to 3 is 5; 3 to 2 is 4; 2 to 4 is 5; and back from 4 to 1 is 4."
    board = scene_of(problem_of("6 - attacks(p)", integer(1, 4, count=4)))
    assert board.attacks("1 2 4 1") == [(1, 2), (1, 4)] and attacks("1 2 4 1") == 2
    assert "2 pairs of queens, in columns 1 and 2; 1 and 4" in board.working("1 2 4 1")
    assert scene_of(problem_of("sum(d)*p[1]", permutation(6), data={"d": STREETS})) is None


TABLE = ",A,B,C,D\nA,0,3,5,4\nB,3,0,4,5\nC,5,4,0,3\nD,4,5,3,0\n"
SHUFFLED_TABLE = ",C,A,D,B\nC,0,5,3,4\nA,5,0,4,3\nD,3,4,0,5\nB,4,3,5,0\n"
PLACES = "City,x,y\nC,3,4\nA,0,0\nD,0,4\nB,3,0\n"


def run_tours(cli, tmp_path, lines, file, items="ABCD"):
    """Two tours, of 14 and 18."""
    tours = ["".join(city for city in tour if city in items) for tour in ("ABCD", "ACBD")]
    (tmp_path / "cities.csv").write_text(file, "utf-8")
    (tmp_path / "mine.toml").write_text(
        f'[problem]\n{lines}\nvariables.p = {{ kind = "permutation", of = {list(items)} }}\n'
        f"[ga]\ngenerations = 0\nelitism = 0\n[given]\npopulation = {tours}\n",
        "utf-8",
    )
    return cli("run", "mine.toml", "--json", "-o", "t.jsonl")


@pytest.mark.parametrize(
    ("lines", "file", "items"),
    [
        (f'fitness = "tour_length(p, d)"\ndata.d = {MATRIX}', "", "ABCD"),
        ('fitness = "tour_length(p, d)"\ndata.d = "cities.csv"', TABLE, "ABCD"),
        ('fitness = "tour_length(p, d)"\ndata = "cities.csv"', SHUFFLED_TABLE, "ABCD"),
        ('fitness = "tour_length(p, d)"\ndata.d = "cities.csv"', "0,3,5,4\n3,0,4,5\n5,4,0,3\n4,5,3,0\n", "ABCD"),
        ('fitness = "tour_length(p, distances(at))"\ndata.at = "cities.csv"', PLACES, "ABCD"),
        ('fitness = "tour_length(p, d)"\nterms.d = "round(distances(at))"\ndata = "cities.csv"', PLACES, "ABCD"),
        ('fitness = "km"\nterms.km = "tour_length(p, d)"\ndata.d = "cities.csv"', SHUFFLED_TABLE, "ABCD"),
        ('fitness = "tour_length(p, d, 1)"\ndata.d = "cities.csv"', TABLE, "BCD"),
        ('fitness = "tour_length(p, distances(at), 1)"\ndata.at = "cities.csv"', "x,y\n0,0\n3,0\n3,4\n0,4\n", "BCD"),
    ],
)
def test_distances_come_inline_from_a_table_or_from_coordinates(cli, tmp_path, lines, file, items):
    result = run_tours(cli, tmp_path, lines, file, items)
    assert (result.code, result.err) == (0, "")
    assert (result.json["best"]["fitness"], result.json["fitsum"]) == (18, 14 + 18)
    (tmp_path / "cities.csv").unlink()
    assert cli("audit", "t.jsonl").code == 0


def test_figures_in_a_file_of_cities_that_no_tour_uses_get_a_warning(cli, tmp_path):
    lines = 'fitness = "tour_length(p, distances(at))"\ndata.at = "cities.csv"'
    result = run_tours(cli, tmp_path, lines, "City,x,y,People\nA,0,0,9\nB,3,0,8\nC,3,4,7\nD,0,4,6\n")
    assert result.json["fitsum"] == 32 and all(word in result.err for word in ("cities.csv", "People", "not used"))


@pytest.mark.parametrize(
    ("file", "words"), [(TABLE.replace("D", "E"), ["D"]), (TABLE.replace("B,3,0,4", "B,3,0,far"), ["far"])]
)
def test_a_table_that_does_not_fit_the_cities_is_refused_with_its_file(cli, tmp_path, file, words):
    result = run_tours(cli, tmp_path, 'fitness = "tour_length(p, d)"\ndata.d = "cities.csv"', file)
    assert result.code == 2 and all(word in result.err for word in ["mine.toml: line 3", "cities.csv", *words])
