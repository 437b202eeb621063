from screen import app_for, driven, shown


@driven
async def test_the_first_screen_names_the_tab_which_then_follows_the_steps():
    async with app_for("queens").run_test() as pilot:
        assert "8 to watch the board" in await shown(pilot)
        crossing = await shown(pilot, "8", "g", "=15", "enter")
        assert "[Board]" in crossing and "Parent A #2: 23" in crossing and "Child 2" in crossing
        assert "Child 1 after mutation" in await shown(pilot, "pagedown")
        assert await shown(pilot, "left", "left") == crossing


@driven
async def test_the_row_in_focus_is_carried_to_the_picture():
    async with app_for("queens").run_test() as pilot:
        assert "Chromosome #2: 23" in await shown(pilot, "]", "j", "j", "8")


@driven
async def test_practice_puts_the_picture_away():
    async with app_for("queens").run_test() as pilot:
        await shown(pilot, "8", "p")
        assert not pilot.app.replay.panes.picture.display


@driven
async def test_a_long_chromosome_is_cut_between_its_genes(tmp_path):
    (tmp_path / "long.toml").write_text(
        '[problem]\nfitness = "sum(x)"\nvariables = { x = { kind = "real", min = 0, max = 9, count = 5 } }\n'
        "[ga]\npopulation = 2\ngenerations = 1\n"
        "[given]\npopulation = [[1.111111, 2.222222, 3.333333, 4.444444, 5.555555], [1, 2, 3, 4, 5]]\n"
    )
    async with app_for(tmp_path / "long.toml").run_test() as pilot:
        assert "1.111111 2.222222 … 5.555555" in await shown(pilot, "]")
