import gzip
import json
import zlib

import pytest
from helpers import ROOT, bytes_of, scenario_of, zipped

import tracer
from tracer.engine.run import Run
from tracer.scenario.build import build_plan
from tracer.trace.writing import TraceWriter

SAMPLES = ROOT / "tests" / "samples"
TABLE_3 = bytes_of(scenario_of("paper-table-3"))


@pytest.mark.parametrize("name", ["t.jsonl", "t.jsonl.gz"])
def test_a_saved_trace_stands_alone_and_repeats_byte_for_byte(cli, tmp_path, name):
    cli("run", "dispatch-best-random-stop", "-o", name)
    first = (tmp_path / name).read_bytes()
    cli("run", "dispatch-best-random-stop", "-o", f"other-{name}")
    assert (tmp_path / f"other-{name}").read_bytes() == first
    assert b".csv" not in (gzip.decompress(first) if name.endswith("gz") else first)
    assert cli("show", name).out == cli("show", "dispatch-best-random-stop").out


def test_run_replaces_a_trace_but_no_other_file(cli, tmp_path):
    cli("new", "mine.toml")
    (tmp_path / "notes.jsonl").write_text("precious")
    assert cli("run", "mine.toml", "-o", "t.jsonl").code == cli("run", "x-squared", "-o", "t.jsonl").code == 0
    assert cli("run", "mine.toml", "-o", "notes.jsonl").code == 2
    assert "inputs" in cli("run", "mine.toml", "-o", "mine.toml", "--force").err
    assert (tmp_path / "notes.jsonl").read_text("utf-8") == "precious"


@pytest.mark.parametrize(
    "resave",
    [
        lambda data: b"\xef\xbb\xbf" + data,
        lambda data: data.replace(b"\n", b"\r\n"),
        lambda data: data.decode().encode("utf-16"),
        lambda data: data.replace(b"\n", b"\n\n"),
        lambda data: data.rstrip(),
        lambda data: b"".join(
            json.dumps(json.loads(line), sort_keys=True).encode() + b"\n" for line in data.splitlines()
        ),
    ],
)
def test_a_trace_that_was_saved_again_still_opens(cli, tmp_path, resave):
    (tmp_path / "t.jsonl").write_bytes(resave(TABLE_3))
    assert cli("show", "t.jsonl").out == cli("show", "paper-table-3").out


@pytest.mark.parametrize(
    ("line", "old", "new", "words"),
    [
        (1, b'"format":1', b'"format":99', "newer"),
        (1, b'"population":8', b'"population":"x"', "ga.population"),
        (4, b'"bits"', b"bits", "damaged"),
        (4, b"01111010", b"0111101", "8 bits"),
        (5, b"accepted", b"adopted", "adopted"),
        (20, b'"id":2', b'"id":77', "unknown id 77"),
        (27, b'"pair":1', b'"pair":2', "missing, repeated or out of place"),
        (47, b"[1,", b"[99,", "unknown id 99"),
    ],
)
@pytest.mark.parametrize("command", ["show", "replay", "audit"])
def test_damage_is_reported_with_its_line(cli, tmp_path, command, line, old, new, words):
    lines = TABLE_3.splitlines(keepends=True)
    lines[line - 1] = lines[line - 1].replace(old, new)
    (tmp_path / "t.jsonl").write_bytes(b"".join(lines))
    result = cli(command, "t.jsonl")
    assert result.code == 2 and f"t.jsonl: line {line}:" in result.err and words in result.err


def test_a_trace_cut_anywhere_opens_up_to_its_last_whole_event(cli, tmp_path):
    for size in range(TABLE_3.index(b"\n") + 1, len(TABLE_3) - 2, 53):
        (tmp_path / "t.jsonl").write_bytes(TABLE_3[:size])
        trace = tracer.read_trace(tmp_path / "t.jsonl")
        assert len(trace) == TABLE_3[: size + 1].count(b"\n") and not trace.complete
        assert "incomplete" in cli("show", "t.jsonl").out


