import pytest

from tracer.engine.sources import Source
from tracer.scenario.bundled import bundled
from tracer.tables.pseudocode import current_statement, pseudocode


def lit(trace, step):
    at = current_statement(trace.state(step))
    return None if at is None else pseudocode(trace.plan)[at].text


def test_goldbergs_example_goes_through_its_lines_in_order():
    trace = Source("x-squared").trace.load()
    assert [lit(trace, step) for step in range(1, len(trace) + 1)] == [
        None,
        *["draw one, find its fitness", "accept it"] * 4,
        "add up their fitness",
        *["pick 4 parents: roulette"] * 4,
        *["cross pairs: one-point"] * 2,
        *["find each child's fitness", "keep every child"] * 4,
        "add up the new population",
        "stop, and report the best",
    ]


def test_the_lines_are_those_of_the_runs_own_settings():
    settings = [("ga.elitism", 2), ("ga.selection", "tournament"), ("ga.generations", 7), ("ga.population", 10)]
    text = [line.text for line in pseudocode(Source("sine-threshold", None, settings).plan)]
    assert {"set aside the best 2", "pick 8 parents: tournament of 2", "for up to 7 generations:"} <= {*text}
    assert "accept it if it reaches the bar" in text
    assert not any("parents" in line.text for line in pseudocode(Source("onemax", None, [("ga.generations", 0)]).plan))


@pytest.mark.parametrize("name", bundled())
def test_every_step_but_the_first_has_a_line(name):
    trace = Source(name).trace
    trace.advance()
    assert all(lit(trace, step) for step in range(2, min(len(trace), 250) + 1))
