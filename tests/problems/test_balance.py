"""The repair and the slack unit, against plain loops."""

import random
from itertools import product

import numpy as np
import pytest
from problems import published, systems
from problems.systems import problem_of, random_section
from pytest import approx

pytestmark = pytest.mark.filterwarnings("error")
SYSTEMS = list(product(["none", "diagonal", "per unit", "asymmetric"], ["plain", "some", "ramps", "fixed", "zones"]))


def nearest_span(unit, output):
    return min(systems.spans(unit), key=lambda span: max(span[0] - output, output - span[1]))


def held(unit, output):
    low, high = nearest_span(unit, output)
    return min(max(output, low), high)


def root(function, low, high):
    """By halving; `high` if the sign never changes."""
    is_above = function(low) > 0
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if (function(middle) > 0) == is_above else (low, middle)
    return high


def repaired(section, wanted):
    units = section["units"]
    start = list(map(held, units, wanted))
    spare = section["demand"] * (2 if "loss" in section else 1) - sum(systems.spans(unit)[0][0] for unit in units)
    ends = []
    for unit, output in zip(units, start, strict=True):
        low, high = nearest_span(unit, output)
        ends.append(low if systems.error(section, start) <= 0 else high if high < np.inf else low + spare)

    def moved(fraction):
        return [output + fraction * (end - output) for output, end in zip(start, ends, strict=True)]

    return moved(root(lambda fraction: systems.error(section, moved(fraction)), 0, 1))


def with_slack(section, wanted, slack):
    outputs = list(map(held, section["units"], wanted))
    needed = root(lambda output: systems.error(section, [*outputs[:slack], output, *outputs[slack + 1 :]]), -2000, 1500)
    outputs[slack] = held(section["units"][slack], needed)
    return outputs


def random_members(problem, count):
    chance, dispatch = random.Random(1), problem.dispatch
    ends = [(dispatch.system.lows[at], min(dispatch.system.reaches[at], 400)) for at in dispatch.balance.coded]
    genes = [
        [chance.choice([*each, chance.uniform(*each), chance.uniform(*each)]) for each in ends] for _ in range(count)
    ]
    return dict(zip(dispatch.gene_names, np.array(genes).T, strict=True))


@pytest.mark.parametrize("balance", [{}, {"balance": "slack", "slack_unit": 1}], ids=["repair", "slack"])
@pytest.mark.parametrize(("losses", "limits"), SYSTEMS)
def test_outputs_and_fitness(losses, limits, balance):
    section = random_section(2, "cubic", losses, limits, 4) | balance | {"penalty": 500}
    problem = problem_of(section)
    members = random_members(problem, 12)
    for at, fitness in enumerate(problem.dispatch.fitness(members)):
        values = {name: float(genes[at]) for name, genes in members.items()}
        wanted = [values.get(f"P{number}", 0) for number in range(1, 5)]
        right = with_slack(section, wanted, 0) if balance else repaired(section, wanted)
        found, error = problem.dispatch.schedule(values), systems.error(section, right)
        assert found.outputs == approx(right, abs=1e-7) and systems.may_run(section, found.outputs)
        assert found.error == approx(error, abs=1e-7) and found.is_feasible == (abs(error) < 1e-6)
        assert fitness == approx(systems.cost(section, right) + 500 * abs(error))


@pytest.mark.parametrize(
    "section",
    [
        published.VALVE_POINTS,
        published.ZONES | {"balance": "slack"},
        random_section(2, "cubic", "full", "zones", 37),
        random_section(2, "quadratic", "full", "plain", 9) | {"encoding": "lambda"},
    ],
)
def test_fitness_does_not_depend_on_the_batch(section):
    problem = problem_of(section)
    members = {"lambda": np.linspace(5, 20, 300)} if section["encoding"] == "lambda" else random_members(problem, 300)
    together, fresh = problem.dispatch.fitness(members).tolist(), problem_of(section).dispatch
    for start, size in [(299, 1), (0, 1), (5, 2), (10, 7), (100, 64)]:
        batch = {name: genes[start : start + size] for name, genes in members.items()}
        assert fresh.fitness(batch).tolist() == together[start : start + size]


def test_a_slack_unit_that_cannot_balance_is_not_said_to():
    rows = published.units("b Pmax", (8, 400), (9, 400))
    section = {"demand": 300, "cost": "b*P", "units": rows, "loss": {"B": [0.002, 0]}, "balance": "slack"}
    dispatch = problem_of(section).dispatch
    found = dispatch.schedule({"P2": 0})  # P − 0.002 P² is at most 125, at P = 250
    assert found.outputs == approx([250, 0]) and found.error == approx(175) and not found.is_feasible
    assert "has no root. The error is least at P = 250" in dispatch.working({"P2": 0})[0]
