import os
import re

import pytest
from helpers import SHEETS
from screen import app_for, driven, shown, step

from tracer.tui.actions import ALL_ACTIONS
from tracer.tui.app.main import TracerApp

SIZES = [(80, 24), (120, 40)]


@driven
async def test_the_picker_opens_a_scenario_and_can_be_opened_again():
    async with TracerApp().run_test() as pilot:
        assert "Goldberg" in await shown(pilot) and "Goldberg" not in await shown(pilot, "down", "down")
        assert "step 1 of 225" in await shown(pilot, "enter")
        assert "step 1 of 26" in await shown(pilot, "o", "enter")


@pytest.mark.sweep
@pytest.mark.parametrize("size", SIZES)
@driven
async def test_stepping_back_restores_exactly_the_earlier_screen(size):
    async with app_for("x-squared").run_test(size=size) as pilot:
        pictures = []
        for _ in range(25):
            await shown(pilot)
            pictures.append(pilot.app.export_screenshot())
            await pilot.press("right")
        for picture in reversed(pictures):
            await shown(pilot, "left")
            assert pilot.app.export_screenshot() == picture


@driven
async def test_a_row_step_skips_the_82_discards():
    async with app_for("paper-table-1").run_test() as pilot:
        await pilot.press(*["down"] * 4)
        before = step(pilot)
        text = await shown(pilot, "down")
        assert step(pilot) - before == 2 * 83 and "0.999330 > 0.999315" in text and "82 =" in text
        await pilot.press("up")
        assert step(pilot) == before


@driven
async def test_moves_by_phase_generation_and_number():
    async with app_for("paper-table-3").run_test(size=(120, 40)) as pilot:
        for tab in ("Start", "Population", "Selection", "Crossover", "Survival", "Population"):
            assert f"[{tab}]" in await shown(pilot, "pagedown")
        for keys, expected in [
            ("pageup", 31),
            ("[", 18),
            ("]", 47),
            ("end", 48),
            ("right", 48),
            ("home", 1),
            ("b", 48),
        ]:
            await pilot.press(keys)
            assert step(pilot) == expected
        assert "no such step" in await shown(pilot, "g", "=99", "enter")
        assert "step 32 of 48" in await shown(pilot, "escape", "g", "=32", "enter")
        assert "step 18 of 48" in await shown(pilot, "g", "=g0", "enter")


@driven
async def test_tables_fill_in_as_steps_pass_and_can_show_rejections_only():
    async with app_for("paper-table-3").run_test(size=(120, 40)) as pilot:
        text = await shown(pilot, "s", "g", "=34", "enter")
        assert "x = 0 + 162/256 × 180 = 113.90625" in text and "0.914105 < 0.997305" in text
        assert "11100110" not in text
        assert "kept      10000001" in await shown(pilot, "]", "6")
        text = await shown(pilot, "r")
        assert "Rejected children" in text and "10010010" in text and "kept      10000001" not in text


@driven
async def test_play_runs_to_the_end_and_stops():
    async with app_for("x-squared").run_test() as pilot:
        assert "256 steps/s" in await shown(pilot, *"+++++", "space") or step(pilot) == 26
        for _ in range(200):
            if "playing" not in await shown(pilot):
                break
            await pilot.pause(0.05)
        assert step(pilot) == 26


@driven
async def test_the_mouse():
    async with app_for("x-squared").run_test(size=(120, 40)) as pilot:
        await pilot.click("LogPane", offset=(5, 10))
        assert step(pilot) == 10
        await pilot.click("TablePane", offset=(5, 3))
        assert "share = 576/1170" in await shown(pilot)
        await pilot.click("TabBar", offset=(2, 0))
        assert "[Start]" in await shown(pilot)
        await pilot.double_click("TablePane", offset=(5, 2))
        assert step(pilot) == 3
        await pilot.click("SheetPane", offset=(28, 3))
        assert "13 is right" in await shown(pilot)
        await pilot.click("Timeline", offset=(1, 0))
        assert step(pilot) == 1


@pytest.mark.parametrize("size", SIZES)
@driven
async def test_a_key_goes_to_the_next_slip_and_its_working(size):
    async with app_for("x-squared", SHEETS / "x-squared.csv").run_test(size=size) as pilot:
        text = await shown(pilot, "n")
        assert "1179 should be 1170" in text and "169 + 576 + 64 + 361" in text and "1179 ✗" in text


@driven
async def test_the_printed_table_disagrees_when_the_arithmetic_changes():
    async with app_for("paper-table-1", problem__divisor="2^n-1").run_test(size=(120, 40)) as pilot:
        assert "0.980741 ✗" in await shown(pilot, "down", "down")


@driven
async def test_the_dispatch_table_follows_the_chromosome_in_focus():
    async with app_for(SHEETS / "three-units.toml").run_test(size=(120, 40)) as pilot:
        assert "Dispatch for #3," in await shown(pilot, "]", "j", "j", "j", "9")
        text = await shown(pilot, "j")
        assert "raw output = (" in text and "− 7.92)/0.003124" in text


