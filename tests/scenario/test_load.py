import re

import pytest
from helpers import ROOT, SHEETS, bytes_of, scenario_of
from openpyxl import Workbook

SQUARE = (ROOT / "scenarios" / "x-squared.toml").read_text("utf-8").replace('sheet = "x-squared.csv"', "")
UNITS = (SHEETS / "three-units.csv").read_text("utf-8")
DISPATCH = (SHEETS / "three-units.toml").read_text("utf-8")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("population = 4", "populaton = 4", ["ga.populaton", "Did you mean 'population'"]),
        ("population = 4", "seed = 4", ["ga.seed", "at the top"]),
        ("population = 4", 'population = "four"', ["ga.population", "whole number"]),
        ("crossover_rate = 1.0", "crossover_rate = 70", ["ga.crossover_rate", "write 0.7"]),
        ("crossover_rate = 1.0", "crossover_rate = nan", ["ga.crossover_rate"]),
        ("crossover_rate = 1.0", "crossover_rate = 0,7", ["with a point"]),
        ('"one-point"', '"onepoint"', ["Did you mean 'one-point'"]),
        ('"x^2"', "“x^2”", ["curly quotes"]),
        ('"x^2"', '"x^^2"', ["problem.fitness", "character 3"]),
        ("bits = 5", "bits = 5, min = 1", ["problem.variables.x", "both min and max"]),
        ('"01101"', "01101", ["in quotes"]),
        ('"01101"', '"0110"', ["given.population[1]", "4 bits"]),
        ('"01101", ', "", ["given.population", "3 entries"]),
        ("[1, 2, 2, 4]", "[1, 2, 2]", ["given.generations[1].picks", "exactly 4"]),
        ("[1, 2, 2, 4]", "[1, 2, 2, 5]", ["picks[4]", "no member 5"]),
        ("picks = [1, 2, 2, 4]", "spins = [0.1, 0.2, 1.3, 0.4]", ["spins[3]", "at most 1"]),
        ("sites = [4, 2]", "sites = [4, 5]", ["sites[2]", "1 to 4"]),
        ("sites = [4, 2]", 'masks = ["1", "0"]', ["masks", "takes sites"]),
        ("sites = [4, 2]", "flips = [[5, 1]]", ["flips[1]", "child 1 to 4"]),
    ],
)
def test_a_bad_scenario_names_the_file_the_line_and_the_cure(cli, tmp_path, old, new, words):
    text = SQUARE.replace(old, new)
    (tmp_path / "mine.toml").write_text(text, "utf-8")
    result = cli("run", "mine.toml")
    line = SQUARE[: SQUARE.index(old)].count("\n") + 1
    assert (result.code, result.out) == (2, "")
    assert all(word in result.err for word in ["mine.toml", f"line {line}:", *words])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("x-sqared", "Did you mean 'x-squared'"),
        ("missing.toml", "no such file"),
        ("x-squared --set ga.elitism", "key=value"),
        ("x-squared --set ga.elitsm=0", "Did you mean 'elitism'"),
        ("x-squared --seed -1", "seed"),
        ("two-variables --set ga.start=best-random-stop", "known_best"),
        ("two-variables --set ga.start=threshold --set ga.threshold=0.5", "ga.threshold_fitness"),
        ("sine-threshold --set problem.known_best=-1", "ga.threshold_fitness"),
    ],
)
def test_bad_arguments(cli, arguments, words):
    result = cli("run", *arguments.split())
    assert result.code == 2 and words in result.err


