"""How long `verify` takes, through the installed command, as a sheet grows.

python tests/benchmarks/marking.py
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))
from homework import STYLES, Homework

SHAPES = [(6, 1), (6, 10), (60, 1), (6, 100)]  # members and generations
RUNS = 5


def seconds(sheet):
    began = time.perf_counter()
    command = [sys.executable, "-m", "tracer", "verify", str(sheet), "--scenario", str(sheet.with_suffix(".toml"))]
    subprocess.run([*command, "--strict"], stdout=subprocess.DEVNULL, check=True, cwd=sheet.parent)
    return time.perf_counter() - began


def main():
    import tomlkit

    with tempfile.TemporaryDirectory() as folder:
        sheet = Path(folder) / "sheet.md"
        for size, generations in SHAPES:
            work = Homework(1, size, generations)
            sheet.with_suffix(".toml").write_text(tomlkit.dumps(work.scenario), "utf-8")
            times = []
            for style in STYLES:
                sheet.write_text(work.written(style), "utf-8")
                times.append(f"{style} {statistics.median(seconds(sheet) for _ in range(RUNS)):.2f} s")
            print(f"{size} members, {generations} generations, {len(work.derived)} figures: {', '.join(times)}")


if __name__ == "__main__":
    main()
