"""What a worksheet looks like in each format, and that each can be marked."""

import io
import json
import shutil
import subprocess

import pypdfium2
import pytest
import typst
from helpers import scenario_of
from openpyxl import load_workbook
from strategies import permutation
from worksheets import CROSSOVER, FIRST, NEXT, SELECTION, Sheet, marked_form

from tracer.export.forms.pdf import forms_pdf
from tracer.export.forms.writers import FORM_WRITERS
from tracer.scenario.build import build_plan
from tracer.teaching.exercises import worked_exercise
from tracer.teaching.worksheets.filled import read_filled
from tracer.teaching.worksheets.marking import mark_worksheet
from tracer.teaching.worksheets.worksheet import Worksheet

ONE_OF_EACH_KIND = ["sine-optional", "equation", "real-surface", "target-word", "tour", "dispatch-losses"]


def exercise(name, **settings):
    return worked_exercise(build_plan(scenario_of(name, 3, given={}, ga__population=4, **settings)), 1)


@pytest.mark.parametrize("suffix", FORM_WRITERS)
@pytest.mark.parametrize("name", ONE_OF_EACH_KIND)
def test_a_key_has_full_marks_and_a_blank_none_in_every_format(name, suffix):
    trace = exercise(name)
    key, blank = (marked_form(trace, Worksheet(trace).form(is_key), suffix) for is_key in (True, False))
    assert (key.points.share, key.flags, blank.points.share, blank.flags, blank.is_blank) == (1, [], 0, [], True)


@pytest.mark.parametrize("written", ["{} {}", "({}; {})", "{}, {}", "x1 = {}, x2 = {}"])
@pytest.mark.parametrize("mark", ".,")
def test_real_genes_are_read_however_they_are_listed(written, mark):
    trace = exercise("real-surface", problem__variables__x1__decimals=0)
    form = Worksheet(trace).form(is_key=True)
    for grid in form.grids:
        for row, at in (each for each in grid.asked if grid.columns[each[1]].kind == "genes"):
            grid.rows[row][at] = written.format(*grid.rows[row][at].replace(".", mark).split())
    assert marked_form(trace, form).points.share == 1


def test_a_pdf_whose_headings_wrap_and_whose_cells_are_flush_left():
    trace = exercise("x-squared", ga__mutation_rate=0.3)
    tables = [[grid.title, grid.headings, grid.all_rows] for grid in Worksheet(trace).form(is_key=True).grids]
    source = b"""#set text(size: 8pt)
        #for (title, headings, rows) in json(bytes(sys.inputs.tables)) {
        block(breakable: false)[#title #table(columns: (22mm,) * headings.len(),
            ..headings.map(each => each.replace(" ", "\\n")), ..rows.flatten())] }"""
    filled = read_filled(typst.compile(source, sys_inputs={"tables": json.dumps(tables)}), ".pdf")
    result = mark_worksheet(Worksheet(trace), filled)
    assert "Before" in [cell.text for strip in filled.strips for cell in strip.cells]
    assert (result.points.share, result.flags) == (1, [])


@pytest.mark.parametrize("bits", [64, 120])
def test_a_pdf_whose_chromosomes_wrap(bits):
    trace = exercise("onemax", problem__variables__x__bits=bits, ga__crossover="uniform")
    result = marked_form(trace, Worksheet(trace).form(is_key=True), ".pdf")
    assert (result.points.share, result.flags) == (1, [])


def test_a_table_that_runs_on_to_a_new_page_just_before_its_end():
    trace = exercise("onemax")
    lines = FORM_WRITERS[".csv"](Worksheet(trace).form(is_key=True)).splitlines()
    at = next(at for at, line in enumerate(lines) if line.startswith(b"Max"))
    lines[at:at] = [b"page 1", b"No.,Chromosome,Fitness"]
    assert mark_worksheet(Worksheet(trace), read_filled(b"\n".join(lines), ".csv")).points.share == 1


def test_a_column_has_room_for_its_longest_answer():
    trace = exercise("x-squared", problem__fitness="(x + 1)*1234567.891", problem__known_best=4e7)
    assert marked_form(trace, Worksheet(trace).form(is_key=True), ".pdf").points.share == 1


def test_no_table_only_repeats_another(cli, tmp_path):
    cli("exercise", "x-squared", "-o", "plain.csv")
    cli("exercise", "x-squared", "--seed", 1, "--set", "ga.crossover_rate=0", "-o", "copied.csv")
    assert Sheet(tmp_path / "plain.csv").titles == [FIRST, SELECTION, CROSSOVER, NEXT]
    assert Sheet(tmp_path / "copied.csv").titles == [FIRST, SELECTION, NEXT]


