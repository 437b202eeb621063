"""Search, variety, what-ifs and comparisons, on other genes than bits."""

import re
import statistics

import pytest
from helpers import log_of, of_type, one_round, scenario_of, trace_of
from strategies import integer, letters, numbers, permutation, real

from tracer import InputError
from tracer.study import what_if
from tracer.study.audit import audit
from tracer.study.gene_diversity import GeneDiversity
from tracer.trace.search import Search, guide
from tracer.trace.trace import Trace


def found_by(trace, text):
    search = Search(trace, text)
    while not search.done:
        search.advance()
    return list(search.steps)


@pytest.mark.parametrize(
    ("name", "pattern", "wanted"),
    [
        ("queens", '"3 2 * * * * * *"', lambda text: text.startswith("3 2")),
        ("queens", "32*5****", lambda text: re.match("3 2 . 5", text)),
        ("queens", "[4, 1]", lambda text: "4 1" in text),
        ("equation", '"1 *"', lambda text: "1" in text.split()[:3]),
        ("equation", "13", lambda text: "13" in text.split()),
        ("target-word", '"o b"', lambda text: "o b" in text),
        ("target-word", "t?_b", lambda text: re.search("t. b", text)),
        ("tour", '"A D"', lambda text: "A D" in text),
        ("tour", "G-A-*-H", lambda text: re.search("G A . H", text)),
        ("real-surface", '"* 0.5"', lambda text: abs(numbers(text)[1] - 0.5) < 0.05),
    ],
)
def test_a_pattern_finds_its_chromosomes(name, pattern, wanted):
    scenario = scenario_of(name, ga__generations=30)
    steps = [at for at, event in enumerate(log_of(scenario), 1) if "bits" in event and wanted(event["bits"])]
    assert found_by(trace_of(scenario), f"generated {pattern}") == steps != []


@pytest.mark.parametrize("name", ["equation", "target-word", "tour", "real-surface"])
def test_the_pattern_in_the_guide_is_one(name):
    trace = trace_of(scenario_of(name, ga__generations=1))
    pattern = re.search('"[^"]+"', guide(trace))[0]
    first = pattern.strip('"* ').replace("_", " ")
    split = trace.problem.encoding.split
    born = [(at, split(event.bits)) for at, event in enumerate(trace, 1) if event.type == "generated"]
    assert found_by(trace, f"generated {pattern}") == [at for at, genes in born if genes[0] == first]


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("tour", "A D", "quotation marks"),
        ("tour", '"A Z"', "no pattern"),
        ("equation", '"1 2 3 4 5"', "5 places"),
        ("target-word", "TO", "not something to look for"),
    ],
)
def test_what_is_no_pattern(name, text, words):
    with pytest.raises(InputError, match=words):
        Search(trace_of(scenario_of(name, ga__generations=1)), text)


def variety_of(fitness, variable, members, **problem):
    data = {"problem": {"fitness": fitness, "variables": {"x": variable}, **problem}, "ga": {"generations": 0}}
    trace = trace_of(scenario_of(data | {"given": {"population": members}}))
    return GeneDiversity(trace, trace.problem.encoding)


def test_a_letter_that_no_member_has():
    variety = variety_of('matches(x, "a c")', letters("abc ", 3), ["abc", "abb", "aab", "abc"])
    assert (variety.shares(0), variety.different(0), variety.lost(0)) == ([0, 0.25, 0.5], 3, [2])
    assert "_ at letter 2" in variety.in_words(0)[0] and "agree at 1 of 3" in variety.in_words(0)[1]


def test_of_several_best_chromosomes_the_nearest_counts():
    # Four queens have two solutions, 2413 and 3142.
    variety = variety_of("attacks(x)", integer(1, 4, count=4), ["3111", "1141"], goal="min")
    assert sorted(variety.targets) == ["2 4 1 3", "3 1 4 2"] and variety.lost(0) == [4]
    solved = variety_of("attacks(x)", integer(1, 4, count=4), ["2413", "1141"], goal="min")
    assert solved.lost(0) == [] and "not stuck" in solved.in_words(0)[-1]


def test_real_genes_that_all_lie_to_one_side_of_the_best():
    members, variable = [[1, -1], [3, 4], [2, 0]], real(-5, 5, count=2)
    variety = variety_of("sum(x^2)", variable, members, goal="min", known_best_bits=[0, 0])
    assert (variety.shares(0), variety.lost(0)) == ([0.2, 0.5], [1]) and "50%" in variety.in_words(0)[1]
    assert "known_best_bits" not in variety_of("sum(x^2)", variable, members).in_words(0)[-1]


def test_the_legs_that_tours_share_and_lack():
    problem = {"goal": "min", "data": {"at": [[0, 0], [1, 0], [2, 1], [1, 2], [0, 2]]}, "known_best_bits": "ABCDE"}
    variety = variety_of("tour_length(x, distances(at))", permutation(list("ABCDE")), ["ACBDE", "ACDBE"], **problem)
    words = " ".join(variety.in_words(0))
    assert "7 different legs, and 3 are in every tour" in words and "of the best tour: A to B." in words


