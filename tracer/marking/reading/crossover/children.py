"""Write a chosen crossing into the book."""

from collections.abc import Sequence
from functools import partial

from tracer.marking import words
from tracer.marking.book import Book, Couple
from tracer.marking.members import Member
from tracer.marking.reading.crossover.couples import Mating, Pairing
from tracer.marking.reading.crossover.cuts import Cut, Cuts
from tracer.marking.reading.crossover.nearest import by_other_books, nearest_crossing
from tracer.marking.reading.cues import cues_of
from tracer.marking.reading.draws import says_none
from tracer.marking.reading.listings.copies import unseen_mutation
from tracer.marking.reading.mutation.details import struck
from tracer.marking.reading.mutation.mutations import NO_POSITION, mutant_slot
from tracer.marking.reading.mutation.strike import Strike, positions_slot
from tracer.marking.slots import Slot
from tracer.model.events import Value
from tracer.notation.rules import Rule
from tracer.operators.crossover.base import Crossover
from tracer.operators.crossover.blending import Blending
from tracer.sheets.figures import Figure
from tracer.sheets.series import Field, Series

NO_SHAPE = "some crossover gives it, but no site or mask is written"


def write_children(
    book: Book, targets: Sequence[Field], pairing: Pairing, cuts: Cuts, strikes: dict[Figure, Strike]
) -> None:
    """`strikes` are for children that are written only after their mutation."""
    _enter_generation(book, pairing)
    own, series, made = book.round, targets[0].series, dict[Figure, Member]()
    own.crossed_at = own.crossed_at or len(book.behind)
    _take_pairing(book, pairing)
    for mating, cut in zip(pairing.matings, cuts.each, strict=True):
        _take_draws(book, series, mating, cut)
        made |= _cross(book, mating, cut, pairing.continues, strikes, targets)
    in_order = (each.figures[row] for row in range(len(series)) for each in targets)
    for figure in (each for each in in_order if each and each in made):
        if figure in strikes:
            own.mutations[len(own.children)] = strikes[figure].positions or ()
        else:
            _doubt_if_mutated(book, targets[0], figure, is_plainly_crossed=pairing.is_own or cuts.is_sure)
        own.children.append(made[figure])
    if "crossover-draw" in pairing.inputs:  # then each row is a member of the pool
        own.paired += len(made)
    elif not pairing.continues:
        own.paired += sum(1 + mating.is_crossed for mating in pairing.matings)
    own.shows_mutation |= bool(strikes)
    own.cited, own.following = set(), []
    while book.passing_names:
        book.names.pop(book.passing_names.pop(), None)
    book.list_together(own.children)


def _doubt_if_mutated(book: Book, target: Field, figure: Figure, is_plainly_crossed: bool) -> None:
    role = cues_of(book, target).string_role
    if role == "mutated" and not words.mentions(words.CROSSOVER, target.heading):
        book.doubt(figure, NO_POSITION)
    elif not (is_plainly_crossed or figure.cuts or role == "child"):
        book.doubts[figure] = partial(unseen_mutation, book, book.round)


def _take_pairing(book: Book, pairing: Pairing) -> None:
    for role, figures in pairing.inputs.items():
        book.take_as_input(figures, role)
    book.round.tests += [figure.numbers[0].value for figure in pairing.inputs.get("crossover-draw", ())]
    rule = Rule("mate", lambda mate: mate, lambda _: "by the draws that are below the rate", str)
    for figure, mate in pairing.mates.items():
        written = "none" if says_none([figure]) else str(figure.whole) if figure.whole else None
        book.write(figure, "mate", book.graph.slot(rule, "none" if mate is None else str(mate + 1)), written)


def _enter_generation(book: Book, pairing: Pairing) -> None:
    own, parents = book.round, [parent for mating in pairing.matings for parent in mating.parents]
    following = book.next_population()
    origins = {member.origin for member in own.members}
    if following and not pairing.continues:
        are_new = [parent.origin not in origins and following.own_place(parent) for parent in parents]
        if any(are_new):
            book.breed_from(following)
    book.round.is_open = False
    for figure in filter(None, (parent.figure for parent in parents)):
        is_only_a_parent = figure in book.references or len(own.members) < 3
        if book.marks[figure].role == "chromosome" and is_only_a_parent:
            book.marks[figure].role = "parent"


