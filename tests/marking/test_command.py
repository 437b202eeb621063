"""`verify` with no scenario, its report, the files that it writes, and the sheet's own run."""

import pytest
from helpers import log_of, marks_of, of_type, scenario_of, trace_of, with_verdict
from homework import STYLES, Homework
from openpyxl import load_workbook

from tracer.marking.own_run import own_run
from tracer.marking.run_links import step_of

RIGHT = b"Chromosome,x,Fitness\n01101,13,169\n11000,24,576\n"
ODD_COLUMN = b"Chromosome,x,Mystery\n01101,13,7\n11000,24,99\n"
SQUARE = ("--fitness", "x^2")


def test_the_first_line_gives_the_coverage(cli):
    clean, partly = (cli("verify", "-", *SQUARE, stdin=sheet) for sheet in (RIGHT, ODD_COLUMN))
    assert clean.out.startswith("Checked 4 figures, and left none unchecked. Nothing is wrong.\n")
    assert partly.out.startswith("Checked 2 figures, and could not check 2 (lines 2-3).")
    assert "Nothing is wrong" not in partly.out


def test_strict_fails_on_what_is_unchecked(cli):
    codes = [
        cli("verify", "-", *SQUARE, *flag, stdin=each).code
        for each in (RIGHT, ODD_COLUMN)
        for flag in ([], ["--strict"])
    ]
    assert codes == [0, 0, 0, 1]


def test_the_short_report_shows_only_the_records_around_a_slip(cli):
    work = Homework(1, size=6)
    sheet = work.written("list", work.derived[1]).encode()
    short, full = (cli("verify", "-", "--fitness", "x^2 + 100", *flag, stdin=sheet).out for flag in ([], ["--full"]))
    assert "C2:" in short and "C3:" not in short and "flipping" not in short
    assert "C3:" in full and "flipping" in full


@pytest.mark.parametrize("then", ["0110|1 × 1100|0", "p(A) = 169/1170 = 0.144\n\nCut at 4: 01101 × 11000"])
def test_parents_in_a_line_are_not_further_members(cli, then):
    members = "A = 01101, f = 169\nB = 11000, f = 576\nC = 01000, f = 64\nD = 10011, f = 361\n\n"
    assert "4 members" in cli("verify", "-", *SQUARE, stdin=f"{members}{then} → 01100, 11001\n".encode()).out


def test_what_is_read_off_the_sheet_is_stated(cli):
    # -1 + 5 × 3/15 = 0 and -1 + 15 × 3/15 = 2
    sheet = b"Minimise it.\n\nChromosome,x,f(x)\n0101,0.0,0.0\n1111,2.0,4.0\n0000,-1.0,1.1\n"
    result = cli("verify", "-", *SQUARE, "--range", "x=-1..2", stdin=sheet)
    assert "Read off the sheet: 4 bits; 3 members; less is better." in result.out
    assert result.code == 1 and "1.1 should be 1" in result.out


@pytest.mark.parametrize("style", STYLES)
def test_with_no_fitness_all_else_is_checked(cli, style):
    work = Homework(2)
    mutant = work.steps[4][1][0][2]
    cells = cli("verify", "-", "--json", stdin=work.written(style, mutant).encode()).json["cells"]
    assert [cell["figure"] for cell in cells if cell["verdict"] == "wrong"] == [work.spoiled(mutant)]
    assert {cell["verdict"] for cell in cells if cell["role"] in ("share", "member", "child2")} == {"right"}


@pytest.mark.parametrize("headings", ["String,f(x),pselect", "Zork,Blib,Quax"])
def test_with_no_fitness_the_sum_of_the_written_ones_is_checked(cli, headings):
    sheet = f"{headings}\n01101,169,0.209\n11000,576,0.712\n01000,64,0.079\nSum,890,1\n"
    cells = cli("verify", "-", "--json", stdin=sheet.encode()).json["cells"]
    assert [(cell["figure"], cell["expected"]) for cell in cells if cell["verdict"] == "wrong"] == [("890", 809)]
    assert [cell["verdict"] for cell in cells if cell["role"] == "fitness"] == ["input"] * 3


def test_a_wheel_of_the_sheets_own_is_not_crossed_without_a_scenario(cli):
    # The weights are the fitness plus 100.
    sheet = b"Chromosome,Fitness,Probability\n01101,169,0.243\n11000,576,0.610\n01000,64,0.148\n"
    assert cli("verify", "-", *SQUARE, stdin=sheet).code == 0
    assert cli("verify", "-", *SQUARE, "--set", "ga.weight=fitness + 100", "--strict", stdin=sheet).code == 0


