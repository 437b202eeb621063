"""Open what a command is given: a scenario, a trace or a sheet."""

from typing import TYPE_CHECKING

from tracer.errors import InputError

if TYPE_CHECKING:
    from tracer.engine.sources import Source
    from tracer.trace.trace import Trace
    from tracer.verify.marking import Marks


def loaded(source: "Source") -> "Trace":
    from tracer.cli.output import progress

    with progress("events") as report:
        return source.trace.load(report)


def marked_sheet(sheet: str, source: "Source", columns: list[str] | None, every_heading: bool = True) -> "Marks":
    from tracer.verify.sheets import mark_file

    roles = {}
    for column in columns or ():
        heading, equals, role = column.rpartition("=")
        if not equals:
            raise InputError(f'--column {column}: write it as HEADING=role, like --column "f(x)=fitness".')
        roles[heading.strip()] = role.strip()
    changes = loaded(source).state().changes if source.is_trace else ()
    changed_rule = any(change.what == "survival" for change in changes)
    return mark_file(sheet, source.scenario, source.problem, roles, changed_rule, every_heading)
