"""A trace with one field edited by hand is refused, fails its audit or is still sound, and never crashes anything."""

import json
import random
from contextlib import suppress
from functools import cache

import pytest
from damage import explained, spoiled
from helpers import ROOT, scenario_of, trace_of
from hypothesis import given
from hypothesis import strategies as st

from tracer import InputError
from tracer.export.runs import export_run
from tracer.model.events import TYPE_NAMES
from tracer.study import what_if
from tracer.study.audit import audit
from tracer.tables import steps
from tracer.trace.trace import Trace

SCENARIOS = sorted((ROOT / "tests" / "samples").glob("*.toml"))
EXPORTS = ["t.md", "t.tex", "t.csv", "t.jsonl.gz", "t.dot", "replay.html"]


def what_ifs(state):
    """One of each kind that can be typed at this state."""
    yield from (f"{knob.word} 1 = {knob.example}" for knob in state.plan.knobs.values() if knob.example)
    yield from (f"survival = {name}" for name in state.plan.other_survivals(state.survival()))


def branched(trace, text):
    return what_if.branch(trace, what_if.parse_change(text, trace.state(trace.summaries[0].step)))[0].load()


def log_of_trace(trace):
    return [json.loads(line) for line in b"".join(trace.lines()).splitlines()]


@cache
def logs_of(scenario):
    """The run under each kind of what-if."""
    trace, logs = trace_of(scenario_of(scenario)), []
    for text in what_ifs(trace.state(trace.summaries[0].step)):
        with suppress(InputError):  # no pair formed
            logs.append(log_of_trace(branched(trace, text)))
    return logs


def saved(log, folder):
    (folder / "edited.jsonl").write_text("".join(json.dumps(line) + "\n" for line in log), "utf-8")
    return folder / "edited.jsonl"


def use(trace, step, chance, folder):
    """Whatever a viewer can do with it gives a result or a message."""
    for near in (step, min(step + 1, len(trace)), len(trace)):
        state = trace.state(near)
        assert steps.log_line(state.event, state.plan) and steps.working(state)
    audit(trace)
    name = chance.choice(EXPORTS)
    export_run(trace, folder / name, replay=name.startswith("replay"))
    state = trace.state(chance.randint(step, len(trace)))
    for text in filter(None, [what_if.suggestion(state), *what_ifs(state)]):
        try:
            other, _ = what_if.branch(trace, what_if.parse_change(text, state))
            audit(other.load())
        except InputError as error:
            explained(error)


@pytest.mark.parametrize("kinds", [["changed"], sorted({*TYPE_NAMES} - {"started"})], ids=["changed", "any"])
@given(scenario=st.sampled_from(SCENARIOS), seed=st.integers(0, 10**9))
def test_no_edit_of_a_field_crashes_anything(tmp_path_factory, kinds, scenario, seed):
    chance, folder = random.Random(seed), tmp_path_factory.mktemp("edited")
    log = chance.choice(logs_of(scenario))
    for _ in range(4):
        kind = chance.choice(sorted({event["type"] for event in log} & {*kinds}))
        at = chance.choice([at for at, event in enumerate(log) if event["type"] == kind])
        field = chance.choice(TYPE_NAMES[kind].__struct_fields__)
        edited = [*log[:at], log[at] | {field: spoiled(log[at].get(field), chance)}, *log[at + 1 :]]
        try:
            use(Trace.open(saved(edited, folder)).load(), at + 1, chance, folder)
        except InputError as error:
            explained(error)


@pytest.mark.parametrize(
    ("scenario", "text", "edit", "code"),
    [
        ("x-squared", "flip 1 = 3", {"at": 99}, 2),
        ("x-squared", "flip 1 = 3", {"at": 2}, 1),
        ("x-squared", "flip 1 = 3", {"value": [4]}, 1),
        ("x-squared", "flip 1 = 3", {"value": []}, 1),
        ("x-squared", "flip 1 = none", {"value": [3]}, 1),
        ("x-squared", "flip 1 = 3", {"what": "pick"}, 2),
        ("x-squared", "flip 1 = 3", {"generation": 2}, 2),
        ("x-squared", "pick 2 = 3", {"at": 1}, 2),
        ("x-squared", "pick 2 = 3", {"at": 3}, 2),
        ("x-squared", "pick 2 = 3", {"value": [4]}, 1),
        ("x-squared", "pick 2 = 3", {"what": "spin", "value": 0.66}, 1),
        ("x-squared", "spin 2 = 0.3", {"value": 0.31}, 1),  # which lands in the same slot
        ("x-squared", "site 1 = 2", {"at": 2}, 2),
        ("x-squared", "site 1 = 2", {"value": [3]}, 1),
        ("x-squared", "site 1 = 2", {"value": [0]}, 1),
        ("x-squared", "survival = better", {"at": 3}, 2),
        ("x-squared", "pick 2 = 3", None, 1),
        ("equation", "draw 2 = 0.1", {"value": 0.11}, 1),
        ("equation", "mutate 1 = 2 7", {"value": "2 8"}, 1),
    ],
)
def test_a_what_if_that_says_one_thing_and_does_another_fails_its_audit(cli, tmp_path, scenario, text, edit, code):
    log = log_of_trace(branched(trace_of(scenario_of(scenario, ga__generations=1)), text))
    assert cli("audit", saved(log, tmp_path)).code == 0
    at = [event["type"] for event in log].index("changed")
    log[at : at + 1] = [log[at] | edit] if edit else []
    result = cli("audit", saved(log, tmp_path))
    assert result.code == code and (f"line {at + 1}:" in result.err if code == 2 else "what-if" in result.out)


def test_one_number_of_a_what_if_serves_every_gene():
    trace = trace_of(scenario_of("real-surface", ga__crossover="sbx", ga__generations=1))
    other = branched(trace, f"{trace.plan.pairing.knobs()[0].word} 1 = 0.25")
    assert next(each["mix"] for each in log_of_trace(other) if each["type"] == "crossed") == [0.25, 0.25]
    assert audit(other) is None
