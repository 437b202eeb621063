"""What differs on Windows and macOS, as far as any machine can show it."""

import multiprocessing
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import ROOT

import tracer
from tracer import shell
from tracer.cli.main import app

WORDS = [
    "my sheet.md",
    "Ann's.md",
    "Ann’s $5 `a`.md",
    "f(x)=a,b;c&d",
    "given={}",
    "50% of %PATH%",
    "C:\\My Work",
    "李.md",
]
ECHO = "import sys; print(ascii(sys.argv[1:]))"


@pytest.mark.parametrize(
    ("word", "in_cmd", "in_powershell"),
    [
        (r"C:\work\sheet.md", r"C:\work\sheet.md", r"C:\work\sheet.md"),
        ("Ann's sheet.md", '"Ann\'s sheet.md"', '"Ann\'s sheet.md"'),
        ("ga.weight=x^2", '"ga.weight=x^2"', '"ga.weight=x^2"'),
        ("Ann's $5", '"Ann\'s $5"', "'Ann''s $5'"),
        ('coding="gray"', '"coding=""gray"""', "'coding=\"gray\"'"),
        ("%PATH%", '""%"PATH"%""', '"%PATH%"'),
    ],
)
def test_quoting_on_windows(word, in_cmd, in_powershell):
    assert shell.quoting_for("nt", {"PROMPT": "$P$G"})(word) == in_cmd
    assert shell.quoting_for("nt", {})(word) == in_powershell
    assert shell.quoting_for("nt", {"MSYSTEM": "MINGW64"})(word) == shlex.quote(word)


@pytest.mark.parametrize("name", ["bash", "zsh", "fish", "pwsh", "cmd"])
def test_a_shell_gives_back_the_words_that_were_quoted_for_it(name):
    if not shutil.which(name) or (os.name == "nt" and name not in ("cmd", "pwsh")):
        pytest.skip(f"no {name}")
    quote = {"cmd": shell.for_cmd, "pwsh": shell.for_powershell}.get(name, shlex.quote)
    line = " ".join(map(quote, [sys.executable, "-c", ECHO, *WORDS]))
    typed = line if name == "cmd" else [name, "-c", "& " * (name == "pwsh") + line]
    assert subprocess.run(typed, shell=name == "cmd", capture_output=True, text=True).stdout.strip() == ascii(WORDS)


@pytest.mark.parametrize("name", [command.callback.__name__ for command in app.registered_commands])
def test_a_missing_argument_is_named(cli, name):
    assert cli(name, "--help").code == 0
    result = cli(name)
    assert result.code == 0 if name == "scenarios" else (result.code == 2 and "Missing argument" in result.err)


@pytest.mark.parametrize(
    ("variables", "has_colour"), [({}, True), ({"NO_COLOR": "1"}, False), ({"TERM": "dumb"}, False)]
)
def test_colour_is_for_a_terminal_that_wants_it(cli, monkeypatch, variables, has_colour):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setattr("rich.console.detect_legacy_windows", lambda: False)
    for name, value in ({"TERM": "xterm"} | variables).items():
        monkeypatch.setenv(name, value)
    out = cli("verify", ROOT / "docs" / "homework.txt", "--fitness", "x^2").out
    assert ("\x1b[" in out) == has_colour and "567 should be 576" in out


def test_workers_that_start_afresh_give_the_same_comparison(cli, monkeypatch):
    """As they do on Windows and macOS."""
    spawning = multiprocessing.get_context("spawn")
    monkeypatch.setattr(multiprocessing, "get_context", lambda: spawning)
    results = [cli("compare", "tour", "--seeds", 3, "--workers", count, "--json").json["methods"] for count in (1, 2)]
    assert results[0][0] | {"seconds": None} == results[1][0] | {"seconds": None}


@pytest.mark.skipif(sys.platform != "linux", reason="open files cannot be listed")
def test_a_trace_that_has_been_read_is_no_longer_open(tmp_path):
    tracer.run("x-squared").save(tmp_path / "t.jsonl")
    trace = tracer.read_trace(tmp_path / "t.jsonl")
    assert not any(link.resolve().name == "t.jsonl" for link in Path("/proc/self/fd").iterdir())
    (tmp_path / "t.jsonl").write_text("gone")
    assert trace.state().fitsum == 1754


@pytest.fixture
def hold_open(monkeypatch):
    """Windows refuses to move or replace a file that is open. Elsewhere that is imitated."""
    held, replace = [], Path.replace

    def refusing(source, target):
        if any(Path(file.name).resolve() in (source.resolve(), Path(target).resolve()) for file in held):
            raise PermissionError(13, "Access is denied")
        return replace(source, target)

    if os.name != "nt":
        monkeypatch.setattr(Path, "replace", refusing)
    yield lambda path: held.append(path.open("rb"))
    for file in held:
        file.close()


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("command", "held"),
    [
        (["assign", "tour", "--count", 2, "--format", "csv", "-o", "class"], "class/keys/Student-2.csv"),
        (["export", "tour", "-o", "run.csv"], "run.csv"),
        (["exercise", "tour", "-o", "sheet.md", "--answers", "key.md"], "sheet.md"),
        (["exercise", "tour", "-o", "sheet.md", "--answers", "key.md"], "key.md"),
    ],
)
def test_a_file_that_is_open_elsewhere_stops_everything_from_changing(cli, tmp_path, hold_open, command, held):
    cli(*command)
    before = contents(tmp_path)
    hold_open(tmp_path / held)
    result = cli(*command, "--seed", 5, "--force")
    assert result.code == 2 and Path(held).name in result.err and "close it" in result.err
    assert contents(tmp_path) == before


def test_a_run_that_cannot_replace_an_open_trace_keeps_both(cli, tmp_path, hold_open):
    cli("run", "tour", "-o", "t.jsonl")
    hold_open(tmp_path / "t.jsonl")
    assert "t.unfinished.jsonl" in cli("run", "x-squared", "-o", "t.jsonl").err
    assert tracer.read_trace("t.unfinished.jsonl").state().fitsum == 1754 and tracer.read_trace("t.jsonl").complete
