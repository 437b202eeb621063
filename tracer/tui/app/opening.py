"""What the replay is asked to open, and what comes of that. It can be opened again when one of its files changes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from tracer.engine.sources import Source
from tracer.errors import InputError, located
from tracer.marking.mark_scheme import MarkScheme
from tracer.marking.marks import Marks
from tracer.operators.plan import Plan
from tracer.teaching.sheet_marking import Against, follow_sheet, is_a_sheet, mark_sheet, open_worksheet

if TYPE_CHECKING:
    from tracer.marking.no_scenario import NoScenario
    from tracer.teaching.working.own import OwnWorking

FileVersion = tuple[int, int] | None


def file_version(path: Path) -> FileVersion:
    """Changes whenever the file is saved. None while an editor has it away under another name."""
    try:
        found = path.stat()
    except OSError:
        return None
    return found.st_mtime_ns, found.st_size


@dataclass
class Opened:
    opening: "Opening"
    source: Source
    marks: Marks | None = None  # of the viewer's own sheet
    working: "OwnWorking | None" = None  # if the file is one of saved working
    versions: dict[Path, FileVersion] = field(default_factory=dict)  # of the files to watch, as they were read
    is_saved: bool = True  # unless its problem was typed into the form

    def begin(self) -> "Opened":
        """Enough of the run is read for most faults to be raised here, before it replaces anything."""
        self.source.trace.load_for(seconds=0.06)
        return self

    def opened_again(self) -> "Opened":
        found = replace(self.opening, follows_sheet=True).open(self)
        if found.source.plan == self.source.plan:
            found.source.trace = self.source.trace  # which the screen may still be reading
        else:
            found.begin()
        found.source.files, found.is_saved = [*dict.fromkeys([*found.source.files, *self.source.files])], self.is_saved
        return found

    def with_sheet(self, sheet: str) -> "Opening":
        """The same problem and settings, with another sheet."""
        if self.marks and not self.opening.sheet:  # a worksheet, or working, takes no other sheet
            return Opening(self.source.name, sheet=sheet, plan=self.source.plan)
        return replace(self.opening, sheet=sheet, roles={}, follows_sheet=True)

    def with_plan(self, plan: Plan) -> "Opening":
        """The sheet stays only if the run still starts from its chromosomes."""
        starts_alike = plan.scenario.given.population == self.source.plan.scenario.given.population != []
        sheet = self.opening.sheet if starts_alike else None
        return Opening("the settings", sheet=sheet, roles=self.opening.roles, plan=plan, follows_sheet=False)


def stated_problem(text: str) -> "NoScenario":
    """From a formula and perhaps ranges, as in `x*sin(x); x=-1..2`."""
    from tracer.marking.no_scenario import NoScenario

    fitness, *ranges = (part.strip() for part in text.split(";"))
    if not fitness:
        raise InputError("Type the fitness as a formula.")
    return NoScenario(fitness, list(filter(None, ranges)))


@dataclass(frozen=True)
class Opening:
    """The run is that of `plan`, or else of `problem` with the sheet's chromosomes, or else of `name`."""

    name: str  # a bundled scenario, or a file of any kind that says what its problem is
    seed: int | None = None
    settings: Sequence[tuple[str, object]] = ()
    sheet: str | None = None
    roles: Mapping[str, str] = field(default_factory=dict)  # of the sheet's headings
    plan: Plan | None = None
    problem: "NoScenario | None" = None
    follows_sheet: bool = True

    def open(self, before: Opened | None = None) -> Opened:
        """A trace that was opened `before` is not read again."""
        # Taken first, so that a save while the sheet is being marked is not missed.
        early = {Path(name): file_version(Path(name)) for name in (self.name, self.sheet) if name}
        found = self._marked(self._run(before))
        watched = found.source.files[found.source.is_trace :] if not found.working else []
        found.versions = {path: early.get(path) or file_version(path) for path in watched}
        return found

    def _run(self, before: Opened | None) -> Opened:
        if before and before.source.is_trace:
            return Opened(self, before.source.without_sheet())
        if self.plan or self.problem:
            return Opened(self, Source.of_plan(self.name, self.plan or self._plan_of_the_sheet(), files=[]))
        if found := self._with_its_own_exercise():
            if self.sheet or self.roles or self.settings or self.seed is not None:
                kind = "saved working" if found.working else "a worksheet"
                raise InputError(f"{self.name}: {kind} holds its own exercise, and needs no options. Leave them out.")
            return found
        return Opened(self, Source(self.name, self.seed, self.settings))

    def _with_its_own_exercise(self) -> Opened | None:
        from tracer.scenario.load import holds_working

        if is_a_sheet(self.name) and (worksheet := open_worksheet(self.name)):
            return Opened(self, *worksheet)
        if not holds_working(Path(self.name)):
            return None
        from tracer.teaching.working.saved import open_working

        working = open_working(Path(self.name))
        return Opened(self, Source.of_plan(self.name, working.plan), working.marks, working)

    def _plan_of_the_sheet(self) -> Plan:
        assert self.sheet and self.problem
        found = mark_sheet(self.sheet, Against(self.problem))
        with located(self.sheet):
            return found.run()[0]

    def _marked(self, found: Opened) -> Opened:
        if not self.sheet:
            return found
        source = found.source
        changes = source.trace.load().state().changes if source.is_trace else ()
        against = Against(
            self.problem or MarkScheme(source.plan, self.roles, changes), bool(self.settings or self.plan)
        )
        return replace(found, marks=follow_sheet(source, self.sheet, against, self.follows_sheet))
