"""Input past each stated limit is refused, and awkward input within them is read, under a cap on memory and work."""

import gzip
import json
import sys
import zipfile
import zlib

import pytest
from helpers import ROOT, bytes_of, scenario_of, zipped
from process import resource, start

from tracer.sheets.small_print import as_small_print

CLASS = ROOT / "tests" / "samples" / "class-1"
WORKING = (ROOT / "tests" / "samples" / "working-1" / "x-squared.toml").read_text("utf-8")
KEY = (CLASS / "keys" / "Ann-Lee.csv").read_text("utf-8")
BITS = '[problem]\nfitness = "{}"\nvariables = {{ x = {{ bits = {} }} }}\n'.format
TOUR = '[problem]\nfitness = "tour_length(t, d)"\nvariables = { t = { kind = "permutation", of = 4 } }\n'
TOUR += 'data = { d = "d.txt" }'
PRICES = '[problem]\nfitness = "x*sum(price)"\nvariables = { x = { bits = 3 } }\ndata = "d.csv"'
UNITS = '[dispatch]\ndemand = 100\ncost = "a + b*P"\nunits = "u.csv"\n'
TABLE = "| Chromosome | x | Fitness |\n|--|--|--|\n| 01101 | 13 | 169 |\n| 11000 | 24 | 576 |\n"


def gene(written):
    return {"s.toml": f'[problem]\nfitness = "1"\nvariables = {{ x = {{ {written} }} }}\n'}


def units(count, more=""):
    return {"s.toml": UNITS + more, "u.csv": "a,b,Pmin,Pmax\n" + "1,2,0,50\n" * count}


def nested_zips(depth):
    return zipped({"inner.zip": nested_zips(depth - 1)} if depth else {"Ann.csv": KEY})


def workbook_of(row, count):
    with zipfile.ZipFile(ROOT / "tests" / "samples" / "worksheet-1-wheel.xlsx") as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    part = "xl/worksheets/sheet1.xml"
    return zipped(members | {part: members[part].replace(b"</sheetData>", row * count + b"</sheetData>")})


def what_ifs(count):
    lines = (ROOT / "tests" / "samples" / "format-1-what-if.jsonl").read_bytes().splitlines(keepends=True)
    return b"".join(line * (count if b'"type":"changed"' in line else 1) for line in lines)


def spreadsheet(rows):
    return zipped({"content.xml": f"<d><body><spreadsheet><table>{rows}</table></spreadsheet></body></d>"})


def pdf(pages, drawn=b""):
    """Every page draws the same."""
    packed = zlib.compress(drawn)
    page = b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Contents 4 0 R/Resources<</Font<</F 5 0 R>>>>>>"
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Count %d/Kids[%s]>>" % (pages, b"3 0 R " * pages),
        page,
        b"<</Length %d/Filter/FlateDecode>>stream\n%s\nendstream" % (len(packed), packed),
        b"<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>",
    ]
    body = b"".join(b"%d 0 obj\n%s\nendobj\n" % pair for pair in enumerate(objects, 1))
    return b"%PDF-1.4\n" + body + b"trailer<</Root 1 0 R>>"


def padded_trace():
    first = bytes_of(scenario_of("x-squared")).splitlines(keepends=True)[0]
    return gzip.compress(first) + gzip.compress(b" " * 2**24) * 400


def record_of(students):
    record = json.loads((CLASS / "record.json").read_text("utf-8"))
    return json.dumps(record | {"students": record["students"][:1] * students})


RUN = ["run", "s.toml"]
VERIFY = ["verify", "sheet", "--scenario", "x-squared"]
ASSIGN = ["assign", "x-squared", "-o", "class", "--roster", "roster.csv"]
GRADE = ["grade", CLASS, "in.zip"]
HUGE = ["export", "sine-conventional", "--set", "ga.population=100000", "--generation", "1", "-o"]
ENDLESS = ["export", "tour", "--set", "ga.generations=99999999", "--set", "ga.stop_on_convergence=false", "-o"]
LONG = ["export", "onemax", "--set", "problem.variables.x.bits=1000", "--set", "ga.population=10000", "-o"]
LETTERS = b"BT /F 1 Tf 0 790 Td " + b"(%s) Tj 0 -1 Td " % (b"0123456789" * 100) * 700 + b"ET"

