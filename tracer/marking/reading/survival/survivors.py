"""Each child against its parent."""

from collections.abc import Iterator, Sequence
from functools import partial

from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.members import Member
from tracer.marking.reading.cues import LIKELY, cues_of, is_of_mutation
from tracer.marking.reading.evidence import Option, string_fit
from tracer.marking.reading.listings.copies import copy_option, write_copies
from tracer.marking.slots import Slot
from tracer.notation.figures import compared
from tracer.notation.rules import Rule
from tracer.operators.survival.against_parent import WRONG_PARENT, Better
from tracer.sheets.figures import Figure
from tracer.sheets.series import Field, Series

_GOES_ON = Rule(
    "goes on",
    lambda yes, own, other: own if yes == "yes" else other,
    lambda yes, *_: "the child" if yes == "yes" else "the parent",
    str,
)


def _decision(book: Book, child: Member, parent: Member, compares: bool) -> Slot:
    """Whether the child goes on, as yes or no."""
    graph, sign = book.graph, book.problem.sign
    always = graph.slot(Rule("child goes on", lambda: "yes", lambda: "always, under this scenario's rule", str))
    better = Rule("child goes on", lambda own, other: "yes" if sign * own >= sign * other else "no", compared, str)
    contest = graph.slot(better, child.fitness, parent.fitness)
    # The paper does not say who wins a tie.
    tie = graph.step(lambda own, other: "no" if own == other else None, child.fitness, parent.fitness)
    slot = contest if compares else always
    slot.other_ways = [tie] * compares + [always if compares else contest] * (len(book.scheme.survivals) > 1)
    slot.mistakes = partial(_against_the_mate, book, child, False)
    return slot


def _against_the_mate(book: Book, child: Member, as_genes: bool) -> Iterator[tuple[str, str | None]]:
    own, theirs = child.fitness.as_written, child.mate.fitness.as_written if child.mate else None
    if own is not None and theirs is not None and child.mate:
        wins = book.problem.sign * own >= book.problem.sign * theirs
        yield WRONG_PARENT, (child if wins else child.mate).written if as_genes else "yes" if wins else "no"


def _survivor_slot(book: Book, contest: tuple[Member, Member], decision: Slot) -> Slot:
    child, parent = contest
    slot = book.graph.slot(_GOES_ON, decision, child.genes, parent.genes)
    if not decision.mark:
        slot.other_ways = [book.graph.slot(_GOES_ON, other, child.genes, parent.genes) for other in decision.other_ways]
        slot.mistakes = partial(_against_the_mate, book, child, True)
    return slot


def _listed(book: Book, series: Series) -> list[list[Member]]:
    """The members that fill a field: by their strings, or by their fitness alone."""
    strings = (each for each in series.fields if not each.first.name)
    lists = [book.members_in(each) for each in strings]
    placed = (book.placed[each].members for each in series.fields if each in book.placed)
    lists += [list(members) for members in placed if members and not any(each and each.figure for each in members)]
    return [list(filter(None, members)) for members in lists if all(members)]


