"""A [dispatch] that cannot run names the place and the cure, and one that looks like a slip is warned of."""

import pytest
from problems.published import COST, LINEAR, NO_LIMITS, SIMPLE_LOSS, VALVE_POINTS, ZONES, units
from problems.systems import resolved

from tracer.errors import KeyProblem
from tracer.scenario.load import resolve

pytestmark = pytest.mark.filterwarnings("error")
OUTPUTS = 'encoding = "outputs"'
BY_OUTPUTS = SIMPLE_LOSS | {"encoding": "outputs"}
SLACK = BY_OUTPUTS | {"balance": "slack"}
NO_TOP = NO_LIMITS | {"units": [unit | {"Pmin": 100} for unit in NO_LIMITS["units"]]}


def with_loss(section=SIMPLE_LOSS, **loss):
    return section | {"loss": loss}


def with_first(section, **columns):
    return section | {"units": [section["units"][0] | columns, *section["units"][1:]]}


@pytest.mark.parametrize(
    ("section", "key", "words"),
    [
        (NO_LIMITS | {"cost": None}, "", ["'cost' is missing", "incremental_cost"]),
        (NO_LIMITS | {"incremental_cost": "b"}, ".incremental_cost", ["Remove one"]),
        (NO_LIMITS | {"cost": None, "incremental_cost": "b/P"}, ".incremental_cost", ["polynomial"]),
        ({"demand": 9, "cost": "b + d*P", "units": units("b d", (16, 0.02))}, ".cost", ["call it incremental_cost"]),
        (VALVE_POINTS | {"encoding": "lambda"}, ".cost", ["unit 1", OUTPUTS]),
        (VALVE_POINTS | {"cost": "sqrt(P - 200)"}, ".cost", ["unit 1 at 100 MW", "Correct the formula"]),
        (LINEAR | {"encoding": "lambda"}, ".cost", ["linear", OUTPUTS]),
        (ZONES | {"encoding": "lambda"}, ".units", ["unit 1 has a prohibited zone", OUTPUTS]),
        (with_first(SIMPLE_LOSS, P0=200, DR=10), ".units", ["unit 1", "ramp limits", "Correct"]),
        (with_first(BY_OUTPUTS, zones=[[0, 90]]), ".units", ["unit 1", "all of 10 to 85"]),
        (NO_LIMITS | {"units": NO_LIMITS["units"] * 334}, ".units", ["1,000"]),
        (SIMPLE_LOSS | {"demand": 234}, ".demand", ["231.089", "after losses"]),
        (NO_TOP | {"demand": 200}, ".demand", ["below the 300 MW"]),
        (with_loss(NO_TOP, B=[1e-4] * 3) | {"demand": 200}, ".demand", ["outside the 297 to 7500 MW"]),
        (
            BY_OUTPUTS | {"units": [SIMPLE_LOSS["units"][0] | {"zones": [20, 80]}], "loss": None, "demand": 50},
            ".demand",
            ["zones"],
        ),
        (with_loss(B=SIMPLE_LOSS["loss"]["B"]), ".demand", ["base_mva = 100"]),
        (with_loss(B=[1e-4] * 2), ".loss.B", ["2 numbers, for 3 units"]),
        (with_loss(B=[[0] * 3, [0] * 2, [0] * 3]), ".loss.B[2]", ["3 rows of 3"]),
        (with_loss(B=[0] * 3, B0=[0]), ".loss.B0", ["one for each"]),
        (with_loss(B=[1e13] * 3), ".loss.B", ["Correct it"]),
        (with_loss(B="absent.csv"), ".loss.B", ["absent.csv"]),
        (with_loss(B=[[0, 0.002, 0], [0.002, 0, 0], [0, 0, 0]]), ".loss", [OUTPUTS, "base_mva"]),
        (with_loss(NO_LIMITS | {"units": NO_LIMITS["units"] * 67}, B=[0] * 201), ".loss", ["200 units"]),
        (SIMPLE_LOSS | {"lambda_range": [9, 7]}, ".lambda_range", ["lowest lambda"]),
        (SIMPLE_LOSS | {"lambda_range": [-100, 9]}, ".lambda_range", ["-100", "nearer to 7.67"]),
        (SIMPLE_LOSS | {"iteration": {"start": -100}}, ".iteration.start", ["Try another"]),
        (SIMPLE_LOSS | {"known_best": 1592}, ".known_best", ["best_known_cost"]),
        (BY_OUTPUTS | {"known_best": 1592}, ".known_best", ["best_known_cost"]),
        (SLACK | {"slack_unit": 4}, ".slack_unit", ["no unit 4", "1, 2, 3"]),
        (with_first(SLACK, Pmax=10) | {"slack_unit": 1}, ".slack_unit", ["only at 10 MW", "Name another"]),
    ],
)
def test_refusals(section, key, words):
    with pytest.raises(KeyProblem) as caught:
        resolved(section)
    assert caught.value.key == f"dispatch{key}" and all(word in caught.value.problem for word in words)


