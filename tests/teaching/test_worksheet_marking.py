"""A worksheet is marked by its own exercise, headings and precision."""

from itertools import chain

import numpy as np
import pytest
from helpers import ROOT, scenario_of
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import runs
from worksheets import CROSSOVER, FIRST, MUTATION, NEXT, SELECTION, SURVIVAL, Sheet, marked_form, work_x_squared

from tracer.scenario.build import build_plan
from tracer.sheets.small_print import as_small_print
from tracer.teaching.exercises import worked_exercise
from tracer.teaching.worksheets.worksheet import Worksheet

SAMPLES = ROOT / "tests" / "samples"
EXERCISE = ["exercise", "x-squared", "--seed", 7, "--set", "ga.mutation_rate=0.1"]


@pytest.fixture
def blank(cli, tmp_path):
    assert cli(*EXERCISE, "-o", "blank.csv").code == 0
    return Sheet(tmp_path / "blank.csv")


@pytest.fixture
def verified(cli, tmp_path):
    def verify(sheet, **style):
        result = cli("verify", sheet.save(tmp_path / "mine.csv", **style), "--json")
        found = result.json
        lost = round((1 - found["score"]) * 62)  # 23 boxes in the first table, 8 in each of three, and 15 in the last
        return result.code, lost, found

    return verify


def slips_in(found):
    return [(each["table"], each["row_label"], each["column"]) for each in found["cells"] if each["verdict"] == "wrong"]


def flip_first(bits):
    return "10"[int(bits[0])] + bits[1:]


def test_a_sheet_worked_apart_from_the_program_has_full_marks(blank, verified):
    code, lost, found = verified(work_x_squared(blank))
    assert (code, lost, found["faults"]) == (0, 0, [])
    assert found["counts"]["right"] + found["counts"]["rounding"] == 62


@pytest.mark.parametrize(
    ("place", "slip"),
    [
        ((FIRST, 2, "x"), lambda x: x + 9),
        ((FIRST, 1, "Fitness"), lambda f: f + 500),
        ((FIRST, "Sum", "Fitness"), lambda total: total - 100),
        ((FIRST, 1, "Share"), lambda share: share / 3),
        ((FIRST, 2, "Cumulative"), lambda end: end + 0.2),
        ((SELECTION, 1, "Member"), lambda place: place % 4 + 1),
        ((SELECTION, 3, "Parent"), flip_first),
        ((CROSSOVER, 2, "Parent"), flip_first),
        ((CROSSOVER, 1, "Child"), flip_first),
        ((MUTATION, 4, "After mutation"), flip_first),
        ((NEXT, 3, "Chromosome"), flip_first),
    ],
)
def test_a_slip_costs_its_own_box_and_what_is_carried_from_it_earns_credit(blank, verified, place, slip):
    code, lost, found = verified(work_x_squared(blank, {place: slip}))
    assert (code, lost, found["faults"]) == (1, 1, [])
    assert [each[1:] for each in slips_in(found)] == [(str(place[1]), place[2])]
    assert found["counts"]["carried"] > 0


@pytest.mark.parametrize(
    ("written", "verdict"),
    [
        *(
            (each, "right")
            for each in ("{:.4f}", "{:.9f}", "{:.2%}", "≈ {:.5f}", "f/sum = {:.4f}", "{:.4f} (least)", "{:.4f}°")
        ),
        ("{:.2f}", "wrong"),
        ("#DIV/0!", "wrong"),
        ("see the back", "unchecked"),
    ],
)
def test_the_stated_precision_binds_however_a_figure_is_written(blank, verified, written, verdict):
    fitness = [int(bits, 2) ** 2 for bits in blank.column(FIRST, "Chromosome")]
    _, lost, found = verified(work_x_squared(blank).put(FIRST, 1, "Share", written.format(fitness[0] / sum(fitness))))
    (cell,) = (each for each in found["cells"] if (each["table"], each["row"], each["column"]) == (1, 1, "Share"))
    assert (cell["verdict"], lost) == (verdict, int(verdict != "right"))
    assert ("fewer decimal places" in (cell["cause"] or "")) == (written == "{:.2f}")


