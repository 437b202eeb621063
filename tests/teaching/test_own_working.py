"""Working typed into the tables. The figures are Goldberg's, or are worked here by plain arithmetic."""

import re

import pytest
from helpers import ROOT, one_round, scenario_of
from hypothesis import assume, given
from hypothesis import strategies as st
from strategies import SLOW, integer, letters, runs
from worksheets import CROSSOVER, FIRST, MUTATION, NEXT, SELECTION

from tracer.errors import InputError
from tracer.scenario.build import build_plan
from tracer.teaching.working import words
from tracer.teaching.working.own import OwnWorking
from tracer.teaching.working.saved import open_working, own_file, save_working
from tracer.teaching.working.typed import plain_draw
from tracer.teaching.worksheets.verdict_words import goes_on


def working_of(source="x-squared", **changes):
    return OwnWorking.of_run(build_plan(scenario_of(source, **changes)), 1)


def box(working, title, heading, row):
    table = next(each for each in working.tables if each.title == title)
    return table, row - 1, [column.heading for column in table.columns].index(heading)


def fill(working, title, heading, *texts, first=1):
    for row, text in enumerate(texts, first):
        working.enter(*box(working, title, heading, row), text)


def verdicts(working, title, heading, *rows):
    return [working.mark_at(*box(working, title, heading, row)).verdict for row in rows]


def column(working, title, heading):
    """As given, or as it should be."""
    table, _, at = box(working, title, heading, 1)
    return [row[at].slot.true if row[at].slot else row[at].text for row in table.rows if row[at].slot or row[at].text]


def test_goldbergs_table_as_he_prints_it_from_the_bottom_up():
    working = working_of()
    fill(working, NEXT, "Fitness", "144", "625", "729", "256", "1754", "439", "729")
    fill(working, CROSSOVER, "Child", "0 1 1 0 | 0", "11001", "11|011", "10000")
    fill(working, FIRST, "Expected", "0.58", "1.97", "0.22", "1.23")
    fill(working, FIRST, "Share", "0.14", "0,49", "0.06", "31%")
    fill(working, FIRST, "Fitness", "169", "24^2 = 576", "64", "361", "1,170", "293", "576")
    assert working.entered == {"right": 25, "rounding": 1}


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        *[
            (each, "right")
            for each in (
                "0.14",
                "0.144",
                "0.144444",
                ".14",
                "14.4 %",
                "169/1170",
                "169/1170 = 0.144",
                "14.4",
                "13²/(169+576+64+361)",
                "0,5778÷4",
                "0.144 rough",
            )
        ],
        *[(each, "unchecked") for each in ("0.1", "0", "a seventh", "1e999")],
        *[
            (each, "wrong")
            for each in ("0.16", "0.147", "0.1449", "15.4", "13^2/1179", "1", "-0.14", "169/1171", "0.2")
        ],
    ],
)
def test_a_figure_is_judged_to_the_places_that_it_has(typed, verdict):
    working = working_of()
    fill(working, FIRST, "Share", typed)
    assert verdicts(working, FIRST, "Share", 1) == [verdict]


@pytest.mark.parametrize("typed", ["292½", "292 1/2", "1170/4", "1170 x 0.25", "|-292.5|", "292.5 kg"])
def test_a_figure_may_be_a_fraction_or_arithmetic_or_have_a_unit(typed):
    working = working_of()
    fill(working, FIRST, "Fitness", typed, first=6)
    assert working.entered == {"right": 1}


@pytest.mark.parametrize(
    ("verdict", "ways"),
    [
        (
            True,
            "kept|Keep|yes|child|survives|stays|keep child|reject parent|replaces parent",
        ),
        (
            True,
            "not rejected|better than parent|parent is replaced by child|accepted (169 > 64)|ja|goes on",
        ),
        (
            False,
            "rejected|no|parent|dies|out|keep parent|parent stays|child worse than parent|discard child",
        ),
        (
            False,
            "not kept|does not replace parent|rejected, so the parent stays|loses to parent|parent wins",
        ),
        (True, "parent replaced|parent dies|child beats parent"),
        (False, "replaced by parent|parent survives"),
        (False, "kept: no|kept? no|survives: No.|keep = no|rejected: no improvement|rejected, no"),
        (True, "rejected? no|kept: yes"),
        (None, "maybe|12|rejected - no|kept not"),
    ],
)
def test_verdicts_in_words(verdict, ways):
    assert [each for each in ways.split("|") if goes_on(each) is not verdict] == []


