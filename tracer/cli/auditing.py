"""The command that checks a trace against its own draws."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit


def audit(file: Annotated[Path, Argument(metavar="TRACE", help="A .jsonl or .jsonl.gz trace.")]) -> None:
    """Recompute every logged step from the logged draws."""
    from tracer.cli.output import progress, say
    from tracer.study.audit import audit as find_fault
    from tracer.tables.summary import INCOMPLETE
    from tracer.trace.trace import Trace

    trace = Trace.open(file)
    with progress("events") as report:
        finding = find_fault(trace, report)
    if finding:
        say([f"{file}: step {finding.step} (line {finding.line}, {finding.type}) does not follow: {finding.problem}"])
        raise Exit(1)
    say([f"{file}: all {len(trace):,} steps follow from the logged draws."])
    if not trace.problem.computable:
        say(["The fitness came from a Python function, so it was taken as logged."])
    if not trace.complete:
        say([INCOMPLETE])
