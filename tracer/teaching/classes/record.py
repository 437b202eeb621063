"""The record of what a class was set. Marking goes by this, and never by what a sheet says of itself."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import msgspec
from msgspec.structs import replace

from tracer.errors import InputError, located
from tracer.files.text import decode, reading
from tracer.model.scenario import Given, Scenario
from tracer.operators.plan import Plan
from tracer.problems.problem import Problem
from tracer.scenario.build import build_plan
from tracer.scenario.schema import convert
from tracer.scenario.writing import as_data
from tracer.teaching.classes.names import file_stems
from tracer.teaching.classes.roster.reading import check_class_size
from tracer.teaching.exercises import recorded_exercise
from tracer.teaching.worksheets.worksheet import Worksheet

RECORD, SHEETS, KEYS = "record.json", "sheets", "keys"
FORMAT = 1
_MOST_BYTES = 256 * 2**20


class Issued(msgspec.Struct, frozen=True, eq=False):
    """One student's exercise."""

    name: str
    label: str  # the name as their sheet gives it, which tells namesakes apart
    id: str
    aliases: list[str]
    file: str
    code: str
    seed: int
    given: Given

    @property
    def stem(self) -> str:
        """A record may have been edited, so this is made safe again."""
        return file_stems([Path(self.file).stem], most_bytes=200)[0]


class _Record(msgspec.Struct):
    format: int
    named: bool
    statement: list[str]
    scenario: dict[str, Any]
    students: list[Issued]


@dataclass(frozen=True)
class IssuedClass:
    scenario: Scenario  # with no draws
    problem: Problem
    statement: list[str]  # the problem, as the sheets word it
    students: list[Issued]
    is_named: bool  # by a roster, and not only numbered

    def worksheet(self, student: Issued) -> Worksheet:
        scenario = replace(self.scenario, seed=student.seed, given=student.given)
        return Worksheet(recorded_exercise(build_plan(scenario, self.problem)))

    def as_bytes(self) -> bytes:
        record = _Record(FORMAT, self.is_named, self.statement, as_data(self.scenario), self.students)
        data = msgspec.to_builtins(record)
        students = ",\n".join(f"    {json.dumps(each, ensure_ascii=False)}" for each in data.pop("students"))
        head = "".join(f'  "{key}": {json.dumps(value, ensure_ascii=False)},\n' for key, value in data.items())
        return f'{{\n{head}  "students": [\n{students}\n  ]\n}}\n'.encode()


def without_draws(plan: Plan) -> Scenario:
    return replace(plan.scenario, description="", sheet=None, seed=1, given=Given())


def read_record(folder: Path) -> IssuedClass:
    path = folder / RECORD
    if not path.is_file():
        raise InputError(f"{folder}: there is no {RECORD} here. Name first the folder that 'assign' wrote.")
    with located(str(path)):
        with reading(), path.open("rb") as file:
            if path.stat().st_size > _MOST_BYTES:
                raise InputError(f"larger than the limit of {_MOST_BYTES // 2**20} MiB. Split the class.")
            record = _decoded(decode(file.read()))
        check_class_size(len(record.students))
        plan = build_plan(convert(record.scenario, Scenario))
        for number, student in enumerate(record.students, 1):
            with located(f"student {number}"):
                build_plan(replace(plan.scenario, given=student.given), plan.problem)
    return IssuedClass(plan.scenario, plan.problem, record.statement, record.students, record.named)


def _decoded(text: str) -> _Record:
    cure = "Restore it, or run the same 'assign' into a new folder, which sets the same exercises."
    try:
        data = msgspec.json.decode(text)
        if isinstance(data, dict) and isinstance(version := data.get("format"), int) and version > FORMAT:
            raise InputError("this was written by a newer ga-tracer. Upgrade to read it.")
        record = msgspec.convert(data, _Record)
    except (msgspec.MsgspecError, RecursionError) as error:
        raise InputError(f"this is damaged ({error}). {cure}") from None
    if not record.students or not all(
        isinstance(each, str) for own in record.students for each in own.given.population
    ):
        raise InputError(f"its students or their first populations are missing. {cure}")
    return record
