"""The outputs at one lambda, the range of lambda, and the classical iteration."""

from itertools import product

import numpy as np
import pytest
from problems import published, systems
from problems.published import COST, units
from problems.systems import problem_of, random_section
from pytest import approx

from tracer.problems.dispatch import coordination
from tracer.problems.dispatch.iteration import MOST_TRIALS

pytestmark = pytest.mark.filterwarnings("error")
METHODS = ["gradient", "interpolation", "bisection"]


def trials_of(section, **iteration):
    return problem_of(section | {"iteration": iteration}).dispatch.trials


@pytest.mark.parametrize(("losses", "limits"), product(systems.LOSSES[:5], ["plain", "none", "ramps", "fixed"]))
def test_outputs_obey_their_coordination_equations(losses, limits):
    section = random_section(7, "quadratic", losses, limits, 5) | {"encoding": "lambda", "k": 0.5}
    dispatch = problem_of(section).dispatch
    low, high = dispatch.lambda_range
    assert low <= dispatch.exact.lam <= high
    lambdas = np.linspace(low, high, 7)
    for lam, fitness in zip(lambdas.tolist(), dispatch.fitness({"lambda": lambdas}), strict=True):
        outputs = dispatch.schedule({"lambda": lam}).outputs
        assert systems.may_run(section, outputs)
        assert fitness == approx(1 / (1 + 0.5 * abs(systems.error(section, outputs))))
        pulls = lam * (1 - systems.incremental_losses(section, outputs)) - systems.incremental_costs(section, outputs)
        for unit, output, pull in zip(section["units"], outputs, pulls, strict=True):
            ((least, most),) = systems.spans(unit)
            assert abs(pull) < 1e-8 or output == approx(most if pull > 0 else least)


@pytest.mark.parametrize("copies", [1, 100])
def test_with_no_limits_one_step_of_lambda_is_a_small_share_of_the_demand(copies):
    section = published.NO_LIMITS | {"demand": 800 * copies, "units": published.NO_LIMITS["units"] * copies}
    dispatch = problem_of(section).dispatch
    totals = [dispatch.schedule({"lambda": end}).total / section["demand"] for end in dispatch.lambda_range]
    assert totals == approx([0.5, 1.5], abs=0.05)


def test_the_range_holds_the_answer_for_a_demand_below_0():
    rows = units("a b c Pmin", (0, 8, 0.01, -300), (0, 8, 0.01, -300))
    low, high = problem_of({"demand": -100, "cost": COST, "units": rows}).dispatch.lambda_range
    assert low < 7 < high


# Convex only while lambda is below 0.02/(2 × 0.0004) = 25.
BENT = {
    "demand": 100,
    "cost": COST,
    "units": units("a b c Pmax", (0, 8, 0.01, 500), (0, 90, 0.01, 500)),
    "loss": {"B": [[0, 4e-4], [4e-4, 0]]},
}


def test_the_range_and_the_first_guess_stop_where_the_loss_is_no_longer_convex():
    dispatch = problem_of(BENT).dispatch
    low, high = dispatch.lambda_range
    assert low < 10 < high < 25 and dispatch.trials[-1].lam == approx(10, abs=1e-4)


def test_saadats_first_trial_and_answer():
    dispatch = problem_of(published.SIMPLE_LOSS | {"iteration": {"start": 8}}).dispatch
    first, last = dispatch.trials[0], dispatch.trials[-1]
    assert first.found.outputs == approx([51.3136, 78.5292, 70], abs=5e-5)
    assert coordination.solved_raw_output(dispatch.system, 2, 8) == approx(71.1575, abs=5e-5)
    assert last.lam == approx(7.678935, abs=1e-5)


def test_each_method_takes_its_own_step():
    # The outputs rise by 1/0.008 + 1/0.012 + 1/0.018 MW for each 1 of lambda, so a straight line finds 8.5 at once.
    assert [each.lam for each in trials_of(published.NO_LIMITS, start=6)] == approx([6, 8.5])
    assert [each.lam for each in trials_of(published.NO_LIMITS, method="interpolation", start=[6, 7])] == approx(
        [6, 7, 8.5]
    )
    assert [each.lam for each in trials_of(published.NO_LIMITS, method="bisection", start=[6, 10])] == [
        6,
        10,
        8,
        9,
        8.5,
    ]


@pytest.mark.parametrize(("method", "start"), product(METHODS, [[], 0, -5, 1e4, [9, 9], [20, 30]]))
def test_the_iteration_finds_the_published_lambda_from_a_poor_start(method, start):
    for section, lam in [
        (published.NO_LIMITS, 8.5),
        (published.SIMPLE_LOSS, 7.678935),
        (published.INCREMENTAL_LOSS, 25),
    ]:
        last = trials_of(section, method=method, start=start)[-1]
        assert abs(last.found.error) <= 0.001 and last.lam == approx(lam, abs=1e-4)


@pytest.mark.parametrize("method", METHODS)
def test_the_iteration_ends_from_an_absurd_start(method):
    for section in (published.NO_LIMITS, published.SIMPLE_LOSS, published.INCREMENTAL_LOSS):
        assert len(trials_of(section, method=method, start=1e100)) <= MOST_TRIALS
