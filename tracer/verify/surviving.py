"""Each child against its parent."""

from collections.abc import Iterator, Sequence
from functools import partial

from tracer.notation.figures import compared
from tracer.notation.rules import Rule
from tracer.operators.survival.against_parent import WRONG_PARENT, Better
from tracer.verify.book import Book
from tracer.verify.cells import Cell
from tracer.verify.members import Member
from tracer.verify.sheet import SheetTable
from tracer.verify.slots import Slot, copy_rule


def _decision(book: Book, child: Member, parent: Member, compares: bool) -> Slot:
    """Whether the child goes on, as yes or no."""
    graph, sign = book.graph, book.problem.sign
    always = graph.slot(Rule("child goes on", lambda: "yes", lambda: "always, under this scenario's rule", str))
    better = Rule("child goes on", lambda own, other: "yes" if sign * own >= sign * other else "no", compared, str)
    contest = graph.slot(better, child.fitness, parent.fitness)
    # The paper does not say who wins a tie.
    tie = graph.step(lambda own, other: "no" if own == other else None, child.fitness, parent.fitness)
    slot = contest if compares else always
    slot.other_ways = [tie] * compares + [always if compares else contest] * book.survival_changes
    return slot


def _mistakes(book: Book, child: Member, parent: Member, as_bits: bool) -> Iterator[tuple[str, str | None]]:
    own, theirs = child.fitness.as_written, child.mate.fitness.as_written if child.mate else None
    if own is None or theirs is None or not child.mate:
        return
    wins = book.problem.sign * own >= book.problem.sign * theirs
    if not as_bits:
        yield WRONG_PARENT, "yes" if wins else "no"
    else:
        yield WRONG_PARENT, child.written if wins else child.mate.written


def survivor_of(book: Book, cell: Cell | None, child: Member, parent: Member, decision: Slot | None = None) -> Member:
    decision = decision or _decision(book, child, parent, compares=True)
    rule = Rule(
        "goes on",
        lambda yes, own, other: own if yes == "yes" else other,
        lambda yes, *_: "the child" if yes == "yes" else "the parent",
        str,
    )
    slot = book.graph.slot(rule, decision, child.bits, parent.bits)
    if not decision.cell:
        slot.other_ways = [book.graph.slot(rule, other, child.bits, parent.bits) for other in decision.other_ways]
        slot.mistakes = partial(_mistakes, book, child, parent, True)
    known = child.has_bits and parent.has_bits
    written = cell.bits(book.length) if cell else None
    twin = child if (written or slot.as_written) == child.written else parent
    return book.member(cell, slot if known else None, twin)


def compared_parents(book: Book, cells: Sequence[Cell], children: Sequence[Member]) -> list[Member]:
    parents = []
    for cell, child in zip(cells, children, strict=True):
        if not child.parent or not child.parent.has_bits:
            parents.append(book.member(cell))
            continue
        slot = book.graph.slot(copy_rule("parent", "the one that this child comes from"), child.parent.bits)
        slot.mistakes = partial(lambda mate: [(WRONG_PARENT, mate and mate.written)], child.mate)
        parents.append(book.member(cell, slot, child.parent))
    if not any(child.mate for child in children):
        for at in range(len(children) // 2 * 2):
            children[at].mate = parents[at ^ 1]
    return parents


def survivors(table: SheetTable, book: Book, children: Sequence[Member], parents: Sequence[Member]) -> list[Member]:
    verdicts, column = table.column("verdict"), table.column("survivor")
    strings = book.strings(column) if column else [None] * table.size
    said = [cell.yes for cell in verdicts.cells] if verdicts else [None] * table.size
    rows = list(zip(children, parents, strings, said, strict=True))
    kept = [
        yes if yes is not None else bits == c.written if bits and c.written != p.written else None
        for c, p, bits, yes in rows
    ]
    compares = book.plan.survival.compares
    if not compares and not book.survival_changes:
        due = [_decision(book, child, parent, compares=True).as_written for child, parent, _, _ in rows]
        follows = sum(own == (each == "yes") for own, each in zip(kept, due, strict=True))
        if follows > kept.count(True):
            compares = True
            table.notes.append(f'The sheet keeps {Better.title}, so it was checked as survival = "{Better.name}".')
    found = []
    for at, (child, parent, _, yes) in enumerate(rows):
        decision = _decision(book, child, parent, compares)
        if verdicts:
            decision.mistakes = partial(_mistakes, book, child, parent, False)
            decision.write(verdicts.cells[at], None if yes is None else "yes" if yes else "no")
        found.append(survivor_of(book, column.cells[at] if column else None, child, parent, decision))
    return found
