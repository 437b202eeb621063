import re

import pytest
from screen import app_for, driven, shown


@pytest.mark.sweep
@pytest.mark.parametrize("size", [(80, 24), (110, 40)])
@driven
async def test_every_tab_is_in_view_and_keeps_its_key(with_losses, size):
    async with app_for(with_losses).run_test(size=size) as pilot:
        assert "0 to watch the cost curves" in await shown(pilot)
        names = ["Start", "Population", "Selection", "Crossover", "Mutation", "Survival", "Plot", "Curve", "Dispatch"]
        for key, name in zip([*"1234567890", "tab"], [*names, "Costs", "Iteration"], strict=True):
            bar = (await shown(pilot, key)).split("\n")[1]
            assert f"[{name}]" in bar and re.search(r"Start.*Iter(\.|ation)", bar)


@driven
async def test_the_costs_follow_the_chromosome_in_focus(with_losses):
    async with app_for(with_losses).run_test() as pilot:
        assert "Dispatch for #3" in await shown(pilot, "]", "j", "j", "j", "9")
        assert "Costs for #3" in await shown(pilot, "0")


@driven
async def test_many_units_turn_by_pages_which_stay_as_the_steps_go_by(with_valves):
    async with app_for(with_valves(12)).run_test(size=(80, 24)) as pilot:
        first = await shown(pilot, "0", "right")
        assert "Unit 4:" in first and "Unit 5:" not in first and "j: more units" in first
        last = await shown(pilot, *"jjjj")
        assert "Unit 12:" in last and "j: more" not in last
        assert await shown(pilot, "right", "left") == last
        assert await shown(pilot, *"kk") == first


@driven
async def test_the_iteration_shows_its_steps_whole_on_a_small_screen(with_losses):
    async with app_for(with_losses).run_test(size=(80, 24)) as pilot:
        screen = await shown(pilot, "0", "tab")
        assert "Δλ" in screen and "0.000082" in screen


@pytest.mark.parametrize("settings", [{}, {"dispatch__bits": 8}])
@driven
async def test_outputs_are_told_from_genes_and_why_gives_their_cost(with_valves, settings):
    async with app_for(with_valves(3), **settings).run_test(size=(120, 40)) as pilot:
        assert "Best: genes " in await shown(pilot, "end")
        why = await shown(pilot, "u")
        assert "The best member's outputs cost" in why and "[problem]" not in why