def _contests(book: Book, series: Series) -> list[tuple[Member, Member]]:
    """Each record's child and parent."""
    own, listed = book.round, _listed(book, series)

    def is_of_parents(members: Sequence[Member]) -> bool:
        if figure := members[0].figure:
            return (book.marks[figure].role or "").startswith("parent")
        return book.survival_in[series].first_parent is members[0]

    parents = next(filter(is_of_parents, listed), None)
    others = [members for members in listed if members is not parents]
    if parents is None and len(others) == 2 and not own.couples:
        return list(zip(*others, strict=True))
    bred = own.children[: len(series)] if len(own.children) - len(series) in (0, 1) else []
    children = others[-1] if others else bred
    if not children or not (parents or all(child.parent for child in children)):
        return []
    pairs = list(zip(children, parents or [child.parent or child for child in children], strict=True))
    for at, (child, _) in enumerate(pairs[: len(pairs) // 2 * 2]):
        child.mate = child.mate or (None if child.parent else pairs[at ^ 1][1])
    return pairs


def _compares(book: Book, contests: Sequence[tuple[Member, Member]], kept: Sequence[bool | None]) -> bool:
    """A sheet that plainly keeps the better of each is marked by that rule, whatever the scenario's."""
    if book.plan.survival.compares or len(book.scheme.survivals) > 1:
        return book.plan.survival.compares
    due = [_decision(book, child, parent, True).as_written == "yes" for child, parent in contests]
    follows = sum(own == each for own, each in zip(kept, due, strict=True))
    return follows > kept.count(True) + ("survival" not in book.scheme.open_keys)


def _note_the_rule(book: Book, compares: bool) -> None:
    if compares and not any(rule.compares for rule in book.scheme.survivals):
        book.note(f'The sheet keeps {Better.title}, so it was checked as survival = "{Better.name}".')
        book.round.survival = Better.name


def read_verdicts(book: Book, field: Field) -> bool:
    """A column of words that says whether each child is kept."""
    contests = _contests(book, field.series)
    if not contests or None in field.figures:
        return False
    said = [words.yes_or_no(figure.text) for figure in field.present]
    compares = _compares(book, contests, [each == "yes" if each else None for each in said])
    _note_the_rule(book, compares)
    decisions = [
        book.write(figure, "verdict", _decision(book, child, parent, compares), word, child)
        for figure, word, (child, parent) in zip(field.present, said, contests, strict=True)
    ]
    table = book.survival_in[field.series]
    table.contests, table.decisions = contests, decisions
    _go_on(
        book, [_survivor(book, None, contest, decision) for contest, decision in zip(contests, decisions, strict=True)]
    )
    return True


def _survivor(book: Book, figure: Figure | None, contest: tuple[Member, Member], decision: Slot) -> Member:
    (child, parent), slot = contest, _survivor_slot(book, contest, decision)
    member = book.new_member(figure, "survivor", slot if child.written and parent.written else None)
    member.origin = child.origin if member.written == child.written else member
    return member


def better_of(book: Book, child: Member) -> Member:
    """Of a child and its parent, where the sheet does not show the contest."""
    parent = child.parent
    return _survivor(book, None, (child, parent), _decision(book, child, parent, True)) if parent else child


def _go_on(book: Book, survivors: Sequence[Member]) -> None:
    if len(survivors) >= len(book.round.children) - 1:
        book.round.survivors = list(survivors)


def survivor_options(book: Book, target: Field) -> Iterator[Option]:
    series, cues = target.series, cues_of(book, target)
    table = book.survival_in[series]
    contests, decisions = table.contests or _contests(book, series), table.decisions
    is_beside = sum(each.first in book.member_of for each in series.fields) > 1 or cues.string_role == "survivor"
    if not contests or None in target.figures or not (is_beside or decisions):
        return
    written = list(map(book.genes, target.present))
    kept = [
        genes == c.written if genes and c.written != p.written else None
        for genes, (c, p) in zip(written, contests, strict=True)
    ]
    compares = _compares(book, contests, kept)
    slots = decisions or [_decision(book, child, parent, compares) for child, parent in contests]
    fits = [
        string_fit(book, figure, _survivor_slot(book, contest, slot).values())
        for figure, contest, slot in zip(target.present, contests, slots, strict=True)
    ]

    def commit() -> None:
        _note_the_rule(book, compares)
        rows = zip(target.present, contests, slots, strict=True)
        survivors = [_survivor(book, figure, contest, slot) for figure, contest, slot in rows]
        _go_on(book, survivors)
        book.list_together(survivors)

    are_either = sum(genes in (c.written, p.written) for genes, (c, p) in zip(written, contests, strict=True))
    evidence = max(
        sum(fit.evidence for fit in fits),
        are_either * (book.encoding.information - 2) - LIKELY * (len(fits) - are_either),
    )
    yield Option(evidence + cues.for_string("survivor") + (2 if compares or decisions else -2), commit)


def own_parent_options(book: Book, target: Field) -> Iterator[Option]:
    """Each child's parent, listed beside it to be compared."""
    beside = [
        each
        for each in target.series.fields
        if each is not target and each.first in book.member_of and not each.first.name
    ]
    children = book.members_in(beside[-1], target.rows.values()) if beside else []

    def commit(parents: Sequence[Member | None]) -> None:
        members = write_copies(book, target, "parent", "the one that this child comes from", parents)
        for member, child in zip(members, children, strict=True):
            member.genes.mistakes = partial(list, [(WRONG_PARENT, child and child.mate and child.mate.written)])

    if children and all(child and child.parent for child in children) and not is_of_mutation(target):
        said = cues_of(book, target).for_string("parent")
        yield from copy_option(book, target, [child and child.parent for child in children], said + 3, commit)