# The command, its files, and words of the refusal. The files are made only when their case is run.
PAST_A_LIMIT = {
    "population": (RUN, lambda: {"s.toml": BITS("x", 5) + "[ga]\npopulation = 1000000000"}, "at most 100,000"),
    "children": (RUN, lambda: {"s.toml": BITS("x", 5) + "[ga]\nchildren = 1000000000"}, "at most 100,000"),
    "bits": (RUN, lambda: {"s.toml": BITS("x", 10**9)}, "at most 1,000"),
    "genes in all": (RUN, lambda: {"s.toml": BITS("x", 1000) + "[ga]\npopulation = 100000"}, "limit"),
    "row of genes": (RUN, lambda: gene('kind = "real", min = 0, max = 1, count = 1000000000'), "at most 10,000"),
    "permutation": (RUN, lambda: gene(f'kind = "permutation", of = {[*range(50_000)]}'), "10,000"),
    "bounds": (RUN, lambda: gene('kind = "integer", min = 0, max = 1e300'), "15"),
    "formula length": (RUN, lambda: {"s.toml": BITS("x+" * 10**5 + "x", 5)}, "limit"),
    "formula depth": (RUN, lambda: {"s.toml": BITS("-(" * 4000 + "x", 5)}, "limit"),
    "terms": (RUN, lambda: {"s.toml": BITS("x", 5) + "".join(f'terms.t{n} = "x"\n' for n in range(9999))}, "100"),
    "nesting": (RUN, lambda: {"s.toml": "a = " + "[" * 10**5}, "nested"),
    "key parts": (RUN, lambda: {"s.toml": "a." * 10**5 + "a = 1"}, "parts"),
    "scenario size": (RUN, lambda: {"s.toml": "#" * 9 * 2**20}, "limit"),
    "data": (RUN, lambda: {"s.toml": PRICES, "d.csv": "price\n" + "7\n" * 10**6}, "limit"),
    "cities": (
        RUN,
        lambda: {"s.toml": TOUR, "d.txt": "NODE_COORD_SECTION\n" + "".join(f"{n} {n} 7\n" for n in range(1, 50_000))},
        "d.txt",
    ),
    "units": (RUN, lambda: units(50_000), "1,000"),
    "units with losses": (RUN, lambda: units(900, f"loss = {{ B = {[0.0001] * 900} }}"), "200"),
    "methods": (
        ["compare", "c.toml"],
        lambda: {"c.toml": '[[methods]]\nscenario = "tour"\n' * 5_000},
        "limit",
    ),
    "sheet line": (VERIFY, lambda: {"sheet": "1," * 10**6}, "limit"),
    "sheet cells": (VERIFY, lambda: {"sheet": ("1," * 99 + "1\n") * 4_100}, "limit"),
    "sheet rows": (VERIFY, lambda: {"sheet": "01101,13\n" * 10**4}, "limit"),
    "sheet lines": (VERIFY, lambda: {"sheet": "f(13) = 169\n" * 500_000}, "limit"),
    "figures in a line": (VERIFY, lambda: {"sheet": TABLE + "\n" + "a 1 2 3 → " * 1100}, "limit"),
    "workbook": (VERIFY, lambda: {"sheet": zipped({"xl/worksheets/sheet1.xml": b" " * 2**26})}, "limit"),
    "workbook cells": (
        VERIFY,
        lambda: {"sheet": workbook_of(b"<row>" + b"<c><v>1</v></c>" * 4 + b"</row>", 150_000)},
        "limit",
    ),
    "row number": (VERIFY, lambda: {"sheet": workbook_of(b'<row r="9999999999999"><c><v>1</v></c></row>', 1)}, "limit"),
    "document": (VERIFY, lambda: {"sheet": zipped({"word/document.xml": b" " * 2**26})}, "limit"),
    "paragraphs": (
        VERIFY,
        lambda: {"sheet": zipped({"content.xml": "<d>" + "<p>1</p>" * 4_000_000 + "</d>"})},
        "limit",
    ),
    "repeated cells": (
        VERIFY,
        lambda: {"sheet": spreadsheet('<tr number-rows-repeated="999999999"><tc><p>1</p></tc></tr>')},
        "limit",
    ),
    "spanned cells": (VERIFY, lambda: {"sheet": "<table>" + "<tr><td colspan=100>1" * 390_000}, "limit"),
    "notebook": (VERIFY, lambda: {"sheet": '{"cell_type":' + "[" * 10**6}, "not a readable notebook"),
    "pdf pages": (VERIFY, lambda: {"sheet": pdf(5_000)}, "limit"),
    "pdf letters": (VERIFY, lambda: {"sheet": pdf(200, LETTERS)}, "limit"),
    "small print": (["verify", "sheet"], lambda: {"sheet": "\n".join(as_small_print(b" " * 2**26))}, "small print"),
    "saved working": (
        ["verify", "w.toml"],
        lambda: {"w.toml": WORKING + f"\n[working.more]\nx = {['1'] * 10**5}"},
        "a column is a list",
    ),
    "trace line": (["show", "t.jsonl"], lambda: {"t.jsonl": "{" + " " * 17 * 2**20}, "limit"),
    "what-ifs": (["show", "t.jsonl"], lambda: {"t.jsonl": what_ifs(50_000)}, "limit"),
    "gzip": (["show", "t.jsonl.gz"], lambda: {"t.jsonl.gz": padded_trace()}, "limit"),
    "exercise": (["exercise", "tour", "--set", "ga.population=100000", "-o", "s.md"], dict, "1,000"),
    "roster": (ASSIGN, lambda: {"roster.csv": "Ann Lee\n" * 300_000}, "limit of 20,000"),
    "students": (ASSIGN, lambda: {"roster.csv": "Ann Lee\n" * 2_001}, "limit of 2,000"),
    "name": (ASSIGN, lambda: {"roster.csv": "a" * 99_000}, "too long for a name"),
    "record": (["grade", ".", CLASS / "keys"], lambda: {"record.json": record_of(20_000)}, "limit of 2,000"),
    "files in a zip": (GRADE, lambda: {"in.zip": zipped({f"{n}.csv": "" for n in range(10_001)})}, "limit"),
    "zips in zips": (GRADE, lambda: {"in.zip": nested_zips(9)}, "limit"),
    "file in a zip": (GRADE, lambda: {"in.zip": zipped({"Ann Lee.csv": b" " * 2**26})}, "limit"),
    "one generation": ([*HUGE, "r.xlsx"], dict, "limit is 100,000"),
    "generations": ([*ENDLESS, "r.xlsx"], dict, "Add --generation"),
    "long chromosomes": ([*LONG, "r.html", "--generation", "1"], dict, "limit is 25,000 with chromosomes"),
    "replay page": ([*HUGE, "r.html", "--replay"], dict, "limit is 1,000"),
}

