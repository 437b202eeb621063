"""Mutants from children."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.members import Member
from tracer.marking.reading.cues import LIKELY, cues_of
from tracer.marking.reading.draws import draw_sources, is_positions, numbers_in
from tracer.marking.reading.evidence import Fit, Option, mostly, string_fit, usual_mistake_fit
from tracer.marking.reading.member_names import later_strings, name_before
from tracer.marking.reading.mutation.details import Struck, struck
from tracer.marking.reading.mutation.strike import Strike, Strikes, positions_slot
from tracer.marking.reading.mutation.strike_sources import strike_sources
from tracer.marking.reading.operators import variants_of
from tracer.marking.slots import Slot
from tracer.notation.rules import Rule
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.series import Field

NO_POSITION = "no draw or position is written for its mutation"
NO_DETAIL = "not all the draws of its mutation are written"
_MOST_CHILDREN_TRIED = 12
_NOT_A_CHILD = -4.0


Befores = tuple[list[Member | None], float]  # with a prior


def _befores(book: Book, target: Field) -> Iterator[Befores]:
    """What each of the target's figures could be a mutant of."""
    for members, prior in _likely_befores(book, target):
        yield members, prior
        # An exam may ask for several mutations of the same chromosome.
        if book.encoding.kind != "bit" and any(each and each.unmutated for each in members):
            yield [each and (each.unmutated or each) for each in members], prior - 1


def _mentioned(book: Book, target: Field, figure: Figure) -> Member | None:
    """The child that its record names in passing, as `the 2nd town of child 1` does."""
    children = book.group_of(book.round.children) if book.round.children else None
    for each in target.record_of(figure):
        if each.kind is Kind.LABEL and (member := book.named(each)):
            return member
        if children and words.string_role(each.before[-14:]) == "child" and (member := book.named(each, children)):
            return member
    return None


def _likely_befores(book: Book, target: Field) -> Iterator[Befores]:
    series, own = target.series, book.round
    rows, count = list(target.rows.values()), len(target.present)
    earlier = [each for each in series.fields if each is not target and each.first in book.member_of]
    for at, field in enumerate(reversed([each for each in earlier if not each.first.name][-2:])):
        yield book.members_in(field, rows), 1.0 - at
    if any(not each.first.name for each in earlier):
        return
    if target.has_strings_to_the_right and cues_of(book, target).string_role != "mutated":
        return
    if book.encoding.kind != "bit":
        mentioned = [_mentioned(book, target, figure) for figure in target.present]
        if all(mentioned):
            yield mentioned, 0.0
        lone = own.children[-_MOST_CHILDREN_TRIED:] if count == 1 and not any(mentioned) else ()
        for child in lone:
            yield [child], -3.0
        if count > 1 and book.recent and _may_all_be_of(book, target, book.recent[-1]):
            yield [book.recent[-1]] * count, -1.5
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


def _may_all_be_of(book: Book, target: Field, last: Member) -> bool:
    """As in `mutate X by a swap, and by an inversion`."""
    is_given = (last.unmutated or last).genes.rule is None
    is_a_step = not target.series.passage.is_table or said_of_mutation(book, target) > 0
    return is_a_step and (is_given or not book.round.couples)


def _by_base_name(book: Book, target: Field, figure: Figure) -> Member | None:
    name = name_before(book, target, figure)
    return book.names.get(name.name.removesuffix("'")) if name else None


def said_of_mutation(book: Book, target: Field) -> float:
    cues = cues_of(book, target)
    line = "" if target.first.is_in_table else target.first.cell.text
    if line and later_strings(target):
        return -LIKELY  # the first of two strings in a line is the one before
    if cues.string_role in ("parent", "survivor", "elite"):
        return -2 * LIKELY
    if words.mentions(words.UNMUTATED, target.first.before[-24:]) and not cues.forced:
        return -2 * LIKELY
    if cues.string_role == "child" and not cues.forced:
        return 2.0 * (cues.section_role == "mutated" or words.mentions(words.MUTATION, line))
    return max(cues.for_string("mutated"), 3.0 * (words.mentions(words.MUTATION, line) and not cues.forced) - 0.01)


def mutation_options(book: Book, target: Field) -> Iterator[Option]:
    own, said = book.round, said_of_mutation(book, target)
    for befores, prior in _befores(book, target):
        if any(each and each.written for each in befores):
            places = own.places_of(befores)
            is_bred = mostly([place is not None for place in places]) or not (own.children or own.pool)
            prior += said + _NOT_A_CHILD * (not is_bred)
            yield from _from_these(book, target, befores, places, prior, is_a_step=said > 0 or prior > 0)


