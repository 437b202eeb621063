"""Working, settings and files, through key presses at 80x24."""

import os
import shutil

import pytest
from helpers import ROOT, SHEETS
from screen import app_for, driven, shown, step
from textual import events

from tracer.tui.app.main import TracerApp


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def squeezed(text):
    return " ".join(text.split())


def save(path, text):
    """As an editor does: beside the file, and then over it."""
    (draft := path.with_name("draft")).write_text(text, "utf-8")
    os.replace(draft, path)


async def until(pilot, words):
    for _ in range(200):
        if words in (text := squeezed(await shown(pilot))):
            return text
        await pilot.pause(0.05)
    raise AssertionError(text)


@driven
async def test_cells_are_marked_as_they_are_entered_in_any_order():
    async with app_for("x-squared").run_test() as pilot:
        text = await shown(pilot, "m")
        assert "0 of 58 cells" in text and "169" not in text
        assert "13 ✓" in await shown(pilot, "=13", "enter")
        text = await shown(pilot, "=3", "enter")
        assert "3 ✗" in text and "bits read from the right" in text and "24" not in text
        assert "9 ↳" in await shown(pilot, "tab", "=9", "tab")
        assert "Hint: 9/603" in await shown(pilot, "?")
        assert "It is 0.4923" in await shown(pilot, "!")
        assert "11011 ✓" in await shown(
            pilot, "pagedown", "pagedown", *["right"] * 3, "down", "down", "=11011", "enter"
        )
        assert "4 of 58 cells · 2 ✓ · 1 ↳ · 1 ✗" in await shown(pilot, "escape", "m")
        assert "3 of 58" in await shown(pilot, "up", "delete")


@driven
async def test_keys_that_come_faster_than_the_screen_keep_their_order():
    async with app_for("x-squared").run_test() as pilot:
        for opening, keys, words in [
            ("m", [*"13", "enter", *"245", "backspace", "enter", "8", "tab", *"64", "enter"], "4 of 58 cells · 4 ✓"),
            ("c", ["down", *"x + 12345", *["down"] * 4, "3", "up", "4"], "problem.fitness * x + 12345"),
        ]:
            await shown(pilot, opening)
            for key in keys:
                pilot.app.post_message(events.Key(key, key if len(key) == 1 else None))
            await until(pilot, words)
            await shown(pilot, "escape")


@driven
async def test_a_chromosome_of_ones_own_is_worked_and_can_be_replayed():
    async with app_for("x-squared").run_test() as pilot:
        assert "only to be read" in await shown(pilot, "m", *["down"] * 4, "=5")
        await shown(pilot, *["up"] * 4, "escape")
        assert "has 3 bits" in await shown(pilot, "m", "left", "=111", "enter")
        assert "31 ✓" in await shown(pilot, "=11", "tab", "=31", "enter")
        text = await shown(pilot, "ctrl+r", "right")
        assert "31^2 = 961" in text and "Your sheet" in text
        assert "31 ✓" in await shown(pilot, "m")


@driven
async def test_working_is_saved_and_opened_again(tmp_path):
    async with app_for("x-squared").run_test() as pilot:
        assert "Saved the working as my-working.toml" in await shown(pilot, "m", "=13", "ctrl+s", "enter")
        assert "Saved the working" in await shown(pilot, "down", "=25", "ctrl+s")
        await pilot.press("ctrl+q")
        assert pilot.app._exit
    async with TracerApp().run_test() as pilot:
        text = await shown(pilot, "O", "=work", "enter")
        assert "13 ✓" in text and "25 ✗" in text and "not saved" not in text
        save(path := tmp_path / "my-working.toml", path.read_text("utf-8").replace('"25"', '"24"'))
        assert "24 ✓" in await until(pilot, "is marked again")
        await shown(pilot, "=8", "enter")
        save(path, path.read_text("utf-8").replace('"24"', '"23"'))
        assert "24 ✓" in await until(pilot, "you have changed the working here too")


@pytest.mark.parametrize("keys", [["ctrl+q"], ["enter", "escape", "q"]])
@driven
async def test_quitting_asks_first_and_a_sudden_end_leaves_a_file(cli, tmp_path, keys):
    app = app_for("x-squared")
    async with app.run_test() as pilot:
        assert "Your working is not saved" in await shown(pilot, "m", "=13", *keys)
        await shown(pilot, "s", "escape")
        assert not app._exit
    assert app.rescue() == ["Your working was not saved, so it is now in rescued-working.toml."]
    assert cli("verify", "rescued-working.toml", "--json").json["counts"]["right"] == 1


@driven
async def test_working_that_is_discarded_leaves_no_file_and_another_run_does_not_discard_it(tmp_path):
    app = app_for("x-squared")
    async with app.run_test() as pilot:
        assert "another run" in await shown(pilot, "m", "=13", "enter", "escape", "o", "down", "enter", "m")
        assert "not saved" in await shown(pilot, "n")
        assert "13 ✓" in await shown(pilot, "escape", "m", "g")
        await pilot.press("ctrl+q", "d")
        assert app._exit
    assert app.rescue() == [] and not list(tmp_path.glob("*.toml"))


