"""A problem's data, with the contents of its files in place of their names."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from tracer.errors import InputError, KeyProblem, at_key, located
from tracer.files.data.tables import DataFile
from tracer.files.text import read_bytes
from tracer.genes.kinds import encoding_of
from tracer.genes.permutations import Permutations
from tracer.model.scenario import ProblemSection
from tracer.problems.formulas.puzzles import DISTANCES, PUZZLES, ROUTES
from tracer.problems.formulas.rows import REDUCTIONS
from tracer.problems.formulas.tokens import RESERVED_NAMES, words_in

_MOST_PLACES_LISTED = 12


class Data(NamedTuple):
    numbers: dict[str, Any]
    files: list[Path]
    unused: list[KeyProblem]  # figures in the files that were not taken


def read_data(section: ProblemSection, folder: Path) -> Data:
    opened: dict[str, DataFile] = {}
    left_over: dict[str, list[str]] = {}  # in the files of cities
    wanted = _wanted(section) if isinstance(section.data, str) else list(section.data)

    def file(name: str) -> DataFile:
        if name not in opened:
            opened[name] = DataFile(read_bytes(folder / name), wanted)
        return opened[name]

    def numbers_of(name: str, entry: str) -> Any:
        if read := _reader_of_cities(section, name):
            found, left_over[entry] = read(read_bytes(folder / entry))
            return found
        is_indexed = bool(re.search(rf"\b{re.escape(name)} ?\[", _formulas(section)))
        named = file(entry).named(name)
        return file(entry).whole(name, is_indexed) if named is None else named

    if isinstance(section.data, str):
        with at_key("problem.data"), located(section.data):
            numbers = {name: numbers_of(name, section.data) for name in wanted if _reader_of_cities(section, name)}
            if not numbers or len(numbers) < len(wanted):
                numbers = _by_heading(file(section.data), wanted) | numbers
    else:
        numbers = dict(section.data)
        for name, entry in section.data.items():
            if isinstance(entry, str):
                with at_key(f"problem.data.{name}"), located(entry):
                    numbers[name] = numbers_of(name, entry)
    # Two readers of one file each leave what the other takes.
    left_over |= {name: [] if name in left_over else each.unused() for name, each in opened.items()}
    unused = [unused_figures("problem.data", name, places) for name, places in left_over.items() if places]
    return Data(numbers, [folder / name for name in left_over], unused)


def unused_figures(key: str, file_name: str, places: list[str]) -> KeyProblem:
    return KeyProblem(key, f"{file_name}: the figures in {', '.join(places[:_MOST_PLACES_LISTED])} are not used.")


def _reader_of_cities(section: ProblemSection, name: str) -> Callable[[bytes], tuple[Any, list[str]]] | None:
    """For data that a route takes as its distances or its points, whose rows are then matched to its cities."""
    encoding, formulas = encoding_of(section), _formulas(section)
    if not isinstance(encoding, Permutations) or not (route := re.search(rf"\b({'|'.join(ROUTES)}) ?\(", formulas)):
        return None
    from tracer.files.data.cities.reading import read_distances, read_points

    depot = re.match(r"[^,()]+,(?:[^,()]|\((?:[^()]|\([^()]*\))*\))+, *([0-9]{1,6}) *\)", formulas[route.end() :])
    row = int(depot[1]) if depot and 1 <= int(depot[1]) <= encoding.length + 1 else None
    uses = ((rf"{DISTANCES} ?\(", read_points), (rf"({'|'.join(ROUTES)}) ?\([^,()]+,", read_distances))
    read = next((read for call, read in uses if re.search(rf"\b{call} *{re.escape(name)} *[,)]", formulas)), None)
    return partial(read, cities=encoding.items, name=name, depot=row) if read else None


def _formulas(section: ProblemSection) -> str:
    return " ".join([*section.terms.values(), section.fitness])


def _wanted(section: ProblemSection) -> list[str]:
    """Whatever the formulas name that nothing else in the scenario stands for."""
    words = words_in(re.sub(rf"\b({'|'.join(PUZZLES)})\(", "(", _formulas(section)))
    taken = {*section.variables, *section.terms, *REDUCTIONS, *RESERVED_NAMES}
    return [word for word in dict.fromkeys(words) if word not in taken]


def _by_heading(file: DataFile, wanted: list[str]) -> dict[str, Any]:
    numbers = {name: found for name in wanted if (found := file.named(name)) is not None}
    if not numbers:
        raise InputError(
            f"no formula names any of its columns or rows. It has {file.headings()}. Use one of those names, or "
            'name the whole file, as in data = { price = "FILE" }.'
        )
    return numbers
