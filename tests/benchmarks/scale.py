"""Large runs and large traces, through the installed command. Needs a POSIX terminal device.

python tests/benchmarks/scale.py [EVENTS ...]
"""

import fcntl
import os
import pty
import random
import re
import select
import statistics
import struct
import subprocess
import sys
import tempfile
import termios
import time
from pathlib import Path

COMMAND = [sys.executable, "-m", "tracer"]
SHAPES = [(40, 8, 122), (1000, 64, 3220)]  # population, bits, and about how many events a generation


def timed(*arguments):
    """Seconds, and peak memory in MB."""
    began = time.perf_counter()
    process = subprocess.Popen([*COMMAND, *map(str, arguments)], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return time.perf_counter() - began, usage.ru_maxrss / 1024


class Terminal:
    """The app on a 120x40 terminal, timed from a key to the new heading."""

    def __init__(self, source):
        self.port, child = pty.openpty()
        fcntl.ioctl(child, termios.TIOCSWINSZ, struct.pack("HHHH", 40, 120, 0, 0))
        self.began = time.perf_counter()
        self.process = subprocess.Popen([*COMMAND, "replay", str(source)], stdin=child, stdout=child, stderr=child)
        self.first_screen = self.wait_for(rb"step 1 of") - self.began

    def wait_for(self, pattern):
        seen = b""
        while not (found := re.search(pattern, seen)):
            assert select.select([self.port], [], [], 120)[0], f"never saw {pattern}"
            seen = seen[-200:] + os.read(self.port, 1 << 16)
        self.found = found
        return time.perf_counter()

    def drain(self, seconds):
        until = time.perf_counter() + seconds
        while select.select([self.port], [], [], max(until - time.perf_counter(), 0))[0]:
            os.read(self.port, 1 << 16)

    def press(self, key, pattern=rb"step [\d,]+ of"):
        began = time.perf_counter()
        os.write(self.port, key)
        return (self.wait_for(pattern) - began) * 1000

    def jump(self, step):
        os.write(self.port, b"g")
        self.drain(0.2)
        os.write(self.port, str(step).encode())
        self.drain(0.2)
        return self.press(b"\r", f"step {step:,} of".encode())

    def close(self):
        os.write(self.port, b"q")
        self.drain(0.5)
        return os.wait4(self.process.pid, 0)[2].ru_maxrss / 1024


def spread(times):
    return f"median {statistics.median(times):.0f}, worst {max(times):.0f} ms"


def replay(path):
    screen = Terminal(path)
    indexed = screen.wait_for(rb"step 1 of ([\d,]+)[^\d,+]") - screen.began
    events = int(screen.found[1].replace(b",", b""))
    moves = {"jump": [], "step": [], "back-step": [], "generation": []}
    for step in random.Random(1).sample(range(5000, events - 5000), 12):
        moves["jump"].append(screen.jump(step))
        for name, key in (("step", b"\x1b[C"), ("back-step", b"\x1b[D"), ("generation", b"]")):
            screen.drain(0.1)
            moves[name].append(screen.press(key))
    memory = screen.close()
    print(f"  {events:,} events: first screen {screen.first_screen:.2f} s, indexed {indexed:.1f} s, {memory:.0f} MB")
    print("  " + "; ".join(f"{name}: {spread(times)}" for name, times in moves.items()))
    screen, busy = Terminal(path), []
    for step in range(2, 8):
        screen.drain(0.15)
        busy.append(screen.press(b"\x1b[C", f"step {step} of".encode()))
    screen.close()
    print(f"  step while indexing: {spread(busy)}")


def main():
    print(f"--help: {statistics.median(timed('--help')[0] for _ in range(9)):.2f} s")
    for name in ("paper-table-3", "sine-conventional", "dispatch-best-random"):
        screens = [(screen := Terminal(name), screen.close())[0].first_screen for _ in range(3)]
        print(f"{name} on screen: {statistics.median(screens):.2f} s")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "trace.jsonl"
        seconds, _ = timed("run", "sine-best-random", "--set", "problem.variables.x.bits=30", "-o", path)
        print(f"1,000,000 draws of best random, all logged: {seconds:.1f} s")
        for size, bits, each in SHAPES:
            for events in map(int, sys.argv[1:] or ["1000000", "10000000"]):
                ga = f"ga={{population={size}, generations={events // each}, stop_on_convergence=false}}"
                seconds, memory = timed(
                    "run", "sine-conventional", "--set", ga, "--set", f"problem.variables.x.bits={bits}", "-o", path
                )
                print(
                    f"population {size}, {bits} bits: run {seconds:.1f} s, {memory:.0f} "
                    f"MB, file {path.stat().st_size / 1e6:.0f} MB"
                )
                replay(path)


if __name__ == "__main__":
    main()
