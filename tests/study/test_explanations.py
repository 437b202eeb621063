"""Search, the split of fitsum, lost bits, what-ifs and practice, against the log read naively."""

import re

import pytest
from helpers import log_of, of_type, scenario_of, trace_of
from hypothesis import given
from strategies import runs

from tracer import InputError
from tracer.study import what_if
from tracer.study.bit_diversity import BitDiversity
from tracer.study.fitsum import split
from tracer.trace.search import Search

bred = runs(start="random", generations=3, stop_on_convergence=False)


@given(bred)
def test_the_parts_of_a_change_in_fitsum_add_up_exactly(run):
    trace = trace_of(scenario_of(run[0]))
    for number in (1, 2, 3):
        found = split(trace, number)
        assert sum(found.parts) == found.change
        assert float(found.after) == pytest.approx(trace.summaries[number].fitsum, rel=1e-6, abs=1e-6)
        assert found.parts[2] * trace.problem.sign >= 0
        assert found.parts[2] == 0 or run[0]["ga"]["survival"] in ("better", "best-of-all")


def test_the_split_of_the_textbook_example():
    # The pool sums to 169 + 576 + 576 + 361 = 1682, and its children to 1754.
    assert split(trace_of(scenario_of("x-squared")), 1).parts == (512, 72, 0)


def test_a_needed_bit_that_has_died_out():
    diversity = BitDiversity(trace_of(scenario_of("x-squared")))
    assert diversity.shares(0).tolist() == [0.5, 0.75, 0.25, 0.25, 0.5]
    assert (diversity.lost(0), diversity.lost(1)) == ([], [])
    words = BitDiversity(trace_of(scenario_of("sine-stall"))).in_words(0)
    assert "The 1 that the best chromosome needs at bit 1 has died out" in words[0] and "8 flips" in words[1]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("rejected", lambda event, before: event["type"] == "rejected"),
        ("generated 1*0*****", lambda event, before: event.get("bits", "   ")[0:3:2] == "10"),
        ("generated fitness <= 0.5", lambda event, before: event.get("fitness", 1) <= 0.5),
        ("new best", lambda event, before: event.get("fitness", -1) > max([0] + [e.get("fitness", 0) for e in before])),
        (
            "fall",
            lambda event, before: (
                event.get("fitsum", 99) < ([0] + [e["fitsum"] for e in of_type(before, "generation")])[-1]
            ),
        ),
        ("#17", lambda event, before: 17 in (event.get("id"), *event.get("parents", ()))),
    ],
)
def test_search(text, wanted):
    scenario = scenario_of("sine-conventional", ga__survival="better", ga__generations=12)
    log, search = log_of(scenario), Search(trace_of(scenario), text)
    while not search.done:
        search.advance()
    assert list(search.steps) == [at + 1 for at, event in enumerate(log) if wanted(event, log[:at])] != []


def test_a_what_if_on_the_textbook_example():
    trace = trace_of(scenario_of("x-squared"))
    branched, _ = what_if.branch(trace, what_if.parse_change("site 1 = 1", trace.state(15)))
    assert [member.bits for member in branched.load().state().members] == ["01000", "11101", "11011", "10000"]
    for text, words in [
        ("site 3 = 1", "1 to 2"),
        ("site 1 = 5", "1 to 4"),
        ("mask 1 = 00000", "a site"),
        ("spin 1 = 2", "0 to 1"),
    ]:
        with pytest.raises(InputError, match=words):
            what_if.parse_change(text, trace.state(15))


def test_bits_that_have_died_out_are_each_named_with_their_own_value_and_generation():
    trace = trace_of(scenario_of("knapsack"))
    populations = [[member.bits for member in trace.population(number).members] for number in range(9)]
    text = BitDiversity(trace).in_words(8)[0]
    for bit in (1, 2, 4, 6):
        needed = "011110"[bit - 1]
        since = 1 + max(
            at for at, members in enumerate(populations) if any(each[bit - 1] == needed for each in members)
        )
        assert re.search(
            rf"he {needed} (that the best chromosome needs )?at bit {bit}\b[^;.]* since generation {since}", text
        )
