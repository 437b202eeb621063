"""The paper's methods, and the Python API, on other genes than bits."""

import naive
import pytest
from helpers import log_of, of_type, scenario_of
from strategies import KINDS, PROBLEMS_OF, attacks, surface, tour

import tracer

USUAL = {"permutation": ("order", "inversion"), "real": ("blend", "gaussian")}


@pytest.mark.parametrize("kind", KINDS[1:])
@pytest.mark.parametrize("start", ["best-random", "best-random-stop", "threshold"])
def test_each_start_with_equation_2_and_optional_crossover(kind, start):
    section, function, bar = PROBLEMS_OF[kind][0]
    crossover, mutation = USUAL.get(kind, ("uniform", "reset"))
    ga = {"population": 4, "start": start, "threshold_fitness": bar, "draw_limit": 5000, "elitism": 0}
    ga |= {"selection": "indexed", "survival": "better", "generations": 6, "stop_on_convergence": False}
    ga |= {"crossover": crossover, "crossover_rate": 0.7, "mutation": mutation, "mutation_per": "gene"}
    data = {"problem": section, "ga": ga | {"mutation_rate": 0.3}}
    log = log_of(scenario_of(data))
    naive.check_log(log, data, function)
    assert of_type(log, "discarded") and of_type(log, "rejected") and of_type(log, "kept")


def test_the_draw_limit_does_not_speak_of_bits():
    ended = log_of(scenario_of("real-surface", ga__start="best-random", ga__population=40, ga__draw_limit=500))[-1]
    assert ended["reason"] == "draw limit" and "in 500 draws" in ended["message"] and "bit" not in ended["message"]


def test_the_bundled_phrase_is_found():
    assert tracer.run("target-word").state().best.values == {"word": "to be or"}


@pytest.mark.parametrize(
    ("name", "function", "types"),
    [
        ("equation", lambda a, b, c, d: 1 / (1 + abs(a + 2 * b + 3 * c + 4 * d - 30)), [int] * 4),
        ("queens", lambda q: 28 - attacks(" ".join(f"{row:d}" for row in q)), [list]),
        ("target-word", lambda word: sum(map(str.__eq__, word, "to be or")), [str]),
        ("tour", lambda towns: tour(" ".join(towns)), [list]),
        ("real-surface", lambda x1, x2: surface(f"{x1} {x2}"), [float] * 2),
    ],
)
def test_a_python_fitness_gets_plain_values_and_gives_the_run_that_the_formula_does(
    cli, tmp_path, name, function, types
):
    settings = {"ga.generations": 3}
    if name == "tour":
        settings |= {key: PROBLEMS_OF["permutation"][0][0][key[8:]] for key in ("problem.variables", "problem.data")}
    scenario, calls = tracer.load_scenario(name, settings=settings), []
    trace = tracer.run(scenario, fitness=lambda *values: calls.append(values) or function(*values))
    state, expected = trace.state(), tracer.run(scenario).state()
    assert len(calls) == state.evaluations and all(list(map(type, values)) == types for values in calls)
    assert [(each.bits, each.fitness) for each in state.population] == [
        (each.bits, pytest.approx(each.fitness)) for each in expected.population
    ]
    assert all(tuple(each.values.values()) == calls[each.id - 1] for each in state.population)
    trace.save(tmp_path / "t.jsonl")
    assert tracer.read_trace(tmp_path / "t.jsonl").state() == state
    assert cli("show", "t.jsonl").code == cli("audit", "t.jsonl").code == 0


def test_a_fitness_with_no_value_names_the_chromosome(cli):
    for name, fitness in [("target-word", "ln(word[1] - 200)"), ("tour", "1/(tour[1] - tour[1])")]:
        result = cli("run", name, "--set", f"problem.fitness={fitness}")
        first = of_type(log_of(scenario_of(name)), "generated")[0]["bits"]
        assert result.code == 2 and first in result.err and "not a finite number" in result.err