def _from_these(
    book: Book,
    target: Field,
    befores: Sequence[Member | None],
    places: Sequence[int | None],
    prior: float,
    is_a_step: bool,
) -> Iterator[Option]:
    """By each set of draws that the sheet has, and by draws that it leaves out."""

    def fits(strikes: Strikes) -> list[Fit]:
        return [_fit(book, *each) for each in zip(target.present, befores, strikes.each, strict=True)]

    def option(strikes: Strikes, own: Sequence[Fit]) -> Option:
        evidence = sum(fit.evidence for fit in own) + prior + strikes.prior
        return Option(evidence, partial(_commit, book, target, befores, strikes))

    found = list(strike_sources(book, target.series, list(target.rows.values()), places))
    sure = [each for each in found if each.is_sure]
    if book.plan.mutation.has_details:  # draws from elsewhere would explain any slip, with a value left open
        sure = [each for each in sure if each.is_own] or sure
    for strikes in sure or found:
        own = fits(strikes)
        is_borne_out = any(each.positions for each in strikes.each) and sum(fit.fits for fit in own) > len(own) / 2
        # Nothing like what draws from elsewhere give, it is likelier a new chromosome than a slip.
        is_a_stranger = book.plan.mutation.has_details and not strikes.is_own and all(f.evidence < 0 for f in own)
        if (strikes.is_sure and not is_a_stranger) or is_borne_out:
            yield option(strikes, own)
    if not any(each.is_own for each in sure):
        against = 2 * LIKELY * bool(sure) + LIKELY * len(befores) * (not is_a_step)
        unknown = Strikes([Strike(None) for _ in befores], -against)
        yield option(unknown, fits(unknown))


def _fit(book: Book, figure: Figure, before: Member | None, strike: Strike) -> Fit:
    written, encoding = book.genes(figure), book.encoding
    if not before or not before.written or not written:
        return Fit(0.0, False)
    found = struck(book, strike, before.written, figure)
    freedom = found.operator.freedom(found.details)
    if strike.positions is None:
        price = 1 + encoding.distance(written, before.written) * (encoding.slip_information + 0.5)
        if found.operator.has_details:  # two positions, however many genes they move
            slips = encoding.distance(written, found.applied_to(before.written))
            price = min(price, 1 + freedom + (len(found.positions) + slips) * (encoding.slip_information + 0.5))
        return Fit(encoding.information - price, False)
    fit = string_fit(book, figure, [found.applied_to(each) for each in before.genes.values()])

    def mistaken() -> Iterator[str]:
        genes = before.written or ""
        if found.positions and found.is_drawn:
            yield from (each for _, each in found.operator.usual_mistakes(genes, found.positions, found.details))
            yield from (found._replace(operator=each).applied_to(genes) for each in variants_of(book, found.operator))

    if found.is_drawn:
        return usual_mistake_fit(book, figure, fit, mistaken)
    return Fit(fit.evidence - freedom - 1, fit.fits and found.positions == strike.positions)


def mutant_slot(book: Book, before: Slot, positions: Slot, found: Struck) -> Slot:
    """Only the bits to flip can follow from other figures. Any other mutation is as it was found."""
    operator = found.operator
    if not operator.has_details:
        slot = book.graph.slot(Rule("mutated", operator.by_hand, operator.in_words, str), before, positions)
    else:
        draws = found.positions, found.details
        slot = book.graph.slot(
            Rule("mutated", found.applied_to, lambda each: operator.in_words(each, *draws), str), before
        )
        slot.other_ways = [
            book.graph.step(found._replace(operator=each).applied_to, before) for each in operator.coarser()
        ]

    def mistakes() -> Iterable[tuple[str, str]]:
        at = found.positions if operator.has_details else positions.as_written
        return operator.usual_mistakes(before.as_written, at, found.details) if before.as_written and at else ()

    def variants() -> Iterator[tuple[str, str, str]]:
        for other in variants_of(book, operator):
            made = found._replace(operator=other).applied_to(before.as_written)
            yield f"ga.mutation={other.name}", f"another book's {other.variant}", made

    slot.mistakes, slot.variants = mistakes, variants
    return slot


def mutate(book: Book, figure: Figure | None, before: Member, positions: Slot, found: Struck) -> Member:
    """The mutant takes the place, and the names, of the child that it comes from."""
    own = book.round
    book.take_as_input(found.figures, "detail")
    mutant = book.new_member(figure, "mutated", mutant_slot(book, before.genes, positions, found))
    mutant.stand_for(before)
    mutant.unmutated = before.unmutated or before
    at = own.child_at(before)
    if at is None and not own.couples and before.origin not in {member.origin for member in own.members}:
        at = len(own.children)
        own.children.append(before)
    if at is not None:
        if mutant.written != before.written:  # figures that follow are about the mutant
            book.listings = [each for each in book.listings if not each.own_place(before)]
        own.children[at] = mutant
        own.mutations[at] = tuple(sorted({*own.mutations.get(at, ())} ^ {*(positions.true or ())}))
        own.detailed.setdefault(at, []).append((found.operator, found.positions, found.details))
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
        positions, found = positions_slot(book, strike), struck(book, strike, before.written, figure)
        if stated and stated[at] and (numbers := numbers_in(stated[at], book.encoding.length)) is not None:
            positions = book.write(stated[at][0], "flips", positions, tuple(sorted(numbers)))
            for other in stated[at][1:]:
                book.write(other, "flips", positions, tuple(sorted(numbers)))
        if strike.positions is None:
            # Any positions could have been drawn, but a slip in the child is still carried through them.
            positions = book.graph.input(found.positions if book.genes(figure) else None)
        if not found.is_drawn:
            book.undrawn[figure] = NO_DETAIL if strike.positions else NO_POSITION
        mutants.append(mutate(book, figure, before, positions, found))
    if strikes.note:
        book.note(strikes.note)
    book.list_together(mutants)
    if len(mutants) < len(book.round.children):
        book.list_together(book.round.children)


def _stated_positions(book: Book, target: Field) -> Sequence[list[Figure]]:
    units = [[row] for row in target.rows.values()]
    found = draw_sources(book, target.series, units, "flips", is_positions)
    return next((each.entries for each in found if each.is_own and each.is_sure), [])
