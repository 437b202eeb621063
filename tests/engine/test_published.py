"""Runs against figures from the paper and from textbooks."""

import pytest
from helpers import SHEETS, log_of, of_type, scenario_of, trace_of
from pytest import approx

from tracer.scenario.build import build_plan
from tracer.scenario.bundled import bundled, catalogue

TABLE_5 = [550, 500, 413, 110, 315, 272, 260, 38, 25, 125]


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_table_1(seed):
    trace = trace_of(scenario_of("paper-table-1", seed))
    rows = trace.state().start.accepted
    assert [row.discards for row in rows] == [0, 0, 3, 7, 82, 2, 19, 34]
    printed = [0, 0.980741, 0.997305, 0.999315, 0.999330, 0.999922, 0.999922, 1]
    assert [round(row.member.fitness, 6) for row in rows] == printed
    assert trace.state().ended.reason == "known best found"
    assert [event.source for event in trace if event.type == "generated"].count("filled") == 147


def test_table_3():
    log = log_of(scenario_of("paper-table-3"))
    born = {event["id"]: event for event in of_type(log, "generated")}
    lost = [
        (born[e["id"]]["bits"], round(born[e["id"]]["fitness"], 6), born[e["parent"]]["bits"])
        for e in of_type(log, "rejected")
    ]
    assert lost == [
        ("01011101", 0.90923, "10000101"),
        ("10100010", 0.914105, "01111010"),
        ("11100110", 0.313334, "10001000"),
        ("00011001", 0.302044, "01110111"),
        ("10010110", 0.963712, "01110110"),
        ("01101010", 0.963821, "10001010"),
        ("10010010", 0.975651, "10010000"),
    ]
    assert len(of_type(log, "kept")) == 1
    assert born[8]["source"] == "filled" and {event["source"] for event in of_type(log, "crossed")} == {"filled"}


def test_table_5(cli):
    result = cli("run", "dispatch-best-random-stop", "--json").json
    assert [round(output) for output in result["dispatch"]["outputs"]] == TABLE_5
    assert result["exact"]["lambda"] == approx(1207.8975)


def test_the_cost_as_printed_has_another_optimum(cli):
    exact = cli("run", "dispatch-printed-cost", "--json").json["exact"]
    assert exact["lambda"] == approx(1444.691, abs=5e-4)
    assert exact["outputs"] == approx([550, 500, 373.845, 231.051, 233.104, 272, 260, 38, 25, 125], abs=5e-4)
    assert exact["cost"] == approx(3_401_108, abs=0.5)


@pytest.mark.parametrize(("bits", "miss"), [(8, 1.06), (12, 0.14)])
def test_the_known_best_of_a_dispatch_is_the_best_that_its_bits_can_reach(bits, miss):
    problem = build_plan(scenario_of("dispatch-conventional", dispatch__bits=bits)).problem
    assert 1 / problem.known_best - 1 == approx(miss, abs=0.005)
    assert problem.known_best == max(problem.fitness_of(f"{n:0{bits}b}") for n in range(2**bits))


def test_three_units(cli):
    exact = cli("run", SHEETS / "three-units.toml", "--json").json["exact"]
    assert exact["lambda"] == approx(9.148263, abs=5e-7)
    assert [*exact["outputs"], exact["cost"]] == approx([393.170, 334.604, 122.226, 8194.356], abs=5e-4)
    assert "the best fitness that 12 bits can reach" in cli("run", SHEETS / "three-units.toml").out


def test_x_squared(cli):
    result = cli("run", "x-squared", "--json").json
    assert result["population"] == ["01100", "11001", "11011", "10000"]
    assert (result["fitsum"], result["generations"], result["evaluations"]) == (1754, 1, 8)
    assert result["best"] == {"bits": "11011", "fitness": 729, "values": {"x": 27}}


@pytest.mark.parametrize("name", bundled())
def test_every_bundled_scenario_runs_and_says_what_to_watch_for(name, cli):
    assert cli("run", name, "--json").json["stop"] in ("converged", "known best found", "generation limit")
    assert next(entry.description for entry in catalogue() if entry.name == name)
