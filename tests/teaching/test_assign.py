import json
import re

import pypdfium2
import pytest
from worksheets import CROSSOVER, FIRST, MUTATION, SURVIVAL, Sheet

from tracer.teaching.classes.names import file_stems

NAMES = ["Ann Lee", "ann lee", "Ann Lee", "李 明", "../AC/DC", "=1+1", "CON", "प्रिया वर्मा"]


def keys(folder):
    return [Sheet(path) for path in sorted((folder / "keys").iterdir())]


def test_every_exercise_practises_every_step_with_about_the_same_labour(cli, tmp_path):
    rules = ["--set", "ga.mutation_rate=0.02", "--set", "ga.survival=better", "--set", "ga.crossover_rate=0.7"]
    result = cli("assign", "x-squared", *rules, "--count", 12, "--format", "csv", "-o", "class")
    assert (result.code, result.err) == (0, "")
    sheets, flips = keys(tmp_path / "class"), []
    assert len({tuple(key.column(FIRST, "Chromosome")) for key in sheets}) == 12
    for key in sheets:
        parents, children = key.column(CROSSOVER, "Parent"), key.column(CROSSOVER, "Child")
        assert all(len({*parents[at : at + 2], *children[at : at + 2]}) == 4 for at in (0, 2))
        assert set(key.column(SURVIVAL, "Verdict")) == {"kept", "rejected"}
        flips.append(len(re.findall(r"\d", "".join(key.column(MUTATION, "Bits flipped")))))
    assert min(flips) >= 1 and max(flips) - min(flips) <= 2


def test_each_exercise_is_that_of_its_seed_and_a_longer_class_starts_the_same(cli, tmp_path):
    for count in (2, 3):
        cli("assign", "tour", "--set", "ga.population=4", "--count", count, "--format", "csv", "-o", count)
    short, long = (json.loads((tmp_path / name / "record.json").read_text("utf-8"))["students"] for name in "23")
    assert short == long[:2]
    said = cli("exercise", "tour", "--set", "ga.population=4", "--seed", long[2]["seed"], "-o", "alone.csv").out
    assert long[2]["code"] in (tmp_path / "alone.csv").read_text("utf-8") and "teaches little" not in said


def test_what_no_seed_can_give_is_warned_of(cli):
    rules = ["--set", "problem.fitness=1", "--set", "ga.population=2"]
    result = cli("assign", "x-squared", *rules, "--count", 1, "--format", "md", "-o", "class")
    assert result.code == 0 and "in 1 of 1 exercise every member has the same fitness" in result.err


def test_too_few_different_exercises_is_an_error_that_writes_nothing(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("tracer.teaching.seed_search._WORK_OF_A_SEARCH", 20_000)  # the whole search must run dry
    tiny = ["--set", "problem.variables.x.bits=1", "--set", "ga.population=2", "--set", "ga.crossover=uniform"]
    result = cli("assign", "x-squared", *tiny, "--generations", 0, "--count", 5, "-o", "class")
    assert result.code == 2 and "only 4 different exercises" in result.err and not (tmp_path / "class").exists()


def test_a_seed_that_teaches_little_is_kept_and_a_better_one_named(cli, tmp_path):
    said = cli("exercise", "x-squared", "--seed", 3, "-o", "b.csv", "--answers", "poor.csv").out
    poor = Sheet(tmp_path / "poor.csv")
    assert poor.column(FIRST, "Chromosome") == ["10001", "01100", "11100", "10011"]  # as seed 3 always has
    assert poor.column(CROSSOVER, "Child") == poor.column(CROSSOVER, "Parent") and "teaches little" in said
    better = re.search(r"--seed (\d+)", said)[1]
    assert "teaches" not in cli("exercise", "x-squared", "--seed", better, "-o", "c.csv", "--answers", "good.csv").out
    good = Sheet(tmp_path / "good.csv")
    assert all(map(str.__ne__, good.column(CROSSOVER, "Child"), good.column(CROSSOVER, "Parent")))


def test_any_name_stays_text_and_gets_a_safe_file_of_its_own(cli, tmp_path):
    (tmp_path / "names.txt").write_text("\n".join(NAMES), "utf-8")
    assert cli("assign", "x-squared", "--roster", "names.txt", "-o", "class", "--two-sided").code == 0
    files = [sorted(path.name for path in (tmp_path / "class" / kind).iterdir()) for kind in ("sheets", "keys")]
    assert files[0] == files[1] and len({name.casefold() for name in files[0]}) == len(NAMES)
    assert {"1-1.xlsx", "AC-DC.xlsx", "CON-student.xlsx", "李-明.xlsx", "प्रिया-वर्मा.xlsx"} <= {*files[0]}
    assert len(pypdfium2.PdfDocument(tmp_path / "class" / "all-sheets.pdf")) == 2 * len(NAMES) - 1
    students = cli("grade", "class", "class/keys", "--json", "-o", "marks.csv").json["students"]
    assert [(each["name"], each["score"], each["flags"]) for each in students] == [(name, 1, []) for name in NAMES]
    assert "\n'=1+1," in (tmp_path / "marks.csv").read_text("utf-8")


def test_a_name_that_no_font_can_print_is_warned_of(cli, tmp_path):
    (tmp_path / "names.txt").write_text("Zoë\nAnn \U0003134b", "utf-8")  # an unassigned code point
    assert "no font for 1 name, such as 'Ann" in cli("assign", "x-squared", "--roster", "names.txt", "-o", "class").err


def test_file_names_are_short_and_distinct():
    stems = file_stems(["ü" * 200, "ü" * 201, "", "?", "a", "a", "a-2", "É", "E\u0301"])
    assert stems == ["ü" * 40, "ü" * 40 + "-2", "student", "student-2", "a", "a-2", "a-2-2", "É", "É-2"]


def test_a_class_is_replaced_only_by_force_and_other_files_stay(cli, tmp_path):
    command = ["assign", "x-squared", "--format", "md", "-o", "class"]
    cli(*command, "--count", 3)
    (tmp_path / "class" / "sheets" / "notes.txt").write_text("mine")
    assert "--force" in cli(*command, "--count", 2).err
    assert cli(*command, "--count", 2, "--force").code == 0
    names = {path.name for path in (tmp_path / "class" / "sheets").iterdir()}
    assert names == {"Student-1.md", "Student-2.md", "notes.txt"}


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ([], "--roster FILE or --count N"),
        (["--count", 2, "--format", "doc"], "xlsx, pdf"),
        (["--count", 2, "--paper", "a3"], "a4"),
        (["--count", 2001], "limit of 2,000"),
        (["--roster", "none.csv"], "none.csv: no such file"),
    ],
)
def test_bad_options_name_the_cure(cli, arguments, said):
    result = cli("assign", "x-squared", "-o", "class", *arguments)
    assert result.code == 2 and said in result.err
