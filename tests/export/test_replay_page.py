"""What the replay page holds, read without a browser."""

import json
import re
from bisect import bisect_right
from html import unescape

import pytest
from helpers import ROOT, bytes_of, scenario_of, trace_of
from hypothesis import given, settings
from strategies import runs

import tracer
from tracer.export.markup import flat
from tracer.export.replay import extent, recording
from tracer.export.replay.page import replay_page
from tracer.export.replay.working import working_markup
from tracer.notation import glossary
from tracer.notation.table import Marked, plain
from tracer.study import what_if
from tracer.tables import steps

SCENARIOS = sorted(path.stem for path in (ROOT / "scenarios").glob("*.toml"))
FILLING = ["start", "population", "elites", "selection", "crossover", "mutation", "survival"]


class Page:
    def __init__(self, html):
        self.run = json.loads(re.search(r'application/json">(.*?)</script>', html, re.S)[1])
        self.steps = [line[0] for line in self.run["log"]]

    @classmethod
    def of(cls, trace):
        return cls(replay_page(trace, None, lambda size: None).decode())

    def markup(self, number):
        entry = self.run["pool"][number]
        return entry if isinstance(entry, str) else "".join(map(self.markup, entry))

    def pane(self, name, step):
        values = ([0, *values][bisect_right(changes, step)] for changes, values in self.run["panes"][name])
        return "".join(map(self.markup, values))

    def rows(self, name, step):
        """Each as its cells and its working."""
        for row in self.pane(name, step).split("</table>")[0].split("<tr")[2:]:
            working = re.match(r" data-working=(\d+)", row)
            yield list(map(words, re.split("<td.*?>", row)[1:])), words(self.markup(int(working[1]) if working else 0))

    def working(self, step):
        return words(self.markup(self.run["log"][self.steps.index(step)][3]))


def words(markup):
    return unescape(re.sub("<.*?>", "", re.sub("<svg [^>]*class='wheel'.*?</svg>", "", markup)))


def without_the_wheel(lines):
    return "".join(line for line in map(plain, lines) if not re.fullmatch(r"0 [░▒█]+ 1|[ ▲\d]*", line))


def check_every_table_at_every_step(trace, names=FILLING):
    page = Page.of(trace)
    assert page.steps == list(range(1, len(trace) + 1))
    for step in page.steps:
        for name in names:
            table = steps.table(name, trace.state(step))
            rows = [*map(table.row, range(table.size)), *table.summary]
            assert list(page.rows(name, step)) == [(table.texts(r), without_the_wheel(r.working())) for r in rows]
            assert all(text in words(page.pane(name, step)) for text in (table.title, table.lesson, *table.notes))


@settings(max_examples=25)
@given(runs(draw_limit=20, generations=2))
def test_bisection_finds_what_building_every_table_would(run):
    check_every_table_at_every_step(trace_of(scenario_of(run[0])))


def test_a_generation_of_more_states_than_are_held_at_once(monkeypatch):
    monkeypatch.setattr(recording, "_STATES_HELD", 5)
    check_every_table_at_every_step(trace_of(scenario_of("equation", ga__generations=2)))


@pytest.mark.parametrize("name", ["dispatch-losses", "dispatch-valve-points"])
def test_the_dispatch_follows_the_chromosome_in_focus(name):
    check_every_table_at_every_step(trace_of(scenario_of(name, ga__generations=1, ga__population=4)), ["dispatch"])


@pytest.mark.parametrize("change", ["site 1 = 1", "survival = better", "survival = best-of-all"])
def test_a_what_if(change):
    trace = trace_of(scenario_of("x-squared"))
    branch, step = what_if.branch(trace, what_if.parse_change(change, trace.state(11)))
    check_every_table_at_every_step(branch.load())
    assert Page.of(branch).working(step).startswith("What if")


@settings(max_examples=40)
@given(runs(start="random", generations=1, crossover_rate=1, mutation_rate=0.4))
def test_every_operator_s_diagram_is_kept_in_columns(run):
    trace = trace_of(scenario_of(run[0]))
    for step in range(2, len(trace)):
        state = trace.state(step)
        for line in steps.working(state) if state.event.type in ("crossed", "mutated") else ():
            # The operators indent their sentences, and no other line of theirs has marks.
            is_in_columns = (
                isinstance(line, Marked)
                and not re.match(r"  \S", line.text)
                and line.text.strip() not in ("", *glossary.ALL)
            )
            assert ("diagram" in flat(working_markup([line]))) == (is_in_columns or plain(line).startswith("before "))


