"""Mutants from children."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.members import Member
from tracer.marking.reading.cues import LIKELY, cues_of
from tracer.marking.reading.draws import is_positions, numbers_in, sources
from tracer.marking.reading.evidence import Option, mostly, string_fit
from tracer.marking.reading.mutation.strikes import Strike, Strikes, positions_slot, strike_sources
from tracer.marking.reading.naming import later_strings, name_before
from tracer.marking.reading.numbers import place_fields
from tracer.marking.reading.offers import Offer
from tracer.marking.slots import Slot
from tracer.notation.rules import Rule
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.series import Field, Series

NO_POSITION = "no draw or position is written for its mutation"
_NOT_A_CHILD = -4.0


def _befores(book: Book, target: Field) -> Iterator[tuple[list[Member | None], float]]:
    """What each of the target's figures could be a mutant of."""
    series, own = target.series, book.round
    rows, count = list(target.rows.values()), len(target.present)
    earlier = [each for each in series.fields if each is not target and each.first in book.member_of]
    for at, field in enumerate(reversed([each for each in earlier if not each.first.name][-2:])):
        yield book.members_in(field, rows), 1.0 - at
    if any(not each.first.name for each in earlier):
        return
    has_a_later_string = any(each.first.kind is Kind.STRING for each in target.to_the_right)
    if has_a_later_string and cues_of(book, target).string_role != "mutated":
        return
    if own.children:
        children = book.group_of(own.children)
        named = [book.named(name_before(book, target, figure), children) for figure in target.present]
        named = [
            each or _by_base_name(book, target, figure) for each, figure in zip(named, target.present, strict=True)
        ]
        if all(named):
            yield named, 0.0
        if len(own.children) - count in (0, count % 2):
            yield list(own.children[:count]), -0.5
    if len(book.recent) >= count and (count < 3 or not own.children):
        yield list(book.recent[-count:]), -1.0


def _by_base_name(book: Book, target: Field, figure: Figure) -> Member | None:
    name = name_before(book, target, figure)
    return book.names.get(name.name.removesuffix("'")) if name else None


def said_of_mutation(book: Book, target: Field) -> float:
    cues = cues_of(book, target)
    line = target.first.cell.text if target.first.cell.column is None else ""
    if line and later_strings(target):
        return -LIKELY  # the first of two strings in a line is the one before
    if cues.string_role in ("parent", "survivor", "elite"):
        return -2 * LIKELY
    if cues.string_role == "child" and not cues.forced:
        return 2.0 * (cues.section_role == "mutated" or words.mentions(words.MUTATION, line))
    return max(cues.for_string("mutated"), 3.0 * (words.mentions(words.MUTATION, line) and not cues.forced) - 0.01)


def mutation_options(book: Book, target: Field) -> Iterator[Option]:
    own, said = book.round, said_of_mutation(book, target)
    rows = list(target.rows.values())
    children = book.group_of(own.children) if own.children else None
    for befores, prior in _befores(book, target):
        if not any(each and each.written for each in befores):
            continue
        places = [(children.own_place(each) or 0) - 1 if children and each else -1 for each in befores]
        is_bred = mostly([place >= 0 for place in places]) or not (own.children or own.pool)
        prior += said + _NOT_A_CHILD * (not is_bred)
        found = list(strike_sources(book, target.series, rows, [place if place >= 0 else None for place in places]))
        is_any_sure = any(each.is_sure for each in found)
        for strikes in found:
            fits = [
                _fit(book, figure, before, strike)
                for figure, before, strike in zip(target.present, befores, strikes.each, strict=True)
            ]
            is_idle = not any(strike.positions for strike in strikes.each) and not strikes.is_sure
            if not is_idle and (strikes.is_sure or (not is_any_sure and sum(fit[1] for fit in fits) > len(fits) / 2)):
                evidence = sum(fit[0] for fit in fits) + prior + strikes.prior
                yield Option(evidence, partial(_commit, book, target, befores, strikes))
        if not any(each.is_sure and each.is_own for each in found):
            unknown = Strikes([Strike(None) for _ in rows], 0)
            evidence = sum(
                _fit(book, f, before, Strike(None))[0] for f, before in zip(target.present, befores, strict=True)
            )
            is_its_own_step = said > 0 or prior > 0
            yield Option(
                evidence + prior - 2 * LIKELY * is_any_sure - LIKELY * (not is_its_own_step) * len(rows),
                partial(_commit, book, target, befores, unknown),
            )


