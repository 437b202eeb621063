"""Settings that make no sense together are refused, and those with no effect get a warning."""

import shlex

import pytest
from helpers import ROOT

import tracer
from tracer.scenario import build
from tracer.scenario.bundled import COMPARISONS, bundled


def run(cli, name, settings):
    return cli("run", name, *(part for setting in shlex.split(settings) for part in ("--set", setting)))


DRAWS = "given.generations.1"


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ("ga.elitism=4", ["ga.elitism", "up to 3"]),
        ("ga.elitism=1.5", ["ga.elitism", "whole number"]),
        ("ga.elitism=20", ["For 20% write 0.2"]),
        ("ga.children=5", ["ga.children", "do not fit", "best-of-all"]),
        ("ga.children=4 ga.elitism=1 ga.survival=replace-worst", ["ga.children", "lower elitism"]),
        ("ga.children=0", ["ga.children", "at least 1"]),
        ("ga.children_per_pair=3", ["ga.children_per_pair", "at most 2"]),
        ("ga.children=1 ga.pairing=by-draw", ["ga.pairing", "no pair could form"]),
        ("ga.pairing=bydraw", ["Did you mean 'by-draw'"]),
        ("'ga.survival=(mu + lambda)'", ["Did you mean 'best-of-all'"]),
        ("ga.survival=Steady_state", ["Did you mean 'replace-worst'"]),
        ("ga.mutation=swap", ["ga.mutation", "flip"]),
        ("ga.weight=x+1", ["ga.weight", "unknown name 'x'"]),
        ("ga.weight=1/ ga.selection=rank", ["ga.weight", "missing"]),
        (f"{DRAWS}.picks=[1,2]", ["Give exactly 4, or set children = 2"]),
        (f"{DRAWS}.picks=[1,2,3,4,1,2,3,4]", ["or set children_per_pair = 1"]),
        ("ga.elitism=2", ["2 elites breeds 2 children", "or set elitism = 0"]),
        (f"{DRAWS}.crossover_draws=[0.1,0.2,0.3,0.4]", ['pairing = "by-draw"']),
        ("ga.pairing=by-draw ga.crossover_rate=0.5", ["sites", "Give crossover_draws too"]),
        (
            f"ga.pairing=by-draw ga.crossover_rate=0.5 {DRAWS}.crossover_draws=[0.1,0.9,0.3,0.4]",
            ["sites", "picks 1, 3, 4 pass", "Give exactly 1"],
        ),
        (f"{DRAWS}.mutation_draws=[0.1,0.2,0.3,0.4]", ['mutation_per = "child"']),
        (f"{DRAWS}.mutation_positions=[3]", ['set mutation_per = "population"']),
        (f"ga.mutation_per=population {DRAWS}.mutation_positions=[21]", ["no bit 21", "1 to 20"]),
        (f"ga.mutation_per=population {DRAWS}.mutation_positions=[2,2]", ["twice"]),
        (
            f"ga.mutation_per=child {DRAWS}.mutation_draws=[0.5,0.5,0.5,0.5] {DRAWS}.flips=[[2,1]]",
            ["child 2 drew 0.5", "0 mutations"],
        ),
        (f"ga.selection=truncation {DRAWS}={{spins=[0.1,0.2,0.3,0.4]}}", ["takes picks", '"roulette"']),
    ],
)
def test_a_combination_that_makes_no_sense_is_refused(cli, settings, words):
    result = run(cli, "x-squared", settings)
    assert result.code == 2 and all(word in result.err for word in words), result.err


