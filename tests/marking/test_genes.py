"""Sheets of tours, whole numbers, letters and real numbers: the operators, their variants and the usual mistakes."""

import pytest
from helpers import marks_of, scenario_of, with_verdict

# Eiben and Smith's parents. The children below were worked by hand from each operator's definition.
PARENTS = "Parent 1: 1 2 3 | 4 5 6 7 | 8 9\nParent 2: 9 3 7 | 8 2 6 5 | 1 4\n"
PMX = ("9 3 2 4 5 6 7 1 8", "1 7 3 8 2 6 5 4 9")
ORDER = ("3 8 2 4 5 6 7 1 9", "3 4 7 8 2 6 5 9 1")
ORDER_FROM_THE_LEFT = ("9 3 8 4 5 6 7 2 1", "1 3 4 8 2 6 5 7 9")
CYCLE = ("1 3 7 4 2 6 5 8 9", "9 2 3 8 5 6 7 1 4")
ROADS = [[0, 7, 12, 9], [7, 0, 8, 14], [12, 8, 0, 5], [9, 14, 5, 0]]


def nine(**ga):
    data = {"p": [[at, at * at % 7] for at in range(9)]}
    variables = {"t": {"kind": "permutation", "of": 9}}
    problem = {"fitness": "tour_length(t, distances(p))", "goal": "min", "variables": variables, "data": data}
    return scenario_of({"problem": problem, "ga": {"population": 4, "elitism": 0, "crossover_rate": 1, **ga}})


def four_towns():
    variables = {"t": {"kind": "permutation", "of": list("ABCD")}}
    problem = {"fitness": "tour_length(t, d)", "goal": "min", "variables": variables, "data": {"d": ROADS}}
    return scenario_of({"problem": problem, "ga": {"population": 4, "elitism": 0}})


def crossing(children, title="Crossover"):
    return f"{title}\n{PARENTS}Child 1: {children[0]}\nChild 2: {children[1]}\n"


def slips(marks):
    return [(cell.text, cell.cause) for cell in marks.cells if cell.verdict == "wrong"]


@pytest.mark.parametrize(
    ("name", "children"), [("pmx", PMX), ("order", ORDER), ("order-left", ORDER_FROM_THE_LEFT), ("cycle", CYCLE)]
)
@pytest.mark.parametrize("order", [1, -1])
def test_the_children_are_right_in_either_order(name, children, order):
    marks = marks_of(crossing(children[::order]), nine(crossover=name))
    assert (with_verdict(marks, "right"), slips(marks)) == (list(children[::order]), [])


def test_a_row_is_marked_by_the_operator_that_it_names():
    rows = [("PMX", PMX[0]), ("OX", ORDER[0]), ("PMX", ORDER[0])]
    sheet = "Operator,Parent 1,Parent 2,Cuts,Child\n"
    sheet += "".join(f"{name},1 2 3 4 5 6 7 8 9,9 3 7 8 2 6 5 1 4,3 and 7,{child}\n" for name, child in rows)
    children = [cell for cell in marks_of(sheet, nine(crossover="cycle")).cells if cell.heading == "Child"]
    assert [(cell.verdict, cell.shown) for cell in children][1:] == [("right", ORDER[0]), ("wrong", PMX[0])]
    assert children[0].verdict == "right"


def test_another_books_variant_is_the_cause_and_its_setting_adopts_it(cli, tmp_path):
    (tmp_path / "s.txt").write_text(crossing(ORDER_FROM_THE_LEFT), "utf-8")
    (tmp_path / "p.toml").write_text('[problem]\nfitness = "t[1]"\nvariables.t = { kind = "permutation", of = 9 }\n')
    result = cli("verify", "s.txt", "--scenario", "p.toml")
    assert result.code == 1 and "--set ga.crossover=order-left" in result.out
    assert cli("verify", "s.txt", "--scenario", "p.toml", "--set", "ga.crossover=order-left").code == 0


def test_a_repeated_city_is_named():
    ((text, cause),) = slips(marks_of(crossing(("3 8 2 4 5 6 7 1 4", ORDER[1])), nine(crossover="order")))
    assert text == "3 8 2 4 5 6 7 1 4" and "repeated city" in cause


def test_a_tour_left_open_is_named():
    # 7 + 8 + 5 + 9, 12 + 8 + 14 + 9, 7 + 14 + 5 + 12, and 14 + 9 + 12 without the 8 home.
    sheet = "Tour,Length\nA B C D,29\nA C B D,43\nA B D C,38\nB D A C,35\n"
    ((text, cause),) = slips(marks_of(sheet, four_towns()))
    assert text == "35" and "left open" in cause


