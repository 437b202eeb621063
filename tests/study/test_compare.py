import shlex
import statistics

import pytest
from helpers import log_of, of_type, scenario_of

from tracer.scenario.bundled import COMPARISONS, bundled
from tracer.study.statistics import wilson_interval


def without_times(result):
    return [{key: value for key, value in method.items() if key != "seconds"} for method in result.json["methods"]]


def test_the_figures_are_those_of_single_runs_and_none_is_dropped(cli):
    (method,) = cli("compare", "sine-threshold", "--set", "ga.generations=40", "--seeds", 9, "--json").json["methods"]
    logs = [log_of(scenario_of("sine-threshold", seed, ga__generations=40)) for seed in range(1, 10)]
    sums = [[event["fitsum"] for event in of_type(log, "generation")] for log in logs]
    assert method["runs"] == 9 and 0 < method["converged"] == sum(log[-1]["reason"] == "converged" for log in logs) < 9
    for key, values in (
        ("generations", [len(s) - 1 for s in sums]),
        ("evaluations", [len(of_type(log, "generated")) for log in logs]),
    ):
        assert [method[key][each] for each in ("q1", "median", "q3")] == statistics.quantiles(
            values, method="inclusive"
        )
    assert method["fitsum_fell"] == sum(each != sorted(each) for each in sums)


def test_results_do_not_depend_on_the_workers(cli):
    one, three = (cli("compare", "onemax", "two-variables", "--seeds", 7, "--workers", n, "--json") for n in (1, 3))
    assert without_times(one) == without_times(three)


def test_wilson_intervals():
    # Newcombe (1998), Statistics in Medicine 17: 81 of 263, and 0 of 20.
    assert wilson_interval(81, 263) == pytest.approx((0.2553, 0.3662), abs=5e-5)
    assert wilson_interval(0, 20) == pytest.approx((0, 0.1611), abs=5e-5)


def test_the_named_seed_replays_that_run(cli):
    method = cli("compare", "paper-table-4", "--seeds", 3, "--json").json["methods"][0]
    arguments = shlex.split(method["typical"]["command"])[2:]
    assert cli("run", *arguments, "--json").json["evaluations"] == method["evaluations"]["median"]


@pytest.mark.parametrize("name", bundled(COMPARISONS))
def test_each_bundled_comparison_prints_the_claim_beside_the_measurement(cli, name):
    text = " ".join(cli("compare", name, "--seeds", 2).out.split())
    assert text.count("Claimed:") == text.count("Measured:") + 1 > 2


@pytest.mark.parametrize("suffix", ["md", "html", "xlsx", "csv", "json", "png"])
def test_reports(cli, tmp_path, suffix):
    assert cli("compare", "sine-optional", "sine-best-random-stop", "--seeds", 2, "-o", f"c.{suffix}").code == 0
    data = (tmp_path / f"c.{suffix}").read_bytes()
    assert b"sine-optional" in data or data[:2] in (b"PK", b"\x89P")


def test_a_failing_run_names_its_seed(cli):
    result = cli("compare", "x-squared", "--set", "problem.fitness=1/(x - 13)", "--seeds", 4)
    assert result.code == 2 and "x-squared, seed 1" in result.err
