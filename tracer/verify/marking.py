"""Mark a whole sheet."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from tracer.errors import InputError, suggest
from tracer.files.numbers import Number
from tracer.files.rows import Row
from tracer.genes.bits.strings import as_bit_strings
from tracer.model.events import Changed
from tracer.notation.figures import counted, listed, short
from tracer.operators.plan import Plan
from tracer.problems.problem import Problem
from tracer.verify.bit_roles import BIT_ROLES
from tracer.verify.book import Book
from tracer.verify.causes import cause_of, column_convention, decoding_causes, places_of
from tracer.verify.cells import Cell, folded
from tracer.verify.counting import settle_counts
from tracer.verify.draw_roles import DRAW_ROLES
from tracer.verify.offers import Offer
from tracer.verify.shaping import shaped
from tracer.verify.sheet import SheetColumn, SheetTable
from tracer.verify.slots import Slot
from tracer.verify.splitting import Splitter
from tracer.verify.wiring import Wiring

FIGURE_ROLES = ("integer", "value", "ones", "fitness", "weight", "share", "cumulative", "running", "expected", "count")
STEP_ROLES = ("bar", "pointer", "sorted-fitness", "eq2", "j")
DISPATCH_ROLES = ("raw-output", "output", "limit", "cost", "incremental", "optimum", "total", "error")
ROLES = ("label", "ignore", *BIT_ROLES, *FIGURE_ROLES, *DRAW_ROLES, *STEP_ROLES, *DISPATCH_ROLES)


@dataclass
class Habit:
    """One convention that explains a whole column."""

    cells: list[Cell]
    cause: str
    settings: list[str]


@dataclass
class Marks:
    tables: list[SheetTable]
    habits: list[Habit] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def columns(self) -> list[SheetColumn]:
        return [column for table in self.tables for column in table.columns]

    @property
    def cells(self) -> list[Cell]:
        return [cell for table in self.tables for cell in table.cells()]

    @property
    def slips(self) -> list[Cell]:
        return [cell for cell in self.cells if cell.verdict == "wrong"]

    @property
    def tally(self) -> Counter[str]:
        return Counter(cell.verdict for cell in self.cells)

    @property
    def checked(self) -> int:
        return sum(cell.verdict in ("right", "rounding", "carried", "wrong") for cell in self.cells)


def mark(
    rows: Sequence[Row],
    plan: Plan,
    roles: Mapping[str, str] | None = None,
    changes: Sequence[Changed] = (),
    every_heading: bool = True,
    typed: Mapping[tuple[int, str], str] | None = None,
) -> Marks:
    """`roles` gives the role of some headings outright; with `every_heading`, the sheet must have them all.

    `typed` fills cells, by line and heading, once the tables are found, so that no answer can change their shape.
    `changes` are the what-ifs of the run that the sheet is of.
    """
    problem, splitter = plan.problem, Splitter()
    tables = [table for block in splitter.split(rows) for table in shaped(block, as_bit_strings(problem.encoding))]
    marks = Marks([table for table in tables if table.size or table.statements])
    _force_roles(marks, roles or {}, problem, every_heading)
    _name_terms(marks, problem)
    if typed:
        for column in marks.columns:
            column.cells = [Cell(typed.get((c.line, column.heading), c.raw), c.line) for c in column.cells]
    book = Book(plan, changes)
    offers: list[Offer] = []
    for number, table in enumerate(marks.tables, 1):
        _number_cells(table, number)
        since = len(book.graph.written)
        offers += Wiring(table, book).wire()
        book.graph.settle(since)
        _label_cells(table)
    settle_counts(book)
    for slot in book.graph.written:
        _record(slot)
    for slot in book.copied:
        if slot.cell and slot.cell.verdict == "right":
            slot.cell.verdict = "input"
    _diagnose(marks, book, offers)
    for check in book.later:
        check()
    if splitter.skipped:
        marks.notes.append(f"Read as prose, and not checked: line {listed(splitter.skipped[:20])}.")
    return marks


def _force_roles(marks: Marks, roles: Mapping[str, str], problem: Problem, every_heading: bool) -> None:
    names = problem.encoding.number_names
    known = [*ROLES, *names, *(f"{kind}:{name}" for name in names for kind in ("integer", "value"))]
    known += [*problem.number_terms, *(f"term:{name}" for name in problem.number_terms)]
    columns = marks.columns
    for heading, role in roles.items():
        if role not in known:
            raise InputError(f"--column {heading}={role}: there is no such role. {suggest(role, known)}")
        matches = [column for column in columns if folded(column.heading) == folded(heading)]
        if every_heading and not matches:
            cure = suggest(heading, [column.heading for column in columns])
            raise InputError(f"--column {heading}={role}: no column has this heading. {cure}")
        for column in matches:
            column.forced = role
            if role == "ignore":
                column.read_as(role, "--column")


def _name_terms(marks: Marks, problem: Problem) -> None:
    """A term may be called weight or count, and then its column is not what that word usually heads."""
    for column in marks.columns:
        if column.heading in problem.number_terms:
            column.term = f"term:{column.heading}"
        elif column.heading in problem.terms and not column.forced:  # a row of figures in one cell is not read
            column.read_as("ignore", "heading")


def _number_cells(table: SheetTable, number: int) -> None:
    table.number = number
    for column in table.columns:
        for row, cell in enumerate(column.cells, 1):
            cell.table, cell.row, cell.heading = number, row, column.heading
    lines = list(dict.fromkeys(statement.label for statement in table.statements))
    for _, label, cell, under in table.statements:
        cell.table, cell.row, cell.row_label = number, table.size + 1 + lines.index(label), label or "last"
        cell.heading = under.heading if under else label


def _label_cells(table: SheetTable) -> None:
    labels = table.column("label")
    if labels and len({cell.text for cell in labels.filled}) == table.size:
        for column in table.columns:
            for cell, label in zip(column.cells, labels.cells, strict=True):
                cell.row_label = label.text


def _shown(slot: Slot, value: object) -> str:
    if not isinstance(value, int | float):
        return str(value)
    places = places_of(slot.written, slot.scale) + 2 if isinstance(slot.written, Number) else 6
    percent = "%" if slot.cell and slot.cell.text.endswith("%") else ""
    return short(value * slot.scale if slot.scale != 1 else value, max(places, 4)) + percent


def _record(slot: Slot) -> None:
    cell = slot.cell
    assert cell
    if slot.written is None:
        if cell.verdict == "unchecked" and slot.rule and slot.true is not None:
            cell.expected, cell.shown = slot.true, _shown(slot, slot.true)
            cell.cause = "it cannot be read" if cell.text else "it is empty"
            cell.working = slot.working
        return
    cell.verdict, slip = slot.judge()
    if cell.verdict in ("input", "unchecked"):
        return
    true = slot.true
    cell.expected = true * slot.scale if slot.scale != 1 else true
    cell.shown = _shown(slot, true)
    cell.working = slot.working
    if cell.verdict == "carried" and slip:
        cell.source, cell.cause = slip, f"follows from the slip at {slip.place}"
    own = next(slot.ways()) if cell.verdict == "wrong" else None
    if own and own.slip and own.value not in (None, true):
        remark = f"From the sheet's own earlier cells it would be {_shown(slot, own.value)}."
        cell.working = lambda: [*slot.working(), remark]


def _diagnose(marks: Marks, book: Book, offers: Sequence[Offer]) -> None:
    decoding: dict[Slot, list[str]] = {}
    for offer in offers:
        if not (offer.column and offer.group and offer.kind in ("integer", "value", "fitness")):
            continue
        if found := column_convention(offer):
            convention, slots = found
            _add_habit(marks, [slot.cell for slot in slots if slot.cell], convention.cause, convention.settings)
        for row, slot in enumerate(offer.taken):
            if slot.cell and slot.cell.verdict == "wrong" and not slot.cell.by_convention:
                decoding[slot] = decoding_causes(offer, row)
    for slot in book.graph.written:
        if slot.cell and slot.cell.verdict == "wrong" and not slot.cell.cause:
            slot.cell.cause = cause_of(slot, decoding.get(slot, []))
    for column in marks.columns:
        wrong = [cell for cell in column.cells if cell.verdict == "wrong" and not cell.by_convention]
        if len(wrong) > 1 and wrong[0].cause and all(cell.cause == wrong[0].cause for cell in wrong):
            halved = "factor 2" in wrong[0].cause and book.scenario.dispatch
            hint = (
                f"; if the book means that, {'halve' if 'missing' in wrong[0].cause else 'double'} "
                "the P^2 term of dispatch.cost"
            )
            _add_habit(marks, wrong, wrong[0].cause + (hint if halved else ""), [])


def _add_habit(marks: Marks, cells: list[Cell], cause: str, settings: list[str]) -> None:
    for cell in cells:
        cell.cause, cell.by_convention = cause, True
    same = next((habit for habit in marks.habits if habit.cause == cause), None)
    if same:
        same.cells += cells
    else:
        marks.habits.append(Habit(cells, cause, settings))


def why_nothing(marks: Marks, problem: Problem) -> str:
    """Why a sheet had nothing to check, and what to do."""
    columns = marks.columns
    if not columns:
        return "no table was found. Put each row on a line, with cells parted by commas, tabs, bars or spaces."
    lengths = Counter(len(cell.digits) for column in columns for cell in column.cells if cell.digits)
    length = max((each for each in lengths if each > 2 and lengths[each] > 1), default=problem.encoding.length)
    if length != problem.encoding.length:
        return (
            f"its bit strings have {length} bits, and the scenario's have {problem.encoding.length}. "
            "Check --scenario, or the variables' bits."
        )
    unread = [f"'{column.heading}'" for column in columns if column.role is None]
    if unread:
        return (
            f"{counted(len(unread), 'column')} could not be placed: {', '.join(unread[:12])}. "
            'Name one with --column "HEADING=role".'
        )
    return "every filled cell is an input. Fill in some of the cells that follow from them."