# Each of these once took time that grew as the square of its size, or faster, or ended in a traceback.
AWKWARD = {
    "comments": (VERIFY, lambda: {"sheet": "<!-- a -->\n" * 200 + TABLE}, "Nothing is wrong"),
    "repeated headings": (
        ["verify", "k.csv"],
        lambda: {"k.csv": KEY.replace(HEADINGS, HEADINGS + f"note,1\n{HEADINGS}" * 10_000, 1)},
        "Checked",
    ),
    "addresses": (
        ASSIGN,
        lambda: {"roster.csv": "Ann Lee <a@b.c>; Bo Chen <b@b.c>\n" + "Ann Lee\n" * 9_000},
        "2 students",
    ),
    "blank lines": (
        RUN,
        lambda: {"s.toml": PRICES, "d.csv": "price" + ",c" * 1999 + ("\n7" + ",5" * 1999) * 2 + "\n" * 100_000},
        "Fitsum",
    ),
}
HEADINGS = next(line for line in KEY.splitlines(keepends=True) if "Chromosome" in line)


def outcome(command, files, folder):
    for name, content in files().items():
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    # The caps only stop a runaway; they are far above what any of these takes.
    caps = [(resource.RLIMIT_CPU, 30), *[(resource.RLIMIT_AS, 2**30)] * (sys.platform == "linux")]
    process = start(*command, limits=caps, cwd=folder)
    said = "".join(process.communicate())
    assert "Traceback" not in said and "not enough memory" not in said
    return process.returncode, said


@pytest.mark.sweep
@pytest.mark.parametrize("case", PAST_A_LIMIT)
def test_input_past_a_limit_is_refused(tmp_path, case):
    command, files, words = PAST_A_LIMIT[case]
    code, said = outcome(command, files, tmp_path)
    # Among a class's files, one that is refused is a finding.
    assert code in ((1, 2) if command == GRADE else (2,)) and words in said and len(said) < 1000, said[:1000]


@pytest.mark.sweep
@pytest.mark.parametrize("case", AWKWARD)
def test_awkward_input_is_read(tmp_path, case):
    command, files, words = AWKWARD[case]
    code, said = outcome(command, files, tmp_path)
    assert code == 0 and words in said, said[:1000]
