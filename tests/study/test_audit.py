import json

import pytest
from helpers import ROOT, log_of, scenario_of

SETTINGS = {"ga__population": 6, "ga__mutation_rate": 0.1, "ga__generations": 2, "ga__survival": "better"}


def other(bits):
    return "10"[int(bits[0])] + bits[1:]


@pytest.mark.parametrize(
    ("selection", "kind", "change"),
    [
        ("roulette", "generated", lambda e: {"fitness": e["fitness"] + 1e-6}),
        ("roulette", "generated", lambda e: {"bits": other(e["bits"])}),
        ("roulette", "discarded", lambda e: {"type": "accepted"}),
        ("roulette", "accepted", lambda e: {"bar": 0.5}),
        ("roulette", "elite", lambda e: {"place": e["place"] % 6 + 1}),
        ("roulette", "selected", lambda e: {"draw": (e["draw"] + 0.5) % 1}),
        ("sus", "selected", lambda e: {"draw": (e["draw"] + 0.001) % 1}),
        ("indexed", "selected", lambda e: {"j": e["j"] + 1}),
        ("tournament", "selected", lambda e: {"contestants": [e["place"] % 6 + 1] * 2}),
        ("roulette", "crossed", lambda e: {"children": [other(e["children"][0]), e["children"][1]]}),
        ("roulette", "crossed", lambda e: {"draw": 0.99 if "mask" in e else 0.01}),
        ("roulette", "mutated", lambda e: {"draws": [0.5] * len(e["draws"])}),
        ("roulette", "rejected", lambda e: {"type": "kept"}),
        ("roulette", "generation", lambda e: {"fitsum": e["fitsum"] + 0.001}),
        ("rank", "generation", lambda e: {"weights": [1] * 6}),
        ("roulette", "ended", lambda e: {"reason": "draw limit"}),
        ("roulette", "ended", lambda e: {"message": e["message"].replace("2", "50")}),
    ],
)
def test_audit_names_the_first_step_that_does_not_follow(cli, tmp_path, selection, kind, change):
    log = log_of(scenario_of("sine-threshold", ga__selection=selection, **SETTINGS))
    at = max(at for at, event in enumerate(log) if event["type"] == kind)
    log[at] |= change(log[at])
    (tmp_path / "t.jsonl").write_text("".join(json.dumps(event) + "\n" for event in log), "utf-8")
    result = cli("audit", "t.jsonl")
    assert result.code == 1 and f"step {at + 1} " in result.out


def tampered(tmp_path, sample, kind, change):
    """Changes the last event of a kind, or drops it. Gives its step."""
    log = [
        json.loads(line) for line in (ROOT / "tests" / "samples" / f"{sample}.jsonl").read_text("utf-8").splitlines()
    ]
    at = max(at for at, event in enumerate(log) if event["type"] == kind)
    log[at : at + 1] = [log[at] | change(log[at])] if change else []
    (tmp_path / "t.jsonl").write_text("".join(json.dumps(event) + "\n" for event in log), "utf-8")
    return at + 1


@pytest.mark.parametrize(
    ("sample", "kind", "change"),
    [
        ("by-draw", "tested", lambda e: {"draw": 0.99 if e["passed"] else 0.01}),
        ("by-draw", "crossed", lambda e: {"children": [other(e["children"][0])]}),
        ("by-draw", "mutated", lambda e: {"draws": [0.01] * len(e["positions"])}),
        ("by-draw", "stayed", lambda e: {"type": "dropped"}),
        ("by-draw", "dropped", lambda e: {"rank": e["rank"] + 1}),
        ("by-draw", "rejected", lambda e: {"type": "kept"}),
        ("by-draw", "generation", lambda e: {"weights": [2] * 4}),
        ("steady-state", "selected", lambda e: {"j": e["j"] - 1}),
        ("steady-state", "spared", lambda e: {"draw": 0.1}),
        ("steady-state", "mutated", lambda e: {"draws": [0.9]}),
        ("steady-state", "kept", lambda e: {"replaces": e["replaces"] % 5 + 1}),
        ("random", "selected", lambda e: {"draw": (e["draw"] + 0.5) % 1}),
        ("random", "elite", lambda e: {"place": e["place"] % 4 + 1}),
    ],
)
def test_audit_checks_the_events_of_format_2(cli, tmp_path, sample, kind, change):
    step = tampered(tmp_path, f"format-2-{sample}", kind, change)
    result = cli("audit", "t.jsonl")
    assert result.code == 1 and f"step {step} " in result.out


