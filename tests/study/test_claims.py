"""A comparison's claims say how often each method found the optimum."""

import pytest
from helpers import log_of, of_type, scenario_of


def claims(cli, tmp_path, scenario, *settings, seeds=2):
    methods = [f'[[methods]]\nname = "{name}"\nscenario = "{scenario}"\n' for name in ("plain", "bold")]
    (tmp_path / "both.toml").write_text("".join(methods) + 'claim = "it wins"\n', "utf-8")
    options = [part for setting in settings for part in ("--set", setting)]
    assert cli("compare", "both.toml", "--seeds", seeds, "--workers", 1, *options, "-o", "out.md").code == 0
    return [line for line in (tmp_path / "out.md").read_text("utf-8").splitlines() if "fitsum fell in" in line]


def test_every_method_has_its_count_even_with_no_claim_of_its_own(cli, tmp_path):
    logs = [log_of(scenario_of("onemax", seed, ga__generations=12)) for seed in range(1, 11)]
    found = sum(any(event["bits"] == "1" * 16 for event in of_type(log, "generated")) for log in logs)
    plain, bold = claims(cli, tmp_path, "onemax", "ga.generations=12", seeds=10)
    assert 0 < found < 10 and "Claimed" in bold and "Claimed" not in plain
    assert all(f"found the optimum in {found} of 10 runs" in line for line in (plain, bold))


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        ("dispatch-valve-points", "reached the best known cost in 0 of 2 runs (0%), but no optimum is proved"),
        ("dispatch-conventional", "found the optimum, as nearly as 12 bits can, in 0 of 2 runs"),
    ],
)
def test_a_dispatch_says_what_it_was_measured_against(cli, tmp_path, scenario, words):
    lines = claims(cli, tmp_path, scenario, "ga.population=4", "ga.generations=1")
    assert [words in line.replace("\\", "") for line in lines] == [True, True]


def test_a_run_that_misses_the_demand_has_not_found_the_optimum(cli, tmp_path):
    units = "[{ b = 7, Pmin = 0, Pmax = 90 }, { b = 1, Pmin = 0, Pmax = 1 }]"
    (tmp_path / "light.toml").write_text(
        f'[dispatch]\ndemand = 80\ncost = "0.01*P^2 + b*P"\nencoding = "outputs"\nunits = {units}\n'
        'balance = "slack"\nslack_unit = 2\npenalty = 0.1\n',
        "utf-8",
    )
    lines = claims(cli, tmp_path, "light.toml", "ga.population=8", "ga.generations=2")
    assert ["found the optimum in 0 of 2 runs" in line for line in lines] == [True, True]


def test_it_says_when_no_optimum_is_known(cli, tmp_path):
    (tmp_path / "open.toml").write_text('[problem]\nfitness = "x"\nvariables = { x = { bits = 4 } }\n')
    assert ["no optimum is known" in line for line in claims(cli, tmp_path, "open.toml")] == [True, True]


def test_where_nothing_is_claimed_there_are_no_claims(cli):
    assert "fitsum fell in" not in cli("compare", "x-squared", "--seeds", 2).out