@pytest.mark.parametrize(
    ("variable", "members", "child", "typed"),
    [
        (integer(0, 10, count=3), ["6 2 3", "4 0 1"], "6 0 1", "601"),
        (letters("EHJLOY", 3), ["HEY", "JOY"], "HOY", "h oy"),
    ],
)
def test_genes_of_one_character_may_be_grouped_in_any_way(variable, members, child, typed):
    data = one_round(variable, members, {"sites": [1]}, crossover="one-point")
    working = working_of(data)
    fill(working, CROSSOVER, "Child", typed)
    assert column(working, CROSSOVER, "Child")[0] == child and working.entered == {"right": 1}
    assert "draws" not in str(words.about(working, *box(working, CROSSOVER, "Child", 1)))


@pytest.mark.parametrize(
    ("role", "typed", "plain"),
    [
        *[("spin", each, "0.12") for each in ("12%", "0,12", ".12", "3/25")],
        *[("site", each, "1, 3") for each in ("1-3", "1 and 3", "1 & 3", "(1,3)", "after 1 to 3")],
        *[("flips", "bit 4", "4"), ("flips", "0", "none"), ("flips", "2-5; 1 4", "2, 5; 1, 4"), ("site", "1.5", "1.5")],
        *[
            ("mask", "000 111", "000111"),
            ("mix", "0,7", "0.7"),
            ("mix", "0,7; 2/5", "0.7, 0.4"),
            ("mix", "0.1,0.2", "0.1, 0.2"),
        ],
    ],
)
def test_draws_as_people_type_them(role, typed, plain):
    assert plain_draw(typed, role, working_of().plan.problem.encoding) == plain


def test_a_new_letter_may_be_typed_in_either_case():
    working = working_of(one_round(letters("EHJLOY", 3), ["HEY", "JOY"], {"sites": [0]}, crossover="one-point"))
    fill(working, MUTATION, "Position", "2")
    fill(working, MUTATION, "New value", "o")
    assert column(working, MUTATION, "After mutation")[0] == "HOY"


@pytest.mark.parametrize(
    ("typed", "verdict"), [("34.17", "right"), ("34.15", "unchecked"), ("34.25", "wrong"), ("35.17", "wrong")]
)
def test_a_length_from_rounded_legs_is_neither_ticked_nor_crossed(typed, verdict):
    legs = (
        "sqrt(50) + sqrt(40) + sqrt(37) + sqrt(18) + sqrt(40) + sqrt(x + 4)"  # 7.07 + 6.32 + 6.08 + 4.24 + 6.32 + 4.12
    )
    working = working_of(problem__fitness=legs)
    fill(working, FIRST, "Fitness", typed)
    assert verdicts(working, FIRST, "Fitness", 1) == [verdict]


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [("3.25", "right"), *[(each, "unchecked") for each in ("3.3", "3.2", "3")], ("3.4", "wrong"), ("4", "wrong")],
)
def test_a_half_may_be_rounded_either_way(typed, verdict):
    working = working_of(problem__fitness="x", given__population=["00001", "00010", "00100", "00110"])
    fill(working, FIRST, "Fitness", typed, first=6)
    assert verdicts(working, FIRST, "Fitness", 6) == [verdict]


def test_a_tick_shows_its_working_only_once_that_tells_no_other_answer():
    working = working_of()
    fill(working, FIRST, "Fitness", "576", first=7)
    assert "361" not in str(words.about(working, *box(working, FIRST, "Fitness", 7)))
    fill(working, FIRST, "Fitness", "169", "576", "64", "361")
    assert "361" in str(words.about(working, *box(working, FIRST, "Fitness", 7)))