@pytest.mark.parametrize("written", ["member {}", "#{}", "№{}", "No. {}", "{}.0"])
def test_a_member_may_be_named_in_words(blank, verified, written):
    sheet = work_x_squared(blank)
    assert verified(sheet.put(SELECTION, 1, "Member", written.format(sheet.get(SELECTION, 1, "Member"))))[:2] == (0, 0)


def test_a_sheet_saved_in_another_locale_with_its_zeros_lost_reads_the_same(blank, verified):
    sheet = work_x_squared(blank)
    for row in (row for row in sheet.rows if len(row) > 1):
        row[1:] = [str(int(cell)) if cell.isdigit() else cell.replace(".", ",") for cell in row[1:]]
    assert verified(sheet, delimiter=";", encoding="cp1252")[:2] == (0, 0)


def test_rows_and_columns_of_rough_work_are_passed_over(blank, verified):
    sheet = work_x_squared(blank)
    start = sheet.rows.index([FIRST]) + 1
    for at, row in enumerate(sheet.rows[start : start + 8]):
        row.insert(3, f"16+8+{at}" if at else "my sums")
    sheet.rows.insert(start + 2, ["", "check this", "99"])
    assert verified(sheet)[:2] == (0, 0)


def test_changed_chromosomes_are_flagged_and_work_from_them_earns_nothing(blank, verified, tmp_path):
    for at in range(1, 5):
        blank.put(FIRST, at, "Chromosome", "00001")
    code, lost, found = verified(work_x_squared(blank))
    assert code == 1 and found["faults"][0].startswith("3 givens changed")  # one was 00001 before
    key = work_x_squared(Sheet(tmp_path / "blank.csv"))
    assert lost + 3 == sum(map(str.__ne__, chain(*blank.rows), chain(*key.rows))) > 50


def test_a_column_that_rounds_to_one_figure_is_no_filler(cli, tmp_path):
    flat = ["--set", "problem.fitness=1000 + x", "--set", "problem.known_best=1031"]
    cli(*EXERCISE, *flat, "-o", "b.csv", "--answers", "key.csv")
    key = Sheet(tmp_path / "key.csv")
    for at in range(1, 5):
        key.put(FIRST, at, "Expected", 1)
    found = cli("verify", key.save(tmp_path / "mine.csv"), "--json").json
    assert (found["counts"]["wrong"], found["faults"]) == (4, [])


def test_a_child_set_against_the_wrong_parent_is_told_so(cli, tmp_path):
    cli(*EXERCISE, "--set", "ga.survival=better", "-o", "b.csv", "--answers", "key.csv")
    key = Sheet(tmp_path / "key.csv")
    key.put(SURVIVAL, 1, "Parent", key.get(CROSSOVER, 2, "Parent"))
    assert "the wrong parent compared" in cli("verify", key.save(tmp_path / "mine.csv")).out


def test_one_figure_in_every_box_earns_nothing(blank, verified):
    for row in (row for row in blank.rows if len(row) > 1):
        row[:] = [cell or "0" for cell in row]
    assert verified(blank)[1] == 62


def test_missing_tables_and_empty_boxes_earn_nothing_and_fail(cli, blank, verified, tmp_path):
    assert "nothing to check" in cli("verify", "blank.csv").err
    first = int(blank.get(FIRST, 1, "Chromosome"), 2)
    code, lost, found = verified(Sheet(tmp_path / "blank.csv").put(FIRST, 1, "x", first))
    assert (code, lost, found["faults"]) == (1, 61, ["61 boxes left empty."])
    code, lost, found = verified(work_x_squared(blank).without(SELECTION, CROSSOVER, MUTATION, NEXT))
    assert (code, lost) == (1, 39) and found["faults"][0].startswith("4 tables missing")
    assert "Nothing is wrong" not in cli("verify", "mine.csv").out


def test_a_string_of_the_wrong_length_is_wrong_and_what_rests_on_it_is_not_crossed(blank, verified):
    _, _, found = verified(work_x_squared(blank, {(NEXT, 1, "Chromosome"): lambda bits: bits + "11"}))
    assert slips_in(found) == [(5, "1", "Chromosome")] and "could not be marked" in found["faults"][0]