@pytest.mark.parametrize("name", ["real-surface", "tour", "dispatch-losses"])
def test_nothing_of_a_later_step_is_shown(cli, tmp_path, name):
    """So a trace that is cut short looks the same as the whole one, as far as it goes."""
    lines = bytes_of(scenario_of(name, ga__generations=3, ga__population=6)).splitlines(keepends=True)
    pages = []
    for count in (len(lines), len(lines) // 2):
        (tmp_path / "run.jsonl").write_bytes(b"".join(lines[:count]))
        assert cli("export", "run.jsonl", "-o", "run.html", "--replay", "--force").code == 0
        pages.append(Page((tmp_path / "run.html").read_text("utf-8")))
    whole, cut = pages
    for step in cut.steps:
        for pane in whole.run["panes"]:
            one, other = (re.sub(r"data-working=\d+", "", page.pane(pane, step)) for page in pages)
            assert one == other
    assert "incomplete" in cut.working(cut.steps[-1]) and "incomplete" not in whole.working(whole.steps[-1])


@pytest.mark.sweep(every=10)
@pytest.mark.parametrize("name", SCENARIOS)
def test_each_bundled_scenario_s_start_is_a_page(cli, tmp_path, name):
    assert cli("export", name, "-o", "run.html", "--replay", "--generation", 0).code == 0
    page = Page((tmp_path / "run.html").read_text("utf-8"))
    assert page.steps[0] == 1 and "<svg" in page.pane("curve", page.steps[-1])


def test_a_python_fitness_is_not_called_again(cli, tmp_path):
    calls = []
    scenario = tracer.load_scenario("real-surface", settings={"ga.generations": 1})
    tracer.run(scenario, fitness=lambda x, y: calls.append(x) or x * y).save("run.jsonl")
    before = len(calls)
    assert cli("export", "run.jsonl", "-o", "run.html", "--replay").code == 0 and len(calls) == before
    assert "Python function" in Page((tmp_path / "run.html").read_text("utf-8")).pane("surface", 5)


@pytest.mark.parametrize("fitness", ["0", "x * 1e-200", "1e15 + x", "-x * 1e90"])
def test_a_flat_or_extreme_fitness_can_be_charted(fitness):
    page = Page.of(trace_of(scenario_of("x-squared", problem__fitness=fitness)))
    for pane in ("plot", "curve"):
        chart = page.pane(pane, page.steps[-1])
        assert "<svg" in chart and not re.search(r"nan|inf", chart)


def test_the_same_run_gives_the_same_bytes(cli, tmp_path):
    for name in ("one.html", "OTHER.HTML"):
        cli("export", "queens", "--set", "ga.generations=2", "-o", name, "--replay")
    assert (tmp_path / "one.html").read_bytes() == (tmp_path / "OTHER.HTML").read_bytes()


LONG = ["sine-conventional", "--set", "ga.generations=200", "--set", "ga.stop_on_convergence=false"]
DENSE = ["sine-conventional", "--set", "ga.population=1001", "--set", "ga.generations=1"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["x-squared", "-o", "run.md"], "End the name with .html"),
        (["x-squared", "-o", "run.htm"], "End the name with .html"),
        (["x-squared", "-o", "run.html", "--table", "start"], "--table has no meaning with --replay"),
        (["x-squared", "-o", "run.html", "--id", "3"], "--id has no meaning with --replay"),
        (["x-squared", "-o", "run.html", "--generation", "2"], "generations 0 to 1"),
        ([*LONG, "-o", "run.html"], "limit is 20,000. Add --generation N (0 to 200)"),
        ([*DENSE, "-o", "run.html", "--generation", "1"], "limit is 1,000, even with --generation. Use a smaller"),
    ],
)
def test_refusals_name_the_cure_and_leave_no_file(cli, tmp_path, arguments, message):
    result = cli("export", *arguments, "--replay")
    assert result.code == 2 and message in " ".join(result.err.split()) and not list(tmp_path.iterdir())


def test_one_generation_of_a_run_that_is_too_long(cli, tmp_path):
    assert cli("export", *LONG, "-o", "run.html", "--replay", "--generation", 200).code == 0
    page = Page((tmp_path / "run.html").read_text("utf-8"))
    assert "Generation 199 is complete" in page.working(page.steps[0]) and "Stop: " in page.working(page.steps[-1])


@pytest.mark.parametrize(("more", "message"), [([], "Add --generation N"), (["--generation", 1], "generation 1 alone")])
def test_too_many_bytes(cli, monkeypatch, more, message):
    monkeypatch.setattr(extent, "MAX_MEGABYTES", 0.01)
    result = cli("export", "tour", "-o", "run.html", "--replay", *more)
    assert result.code == 2 and message in result.err