def test_a_later_entry_can_show_that_an_earlier_one_only_carried_a_slip():
    working = working_of()
    fill(working, FIRST, "Fitness", "484")
    assert verdicts(working, FIRST, "Fitness", 1) == ["wrong"]
    fill(working, FIRST, "x", "22")
    assert verdicts(working, FIRST, "x", 1) + verdicts(working, FIRST, "Fitness", 1) == ["wrong", "carried"]
    assert "bits read from the right" in words.about(working, *box(working, FIRST, "x", 1))[0].text


def test_neither_a_cross_nor_a_hint_tells_the_answer():
    working = working_of()
    fill(working, FIRST, "Fitness", "196")
    here = box(working, FIRST, "Fitness", 1)
    assert "169" not in str([words.about(working, *here), words.hint(working, *here)])
    assert "196 should be 169" in words.answer(working.mark_at(*here))[0].text
    for table in working.worksheet.to_work:
        for row, at, _ in table.asked_boxes():
            answer = working.mark_at(table, row, at).shown
            assert not words.hint(working, table, row, at)[0].text.endswith((f"= {answer}.", f": {answer}."))


def test_chromosomes_and_draws_of_ones_own():
    working = working_of()
    fill(working, FIRST, "x", "13")
    fill(working, FIRST, "Chromosome", "01100", "1 1 0 0 1", "00101", "10011")
    assert verdicts(working, FIRST, "x", 1) == ["wrong"]
    # The wheel's slots end at 144, 769, 794 and 1155.
    fill(working, SELECTION, "Spin", "0.1", "0,68", "0.7", "0.6657")
    assert column(working, SELECTION, "Spin") == ["0.1", "0.68", "0.7", "0.6657"]
    assert column(working, SELECTION, "Member") == [1, 3, 4, 2]
    fill(working, CROSSOVER, "Site", "2", "2", "none")
    fill(working, MUTATION, "Bits flipped", "1, 5", first=3)
    assert column(working, NEXT, "Chromosome") == ["01101", "00100", "00010", "11001"]
    fill(working, SELECTION, "Spin", "none")
    fill(working, SELECTION, "Member", "4")
    assert column(working, SELECTION, "Parent") == ["10011", "00101", "10011", "11001"]


@pytest.mark.parametrize(
    ("title", "heading", "typed", "said"),
    [
        (FIRST, "Chromosome", "1101", "has 4 bits"),
        (FIRST, "Chromosome", "01201", "0"),
        (SELECTION, "Spin", "30", "from 0 to 1. On a wheel of 100 write 30%"),
        (SELECTION, "Member", "5", "from 1 to 4"),
        (CROSSOVER, "Site", "5", "4"),
        (CROSSOVER, "Pair", "2", "stays as it is"),
        (MUTATION, "Bits flipped", "6", "1 to 5"),
    ],
)
def test_an_input_that_cannot_be_used_is_refused_and_changes_nothing(title, heading, typed, said):
    working = working_of()
    before = working.plan
    with pytest.raises(InputError, match=said):
        fill(working, title, heading, typed)
    assert working.plan is before and working.is_saved


def test_a_chromosome_with_no_fitness_is_refused():
    working = working_of(problem__fitness="ln(x)")
    with pytest.raises(InputError, match="00000"):
        fill(working, FIRST, "Chromosome", "00000")


def test_a_spin_that_the_run_and_the_hand_would_read_differently_is_refused():
    # The second slot ends at (0.7 + 0.1)/1, which in floating point is a hair below 0.8.
    working = working_of(problem__fitness="x/10", given__population=["00111", "00001", "00001", "00001"])
    fill(working, FIRST, "Chromosome", "00010", "00000", first=3)
    with pytest.raises(InputError, match="very edge"):
        fill(working, SELECTION, "Spin", "0.8")


def test_the_draw_that_was_typed_last_wins():
    working = working_of(ga__crossover_rate=0.6, ga__mutation_per="child", ga__mutation_rate=0.1)
    fill(working, CROSSOVER, "Draw", "0.9")
    assert column(working, CROSSOVER, "Site")[0] == "none"
    fill(working, CROSSOVER, "Site", "3")
    assert column(working, CROSSOVER, "Site")[0] == "3" and float(column(working, CROSSOVER, "Draw")[0]) < 0.6
    fill(working, MUTATION, "Draw", "0.5", "0.05")
    fill(working, MUTATION, "Bits flipped", "2", "none")
    assert [float(each) < 0.1 for each in column(working, MUTATION, "Draw")[:2]] == [True, False]


