import gc
import json
from collections import Counter
from contextlib import suppress
from functools import reduce
from operator import add

import naive
import numpy as np
import pytest
from helpers import bytes_of, log_of, of_type, scenario_of, trace_of
from hypothesis import given, settings
from strategies import runs

from tracer import InputError
from tracer.engine.run import Run
from tracer.problems.formulas.rows import total
from tracer.scenario.build import build_plan
from tracer.study.audit import audit
from tracer.tables import steps
from tracer.trace.fold import Fold, first_state
from tracer.trace.outcome import Outcome


@settings(max_examples=300)
@given(runs())
def test_a_naive_ga_fed_the_logged_draws_agrees(run):
    data, function = run
    naive.check_log(log_of(scenario_of(data)), data, function)


@given(runs())
def test_the_fold_equals_the_engines_own_state_after_every_batch(run):
    engine = Run(build_plan(scenario_of(run[0])))
    batches = engine.batches()
    folder = Fold(first_state(next(batches)[0]))
    for batch in batches:
        folder.feed(batch)
        assert Outcome.of(folder.state()) == engine.outcome


@given(runs())
def test_a_seed_repeats_byte_for_byte(run):
    assert bytes_of(scenario_of(run[0])) == bytes_of(scenario_of(run[0]))


@given(runs(survival="better"))
def test_no_survivor_is_worse_than_its_parent(run):
    log, sign = log_of(scenario_of(run[0])), -1 if run[0]["problem"].get("goal") == "min" else 1
    fitness = {event["id"]: sign * event["fitness"] for event in of_type(log, "generated")}
    parents = []
    for event in of_type(log, "kept", "rejected", "generation"):
        if event["type"] != "generation":
            parents.append(event["parent"])
            continue
        assert len(event["members"]) == run[0]["ga"]["population"]
        for parent, survivor in zip(reversed(parents), reversed(event["members"]), strict=False):
            assert fitness[survivor] >= fitness[parent]
        parents = []


def fold(events):
    folder = Fold(first_state(events[0]))
    folder.feed(events[1:])
    return folder.state()


@settings(max_examples=25)
@given(runs(draw_limit=40))
def test_seeking_equals_folding_from_the_first_event_and_every_step_has_working(run):
    trace = trace_of(scenario_of(run[0]))
    events = list(trace)
    for step in reversed(range(1, len(trace) + 1)):
        state = trace.state(step)
        assert state == fold(events[:step])
        assert steps.working(state)


@given(runs())
def test_every_run_passes_audit(run):
    assert audit(trace_of(scenario_of(run[0]))) is None


def test_draws_come_from_the_raw_pcg64_stream():
    words = np.random.PCG64(np.random.SeedSequence(7, spawn_key=(0,))).random_raw(40).tolist()
    spin = np.random.PCG64(np.random.SeedSequence(7, spawn_key=(2,))).random_raw() // 2**11 / 2**53
    log = log_of(scenario_of("sine-conventional", 7))
    assert [event["bits"] for event in of_type(log, "generated")[:40]] == [f"{word:064b}"[:8] for word in words]
    assert of_type(log, "selected")[0]["draw"] == spin


def test_draws_have_the_rates_asked_for():
    settings = {"ga__generations": 150, "ga__stop_on_convergence": False, "ga__mutation_rate": 0.05}
    log = log_of(scenario_of("sine-conventional", ga__crossover="two-point", **settings))
    pairs = of_type(log, "crossed")
    cuts = Counter(tuple(event["sites"]) for event in pairs if "sites" in event)
    assert cuts.total() / len(pairs) == pytest.approx(0.7, abs=0.03)
    assert len(cuts) == 21 and max(cuts.values()) < 2 * min(cuts.values())
    assert sum(len(event["positions"]) for event in of_type(log, "mutated")) / (150 * 32 * 8) == pytest.approx(
        0.05, abs=0.005
    )


def test_a_given_draw_changes_no_other():
    def draws(**settings):
        log = log_of(scenario_of("sine-conventional", ga__generations=2, **settings))
        return [event["draw"] for event in of_type(log, "crossed")]

    assert draws(given__generations=[{"picks": [1] * 32}]) == draws()


def test_every_kind_of_draw_can_be_given():
    draws = {
        "spins": [0, 0.7, 1, 0.65],
        "crossover_draws": [0.2, 0.9],
        "sites": [[1, 3], [2, 4]],
        "mutation_draws": [[0.9] * 5, [0.9, 0.01, 0.9, 0.9, 0.9], [0.9] * 5, [0.9] * 5],
    }
    settings = {"ga__crossover": "two-point", "ga__crossover_rate": 0.5, "ga__mutation_rate": 0.1}
    state = trace_of(scenario_of("x-squared", given__generations=[draws], **settings)).state()
    # 01101 x 10011 swap bits 2 and 3, and bit 2 of the second child flips; the other pair is copied.
    assert [member.bits for member in state.members] == ["00001", "10111", "10011", "01000"]