def test_an_inversion_with_only_its_ends_swapped_is_named():
    sheet = "Before mutation,Positions,After mutation\n1 2 3 4 5 6 7 8 9,2 to 6,1 6 3 4 5 2 7 8 9\n"
    (cell,) = (cell for cell in marks_of(sheet, nine(mutation="inversion")).cells if cell.verdict == "wrong")
    assert (cell.shown, cell.cause) == ("1 6 5 4 3 2 7 8 9", "only the ends of the inversion swapped")


def test_a_real_gene_past_its_bound_is_named():
    variables = {"x": {"kind": "real", "min": -4, "max": 4, "count": 2}}
    scenario = scenario_of({"problem": {"fitness": "sum(x^2)", "variables": variables}, "ga": {"mutation": "gaussian"}})
    sheet = "Before mutation,Gene,Step,After mutation\n(1.5; 3.2),2,1.1,(1.5; {})\n"
    assert with_verdict(marks_of(sheet.format(4), scenario), "right") == ["1.5; 4"]
    ((_, cause),) = slips(marks_of(sheet.format(4.3), scenario))
    assert "bounds" in cause


@pytest.mark.parametrize(
    ("scenario", "sheet"),
    [
        ("x-squared", crossing(PMX)),
        ("tour", "String,Fitness\n01101,169\n11000,576\n01000,64\n10011,361\n"),
        ("queens", "Word,Score\nPLOKWS,2\nGRANEX,3\nMBUDYT,1\nPXQZET,3\n"),
    ],
)
def test_a_sheet_of_another_kind_of_gene_is_told_so_and_not_marked(cli, tmp_path, scenario, sheet):
    (tmp_path / "s.txt").write_text(sheet, "utf-8")
    result = cli("verify", "s.txt", "--scenario", scenario)
    assert result.code == 2 and "genes are not the scenario's" in result.err and "✗" not in result.out


def test_an_exam_question_is_marked_with_no_scenario(cli, tmp_path):
    second = "Second pair, PMX\nParent 1: 2 1 | 3 4 5 | 6 7 8 9\nParent 2: 9 8 | 7 6 1 | 2 3 4 5\n"
    second += "Child 1: 9 8 3 4 5 2 7 6 1\nChild 2: 2 5 7 6 1 4 3 9 8\n"  # the second should end 8 9
    (tmp_path / "s.txt").write_text(crossing(PMX, "PMX") + crossing(CYCLE, "Cycle crossover") + second, "utf-8")
    cells = cli("verify", "s.txt", "--json").json["cells"]
    children = [cell for cell in cells if (cell["role"] or "").startswith("child")]
    assert [cell["verdict"] for cell in children] == ["right"] * 5 + ["wrong"]
    assert children[-1]["expected"] == "2 5 7 6 1 4 3 8 9"


def test_with_no_scenario_the_goal_and_the_bounds_make_no_cross(cli, tmp_path):
    sheet = "Tour,km\n" + "".join(f"T{n},{tour},{km}\n" for n, tour, km in ((1, "A B C D E", 29), (2, "A C B D E", 43)))
    sheet = sheet.replace("Tour,km", "Name,Tour,km") + "T3,B D A E C,38\nT4,E D A C B,51\n\n"
    (tmp_path / "t.txt").write_text(
        sheet + "Tournament 1: T1 vs T2, winner T1\nTournament 2: T3 vs T4, winner T3\n", "utf-8"
    )
    assert "✗" not in cli("verify", "t.txt").out
    (tmp_path / "r.csv").write_text(
        "Before mutation,Gene,Step,After mutation\n(1.5; 3.2),2,1.1,(1.5; 4)\n(0.3; 2.2),1,0.4,(0.7; 2.2)\n"
    )
    counts = cli("verify", "r.csv", "--json").json["counts"]
    assert counts["wrong"] == 0 and counts["right"] == 1


def test_a_sheet_of_tours_is_replayed_with_its_own_draws(cli, tmp_path):
    assert cli("exercise", "tour", "--seed", 3, "-o", "blank.csv", "--answers", "key.csv").code == 0
    assert cli("verify", "key.csv", "--scenario", "tour", "--save-scenario", "own.toml").code == 0
    assert cli("exercise", "own.toml", "-o", "b.csv", "--answers", "again.csv").code == 0
    mutation = [
        (tmp_path / name).read_text("utf-8").split("Mutation for generation 1")[1] for name in ("key.csv", "again.csv")
    ]
    mutants = [[row.split(",")[-1] for row in text.split("\n\n")[0].splitlines()[2:6]] for text in mutation]
    assert mutants[0] == mutants[1] and all(mutants[0])
