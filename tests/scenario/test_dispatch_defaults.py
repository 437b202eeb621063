"""The GA that a dispatch by outputs gets where its scenario names none."""

import tomllib

import pytest
from helpers import ROOT, bytes_of, log_of, of_type, scenario_of

from tracer.model.scenario import Settings
from tracer.scenario.load import resolve
from tracer.scenario.writing import scenario_text

GENES = pytest.mark.parametrize("genes", [{}, {"bits": 12}], ids=["reals", "bits"])


def dispatch_of(count, **keys):
    units = [{"b": 7 + at / 10, "Pmin": 10, "Pmax": 100} for at in range(count)]
    cost = "b*P + abs(40*sin(0.1*P))"
    return {"demand": 60 * count, "cost": cost, "encoding": "outputs", "units": units, **keys}


def assert_reads_back(data):
    scenario = scenario_of(data)
    again = resolve(tomllib.loads(scenario_text(scenario)), ROOT)
    assert again.plan.scenario == scenario and not again.idle


@GENES
@pytest.mark.parametrize("units", [2, 3, 40, 140])
@pytest.mark.parametrize("population", [None, 2, 3, 4, 7, 40, 1_000, 9_999])
def test_any_population_gives_no_warning_and_stays_within_the_evaluations(genes, units, population):
    stated = {"population": population} if population else {}
    plan, _, idle = resolve({"dispatch": dispatch_of(units, **genes), "ga": stated}, ROOT)
    ga = plan.ga
    assert not idle and ga.survival == "child" and (ga.elites or ga.population < 4)
    assert 5_000 < ga.population + ga.generations * ga.children <= 200_000


@pytest.mark.parametrize(
    "stated", [{"population": 100_000}, {"children": 1}, {"children": 5_000, "survival": "best-of-all"}]
)
def test_the_largest_population_and_any_number_of_children_stay_within_them_too(stated):
    ga = scenario_of({"dispatch": dispatch_of(40), "ga": stated}).ga
    assert 150_000 < ga.population + ga.generations * ga.children <= 200_000


@pytest.mark.parametrize("genes", [{}, {"bits": 1}, {"bits": 12}])
@pytest.mark.parametrize("mutation_per", ["gene", "child", "population"])
def test_the_shortest_chromosome_runs(genes, mutation_per):
    ga = {"population": 4, "generations": 3, "mutation_per": mutation_per}
    plan, _, idle = resolve({"dispatch": dispatch_of(2, balance="slack", **genes), "ga": ga}, ROOT)
    assert not idle and 0 < plan.ga.mutation_rate < 1 and log_of(plan.scenario)[-1]["type"] == "ended"


def test_a_small_given_population_runs_and_reads_back():
    given = {"population": [[20, 60, 100], [50, 50, 50], [90, 10, 30], [70, 80, 15]]}
    data = {"dispatch": dispatch_of(3), "given": given}
    assert not resolve(data, ROOT).idle
    assert {len(event["members"]) for event in of_type(log_of(scenario_of(data)), "generation")} == {4}
    assert_reads_back(data)


def test_lambda_keeps_the_papers_ga():
    assert scenario_of("dispatch-losses").ga == Settings()


@GENES
@pytest.mark.parametrize(
    "ga",
    [
        {},
        {"population": 3},
        {"population": 1_000},
        {"children": 2, "survival": "replace-worst"},
        {"mutation_per": "child"},
        {"mutation_per": "population"},
        {"crossover_rate": 0},
        {"mutation_rate": 0},
        {"selection": "rank", "crossover": "one-point", "survival": "better"},
        # These are the defaults of other problems, so they must be written out here.
        {"population": 40, "selection": "roulette", "elitism": 0.2, "crossover_rate": 0.7, "mutation_rate": 0.005},
        {"generations": 100},
    ],
    ids=str,
)
def test_a_scenario_written_as_text_reads_back_the_same(genes, ga):
    assert_reads_back({"dispatch": dispatch_of(3, **genes), "ga": ga})


@pytest.mark.parametrize("name", ["dispatch-losses", "dispatch-valve-points"])
def test_an_example_written_as_text_gives_the_same_run(name):
    scenario = scenario_of(name, ga__generations=3)
    assert bytes_of(resolve(tomllib.loads(scenario_text(scenario)), ROOT).plan.scenario) == bytes_of(scenario)


def test_the_example_with_losses_has_saadats_answer(cli):
    exact = cli("run", "dispatch-losses", "--json").json["exact"]
    assert exact["outputs"] == pytest.approx([35.0907, 64.1317, 52.4767], abs=2e-4)
    assert exact["lambda"] == pytest.approx(7.6789, abs=5e-5)
