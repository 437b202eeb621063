"""Children from parents."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from tracer.marking import words
from tracer.marking.book import Book, Couple
from tracer.marking.members import Member
from tracer.marking.reading.couples import Mating, Pairing, pairings
from tracer.marking.reading.cues import LIKELY, cues_of, is_of_mutation
from tracer.marking.reading.cuts import UNCROSSED, Cut, Cuts, cut_sources
from tracer.marking.reading.draws import says_none
from tracer.marking.reading.evidence import Fit, Option, sampled, string_fit
from tracer.marking.reading.listings import unseen_mutation
from tracer.marking.reading.mutations import mutant_slot
from tracer.marking.reading.naming import later_strings
from tracer.marking.reading.strikes import Strike, positions_slot, strike_sources
from tracer.marking.slots import Slot
from tracer.model.events import Value
from tracer.notation.rules import Rule
from tracer.sheets.figures import ARROW, Figure, Kind
from tracer.sheets.series import LIST_GAP, Field, Series

NO_SHAPE = "some crossover gives it, but no site or mask is written"


class Nearest(NamedTuple):
    """The crossing of one pair that comes nearest to its written children."""

    fits: list[Fit]
    made: list[str]
    shape: Value
    is_exchanged: bool  # the two children are written the other way round


class Weighed(NamedTuple):
    evidence: float
    fitting: int  # children
    strikes: dict[Figure, Strike]  # where the children are written only after their mutation


def crossing_options(book: Book, target: Field) -> Iterator[Option]:
    series, cues, said = target.series, cues_of(book, target), _said(book, target)
    if _stands_as_a_parent(book, target):
        return
    later = target.to_the_right
    seconds = [each for each in later if book.is_free(each) and _holds_children(book, each)][:2]
    for targets in ([target], *([target, each] for each in seconds)):
        against_second = 3 * min(cues_of(book, targets[-1]).for_string("child"), 0) if len(targets) > 1 else 0
        for pairing in pairings(book, targets):
            parents = [parent for mating in pairing.matings for parent in mating.parents]
            is_a_mutation = is_of_mutation(target) and not pairing.is_own and cues.string_role != "child"
            is_lopsided = len(targets) > 1 and not all(all(mating.children) for mating in pairing.matings)
            if is_a_mutation or is_lopsided or not all(parent.written for parent in parents):
                continue
            are_children = cues.string_role == "mutated" and book.round.child_at(parents[0]) is not None
            for cuts in cut_sources(book, series, pairing) if not are_children else ():
                if said < -LIKELY and cues.is_headed and not any(cut.figures for cut in cuts.each):
                    continue  # parents are also what some crossing of their children gives
                found = _weigh(book, targets, pairing, cuts)
                is_guessed = not cuts.is_sure and any(cut.figures for cut in cuts.each)
                if found.fitting or not target.filled or (not is_guessed and (pairing.is_own or said > 0)):
                    evidence = (
                        found.evidence
                        - 2 * LIKELY * _says_nothing(book, pairing, cuts)
                        + said
                        + against_second
                        + pairing.prior
                        + cuts.prior
                    )
                    is_a_guess = not pairing.is_own and said <= 0 and all(cut.shape is None for cut in cuts.each)
                    yield Option(
                        evidence - 2 * is_a_guess, partial(_commit, book, targets, pairing, cuts, found.strikes)
                    )


def _stands_as_a_parent(book: Book, target: Field) -> bool:
    """As A and B do in `A × B → C, D`, and A does in `A → C`."""
    cues, cell, later = cues_of(book, target), target.first.cell, later_strings(target)
    if cues.is_headed or cues.forced or cues.string_role == "child" or not later:
        return False
    is_first = not any(target in later_strings(each) for each in target.series.fields if each.first.genes)
    leads_on = later[0].first.cell is cell and ARROW.search(cell.plain, target.first.end, later[0].first.start)
    return len(later) > 1 or (is_first and bool(leads_on))


def _says_nothing(book: Book, pairing: Pairing, cuts: Cuts) -> bool:
    """Copies of members that stand elsewhere, with no draw, are no sign of a crossing."""
    pairs = ((book.genes(child), mating.parents) for mating in pairing.matings for child in mating.children if child)
    are_copies = all(genes in (first.written, second.written) for genes, (first, second) in pairs)
    has_a_draw = any(cut.draw or (cut.figures and book.is_free(cut.figures[0])) for cut in cuts.each)
    is_due = len(book.round.children) < book.plan.ga.children and any(cut.shape is not None for cut in cuts.each)
    return are_copies and not pairing.is_own and not has_a_draw and not is_due


def _said(book: Book, target: Field) -> float:
    cues, beside = cues_of(book, target), [book.member_of.get(figure) for figure in target.series.records[0]]
    said = cues.for_string("child") if cues.string_role != "mutated" or cues.forced else 0.0
    is_crossed_already = any(member and member.parent and member.parent in beside for member in beside)
    is_something_else = cues.string_role in ("parent", "survivor", "elite") or is_of_mutation(target)
    return said - 2 * LIKELY * is_something_else - 2 * LIKELY * is_crossed_already


def _holds_children(book: Book, field: Field) -> bool:
    return (any(map(book.genes, field.filled)) and field.first.kind is Kind.STRING) or (
        not field.filled and cues_of(book, field).string_role == "child"
    )


def _shapes(book: Book, mating: Mating, cut: Cut) -> list[Value]:
    if cut.shape is not None:
        return [cut.shape]
    first, second = (parent.written or "" for parent in mating.parents)
    written = filter(None, map(book.genes, mating.children))
    pairs = ((first, second), (second, first))
    found = [
        shape
        for child in written
        for pair in pairs
        for shape in book.plan.crossover.shapes_that_could_give(pair, child)
    ]
    return list({str(shape): shape for shape in (UNCROSSED, *found)}.values())


def _nearest(book: Book, mating: Mating, cut: Cut, strikes: Mapping[Figure, Strike]) -> Nearest:
    crossover, mutation = book.plan.crossover, book.plan.mutation
    first, second = (parent.written or "" for parent in mating.parents)
    positions = [strikes[each].positions if each in strikes else None for each in mating.children]
    written = list(map(book.genes, mating.children))
    may_exchange = book.plan.pairing.per_pair == 2 or all(mating.children)
    found = []
    for shape in _shapes(book, mating, cut):
        both = [crossover.by_hand(first, second, shape), crossover.by_hand(second, first, shape)]
        for is_exchanged in (False, True) if may_exchange else (False,):
            ordered = zip(both[:: -1 if is_exchanged else 1], positions, strict=True)
            made = [mutation.by_hand(child, own) if own else child for child, own in ordered]
            slips = [book.encoding.distance(own, due) for own, due in zip(written, made, strict=True) if own]
            found.append(((sum(map(bool, slips)), is_exchanged, sum(slips), slips[:1]), made, shape))
    (_, is_exchanged, _, _), made, shape = min(found, key=lambda each: each[0])
    fits = [string_fit(book, figure, [each]) for figure, each in zip(mating.children, made, strict=True)]
    return Nearest(fits, made, shape, is_exchanged)


def _evidence(book: Book, pairing: Pairing, cuts: Cuts, strikes: dict[Figure, Strike], fields: int) -> Weighed:
    crossover, distance = book.plan.crossover, book.encoding.distance
    sums, fitting, siblings = [0.0, 0.0], 0, 0
    tried = sampled(len(pairing.matings))
    for at in tried:
        mating, cut = pairing.matings[at], cuts.each[at]
        nearest, parents = _nearest(book, mating, cut, strikes), [parent.written or "" for parent in mating.parents]
        first, second = map(book.genes, mating.children)
        own = [fit.evidence for fit in nearest.fits]
        is_one_slip = (
            first and not any(fit.fits for fit in nearest.fits) and crossover.sibling(*parents, first) == second
        )
        if cuts.is_sure and is_one_slip:
            own[1] = book.encoding.information - 1  # one wrong cut spoils both children, and counts once
        is_free = cut.shape is None and (first or second) and not pairing.continues
        price = crossover.freedom(parents) if is_free else 0
        sums = [total + each - price / 2 for total, each in zip(sums, own, strict=True)]
        siblings += (
            not (first and second)
            or _are_listed_together(mating)
            or distance(second, nearest.made[1]) <= distance(second, first)
        )
        fitting += sum(fit.fits for fit in nearest.fits)
    sums = [each * len(pairing.matings) / len(tried) for each in sums]
    if fields == 1:
        return Weighed(sum(sums), fitting, strikes)
    # Other readings are of one field. So two side by side count as the better, unless the second is a mutant of the first.
    return Weighed(max(sums) + 0.1 * min(*sums, 10) + (1 if siblings > len(tried) / 2 else -LIKELY), fitting, strikes)


def _are_listed_together(mating: Mating) -> bool:
    """As in `gives A and B`."""
    first, second = mating.children
    return bool(first and second and first.cell is second.cell and LIST_GAP.fullmatch(second.before))


def _weigh(book: Book, targets: Sequence[Field], pairing: Pairing, cuts: Cuts) -> Weighed:
    """A sheet may show each child only after its mutation."""
    plain, target = _evidence(book, pairing, cuts, {}, len(targets)), targets[0]
    series, figures = target.series, [each for mating in pairing.matings for each in mating.children if each]
    is_last = not any(each.first.kind is Kind.STRING for each in target.to_the_right)
    if not is_last or len(targets) > 1 or any(cut.shape is None for cut in cuts.each) or any(f.cuts for f in figures):
        return plain
    found, rows, first = [plain], [target.rows[figure] for figure in figures], len(book.round.children)
    taken = {figure for cut in cuts.each for figure in (*cut.figures, cut.draw)}
    for strikes in strike_sources(book, series, rows, range(first, first + len(rows))):
        draws = [figure for each in strikes.each for figure in (*each.figures, *each.draws)]
        if strikes.is_a_guess or not all(map(book.is_free, draws)) or taken.intersection(draws):
            continue
        if strikes.is_own and strikes.is_sure:
            found = [each for each in found if each is not plain]
        elif plain.fitting >= len(target.filled):
            continue
        is_said = strikes.is_sure and (strikes.is_own or len(rows) > 1)
        own = _evidence(book, pairing, cuts, dict(zip(figures, strikes.each, strict=True)), 1)
        found.append(own._replace(evidence=own.evidence + min(strikes.prior / 10, 1) - LIKELY * (not is_said)))
    return max(found, key=lambda each: each.evidence)


def _commit(book: Book, targets: Sequence[Field], pairing: Pairing, cuts: Cuts, strikes: dict[Figure, Strike]) -> None:
    _enter_generation(book, pairing)
    own, made = book.round, {}
    own.crossed_at = own.crossed_at or len(book.behind)
    for role, figures in pairing.inputs.items():
        book.take_as_input(figures, role)
    own.tests += [figure.numbers[0].value for figure in pairing.inputs.get("crossover-draw", ())]
    for figure, mate in pairing.mates.items():
        rule = Rule("mate", lambda mate: mate, lambda _: "by the draws that are below the rate", str)
        written = "none" if says_none([figure]) else str(figure.whole) if figure.whole else None
        book.write(figure, "mate", book.graph.slot(rule, "none" if mate is None else str(mate + 1)), written)
    for mating, cut in zip(pairing.matings, cuts.each, strict=True):
        _take_draws(book, targets[0].series, mating, cut)
        made |= _cross(book, mating, cut, pairing.continues, strikes, targets)
    for figure in (
        figure for row in range(len(targets[0].series)) for each in targets if (figure := each.figures[row]) in made
    ):
        if figure in strikes:
            own.mutations[len(own.children)] = strikes[figure].positions or ()
        own.children.append(made[figure])
        is_plainly_crossing = (
            pairing.is_own or figure.cuts or cuts.is_sure or cues_of(book, targets[0]).string_role == "child"
        )
        if (
            figure not in strikes
            and cues_of(book, targets[0]).string_role == "mutated"
            and not words.mentions(words.CROSSOVER, targets[0].heading)
        ):
            book.doubts[figure] = lambda: "no draw or position is written for its mutation"
        elif figure not in strikes and not is_plainly_crossing:
            book.doubts[figure] = partial(unseen_mutation, book, own)
    is_pool_in_rows = "crossover-draw" in pairing.inputs
    own.paired += (
        len(made)
        if is_pool_in_rows
        else sum(1 + mating.is_crossed for mating in pairing.matings) * (not pairing.continues)
    )
    own.shows_mutation |= bool(strikes)
    own.cited, own.following = {}, []
    for name in book.passing_names:
        book.names.pop(name, None)
    book.passing_names = set()
    book.list_together(own.children)


def _enter_generation(book: Book, pairing: Pairing) -> None:
    own, parents = book.round, [parent for mating in pairing.matings for parent in mating.parents]
    following = book.next_population()
    origins = {member.origin for member in own.members}
    if following and not pairing.continues:
        are_new = [parent.origin not in origins and following.own_place(parent) for parent in parents]
        if any(are_new):
            book.breed_from(following)
    book.round.is_open = False
    for parent in parents:
        if (
            parent.figure
            and book.marks[parent.figure].role == "chromosome"
            and (parent.figure in book.references or len(own.members) < 3)
        ):
            book.marks[parent.figure].role = "parent"


def _take_draws(book: Book, series: Series, mating: Mating, cut: Cut) -> None:
    book.take_as_input([cut.draw] if cut.draw else [], "crossover-draw")
    for figure in cut.figures if cut.shape is not None or cut.draw else ():
        if figure in book.slot_of:  # a string that nothing had explained
            book.marks[figure].role = "mask"
            book.doubts.pop(figure, None)
            book.round.members = [member for member in book.round.members if member.figure is not figure]
        book.memo.setdefault("masks used", set()).add(figure)
        book.take_as_input([figure], cut.role)
    # The second row of a pair may give its draws again.
    given = {
        (figure.cell.column, figure.text): book.marks[figure].role for figure in (*cut.figures, cut.draw) if figure
    }
    for figure in (figure for row in mating.rows for figure in series.records[row] if book.is_free(figure)):
        if figure.cell.column is not None and (role := given.get((figure.cell.column, figure.text))):
            book.take_as_input([figure], role)


def _cross(
    book: Book, mating: Mating, cut: Cut, continues: bool, strikes: dict[Figure, Strike], targets: Sequence[Field]
) -> dict[Figure, Member]:
    crossover, own = book.plan.crossover, book.round
    _, _, shape, is_exchanged = _nearest(book, mating, cut, strikes)
    if continues:
        couple = own.couples[-1]
        is_exchanged = couple.children[0].parent is not mating.parents[0]
        shape = couple.seen if couple.shape is None and couple.seen is not None else shape
    else:
        couple = Couple(mating.parents, cut.shape, shape, cut.draw.numbers[0].value if cut.draw else None)
        own.couples += [couple] * mating.is_crossed
    parents = mating.parents[:: -1 if is_exchanged else 1]
    preface = "" if cut.shape is not None else "(no draw is written; the nearest gives) "
    rule = Rule(
        "child", partial(crossover.by_hand, shape=shape), lambda a, b: preface + crossover.in_words(a, b, shape), str
    )
    made = {}
    for side, figure in enumerate(mating.children):
        if figure is None:
            continue
        first, second = parents[side], parents[1 - side]
        slot: Slot = book.graph.slot(rule, first.genes, second.genes)
        if cut.shape is not None:
            slot.mistakes = partial(crossover.usual_mistakes, first.written or "", second.written or "", shape)
        else:
            book.undrawn[figure] = NO_SHAPE
        if couple.children and not strikes:  # one wrong cut spoils both children, and counts once
            slot.other_ways.append(
                book.graph.step(partial(_sibling, book), second.genes, first.genes, couple.children[0].genes)
            )
        if figure in strikes and strikes[figure].positions is None:
            book.doubts[figure] = lambda: "no draw or position is written for its mutation"
        elif figure in strikes:
            slot = mutant_slot(book, slot, positions_slot(book, strikes[figure]))
        made[figure] = child = book.new_member(
            figure, "child2" if len(targets) > 1 and figure in targets[1].rows else "child", slot
        )
        child.parent, child.mate = first, second if mating.is_crossed else None
        couple.children.append(child)
    return made


def _sibling(book: Book, own: str, mate: str, child: str) -> str | None:
    """Only of a child that some crossing gives. One with a gene from neither parent says nothing of the other."""
    crossover = book.plan.crossover
    other = crossover.sibling(own, mate, child)
    is_a_crossing = any(
        crossover.by_hand(own, mate, each) == child for each in crossover.shapes_that_could_give([own, mate], child)
    )
    return other if is_a_crossing else None
