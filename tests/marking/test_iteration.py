"""The lambda iteration as students work it. Their figures come from the plain loops here, never from the product."""

import itertools
import re

import pytest
from helpers import marks_of, scenario_of, with_verdict

# Saadat, Power System Analysis, example 7.7. The full matrix is made up around its diagonal.
UNITS = [(200, 7, 0.008, 10, 85), (180, 6.3, 0.009, 10, 80), (140, 6.8, 0.007, 10, 70)]
DEMAND = 150
NO_LOSS = [[0] * 3] * 3
DIAGONAL = [[0.0218, 0, 0], [0, 0.0228, 0], [0, 0, 0.0179]]
FULL = [[0.0218, 0.0093, 0.0028], [0.0093, 0.0228, 0.0017], [0.0028, 0.0017, 0.0179]]
HEADINGS = ["λ", "P1", "P2", "P3", "PL", "ΔP", "Σ∂P/∂λ", "Δλ"]
PLACES = [4, 3, 3, 3, 3, 3, 2, 4]


def scenario(matrix=DIAGONAL, units=UNITS, demand=DEMAND, **more):
    rows = [dict(zip(("a", "b", "c", "Pmin", "Pmax"), unit, strict=False)) for unit in units]
    loss = {} if matrix is NO_LOSS else {"loss": {"B": matrix, "base_mva": 100}}
    return scenario_of({"dispatch": {"demand": demand, "cost": "a + b*P + c*P^2", "units": rows, **loss, **more}})


def trials(matrix, lam=7.5, passes=200, keeps=round, base=100, two=2, counts_loss=True):
    """Three rows by the gradient method. `keeps` is what the student carries on with."""
    b_mw, outputs, rows = [[each / base for each in row] for row in matrix], [0.0] * 3, []
    for _ in range(3):
        for _, (i, (_, b, c, low, high)) in itertools.product(range(passes), enumerate(UNITS)):
            others = sum(b_mw[i][j] * outputs[j] for j in range(3) if j != i)
            outputs[i] = min(max((lam * (1 - two * others) - b) / (2 * c + two * lam * b_mw[i][i]), low), high)
        outputs = [keeps(each, 3) for each in outputs]
        loss = keeps(sum(outputs[i] * b_mw[i][j] * outputs[j] for i in range(3) for j in range(3)), 3)
        error, slope = keeps(DEMAND + loss * counts_loss - sum(outputs), 3), 0
        for i, (_, b, c, _, _) in enumerate(UNITS):
            others = sum(b_mw[i][j] * outputs[j] for j in range(3) if j != i)
            slope += (c * (1 - 2 * others) + b_mw[i][i] * b) / (2 * (c + lam * b_mw[i][i]) ** 2)
        step = keeps(error / keeps(slope, 2), 4)
        figures = zip([lam, *outputs, loss, error, slope, step], PLACES, strict=True)
        rows.append([f"{value:.{places}f}" for value, places in figures])
        lam += step
    return rows


def unrounded(value, places):
    return value


def as_table(rows):
    return "\n".join(",".join(row) for row in [["k", *HEADINGS], *([str(at), *row] for at, row in enumerate(rows, 1))])


def across(rows):
    return "\n".join(",".join(each) for each in [("Iteration", "1", "2", "3"), *zip(HEADINGS, *rows, strict=True)])


def as_lines(rows):
    return "\n\n".join("\n".join(map("{} = {}".format, HEADINGS, row)) for row in rows)


LAYOUTS = [as_table, across, as_lines]


def causes(marks):
    return {mark.cause for mark in marks.slips}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("keeps", [round, unrounded])
