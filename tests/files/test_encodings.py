"""A file in a code page reads right where its letters tell the page, and otherwise says that it was guessed."""

import pytest

from tracer import InputError
from tracer.files.data.tables import DataFile
from tracer.files.text import decode

SCENARIO = 'title = "{}"\n[problem]\nfitness = "x"\nvariables = {{ x = {{ bits = 5 }} }}\n'


@pytest.mark.parametrize(
    ("text", "page"),
    [
        ("Zadanie: łańcuch, wartość", "cp1250"),
        ("początek", "cp1250"),
        ("¿Qué vale x³ + sin³x, en m³/h?", "cp1252"),
        ("José Muñoz\nZoë Müller\n", "mac_roman"),
        ("José Muñoz\nAnn’s – Zoë\n", "cp1252"),
        ("José, Søren, Michèle", "cp1252"),
    ],
)
def test_the_pages_of_europe_are_told_apart(text, page):
    assert decode(text.replace("\n", "\r").encode(page)) == text


@pytest.mark.parametrize(("page", "is_guessed"), [("cp1254", True), ("utf-8", False), ("utf-16", False)])
def test_a_guess_is_never_silent_in_a_scenario_or_a_roster(cli, tmp_path, page, is_guessed):
    (tmp_path / "s.toml").write_text(SCENARIO.format("Ayşe"), page)
    (tmp_path / "class.txt").write_text("Ayşe Yılmaz\n", page)
    assert ("guessed" in cli("run", "s.toml").err) == is_guessed
    assigned = cli("assign", "x-squared", "--roster", "class.txt", "--format", "md", "-o", "class")
    assert ("guessed" in assigned.out) == is_guessed


def test_a_table_with_each_line_in_quotation_marks_reads_like_a_clean_one(cli, tmp_path):
    (tmp_path / "s.toml").write_text('[dispatch]\ndemand = 90\ncost = "b*P + c*P^2"\nunits = "u.csv"')
    (tmp_path / "u.csv").write_text('"unit,b,c"\n"G1,7,0.01"\n"G2,7,0.02"\n')
    assert cli("run", "s.toml", "--json").json["exact"]["outputs"] == pytest.approx([60, 30])
    assert DataFile(b'"price"\n"20,5"\n"12,5"').named("price") == [20.5, 12.5]


def test_a_file_that_git_has_not_fetched_is_named():
    with pytest.raises(InputError, match="git lfs pull"):
        decode(b"version https://git-lfs.example/spec/v1\noid sha256:4d7a\nsize 123\n")
