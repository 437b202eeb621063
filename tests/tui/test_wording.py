"""What the screen says of genes that are not bits, and of words that a newcomer may not know."""

import re

import pytest
from screen import app_for, driven, shown

from tracer.engine.sources import Source
from tracer.study import what_if
from tracer.tables import steps
from tracer.trace.search import guide

BUNDLED = ["equation", "queens", "target-word", "tour", "real-surface"]


def states(name, **settings):
    """Up to the end of generation 1."""
    pairs = [(key.replace("__", "."), value) for key, value in settings.items()]
    trace = Source(name, None, [("ga.generations", 1), *pairs]).trace.load()
    return trace, map(trace.state, range(1, len(trace) + 1))


def words_of(state):
    table = steps.table(steps.place_of(state)[0], state)
    working = (getattr(line, "text", line) for line in steps.working(state))
    headings = (column.heading for column in table.columns)
    return "\n".join([steps.log_line(state.event, state.plan), *working, *headings, *table.notes, table.lesson])


@pytest.mark.parametrize("mutation_per", ["gene", "child", "population"])
@pytest.mark.parametrize("name", BUNDLED)
def test_nothing_speaks_of_bits_or_flips(name, mutation_per):
    trace, every = states(name, ga__mutation_per=mutation_per, ga__mutation_rate=0.3)
    text = "\n".join([guide(trace), what_if.guide(trace.state()), *map(words_of, every)])
    assert re.findall(r"(?i).*\b(?:bits?|flip\w*)\b.*", text) == []


@pytest.mark.parametrize("survival", ["child", "better", "replace-worst", "best-of-all"])
def test_a_space_is_shown_in_the_log_and_the_working_as_in_the_tables(survival):
    given = {"population": ["zz zz zz"] * 4, "filled": [1]}
    _, every = states("target-word", given=given, ga__population=4, ga__mutation_rate=0, ga__survival=survival)
    text = "\n".join(map(words_of, every))
    assert "zz_zz_zz" in text and "zz zz" not in text


@pytest.mark.parametrize(
    ("name", "mutation", "entry", "line"),
    [
        ("tour", "inversion", [8, 6], "genes 6–8"),
        ("tour", "scramble", [8, 6], "genes 6–8"),
        ("tour", "swap", [8, 6], "genes 8, 6"),
        ("tour", "insert", [2, 5], "genes 2, 5"),
        ("target-word", "reset", [3, "a"], "letter 3"),
        ("real-surface", "gaussian", [2, 0.5], "gene 2"),
    ],
)
def test_the_log_says_where_a_mutation_struck(name, mutation, entry, line):
    trace, _ = states(name, ga__mutation=mutation, given={"generations": [{"mutations": [[1, *entry]]}]})
    (event,) = (each for each in trace if each.type == "mutated")
    assert steps.log_line(event, trace.plan) == f"#{event.id} {line}"


def test_the_lesson_of_a_ring_tells_of_a_child_in_each_row():
    table = steps.table("crossover", states("equation")[0].state())
    assert table.size == 6 and "child in that row" in table.lesson and "into one child" not in table.lesson


@pytest.mark.parametrize(
    ("name", "tab", "title", "file"),
    [
        ("tour", "8", "the map and the fitsum chart", "map.png"),
        ("queens", "7", "the board and the fitsum chart", "fitsum.png"),
        ("x-squared", "7", "the fitsum chart", "fitsum.png"),
    ],
)
@driven
async def test_export_names_what_the_file_holds(name, tab, title, file):
    async with app_for(name).run_test() as pilot:
        screen = await shown(pilot, tab, "e")
        assert pilot.app.screen.query_one("#prompt").border_title == f"Export {title}" and file in screen


@driven
async def test_a_what_if_asks_for_two_positions():
    async with app_for("tour").run_test() as pilot:
        assert "a child's two positions; or none" in await shown(pilot, "i")


@pytest.mark.parametrize(
    ("name", "settings", "is_advised"),
    [
        ("tour", {}, False),
        ("real-surface", {}, False),
        ("real-surface", {"problem__variables__x3": {"kind": "real", "min": 0, "max": 1, "count": 20}}, False),
        ("queens", {}, True),
        ("target-word", {"problem__variables__word__count": 20, "problem__fitness": "sum(word)"}, True),
    ],
)
@driven
async def test_why_it_is_stuck_fits_80_columns_and_advises_only_what_helps(name, settings, is_advised):
    settings = settings | {"ga__generations": 1, "problem__known_best": 1e6 if name != "tour" else 1}
    async with app_for(name, **settings).run_test(size=(80, 24)) as pilot:
        screen = await shown(pilot, "u")
        assert re.search(r"Why is it stuck\? [^…\n]* ─+╮", screen)
        assert ("known_best_bits" in screen) == is_advised


@pytest.mark.parametrize("word", ["draw", "bar", "fitsum", "spin", "site"])
def test_a_word_is_defined_by_the_first_step_that_works_with_it(word):
    _, every = states("sine-threshold", ga__population=4, ga__crossover="one-point")
    workings = ["\n".join(getattr(line, "text", line) for line in steps.working(state)) for state in list(every)[1:]]
    using = [text for text in workings if re.search(rf"(?i)\b{word}\b", text)]
    definition = re.compile(rf"(?im)^(a |the )?{word} is (a|the|where) ")
    assert definition.search(using[0]) and not any(map(definition.search, using[1:]))
