"""Commands that make and run scenarios."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from tracer.cli.inputs import open_scenario
from tracer.cli.options import AsJson, Force, ScenarioName, Seed, Settings
from tracer.shell import command

if TYPE_CHECKING:
    from tracer.model.events import Event


def scenarios() -> None:
    """List the bundled scenarios."""
    from tracer.cli.output import say, say_pairs
    from tracer.scenario.bundled import COMPARISONS, catalogue

    say_pairs((entry.name, entry.title) for entry in catalogue())
    say(["", "For ga-tracer compare:"])
    say_pairs((f"  {entry.name}", entry.title) for entry in catalogue(COMPARISONS))


def new(file: Annotated[Path, Argument(help="Where to write it, such as mine.toml.")], force: Force = False) -> None:
    """Write a commented scenario to edit."""
    from importlib.resources import files

    from tracer.cli.output import say
    from tracer.files.writing import check_target, write_whole

    check_target(file, force=force)
    write_whole({file: files("tracer.scenario").joinpath("template.toml").read_bytes()})
    say([f"Wrote {file}. Edit it, then: {command('replay', file)}"])


def run(
    name: ScenarioName,
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="TRACE", help="Write a .jsonl or .jsonl.gz trace.")
    ] = None,
    as_json: AsJson = False,
    seed: Seed = None,
    settings: Settings = None,
    force: Force = False,
) -> None:
    """Run a scenario, and say how it ended."""
    from collections import deque

    from tracer.cli.output import progress, say, say_json, say_pairs
    from tracer.engine.run import Run
    from tracer.errors import InputError, located
    from tracer.tables.summary import result
    from tracer.trace.writing import check_trace_target

    plan, inputs, _ = open_scenario(name, seed, settings)
    scenario = plan.scenario
    if output and output.suffix.lower() in (".csv", ".md", ".tex", ".xlsx", ".html", ".svg", ".png", ".pdf", ".dot"):
        raise InputError(f"{output}: run writes a .jsonl or .jsonl.gz trace. For this format use 'ga-tracer export'.")
    if output:
        check_trace_target(output, inputs, force)
    with located(name):
        engine = Run(plan, is_logged=bool(output))

    def batches() -> Iterator[list["Event"]]:
        with located(name), progress("evaluations") as report:
            for batch in engine.batches():
                yield batch
                report(engine.evaluations)

    if output:
        _write_trace(output, batches())
    else:
        deque(batches(), maxlen=0)
    if as_json:
        say_json(engine.outcome.as_json())
        return
    say([f"{scenario.title} (seed {scenario.seed})"])
    say_pairs(result(scenario, engine.outcome) + ([("Trace", str(output))] if output else []))


def _write_trace(path: Path, batches: Iterator[list["Event"]]) -> None:
    """If it does not end well, says where the run so far is, and that the older file is safe."""
    from tracer.cli.output import warn
    from tracer.errors import InputError
    from tracer.trace.writing import TraceWriter

    writer = TraceWriter(path)

    def what_is_left() -> list[str]:
        so_far = [f"The run so far is in {writer.partial}, which opens as a trace."] * bool(writer.partial)
        return [*so_far, *[f"{path} is as it was."] * writer.has_older]

    try:
        writer.write(batches)
    except InputError as error:
        raise InputError(" ".join([str(error), *what_is_left()])) from None
    except KeyboardInterrupt:
        warn(" ".join(["Interrupted.", *what_is_left()]))
        raise
