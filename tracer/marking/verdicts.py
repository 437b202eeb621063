"""Mark a whole sheet."""

from collections.abc import Sequence

import numpy as np

from tracer.errors import InputError, suggest
from tracer.genes.encoding import Encoding
from tracer.marking.arithmetic import mark_arithmetic
from tracer.marking.book import Book
from tracer.marking.causes import decimal_places, find_causes
from tracer.marking.caution import withdraw_unfounded_crosses
from tracer.marking.gene_by_gene import carry_worked_genes, cross_flawed_inputs, doubt_gathered_genes
from tracer.marking.mark_scheme import MarkScheme
from tracer.marking.marks import CHECKED, Mark, Marks
from tracer.marking.reading.field_contents import STRING_ROLES
from tracer.marking.reading.reader import read
from tracer.marking.reading.unclaimed_figures import take_unclaimed_inputs
from tracer.marking.report import quoted_report
from tracer.marking.scenario_figures import scenario_figures
from tracer.marking.slots import Amount, Slot
from tracer.notation.figures import counted, listed, short
from tracer.sheets.figures import Figure, Kind, folded
from tracer.sheets.lines import Line
from tracer.sheets.sheet import Sheet, read_sheet

ROLES = (
    *("label", "ignore", *STRING_ROLES),
    *("integer", "value", "ones", "fitness", "weight", "rank", "share", "cumulative", "running", "expected", "count"),
    *("spin", "member", "contestants", "crossover-draw", "site", "mate", "flips", "discards", "verdict"),
    *("mix", "detail", "mutation-draw", "bar", "pointer", "sorted-fitness", "eq2", "j"),
    *("raw-output", "output", "limit", "cost", "incremental", "optimum", "total", "error"),
    *("loss", "incremental-loss", "penalty-factor", "slope", "step"),
)
EMPTY, UNREADABLE = "it is empty", "it cannot be read"
CUT_SHORT = "the spreadsheet lost its last digits, since it keeps only 15 of a number"


@np.errstate(all="ignore")  # a writer's figures need not make sense
def mark(lines: Sequence[Line], scheme: MarkScheme, every_heading: bool = True) -> Marks:
    """With `every_heading`, the sheet must have each heading that the setting gives a role."""
    report = quoted_report(lines)
    sheet = read_sheet([*lines[: report.start], *lines[report.stop :]], scheme.lexicon)
    book = Book(sheet, scheme, _blank_marks(sheet))
    if report:
        first, last = (lines[at].number for at in (report[0], report[-1]))
        book.note(f"Lines {first}-{last} are a report of earlier marking, and were passed over.")
    _check_roles(book, every_heading)
    read(book)
    if book.encoding.kind == "real":
        doubt_gathered_genes(book)
    for slot in book.graph.written:
        record_verdict(book, slot)
    for check in book.late_checks:
        check()
    constants = scenario_figures(scheme.plan)
    mark_arithmetic(book, constants)
    if book.encoding.kind in ("integer", "real"):
        carry_worked_genes(book)
    cross_flawed_inputs(book)
    for claim in book.late_claims:
        claim()
    take_unclaimed_inputs(book, constants)
    withdraw_unfounded_crosses(book)
    for each in book.marks.values():
        cross_if_an_error(each)
    habits = find_causes(book, book.placed.values())
    return Marks(sheet, book.marks, scheme, book.rounds, habits, book.notes, book.of_trials)


def _blank_marks(sheet: Sheet) -> dict[Figure, Mark]:
    marks, rows = {}, 0
    for passage in sheet.passages:
        rows = 0 if passage.is_table else rows
        labels = [row[0].text for row in passage.rows]
        has_labels = passage.is_table and all(
            row[0].figures[0].name or row[0].figures[0].kind is Kind.WORD for row in passage.rows if row[0].text
        )
        has_labels = has_labels and len({*filter(None, labels)}) == sum(map(bool, labels))
        for row, label in zip(passage.rows, labels, strict=True):
            rows += 1
            is_summary = passage.is_table and row[0].figures[0].kind is Kind.WORD
            for figure in (figure for cell in row for figure in cell.figures):
                marks[figure] = Mark(figure, passage.number, rows, label if has_labels or is_summary else "")
    return marks


