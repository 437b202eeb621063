"""The next population as a whole."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from tracer.marking.book import Book
from tracer.marking.members import Group, Member
from tracer.marking.reading.cues import cues_of
from tracer.marking.reading.evidence import Option, mostly
from tracer.marking.reading.listings.copies import copy_option, doubt_if_mutated_unseen, write_copies
from tracer.marking.reading.mutation.details import struck
from tracer.marking.reading.mutation.mutations import mutant_slot, mutate
from tracer.marking.reading.mutation.strike import Strike, Strikes, positions_slot
from tracer.marking.reading.mutation.strike_sources import strike_sources
from tracer.marking.reading.survival.survivors import better_of
from tracer.marking.slots import Lookup, Slot
from tracer.operators.survival.base import Replacement
from tracer.sheets.figures import Kind
from tracer.sheets.series import Field, Series

Candidate = tuple[Sequence[Member], float]  # a next population, with its prior


def _stands_alone(book: Book, target: Field) -> bool:
    """Whether no other step shares its records, unless that is the next selection."""
    others = [each for each in target.series.fields if each is not target]
    has_strings = any(each.first.kind is Kind.STRING and not cues_of(book, each).has("member") for each in others)
    has_a_wheel = any(cues_of(book, each).has("share", "cumulative", "spin") for each in target.series.fields)
    return (has_a_wheel or not has_strings) and not any(each.first in book.member_of for each in others)


def next_population_options(book: Book, target: Field) -> Iterator[Option]:
    own, cues, count = book.round, cues_of(book, target), len(target.present)
    is_as_large = count == len(own.members) if own.members else count >= len(own.children) - 1
    if not (own.children and count > 1 and is_as_large and _stands_alone(book, target)):
        return
    least = -4 if cues.string_role == "parent" else 0
    said = max(cues.for_string("chromosome"), cues.for_string("survivor"), least) + 0.5
    written = list(map(book.genes, target.present))
    for members, prior in _candidates(book, own.children, written):
        yield from copy_option(book, target, members, said + prior, partial(_commit, book, target), any_order=True)
    # A mutation that is only described shows its effect here.
    for strikes in _described_mutations(book, target):
        mutants = [_mutant(book, child, strike) for child, strike in zip(own.children, strikes.each, strict=True)]
        for members, prior in _candidates(book, mutants, written):
            commit = partial(_commit_with_mutation, book, target, strikes, mutants)
            yield from copy_option(book, target, members, said + prior + strikes.prior - 2, commit, any_order=True)


def implied_population(book: Book) -> Group | None:
    """Those who go on by a rule of the scores alone, while the sheet has not listed them."""
    own, rule, population = book.round, book.plan.survival, book.population
    is_due = population and own.children and not (own.following or own.survivors or own.next_order)
    if not population or not is_due or not isinstance(rule, Replacement) or book.encoding.kind == "bit":
        return None
    if any(each.fitness.true is None for each in (*own.members, *own.children)):
        return None
    key = ("implied", *own.members, *own.children)
    return book.remembered(key, lambda: book.group_of(_replaced(book, rule, population, own.children, [])))


def _described_mutations(book: Book, target: Field) -> Iterator[Strikes]:
    count = len(book.round.children)
    if book.round.survivors:
        return
    nowhere = Series(target.series.passage, [[]] * count, [""] * count)
    for strikes in strike_sources(book, nowhere, range(count), range(count)):
        figures = [figure for each in strikes.each for figure in (*each.figures, *each.draws)]
        positions = [each.positions for each in strikes.each]
        if all(map(book.is_free, figures)) and any(positions) and None not in positions:
            pairs = zip(strikes.each, book.round.children, strict=True)
            if all(child.written and struck(book, strike, child.written, None).is_drawn for strike, child in pairs):
                yield strikes


def _mutant(book: Book, child: Member, strike: Strike) -> Member:
    """On trial: nothing of the book changes."""
    found = struck(book, strike, child.written or "", None)
    mutant = Member(book.graph, child.steps, mutant_slot(book, child.genes, book.graph.input(strike.positions), found))
    mutant.stand_for(child)
    return mutant


def _commit_with_mutation(
    book: Book, target: Field, strikes: Strikes, mutants: Sequence[Member], sources: Sequence[Member | None]
) -> None:
    made = {}
    for child, strike, trial in zip(list(book.round.children), strikes.each, mutants, strict=True):
        made[trial] = mutate(
            book, None, child, positions_slot(book, strike), struck(book, strike, child.written or "", None)
        )
    _commit(book, target, [made.get(each, each) if each else None for each in sources])


def _candidates(book: Book, children: Sequence[Member], written: Sequence[str | None]) -> Iterator[Candidate]:
    """The next population under the scenario's rule, and under those that it leaves room for."""
    own, rule, count, population = book.round, book.plan.survival, len(written), book.population
    wanted = book.plan.ga.children
    children = children[:wanted] if len(children) == wanted + 1 and wanted % 2 else children
    if own.next_order:
        yield _looked_up(book, [*own.members, *children], own.next_order, count), 2
        return
    if population and not own.survivors and population.is_evaluated:
        if "survival" in book.scheme.open_keys:
            yield from ((_replaced(book, each, population, children, written), -3) for each in book.replacements)
        elif isinstance(rule, Replacement):
            yield _replaced(book, rule, population, children, written), 2
        if isinstance(rule, Replacement):
            return
    going_on = own.survivors or ([better_of(book, child) for child in children] if rule.compares else children)
    yield from _filled_up(book, going_on, written)


