"""The manual's examples work: `sh`, `python` and `toml` blocks are run, and the tutorial's keys are pressed."""

import doctest
import re
import shlex
import shutil
import tomllib

import pytest
from helpers import ROOT, children_of, mutant_of
from screen import app_for, driven, shown
from strategies import permutation, real

import tracer
from tracer.marking.verdicts import ROLES
from tracer.model import scenario as model
from tracer.notation import glossary

PAGES = {path.name: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[page], re.S)


def commands(page):
    return "".join(blocks(page, "sh")).splitlines() + re.findall(r"(?m)^\| `(ga-tracer .*?)` \|", PAGES[page])


def test_no_page_writes_over_the_files_of_another():
    """A reader may well type them all in one folder."""
    lines = "\n".join(line for page in PAGES for line in commands(page))
    written = re.findall(r"(?:-o|--answers|--save-scenario|--feedback|new) (\S+)", lines)
    assert len(written) == len({*written}) > 20


@pytest.mark.sweep
@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)])
def test_commands(cli, page):
    for line in commands(page):
        # Outside double quotation marks, cmd, PowerShell or zsh gives most signs a meaning.
        assert re.fullmatch(r'(?:[\w ./=-]|"[^"$`%!\\]*")*', line)
        program, *arguments = shlex.split(line)
        fewer = ["--seeds", "2"] * (arguments[0] == "compare")
        assert program == "ga-tracer" and cli(*arguments, *fewer).code == 0, line


@pytest.mark.parametrize(
    "text", [block for page in PAGES for block in blocks(page, "toml")], ids=lambda text: text[:20]
)
def test_toml(cli, tmp_path, text):
    (tmp_path / "example.toml").write_text(text, "utf-8")
    assert cli("compare", "example.toml", "--seeds", 1).code == 0


def test_the_sheet_in_the_manual_gets_the_report_shown(cli, tmp_path):
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    assert (tmp_path / "docs" / "homework.txt").read_text("utf-8") == blocks("verify.md", "text")[0]
    command, report = blocks("verify.md", "console")[0].split("\n", 1)
    assert cli(*shlex.split(command)[2:]).out.startswith(report)


@pytest.mark.parametrize("block", blocks("README.md", "console"), ids=lambda block: block.split()[2])
def test_the_readme_quotes_what_its_commands_give(cli, tmp_path, block):
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    command, *lines = block.splitlines()
    given = cli(*shlex.split(command)[2:]).out + "".join(path.read_text("utf-8") for path in tmp_path.glob("*.jsonl"))
    assert [line for line in lines if line not in given] == []


def test_the_manual_defines_words_as_the_screen_does():
    assert [sentence for sentence in glossary.ALL if sentence not in PAGES["words.md"]] == []


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    folder = ROOT if page == "README.md" else ROOT / "docs"
    for name, _, anchor in (link.partition("#") for link in re.findall(r"\]\(([^)\s]+)\)", PAGES[page])):
        path = folder / (name or page)
        headings = re.findall(r"(?m)^#+ (.*)", path.read_text("utf-8")) if anchor else []
        anchors = [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]
        assert path.exists() and (not anchor or anchor in anchors), f"{name}#{anchor}"


def worked_examples():
    rows = re.findall(r"(?m)^\| `([\w-]+)` \| (`.+`) \| `(\w+ = .+)` \| (`.+`) \|$", PAGES["genes.md"])
    assert rows
    return [
        pytest.param(
            name, before.strip("`").split("`, `"), tomllib.loads(given), after.strip("`").split("`, `"), id=name
        )
        for name, before, given, after in rows
    ]


@pytest.mark.parametrize(("name", "before", "given", "after"), worked_examples())
def test_the_worked_examples_of_operators(name, before, given, after):
    is_real = " " in before[0]
    variable = real(0, 10, count=2) if is_real else permutation(len(before[0]))
    if "mutations" in given:
        found = [mutant_of(variable, before[0], [entry[1:] for entry in given["mutations"]], name)]
    else:
        found = children_of(variable, before, given, crossover=name)
    assert found == (after if is_real else list(map(" ".join, after)))


def test_the_file_of_cities_holds_the_matrix_shown(tmp_path):
    (inline,) = (block for block in blocks("genes.md", "toml") if "tour_length" in block)
    (tmp_path / "towns.csv").write_text(blocks("genes.md", "csv")[0], "utf-8")
    (tmp_path / "tour.toml").write_text(re.sub(r"d = \[.*\]", 'd = "towns.csv"', inline), "utf-8")
    assert tracer.load_scenario(tmp_path / "tour.toml").problem.data == tomllib.loads(inline)["problem"]["data"]


def test_python(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    failed, tried = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False, encoding="utf-8")
    assert tried and not failed


def test_every_public_name_key_and_role_is_documented():
    assert all(f"`{name}" in PAGES["python.md"] for name in tracer.__all__)
    for page, sections in {
        "scenarios.md": (model.ProblemSection, model.Variable, model.Settings, model.GivenGeneration),
        "dispatch.md": (model.DispatchSection, model.LossSection, model.IterationSection),
    }.items():
        keys = {key for section in sections for key in section.__struct_encode_fields__} - {"external"}
        assert [key for key in keys if f"`{key}`" not in PAGES[page]] == []
    assert [role for role in ROLES if f"`{role}`" not in PAGES["verify.md"]] == []


def test_a_python_fitness_is_called_once_an_evaluation_and_its_trace_stands_alone(cli):
    calls = []
    scenario = tracer.load_scenario("sine-threshold", settings={"ga.generations": 2})
    trace = tracer.run(scenario, fitness=lambda angle: calls.append(angle) or angle / 180)
    trace.save("t.jsonl.gz")
    assert len(calls) == trace.state().evaluations
    assert "taken as logged" in cli("audit", "t.jsonl.gz").out and cli("export", "t.jsonl.gz", "-o", "t.html").code == 0
    with pytest.raises(tracer.InputError, match="Return a number"):
        tracer.run(scenario, fitness=lambda angle: None)


@driven
async def test_the_tutorial():
    async with app_for("x-squared").run_test() as pilot:
        for keys, words in [
            (["right"], "13^2 = 169"),
            (["]"], "= 1170"),
            (["j", "j"], "576/1170"),
            (["down", "down"], "member 2, 11000"),
            (["."], "swaps everything after bit 4"),
            (["left"], "selected"),
            (["end"], "1754"),
            (["y"], "+512"),
            (["escape", "a"], "#2 × #4"),
            (["tab"], "each bit of #7"),
            (["escape", "i", "=site 1 = 1", "enter"], "fitsum 1890"),
            (["x", "home", "p", "=22", "enter"], "bits read from the right"),
            (["=13", "enter", "?"], "Hint: Work out 13^2"),
            (["!"], "It is 169"),
            (["escape"], "Your score"),
            (["enter", "m", "=13", "enter"], "13 ✓"),
            (["escape", "c", "down", "=15x - x^2", "enter"], "maximise 15"),
        ]:
            assert words in await shown(pilot, *keys), keys
