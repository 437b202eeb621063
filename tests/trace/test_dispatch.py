"""The `balanced` event, and the traces of dispatches in older formats."""

import csv
import json

import pytest
from helpers import ROOT, bytes_of, log_of, of_type, scenario_of, trace_of
from problems import systems

from tracer.study import what_if
from tracer.study.audit import audit
from tracer.trace.search import Search

SAMPLES = ROOT / "tests" / "samples"
ZONES = SAMPLES / "format-4-zones.toml"


def stored(name):
    return [json.loads(line) for line in (SAMPLES / f"{name}.jsonl").read_text("utf-8").splitlines()]


def save(tmp_path, log):
    (tmp_path / "t.jsonl").write_text("".join(json.dumps(event) + "\n" for event in log), "utf-8")


@pytest.mark.parametrize("settings", [{}, {"dispatch__balance": "slack"}, {"dispatch__bits": 6}])
def test_each_chromosome_is_followed_by_the_outputs_that_give_its_fitness(settings):
    log = log_of(scenario_of(ZONES, dispatch__penalty=100, **settings))
    section = log[0]["scenario"]["dispatch"]
    section["units"] = [unit | {"d": 0} for unit in section["units"]]
    born = [at for at, event in enumerate(log) if event["type"] == "generated"]
    assert len(born) == len(of_type(log, "balanced")) == 10
    for member, balanced in (log[at : at + 2] for at in born):
        outputs, error = balanced["outputs"], balanced["error"]
        assert balanced["id"] == member["id"] and systems.may_run(section, outputs)
        assert error == pytest.approx(400 - sum(outputs), abs=1e-5)
        assert member["fitness"] == pytest.approx(systems.cost(section, outputs) + 100 * abs(error))


@pytest.mark.parametrize("which", [0, -1])
@pytest.mark.parametrize(
    ("spoil", "code", "words"),
    [
        (lambda event: [event | {"outputs": [1, *event["outputs"][1:]]}], 1, "output 1 is logged as 1"),
        (lambda event: [event | {"error": event["error"] + 0.001}], 1, "the error is logged as"),
        (lambda event: [], 1, "should have been balanced"),
        (lambda event: [event, event], 2, "cannot follow"),
        (lambda event: [event | {"id": 77}], 2, "unknown id 77"),
        (lambda event: [event | {"outputs": []}], 2, "must list 3 outputs"),
    ],
)
def test_an_audit_catches_a_spoiled_balance(cli, tmp_path, which, spoil, code, words):
    log = stored("format-4-zones")
    at = log.index(of_type(log, "balanced")[which])
    save(tmp_path, [*log[:at], *spoil(log[at]), *log[at + 1 :]])
    result = cli("audit", "t.jsonl")
    assert result.code == code and words in " ".join((result.out + result.err).split())


def test_lambda_has_no_balance_to_log(cli, tmp_path):
    log = stored("format-4-losses")
    save(tmp_path, [*log[:2], {"type": "balanced", "id": 1, "outputs": [75, 75], "error": 0}, *log[2:]])
    assert "line 3: this 'balanced' event cannot follow" in cli("audit", "t.jsonl").err


@pytest.mark.parametrize("survival", [{}, {"ga__survival": "replace-worst"}, {"ga__survival": "best-of-all"}])
def test_a_what_if_from_any_step_passes_its_audit(survival):
    trace, tried = trace_of(scenario_of(ZONES, ga__generations=1, **survival)), []
    for state in map(trace.state, range(trace.summaries[0].step, trace.summaries[1].step)):
        changes = [f"{knob.word} 1 = {knob.example}" for knob in state.plan.knobs.values() if knob.what != "survival"]
        changes += [f"survival = {name}" for name in state.plan.other_survivals(state.survival(3))]
        for change in (what_if.parse_change(text, state) for text in changes):
            if change not in tried:
                tried.append(change)
                branched, step = what_if.branch(trace, change)
                assert (
                    audit(branched) is None and branched.complete and branched.state(step).event.value == change.value
                )
    assert len(tried) > 3


def test_find_and_the_event_csv_know_a_balance(cli, tmp_path):
    log, trace = stored("format-4-zones"), trace_of(scenario_of(ZONES))
    steps = [at for at, event in enumerate(log, 1) if event["type"] == "balanced"]
    for text, right in [("balanced", steps), ("balanced #3", steps[2:3])]:
        search = Search(trace, text)
        search.advance()
        assert list(search.steps) == right
    assert cli("export", ZONES, "-o", "events.csv").code == 0
    rows = [
        row for row in csv.DictReader((tmp_path / "events.csv").read_text("utf-8-sig").splitlines()) if row["outputs"]
    ]
    assert [[*map(float, row["outputs"].split()), float(row["error"])] for row in rows] == [
        [*event["outputs"], event["error"]] for event in of_type(log, "balanced")
    ]


@pytest.mark.parametrize(
    "stray",
    [
        {"UR": 5},
        {"P0": 90, "UR": 5, "DR": 5},
        {"P0": 90, "Ramp up": 5},
        {"zones": "100-160"},
        {"zones": "north"},
        {"POZ": "100-160"},
        {"c (x10^-3)": 4},
        {"Pmax (kW)": 200},
    ],
)
def test_a_column_that_meant_nothing_in_an_old_trace_still_means_nothing(cli, tmp_path, stray):
    log = stored("format-1-dispatch")
    first = log[0]["scenario"]["dispatch"]["units"][0]
    first |= {key: first["c"] if key.startswith("c ") else cell for key, cell in stray.items()}
    save(tmp_path, log)
    assert cli("audit", "t.jsonl").code == 0
    assert cli("show", "t.jsonl").out == cli("show", SAMPLES / "format-1-dispatch.jsonl").out


@pytest.mark.parametrize(
    ("first", "version"),
    [
        ({"c": 0.004, "Pmax": 200}, 1),
        ({"c": 0.004, "P max (MW)": 200, "fuel": "coal"}, 1),
        ({"c": 0.004, "Pmax": 200, "P0": 100, "UR": 100}, 1),
        ({"c": 0.004, "Pmax": 200, "P0": 100, "UR": 99}, 4),
        ({"c": 0.004}, 4),
        ({"c (x10^-3)": 4, "Pmax": 200}, 4),
    ],
)
def test_an_old_format_is_written_only_where_old_releases_read_the_same_units(first, version):
    section = {"demand": 100, "cost": "b*P + c*P^2", "units": [{"b": 8, "Pmin": 50} | first]}
    started = bytes_of(scenario_of({"dispatch": section, "ga": {"generations": 0}})).splitlines()[0]
    assert json.loads(started)["format"] == version