@pytest.mark.parametrize(
    ("arguments", "cure"),
    [
        (["--fitness", "x^"], "--fitness"),
        ([*SQUARE, "--range", "x=2..1"], "swap them"),
        ([*SQUARE, "--range", "wide"], "NAME=LOW..HIGH"),
        (["--fitness", "x + y"], "problem.variables.x.bits"),
        ([*SQUARE, "--scenario", "x-squared"], "in place of --scenario"),
        ([*SQUARE, "-o", "marked.pdf"], ".html"),
        (["--save-scenario", "run.toml"], "Add --fitness"),
    ],
)
def test_a_refusal_names_its_cure(cli, arguments, cure):
    result = cli("verify", "-", *arguments, stdin=RIGHT)
    assert result.code == 2 and cure in result.err


def test_the_marked_sheet_keeps_text_as_text(cli, tmp_path):
    (tmp_path / "s.csv").write_text("Chromosome,Fitness,<script>\n01101,169,=A1\n11000,567,<b>\n")
    for suffix in ("html", "md", "xlsx"):
        assert cli("verify", "s.csv", *SQUARE, "-o", f"m.{suffix}").code == 1
    page, text = ((tmp_path / f"m.{suffix}").read_text("utf-8") for suffix in ("html", "md"))
    assert "567&nbsp;✗" in page and "<script>" not in page and "567 ✗" in text and "| <b>" not in text
    cells = [cell for row in load_workbook(tmp_path / "m.xlsx").active for cell in row if cell.value]
    assert "567 ✗" in [cell.value for cell in cells] and {cell.data_type for cell in cells} == {"s"}
    assert cli("verify", "s.csv", *SQUARE, "-o", "m.md").code == 2


@pytest.mark.parametrize("style", STYLES)
def test_the_saved_scenario_runs_the_sheet_done_right(cli, tmp_path, style):
    work = Homework(3, generations=2)
    sheet = work.written(style, work.derived[1]).encode()
    cli("verify", "-", "--fitness", "x^2 + 100", "--save-scenario", "run.toml", stdin=sheet)
    generated = [event["bits"] for event in of_type(log_of(scenario_of(tmp_path / "run.toml")), "generated")]
    assert generated == [row[1].text for step, rows in work.steps if step == "members" for row in rows]


@pytest.mark.parametrize(("step", "column", "table"), [(2, 1, "selection"), (3, 3, "crossover"), (4, 2, "mutation")])
def test_a_slip_leads_to_its_own_step_of_the_sheets_run(step, column, table):
    work = Homework(1)
    entry = work.steps[step][1][1][column]
    marks = marks_of(work.written("list", entry), scenario_of(work.scenario), ".md")
    trace = trace_of(own_run(marks).plan.scenario)
    found, at = step_of(marks, marks.slips[0], trace)
    kind = {"selection": "selected", "crossover": "crossed", "mutation": "mutated"}[table]
    log = log_of(own_run(marks).plan.scenario)
    assert found == table and log[at - 1] is of_type(log, kind)[1]


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("x-squared", []),
        ("one-child", []),
        ("replace-worst", ["--no-working"]),
        ("knapsack", ["--generation", "1"]),
        ("sine-best-random", []),
        ("two-variables", ["--table", "survival"]),
        ("dispatch-optional", []),
    ],
)
def test_the_output_of_show_is_a_valid_sheet(cli, name, options):
    size = {"ga__population": 4} if name.startswith(("sine", "two", "dispatch")) else {}
    settings = [part for key, value in size.items() for part in ("--set", f"{key.replace('__', '.')}={value}")]
    shown = cli("show", name, *options, *settings, "--set", "ga.generations=2").out
    marks = marks_of(shown, scenario_of(name, ga__generations=2, **size))
    assert with_verdict(marks, "wrong") == [] and marks.checked > 5 * len(marks.unchecked)


def test_a_slip_in_the_working_under_a_table_is_found(cli):
    shown = cli("show", "x-squared").out.replace("fitness = 24^2 = 576", "fitness = 24^2 = 567", 1)
    assert with_verdict(marks_of(shown, scenario_of("x-squared")), "wrong") == ["567"]
