import csv
import gzip
import shutil
import subprocess
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from helpers import ROOT, bytes_of, log_of, marks_of, scenario_of, trace_of, with_verdict
from hypothesis import assume, given
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from openpyxl import load_workbook
from strategies import SLOW, runs

from tracer.export.runs import export_run
from tracer.study import what_if
from tracer.tables.steps import TABLE_NAMES

TITLES = ["=1+1", "<script>alert(1)</script>", "50% & $x_1$ \\end{document} [*] é λ 中"]


def read_csv(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))


class Text(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.tags, self.texts, self.links = set(), [], []
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)


def test_the_trace_is_exported_byte_for_byte(cli, tmp_path):
    cli("export", "paper-table-3", "-o", "t.jsonl.gz")
    cli("export", "t.jsonl.gz", "-o", "t.jsonl")
    assert (tmp_path / "t.jsonl").read_bytes() == gzip.decompress((tmp_path / "t.jsonl.gz").read_bytes())
    assert (tmp_path / "t.jsonl").read_bytes() == bytes_of(scenario_of("paper-table-3"))


def test_csv_has_a_row_for_each_event(cli, tmp_path):
    cli("export", "paper-table-3", "-o", "e.csv")
    rows, log = read_csv(tmp_path / "e.csv"), log_of(scenario_of("paper-table-3"))
    assert [(row["type"], row["bits"]) for row in rows] == [(event["type"], event.get("bits", "")) for event in log]
    assert [row["generation"] for row in rows] == ["0"] * 18 + ["1"] * 30
    assert [rows[26][key] for key in ("step", "parent", "mate", "first_child")] == ["27", "1", "2", "01011101"]


@pytest.mark.parametrize(
    ("sample", "field", "read"),
    [
        ("real", "mix", lambda cell: [float(each) for each in cell.split()]),
        ("permutation", "details", lambda cell: [[int(at) for at in each.split(",")] for each in cell.split()]),
    ],
)
def test_csv_has_the_draws_of_other_genes(cli, tmp_path, sample, field, read):
    scenario = ROOT / "tests" / "samples" / f"format-3-{sample}.toml"
    cli("export", scenario, "-o", "e.csv")
    logged = [event.get(field, []) for event in log_of(scenario_of(scenario))]
    assert [read(row[field]) for row in read_csv(tmp_path / "e.csv")] == logged and any(logged)


def test_csv_of_one_table_is_tidy(cli, tmp_path):
    cli("export", "x-squared", "-o", "p.csv", "--table", "population")
    rows = read_csv(tmp_path / "p.csv")
    assert [(row["Generation"], row["Fitness"]) for row in rows[3:5]] == [("0", "361"), ("1", "144")] and len(rows) == 8


def test_a_workbook_keeps_leading_zeros_and_has_real_numbers(cli, tmp_path):
    cli("export", "x-squared", "-o", "t.xlsx")
    assert ("01101", 169) in [row[2:4] for row in load_workbook(tmp_path / "t.xlsx")["Generation 0"].values]


@SLOW
@given(runs(draw_limit=60), st.sampled_from([".md", ".tex", ".xlsx"]), st.sampled_from([None, 1]))
def test_exported_tables_pass_verify(tmp_path_factory, run, suffix, generation):
    scenario = scenario_of(run[0])
    trace = trace_of(scenario)
    assume(len(trace.summaries) > (generation or 0))
    path = tmp_path_factory.mktemp("export") / f"t{suffix}"
    export_run(trace, path, generation=generation)
    marks = marks_of(path.read_bytes(), scenario)
    assert marks.checked and with_verdict(marks, "wrong") == []
    assert [cell.text for cell in marks.unchecked if cell.is_in_table] == []


@pytest.mark.parametrize("table", TABLE_NAMES)
def test_each_table_alone_passes_verify(cli, table):
    scenario = ["dispatch-optional", "--set", "ga.population=7", "--set", "ga.selection=roulette"]
    assert cli("export", *scenario, "-o", "t.csv", "--table", table).code == 0
    assert cli("verify", "t.csv", "--scenario", *scenario).code == 0