@pytest.mark.parametrize(("matrix", "passes"), [(NO_LOSS, 1), (DIAGONAL, 1), (FULL, 200), (FULL, 1)])
def test_right_work_is_ticked_whole(layout, keeps, matrix, passes):
    marks = marks_of(layout(trials(matrix, passes=passes, keeps=keeps)), scenario(matrix))
    assert (marks.slips, marks.unchecked) == ([], [])
    assert marks.checked == 3 * len(HEADINGS) - 1  # all but the first guess


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("column", range(len(HEADINGS)))
def test_a_slip_in_any_figure_is_its_one_cross(layout, column):
    rows = trials(DIAGONAL, lam=7.3)
    rows[1][column] = re.sub("[1-9]", lambda digit: "456789123"[int(digit[0]) - 1], rows[1][column], count=1)
    assert with_verdict(marks_of(layout(rows), scenario()), "wrong") == [rows[1][column]]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_losses_left_out_of_the_balance(layout):
    rows = trials(DIAGONAL, counts_loss=False)
    marks = marks_of(layout(rows), scenario())
    assert with_verdict(marks, "wrong") == [row[5] for row in rows]
    assert causes(marks) == {"the loss left out of the balance"}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_factor_two_left_out_of_the_incremental_loss(layout):
    rows = trials(DIAGONAL, lam=8, two=1)[1:] * 2
    marks = marks_of(layout(rows[:3]), scenario())
    assert {mark.role for mark in marks.slips} >= {"output:1", "output:2", "output:3"}
    assert {mark.cause for mark in marks.slips if "output" in mark.role} == {
        "a missing factor 2 in the incremental loss"
    }


def test_per_unit_coefficients_used_on_megawatts():
    outputs = [
        (30 - b) / (2 * c + 2 * 30 * own) for (_, b, c, *_), own in zip(UNITS, (0.0218, 0.0228, 0.0179), strict=True)
    ]
    marks = marks_of("λ,P1,P2,P3\n30," + ",".join(f"{each:.3f}" for each in outputs), scenario())
    assert len(marks.slips) == 3 and causes(marks) == {"per unit taken for MW"}


@pytest.mark.parametrize(("measure", "slip"), [("MW", "0.0118"), ("pu", "26.09")])
def test_a_loss_in_per_unit_taken_for_megawatts(measure, slip):
    sheet = f"λ = 7.5\nP1 = 25.95\nP2 = 56.02\nP3 = 41.95\nPL = 0.0118 {measure}\nΔP = 26.09 MW"
    marks = marks_of(sheet, scenario())
    assert with_verdict(marks, "wrong") == [slip]
    assert marks.slips[0].cause.startswith("per unit taken for MW")


SAADAT = """λ(1) = 8.0
P1(1) = 51.3136 MW
P2(1) = 78.5292 MW
P3(1) = 71.1575 MW
PL(1) = 2.886
ΔP(1) = -48.1139
Σ(∂P/∂λ) = 152.4924
Δλ(1) = -0.31552
λ(2) = 8.0 - 0.31552 = 7.6845
"""


def test_a_trial_may_pass_a_limit_but_the_answer_may_not():
    marks = marks_of(SAADAT + "P1 = 35.3728, P2 = 64.3821, P3 = 52.8015", scenario())
    assert (marks.slips, marks.unchecked) == ([], [])
    assert marks_of(SAADAT + "\nUnit  Output\n1     35.37\n2     64.38\n3     52.80", scenario()).slips == []
    marks = marks_of(SAADAT.split("PL")[0], scenario())
    assert with_verdict(marks, "wrong") == ["71.1575"] and causes(marks) == {"a limit not applied"}


def test_an_output_that_is_said_to_pass_its_limit_is_no_slip():
    marks = marks_of("λ = 8\nP1 = 51.31\nP2 = 78.53\nP3 = 71.16 > 70, so P3 = 70\nTotal = 199.84", scenario())
    assert marks.slips == [] and [mark.role for mark in marks.cells if mark.text == "71.16"] == ["raw-output:3"]


def test_any_lambda_may_be_tried_and_the_report_says_how_far_the_last_is_off():
    marks = marks_of("lambda,P1,P2,P3,Total\n7.2,12.5,50,28.57,91.07\n7.8,50,80,70,200", scenario(NO_LOSS))
    assert marks.slips == [] and with_verdict(marks, "input") == ["7.2", "7.8"]
    assert any("miss the balance by 50 MW" in note for note in marks.notes)


