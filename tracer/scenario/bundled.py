"""The scenarios that ship with the program."""

import tomllib
from pathlib import Path
from typing import NamedTuple

from tracer.errors import InputError, suggest

_PACKAGE = Path(__file__).resolve().parent.parent
_IN_A_WHEEL = _PACKAGE / "bundled-scenarios"
# A wheel holds them inside the package; a checkout keeps them beside it.
FOLDER = _IN_A_WHEEL if _IN_A_WHEEL.is_dir() else _PACKAGE.parent / "scenarios"

COMPARISONS = FOLDER / "comparisons"


def bundled(folder: Path = FOLDER) -> dict[str, Path]:
    return {path.stem: path for path in sorted(folder.glob("*.toml"), key=lambda path: path.stem)}


class Entry(NamedTuple):
    name: str
    title: str
    description: str
    group: str


def catalogue(folder: Path = FOLDER) -> list[Entry]:
    """In the order of `order.txt`, which has a line for each group and puts the gentlest first."""
    lines = (line.partition(":") for line in (FOLDER / "order.txt").read_text("utf-8").splitlines())
    groups = {name: group for group, _, names in lines for name in names.split()}
    found = {name: tomllib.loads(path.read_text("utf-8")) for name, path in bundled(folder).items()}
    names = [*(name for name in groups if name in found), *(name for name in found if name not in groups)]
    return [
        Entry(name, found[name].get("title", name), found[name].get("description", ""), groups.get(name, "Others"))
        for name in names
    ]


def find(name: str | Path) -> Path:
    """A bundled name or a path. Something with a folder or a suffix is always a path."""
    path = Path(name)
    if isinstance(name, Path) or path.suffix or path.name != name:
        return path
    known = bundled()
    if name in known:
        return known[name]
    if len(name) < 250 and path.exists():
        return path
    if name in bundled(COMPARISONS):
        raise InputError(f"{name}: this is a comparison of several scenarios. Run it with: ga-tracer compare {name}")
    raise InputError(f"{name}: no such file or bundled scenario. {suggest(name, known)}")
