"""Rows, data and terms."""

import math

import pytest
from helpers import log_of, of_type, scenario_of
from strategies import KNAPSACK

import tracer
from tracer.model.events import Generated
from tracer.problems.working import decoding_working
from tracer.scenario.build import build_plan

DATA = {"p": [4, 5, 6], "m": [[1, 2, 3], [10, 20, 30]], "c": 0.5, "loads": [1.1, 2.2, 0]}
CHROMOSOME = "100111" + "01"  # x is 2, 1, 3 and k is 1


def problem(fitness, **keys):
    section = {"fitness": fitness, "variables": {"x": {"bits": 2, "count": 3}, "k": {"bits": 2}}, "data": DATA}
    return build_plan(scenario_of({"problem": section | keys})).problem


@pytest.mark.parametrize(
    ("fitness", "expected"),
    [
        ("sum(x*p)", 8 + 5 + 18),
        ("2sum(x^2) + c", 28.5),
        ("x[1] - x[3] + p[2]", 4),
        ("p[k + 1] + x[x[2]]", 7),
        ("m[2, 3] + m[1][k] + sum(m[2]*x)", 30 + 1 + 130),
        ("sum(m*k)", 66),
        ("max(x) + min(p) + sum(max(2, x))", 3 + 4 + 7),
        ("sum(p if x > 1 else 0) + sum(x == 1)", 11),
        ("ones(x) + k[3]", 4 + 3),
        ("sum(loads) <= 3.3", 1),
        ("sum(sin(x))", math.sin(2) + math.sin(1) + math.sin(3)),
    ],
)
def test_formulas_over_rows(fitness, expected):
    found = problem(fitness)
    assert found.fitness_of(CHROMOSOME) == pytest.approx(expected)
    # The same among other members, as many as the row is long.
    together = found.raw_fitness(found.encoding.to_matrix(["0" * 8, CHROMOSOME, "1" * 8]))
    assert together[1] == found.fitness_of(CHROMOSOME)


@pytest.mark.parametrize(
    ("fitness", "keys", "words"),
    [
        ("x*p", {}, ["problem.fitness", "a row of 3", "sum("]),
        ("sum(x*q)", {"data": {"q": [1, 2]}}, ["x is a row of 3", "q is a row of 2"]),
        ("sum(x*m)", {}, ["2 by 3 matrix", "m[1]"]),
        ("x[0]", {}, ["no x[0]", "1 to 3"]),
        ("x[1][1]", {}, ["one index too many"]),
        ("x(1)", {}, ["two ways", "x[1]"]),
        ("p[x]", {}, ["the index is a row"]),
        ("sum(k)", {}, ["one row"]),
        ("sum(k)", {"variables": {"k": {"bits": 2}}, "data": {}}, ["count"]),
        ("a", {"terms": {"a": "b", "b": "k"}}, ["problem.terms.a", "Move b in front of a"]),
        ("k", {"terms": {"k": "1"}}, ["problem.terms.k", "already"]),
        ("k", {"terms": {"best": "1"}}, ["problem.terms.best", "already"]),
        ("k", {"data": {"x": 1}}, ["problem.data.x", "already"]),
        ("k", {"data": {"q": [[1, 2], [3]]}}, ["problem.data.q[2]", "same length"]),
        ("k", {"data": {"q": []}}, ["empty"]),
        ("k", {"data": {"q": [1, "two"]}}, ["problem.data.q[2]", "a number"]),
        ("k", {"data": {"q": [0] * 250_001}}, ["limit of 250,000"]),
        ("k", {"variables": {"k": {"bits": 2, "count": 5001}}}, ["10,002 bits"]),
    ],
)
def test_what_does_not_fit_is_refused(fitness, keys, words):
    with pytest.raises(tracer.InputError) as error:
        problem(fitness, **keys)
    assert all(word in str(error.value) for word in words), error.value


def test_an_index_that_leaves_its_row_stops_the_run():
    with pytest.raises(tracer.InputError, match="An index must be a whole number from 1"):
        log_of(scenario_of({"problem": {"fitness": "p[k]", "variables": {"k": {"bits": 2}}, "data": {"p": [1, 2, 3]}}}))


def test_without_rows_sum_and_square_brackets_mean_what_they_always_did():
    def value(fitness, *names):
        section = {"fitness": fitness, "variables": {name: {"bits": 2} for name in names}}
        return build_plan(scenario_of({"problem": section})).problem.fitness_of("10" * len(names))

    assert (value("sum[3]", "sum"), value("sum(5)", "s", "u", "m")) == (6, 40)


def test_the_working_spells_out_each_term():
    found = build_plan(scenario_of({"problem": KNAPSACK})).problem
    assert decoding_working(found, Generated(1, "11100", 34.0)) == [
        "take = [1, 1, 1, 0, 0]",
        "value = sum(take × price) = 1 × 20 + 1 × 12 + 1 × 18 + 0 × 9 + 0 × 15 = 50",
        "weight = sum(take × kilos) = 1 × 6 + 1 × 3 + 1 × 5 + 0 × 2 + 0 × 4 = 14",
        "fitness = 50 - 8 × max(0, 14 - 12) = 34",
    ]


def test_the_working_of_a_long_row_and_of_a_term_that_is_a_row():
    section = {"fitness": "2sum(v - 1)", "variables": {"t": {"bits": 1, "count": 30}}, "terms": {"v": "3t + 1"}}
    lines = decoding_working(build_plan(scenario_of({"problem": section})).problem, Generated(1, "11" + "0" * 28, 12.0))
    assert lines[1].startswith("v = 3 × t + 1 = [4, 4, 1, ") and lines[2] == "fitness = 2 × (3 + 3) = 12"


def test_the_bundled_knapsack_runs_as_six_variables_do():
    spelled_out = {
        "fitness": "9a + 7b + 6c + 5d + 4f + 2g if 8a + 5b + 4c + 4d + 2f + 1g <= 15 else 0",
        "variables": {name: {"bits": 1} for name in "abcdfg"},
        "known_best": 22,
    }
    log = log_of(scenario_of("knapsack"))
    assert log[1:] == log_of(scenario_of("knapsack", problem=spelled_out))[1:] and len(of_type(log, "generation")) > 5


def test_a_row_is_a_list_in_json_and_for_a_python_function(cli):
    best = cli("run", "knapsack", "--json", "--set", "ga.generations=0").json["best"]
    assert best == {
        "bits": "101001",
        "fitness": 17,
        "values": {"take": [1, 0, 1, 0, 0, 1]},
        "terms": {"profit": 17, "load": 13},
    }
    state = tracer.run("knapsack", fitness=lambda take: sum(take)).state()
    assert all(member.fitness == member.bits.count("1") == sum(member.values["take"]) for member in state.population)