@driven
async def test_the_form_checks_as_you_type_runs_again_and_saves(cli):
    async with app_for("x-squared").run_test() as pilot:
        assert "✗ problem.fitness" in await shown(pilot, "c", "down", "=x^")
        assert "✗ problem.fitness" in await shown(pilot, "down", "enter")
        assert "✓ Enter runs it" in await shown(pilot, "end", "=3")
        assert "13^3 = 2197" in await shown(pilot, "enter", "right")
        assert "Your scenario is not saved" in await shown(pilot, "q")
        assert "Saved the scenario as cube.toml" in await shown(pilot, "escape", "S", "=cube", "enter")
        assert "already exists" in await shown(pilot, "S", "=cube", "enter")
    assert cli("run", "cube.toml", "--json").json["fitsum"] == 12**3 + 25**3 + 27**3 + 16**3


@driven
async def test_a_problem_that_is_saved_with_its_working_is_not_asked_about():
    async with app_for("x-squared").run_test() as pilot:
        assert "Read as 0.01" in await shown(pilot, "c", "down", "=x^3", *["down"] * 9, "=1%")
        await pilot.press("enter", "m", "1", "ctrl+q", "s", "enter")
        assert pilot.app._exit and not pilot.app.rescue()


@driven
async def test_a_fault_that_shows_only_in_the_run_keeps_the_form_open():
    async with app_for("x-squared").run_test() as pilot:
        text = await shown(pilot, "c", "down", "=1/(x-13)", "enter")
        assert "Settings" in text and "01101" in text
        assert "step 1 of 26" in await shown(pilot, "escape")


@driven
async def test_a_problem_of_ones_own_starts_from_the_picker():
    async with TracerApp().run_test() as pilot:
        assert "Genes that are not bits" in await shown(pilot)
        assert "15x - x^2" in await shown(pilot, "up", "enter", "enter")
        text = await shown(pilot, "=x + 1", "down", "tab", "enter")
        assert "minimise x + 1" in text


@pytest.mark.skipif(os.name == "nt", reason="no file's name can hold a control code")
@driven
async def test_the_file_picker_walks_folders_and_names_a_fault(cli, tmp_path):
    (tmp_path / "week [b]1").mkdir()
    cli("run", "paper-table-3", "-o", "week [b]1/a\x1b[31m.jsonl")
    (tmp_path / "bad.toml").write_text("seed = ")
    async with app_for("x-squared").run_test() as pilot:
        assert "bad.toml: line 1" in await shown(pilot, "O", "enter")
        assert "a\\x1b[31m.jsonl" in await shown(pilot, "down", "enter")
        assert "bad.toml" in await shown(pilot, "left")
        assert "step 1 of 48" in await shown(pilot, "=week [b]1/", "enter")


@pytest.mark.sweep
@pytest.mark.parametrize("problem", [["r"], ["f", "=x^2", "enter"], ["b", "=x-squared", "enter"]])
@driven
async def test_a_sheet_is_opened_and_marked_again_whenever_it_is_saved(tmp_path, problem):
    sheet = tmp_path / "homework.csv"
    text = (ROOT / "scenarios/x-squared.csv").read_text("utf-8")
    save(sheet, text.replace("1170", "1179"))
    async with app_for("x-squared").run_test() as pilot:
        assert "Which problem" in await shown(pilot, "O", "enter")
        await shown(pilot, *problem)
        await until(pilot, "1 slip found")
        assert "1179 should be 1170" in await shown(pilot, "n")
        save(sheet, text)
        assert "1179" not in await until(pilot, "homework.csv was saved. Checked")
        assert step(pilot) == 10
        save(sheet, "")
        await until(pilot, "as it was EARLIER")
        sheet.unlink()
        await until(pilot, "homework.csv is no longer there")
        save(sheet, text.replace("0 1 0 0 0,8,64", "0 0 1 0 0,4,16"))
        assert "00100" in await until(pilot, "slip")


@driven
async def test_a_sheet_beside_a_trace_and_a_scenario_are_followed_too(cli, tmp_path):
    cli("run", "x-squared", "-o", "t.jsonl")
    shutil.copy(SHEETS / "x-squared.csv", "mine.csv")
    async with app_for("t.jsonl", "mine.csv").run_test() as pilot:
        shutil.copy(ROOT / "scenarios/x-squared.csv", "mine.csv")
        await until(pilot, "Nothing is wrong")
    cli("new", "mine.toml")
    async with app_for("mine.toml").run_test() as pilot:
        save(tmp_path / "mine.toml", (tmp_path / "mine.toml").read_text("utf-8").replace("15x - x^2", "x + 7"))
        assert "maximise x + 7" in await until(pilot, "This is its new run")


@driven
async def test_a_worksheet_needs_no_problem_named(cli):
    cli("exercise", "knapsack", "-o", "sheet.md", "--answers", "key.md")
    async with app_for("x-squared").run_test() as pilot:
        await shown(pilot, "O", "=key", "enter")
        assert "knapsack" in await until(pilot, "Nothing is wrong")


@pytest.mark.parametrize("key", ["m", "c", "O", "o"])
@driven
async def test_the_palette_lists_the_keys_of_each_screen(key):
    async with app_for("x-squared").run_test() as pilot:
        await shown(pilot, key)
        screen = pilot.app.screen
        assert {each.title for each in screen.ACTIONS} < {each.title for each in pilot.app.get_system_commands(screen)}
        await shown(pilot, "ctrl+p")
        assert type(pilot.app.screen).__name__ == "CommandPalette"


@driven
async def test_a_key_writes_the_page(tmp_path):
    async with app_for("knapsack").run_test() as pilot:
        await shown(pilot, "H", "=one.html --generation 2", "enter")
        await until(pilot, "Wrote one.html")
    assert "<script" in (tmp_path / "one.html").read_text("utf-8")