@pytest.mark.parametrize(
    ("sample", "kind", "change"),
    [
        ("integer", "crossed", lambda e: {"children": e["children"][::-1]}),
        ("letter", "mutated", lambda e: {"draws": [0.9] * len(e["draws"])}),
        ("permutation", "crossed", lambda e: {"children": [child[::-1] for child in e["children"]]}),
        ("permutation", "generated", lambda e: {"bits": e["bits"][::-1]}),  # which is just as long a tour
        ("real", "crossed", lambda e: {"mix": [1 - draw for draw in e["mix"]]}),
    ],
)
def test_audit_checks_other_genes(cli, tmp_path, sample, kind, change):
    step = tampered(tmp_path, f"format-3-{sample}", kind, change)
    result = cli("audit", "t.jsonl")
    assert result.code == 1 and f"step {step} " in result.out


@pytest.mark.parametrize(("sample", "kind"), [("by-draw", "mutated"), ("steady-state", "spared")])
def test_audit_misses_no_mutation_draw(cli, tmp_path, sample, kind):
    tampered(tmp_path, f"format-2-{sample}", kind, None)
    assert "the number of mutation" in cli("audit", "t.jsonl").out


@pytest.mark.parametrize(
    ("sample", "kind", "change"),
    [
        ("format-2-by-draw", "crossed", lambda e: {"picks": [1, 1]}),
        ("format-2-by-draw", "crossed", lambda e: {"children": e["children"] * 2}),
        ("format-2-by-draw", "stayed", lambda e: {"place": 9}),
        ("format-2-steady-state", "kept", lambda e: {"replaces": 6}),
        ("format-2-random", "generation", lambda e: {"weighting": "rank"}),
        ("format-1-what-if", "changed", lambda e: {"at": 99}),
        ("format-1-what-if", "changed", lambda e: {"what": "draw"}),
        ("format-1-what-if", "changed", lambda e: {"value": "nonsense"}),
        ("format-2-by-draw", "mutated", lambda e: {"details": [1] * len(e["positions"])}),
        ("format-3-integer", "mutated", lambda e: {"details": None}),
        ("format-3-integer", "mutated", lambda e: {"details": [99] * len(e["positions"])}),
        ("format-3-integer", "crossed", lambda e: {"mix": [0.5]}),
        ("format-3-letter", "mutated", lambda e: {"details": ["z"] * len(e["positions"])}),
        ("format-3-letter", "generated", lambda e: {"bits": "z" + e["bits"][1:]}),
        ("format-3-permutation", "generated", lambda e: {"bits": "A A B C D E"}),
        ("format-3-permutation", "crossed", lambda e: {"sites": [2, 7]}),
        ("format-3-permutation", "crossed", lambda e: {"start": 1}),
        ("format-3-permutation", "mutated", lambda e: {"details": [e["details"][0] * 2]}),
        ("format-3-real", "generated", lambda e: {"bits": "99 0 0"}),
        ("format-3-real", "crossed", lambda e: {"mix": [0.5]}),
        ("format-3-real", "crossed", lambda e: {"mix": [0.5, 0.5, 1.5]}),
        ("format-3-real", "mutated", lambda e: {"details": ["0.5"] * len(e["positions"])}),
    ],
)
def test_an_event_that_makes_no_sense_is_refused_with_its_line(cli, tmp_path, sample, kind, change):
    step = tampered(tmp_path, sample, kind, change)
    result = cli("show", "t.jsonl")
    assert result.code == 2 and f"line {step}:" in result.err
