"""Interruptions, full disks and closed pipes, on the real process."""

import gzip
import os
import shutil
import signal
import subprocess
import sys
import time

import pytest
from helpers import ROOT
from process import resource, start

import tracer

ENDLESS = ["run", "sine-conventional", "--set", "ga.generations=99999999", "--set", "ga.stop_on_convergence=false"]


def assert_opens_as_incomplete(cli, path):
    assert len(tracer.read_trace(path)) > 100
    result = cli("audit", path)
    assert result.code == 0 and "incomplete" in result.out


@pytest.mark.sweep
@pytest.mark.parametrize("name", ["t.jsonl", "t.jsonl.gz"])
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_run_that_is_stopped_leaves_a_trace(cli, tmp_path, name, stop):
    path = tmp_path / name
    process = start(*ENDLESS, "-o", path)
    wait_for(process, lambda: path.exists() and path.stat().st_size > 100_000)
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


FAILS_AT_ONCE = ["--set", "problem.fitness=1/0"]
FAILS_LATER = ["--set", "problem.fitness=1/(x - 27)^2"]  # Goldberg's 11011, a child of generation 1


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def wait_for(process, is_ready):
    while not is_ready():
        assert process.poll() is None, process.communicate()
        time.sleep(0.02)


@pytest.mark.parametrize(
    ("name", "beside"), [("t.jsonl", "t.unfinished.jsonl"), ("t.jsonl.gz", "t.unfinished.jsonl.gz")]
)
def test_an_older_trace_stays_until_the_new_run_has_ended_well(cli, tmp_path, name, beside):
    cli("run", "tour", "-o", name)
    older = (tmp_path / name).read_bytes()
    assert f"{name} is as it was" in cli("run", "x-squared", "-o", name, *FAILS_AT_ONCE).err
    assert names_in(tmp_path) == [name]
    result = cli("run", "x-squared", "-o", name, *FAILS_LATER)
    assert result.code == 2 and beside in result.err and (tmp_path / name).read_bytes() == older
    assert tracer.read_trace(tmp_path / beside).state().stop == "bad fitness"
    assert cli("run", "x-squared", "-o", name).code == 0
    assert tracer.read_trace(tmp_path / name).state().fitsum == 1754 and names_in(tmp_path) == [name, beside]


@pytest.mark.sweep
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_run_that_is_stopped_leaves_both_traces(cli, tmp_path, stop):
    cli("run", "x-squared", "-o", "t.jsonl")
    process, beside = start(*ENDLESS, "-o", "t.jsonl"), tmp_path / "t.unfinished.jsonl"
    wait_for(process, lambda: beside.exists() and beside.stat().st_size > 100_000)
    process.send_signal(stop)
    assert (beside.name in process.communicate()[1]) == (stop != signal.SIGKILL)
    assert tracer.read_trace(tmp_path / "t.jsonl").state().fitsum == 1754
    assert_opens_as_incomplete(cli, beside)


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lambda data: data.replace(b'":', b'" : ')])
def test_a_saved_what_if_is_replaced_only_by_force(cli, tmp_path, pack):
    saved = pack((ROOT / "tests" / "samples" / "format-1-what-if.jsonl").read_bytes())
    (tmp_path / "t.jsonl").write_bytes(saved)
    assert "what-if" in cli("run", "x-squared", "-o", "t.jsonl").err
    with pytest.raises(tracer.InputError, match="what-if"):
        tracer.run("x-squared").save(tmp_path / "t.jsonl")
    assert (tmp_path / "t.jsonl").read_bytes() == saved
    assert cli("run", "x-squared", "-o", "t.jsonl", "--force").code == 0


def test_words_in_a_file_do_not_make_it_a_trace_or_a_what_if(cli, tmp_path):
    (tmp_path / "notes.jsonl").write_text('{"started": "2012"}\n')
    assert cli("run", "x-squared", "-o", "notes.jsonl").code == 2
    for _ in range(2):
        assert cli("run", "x-squared", "-o", "t.jsonl", "--set", 'title=\'"type":"changed"\'').code == 0


