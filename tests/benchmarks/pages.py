"""The size of each bundled scenario's replay page, and how long the whole command takes to write it.

python tests/benchmarks/pages.py [SCENARIO...]
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

SCENARIOS = sorted(path.stem for path in (Path(__file__).parents[2] / "scenarios").glob("*.toml"))


def measured(page, *arguments):
    began = time.perf_counter()
    command = [sys.executable, "-m", "tracer", "export", *arguments, "-o", str(page), "--replay", "--force"]
    done = subprocess.run(command, capture_output=True, text=True)
    outcome = done.stderr.strip() if done.returncode else f"{page.stat().st_size / 1e6:.2f} MB"
    print(f"{' '.join(arguments)}: {time.perf_counter() - began:.1f} s, {outcome}", flush=True)
    return not done.returncode


def main():
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or SCENARIOS:
            if not measured(Path(folder) / "run.html", name):
                measured(Path(folder) / "run.html", name, "--generation", "1")


if __name__ == "__main__":
    main()