def _fit(book: Book, figure: Figure, before: Member | None, strike: Strike) -> tuple[float, bool]:
    written = book.genes(figure)
    if not before or not before.written or not written:
        return 0.0, False
    if strike.positions is None:
        changes = len(book.plan.mutation.positions_that_give(before.written, written))
        return book.encoding.information - 1 - changes * (math.log2(book.encoding.length) + 0.5), False
    return string_fit(
        book, figure, [book.plan.mutation.by_hand(each, strike.positions) for each in before.genes.values()]
    )


def mutant_slot(book: Book, before: Slot, positions: Slot) -> Slot:
    mutation = book.plan.mutation
    slot = book.graph.slot(Rule("mutated", mutation.by_hand, mutation.in_words, str), before, positions)
    slot.mistakes = lambda: (
        mutation.usual_mistakes(before.as_written, positions.as_written) if before.as_written else ()
    )
    return slot


def mutate(book: Book, figure: Figure | None, before: Member, positions: Slot, role: str = "mutated") -> Member:
    """The mutant takes the place, and the names, of the child that it comes from."""
    own = book.round
    mutant = book.new_member(figure, role, mutant_slot(book, before.genes, positions))
    mutant.origin, mutant.parent, mutant.mate = before.origin, before.parent, before.mate
    at = own.child_at(before)
    if at is None and not own.couples and before.origin not in {member.origin for member in own.members}:
        at = len(own.children)
        own.children.append(before)
    if at is not None:
        if mutant.written != before.written:  # figures that follow are about the mutant
            book.listings = [each for each in book.listings if not each.own_place(before)]
        own.children[at] = mutant
        own.mutations[at] = tuple(sorted({*own.mutations.get(at, ())} ^ {*(positions.true or ())}))
    if before.origin in {member.origin for member in own.members}:
        mutant.origin = mutant
    for name in book.names_of(before.origin):
        book.names[name] = mutant
    own.shows_mutation, own.is_open, own.following = True, False, []
    return mutant


def _commit(book: Book, target: Field, befores: Sequence[Member | None], strikes: Strikes) -> None:
    mutants = []
    stated = _stated_positions(book, target) if any(each.has_a_draw_for_each_gene for each in strikes.each) else []
    for at, (figure, before, strike) in enumerate(zip(target.present, befores, strikes.each, strict=True)):
        if not before or not before.written:
            mutants.append(book.new_member(figure, "mutated"))
            continue
        positions = positions_slot(book, strike)
        if stated and stated[at] and (numbers := numbers_in(stated[at], book.encoding.length)) is not None:
            positions = book.write(stated[at][0], "flips", positions, tuple(sorted(numbers)))
            for other in stated[at][1:]:
                book.write(other, "flips", positions, tuple(sorted(numbers)))
        if strike.positions is None:
            # Any positions could have been drawn, but a slip in the child is still carried through them.
            written = book.genes(figure)
            positions = book.graph.input(
                book.plan.mutation.positions_that_give(before.written, written) if written else None
            )
            book.undrawn[figure] = NO_POSITION
        mutants.append(mutate(book, figure, before, positions))
    if strikes.note:
        book.note(strikes.note)
    book.list_together(mutants)
    if len(mutants) < len(book.round.children):
        book.list_together(book.round.children)


def _stated_positions(book: Book, target: Field) -> Sequence[list[Figure]]:
    units = [[row] for row in target.rows.values()]
    return next(
        (
            each.entries
            for each in sources(book, target.series, units, "flips", is_positions)
            if each.is_own and each.is_sure
        ),
        [],
    )


def read_table_of_positions(book: Book, series: Series) -> None:
    """Positions counted through all the children, each with the child and the gene that it falls on."""
    length = book.encoding.length
    fields = [
        each
        for each in series.fields
        if book.is_free(each)
        and each.filled
        and all(f.whole and f.kind is Kind.NUMBER and not f.is_name for f in each.filled)
    ]
    through = next((each for each in fields if max(figure.whole or 0 for figure in each.filled) > length), None)
    if (
        not book.round.children
        or not through
        or len(fields) < 2
        or (not cues_of(book, through).has("flips", "spin") and len(series) < 2)
    ):
        return
    gene = book.encoding.gene
    rules = {
        "struck-child": Rule(
            "child",
            lambda at: (at - 1) // length + 1,
            lambda at: f"the one that holds {gene} {at}, at {length} to a child",
        ),
        "struck-gene": Rule(
            gene, lambda at: (at - 1) % length + 1, lambda at: f"{at} − {(at - 1) // length} × {length}"
        ),
    }
    slots = {
        role: [book.graph.slot(rule, figure.whole) if figure else None for figure in through.figures]
        for role, rule in rules.items()
    }
    offers = [Offer(role, each.__getitem__, prior=LIKELY + 1, may_be_trusted=False) for role, each in slots.items()]
    place_fields(book, [each for each in fields if each is not through], lambda: offers, trust_words=False)