@pytest.mark.parametrize("title", TITLES)
def test_a_title_stays_text(cli, tmp_path, title):
    for suffix in ("csv", "md", "xlsx", "html", "svg"):
        assert cli("export", "x-squared", "--set", f"title={title}", "-o", f"t.{suffix}").code == 0
    assert read_csv(tmp_path / "t.csv")[0]["message"] == ("'" if title[0] == "=" else "") + title
    cell = load_workbook(tmp_path / "t.xlsx")["About"]["A1"]
    assert (cell.value, cell.data_type) == (title, "s")
    assert title in ElementTree.parse(tmp_path / "t.svg").getroot().itertext()
    for page in ((tmp_path / "t.html").read_text("utf-8"), MarkdownIt().render((tmp_path / "t.md").read_text("utf-8"))):
        parsed = Text(page)
        assert title in parsed.texts and "script" not in parsed.tags
        assert all(link.startswith("data:") for link in parsed.links)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("command", ["export", "exercise", "compare"])
def test_the_latex_compiles(cli, tmp_path, command):
    small = ["--set", "ga.population=4", "--set", "ga.generations=1", "--set", f"title={TITLES[2]}"]
    assert cli(command, "dispatch-conventional", *small, "-o", "t.tex").code == 0
    subprocess.run(["pdflatex", "-halt-on-error", "-interaction=batchmode", "t.tex"], check=True, capture_output=True)
    assert (tmp_path / "t.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(("suffix", "magic"), [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml")])
@pytest.mark.parametrize("name", ["sine-optional", "paper-table-1"])
def test_figures(cli, tmp_path, name, suffix, magic):
    cli("export", name, "-o", f"f.{suffix}")
    assert (tmp_path / f"f.{suffix}").read_bytes().startswith(magic)


def test_nothing_is_written_over_or_left_half_done(cli, tmp_path):
    (tmp_path / "kept.md").write_text("precious")
    cli("run", "x-squared", "-o", "t.jsonl")
    assert "--force" in cli("export", "x-squared", "-o", "kept.md").err
    assert "inputs" in cli("export", "t.jsonl", "-o", "t.jsonl", "--force").err
    assert "no such table" in cli("export", "x-squared", "-o", "kept.md", "--force", "--table", "chair").err
    assert "no chromosome #99" in cli("export", "x-squared", "-o", "f.dot", "--id", "99").err
    assert ".xlsx" in cli("export", "x-squared", "-o", "t.docx").err
    assert (tmp_path / "kept.md").read_text("utf-8") == "precious"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["kept.md", "t.jsonl"]
    assert cli("export", "x-squared", "-o", "kept.md", "--force").code == 0


def test_too_many_rows_asks_for_a_generation(cli):
    long = ["sine-conventional", "--set", "ga.generations=200", "--set", "ga.stop_on_convergence=false", "-o", "t.md"]
    assert "--generation" in cli("export", *long).err
    assert cli("export", *long, "--generation", "200").code == 0


def test_the_family_as_dot(cli, tmp_path):
    cli("export", "x-squared", "--set", 'title=a "b" \\N', "-o", "f.dot")
    text = (tmp_path / "f.dot").read_text("utf-8")
    assert 'c2 -> c7 [label=" 2 bits"]' in text and 'c4 -> c7 [label=" 3 bits"]' in text and text.count("->") == 2
    assert 'a \\"b\\" \\\\N' in text


def test_the_iteration_belongs_to_no_generation(cli, tmp_path):
    cli("export", "dispatch-conventional", "--set", "ga.generations=1", "--table", "iteration", "-o", "trials.csv")
    assert (tmp_path / "trials.csv").read_text("utf-8-sig").startswith("Trial,λ,P1,")


@pytest.mark.parametrize("rule", ["replace-worst", "best-of-all"])
def test_a_table_whose_columns_a_what_if_changed_keeps_each_figure_under_its_own_heading(tmp_path, rule):
    trace = trace_of(scenario_of("x-squared", ga__generations=2))
    change = what_if.parse_change(f"survival = {rule}", trace.state(trace.span(2)[0]))
    export_run(what_if.branch(trace, change)[0].load(), tmp_path / "t.csv", table="survival")
    rows = list(csv.DictReader((tmp_path / "t.csv").read_text("utf-8").splitlines()))
    assert [row["Child fitness"] for row in rows[:4]] == ["144", "625", "729", "256"]
    assert {row["Goes on"] for row in rows[4:]} == {""}