def test_one_wrong_output_does_not_move_a_round_lambda():
    """With the factor 2 left out, 130.43 is what P1 would be at λ = 20.85, which rounds down to 20."""
    units, matrix = [(250, 14, 0.02), (300, 16, 0.025)], [[0.03, 0], [0, 0.02]]
    marks = marks_of("lambda = 20\nP1 = 130.43 MW\nP2 = 74.07 MW", scenario(matrix, units, 260))
    assert [(mark.text, round(mark.expected, 2)) for mark in marks.slips] == [("130.43", 115.38), ("74.07", 68.97)]


def test_the_statement_of_the_problem_holds_no_outputs():
    statement = "".join(
        f"C{at} = {a} + {b} P{at} + {c} P{at}^2     {low} <= P{at} <= {high}\n"
        for at, (a, b, c, low, high) in enumerate(UNITS, 1)
    )
    method = "PL = 0.0218 P1^2 + 0.0228 P2^2 + 0.0179 P3^2\nP1 = (λ - 7)/(0.016 + 0.000436 λ)\n\n"
    answer = "\nUnit,Output\n1,35.0907\n2,64.1318\n3,52.4767\n"
    for work in (as_lines(trials(DIAGONAL)), answer.replace(",", "    ")):
        marks = marks_of(statement + method + work, scenario())
        assert marks.slips == [] and marks.checked >= 3


def test_a_demand_of_1000_is_no_chromosome_and_a_price_is_no_quotient(cli, tmp_path):
    (tmp_path / "s.toml").write_text(
        '[dispatch]\ndemand = 1000\nincremental_cost = "b + d*P"\nunits = [{ b = 5, d = 0.01 }, { b = 6, d = 0.01 }]'
    )
    (tmp_path / "s.txt").write_text(
        "PD = 1000\nλ = Rs 10/MWh\nP1 = (10 - 5)/0.01 = 500\nP2 = (10 - 6)/0.01 = 400\nΔP = 1000 - 900 = 100\n"
        "λ = Rs 10.5/MWh\nP1 = 550\nP2 = 460\nΔP = 1000 - 1010 = -10",
        "utf-8",
    )
    cells = cli("verify", "s.txt", "--scenario", "s.toml", "--json").json["cells"]
    assert [(cell["figure"], cell["expected"]) for cell in cells if cell["verdict"] == "wrong"] == [("460", 450)]


def test_an_absurd_lambda_is_left_unchecked():
    rows = trials(DIAGONAL)
    rows[1][0] = "1e308"
    assert "1e308" in with_verdict(marks_of(as_table(rows), scenario()), "unchecked")


def test_simultaneous_equations_are_not_outputs():
    (lam, *outputs, _, _, _, _), *_ = trials(FULL)
    sheet = f"λ = {lam}\n0.01927 P1 + 0.001395 P2 + 0.00042 P3 = 0.5\n" + ", ".join(
        map("P{} = {}".format, "123", outputs)
    )
    marks = marks_of(sheet, scenario(FULL))
    assert marks.slips == [] and [mark.text for mark in marks.cells if "output" in (mark.role or "")] == outputs


def test_an_answer_by_unit_follows_the_last_trial():
    rows = trials(DIAGONAL)[:2]
    answer = "\n\nUnit,Output (MW)\n" + "\n".join(f"{at},{each}" for at, each in enumerate(rows[-1][1:4], 1))
    assert marks_of(as_table(rows) + answer, scenario()).slips == []


