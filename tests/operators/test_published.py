"""The crossovers and mutations of other genes than bits, on the figures that books print."""

import pytest
from helpers import children_of, log_of, mutant_of, of_type, one_round, scenario_of, trace_of
from strategies import numbers, permutation, real

EIBEN_AND_SMITH = ["123456789", "937826514"]
MICHALEWICZ = ["123456789", "452187693"]
MAHMUDY = {"x1": real(-5, 9.8, decimals=5), "x2": real(0, 7.3, decimals=5)}


@pytest.mark.parametrize(
    ("crossover", "parents", "draws", "children"),
    [
        ("pmx", EIBEN_AND_SMITH, {"sites": [[3, 7]]}, ["932456718", "173826549"]),
        ("order", EIBEN_AND_SMITH, {"sites": [[3, 7]]}, ["382456719", "347826591"]),
        ("cycle", EIBEN_AND_SMITH, {}, ["137426589", "923856714"]),
        # He prints PMX's children in the other order.
        ("pmx", MICHALEWICZ, {"sites": [[3, 7]]}, ["182456793", "423187659"]),
        ("order", MICHALEWICZ, {"sites": [[3, 7]]}, ["218456793", "345187692"]),
        ("cycle-first", ["123456789", "412876935"], {}, ["123476985", "412856739"]),
        # Klein and Faust.
        ("order-left", ["12345678", "23156487"], {"sites": [[0, 4]]}, ["12345687", "23154678"]),
        # The smallest parents that tell the two cycle crossovers apart, and the first cycle started elsewhere.
        ("cycle", ["123456", "214365"], {}, ["124356", "213465"]),
        ("cycle-first", ["123456", "214365"], {}, ["124365", "213456"]),
        ("cycle-first", ["123456", "214365"], {"cycle_starts": [4]}, ["213465", "124356"]),
    ],
)
def test_crossovers_of_permutations(crossover, parents, draws, children):
    found = children_of(permutation(len(parents[0])), parents, draws, crossover=crossover, crossover_rate=1)
    assert found == [" ".join(child) for child in children]


@pytest.mark.parametrize(
    ("mutation", "after"), [("swap", "153426789"), ("insert", "125346789"), ("inversion", "154326789")]
)
def test_eiben_and_smiths_mutations_at_positions_2_and_5(mutation, after):
    assert mutant_of(permutation(9), "123456789", [[2, 5]], mutation) == " ".join(after)


def test_eiben_and_smiths_arithmetic_crossover():
    parents = [[0.1, 0.4, 0.9], [0.3, 0.2, 0.3]]
    assert children_of(real(0, 1, count=3), parents, {"alphas": [0.5]}, crossover="arithmetic") == ["0.2 0.3 0.6"] * 2


def test_mahmudys_intermediate_crossover_and_its_first_childs_fitness():
    parents = [[5.8114, 5.0779], [9.4374, 6.6919]]
    data = one_round(MAHMUDY, parents, {"alphas": [[0.1104, 1.2336]]}, crossover="intermediate")
    data["problem"]["fitness"] = "19 + x1*sin(pi*x1) + (10 - x2)*sin(pi*x2)"
    first, second = trace_of(scenario_of(data)).state().members
    assert (first.bits, second.bits) == ("6.21171 7.06893", "9.03709 4.70087")
    assert first.fitness == pytest.approx(22.20374, abs=2e-5)


def test_mahmudys_step_and_a_gaussian_one():
    assert numbers(mutant_of(MAHMUDY, [1, 2.5754], [[2, -0.0584]], "uniform-step")) == [1, 2.14908]
    assert mutant_of(MAHMUDY, [4.3, 2.2], [[2, 1.3]], "gaussian") == "4.3 3.5"


def test_hermawantos_equation():
    members = trace_of(scenario_of("equation")).population(1).members
    expected = ["2 5 17 1", "10 4 13 14", "12 5 23 2", "20 4 13 14", "10 5 18 3", "20 1 10 6"]
    assert [member.bits for member in members] == expected
    assert [member.fitness for member in members] == [1 / (1 + miss) for miss in (37, 83, 69, 93, 56, 46)]


def test_russell_and_norvigs_queens():
    born = of_type(log_of(scenario_of("queens")), "generated")
    assert [event["bits"].replace(" ", "") for event in born[4:8]] == ["32748152", "24752411", "32252124", "24415417"]
    assert [event["fitness"] for event in born[:8]] == [24, 23, 20, 11, 24, 22, 18, 22]