def _filled_up(book: Book, children: Sequence[Member], written: Sequence[str | None]) -> Iterator[Candidate]:
    """The children, with the parents that were not crossed and with the elites."""
    own, planned, count = book.round, book.plan.survival.elites, len(written)
    is_open, missing = "survival" in book.scheme.open_keys, count - len(children)
    if missing in (0, -1):
        yield children[:count], -1 * bool(planned)
    uncrossed = own.unpaired
    if uncrossed and missing - len(uncrossed) in (len(own.elites), planned):
        children, missing = [*children, *uncrossed], missing - len(uncrossed)
        yield from [(children, 0.0)] * (not missing)
    kept = len(own.elites) or (missing if missing > 0 and is_open else planned)
    if not kept or not (book.population or own.elites):
        return
    elites = own.elites or _best(book, book.population, kept, written)
    has_a_spare_child = kept == missing + 1 and len(children) % 2 == 0 and missing >= 0
    if kept == missing or has_a_spare_child:
        for members in ([*elites, *children][:count], [*children[: count - kept], *elites]):
            yield members, 1 - 2 * is_open
    if missing <= 0 and None not in (child.fitness.true for child in children):
        # The elites take the worst children's places.
        yield [*elites, *_best(book, book.group_of(children), count - kept, written)], -1


def _is_listed(members: Sequence[Member], written: Sequence[str | None]) -> list[bool]:
    left, found = Counter(written), []
    for member in members:
        found.append(left[member.written] > 0)
        left[member.written] -= 1
    return found


def _scores(book: Book, members: Sequence[Member], listed: Sequence[bool]) -> Slot:
    """Books break ties in different ways, so among equals those that the sheet lists come first."""
    sign = book.problem.sign
    return book.graph.step(
        lambda *fitness: tuple((sign * f, flag) for f, flag in zip(fitness, listed, strict=True)),
        *(m.fitness for m in members),
    )


def _best(book: Book, group: Group | None, count: int, written: Sequence[str | None]) -> list[Member]:
    assert group
    scores = _scores(book, group.members, _is_listed(group.members, written))
    order = book.graph.step(lambda found: tuple(sorted(range(len(found)), key=found.__getitem__, reverse=True)), scores)
    return _looked_up(book, group.members, order, min(count, len(group)))


def _replaced(
    book: Book, rule: Replacement, population: Group, children: Sequence[Member], written: Sequence[str | None]
) -> list[Member]:
    listed = _is_listed([*children, *population.members], written)
    old, young = (
        _scores(book, population.members, listed[len(children) :]),
        _scores(book, children, listed[: len(children)]),
    )
    order = book.graph.step(lambda a, b: tuple(rule.by_hand(a, b)), old, young)
    return _looked_up(book, [*population.members, *children], order, len(population))


def _looked_up(book: Book, everyone: Sequence[Member], order: Slot, count: int) -> list[Member]:
    """`order` holds places among `everyone`, from 0."""
    found, genes = [], [each.genes for each in everyone]
    for at in range(count):
        place = book.graph.step(lambda places, at: places[at] + 1, order, at)
        member = Member(book.graph, book.scheme.steps, Lookup(book.graph, place, genes, "survivor"))
        if place.as_written and place.as_written <= len(everyone):
            member.origin = everyone[place.as_written - 1].origin
            member.resembles(everyone[place.as_written - 1])
        found.append(member)
    return found


def _commit(book: Book, target: Field, sources: Sequence[Member | None]) -> None:
    own = book.round
    cues = cues_of(book, target)
    members = write_copies(book, target, cues.forced or "chromosome", "as it was bred or kept", sources)
    bred = {child.origin for child in own.children}
    for figure, member, source in zip(target.present, members, sources, strict=True):
        if source and source.origin in bred and own.couples and not own.survivors:
            doubt_if_mutated_unseen(book, figure)
        elif member.origin not in bred:
            member.origin = member  # it is a member of the next generation now
    if mostly([member.origin in bred for member in members]) and len(members) == len(own.children):
        by_origin = {member.origin: member for member in members}
        own.children = [by_origin.get(child.origin, child) for child in own.children]
    own.following = members
    book.set_generation(members, own.number + 1)
    book.list_together(members)