def branched(tmp_path, data, text):
    """The children after a what-if, as its saved trace has them, and the what-if that its mutation then suggests."""
    trace = trace_of(scenario_of(data))
    changed, _ = what_if.branch(trace, what_if.parse_change(text, trace.state(trace.summaries[0].step)))
    (tmp_path / "t.jsonl").write_bytes(b"".join(changed.load().lines()))
    changed = Trace.open(tmp_path / "t.jsonl").load()
    assert audit(changed) is None
    steps = (at for at, event in enumerate(changed, 1) if event.type in ("crossed", "mutated") and event.source)
    return [member.bits for member in changed.state().members], what_if.suggestion(changed.state(max(steps)))


ORDERS = permutation(6), ["123456", "214365"]
REALS = real(-10, 10, count=2), [[0, 4], [2, 8]]


@pytest.mark.parametrize(
    ("genes", "ga", "text", "children"),
    [
        (ORDERS, {"crossover": "order-left"}, "site 1 = 0, 3", ["1 2 3 4 6 5", "2 1 4 3 5 6"]),
        (ORDERS, {"crossover": "cycle"}, "start 1 = 3", ["1 2 3 4 6 5", "2 1 4 3 5 6"]),
        (ORDERS, {"crossover": "cycle", "crossover_rate": 1}, "start 1 = none", ["1 2 3 4 5 6", "2 1 4 3 6 5"]),
        (ORDERS, {}, "mutate 2 = 2 5", ["1 2 3 4 5 6", "2 6 3 4 1 5"]),
        (ORDERS, {"mutation": "swap"}, "mutate 1 = 1, 2; 2, 6", ["2 6 3 4 5 1", "2 1 4 3 6 5"]),
        (ORDERS, {"mutation": "scramble"}, "mutate 1 = 2 4 4 2 3", ["1 4 2 3 5 6", "2 1 4 3 6 5"]),
        (REALS, {"crossover": "arithmetic"}, "alpha 1 = 0.25", ["1.5 7", "0.5 5"]),
        (REALS, {"crossover": "intermediate"}, "alpha 1 = -0.25, 2", ["-0.5 10", "2.5 0"]),
        (REALS, {}, "u 1 = 0", ["-1 2", "3 10"]),
        (REALS, {}, "mutate 1 = 2 -1.5; 1 2e-6", ["0.000002 2.5", "2 8"]),
        ((integer(-9, 9, count=2), [[1, 2], [3, 4]]), {}, "mutate 2 = 1 -7", ["1 2", "-7 4"]),
    ],
)
def test_a_what_if_and_the_one_that_it_suggests(tmp_path, genes, ga, text, children):
    data = one_round(*genes, {}, **{"crossover_rate": 0} | ga)
    found, suggested = branched(tmp_path, data, text)
    assert found == branched(tmp_path, data, suggested)[0] == children


@pytest.mark.parametrize("letter", " ,;\"'=_A7[")
@pytest.mark.parametrize("form", ["mutate 1 = 2 {}", "mutate 1 = 1 {0}; 3 {0}", 'mutate 1 = "3 {0}; 2 {0}"'])
def test_a_what_if_may_give_any_letter(tmp_path, letter, form):
    data = one_round(letters(f"ab{letter}", 3), ["aaa", "bbb"], {}, crossover_rate=0)
    (child, _), suggested = branched(tmp_path, data, form.format(letter.replace(" ", "_")))
    assert child == "".join(letter if f"{at} {{" in form else "a" for at in (1, 2, 3))
    assert branched(tmp_path, data, suggested)[0][0] == child


@pytest.mark.parametrize(
    ("genes", "text", "words"),
    [
        (ORDERS, "site 1 = 3", "two sites"),
        (ORDERS, "mutate 1 = 2 2", "two different positions"),
        (ORDERS, "mutate 1 = 7 1", "1 to 6"),
        (ORDERS, "mask 1 = 101010", "a site"),
        (REALS, "u 1 = 1.5", "0 to 1"),
        (REALS, "u 1 = 0.1 0.2 0.3", "each of its 2 genes"),
        (REALS, "mutate 1 = 1 far", "no step"),
        (REALS, "mutate 1 = 1 2; 1 3", "twice"),
    ],
)
def test_a_what_if_that_does_not_fit(genes, text, words):
    with pytest.raises(InputError, match=words):
        what_if.parse_change(text, trace_of(scenario_of(one_round(*genes, {}))).state(6))


def test_a_comparison_has_the_figures_of_single_runs(cli):
    names = ["tour", "target-word", "real-surface"]
    methods = cli("compare", *names, "--set", "ga.generations=15", "--seeds", 3, "--workers", 1, "--json").json
    for name, method in zip(names, methods["methods"], strict=True):
        logs = [log_of(scenario_of(name, seed, ga__generations=15)) for seed in (1, 2, 3)]
        assert method["evaluations"]["median"] == statistics.median(len(of_type(log, "generated")) for log in logs)
        assert method["converged"] == sum(log[-1]["reason"] == "converged" for log in logs)
