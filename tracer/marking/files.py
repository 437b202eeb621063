"""Sheets in any layout, from files and from scenarios, ready marked."""

from collections import Counter
from collections.abc import Sequence

from tracer.errors import InputError, excerpt
from tracer.marking.gene_guessing import guess_genes, usual_bit_length
from tracer.marking.mark_scheme import MarkScheme
from tracer.marking.marks import Marks
from tracer.marking.no_scenario import NoScenario
from tracer.marking.quantities import kind_of
from tracer.marking.verdicts import mark
from tracer.notation.figures import counted
from tracer.operators.plan import Plan
from tracer.sheets.formats.choice import read_lines
from tracer.sheets.lines import Line, Style
from tracer.sheets.small_print import is_small_print

_STRINGS_THAT_SETTLE_IT = 8


def mark_data(data: bytes, suffix: str, against: MarkScheme | NoScenario, every_heading: bool = True) -> Marks:
    scheme = against if isinstance(against, MarkScheme) else against.read_off(data, suffix)
    lines = read_lines(data, suffix, scheme.lexicon.find_strings)
    return mark([line for line in lines if not any(map(is_small_print, line.cells))], scheme, every_heading)


def mark_or_refuse(data: bytes, suffix: str, against: MarkScheme | NoScenario, every_heading: bool = True) -> Marks:
    """A sheet on which nothing can be checked is an error."""
    marks = mark_data(data, suffix, against, every_heading)
    _refuse_other_chromosomes(marks)
    if not marks.checked:
        raise InputError(f"nothing to check: {_why_nothing(marks)}")
    return marks


def mark_printed(plan: Plan) -> Marks | None:
    """The scenario's own printed table, if it has one."""
    rows = plan.scenario.sheet
    if not isinstance(rows, list):
        return None
    return mark([Line(number, list(cells), Style.ROW) for number, cells in enumerate(rows, 1)], MarkScheme(plan))


def _refuse_other_chromosomes(marks: Marks) -> None:
    """Every verdict would be in doubt."""
    if any(kind_of(mark.role or "") == "output" and not mark.chromosome for mark in marks.cells):
        return  # a dispatch by hand needs no chromosomes, and its demand of 1000 is none
    encoding = marks.scheme.plan.problem.encoding
    texts = [cell.text for cell in marks.sheet.cells]
    _refuse_other_genes(marks, texts)
    length = usual_bit_length(texts) if encoding.kind == "bit" else None
    own = Counter(len(mark.figure.genes) for mark in marks.cells)[encoding.length]
    has_members = any(member.written for each in marks.rounds for member in (*each.members, *each.children))
    are_parts = length in encoding.widths or (has_members and (length or 0) < encoding.length)
    if length and length != encoding.length and not own and not are_parts:
        raise InputError(
            f"nothing to check: its bit strings have {length} bits, and the scenario's have {encoding.length}. "
            "Check --scenario, or the variables' bits."
        )


def _refuse_other_genes(marks: Marks, texts: Sequence[str]) -> None:
    encoding, figures = marks.scheme.plan.problem.encoding, [mark.figure for mark in marks.cells]
    own = sum(encoding.is_chromosome(figure.genes) for figure in figures)
    if own >= _STRINGS_THAT_SETTLE_IT:
        return
    guess = guess_genes(texts)
    if not guess or guess.strings < max(3 * own, 3) or guess.kind == encoding.kind == "bit":
        return
    described = "; ".join(f"{label.removeprefix('Variable ')} is {text}" for label, text in encoding.description()[:4])
    raise InputError(
        f"the sheet's genes are not the scenario's, so nothing was checked. Its chromosomes are {guess.in_words}, like "
        f"{excerpt(guess.example)}, and the scenario's are {encoding.plural} ({excerpt(described, 200)}). Check "
        "--scenario, or leave it out."
    )


def _why_nothing(marks: Marks) -> str:
    if not any(mark.text for mark in marks.cells):
        return "no table or line of working was found. Check that this is the right file."
    unplaced = list(dict.fromkeys(f"'{mark.heading}'" for mark in marks.unchecked if mark.role is None and mark.text))
    if reasons := [mark.cause for mark in marks.unchecked if mark.cause and mark.text]:
        return f"no figure could be checked. Of the first, {reasons[0]}. " + " ".join(marks.notes or ["Add the draws."])
    if unplaced:
        columns = f"{counted(len(unplaced), 'column')} could not be placed: {', '.join(unplaced[:12])}"
        return f'{columns}. Name one with --column "HEADING=role".'
    return "every filled cell is an input. Fill in some of the cells that follow from them."
