"""The ga-tracer command, and its exit codes."""

import gc
import io
import os
import sys
from typing import Annotated

import typer

from tracer.cli import auditing, marking, reporting, running, teaching, viewing
from tracer.cli.signals import stopping_tidily
from tracer.errors import InputError
from tracer.version import __version__

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    running.scenarios,
    running.new,
    running.run,
    viewing.replay,
    viewing.show,
    marking.verify,
    auditing.audit,
    reporting.export,
    reporting.compare,
    teaching.exercise,
    teaching.assign,
    teaching.grade,
):
    app.command()(command)


@app.callback(invoke_without_command=True)
def pick(
    context: typer.Context, version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False
) -> None:
    """A time-travel debugger for genetic algorithms. With no command, pick a scenario and replay it."""
    if version:
        print(f"ga-tracer {__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        viewing.open_screen() if viewing.has_screen() else running.scenarios()


def main(arguments: list[str] | None = None) -> None:
    # The arrays here are small, and starting a pool of BLAS threads would only delay every command.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and traces make many objects and few cycles, so frequent collections would find nothing.
    gc.set_threshold(100_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A pipe on Windows would otherwise get a code page that has no λ or ✓.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    try:
        try:
            with stopping_tidily():
                app(arguments, prog_name="ga-tracer")
        finally:
            sys.stdout.flush()
    except InputError as error:
        _fail(str(error))
    except MemoryError:
        _fail("there is not enough memory. Close other programs, or use a smaller population or a smaller file.")
    except OSError as error:
        # Without this, Python would try the flush again on its way out and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            _fail(f"{error.filename or 'standard output'}: {error.strerror}. Check the disk and its permissions.")
    except SystemExit as stop:
        # Typer turns a closed pipe into status 1, which here would mean that something was found wrong.
        if not isinstance(stop.__context__, BrokenPipeError):
            raise


def _fail(message: str) -> None:
    from tracer.files.text import printable

    print(f"ga-tracer: {printable(message)}", file=sys.stderr)
    sys.exit(2)
