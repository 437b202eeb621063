"""What the viewer has typed and not saved. Nothing replaces it unasked, and a sudden end leaves it in a file."""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from textual.app import App

from tracer.errors import InputError
from tracer.files.writing import write_whole
from tracer.model.scenario import Scenario, is_same_problem
from tracer.tui.dialogs import Afterwards, Choice, Prompt, check_typed_target, typed_target

if TYPE_CHECKING:
    from tracer.teaching.working.own import OwnWorking


class Unsaved(NamedTuple):
    noun: str
    write: Callable[[Path], None]
    forget: Callable[[], None]  # once it is saved, or the viewer has let it go
    path: Path | None = None  # where it can be saved without asking
    remark: str = ""  # on where it is to be saved
    is_kept: Callable[[], bool] = lambda: False  # after all, as a part of something else


def of_working(working: "OwnWorking") -> Unsaved:
    from tracer.teaching.working.saved import own_file, save_working

    path = own_file(working)
    remark = (
        f"Something else has changed {working.file[0]} since, so it is left alone. "
        if working.file and not path
        else ""
    )
    return Unsaved("working", partial(save_working, working), partial(setattr, working, "is_saved", True), path, remark)


def of_scenario(scenario: Scenario, forget: Callable[[], None], working: "OwnWorking | None") -> Unsaved:
    from tracer.scenario.writing import scenario_text

    def write(path: Path) -> None:
        write_whole({path: scenario_text(scenario).encode()})

    def is_in_saved_working() -> bool:
        return bool(working and working.file and is_same_problem(scenario, working.plan.scenario))

    return Unsaved("scenario", write, forget, is_kept=is_in_saved_working)


def _free_name(stem: str, folder: Path = Path()) -> Path:
    names = (folder / f"{stem}{f'-{number}' * (number > 1)}.toml" for number in count(1))
    return next(path for path in names if not path.exists())


def save(app: App[None], item: Unsaved, inputs: Sequence[Path], then: Callable[[str], object]) -> None:
    """`then` is told what was done."""

    def write(path: Path) -> Afterwards:
        item.write(path)
        item.forget()
        return partial(then, f"Saved the {item.noun} as {path}.")

    def answer(text: str) -> Afterwards:
        path, force = typed_target(text)
        if not path.name:
            raise InputError("Type a name for the file.")
        path = path if path.suffix.lower() == ".toml" else path.with_name(f"{path.name}.toml")
        check_typed_target(path, inputs, force)
        return write(path)

    guide = f"{item.remark}Type a name for the file. The key O opens it again."
    try:
        if item.path and (afterwards := write(item.path)):
            afterwards()
            return
    except InputError as error:
        guide = str(error)
    app.push_screen(Prompt(f"Save the {item.noun}", guide, answer, str(_free_name(f"my-{item.noun}"))))


def ask_about(app: App[None], items: Sequence[Unsaved], inputs: Sequence[Path], then: Callable[[], object]) -> None:
    """Goes on once each is saved or let go. If the viewer backs out, nothing has been let go."""

    def ask(at: int, *_: str) -> None:
        if at == len(items):
            for item in items:
                item.forget()
            then()
            return
        if items[at].is_kept():
            ask(at + 1)
            return
        options = {
            "s": ("Save it", partial(save, app, items[at], inputs, partial(ask, at + 1))),
            "d": ("Discard it", partial(ask, at + 1)),
        }
        app.push_screen(Choice(f"Your {items[at].noun} is not saved", options))

    ask(0)


def rescue(items: Sequence[Unsaved]) -> Iterator[str]:
    """For when there is no screen left to ask on. Gives what to tell the user."""
    for item in (each for each in items if not each.is_kept()):
        for folder in (Path(), Path.home(), Path(tempfile.gettempdir())):
            try:
                item.write(path := _free_name(f"rescued-{item.noun}", folder))
            except (InputError, OSError):
                continue
            item.forget()
            yield f"Your {item.noun} was not saved, so it is now in {path}."
            break