def test_a_table_by_unit_with_penalty_factors():
    rows = ["λ = 7.678935", "", "Unit,P (MW),∂PL/∂P,Penalty factor"]
    for at, (output, own) in enumerate(
        zip((35.0907, 64.1318, 52.4767), (0.000218, 0.000228, 0.000179), strict=True), 1
    ):
        slope = (2 if at != 2 else 1) * own * output
        rows.append(f"{at},{output},{slope:.5f},{1 / (1 - slope):.5f}")
    marks = marks_of("\n".join(rows), scenario())
    assert with_verdict(marks, "wrong") == ["0.01462"] and with_verdict(marks, "carried") == ["1.01484"]
    assert causes(marks) == {"a missing factor 2 in the incremental loss"}


def test_a_column_of_loss_coefficients_is_not_one_of_outputs():
    sheet = "Unit,b,c,B (pu)\n1,7,0.008,0.0218\n2,6.3,0.009,0.0228\n3,6.8,0.007,0.0179"
    assert marks_of(sheet, scenario(units=[unit[:3] for unit in UNITS])).slips == []


@pytest.mark.parametrize("sign", [lambda error: error, lambda error: -error, abs])
def test_a_population_of_lambdas_may_give_its_error_any_sign(sign):
    rows = ["String,λ,P1,P2,P3,PL,Error,Fitness"]
    for bits in ("0011", "0110", "1001", "1011"):
        lam = 7 + int(bits, 2) / 15
        *figures, error = map(float, trials(DIAGONAL, lam=lam, keeps=unrounded)[0][:6])
        rows.append(",".join([bits, *map(str, figures), str(sign(error)), f"{1 / (1 + abs(error)):.4f}"]))
    marks = marks_of("\n".join(rows), scenario(bits=4, lambda_range=[7, 8]))
    assert (marks.slips, marks.unchecked) == ([], [])


def test_a_slip_in_the_cost_of_a_member_with_a_slack_unit():
    rows = ["Individual,P2,P3,P1 (slack),Total cost"]
    for at, genes in enumerate([(60.5, 40.2), (55.1, 62.3), (71.4, 33.9), (48.2, 51.7)], 1):
        outputs = (DEMAND - sum(genes), *genes)
        cost = sum(a + b * p + c * p**2 for (a, b, c, *_), p in zip(UNITS, outputs, strict=True)) + 300 * (at == 3)
        rows.append(f"{at},{genes[0]},{genes[1]},{outputs[0]:.1f},{cost:.2f}")
    marks = marks_of("\n".join(rows), scenario(NO_LOSS, encoding="outputs", balance="slack", slack_unit=1))
    assert with_verdict(marks, "wrong") == [rows[3].split(",")[-1]]


def test_words_among_the_coefficients_are_no_spins():
    sheet = """unit     a      b       c     e      f  Pmin  Pmax
   1   520   7.80  abc   280  0.032   abc   550
   2   330   7.90  0.0021   190  0.041   100   380
Initial population (N = 5)
"""
    marks = marks_of(sheet, scenario_of("x-squared"))
    assert not any(mark.role == "spin" for mark in marks.cells)


ZONES = "dispatch.units.1.zones=[[200, 320]]"


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("dispatch-losses", []),
        ("dispatch-losses", ["dispatch.iteration.method=interpolation", f"dispatch.loss.B={FULL}"]),
        ("dispatch-losses", ["dispatch.encoding=outputs", "dispatch.balance=slack", f"dispatch.loss.B={FULL}"]),
        ("dispatch-valve-points", [ZONES, "dispatch.units.2.P0=300", "dispatch.units.2.UR=50"]),
        ("dispatch-valve-points", ["dispatch.bits=6"]),
    ],
)
def test_our_own_tables_get_no_cross(cli, tmp_path, name, settings):
    options = [part for each in (*settings, "ga.population=4", "ga.generations=1") for part in ("--set", each)]
    (tmp_path / "shown.txt").write_text(cli("show", name, *options).out, "utf-8")
    assert cli("export", name, *options, "-o", "report.xlsx").code == 0
    for sheet in ("shown.txt", "report.xlsx"):
        counts = cli("verify", sheet, "--scenario", name, *options, "--json").json["counts"]
        assert not counts.get("wrong") and counts["right"] > 100
