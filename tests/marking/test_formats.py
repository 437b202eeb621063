"""One sheet with one slip, in each kind of file that students hand in."""

import io
import json

import pytest
from helpers import SHEETS, marks_of, scenario_of, with_verdict, zipped
from openpyxl import Workbook
from openpyxl.styles import PatternFill

from tracer.errors import InputError

TABLE = """| Name | Chromosome | x | Fitness |
|---|---|---|---|
| A | 01101 | 13 | 169 |
| B | 11000 | 24 | 567 |
| C | 01000 | 8 | 64 |
"""
RIGHT = ["13", "169", "24", "8", "64"]
PAGE = """<!doctype html><html><head><title>2 pages</title><style>td { width: 40px }</style></head><body>
<table><tr><th rowspan=2>Name<th rowspan=2>Chromosome<th colspan=2>Decoded<tr><th>x<th>Fitness
<tr><td>A<td><b>011</b>01<td>13<td>169
<tr><td>B<td>11000<td>24<td><del>576</del>567
<tr><td>C<td>01000<td>8<td>64</table><script>let x = 99</script></body></html>"""
LATEX = r"""\documentclass[12pt]{article}\begin{document}
\begin{align*}
v_1 &= \texttt{01101} & x &= 13 & f(x) &= 169 \\ % not 196
v_2 &= \texttt{11000} & x &= 24 & f(x) &= \mathbf{567} \\
v_3 &= \texttt{01000} & x &= 8 & f(x) &= 64
\end{align*}\end{document}"""
PRINTED = [
    "Chromosome   x  Fitness\n",
    "01101       13      169\n",
    "11000       24      567\n",
    "01000        8       64\n",
]


def notebook(*cells):
    return json.dumps({"nbformat": 4, "cells": cells})


def workbook(rows, change=lambda sheet: None):
    book, out = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(out)
    return out.getvalue()


SAVED = {
    "markdown": TABLE,
    "html": PAGE,
    "latex": LATEX,
    "a notebook's text": notebook({"cell_type": "markdown", "source": TABLE.splitlines(True)}),
    "a notebook's output": notebook({"cell_type": "code", "source": "print(7)", "outputs": [{"text": PRINTED}]}),
    # LibreOffice saved these.
    **{suffix: (SHEETS / f"one-slip.{suffix}").read_bytes() for suffix in ("docx", "odt", "pdf", "ods", "xls")},
}


@pytest.mark.parametrize("kind", SAVED)
def test_the_content_tells_the_format(kind):
    marks = marks_of(SAVED[kind], scenario_of("x-squared"))
    assert (with_verdict(marks, "right"), with_verdict(marks, "wrong")) == (RIGHT, ["567"])
    assert marks.unchecked == []


@pytest.mark.parametrize(
    ("data", "named"),
    [
        (zipped({"ppt/presentation.xml": ""}), "PowerPoint"),
        (zipped({"Index/Document.iwa": ""}), "Pages"),
        (zipped({"sheet.csv": "1,2"}), "zip archive"),
        (zipped({"word/document.xml": "<open"}), "not a readable"),
        (b"\xd0\xcf\x11\xe0" + "WordDocument".encode("utf-16-le"), r"\.doc"),
        (b"\x89PNG\r\n\x1a\n" + bytes(40), "picture"),
        (rb"{\rtf1\ansi 01101 13 169}", "rich text"),
        (b'{"cells": [{"cell_type": "markdown"}]}', "notebook"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_file_that_cannot_be_read_is_named(data, named):
    with pytest.raises(InputError, match=named):
        marks_of(data, scenario_of("x-squared"))


def test_bits_that_a_spreadsheet_cut_short_are_blamed_on_it():
    # 1010000000101111 is 41007.
    rows = [["Chromosome", "x"], [1010000000101110, 41007], [1010010110011, 5299], [1000011000110, 4294]]
    marks = marks_of(workbook(rows), scenario_of({"problem": {"fitness": "x", "variables": {"x": {"bits": 16}}}}))
    assert with_verdict(marks, "wrong") == [] and with_verdict(marks, "right") == ["5299", "4294"]
    assert "spreadsheet" in marks.unchecked[0].cause and "Text format" in marks.notes[0]


def test_a_coloured_cell_far_below_is_no_part_of_the_sheet():
    def colour(sheet):
        sheet["Z60000"].fill = PatternFill("solid", fgColor="FFFF00")

    marks = marks_of(workbook([["Chromosome", "x"], ["01101", 13], ["11000", 24]], colour), scenario_of("x-squared"))
    assert with_verdict(marks, "right") == ["13", "24"]


def test_a_zero_that_a_spreadsheet_adds_to_a_percentage_is_no_precision():
    def as_percentages(sheet):
        for cell in sheet["B"]:
            cell.number_format = "0.00%"

    rows = [["Chromosome", "Share"], ["01101", 0.227], ["11000", 0.773]]  # 169/745 = 22.68%
    assert with_verdict(marks_of(workbook(rows, as_percentages), scenario_of("x-squared")), "wrong") == []


def pdf_of(*texts):
    """Each text after its distances from the left and from the top, in points."""
    shown = "".join(f"BT /F 10 Tf {left} {800 - top} Td ({text}) Tj ET\n" for left, top, text in texts)
    return (
        "%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n"
        "3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 840]/Contents 4 0 R"
        "/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>endobj\n"
        f"4 0 obj<</Length {len(shown)}>>stream\n{shown}endstream endobj\ntrailer<</Root 1 0 R>>"
    ).encode()


@pytest.mark.parametrize("title_top", [28, 35])
def test_a_title_set_beside_a_table_in_a_pdf_does_not_cut_it(title_top):
    rows = [("String", "Fitness"), ("01101", 169), ("11000", 576), ("01000", 64), ("10011", 361), ("Sum", 1107)]
    cells = [(200 + 70 * at, 14 * row, text) for row, texts in enumerate(rows) for at, text in enumerate(texts)]
    marks = marks_of(pdf_of((50, title_top, "The first population"), *cells), scenario_of("x-squared"))
    assert [(each.text, each.shown) for each in marks.slips] == [("1107", "1170")]
    assert [each.title for each in marks.sheet.passages if each.is_table] == ["The first population"]


def test_a_cell_that_spans_no_column_is_still_marked():
    page = "<table><tr><th>Chromosome<th>x<th>Fitness<tr><td>01101<td>13<td>169<tr><td>11000<td>24<td colspan=0>999"
    assert with_verdict(marks_of(page, scenario_of("x-squared")), "wrong") == ["999"]
