import re

import pytest
from helpers import scenario_of, trace_of
from worksheets import marked_form

from tracer.export.markdown import markdown
from tracer.scenario.build import build_plan
from tracer.teaching.exercises import worked_exercise
from tracer.teaching.practice.session import Practice
from tracer.teaching.worksheets.worksheet import Worksheet

UNITS = [{"b": 7, "c": 0.008, "Pmin": 10, "Pmax": 85}, {"b": 6.3, "c": 0.009, "Pmin": 10, "Pmax": 80}]
LOSS = {"base_mva": 100, "B": [[0.02, 0.001], [0.001, 0.03]]}
OUTPUTS = {"encoding": "outputs"}


def scenario(**more):
    section = {"demand": 100, "cost": "b*P + c*P^2", "units": UNITS} | more
    return scenario_of({"dispatch": section, "ga": {"population": 4, "generations": 1, "start": "random"}})


@pytest.mark.parametrize(
    ("more", "needed"),
    [
        ({"loss": LOSS}, ["Loss: P·B·P, per unit", "Pi × Bij × Pj", "divided by 100", "(Bij + Bji) × Pj", "in turn"]),
        ({"loss": LOSS | {"B0": [0.01, 0], "B00": 0.001}}, ["B0i × Pi", "plus B0i", "B00 multiplied by 100"]),
        (OUTPUTS | {"loss": LOSS}, ["the fraction solves a quadratic", "same fraction of its room"]),
        (OUTPUTS | {"units": [{"b": 7, "c": 0.008}] * 2}, ["no Pmax has room"]),
        (OUTPUTS | {"cost": "b*P + sin(c*P)", "balance": "slack"}, ["radians", "has no gene"]),
    ],
)
def test_a_worksheet_states_each_rule_once_and_its_key_has_no_slip(more, needed):
    trace = worked_exercise(build_plan(scenario(**more)), 1)
    blank = markdown(Worksheet(trace).form(is_key=False).as_document()).decode()
    assert [blank.count(each) for each in needed] == [1] * len(needed)
    assert marked_form(trace, Worksheet(trace).form(is_key=True)).points.share == 1


@pytest.mark.parametrize("more", [{}, {"balance": "slack"}, {"loss": LOSS}, {"demand": 160, "balance": "slack"}])
def test_practice_asks_for_the_first_cost_and_does_not_give_it_away(more):
    trace = trace_of(scenario(**OUTPUTS, **more))
    practice, fitness = Practice(trace, 1), trace.state(2).event.fitness
    text = " ".join(practice.question.text)
    assert (practice.question.step, practice.question.skill) == (2, "fitness")
    assert all(abs(float(each) - fitness) > 1 for each in re.findall(r"\d+\.?\d*", text + practice.hint()))
    output, others, missed = map(float, re.findall(r"(?:gives|units cost|missed by) (\d+(?:\.\d+)?)", text))
    assert practice.answer(f"{7 * output + 0.008 * output**2 + others + 1000 * missed:.2f}").right
