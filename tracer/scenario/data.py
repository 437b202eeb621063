"""A problem's data, with the contents of its files in place of their names."""

import re
from pathlib import Path
from typing import Any, NamedTuple

from tracer.errors import InputError, KeyProblem, at_key, located
from tracer.files.data.tables import DataFile
from tracer.files.text import read_bytes
from tracer.model.scenario import ProblemSection
from tracer.problems.formulas.rows import REDUCTIONS
from tracer.problems.formulas.syntax import FUNCTIONS
from tracer.problems.formulas.tokens import KEYWORDS


class Data(NamedTuple):
    numbers: dict[str, Any]
    files: list[Path]
    unused: list[KeyProblem]  # figures in the files that were not taken


def read_data(section: ProblemSection, folder: Path) -> Data:
    opened: dict[str, DataFile] = {}
    wanted = _wanted(section) if isinstance(section.data, str) else list(section.data)

    def file(name: str) -> DataFile:
        if name not in opened:
            opened[name] = DataFile(read_bytes(folder / name), wanted)
        return opened[name]

    if isinstance(section.data, str):
        with at_key("problem.data"), located(section.data):
            numbers = _by_heading(file(section.data), wanted)
    else:
        numbers = dict(section.data)
        for name, entry in section.data.items():
            if isinstance(entry, str):
                with at_key(f"problem.data.{name}"), located(entry):
                    found = file(entry).named(name)
                    is_indexed = bool(re.search(rf"\b{re.escape(name)} ?\[", _formulas(section)))
                    numbers[name] = file(entry).whole(name, is_indexed) if found is None else found
    unused = [
        KeyProblem("problem.data", f"{name}: the figures in {', '.join(places[:12])} are not used.")
        for name, each in opened.items()
        if (places := each.unused())
    ]
    return Data(numbers, [folder / name for name in opened], unused)


def _formulas(section: ProblemSection) -> str:
    return " ".join([*section.terms.values(), section.fitness])


def _wanted(section: ProblemSection) -> list[str]:
    """Whatever the formulas name that nothing else in the scenario stands for."""
    words = re.findall(r"[^\W\d]\w*", _formulas(section))
    taken = {*section.variables, *section.terms, *FUNCTIONS, *REDUCTIONS, *KEYWORDS, "ones", "pi"}
    return [word for word in dict.fromkeys(words) if word not in taken]


def _by_heading(file: DataFile, wanted: list[str]) -> dict[str, Any]:
    numbers = {name: found for name in wanted if (found := file.named(name)) is not None}
    if not numbers:
        raise InputError(
            f"no formula names any of its columns or rows. It has {file.headings()}. Use one of those names, or "
            'name the whole file, as in data = { price = "FILE" }.'
        )
    return numbers
