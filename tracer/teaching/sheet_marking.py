"""Open a sheet, and mark it: a worksheet by its own exercise, and any other against what the user names."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from tracer.errors import InputError, located

if TYPE_CHECKING:
    from tracer.engine.sources import Source
    from tracer.marking.mark_scheme import MarkScheme
    from tracer.marking.marks import Marks
    from tracer.marking.no_scenario import NoScenario
    from tracer.operators.plan import Plan
    from tracer.teaching.worksheets.result import Result
    from tracer.trace.trace import Trace

# Those that shape an exercise's run, and say nothing of how it is worked.
_OF_THE_RUN = ("generations", "stop_on_convergence", "start")
_OVERRULED = "This is a worksheet, but the options differ from its own exercise. Leave them out to mark it by that."


class NoProblemStated(InputError):
    """A sheet was given alone."""


class Against(NamedTuple):
    """What the user has named."""

    scheme: "MarkScheme | NoScenario"
    has_settings: bool = False  # from --set


class MarkedSheet(NamedTuple):
    marks: "Marks"
    worksheet: "Result | None" = None  # if it is one
    plan: "Plan | None" = None  # of its run, if it says

    def run(self) -> tuple["Plan", list[str]]:
        """That of the sheet's own chromosomes and draws, with what to say of it."""
        from tracer.marking.own_run import in_words, own_run

        if self.plan:
            return self.plan, []
        found = own_run(self.marks)
        return found.plan, in_words(found)


def _read(name: str) -> bytes:
    from tracer.files.text import MAX_FILE_BYTES, read_bytes, within_limit

    return within_limit(sys.stdin.buffer.read(MAX_FILE_BYTES + 1)) if name == "-" else read_bytes(Path(name))


def _overrules(against: Against, exercise: "Trace") -> bool:
    """Whether the user asks for something other than the worksheet states."""
    from msgspec.structs import replace

    from tracer.marking.no_scenario import NoScenario
    from tracer.model.scenario import is_same_problem

    if isinstance(scheme := against.scheme, NoScenario):
        return scheme != NoScenario(None, [], [], {})
    named, own = scheme.plan.scenario, exercise.scenario
    rules = replace(named.ga, **{key: getattr(own.ga, key) for key in _OF_THE_RUN})
    has_other_rules = against.has_settings and rules != own.ga
    return bool(scheme.roles) or has_other_rules or not is_same_problem(named, own)


def _exercise_in(data: bytes, suffix: str) -> "Trace | None":
    from tracer.teaching.worksheets.filled import read_filled
    from tracer.teaching.worksheets.stamp import stamped_exercise

    return stamped_exercise(read_filled(data, suffix).texts)


def _marked_by(exercise: "Trace", data: bytes, suffix: str) -> "Result":
    """The file is read again, now that it is known what its chromosomes look like."""
    from tracer.teaching.worksheets.filled import read_filled
    from tracer.teaching.worksheets.marking import mark_worksheet
    from tracer.teaching.worksheets.worksheet import Worksheet

    return mark_worksheet(Worksheet(exercise), read_filled(data, suffix, exercise.problem.encoding.find_written))


def _marked_working(name: str, against: Against) -> MarkedSheet:
    from tracer.teaching.working.saved import open_working

    working = open_working(Path(name))
    if _overrules(against, working.exercise):
        raise InputError(f"{name}: saved working holds its own exercise, and the options name another. Leave them out.")
    if not working.entered:
        raise InputError(f"{name}: nothing to check, since no cell is filled in. Open it with: ga-tracer replay FILE")
    return MarkedSheet(working.marks, plan=working.plan)


def mark_sheet(name: str, against: Against, every_heading: bool = True) -> MarkedSheet:
    """`name` is a path, or `-` for standard input."""
    from tracer.marking.files import mark_or_refuse
    from tracer.marking.no_scenario import NoScenario
    from tracer.scenario.load import holds_working

    if holds_working(Path(name)):
        return _marked_working(name, against)
    with located("standard input" if name == "-" else name):
        data, suffix = _read(name), Path(name).suffix
        try:
            exercise = _exercise_in(data, suffix)
        except InputError:
            if isinstance(against.scheme, NoScenario) and not against.scheme.fitness:
                raise
            exercise = None  # the user has said what the problem is, and a fault of the file itself will show again
        if exercise and not _overrules(against, exercise):
            result = _marked_by(exercise, data, suffix)
            if result.is_blank and not result.flags:
                raise InputError("nothing to check: no box of this worksheet is filled in. Fill some in, and save it.")
            return MarkedSheet(result.marks, result, exercise.plan)
        marks = mark_or_refuse(data, suffix, against.scheme, every_heading)
        if exercise:
            marks.notes.append(_OVERRULED)
        return MarkedSheet(marks)


def is_a_sheet(name: str) -> bool:
    """And so no scenario or trace."""
    from tracer.sheets.formats.choice import SUFFIXES
    from tracer.trace.reading import looks_like_trace

    path = Path(name)
    return path.suffix.lower() in SUFFIXES and not looks_like_trace(path)


def open_worksheet(name: str) -> "tuple[Source, Marks] | None":
    """Its exercise as a run, and its marks. None for a text file that is no worksheet, which may be a scenario."""
    from tracer.engine.sources import Source

    with located(name):
        data, suffix = _read(name), Path(name).suffix
        if exercise := _exercise_in(data, suffix):
            return Source.of_plan(name, exercise.plan), _marked_by(exercise, data, suffix).marks
        if suffix.lower() == ".txt":
            return None
    raise NoProblemStated(
        f"{name}: this is no worksheet from 'exercise' or 'assign', so it does not say what its problem is. "
        "Name that too, as in: ga-tracer replay SCENARIO --sheet FILE"
    )


def follow_sheet(source: "Source", sheet: str, against: Against, follows: bool) -> "Marks":
    """Mark a sheet, and let a scenario run on the sheet's own chromosomes and draws. A trace stays as it is."""
    from msgspec.structs import replace

    from tracer.operators.plan import Plan

    found = mark_sheet(sheet, against)
    source.files += [Path(sheet)]
    if follows and not source.is_trace and (found.plan or any(each.members for each in found.marks.rounds)):
        try:
            plan, said = found.run()
            # The description may tell of figures that the sheet's own run does not have.
            is_another_run = plan.scenario.given != source.plan.scenario.given
            source.plan = Plan(replace(plan.scenario, description=""), plan.problem) if is_another_run else plan
        except InputError as error:
            said = [f"{sheet}: this is the scenario's run and not the sheet's, since {error}"]
        source.warnings += said
    return found.marks
