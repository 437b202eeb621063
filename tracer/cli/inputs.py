"""Open what a command is given: a scenario or a trace."""

from typing import TYPE_CHECKING

from tracer.cli.options import parse_settings
from tracer.errors import InputError

if TYPE_CHECKING:
    from tracer.engine.sources import Source
    from tracer.marking.mark_scheme import MarkScheme
    from tracer.scenario.load import Loaded
    from tracer.trace.trace import Trace


def open_source(name: str, seed: int | None, settings: list[str] | None, keep_given: bool = True) -> "Source":
    from tracer.cli.output import say_warnings
    from tracer.engine.sources import Source

    source = Source(name, seed, parse_settings(settings), keep_given)
    say_warnings(source.warnings)
    return source


def open_scenario(name: str, seed: int | None, settings: list[str] | None, keep_given: bool = True) -> "Loaded":
    from tracer.cli.output import say_warnings
    from tracer.engine.sources import load_to_run

    found = load_to_run(name, seed, parse_settings(settings), keep_given)
    say_warnings(found.warnings)
    return found


def loaded(source: "Source") -> "Trace":
    from tracer.cli.output import progress

    with progress("events") as report:
        return source.trace.load(report)


def parse_columns(columns: list[str] | None) -> dict[str, str]:
    roles = {}
    for column in columns or ():
        heading, equals, role = column.rpartition("=")
        if not equals:
            raise InputError(f'--column {column}: write it as HEADING=role, like --column "f(x)=fitness".')
        roles[heading.strip()] = role.strip()
    return roles


def mark_scheme_of(source: "Source", columns: list[str] | None) -> "MarkScheme":
    from tracer.marking.mark_scheme import MarkScheme

    return MarkScheme(source.plan, parse_columns(columns), loaded(source).state().changes if source.is_trace else ())
