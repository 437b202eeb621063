"""The debugger and the tutor, through key presses at 80x24."""

from screen import app_for, driven, shown, step


async def finished(pilot, *keys):
    await shown(pilot, *keys)
    await pilot.app.workers.wait_for_complete()
    return await shown(pilot)


@driven
async def test_the_family_tree_jumps_to_an_ancestor_and_a_key_jumps_back():
    async with app_for("x-squared").run_test() as pilot:
        text = await shown(pilot, "end", "a")
        assert "Where #7 came from: 2 ancestors" in text and "#2 × #4" in text
        assert "the first draw #4" in await shown(pilot, "tab", "down", "down")
        assert "generated #4 10011" in await shown(pilot, "enter")
        await pilot.press("b")
        assert step(pilot) == 26


@driven
async def test_find_runs_both_ways_and_the_log_can_be_filtered():
    async with app_for("paper-table-3").run_test() as pilot:
        assert "Did you mean 'rejected'" in await shown(pilot, "/", "=rejectd", "enter")
        await finished(pilot, "ctrl+u", "=rejected 1*******", "enter")
        assert step(pilot) == 34
        for key, expected in (("f", 36), ("F", 34), ("F", 44), ("f", 34)):
            await finished(pilot, key)
            assert step(pilot) == expected
        text = await shown(pilot)
        assert text.count("Went round") == 1 and "so the child is rejected" in text
        assert "Went round" not in await shown(pilot, "right")
        text = await finished(pilot, "l", "=kept", "enter")
        assert "Log: kept (1)" in text and "46 kept" in text


@driven
async def test_why_fitsum_changed():
    async with app_for("x-squared").run_test() as pilot:
        assert "1 1170 +512 +72 0 +584 1754" in " ".join((await shown(pilot, "y")).split())
        assert "generation 1 sum 1754" in await shown(pilot, "enter")


@driven
async def test_why_it_is_stuck():
    async with app_for("sine-stall").run_test() as pilot:
        text = await shown(pilot, "u")
        assert "needs at bit 1 has died out" in text and "!0" in text and "!100" in text


@driven
async def test_a_what_if_is_a_new_trace_beside_the_old(cli, tmp_path):
    cli("run", "paper-table-3", "-o", "old.jsonl")
    before = (tmp_path / "old.jsonl").read_bytes()
    async with app_for("old.jsonl").run_test() as pilot:
        assert "survival = child" in await shown(pilot, "g", "=34", "enter", "i")
        text = await finished(pilot, "enter")
        assert "WHAT-IF" in text and "⠒⠒ what-if   + original" in text
        assert "one of the inputs" in await shown(pilot, "E", "=old.jsonl --force", "enter")
        await finished(pilot, "ctrl+u", "=new.jsonl", "enter")
        assert "WHAT-IF" not in await shown(pilot, "x")
    assert (tmp_path / "old.jsonl").read_bytes() == before
    assert (tmp_path / "new.jsonl").read_bytes().splitlines()[:33] == before.splitlines()[:33]
    assert (
        cli("audit", "new.jsonl").code == 0
        and cli("show", "new.jsonl", "--table", "rejections").out.count("is rejected") == 1
    )


@driven
async def test_a_what_if_changes_the_generation_on_screen_if_there_is_one():
    async with app_for("knapsack").run_test() as pilot:
        assert "in generation 1," in await shown(pilot, "g", "=g1", "enter", "i")
        text = await finished(pilot, "ctrl+u", "=survival = better", "enter", "escape")
        assert "generation 1 ·" in text and "from child 1 on" in text
    async with app_for("paper-table-1").run_test() as pilot:
        text = await shown(pilot, "end", "i")
        assert "breeds no generation" in text and "What if?" not in text


@driven
async def test_practice_hides_marks_diagnoses_hints_reveals_and_scores():
    async with app_for("x-squared").run_test() as pilot:
        text = await shown(pilot, "p")
        assert "What is x?" in text and "169" not in text
        assert "bits read from the right" in await shown(pilot, "=22", "enter")
        text = await shown(pilot, "=13", "enter")
        assert "Right" in text and "169" not in text
        assert "Work out 13^2" in await shown(pilot, "?")
        assert "It is 169" in await shown(pilot, "!")
        assert "What is the sum?" in (text := await shown(pilot, "pagedown")) and "1170" not in text
        assert "In one-point crossover a pair swaps" in await shown(pilot, "pagedown", "pagedown")
        assert "cannot be read" in await shown(pilot, "=hello", "enter")
        await pilot.press(*"01100", "enter")
        score = " ".join((await shown(pilot, "escape")).split())
        assert all(row in score for row in ("decode 1 0 1", "fitness 1 0 0", "crossover 1 1 0", "all 3 1 1"))
        assert "Practice" not in await shown(pilot, "enter")


@driven
async def test_a_key_exports_the_table_in_view(cli, tmp_path):
    async with app_for("x-squared").run_test() as pilot:
        await finished(pilot, "]", "e", "enter")
        assert "already exists" in await shown(pilot, "e", "enter")
    assert cli("verify", "population.md", "--scenario", "x-squared", "--json").json["counts"]["right"] > 20


@driven
async def test_the_palette_runs_a_tool():
    async with app_for("x-squared").run_test() as pilot:
        await finished(pilot, "ctrl+p", "=Why did")
        await pilot.pause(0.3)
        assert "+512" in await finished(pilot, "enter")