def test_given_tournaments_and_one_spin_for_sus():
    def places(selection, draws):
        log = log_of(scenario_of("x-squared", ga__selection=selection, given__generations=[draws]))
        return [event["place"] for event in of_type(log, "selected")]

    assert places("tournament", {"contestants": [[1, 3], [3, 4], [2, 4], [3, 3]]}) == [1, 4, 2, 3]
    assert places("sus", {"spins": [0.6]}) == [2, 2, 3, 4]  # 0.15, 0.40, 0.65, 0.90


@pytest.mark.parametrize(
    ("name", "settings", "words"),
    [
        ("sine-best-random", {"ga__draw_limit": 50}, ["of 40 members in 50 draws", "ga.draw_limit"]),
        ("sine-threshold", {"ga__threshold_fitness": 2, "ga__draw_limit": 99}, ["0 of 40", "ga.threshold_fitness"]),
    ],
)
def test_the_draw_limit_says_how_far_the_start_got(name, settings, words):
    ended = log_of(scenario_of(name, **settings))[-1]
    assert ended["reason"] == "draw limit"
    assert all(word in ended["message"] for word in words)


def test_converging_on_the_known_best_does_not_stop_at_a_stall():
    stalled = {"given__population": ["01111111"] * 8, "ga__mutation_rate": 0}
    assert log_of(scenario_of("sine-stall", **stalled))[-1]["reason"] == "generation limit"
    ended = log_of(scenario_of("sine-stall", ga__converge_on="population-best", **stalled))[-1]
    assert ended["reason"] == "converged" and "short of the known best" in ended["message"]


def test_gray_coding_cures_the_stall_on_most_seeds():
    def finds_best(name):
        return sum(trace_of(scenario_of(name, seed)).state().best_ever.fitness > 0.999999 for seed in range(12))

    assert finds_best("sine-stall") <= 2 and finds_best("sine-gray") >= 10


def test_a_fitness_with_no_value_stops_the_run_and_ends_the_trace(cli, tmp_path):
    result = cli("run", "x-squared", "--set", "problem.fitness=1/(x - 12)^2", "-o", "t.jsonl")
    assert result.code == 2 and "01100 (x = 12)" in result.err and "not a finite number" in result.err
    assert json.loads((tmp_path / "t.jsonl").read_text("utf-8").splitlines()[-1])["reason"] == "bad fitness"


def test_an_unused_draw_with_no_value_stops_nothing():
    data = {"problem": {"fitness": "1/(x - 200)", "variables": {"x": {"bits": 8}}}, "ga": {"generations": 0}}
    drawn = [event["bits"] for event in of_type(log_of(scenario_of("sine-conventional")), "generated")[:40]]
    data["problem"]["fitness"] = f"1/(x - {int(drawn[2], 2)})"
    data["ga"] |= {"population": 2, "start": "threshold", "threshold_fitness": -9}
    assert log_of(scenario_of(data))[-1]["reason"] == "generation limit"


def test_discards_that_cannot_be_filled_in_are_refused():
    with pytest.raises(InputError, match=r"given.discards\[2\]"):
        log_of(scenario_of("paper-table-1", given__discards=[0, 5, 0, 0, 0, 0, 0, 0]))


@pytest.mark.parametrize("is_on", [True, False])
@pytest.mark.parametrize("fitness", ["x", "1 / (x - x)"])
def test_a_run_leaves_the_cycle_collector_as_it_found_it(is_on, fitness):
    scenario = scenario_of({"problem": {"fitness": fitness, "variables": {"x": {"bits": 4}}}})
    (gc.enable if is_on else gc.disable)()
    try:
        with suppress(InputError):
            for _ in Run(build_plan(scenario)).batches():
                assert gc.isenabled() == is_on
        assert gc.isenabled() == is_on
    finally:
        gc.enable()


@pytest.mark.parametrize("members", [1, 2, 3, 100])
@pytest.mark.parametrize("order", "CF")
def test_a_sum_is_added_from_the_left_for_any_number_of_members(members, order):
    """Otherwise a chromosome's fitness would depend on how many are evaluated with it."""
    rows = np.random.default_rng(1).normal(0, 1e12, (300, members)).copy(order)
    assert total(rows).tolist() == [reduce(add, column) for column in rows.T.tolist()]