@driven
async def test_help_and_the_palette_list_every_action():
    async with app_for("x-squared").run_test(size=(120, 60)) as pilot:
        offered = [command.title for command in pilot.app.get_system_commands(pilot.app.screen)]
        text = await shown(pilot, "?")
        assert all(action.title in text and action.title in offered for action in ALL_ACTIONS)


@pytest.mark.sweep
@pytest.mark.parametrize("name", ["two-variables", "knapsack", "onemax", "dispatch-best-random-stop"])
@driven
async def test_every_tab_draws_at_any_step(name):
    async with app_for(name).run_test() as pilot:
        for move in ("home", "]", "end"):
            await pilot.press(move)
            for number, tab in enumerate(pilot.app.replay.session.tabs, 1):
                assert f"[{tab.title()}]" in await shown(pilot, [*"1234567890", "tab"][number - 1], "k")


@driven
async def test_markup_and_control_codes_stay_text():
    async with app_for("x-squared", title="[/] [b]x\x1b[31m", description="[red]\x07").run_test() as pilot:
        text = await shown(pilot)
        assert "[/] [b]x\\x1b[31m" in text and "[red]\\x07" in text and "\x1b" not in text


@driven
async def test_an_open_trace_outlives_a_new_run_and_an_edit_in_place_ends_with_a_message(cli, tmp_path, monkeypatch):
    cli("run", "sine-conventional", "-o", "t.jsonl")
    async with app_for("t.jsonl").run_test() as pilot:
        cli("run", "x-squared", "-o", "t.jsonl")
        assert "converged" in await shown(pilot, "end")
    cli("run", "sine-conventional", "-o", "t.jsonl")
    if os.name == "nt":
        return  # where no trace is read in place
    monkeypatch.setattr("tracer.trace.trace._LARGEST_COPIED", 0)
    app = app_for("t.jsonl")
    async with app.run_test() as pilot:
        (tmp_path / "t.jsonl").write_text("gone")
        await pilot.press("end")
    assert "changed while it was open" in str(app.damage)


@driven
async def test_long_chromosomes_leave_room_for_their_fitness():
    async with app_for("onemax", problem__variables__x__bits=64).run_test() as pilot:
        text = await shown(pilot, "]", "j")
        bits = pilot.app.replay.session.member.bits
        assert f"{bits[:10]}…{bits[-4:]}" in text and "Cumulative" in text and bits in text


@driven
async def test_the_printed_table_is_explained_covered_until_it_is_worked_and_whole():
    async with app_for("x-squared").run_test(size=(120, 40)) as pilot:
        text = await shown(pilot)
        assert "comes with a printed table" in text and "169" not in text and "pselect" not in text
        text = await shown(pilot, "down")
        assert "169 ✓" in text and "576" not in text and "0.14" not in text
        text = await shown(pilot, "]")
        assert "0.14 ✓" in text and "2.0 ✓" in text and "wider" not in text


@driven
async def test_a_wide_table_keeps_its_numbers_and_chromosomes_as_it_scrolls():
    async with app_for("dispatch-valve-points", ga__population=4, ga__generations=1).run_test() as pilot:
        text = await shown(pilot, "]")
        assert "Expected" not in text and not re.search(r"(?m)^ [1-4] .* 0\.\d{0,3} *$", text)
        text = await shown(pilot, *">>>>>")
        first = pilot.app.replay.session.state.members[0].bits
        assert re.search(rf"(?m)^ 1 +{first} .*\d\.\d{{4}} *$", text) and "Expected" in text
        assert "Id" in await shown(pilot, *"<<<<<")


@driven
async def test_a_run_that_ends_in_its_start_shows_its_draws_and_discards():
    async with app_for("paper-table-1").run_test() as pilot:
        text = await shown(pilot, "end", "7")
        assert "Fitness by draw" in text and "· discarded" in text and "147 in all" in text
        assert re.search(r"147 +#154 .* 0.999922 +8", await shown(pilot, "r"))
        await pilot.press("home", *["down"] * 3)
        assert re.search(r"▶ 1 +#3 .* 0.980741 +3", await shown(pilot)) and step(pilot) == 7


@pytest.mark.parametrize(("size", "keys"), [((80, 24), ["P"]), ((120, 40), [])])
@driven
async def test_the_pseudocode_lights_the_line_of_the_step(size, keys):
    async with app_for("x-squared").run_test(size=size) as pilot:
        assert "▶  pick 4 parents: roulette" in await shown(pilot, *keys, "]", "right")
        assert "▶  cross pairs: one-point" in await shown(pilot, ".")
        assert "Algorithm" not in await shown(pilot, "P")


@driven
async def test_a_trace_that_was_cut_short_says_so(cli, tmp_path):
    cli("run", "x-squared", "-o", "t.jsonl")
    (tmp_path / "t.jsonl").write_bytes(b"".join((tmp_path / "t.jsonl").read_bytes().splitlines(True)[:12]))
    async with app_for("t.jsonl").run_test() as pilot:
        assert "its run was cut short" in await shown(pilot)


@driven
async def test_a_childs_printed_fitness_is_covered_while_its_parents_are_picked():
    async with app_for("x-squared").run_test() as pilot:
        text = await shown(pilot, "]", "down", "down")
        assert "Mating Pool" in text and "144 ✓" not in text and "625" not in text