def _take_draws(book: Book, series: Series, mating: Mating, cut: Cut) -> None:
    book.take_as_input([cut.draw] if cut.draw else [], "crossover-draw")
    for figure in cut.figures if cut.shape is not None or cut.draw else ():
        if figure in book.slot_of:  # a string that nothing had explained
            book.marks[figure].role = "mask"
            book.doubts.pop(figure, None)
            book.round.members = [member for member in book.round.members if member.figure is not figure]
        book.used_draws.add(figure)
        book.take_as_input([figure], cut.role)
    # The second row of a pair may give its draws again.
    given = {
        (figure.cell.column, figure.text): book.marks[figure].role for figure in (*cut.figures, cut.draw) if figure
    }
    for figure in (figure for row in mating.rows for figure in series.records[row] if book.is_free(figure)):
        if figure.is_in_table and (role := given.get((figure.cell.column, figure.text))):
            book.take_as_input([figure], role)


def _cross(
    book: Book, mating: Mating, cut: Cut, continues: bool, strikes: dict[Figure, Strike], targets: Sequence[Field]
) -> dict[Figure, Member]:
    crossover, own = mating.crossover(book), book.round
    nearest = nearest_crossing(book, mating, cut, strikes)
    shape, is_exchanged = nearest.shape, nearest.is_exchanged
    if continues:
        couple = own.couples[-1]
        is_exchanged = couple.children[0].parent is not mating.parents[0]
        shape = couple.seen if couple.shape is None and couple.seen is not None else shape
    else:
        couple = Couple(mating.parents, cut.shape, shape, cut.draw.numbers[0].value if cut.draw else None)
        couple.crossover = crossover
        own.couples += [couple] * mating.is_crossed
    parents = mating.parents[:: -1 if is_exchanged else 1]
    preface = "" if cut.shape is not None else "(no draw is written; the nearest gives) "
    made = {}
    for side, figure in enumerate(mating.children):
        if figure is None:
            continue
        first, second = parents[side], parents[1 - side]
        child_by = partial(child_of, shape, side != is_exchanged)
        rule = Rule("child", partial(child_by, crossover), lambda a, b: preface + crossover.in_words(a, b, shape), str)
        slot: Slot = book.graph.slot(rule, first.genes, second.genes)
        slot.other_ways = [book.graph.step(partial(child_by, each), *slot.inputs) for each in crossover.coarser()]
        if cut.shape is not None:
            slot.mistakes = partial(crossover.usual_mistakes, first.written or "", second.written or "", shape)
            slot.variants = partial(by_other_books, book, mating, shape)
        elif isinstance(crossover, Blending):  # books let a mix range too widely for any child to be impossible
            book.doubt(figure, "no mix is written for it")
        else:
            book.undrawn[figure] = NO_SHAPE
        if couple.children and not strikes:  # one wrong cut spoils both children, and counts once
            slot.other_ways.append(
                book.graph.step(partial(sibling_of, crossover), second.genes, first.genes, couple.children[0].genes)
            )
        if figure in strikes and strikes[figure].positions is None:
            book.doubt(figure, NO_POSITION)
        elif figure in strikes:
            slot = _mutated(book, slot, strikes[figure], figure)
        made[figure] = child = book.new_member(
            figure, "child2" if len(targets) > 1 and figure in targets[1].rows else "child", slot
        )
        child.parent, child.mate = first, second if mating.is_crossed else None
        couple.children.append(child)
    return made


def child_of(shape: Value, is_second: bool, crossover: Crossover, own: str, mate: str) -> str:
    return crossover.child_by_hand((mate, own) if is_second else (own, mate), shape, is_second)


def _mutated(book: Book, child: Slot, strike: Strike, figure: Figure) -> Slot:
    found = struck(book, strike, child.as_written, figure)
    book.take_as_input(found.figures, "detail")
    if not found.is_drawn:
        book.undrawn[figure] = NO_POSITION
    return mutant_slot(book, child, positions_slot(book, strike), found)


def sibling_of(crossover: Crossover, own: str, mate: str, child: str) -> str | None:
    """Only of a child that some crossing gives. One with a gene from neither parent says nothing of the other."""
    other = crossover.sibling(own, mate, child)
    is_a_crossing = any(
        not crossover.encoding.distance(child, crossover.by_hand(own, mate, each))
        for each in crossover.shapes_that_could_give([own, mate], child)
    )
    return other if is_a_crossing else None