def _check_roles(book: Book, every_heading: bool) -> None:
    names, terms = book.encoding.number_names, book.problem.number_terms
    known = [*ROLES, *names, *(f"{kind}:{name}" for name in names for kind in ("integer", "value"))]
    known += [*terms, *(f"term:{name}" for name in terms)]
    headings = list(dict.fromkeys(mark.heading for mark in book.marks.values() if mark.heading))
    for heading, role in book.scheme.roles.items():
        if role not in known:
            raise InputError(f"--column {heading}={role}: there is no such role. {suggest(role, known)}")
        if every_heading and folded(heading) not in map(folded, headings):
            raise InputError(f"--column {heading}={role}: no column has this heading. {suggest(heading, headings)}")


def _shown(slot: Slot, value: object) -> str:
    assert slot.mark
    if isinstance(value, tuple):
        return listed(value) or "none"
    if not isinstance(value, int | float):
        return str(value)
    places = decimal_places(slot.written, slot.scale) + 2 if isinstance(slot.written, Amount) else 6
    percent = "%" if slot.mark.text.endswith("%") else ""
    return short(value * slot.scale if slot.scale != 1 else value, max(places, 4)) + percent


def record_verdict(book: Book, slot: Slot) -> None:
    mark, true = slot.mark, slot.true
    assert mark
    figure = mark.figure
    if slot.written is None:
        _record_unread(book, slot, mark)
        return
    mark.verdict, slip = slot.judge()
    if mark.verdict in CHECKED:
        mark.expected = true * slot.scale if slot.scale != 1 else true
        mark.shown, mark.working = _shown(slot, true), slot.working
    if mark.verdict == "carried" and slip:
        mark.carry(slip)
    own = slot.ways()[0] if mark.verdict == "wrong" else None
    if own and own.slip and own.value not in (None, true):
        remark = f"From the sheet's own earlier figures it would be {_shown(slot, own.value)}."
        mark.working = lambda: [*slot.working(), remark]
    if mark.verdict == "carried" and slip and slip.verdict == "unchecked":
        mark.overrule("right")  # what it follows from is not known to be a slip
        mark.expected = slot.written.value * slot.scale if isinstance(slot.written, Amount) else slot.written
    if mark.verdict == "carried" and mark.role == "cumulative" and slip and _only_repeats(slot, slip):
        mark.overrule("wrong")
    if doubt := book.doubts.get(figure, str)():
        mark.overrule("unchecked", doubt)
    elif mark.verdict != "wrong" and figure in book.undrawn:
        mark.overrule("unchecked", book.undrawn[figure])
    elif mark.verdict != "wrong" and figure in book.references:
        mark.overrule("input")


def _only_repeats(slot: Slot, slip: Mark) -> bool:
    """A wheel that ends at 0 has no slots at all, so writing that again is no step from the figure before."""
    return bool(slot.written.value == 0 and slot.true >= 1 - slot.written.unit and slip.role == "cumulative")


def _record_unread(book: Book, slot: Slot, mark: Mark) -> None:
    """An empty cell, or one whose text is no value for its quantity."""
    figure, due = mark.figure, slot.true if slot.rule else None
    if due is not None:
        mark.expected, mark.shown, mark.working = due, _shown(slot, due), slot.working
    if book.is_cut_short(figure):
        mark.cause = CUT_SHORT
        book.note(
            "A spreadsheet has cut chromosomes to 15 digits. Give their column the Text format, and type them again."
        )
    elif figure.genes and mark.role in STRING_ROLES:
        # A string of the wrong length is wrong whatever it was meant to be, and nothing can follow from it.
        length, gene = book.encoding.length, book.encoding.gene
        mark.verdict, mark.shown = "wrong", mark.shown or counted(length, gene)
        mark.cause = wrong_length(book.encoding, figure.genes)
    elif figure.kind is Kind.WORD and slot.rule is None:
        mark.verdict = "input"
    elif mark.text or slot.rule:
        mark.cause = UNREADABLE if mark.text else EMPTY


def wrong_length(encoding: Encoding, genes: str) -> str:
    """Worded as a cause."""
    return f"it has {counted(len(encoding.split(genes)), encoding.gene)}, and a chromosome has {encoding.length}"


def cross_if_an_error(mark: Mark) -> None:
    if mark.figure.kind is Kind.ERROR:
        mark.verdict, mark.cause = "wrong", "the spreadsheet could not work out the formula of this cell"
