"""Work that by chance looks like something else."""

from pathlib import Path

import pytest
from hand_tables import hand_tables
from helpers import marks_of, scenario_of, with_verdict
from layouts import five

from tracer.export.markdown import markdown
from tracer.scenario.build import build_plan
from tracer.teaching.exercises import worked_exercise

SIX = {
    "problem": {"fitness": "x^2 + 1", "variables": {"x": {"bits": 6}}},
    "ga": {"population": 6, "elitism": 0, "crossover": "one-point", "survival": "better"},
}


def answer_key(scenario):
    return markdown(hand_tables(worked_exercise(build_plan(scenario), 1)))


def assert_all_is_right(marks):
    assert marks.checked and (with_verdict(marks, "wrong"), with_verdict(marks, "unchecked")) == ([], [])


def test_the_best_and_the_best_ever_of_a_report_are_not_members(cli):
    run = ["knapsack", "--set", "ga.elitism=0", "--set", "ga.survival=child", "--set", "ga.population=5"]
    run += ["--set", "ga.mutation_rate=0.4", "--set", "ga.generations=2", "--set", "ga.start=best-random"]
    assert cli("export", *run, "-o", "run.md").code == 0
    assert "Best ever" in Path("run.md").read_text("utf-8")
    counts = cli("verify", "run.md", "--scenario", *run, "--json").json["counts"]
    assert counts["right"] > 100 and counts["wrong"] == 0


def test_a_seed_that_looks_like_a_chromosome_is_no_member():
    queens = {"fitness": "15 - attacks(q)", "variables": {"q": {"kind": "integer", "min": 1, "max": 6, "count": 6}}}
    scenario = scenario_of({"seed": 314135, "problem": queens, "ga": {"population": 4, "children_per_pair": 1}})
    assert_all_is_right(marks_of(answer_key(scenario), scenario))


def test_runs_of_one_parent_are_not_blocks_of_a_table():
    sheet = "Mating pool,Site,Offspring\n11101,4,11101\n11101,4,11101\n11101,2,11000\n"
    sheet += "11000,2,11101\n11000,3,11000\n11000,3,11000\n"
    assert_all_is_right(marks_of(sheet, scenario_of(five(population=6))))


def test_parents_between_children_and_survivors_are_not_masks():
    sheet = """\
Mating pool,Site,Offspring
111101,5,111101
011111,5,011111
101010,2,101000
011000,2,011010
111101,4,111101
111101,4,111101

Offspring,Mutation position,After mutation
111101,5,111111
011111,6,011110
101000,2,111000
011010,3,010010
111101,1,011101
111101,1,011101

Zzm,Zzp,Zzq
111111,111101,111111
011110,011111,011111
111000,101010,111000
010010,011000,011000
011101,111101,111101
011101,111101,111101
"""
    marks = marks_of(sheet, scenario_of(SIX))
    assert_all_is_right(marks)
    assert {cell.role for cell in marks.cells if cell.heading == "Zzp"} == {"parent"}


def test_strings_that_lost_their_zeros_are_not_names():
    nine = {**SIX, "problem": {"fitness": "x", "variables": {"x": {"bits": 9}}}}
    sheet = "Chromosome,Fitness\n1101101,109\n110100,52\n111001,57\n10111,23\n\n"
    sheet += "Spin,Mating pool\n0.20,1101101\n0.50,110100\n0.80,111001\n0.95,10111\n\n"
    sheet += "Mating pool,Site,Offspring\n1101101,5,1100100\n110100,5,111101\n111001,7,111011\n10111,7,10101\n\n"
    sheet += "Offspring,Parent\n1100100,1101101\n111101,110100\n111011,111001\n10101,10111\n"
    assert_all_is_right(marks_of(sheet, scenario_of(nine)))


@pytest.mark.parametrize("heading", ["Cumulative", "Zzg"])
def test_an_early_slip_in_a_running_total_does_not_hide_what_the_column_is(heading):
    # The first cumulative share is 226/9129 = 0.02, and each later one adds its share to the one above.
    sheet = f"Chromosome,Fitness,Share,{heading}\n001111,226,0.02,0.10\n100110,1445,0.16,0.26\n"
    sheet += "001000,65,0.01,0.27\n111110,3845,0.42,0.69\n100111,1522,0.17,0.86\n101101,2026,0.22,1.08\n"
    marks = marks_of(sheet, scenario_of(SIX))
    assert with_verdict(marks, "wrong") == ["0.10"]
    assert with_verdict(marks, "carried") == ["0.26", "0.27", "0.69", "0.86", "1.08"]


def test_unexplained_fractions_are_not_draws_against_a_rate_of_one():
    sheet = "Chromosome,Fitness,Zzg\n01101,169,0.83\n11000,576,0.27\n01000,64,0.66\n10011,361,0.41\n\n"
    sheet += "Parent,Site,Child\n01101,4,01100\n11000,4,11001\n01000,2,01011\n10011,2,10000\n"
    marks = marks_of(sheet, scenario_of(five(crossover_rate=1)))
    assert [cell.verdict for cell in marks.cells if cell.heading == "Zzg"] == ["unchecked"] * 4


def test_a_figure_in_a_sentence_is_not_the_number_of_its_own_member():
    sheet = "No.,Chromosome,Fitness\n1,01101,169\n2,11000,576\n\n"
    sheet += "The weight (fitness - worst)^2 gives no member a slot here, so each gets a weight of 1.\n"
    assert not marks_of(sheet, scenario_of(five(population=2, weight="2 * fitness"))).slips


def test_a_count_of_mutations_said_twice_is_not_a_position_and_its_gene():
    long = {
        "seed": 1,
        "problem": {"fitness": "ones(x)", "variables": {"x": {"bits": 70}}},
        "ga": {"population": 4, "elitism": 1, "mutation_per": "population", "mutation_rate": 0.4},
    }
    key = answer_key(scenario_of(long))
    assert b"is 84, which gives 84" in key  # and bit 84 of all is bit 14 of the second child
    assert_all_is_right(marks_of(key, scenario_of(long)))


def test_a_seed_of_ones_and_noughts_in_a_title_is_no_chromosome():
    scenario = scenario_of({**SIX, "seed": 1000000})
    assert_all_is_right(marks_of(answer_key(scenario), scenario))
