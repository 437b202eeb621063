"""What is called the exact optimum is one."""

from itertools import product

import pytest
from problems import published, systems
from problems.published import COST, units
from problems.systems import COSTS, LIMITS, LOSSES, problem_of, random_section
from pytest import approx

from tracer import InputError
from tracer.problems.dispatch import optimum

pytestmark = pytest.mark.filterwarnings("error")


def exact_of(section):
    return problem_of(section).dispatch.exact


@pytest.mark.parametrize(
    ("section", "outputs", "lam", "loss", "cost"),
    [
        (published.NO_LIMITS, [400, 250, 150], 8.5, 0, 6682.5),
        (published.SIMPLE_LOSS, [35.0907, 64.1318, 52.4767], 7.678935, 1.6991, 1592.6495),
        (published.INCREMENTAL_LOSS, [128.5712, 124.9994], 24.999975, 16.5305, None),
        (published.LINEAR, [1000, 300, 200], None, 0, 90000),
        (published.ZONES, [447.504, 173.318, 263.463, 139.065, 165.473, 87.135], 13.541172, 12.9582, 15449.8995),
    ],
)
def test_published_optima(section, outputs, lam, loss, cost):
    exact = exact_of(section)
    assert exact.outputs == approx(outputs, abs=6e-4) and exact.loss == approx(loss, abs=6e-5) and exact.is_feasible
    assert exact.lam == approx(lam, abs=1e-6) if lam else 50 <= exact.lam <= 100
    assert cost is None or exact.cost == approx(cost, abs=6e-5)


def test_the_published_cost_with_valve_points():
    found = problem_of(published.VALVE_POINTS).dispatch.schedule({"P1": 300.2669, "P2": 400, "P3": 149.7331})
    assert found.cost == approx(8234.0717, abs=1e-3) and found.is_feasible


@pytest.mark.parametrize(
    ("cost", "why"),
    [
        (published.VALVE_POINTS["cost"], "not a sum of powers"),
        ("a + b*P - c*P^2", "unit 1 is not convex"),
        ("b*P + c*P^2 - 2e-6*P^3", "unit 1 is not convex"),
        ("b*P + (P - 350)^4/1e9 - (P - 350)^2/1e5", "unit 1 is not convex"),  # only between its limits
        ("b*P if P < 300 else c*P^2", "not a sum of powers"),
    ],
)
def test_no_optimum_is_claimed_for_a_cost_that_is_not_convex(cost, why):
    problem = problem_of(published.VALVE_POINTS | {"cost": cost})
    assert problem.dispatch.exact is None and problem.known_best is None and why in problem.dispatch.why_unproved


def assert_optimal(section, exact, least):
    assert systems.may_run(section, exact.outputs) and abs(systems.error(section, exact.outputs)) < 1e-6
    assert exact.cost == approx(systems.cost(section, exact.outputs)) and exact.cost == approx(least, rel=1e-8)


@pytest.mark.parametrize(("costs", "losses"), product(COSTS, LOSSES))
def test_random_systems_against_scipy(costs, losses):
    for limits in LIMITS:
        section = random_section(4, costs, losses, limits)
        if (least := systems.least_cost(section)) is None:
            with pytest.raises(InputError, match="prohibited zones"):
                exact_of(section)
        elif (exact := exact_of(section)) or losses != "indefinite":
            assert_optimal(section, exact, least)


@pytest.mark.parametrize(
    "kinds", [(1, "mixed", "asymmetric", "ramps"), (5, "linear", "asymmetric", "zones and no top")]
)
def test_units_that_cost_nothing_are_proved_beside_losses(kinds):
    section = random_section(*kinds)
    assert_optimal(section, exact_of(section), systems.least_cost(section))


def test_a_linear_unit_with_no_loss_sets_lambda():
    section = {"demand": 200, "cost": "b*P", "units": units("b Pmax", (8, 300), (10, 300)), "loss": {"B": [0.001, 0]}}
    exact = exact_of(section)  # 8 = 10 × (1 − 0.002 × P1)
    assert exact.outputs == approx([100, 110]) and exact.lam == approx(10)


