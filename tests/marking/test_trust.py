"""What makes a tick or a cross worth believing, on work that the product had no hand in."""

import pytest
from helpers import marks_of, scenario_of, with_verdict
from homework import STYLES, Homework, in_nonsense
from layouts import CASES, version

SEEDS = (1, 2, 3)


def verdicts(work, style, slip=None):
    return work.verdicts(marks_of(work.written(style, slip), scenario_of(work.scenario), ".md"))


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("seed", SEEDS)
def test_right_work_is_ticked_throughout(seed, style):
    assert set(verdicts(Homework(seed, size=6, generations=2), style)) == {"right"}


@pytest.mark.sweep
@pytest.mark.parametrize("style", STYLES)
def test_a_slip_in_any_ticked_figure_turns_its_tick_into_a_cross(style):
    work = Homework(1)
    assert set(verdicts(work, style)) == {"right"}
    missed = [
        (each.line, each.text) for at, each in enumerate(work.derived) if verdicts(work, style, each)[at] != "wrong"
    ]
    assert missed == []


@pytest.mark.sweep
@pytest.mark.parametrize("seed", SEEDS[1:])
def test_one_piece_of_work_gets_the_same_verdicts_however_it_is_written(seed):
    work = Homework(seed)
    for slip in work.derived[seed::5]:
        table, *others = (verdicts(work, style, slip) for style in STYLES)
        assert others == [table, table], (slip.line, slip.text)


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("seed", SEEDS)
def test_nonsense_for_every_word_makes_no_new_cross(seed, style):
    work = Homework(seed, generations=2)
    marks = marks_of(in_nonsense(work.written(style), seed), scenario_of(work.scenario), ".md")
    assert with_verdict(marks, "wrong") == []
    assert work.verdicts(marks).count("right") > 0.8 * len(work.derived)


@pytest.mark.parametrize("name", CASES)
def test_nor_does_it_in_any_layout(name):
    source, template = CASES[name]
    assert with_verdict(marks_of(in_nonsense(version(template, 1)[0]), scenario_of(source)), "wrong") == []
