"""A file in a code page reads right where its letters tell the page, and otherwise says that it was guessed."""

import pytest

from tracer.files.text import decode

SCENARIO = 'title = "{}"\n[problem]\nfitness = "x"\nvariables = {{ x = {{ bits = 5 }} }}\n'


@pytest.mark.parametrize(
    ("text", "page"),
    [
        ("Zadanie: łańcuch, wartość", "cp1250"),
        ("początek", "cp1250"),
        ("¿Qué vale x³ + sin³x, en m³/h?", "cp1252"),
        ("José, Søren, Michèle", "cp1252"),
    ],
)
def test_western_and_central_european_pages_are_told_apart(text, page):
    assert decode(text.encode(page)) == text


@pytest.mark.parametrize(("page", "is_guessed"), [("cp1254", True), ("utf-8", False), ("utf-16", False)])
def test_a_guess_is_never_silent_in_a_scenario_or_a_roster(cli, tmp_path, page, is_guessed):
    (tmp_path / "s.toml").write_text(SCENARIO.format("Ayşe"), page)
    (tmp_path / "class.txt").write_text("Ayşe Yılmaz\n", page)
    assert ("guessed" in cli("run", "s.toml").err) == is_guessed
    assigned = cli("assign", "x-squared", "--roster", "class.txt", "--format", "md", "-o", "class")
    assert ("guessed" in assigned.out) == is_guessed
