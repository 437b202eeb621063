"""The scenarios that ship with the program."""

from pathlib import Path

from tracer.errors import InputError, suggest

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel holds them inside the package; a checkout keeps them beside it.
FOLDER = next((path for path in [_PACKAGE / "bundled-scenarios"] if path.is_dir()), _PACKAGE.parent / "scenarios")


def bundled(folder: Path = FOLDER) -> dict[str, Path]:
    return {path.stem: path for path in sorted(folder.glob("*.toml"), key=lambda path: path.stem)}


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
    raise InputError(f"{name}: no such file or bundled scenario. {suggest(name, known)}")
