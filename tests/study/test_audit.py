import json

import pytest
from helpers import log_of, scenario_of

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
    ],
)
def test_audit_names_the_first_step_that_does_not_follow(cli, tmp_path, selection, kind, change):
    log = log_of(scenario_of("sine-threshold", ga__selection=selection, **SETTINGS))
    at = max(at for at, event in enumerate(log) if event["type"] == kind)
    log[at] |= change(log[at])
    (tmp_path / "t.jsonl").write_text("".join(json.dumps(event) + "\n" for event in log))
    result = cli("audit", "t.jsonl")
    assert result.code == 1 and f"step {at + 1} " in result.out
