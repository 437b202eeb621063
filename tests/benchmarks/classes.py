"""How long `assign` and `grade` take, through the installed command, as a class grows.

python tests/benchmarks/classes.py
"""

import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from openpyxl import load_workbook

CLASSES = [("x-squared", 4, 30), ("x-squared", 4, 300), ("dispatch-losses", 6, 30), ("sine-conventional", 40, 30)]


def seconds(*arguments, folder):
    began = time.perf_counter()
    command = [sys.executable, "-m", "tracer", *map(str, arguments)]
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True, cwd=folder)
    return time.perf_counter() - began


def with_slips(path):
    """In every twentieth answer that is a number, so that causes are sought too."""
    book = load_workbook(path)
    cells = (cell for row in book.active.iter_rows() for cell in row if not cell.protection.locked)
    for cell in [cell for cell in cells if isinstance(cell.value, int | float)][::20]:
        cell.value += 1
    book.save(path)


def main():
    for scenario, members, students in CLASSES:
        with tempfile.TemporaryDirectory() as name:
            folder, size = Path(name), f"ga.population={members}"
            setting = seconds("assign", scenario, "--set", size, "--count", students, "-o", "class", folder=folder)
            for path in (folder / "class" / "keys").iterdir():
                with_slips(path)
            handed_in = shutil.make_archive(str(folder / "in"), "zip", folder / "class" / "keys")
            marking = seconds("grade", "class", handed_in, "-o", "marks.xlsx", "--feedback", "back", folder=folder)
            print(f"{scenario}, {members} members, {students} students: assign {setting:.1f} s, grade {marking:.1f} s")


if __name__ == "__main__":
    main()