def test_damaged_small_print_names_the_cure_and_a_named_scenario_still_marks_the_sheet(cli, blank, tmp_path):
    sheet = work_x_squared(blank)
    sheet.rows = [row for row in sheet.rows if not (row and row[0].startswith("GAT1") and "-2-" in row[0])]
    result = cli("verify", sheet.save(tmp_path / "mine.csv"))
    assert result.code == 2 and "small print" in result.err and "--scenario" in result.err
    assert cli("verify", "mine.csv", "--scenario", "x-squared", "--set", "ga.mutation_rate=0.1").code == 0


@pytest.mark.parametrize(
    "stamp",
    [b"[]", b"{", b'{"ga": {"population": 1}}', b'{"problem": {"fitness": "x", "variables": {"x": {"bits": 3}}}}'],
)
def test_small_print_that_holds_no_exercise_is_refused(cli, tmp_path, stamp):
    (tmp_path / "odd.md").write_text("\n".join(as_small_print(stamp)), "utf-8")
    result = cli("verify", "odd.md")
    assert result.code == 2 and "odd.md: its small print" in result.err


def test_another_scenario_overrules_a_worksheet_and_says_so(cli, blank, tmp_path):
    work_x_squared(blank).save(tmp_path / "mine.csv")
    assert cli("verify", "mine.csv", "--scenario", "x-squared", "--json").json["score"] == 1
    other = cli("verify", "mine.csv", "--scenario", "x-squared", "--set", "problem.fitness=x^3")
    assert other.code == 1 and "This is a worksheet" in other.out and "GAT1" not in other.out


def test_replay_opens_a_worksheet_with_no_options(cli, blank, tmp_path):
    sheet = work_x_squared(blank, {(FIRST, 1, "Fitness"): lambda f: f + 7})
    result = cli("replay", sheet.save(tmp_path / "mine.csv"))
    assert result.code == 0 and "Your sheet, marked" in result.out and "1 slip found" in result.out
    assert all(f"{bits} " in result.out.split("Your sheet")[0] for bits in sheet.column(NEXT, "Chromosome"))
    assert "--sheet" in cli("replay", ROOT / "tests" / "sheets" / "x-squared.csv").err


@pytest.mark.parametrize("name", ["unstamped-key.md", "unstamped-key.xlsx"])
def test_a_worksheet_from_before_the_small_print_is_marked_with_its_scenario(cli, name):
    result = cli("verify", SAMPLES / name, "--scenario", "x-squared", "--set", "ga.mutation_rate=0.1", "--json")
    assert result.code == 0 and result.json["counts"]["right"] > 100


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("worksheet-1-*")), ids=lambda path: path.name)
def test_a_stored_key_of_each_format_keeps_its_full_marks(cli, path):
    result = cli("verify", path, "--json")
    assert (result.code, result.json["score"]) == (0, 1)


def spoiled(text, column, encoding):
    if column.kind == "genes":
        others = encoding.to_strings(encoding.draw(np.random.PCG64(1), 9))
        return next(encoding.shown(each) for each in others if encoding.shown(each) != text)
    if column.role in ("member", "replaced-member", "mate", "rank", "j"):
        return "1" if text != "1" else "2"
    return {"kept": "rejected", "rejected": "kept"}.get(text) or f"{abs(float(text)) * 1.5 + 3:.4f}"


@settings(max_examples=settings().max_examples * 2)
@given(runs(start="random"), st.randoms(use_true_random=True))
def test_a_key_with_one_box_spoiled_loses_just_that_box(run, chance):
    trace = worked_exercise(build_plan(scenario_of(run[0])), chance.choice([1, 1, 2]))
    form = Worksheet(trace).form(is_key=True)
    grid = chance.choice([each for each in form.grids if each.asked])
    row, at = chance.choice(sorted(grid.asked))
    grid.all_rows[row][at] = spoiled(grid.all_rows[row][at], grid.columns[at], trace.problem.encoding)
    result = marked_form(trace, form)
    assert [(each.table_title, each.row, each.heading) for each in result.marks.slips] == [
        (grid.title, row + 1, grid.headings[at])
    ]
    assert (result.points.possible - result.points.earned, result.flags) == (1, [])
