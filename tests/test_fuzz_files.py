"""Damaged documents, tables, saved working and hand-ins go through the commands, which never end in a traceback."""

import io
import json
import random
import tempfile
import zipfile
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path

import pytest
from damage import damaged, explained
from helpers import ROOT, SHEETS, zipped
from hypothesis import given, settings
from hypothesis import strategies as st

from tracer.cli.main import main

SAMPLES = ROOT / "tests" / "samples"
CLASS = SAMPLES / "class-1"
VERIFY = ["verify", "sheet", "--scenario", "x-squared", "--full", "-o", "marked.html"]
fewer = settings(max_examples=settings().max_examples // 4)


def succeeds(files, *commands):
    """Whether each command, in a folder with these files, did its work. One that does not must say why."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for name, content in files.items():
            Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
        for command in commands:
            with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()) as said:  # noqa: SIM117
                with pytest.raises(SystemExit) as stop:
                    main(list(map(str, command)))
            assert stop.value.code in (None, 0, 1, 2)
            if stop.value.code == 2:
                explained(said.getvalue())
                return False
    return True


def with_noise(data, seed):
    chance, data = random.Random(seed), bytearray(data)
    for _ in range(chance.randint(1, 4)):
        data[chance.randrange(len(data))] = chance.randrange(256)
    return bytes(data[: chance.choice([None, None, chance.randrange(len(data))])])


def with_damaged_xml(path, part, data):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    # Lines part between elements, so that most of the damage leaves the XML well formed.
    text = members[part].decode().replace("</", "\0").replace("><", ">\n<").replace("\0", "</")
    return zipped(members | {part: data.draw(damaged([text]))})


ROWS = [["Name", "Chromosome", "x", "f(x)"], ["A", "01101", "13", "169"], ["B", "11000", "24", "576"]]
WEBPAGE = "<html><h1>Generation 0</h1>\n<table>\n{}</table>\n<p>Sum = 169 + 24<sup>2</sup> = $745$</p>".format(
    "".join("<tr>\n" + "".join(f"<td colspan=1 rowspan=1>{cell}</td>\n" for cell in row) for row in ROWS)
)
LATEX = "\\begin{{tabular}}{{lrrr}}\n{}\\multicolumn{{3}}{{l}}{{Sum}} & 745\n\\end{{tabular}}\n{}".format(
    "".join(" & ".join(row) + " \\\\\n" for row in ROWS), "\\[ p_A = \\frac{169}{745} \\approx 0.23 \\]"
)
OUTPUTS = [{"data": {"text/html": WEBPAGE}}, {"text": ["  ".join(row) + "\n" for row in ROWS]}]
CELLS = [{"cell_type": "markdown", "source": ["01101 gives $13^2 = 169$"]}, {"cell_type": "code", "outputs": OUTPUTS}]
MARKED_UP = [WEBPAGE, LATEX, json.dumps({"cells": CELLS}, indent=1)]

CITIES = [
    ",A,B,C\nA,0,4,5\nB,4,0,3\nC,5,3,0",
    "From,To,km\nA,B,4\nA,C,5\nB,C,3",
    "A-B = 4\nA to C: 5\nB-C 3",
    "    A  B  C\nA   M\nB   4  M\nC   5  3  M",
    "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 4 0\n3 4 3\nEOF",
]
TOUR = """[problem]
fitness = "tour_length(t, d)"
variables = { t = { kind = "permutation", of = ["A", "B", "C"] } }
data = { d = "table" }
"""


def tour_over(table):
    return {"s.toml": TOUR.replace("t, d", "t, distances(d)") if "EUC" in table else TOUR, "table": table}


UNITS = [
    "Unit,a,b,c,Pmin,Pmax,zones\nG1,500,5.3,0.004,200,450,[210 240]\nG2,400,5.5,0.006,150,350,\nTotal,,,,350,800,",
    "Unit;1;2\na ($/h);500;400\nb ($/MWh);5,3;5,5\nc (x10^-3);4;6\nPmin (MW);200;150\nPmax (MW);450;350",
    "|Unit|a|b|c|Pmin|Pmax|\n|-|-|-|-|-|-|\n|1|9|5|0.01|9|450|\n|2|4|6|0.02|9|350|",
]
DISPATCH = '[dispatch]\ndemand = 600\ncost = "a + b*P + c*P^2"\nunits = "table"\nencoding = "outputs"\n'
SMALL = ["--set", "ga.population=4", "--set", "ga.generations=1"]
SHOW = ["show", "s.toml", *SMALL]
COMPARISON = 'title = "Two"\nchart = "typical"\n[[methods]]\nscenario = "tour"\nset = ["ga.elitism=1"]\n'
COMPARISON += '[[methods]]\nname = "2"\nscenario = "tour"\nset = ["ga.mutation_rate=0.5"]'
COMPARE = ["compare", "c.toml", "--seeds", "2", "--workers", "1", "-o", "c.md", *SMALL]
WORKING = (SAMPLES / "working-1" / "x-squared.toml").read_text("utf-8")
KEY = (CLASS / "keys" / "Ann-Lee.csv").read_text("utf-8")
GRADE = ["grade", CLASS, "in.zip", "-o", "scores.csv", "--feedback", "feedback"]


def test_the_undamaged_files_are_sound():
    assert all(succeeds({"sheet": text}, VERIFY) for text in MARKED_UP)
    assert all(succeeds(tour_over(text), SHOW) for text in CITIES)
    assert all(succeeds({"s.toml": DISPATCH, "table": text}, SHOW) for text in UNITS)
    assert succeeds({"c.toml": COMPARISON}, COMPARE) and succeeds({"in.zip": zipped({"Ann Lee.csv": KEY})}, GRADE)


@given(damaged(MARKED_UP))
def test_web_pages_latex_and_notebooks(text):
    succeeds({"sheet": text}, VERIFY)


@fewer
@given(st.sampled_from([("docx", "word/document.xml"), ("odt", "content.xml"), ("ods", "content.xml")]), st.data())
def test_documents(kind, data):
    succeeds({"sheet": with_damaged_xml(SHEETS / f"one-slip.{kind[0]}", kind[1], data)}, VERIFY)


@fewer
@given(st.sampled_from(sorted(SHEETS.glob("one-slip.*"))), st.integers(0, 10**9))
def test_the_bytes_of_documents(path, seed):
    data = with_noise(path.read_bytes(), seed)
    succeeds({"sheet": data}, VERIFY)
    succeeds({"roster": data}, ["assign", "x-squared", "--roster", "roster", "-o", "class", "--format", "csv"])


@given(damaged(CITIES))
def test_cities(text):
    succeeds(tour_over(text), SHOW)


@given(damaged(UNITS))
def test_units(text):
    succeeds({"s.toml": DISPATCH, "table": text}, SHOW)


@fewer
@given(damaged([COMPARISON]))
def test_comparisons(text):
    succeeds({"c.toml": text}, COMPARE)


@fewer
@given(damaged([WORKING]))
def test_saved_working(text):
    succeeds({"w.toml": text}, ["verify", "w.toml", "--full"], ["replay", "w.toml"])


@fewer
@given(damaged([KEY]), st.none() | st.integers(0, 10**9))
def test_what_a_class_hands_in(text, seed):
    data = zipped({"Ann Lee_1/work.csv": text, "late.zip": zipped({"copy.csv": KEY})})
    succeeds({"in.zip": data if seed is None else with_noise(data, seed)}, GRADE)


@fewer
@given(st.data())
def test_workbooks_that_are_handed_in(data):
    workbook = with_damaged_xml(SAMPLES / "worksheet-1-wheel.xlsx", "xl/worksheets/sheet1.xml", data)
    succeeds({"sheet": workbook}, ["verify", "sheet"])
    succeeds({"in.zip": zipped({"Ann Lee.xlsx": workbook})}, GRADE)
