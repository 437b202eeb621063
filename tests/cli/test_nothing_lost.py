"""Interruptions, full disks, closed pipes and oversized input, on the real process."""

import gzip
import os
import signal
import subprocess
import sys
import time
import zipfile

import pytest
from helpers import bytes_of, scenario_of

import tracer

resource = pytest.importorskip("resource")
COMMAND = [sys.executable, "-m", "tracer"]
ENDLESS = ["run", "sine-conventional", "--set", "ga.generations=99999999", "--set", "ga.stop_on_convergence=false"]
PROBLEM = '[problem]\nfitness = "{}"\nvariables = {{ x = {{ bits = {} }} }}\n'


def start(*arguments, limits=(), **options):
    def prepare():
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        for limit, value in limits:
            resource.setrlimit(limit, (value, value))

    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    return subprocess.Popen([*COMMAND, *map(str, arguments)], preexec_fn=prepare, **options)


def assert_opens_as_incomplete(cli, path):
    assert len(tracer.read_trace(path)) > 100
    result = cli("audit", path)
    assert result.code == 0 and "incomplete" in result.out


@pytest.mark.parametrize("name", ["t.jsonl", "t.jsonl.gz"])
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_run_that_is_stopped_leaves_a_trace(cli, tmp_path, name, stop):
    path = tmp_path / name
    process = start(*ENDLESS, "-o", path)
    while process.poll() is None and not (path.exists() and path.stat().st_size > 100_000):
        time.sleep(0.02)
    process.send_signal(stop)
    _, error = process.communicate()
    assert process.returncode == (130 if stop == signal.SIGINT else -stop) and "Traceback" not in error
    assert_opens_as_incomplete(cli, path)


@pytest.mark.parametrize("name", ["t.jsonl", "t.jsonl.gz"])
def test_a_full_disk_leaves_a_trace(cli, tmp_path, name):
    process = start(*ENDLESS, "-o", tmp_path / name, limits=[(resource.RLIMIT_FSIZE, 150_001)])
    _, error = process.communicate()
    assert process.returncode == 2 and "cannot be written" in error and "Traceback" not in error
    assert_opens_as_incomplete(cli, tmp_path / name)


def test_a_full_disk_leaves_no_half_report(cli, tmp_path):
    cli("run", "sine-conventional", "-o", "t.jsonl")
    (tmp_path / "old.md").write_text("precious")
    process = start("export", "t.jsonl", "-o", "old.md", "--force", limits=[(resource.RLIMIT_FSIZE, 10_000)])
    assert "cannot be written" in process.communicate()[1]
    assert (tmp_path / "old.md").read_text() == "precious" and len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize("command", [["show", "sine-conventional"], ["scenarios"], ["run", "x-squared", "--json"]])
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_closed_pipe_ends_quietly(command, unbuffered):
    reader, writer = os.pipe()
    os.close(reader)
    process = start(*command, stdout=writer, env=os.environ | {"PYTHONUNBUFFERED": unbuffered})
    os.close(writer)
    assert (process.communicate()[1], process.returncode) == ("", 0)


def padded_workbook(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 2**26)


def padded_trace(path):
    first = bytes_of(scenario_of("x-squared")).splitlines(keepends=True)[0]
    path.write_bytes(gzip.compress(first) + gzip.compress(b" " * 2**24) * 400)


VERIFY = ["verify", "--scenario", "x-squared"]
OVERSIZED = {
    "population": ("s.toml", PROBLEM.format("x", 5) + "[ga]\npopulation = 1000000000", ["run"], "at most 100,000"),
    "bits": ("s.toml", PROBLEM.format("x", 10**9), ["run"], "at most 1,000"),
    "both": ("s.toml", PROBLEM.format("x", 1000) + "[ga]\npopulation = 100000", ["run"], "limit"),
    "formula length": ("s.toml", PROBLEM.format("x+" * 10**5 + "x", 5), ["run"], "limit"),
    "formula depth": ("s.toml", PROBLEM.format("-(" * 4000 + "x", 5), ["run"], "limit"),
    "nesting": ("s.toml", "a = " + "[" * 10**5, ["run"], "nested"),
    "key parts": ("s.toml", "a." * 10**5 + "a = 1", ["run"], "parts"),
    "scenario size": ("s.toml", "#" * 9 * 2**20, ["run"], "limit"),
    "sheet line": ("s.csv", "1," * 10**6, VERIFY, "limit"),
    "sheet cells": ("s.csv", "1,2,3,4,5,6,7,8,9\n" * 10**5, VERIFY, "limit"),
    "sheet rows": ("s.csv", "01101,13\n" * 10**5, VERIFY, "limit"),
    "workbook": ("s.xlsx", padded_workbook, VERIFY, "limit"),
    "trace line": ("t.jsonl", "{" + " " * 17 * 2**20, ["show"], "limit"),
    "gzip": ("t.jsonl.gz", padded_trace, ["show"], "limit"),
}


@pytest.mark.parametrize("case", OVERSIZED)
def test_oversized_input_is_refused_within_a_cap_on_memory_and_work(tmp_path, case):
    name, content, command, words = OVERSIZED[case]
    content(tmp_path / name) if callable(content) else (tmp_path / name).write_text(content)
    # The caps only stop a runaway; they are far above what a refusal takes.
    caps = [(resource.RLIMIT_CPU, 60), *[(resource.RLIMIT_AS, 2**30)] * (sys.platform == "linux")]
    process = start(*command, tmp_path / name, limits=caps)
    _, error = process.communicate()
    assert process.returncode == 2 and words in error and len(error) < 1000


def test_control_codes_and_markup_never_reach_the_terminal(cli, tmp_path):
    nasty = "\x1b]0;x\x07[bold]\x9b"
    (tmp_path / "s.csv").write_text(f"{nasty}\nBits,x,{nasty}\n01101,13,{nasty}\n11000,42,{nasty}\n", "utf-8")
    results = [
        cli("show", "x-squared", "--set", f"title={nasty}"),
        cli("run", "x-squared", "--set", f"problem.fitness={nasty}", "--set", f"{nasty}=1"),
        cli("verify", "s.csv", "--scenario", "x-squared"),
    ]
    for result in results:
        text = result.out + result.err
        assert "\\x1b]0;x\\x07[bold]\\x9b" in text and not set(text) & set("\x1b\x07\x9b")
