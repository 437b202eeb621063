"""The command as a real process, under limits that only POSIX systems have."""

import signal
import subprocess
import sys

import pytest

resource = pytest.importorskip("resource")
COMMAND = [sys.executable, "-m", "tracer"]


def start(*arguments, limits=(), **options):
    def prepare():
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        for limit, value in limits:
            resource.setrlimit(limit, (value, value))

    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    return subprocess.Popen([*COMMAND, *map(str, arguments)], preexec_fn=prepare, **options)