def test_a_unit_with_no_top_that_takes_all_the_load_sets_lambda():
    for tenths in range(1000, 1020):
        rows = units("a b c Pmin", (0, 5.3, 0.004, 10.1), (0, 50, 0.006, 20.3), (0, 60, 0.006, 0.7))
        exact = exact_of({"demand": tenths / 10, "cost": COST, "units": rows})
        assert exact.lam == approx(5.3 + 0.008 * (tenths / 10 - 21))


def test_a_cost_that_is_all_but_linear_fills_before_dearer_units():
    rows = units("a b c Pmin Pmax", (0, 8, 1e-20, 0, 100), (0, 7, 0.01, 0, 200))
    assert exact_of({"demand": 120, "cost": COST, "units": rows}).outputs == approx([70, 50])


def test_a_ramp_that_just_reaches_a_limit_does():
    rows = [{"b": 1, "Pmin": 10.3, "Pmax": 50, "P0": 10.1, "UR": 0.2}, {"b": 2, "Pmax": 50}]
    assert exact_of({"demand": 30, "cost": "b*P", "units": rows}).outputs == approx([10.3, 19.7])


def test_a_zone_for_each_of_many_units_is_proved():
    # Alone, each would run at 100 MW, in its zone. An odd unit's nearer edge is the lower, and an even one's the upper.
    rows = [{"c": 1, "Pmax": 200, "zones": [[99, 110] if at % 2 else [90, 101]]} for at in range(60)]
    exact = exact_of({"demand": 6000, "cost": "c*P^2", "units": rows, "encoding": "outputs"})
    assert exact.outputs == approx([101, 99] * 30)


@pytest.mark.parametrize("seed", range(6))
def test_copies_of_units_with_zones_against_scipy(seed):
    section = random_section(seed, "quadratic", "none", "zones", 1)
    unit = section["units"][0] | {"Pmin": 0, "Pmax": 200, "zones": [[40, 130]], "P0": 100, "UR": 100, "DR": 100}
    section |= {"units": [unit] * 3 + [unit | {"b": 9}] * 2, "demand": 210 + 90 * seed}
    assert_optimal(section, exact_of(section), systems.least_cost(section))


def test_many_copies_of_a_unit_with_a_zone_are_proved():
    rows = [{"c": 1, "Pmax": 200, "zones": [[90, 110]]}] * 100
    exact = exact_of({"demand": 10_400, "cost": "c*P^2", "units": rows, "encoding": "outputs"})
    assert sorted(exact.outputs) == approx([90] * 30 + [110] * 70)


def test_a_search_that_is_cut_short_claims_nothing(monkeypatch):
    monkeypatch.setattr(optimum, "_MOST_WORK", 100)
    rows = [{"c": 1, "Pmax": 200, "zones": [[90, 110]]}] * 3
    dispatch = problem_of({"demand": 300, "cost": "c*P^2", "units": rows, "encoding": "outputs"}).dispatch
    assert dispatch.exact is None and "too many cases" in dispatch.why_unproved


def test_losses_that_are_not_convex_give_no_optimum():
    # The coordination equations hold at equal outputs, which are the dearest.
    rows = units("a b c Pmax", (0, 8, 1e-4, 300), (0, 8, 1e-4, 300))
    section = {"demand": 200, "cost": COST, "units": rows, "loss": {"B": [[0, 3e-4], [3e-4, 0]]}}
    assert exact_of(section | {"encoding": "outputs"}) is None


@pytest.mark.parametrize(("count", "losses", "limits"), [(1000, "none", "zones"), (200, "full", "plain")])
def test_the_largest_systems_obey_their_coordination_equations(count, losses, limits):
    section = random_section(2, "quadratic", losses, limits, count)
    exact = exact_of(section)
    assert systems.may_run(section, exact.outputs) and abs(systems.error(section, exact.outputs)) < 1e-6
    slopes = zip(
        systems.incremental_costs(section, exact.outputs),
        systems.incremental_losses(section, exact.outputs),
        strict=True,
    )
    ends = [sum(systems.spans(unit), ()) for unit in section["units"]]
    free = [cost / (1 - loss) for (cost, loss), p, own in zip(slopes, exact.outputs, ends, strict=True) if p not in own]
    assert len(free) > 5 and free == approx([exact.lam] * len(free))
