import csv
import re

import pytest
from hand_tables import hand_tables
from helpers import marks_of, scenario_of, with_verdict
from hypothesis import given
from strategies import SLOW, runs

from tracer.export.markdown import markdown
from tracer.scenario.build import build_plan
from tracer.teaching.exercises import worked_exercise


def tables(path):
    blocks = [list(csv.reader(block.splitlines())) for block in path.read_text("utf-8-sig").split("\n\n")]
    return {block[0][0]: block[2:] for block in blocks if len(block) > 2 and len(block[1]) > 1}


@pytest.mark.parametrize("seed", range(5))
def test_the_key_follows_from_the_draws_as_printed(cli, tmp_path, seed):
    rates = ["--set", "ga.crossover_rate=0.95", "--set", "ga.mutation_rate=0.25"]
    cli("exercise", "x-squared", "--seed", seed, *rates, "-o", "blank.csv", "--answers", "key.csv")
    blank, key = tables(tmp_path / "blank.csv"), tables(tmp_path / "key.csv")
    members = [row[1] for row in blank["Population of generation 0"][:4]]
    fitness = [int(bits, 2) ** 2 for bits in members]
    ends = [round(sum(fitness[: at + 1]) / sum(fitness), 4) for at in range(4)]
    spins = [row[1] for row in blank["Selection for generation 1"]]
    assert all(re.fullmatch(r"0\.\d\d?", spin) for spin in spins)
    pool = [members[next(at for at in range(4) if float(spin) <= ends[at])] for spin in spins]
    children = []
    for at, row in enumerate(blank["Mutation for generation 1"]):
        _, _, _, draw, site, _ = blank["Crossover for generation 1"][at // 2 * 2]
        cut = int(site) if float(draw) < 0.95 else 5
        crossed, flips = pool[at][:cut] + pool[at ^ 1][cut:], re.findall(r"\d", row[2])
        children.append("".join("10"[int(bit)] if str(place) in flips else bit for place, bit in enumerate(crossed, 1)))
    assert [row[1] for row in key["Population of generation 1"][:4]] == children
    assert not any(cell for row in blank["Population of generation 1"] for cell in row[1:])


@pytest.mark.parametrize("suffix", ["md", "csv", "xlsx", "tex"])
def test_the_key_passes_verify_and_the_blank_has_nothing_to_check(cli, suffix):
    small = ["sine-optional", "--set", "ga.population=5"]
    assert cli("exercise", *small, "--seed", 4, "-o", f"b.{suffix}", "--answers", f"k.{suffix}").code == 0
    counts = cli("verify", f"k.{suffix}", "--scenario", *small, "--json").json["counts"]
    assert counts["right"] > 70 and counts["wrong"] == counts["unchecked"] == 0
    assert "nothing to check" in cli("verify", f"b.{suffix}", "--scenario", *small).err


@SLOW
@given(runs(start="random"))
def test_a_sheet_filled_in_part_way_has_nothing_wrong_and_the_rest_unchecked(run):
    scenario = scenario_of(run[0])
    trace = worked_exercise(build_plan(scenario), 1)
    blank, key = (markdown(hand_tables(trace, blank)).splitlines() for blank in (True, False))
    first = next(at for at, line in enumerate(key) if line.startswith(b"| 1 "))
    for done in (first + 1, (first + len(key)) // 2, len(key)):
        marks = marks_of(b"\n".join(key[:done] + blank[done:]), scenario)
        assert with_verdict(marks, "wrong") == []
        # A row's mate cannot be checked while the mate's own row is empty.
        assert {cell.text for cell in marks.unchecked if cell.heading != "Mate" or done == len(key)} == (
            {""} if done < len(key) else set()
        )


def test_each_seed_is_a_different_exercise_and_no_seed_keeps_the_given_one(cli, tmp_path):
    for seed in (1, 2, 3):
        cli("exercise", "x-squared", "--seed", seed, "-o", f"{seed}.csv")
    cli("exercise", "x-squared", "-o", "given.csv")
    firsts = [str(tables(path)["Population of generation 0"]) for path in sorted(tmp_path.iterdir())]
    assert len(set(firsts)) == 4 and "01101" in firsts[-1]
    assert cli("exercise", "x-squared", "-o", "a.md", "--answers", "a.md").code == 2


def test_one_worksheet_with_no_breeding_may_pass_the_limit_for_a_class(cli):
    large = ["x-squared", "--seed", 1, "--generations", 0, "--set", "ga.population=1001"]
    assert cli("exercise", *large, "-o", "blank.md").code == 0
    assert "too many" in cli("assign", *large, "--count", 1, "-o", "class").err


def test_given_draws_beside_a_site_of_0_still_make_an_exercise(cli, tmp_path):
    given = ["--set", "given.generations.1.crossover_draws=[0.1, 0.2]", "--set", "given.generations.1.sites=[0, 2]"]
    rate = ["--set", "ga.crossover_rate=0.7"]
    assert cli("exercise", "x-squared", *given, *rate, "-o", "blank.csv", "--answers", "key.csv").code == 0
    children = [row[-1] for row in tables(tmp_path / "key.csv")["Crossover for generation 1"]]
    assert children == ["01101", "11000", "11011", "10000"]
