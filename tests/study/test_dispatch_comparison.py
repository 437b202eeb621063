"""What a comparison says of a dispatch by outputs."""

import csv
import statistics

import pytest

from tracer.study.comparisons import read_comparison

VALVES = "dispatch-valve-points"
BEST_KNOWN_COST = 8234.0717
SHORT = ("--workers", 1, "--set", "ga.population=4", "--set", "ga.generations=1")
# The smallest unit as the slack is often held at a limit, and so light a penalty sometimes makes that pay.
OFTEN_INFEASIBLE = ("--set", "dispatch.balance=slack", "--set", "dispatch.slack_unit=3", "--set", "dispatch.penalty=11")
TWO_UNITS = """
[dispatch]
demand = 100
cost = "b*P + abs(sin(P))"
encoding = "outputs"
units = [{ b = 7, Pmin = 10, Pmax = 90 }, { b = 8, Pmin = 10, Pmax = 90 }]
"""


def gap_of(cost):
    return 100 * (cost / BEST_KNOWN_COST - 1)


def test_the_gaps_are_those_of_single_runs(cli):
    (method,) = cli("compare", VALVES, "--seeds", 5, *SHORT, "--json").json["methods"]
    runs = [cli("run", VALVES, "--seed", seed, *SHORT[2:], "--json").json for seed in range(1, 6)]
    gaps = [gap_of(run["dispatch"]["cost"]) for run in runs]
    assert method["gap_percent"] == pytest.approx({"median": statistics.median(gaps), "best": min(gaps)})
    assert (method["known_cost"], method["feasible"]) == (BEST_KNOWN_COST, 5)
    text = " ".join(cli("compare", VALVES, "--seeds", 5, *SHORT).out.split())
    assert f"{BEST_KNOWN_COST} {statistics.median(gaps):.4f} {min(gaps):.4f} 5 of 5" in text


def test_a_run_that_misses_the_balance_is_counted_and_is_never_the_best(cli, tmp_path):
    settings = (*SHORT, *OFTEN_INFEASIBLE)
    (method,) = cli("compare", VALVES, "--seeds", 12, *settings, "--json", "-o", "runs.csv").json["methods"]
    runs = [cli("run", VALVES, "--seed", seed, *settings[2:], "--json").json for seed in range(1, 13)]
    feasible = [run["dispatch"]["cost"] for run in runs if run["dispatch"]["feasible"]]
    assert 0 < method["feasible"] == len(feasible) < 12
    assert method["gap_percent"]["best"] == pytest.approx(gap_of(min(feasible)))
    rows = list(csv.DictReader((tmp_path / "runs.csv").read_text("utf-8").splitlines()))
    assert [row["feasible"] for row in rows] == [str(run["dispatch"]["feasible"]) for run in runs]
    assert [float(row["gap_percent"]) for row in rows] == pytest.approx([gap_of(r["best"]["fitness"]) for r in runs])


def test_without_a_known_cost_there_is_no_gap(cli, tmp_path):
    (tmp_path / "two.toml").write_text(TWO_UNITS, "utf-8")
    (method,) = cli("compare", "two.toml", "--seeds", 2, *SHORT, "--json").json["methods"]
    assert method["gap_percent"] == {"median": None, "best": None} and method["feasible"] == 2
    assert "give best_known_cost" in cli("compare", "two.toml", "--seeds", 2, *SHORT).out


def test_a_start_that_cannot_fill_its_population_is_shown(cli):
    start = ("--set", "ga.start=best-random", "--set", "ga.draw_limit=300")
    text = " ".join(cli("compare", VALVES, "--seeds", 2, "--workers", 1, *start).out.split())
    assert "in 2 runs the start never filled the population" in text


@pytest.mark.parametrize("suffix", ["md", "html", "tex", "csv", "json"])
def test_only_a_dispatch_by_outputs_reports_gaps(cli, tmp_path, suffix):
    for names in (["dispatch-losses"], ["dispatch-losses", VALVES]):
        assert cli("compare", *names, "--seeds", 2, *SHORT, "-o", f"c.{suffix}", "--force").code == 0
        assert ("feasible" in (tmp_path / f"c.{suffix}").read_text("utf-8").lower()) == (VALVES in names)


def test_the_bundled_methods_breed_about_as_many_children():
    settings = [method.plan.ga for method in read_comparison(["dispatch-outputs"], []).methods]
    default, *others = (ga.population + ga.generations * ga.children for ga in settings)
    assert others == pytest.approx([default] * len(others), rel=0.1)