def test_a_dispatch_has_its_units_and_its_dispatch_as_tables(cli, tmp_path):
    cli("exercise", "dispatch-conventional", "--set", "ga.population=4", "-o", "b.csv", "--answers", "key.csv")
    key, title = Sheet(tmp_path / "key.csv"), "Dispatch of the best member of generation 1"
    fitness = list(map(float, key.column(NEXT, "Fitness")))
    lam = float(key.column(NEXT, "λ")[fitness.index(max(fitness))])
    units = zip(*(map(float, key.column("Units", name)) for name in ("a", "b", "Pmin", "Pmax")), strict=True)
    outputs = [min(max((lam - b) / a, low), high) for a, b, low, high in units]
    assert list(map(float, key.column(title, "Output"))) == pytest.approx(outputs, abs=1e-3)
    assert float(key.get(title, "Total", "Output")) == pytest.approx(sum(outputs), abs=1e-2)


def test_a_wide_matrix_is_given_whole_in_tables_that_fit_a_page():
    matrix = [[abs(row - column) * (row + 1) for column in range(15)] for row in range(15)]
    problem = {
        "fitness": "tour_length(t, d)",
        "goal": "min",
        "variables": {"t": permutation(15)},
        "data": {"d": matrix},
    }
    trace = worked_exercise(build_plan(scenario_of({"problem": problem, "ga": {"population": 4}})), 1)
    form = Worksheet(trace).form(is_key=True)
    left, right = (grid.rows for grid in form.grids[:2])
    assert [list(map(int, a[1:] + b[1:])) for a, b in zip(left, right, strict=True)] == matrix
    assert marked_form(trace, form).flags == []
    right[0][1] = "99"
    assert marked_form(trace, form).flags[0].startswith("1 given changed")


def test_a_column_of_small_figures_asks_for_more_places():
    trace = exercise("x-squared", problem__fitness="x/3000000", problem__known_best=1)
    form = Worksheet(trace).form(is_key=True)
    (note,) = form.grids[0].notes
    assert note.startswith("Give the whole column Fitness to at least 8 decimal places")
    form.grids[0].rows[0][3] = "0.0000"
    assert [each.heading for each in marked_form(trace, form).marks.slips] == ["Fitness"]


def test_the_workbook_shades_and_unlocks_just_the_boxes_to_fill_in():
    worksheet = Worksheet(exercise("x-squared"))
    blank, key = (
        load_workbook(io.BytesIO(FORM_WRITERS[".xlsx"](worksheet.form(is_key, "=Ann")))).active
        for is_key in (False, True)
    )
    cells = [cell for row in blank.iter_rows(min_row=4) for cell in row]
    asked = [cell for cell in cells if cell.value is None and key[cell.coordinate].value is not None]
    assert len(asked) == 54 and asked == [cell for cell in cells if not cell.protection.locked]
    assert all(cell.fill.fgColor.rgb.endswith("FFF8DC") and cell.border.left.style for cell in asked)
    strings = [cell for cell in asked if isinstance(key[cell.coordinate].value, str)]
    assert len(strings) == 16 and {cell.number_format for cell in strings} == {"@"}
    assert blank.protection.sheet and blank.sheet_properties.pageSetUpPr.fitToPage and blank.page_setup.fitToWidth == 1
    assert (blank["B2"].value, blank["B2"].data_type) == ("=Ann", "s")


@pytest.mark.parametrize(("paper", "points"), [("a4", (595, 842)), ("letter", (612, 792))])
def test_a_small_exercise_is_one_page_of_either_paper(cli, tmp_path, paper, points):
    assert cli("exercise", "x-squared", "--paper", paper, "-o", "s.pdf").code == 0
    (page,) = pypdfium2.PdfDocument(tmp_path / "s.pdf")
    assert page.get_size() == pytest.approx(points, abs=1)


def test_a_large_class_is_one_file_in_which_each_sheet_starts_a_leaf():
    worksheet = Worksheet(exercise("x-squared"))
    pages = pypdfium2.PdfDocument(forms_pdf([worksheet.form(False, f"Pupil {at}.") for at in range(28)], True))
    assert all(f"Name: Pupil {at}." in pages[2 * at].get_textpage().get_text_range() for at in range(28))


@pytest.mark.parametrize("suffix", [".pdf", ".html", ".md", ".tex"])
def test_a_name_stays_text(suffix):
    name, worksheet = '#panic("x") <script>1</script> \\input{x}', Worksheet(exercise("x-squared"))
    written = FORM_WRITERS[suffix](worksheet.form(False, name))
    if suffix == ".pdf":
        assert name in pypdfium2.PdfDocument(written)[0].get_textpage().get_text_range()
    else:
        assert name.encode() not in written and b"panic" in written


@pytest.mark.sweep
@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize("suffix", ["ods", "pdf"])
def test_a_workbook_saved_again_by_libreoffice_is_still_its_exercise(cli, tmp_path, suffix):
    cli("exercise", "x-squared", "--seed", 5, "-o", "b.xlsx", "--answers", "key.xlsx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", suffix, "key.xlsx"], check=True, capture_output=True
    )
    assert cli("verify", f"key.{suffix}", "--json").json["score"] == 1