@pytest.mark.parametrize(
    ("section", "key", "words"),
    [
        (SIMPLE_LOSS | {"penalty": 50}, "penalty", OUTPUTS),
        (SIMPLE_LOSS | {"balance": "slack"}, "balance", OUTPUTS),
        (SIMPLE_LOSS | {"slack_unit": 1}, "slack_unit", OUTPUTS),
        (SIMPLE_LOSS | {"worksheet": "one"}, "worksheet", "workbook"),
        (SIMPLE_LOSS | {"lambda_range": [8, 9]}, "lambda_range", "take in 7.67"),
        (BY_OUTPUTS | {"k": 2}, "k", 'encoding = "lambda"'),
        (BY_OUTPUTS | {"lambda_range": [7, 8]}, "lambda_range", 'encoding = "lambda"'),
        (BY_OUTPUTS | {"slack_unit": 1}, "slack_unit", 'balance = "slack"'),
        (BY_OUTPUTS | {"coding": "gray"}, "coding", "bits"),
        (BY_OUTPUTS | {"penalty": 7}, "penalty", "pays to miss the demand"),
        (VALVE_POINTS | {"penalty": 2}, "penalty", "pays to miss the demand"),
        (VALVE_POINTS | {"tolerance": 1}, "tolerance", "best_known_cost"),
        (ZONES | {"iteration": {"start": 13}}, "iteration", "no zones"),
        (with_loss(BY_OUTPUTS, B=[[0, 0.002, 0], [0.002, 0, 0], [0, 0, 0]]) | {"iteration": {}}, "iteration", "losses"),
        (LINEAR, "cost", OUTPUTS),
        (with_first(NO_LIMITS, B=0.001), "units", "[dispatch.loss]"),
        (with_loss(B=[[1e-4, 2e-5, 0], [1e-5, 1e-4, 0], [0, 0, 1e-4]]), "loss.B", "row 1, column 2"),
        (with_loss(NO_LIMITS, B=[0.0007] * 3), "loss", "base_mva"),
        (with_loss(B=[-1e-4] * 3), "loss", "check the signs"),
    ],
)
def test_warnings(section, key, words):
    (warning,) = resolved(section).idle
    assert warning.key == f"dispatch.{key}" and words in warning.problem


# Any lambda from 9 to 20 holds one unit at its top and the other at its bottom.
HELD = {"demand": 50, "cost": COST, "units": units("a b c Pmin Pmax", (0, 8, 0.01, 0, 50), (0, 20, 0.01, 0, 50))}


@pytest.mark.parametrize(
    "section", [NO_LIMITS, SIMPLE_LOSS, ZONES, VALVE_POINTS, SLACK | {"penalty": 8}, HELD | {"lambda_range": [10, 11]}]
)
def test_a_sound_dispatch_has_no_warning(section):
    assert resolved(section).idle == []


@pytest.mark.parametrize(
    "text",
    [
        "0.0218,0,0\n0,0.0228,0\n0,0,0.0179\n",
        "B;1;2;3\n1;0,0218;0;0\n2;0;0,0228;0\n3;0;0;0,0179\n",
        ",G1,G2,G3\nG1,0.0218,0,0\nG2,0,0.0228,0\nG3,0,0,0.0179\n",
        "0.0218 0 0\n0 0.0228 0\n0 0 0.0179\n",
        "0.0218\n0.0228\n0.0179\n",
        "0.0218,0.0228,0.0179\n",
    ],
)
def test_b_from_a_file(tmp_path, text):
    (tmp_path / "b.csv").write_text(text, "utf-8")
    plan, files, idle = resolve({"dispatch": with_loss(B="b.csv", base_mva=100)}, tmp_path)
    assert plan.problem.dispatch.exact.loss == pytest.approx(1.6991, abs=5e-5)
    assert files == [tmp_path / "b.csv"] and not idle and not isinstance(plan.scenario.dispatch.loss.B, str)