def test_a_cut_gzip_opens_too(tmp_path):
    packed = gzip.compress(bytes_of(scenario_of("sine-conventional")))
    (tmp_path / "t.jsonl.gz").write_bytes(packed[: len(packed) // 2])
    trace = tracer.read_trace(tmp_path / "t.jsonl.gz")
    assert len(trace) > 1000 and not trace.complete


@pytest.mark.parametrize("sample", sorted(SAMPLES.glob("*.jsonl")), ids=lambda path: path.name)
def test_stored_traces_open_whole(cli, sample):
    stored = [json.loads(line) for line in sample.read_text("utf-8").splitlines()]
    trace = tracer.read_trace(sample)
    assert trace.complete and len(trace) == len(stored)
    for event, line in zip(list(trace)[1:], stored[1:], strict=True):
        assert {key: json.loads(json.dumps(getattr(event, key))) for key in line} == line
    assert cli("audit", sample).code == cli("show", sample).code == 0


@pytest.mark.parametrize("sample", sorted(SAMPLES.glob("*.toml")), ids=lambda path: path.name)
def test_stored_scenarios_still_give_their_stored_runs(sample):
    assert list(tracer.run(sample))[1:] == list(tracer.read_trace(sample.with_suffix(".jsonl")))[1:]


def test_an_interrupt_that_loses_packed_bytes_leaves_a_gzip_that_opens(monkeypatch, tmp_path):
    real = zlib.compressobj(3, wbits=31)

    class InterruptedPacker:
        """As when Ctrl-C lands just after zlib has handed over a block."""

        compress, blocks = real.compress, 0

        def flush(self, *mode):
            packed = real.flush(*mode)
            self.blocks += 1
            if self.blocks == 3:
                raise KeyboardInterrupt
            return packed

    monkeypatch.setattr(zlib, "compressobj", lambda *_, **__: InterruptedPacker())
    with pytest.raises(KeyboardInterrupt):
        TraceWriter(tmp_path / "t.jsonl.gz").write(Run(build_plan(scenario_of("sine-best-random"))).batches())
    trace = tracer.read_trace(tmp_path / "t.jsonl.gz")
    assert len(trace) > 100 and not trace.complete


@pytest.mark.parametrize("sample", sorted(SAMPLES.glob("*.toml")), ids=lambda path: path.name)
def test_a_stored_scenario_keeps_its_format_and_its_first_line(sample):
    first = bytes_of(scenario_of(sample)).splitlines()[0]
    assert first == sample.with_suffix(".jsonl").read_bytes().splitlines()[0]
    assert sample.name.startswith(f"format-{json.loads(first)['format']}-")


@pytest.mark.parametrize(
    ("setting", "version"),
    [
        ({"ga__pairing": "consecutive", "ga__mutation": "flip", "ga__children_per_pair": 2}, 1),
        ({"ga__elitism": 1}, 2),
        ({"ga__children": 3}, 2),
        ({"ga__selection": "random"}, 2),
        ({"ga__survival": "best-of-all"}, 2),
        ({"problem__variables__x__count": 1, "problem__fitness": "x[1]"}, 2),
    ],
)
def test_a_trace_has_the_oldest_format_that_can_hold_it(setting, version):
    assert json.loads(bytes_of(scenario_of("sine-conventional", **setting)).splitlines()[0])["format"] == version


@pytest.mark.parametrize(
    ("resave", "words"),
    [
        (lambda events: "\n".join(json.dumps(each, indent=2) for each in events).encode(), "indented"),
        (lambda events: json.dumps(events).encode(), "one array"),
        (lambda events: TABLE_3.replace(b"\n", b"\r"), "CR alone"),
        (lambda events: b'"' + TABLE_3.replace(b'"', b'""').replace(b"\n", b'"\n"'), "quotation marks"),
        (lambda events: zipped({"t.jsonl": TABLE_3}), "a zip"),
    ],
)
def test_a_trace_in_another_wrapping_is_told_so(cli, tmp_path, resave, words):
    (tmp_path / "t.jsonl").write_bytes(resave(list(map(json.loads, TABLE_3.splitlines()))))
    assert words in cli("audit", "t.jsonl").err