def test_settings_reach_into_lists_and_keep_text_as_text(cli):
    changed = cli(
        "run", "x-squared", "--json", "--set", "given.generations[1].sites=[0, 0]", "--set", "problem.fitness=5"
    )
    assert changed.json["fitsum"] == 20
    assert cli("run", "x-squared", "--json", "--set", "given.generations.1.sites=[0, 0]").json["fitsum"] == 1682


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_scenario_saved_another_way_gives_the_same_run(tmp_path, encoding):
    text = SQUARE.replace("x^2", "x²").replace("x squared", "Größe")
    (tmp_path / "a.toml").write_text(text, "utf-8")
    (tmp_path / "b.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert bytes_of(scenario_of(tmp_path / "b.toml")) == bytes_of(scenario_of(tmp_path / "a.toml"))


def test_new_writes_a_scenario_that_runs_and_so_do_its_comments(cli, tmp_path):
    assert cli("new", "mine.toml").code == cli("run", "mine.toml").code == 0
    assert "--force" in cli("new", "mine.toml").err
    text = (tmp_path / "mine.toml").read_text("utf-8")
    head, given = text.split("# [given]")
    (tmp_path / "given.toml").write_text(head + "[given]" + re.sub("(?m)^# ?", "", given), "utf-8")
    dispatch = re.sub("(?m)^# ?", "", text[text.index("# [dispatch]") : text.index("[ga]")])
    (tmp_path / "dispatch.toml").write_text(dispatch, "utf-8")
    assert cli("run", "given.toml").code == cli("run", "dispatch.toml").code == 0


def dispatch_result(cli, tmp_path, units=UNITS, scenario=DISPATCH):
    (tmp_path / "three-units.csv").write_text(units, "utf-8")
    (tmp_path / "d.toml").write_text(scenario, "utf-8")
    return cli("run", "d.toml", "--json", "--set", "ga.generations=0")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("850", "1300", ["1300", "300 to 1200", "unit 1: 150 to 600"]),
        ("100,400", "500,400", ["unit 2", "Pmin 500", "Pmax 400"]),
        ("7.85", "", ["line 3", "unit 2", "column b"]),
        ("c*P^2", "d*P^2", ["unknown name 'd'", "a, b, c"]),
        ("c*P^2", "c*P^3", ["unit 1", "P^3"]),
        ("+ c*P^2", "- c*P^2", ["unit 1", "concave"]),
        ("c*P^2", "c*P^2 + abs(sin(P))", ["unit 1 is not a quadratic", 'encoding = "outputs"']),
    ],
)
def test_a_bad_dispatch_names_the_unit_and_the_figures(cli, tmp_path, old, new, words):
    result = dispatch_result(cli, tmp_path, UNITS.replace(old, new), DISPATCH.replace(old, new))
    assert result.code == 2 and all(word in result.err for word in words)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [(",Pmax", ",Top", ["Top", "not used"]), ("+ c*P^2", "", ["unit 1 is linear", 'encoding = "outputs"'])],
)
def test_a_dispatch_with_no_top_or_with_linear_costs_runs_and_warns(cli, tmp_path, old, new, words):
    scenario = DISPATCH.replace(old, new).split("[ga]")[0]
    result = dispatch_result(cli, tmp_path, UNITS.replace(old, new), scenario)
    assert result.code == 0 and all(word in result.err for word in words)
    assert sum(result.json["exact"]["outputs"]) == pytest.approx(850)


def test_units_from_anywhere_give_the_same_dispatch(cli, tmp_path):
    clean = dispatch_result(cli, tmp_path).json
    european = "Plant data\n\n" + UNITS.replace(",", ";").replace(".", ",").replace("Pmin", "P min (MW)")
    assert dispatch_result(cli, tmp_path, european).json == clean
    names, *rows = (line.split(",") for line in UNITS.split())
    inline = ", ".join("{" + ", ".join(f"{n} = {v}" for n, v in zip(names, row, strict=True)) + "}" for row in rows)
    assert dispatch_result(cli, tmp_path, "", DISPATCH.replace('"three-units.csv"', f"[{inline}]")).json == clean
    book = Workbook()
    for row in [names, *([float(cell) for cell in row] for row in rows)]:
        book.active.append(row)
    book.active["D2"].number_format = "0.00"  # shown as 0.00, but the full figure counts
    book.save(tmp_path / "three-units.xlsx")
    assert dispatch_result(cli, tmp_path, "", DISPATCH.replace(".csv", ".xlsx")).json == clean


def test_a_letter_is_no_index(cli):
    result = cli("run", "knapsack", "--set", 'problem.fitness=take["a"]')
    assert result.code == 2 and "Count from 1 to 6" in result.err


def test_two_problems_are_refused_before_any_data_is_read(cli, tmp_path):
    both = '[problem]\nfitness = "a"\nvariables = {}\ndata = "d.csv"\n[dispatch]\ndemand = 1\nunits = []'
    (tmp_path / "s.toml").write_text(both, "utf-8")
    assert "not both" in cli("run", "s.toml").err


def test_a_backslash_in_a_files_name_is_named(cli, tmp_path):
    (tmp_path / "s.toml").write_text('[dispatch]\ndemand = 1\ncost = "P"\nunits = "files\\three.csv"', "utf-8")
    assert "backslash" in cli("run", "s.toml").err


def test_an_exported_csv_is_no_scenario(cli):
    cli("export", "x-squared", "-o", "run.csv")
    assert "exported as CSV" in cli("show", "run.csv").err