@pytest.mark.parametrize(
    ("settings", "key", "needs"),
    [
        ("ga.threshold=0.5", "ga.threshold", 'start = "threshold"'),
        ("ga.threshold_fitness=9", "ga.threshold_fitness", 'start = "threshold"'),
        ("ga.start=threshold ga.threshold=0.5 ga.threshold_fitness=9", "ga.threshold", "overrides"),
        ("ga.draw_limit=9", "ga.draw_limit", '"best-random"'),
        ("ga.tournament_size=3", "ga.tournament_size", 'selection = "tournament"'),
        ("ga.selection=rank ga.weight=fitness", "ga.weight", 'selection = "roulette"'),
        ("ga.elitism=0.05", "ga.elitism", "elitism = 1"),
        ("ga.survival=best-of-all ga.elitism=1", "ga.elitism", 'survival = "child"'),
        ("ga.survival=replace-worst ga.elitism=1 ga.children=2", "ga.elitism", 'survival = "child"'),
        ("ga.survival=replace-worst ga.elitism=0", "ga.survival", "children = 1"),
        ("ga.mutation_per=population ga.mutation_rate=0.01", "ga.mutation_rate", "0.027778"),
        ("ga.mutation_per=child ga.mutation_rate=0", "ga.mutation_per", "mutation_rate"),
        ("ga.crossover_rate=0", "ga.crossover", "crossover_rate"),
        ("ga.stop_on_convergence=false ga.converge_on=known-best", "ga.converge_on", "stop_on_convergence = true"),
        ("problem.divisor=2^n", "problem.divisor", "min and max"),
        ("problem.coding=gray", "problem.coding", "2 bits"),
        ("problem.data.cost=[1,2]", "problem.data.cost", "to use cost"),
    ],
)
def test_a_key_with_no_effect_gets_one_warning_with_the_setting_it_needs(cli, settings, key, needs):
    result = run(cli, "knapsack", settings)
    (line,) = result.err.splitlines()
    assert result.code == 0 and "warning" in line and f" {key}" in line and needs in line


def test_a_warning_names_its_line_leaves_json_clean_and_reaches_python(cli, tmp_path):
    text = (ROOT / "scenarios" / "knapsack.toml").read_text("utf-8") + "threshold = 0.5\n"
    (tmp_path / "mine.toml").write_text(text, "utf-8")
    result = cli("run", "mine.toml", "--json")
    assert f"mine.toml: line {text.count(chr(10))}: ga.threshold" in result.err and result.json["stop"]
    for command in (["show"], ["export", "-o", "a.md"], ["exercise", "-o", "b.md"], ["compare", "--seeds", "1"]):
        assert cli(command[0], "mine.toml", *command[1:]).err.count("ga.threshold") == 1
    with pytest.warns(UserWarning, match="ga.threshold"):
        tracer.load_scenario("mine.toml")


@pytest.mark.parametrize(
    ("arguments", "idle"),
    [
        ("x-squared", True),
        ("x-squared --set ga.generations=2", False),
        ("x-squared --set ga.mutation_rate=0.1", False),
        ("x-squared --set given.generations=[]", False),
        ("x-squared --set given.generations=[] --set ga.selection=truncation --set ga.crossover_rate=0", True),
        # The given generation converges, so the second is never bred.
        ("x-squared --set ga.generations=2 --set given.generations.1.picks=[1,1,1,1]", True),
        ("paper-table-1", False),  # its discards are filled in from the seed
        ("knapsack", False),
    ],
)
def test_a_seed_that_decides_nothing(cli, arguments, idle):
    result = cli("run", *arguments.split(), "--seed", 9)
    assert result.code == 0 and ("--seed 9" in result.err) == idle


@pytest.mark.parametrize("name", [*bundled(), *bundled(COMPARISONS)])
def test_nothing_bundled_has_an_idle_key(cli, name):
    arguments = ["run", "--set", "ga.generations=1"] if name in bundled() else ["compare", "--seeds", "1"]
    assert cli(arguments[0], name, *arguments[1:]).err == ""


def test_nor_has_the_template(cli):
    assert cli("new", "mine.toml").code == 0 and cli("run", "mine.toml").err == ""


@pytest.mark.parametrize(
    "command", ["run", "show", "export -o a.md", "exercise -o a.md", "compare --seeds 3 --workers 1", "replay --seed 2"]
)
def test_the_problem_is_built_once(cli, monkeypatch, command):
    built, real = [], build.formula_problem
    monkeypatch.setattr(build, "formula_problem", lambda section: built.append(section) or real(section))
    name, *options = command.split()
    assert cli(name, "x-squared", *options).code == 0 and len(built) == 1


def test_a_seed_for_verify_gets_one_warning_and_is_still_refused_with_a_trace(cli):
    sheet = ROOT / "tests" / "sheets" / "x-squared.csv"
    (line,) = cli("verify", sheet, "--scenario", "x-squared", "--seed", 3).err.splitlines()
    assert "--seed 3" in line and "its own draws" in line
    cli("run", "x-squared", "-o", "t.jsonl")
    result = cli("verify", sheet, "--scenario", "t.jsonl", "--seed", 3)
    assert result.code == 2 and "finished run" in result.err