@pytest.mark.parametrize("room", [0, 100])
def test_a_failed_first_write_does_not_block_the_next_try(cli, tmp_path, room):
    process = start("run", "x-squared", "-o", "t.jsonl", limits=[(resource.RLIMIT_FSIZE, room)])
    assert "cannot be written" in process.communicate()[1] and names_in(tmp_path) == []
    (tmp_path / "t.jsonl").touch()  # as a kill at the very start leaves it
    assert cli("run", "x-squared", "-o", "t.jsonl").code == 0


@pytest.mark.sweep
@pytest.mark.parametrize(
    "command",
    [
        ["show", *ENDLESS[1:]],
        ["export", "sine-conventional", "-o", "r.xlsx"],
        ["exercise", "x-squared", "-o", "r.pdf"],
        ["assign", "x-squared", "--count", "1", "-o", "class"],
    ],
    ids=lambda command: command[0],
)
def test_a_full_temporary_folder_gets_one_line(cli, command):
    process = start(*command, limits=[(resource.RLIMIT_FSIZE, 1000)])
    error = process.communicate()[1]
    assert process.returncode == 2 and error.count("\n") == 1 and "temporary folder" in error, error


@pytest.mark.sweep
@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGHUP])
def test_a_terminated_export_leaves_nothing(cli, tmp_path, stop):
    process = start("export", *ENDLESS[1:], "--set", "ga.generations=1500", "-o", "events.csv")
    wait_for(process, lambda: names_in(tmp_path))
    process.send_signal(stop)
    assert (process.communicate()[1], process.returncode, names_in(tmp_path)) == ("", -stop, [])


def test_a_failed_grade_writes_neither_scores_nor_feedback(cli, tmp_path):
    issued = ROOT / "tests" / "samples" / "class-1"
    command = ["grade", issued, issued / "keys", "-o", "scores.csv", "--feedback", "marked"]
    assert "cannot be written" in start(*command, limits=[(resource.RLIMIT_FSIZE, 2000)]).communicate()[1]
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == [] and cli(*command).code == 0


def children_of(process):
    listed = subprocess.run(["pgrep", "-P", str(process.pid)], capture_output=True, text=True).stdout
    return [int(number) for number in listed.split()]


@pytest.mark.sweep
@pytest.mark.skipif(
    not shutil.which("pgrep") or sys.version_info >= (3, 14) or sys.platform != "linux", reason="no fork"
)
@pytest.mark.parametrize(("victim", "stop", "code"), [("worker", 9, 2), ("parent", 9, -9), ("parent", 2, 130)])
def test_a_comparison_ends_with_all_its_workers(victim, stop, code):
    process = start("compare", *ENDLESS[1:], "--workers", "2")
    wait_for(process, lambda: len(children_of(process)) == 2)
    time.sleep(0.3)  # until the workers have set their signals
    os.kill(children_of(process)[0] if victim == "worker" else process.pid, stop)
    error = process.communicate(timeout=120)[1]  # the pipe closes only once every worker has gone
    assert process.returncode == code and "Traceback" not in error and ("--workers 1" in error) == (victim == "worker")


def test_a_full_disk_leaves_no_half_report(cli, tmp_path):
    cli("run", "sine-conventional", "-o", "t.jsonl")
    (tmp_path / "old.md").write_text("precious")
    process = start("export", "t.jsonl", "-o", "old.md", "--force", limits=[(resource.RLIMIT_FSIZE, 10_000)])
    assert "cannot be written" in process.communicate()[1]
    assert (tmp_path / "old.md").read_text("utf-8") == "precious" and len(list(tmp_path.iterdir())) == 2


@pytest.mark.sweep
@pytest.mark.parametrize("command", [["show", "sine-conventional"], ["scenarios"], ["run", "x-squared", "--json"]])
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_closed_pipe_ends_quietly(command, unbuffered):
    reader, writer = os.pipe()
    os.close(reader)
    process = start(*command, stdout=writer, env=os.environ | {"PYTHONUNBUFFERED": unbuffered})
    os.close(writer)
    assert (process.communicate()[1], process.returncode) == ("", 0)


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