def test_a_scenarios_own_draws_are_not_shortened():
    assert column(working_of("equation"), SELECTION, "Spin")[:2] == ["0.201", "0.284"]


def test_a_generation_can_be_added_and_the_draws_before_it_stay():
    working = working_of()
    fill(working, SELECTION, "Spin", "0.123456")
    working.add_generation()
    assert (
        working.tables[-1].title == "Population of generation 2" and column(working, SELECTION, "Spin")[0] == "0.123456"
    )
    with pytest.raises(InputError, match="too many to work by hand"):
        working_of("onemax", ga__population=201)


@SLOW
@given(runs(generations=1, start="random"), st.data())
def test_any_draw_can_be_typed_over_and_then_stands_in_its_cell(run, data):
    """What is typed is the same cell of another seed's exercise."""
    try:
        working, other = (working_of(run[0] | {"seed": run[0]["seed"] + at}) for at in (0, 1))
    except InputError:
        assume(False)
    for _ in range(4):
        inputs = [
            (table.title, table.columns[at].heading, row + 1, boxes[at].text)
            for table in other.tables
            for row, boxes in enumerate(table.rows)
            for at in range(len(boxes))
            if other.is_input(table, row, at) and boxes[at].text
        ]
        title, heading, row, text = data.draw(st.sampled_from(inputs))
        try:
            fill(working, title, heading, text, first=row)
        except InputError as error:
            assert re.search("no mate|needs one|outside|new order", str(error)), (heading, text)
            continue
        table, row, at = box(working, title, heading, row)
        # A pair's draws stand in its first row, and a detail that is not typed is drawn.
        shown = [each[at].text for each in table.rows]
        assert text in shown or (text == "none" and not shown[row].strip("0")), (heading, text)
    for table in working.worksheet.to_work:
        for row, at, _ in table.asked_boxes():
            assert words.hint(working, table, row, at) and words.answer(working.mark_at(table, row, at))


def test_saved_working_opens_as_it_was_whatever_was_typed(tmp_path):
    working, path = working_of(), tmp_path / "w.toml"
    fill(working, SELECTION, "Spin", "0.3")
    fill(working, FIRST, "x", "13", '"quoted" \\ [x]\x07 五', first=2)
    save_working(working, path)
    again = open_working(path)
    assert again.plan == working.plan and again.entered == {"wrong": 1, "unchecked": 1}
    assert {place: text for place, text in again.typed.items() if text} == working.typed
    assert own_file(again) == path
    path.write_text("someone else's")
    assert own_file(again) is None


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_format_1_still_opens_however_it_is_saved(cli, tmp_path, encoding):
    text = (ROOT / "tests/samples/working-1/x-squared.toml").read_text("utf-8")
    (tmp_path / "w.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    found = cli("verify", "w.toml", "--json")
    assert found.code == 1 and [found.json["counts"][each] for each in ("right", "wrong", "carried")] == [5, 1, 1]
    assert cli("run", "w.toml").code == 0 and "Your sheet, marked" in cli("replay", "w.toml").out
    (tmp_path / "w.toml").rename(tmp_path / "w.toml.txt")
    assert "Your sheet, marked" in cli("replay", "w.toml.txt").out


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("format = 1", "format = 2", "Upgrade it"),
        ("format = 1", "", "Put back the line"),
        ('"x" = [', '"x" = [[], ', "a column is a list"),
        ('"13", ', '"13, ', "not valid TOML"),
        ("generations = 1", "generations = 3", "no exercise"),
    ],
)
def test_a_damaged_file_of_working_is_refused_with_the_cure(cli, tmp_path, old, new, said):
    (tmp_path / "w.toml").write_text(
        (ROOT / "tests/samples/working-1/x-squared.toml").read_text("utf-8").replace(old, new), "utf-8"
    )
    found = cli("verify", "w.toml")
    assert found.code == 2 and said in found.err and "w.toml" in found.err
