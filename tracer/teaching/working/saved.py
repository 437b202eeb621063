"""Own working as a file: the scenario of its exercise, and under [working] what was typed into each column."""

from pathlib import Path
from typing import Any

from tracer.errors import InputError, excerpt, located
from tracer.files.text import MAX_TYPED, decode, read_bytes
from tracer.files.writing import write_whole
from tracer.scenario.load import WORKING, load
from tracer.scenario.toml import parse_toml
from tracer.scenario.writing import inline, scenario_text
from tracer.teaching.exercises import recorded_exercise
from tracer.teaching.working.own import MAX_MEMBERS, OwnWorking, Place, check_workable

FORMAT = 1
_MOST_ROWS = 2 * MAX_MEMBERS + 10
_HEADER = "# Working saved by ga-tracer. Open it with:  ga-tracer replay THIS-FILE\n"


def save_working(working: OwnWorking, path: Path) -> None:
    tables: dict[str, dict[str, list[str]]] = {}
    for (title, heading, row), text in working.typed.items():
        if text:
            column = tables.setdefault(title, {}).setdefault(heading, [])
            column += [""] * (row + 1 - len(column))
            column[row] = text
    lines = [_HEADER, scenario_text(working.plan.scenario), f"[{WORKING}]", f"format = {FORMAT}"]
    for title, columns in tables.items():
        lines += [
            "",
            f"[{WORKING}.{inline(title)}]",
            *(f"{inline(name)} = {inline(own)}" for name, own in columns.items()),
        ]
    write_whole({path: (data := "\n".join([*lines, ""]).encode("utf-8", "replace"))})
    working.file, working.is_saved = (path, data), True


def own_file(working: OwnWorking) -> Path | None:
    """The file that it was opened from or saved to, unless something else has been written there since."""
    try:
        return working.file[0] if working.file and read_bytes(working.file[0]) == working.file[1] else None
    except InputError:
        return None


def _typed_in(section: Any) -> dict[Place, str]:
    if not isinstance(section, dict) or not isinstance(version := section.pop("format", None), int):
        raise InputError(f"[{WORKING}] has lost its format. Put back the line: format = {FORMAT}")
    if version != FORMAT:
        raise InputError(
            f"its working is in format {excerpt(version)}, and this program reads format {FORMAT}. Upgrade it."
        )
    typed: dict[Place, str] = {}
    for title, columns in section.items():
        for heading, column in columns.items() if isinstance(columns, dict) else {"": columns}.items():
            if not _is_a_column(column):
                raise InputError(
                    f"[{WORKING}] '{excerpt(title)}' '{excerpt(heading)}': a column is a list with short text for each "
                    'row, like ["13", "", "8"]. Correct it.'
                )
            typed |= {Place(title, heading, row): str(text).strip() for row, text in enumerate(column)}
    return typed


def _is_a_column(column: Any) -> bool:
    """A number without its quotes will do."""
    is_short = isinstance(column, list) and len(column) <= _MOST_ROWS
    return is_short and all(isinstance(each, str | int | float) and len(str(each)) <= MAX_TYPED for each in column)


def open_working(path: Path) -> OwnWorking:
    plan = load(path).plan
    with located(str(path)):
        typed = _typed_in(parse_toml(decode(data := read_bytes(path))).get(WORKING))
        check_workable(plan, plan.ga.generations)
        working = OwnWorking(recorded_exercise(plan), typed)
        working.file = path, data
    if strays := working.strays:
        title, heading, row = strays[0]
        working.marks.notes.append(
            f"{len(strays):,} typed in cells that these tables do not ask for, and kept but not marked. "
            f"The first is in '{excerpt(title)}', column '{excerpt(heading)}', row {row + 1}."
        )
    return working
