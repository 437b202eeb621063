"""Who goes on: each child against its parent, and the next population as a whole."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.members import Group, Member
from tracer.marking.reading.cues import LIKELY, cues_of, is_of_mutation
from tracer.marking.reading.evidence import Option, mostly, string_fit
from tracer.marking.reading.listings import copy_option, unseen_mutation, write_copies
from tracer.marking.reading.mutations import mutate
from tracer.marking.reading.strikes import Strikes, positions_slot, strike_sources
from tracer.marking.slots import Lookup, Slot
from tracer.notation.figures import compared
from tracer.notation.rules import Rule
from tracer.operators.survival.against_parent import WRONG_PARENT, Better
from tracer.operators.survival.base import Replacement
from tracer.sheets.figures import Kind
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
    slot.other_ways = [tie] * compares + [always if compares else contest] * (len(book.setting.survivals) > 1)
    slot.mistakes = partial(_against_the_mate, book, child, False)
    return slot


def _against_the_mate(book: Book, child: Member, as_genes: bool) -> Iterator[tuple[str, str | None]]:
    own, theirs = child.fitness.as_written, child.mate.fitness.as_written if child.mate else None
    if own is not None and theirs is not None and child.mate:
        wins = book.problem.sign * own >= book.problem.sign * theirs
        yield WRONG_PARENT, (child if wins else child.mate).written if as_genes else "yes" if wins else "no"


def _survivor_slot(book: Book, child: Member, parent: Member, decision: Slot) -> Slot:
    slot = book.graph.slot(_GOES_ON, decision, child.genes, parent.genes)
    if not decision.mark:
        slot.other_ways = [book.graph.slot(_GOES_ON, other, child.genes, parent.genes) for other in decision.other_ways]
        slot.mistakes = partial(_against_the_mate, book, child, True)
    return slot


def _contests(book: Book, series: Series) -> list[tuple[Member, Member]] | None:
    """Each record's child and parent."""
    lists = [
        [book.member_of.get(f) if f else None for f in each.figures] for each in series.fields if not each.first.name
    ]
    lists += [
        list(placed.members)
        for each in series.fields
        if (placed := book.placed.get(each)) and placed.members and not any(m and m.figure for m in placed.members)
    ]
    listed = [[each for each in members if each] for members in lists if all(members)]
    own = book.round

    def is_of_parents(members: Sequence[Member]) -> bool:
        figure = members[0].figure
        return (
            (book.marks[figure].role or "").startswith("parent")
            if figure
            else bool(book.memo.get(("parents", series)) is members[0])
        )

    parents = next(filter(is_of_parents, listed), None)
    others = [members for members in listed if members is not parents]
    if parents is None and len(others) == 2 and not own.couples:
        return list(zip(*others, strict=True))
    children = (
        others[-1] if others else own.children[: len(series)] if len(own.children) - len(series) in (0, 1) else []
    )
    if not children or not (parents or all(child.parent for child in children)):
        return None
    pairs = list(zip(children, parents or [child.parent or child for child in children], strict=True))
    for at, (child, _) in enumerate(pairs[: len(pairs) // 2 * 2]):
        child.mate = child.mate or (None if child.parent else pairs[at ^ 1][1])
    return pairs


def _compares(book: Book, contests: Sequence[tuple[Member, Member]], kept: Sequence[bool | None]) -> bool:
    """A sheet that plainly keeps the better of each is marked by that rule, whatever the scenario's."""
    if book.plan.survival.compares or len(book.setting.survivals) > 1:
        return book.plan.survival.compares
    due = [_decision(book, child, parent, True).as_written == "yes" for child, parent in contests]
    follows = sum(own == each for own, each in zip(kept, due, strict=True))
    return follows > kept.count(True) + ("survival" not in book.setting.open_keys)


def _note_the_rule(book: Book, compares: bool) -> None:
    if compares and not any(rule.compares for rule in book.setting.survivals):
        book.note(f'The sheet keeps {Better.title}, so it was checked as survival = "{Better.name}".')
        book.round.survival = Better.name


def read_verdicts(book: Book, field: Field) -> bool:
    """A column of words that says whether each child is kept."""
    contests = _contests(book, field.series)
    if not contests or None in field.figures:
        return False
    said = [words.yes_or_no(figure.text) for figure in field.present]
    compares = _compares(book, contests, [each and each == "yes" for each in said])  # type: ignore[misc]
    _note_the_rule(book, compares)
    decisions = [
        book.write(figure, "verdict", _decision(book, child, parent, compares), word, child)
        for figure, word, (child, parent) in zip(field.present, said, contests, strict=True)
    ]
    book.memo["decisions", field.series] = contests, decisions
    _go_on(
        book, [_survivor(book, None, *contest, decision) for contest, decision in zip(contests, decisions, strict=True)]
    )
    return True


def _survivor(book: Book, figure: object, child: Member, parent: Member, decision: Slot) -> Member:
    slot = _survivor_slot(book, child, parent, decision)
    member = book.new_member(figure, "survivor", slot if child.written and parent.written else None)  # type: ignore[arg-type]
    member.origin = child.origin if member.written == child.written else member
    return member


def _go_on(book: Book, survivors: Sequence[Member]) -> None:
    if len(survivors) >= len(book.round.children) - 1:
        book.round.survivors = list(survivors)


def survivor_options(book: Book, target: Field) -> Iterator[Option]:
    series, cues = target.series, cues_of(book, target)
    yield from _own_parents(book, target)
    yield from _next_population(book, target)
    contests, decisions = book.memo.get(("decisions", series)) or (_contests(book, series), None)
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
        string_fit(book, figure, _survivor_slot(book, *contest, slot).values())
        for figure, contest, slot in zip(target.present, contests, slots, strict=True)
    ]

    def commit() -> None:
        _note_the_rule(book, compares)
        rows = zip(target.present, contests, slots, strict=True)
        survivors = [_survivor(book, figure, *contest, slot) for figure, contest, slot in rows]
        _go_on(book, survivors)
        book.list_together(survivors)

    are_either = sum(genes in (c.written, p.written) for genes, (c, p) in zip(written, contests, strict=True))
    evidence = max(
        sum(fit.evidence for fit in fits),
        are_either * (book.encoding.information - 2) - LIKELY * (len(fits) - are_either),
    )
    yield Option(evidence + cues.for_string("survivor") + (2 if compares or decisions else -2), commit)


def _own_parents(book: Book, target: Field) -> Iterator[Option]:
    """Each child's parent, listed beside it to be compared."""
    beside = [
        each
        for each in target.series.fields
        if each is not target and each.first in book.member_of and not each.first.name
    ]
    children = [book.member_of.get(beside[-1].figures[row]) for row in target.rows.values()] if beside else []  # type: ignore[arg-type]

    def commit(parents: Sequence[Member | None]) -> None:
        members = write_copies(book, target, "parent", "the one that this child comes from", parents)
        for member, child in zip(members, children, strict=True):
            member.genes.mistakes = partial(list, [(WRONG_PARENT, child and child.mate and child.mate.written)])

    if children and all(child and child.parent for child in children) and not is_of_mutation(target):
        said = cues_of(book, target).for_string("parent")
        yield from copy_option(book, target, [child and child.parent for child in children], said + 3, commit)


# The next population.


def _next_population(book: Book, target: Field) -> Iterator[Option]:
    own, cues, count = book.round, cues_of(book, target), len(target.present)
    has_a_later_step = any(
        each.first.kind is Kind.STRING and not cues_of(book, each).has("member")
        for each in target.series.fields
        if each is not target
    )
    has_a_later_step &= not any(cues_of(book, each).has("share", "cumulative", "spin") for each in target.series.fields)
    has_a_later_step |= any(each.first in book.member_of for each in target.series.fields)
    if (
        not own.children
        or count < max(len(own.members) or len(own.children) - 1, 2)
        or count > len(own.members) > 0
        or has_a_later_step
    ):
        return
    said = (
        max(cues.for_string("chromosome"), cues.for_string("survivor"), 0 if cues.string_role != "parent" else -4) + 0.5
    )
    written = list(map(book.genes, target.present))
    for members, prior in _candidates(book, own.children, written):
        yield from copy_option(book, target, members, said + prior, partial(_commit, book, target), any_order=True)
    # A mutation that is only described shows its effect here.
    for strikes in _described_mutations(book, target):
        mutants = [
            _mutant(book, child, strike.positions) for child, strike in zip(own.children, strikes.each, strict=True)
        ]
        for members, prior in _candidates(book, mutants, written):
            commit = partial(_commit_with_mutation, book, target, strikes, mutants)
            yield from copy_option(book, target, members, said + prior + strikes.prior - 2, commit, any_order=True)


def _described_mutations(book: Book, target: Field) -> Iterator[Strikes]:
    count = len(book.round.children)
    if book.round.survivors:
        return
    nowhere = Series(target.series.passage, [[]] * count, [""] * count, fields=[])
    for strikes in strike_sources(book, nowhere, range(count), range(count)):
        figures = [figure for each in strikes.each for figure in (*each.figures, *each.draws)]
        if (
            all(map(book.is_free, figures))
            and any(each.positions for each in strikes.each)
            and None not in (each.positions for each in strikes.each)
        ):
            yield strikes


def _mutant(book: Book, child: Member, positions: tuple[int, ...] | None) -> Member:
    """On trial: nothing of the book changes."""
    mutation = book.plan.mutation
    mutant = Member(
        book.graph,
        child.steps,
        book.graph.slot(Rule("mutated", mutation.by_hand, mutation.in_words, str), child.genes, positions),
    )
    mutant.origin, mutant.parent, mutant.mate = child.origin, child.parent, child.mate
    return mutant


def _commit_with_mutation(
    book: Book, target: Field, strikes: Strikes, mutants: Sequence[Member], sources: Sequence[Member | None]
) -> None:
    made = {}
    for child, strike, trial in zip(list(book.round.children), strikes.each, mutants, strict=True):
        made[trial] = mutate(book, None, child, positions_slot(book, strike))
    _commit(book, target, [made.get(each, each) if each else None for each in sources])


def _candidates(
    book: Book, children: Sequence[Member], written: Sequence[str | None]
) -> Iterator[tuple[Sequence[Member], float]]:
    """The next population under the scenario's rule, and under those that it leaves room for."""
    own, rule, count, population = book.round, book.plan.survival, len(written), book.population
    wanted = book.plan.ga.children
    children = children[:wanted] if len(children) == wanted + 1 and wanted % 2 else children
    is_open = "survival" in book.setting.open_keys
    if book.memo.get(("following", own.number)):
        yield _looked_up(book, [*own.members, *children], book.memo["following", own.number], count), 2
        return
    if (
        population
        and count == len(population)
        and not own.survivors
        and None not in (slot.true for slot in population.fitness)
    ):
        for each in book.replacements if is_open else [rule] * isinstance(rule, Replacement):
            assert isinstance(each, Replacement)
            yield _replaced(book, each, population, children, written), -3 if is_open else 2
        if isinstance(rule, Replacement):
            return
    if own.survivors:
        children = own.survivors
    elif rule.compares:
        children = [
            _survivor(book, None, c, c.parent, _decision(book, c, c.parent, True)) if c.parent else c for c in children
        ]
    missing = count - len(children)
    if missing in (0, -1):
        yield children[:count], -1 * bool(rule.elites)
    uncrossed = own.pool[own.paired :]
    if (uncrossed and len(uncrossed) + len(own.elites) == missing) or 0 < len(uncrossed) + rule.elites == missing:
        children, missing = [*children, *uncrossed], missing - len(uncrossed)
        yield from [(children, 0.0)] * (not missing)
    kept = len(own.elites) or (missing if missing > 0 and is_open else rule.elites)
    if not kept or (not population and not own.elites):
        return
    elites = own.elites or _best(book, population, kept, written)
    if kept - missing in (0, len(children) % 2 == 0 and count > len(children) - 1 and 1):
        for members in ([*elites, *children][:count], [*children[: count - kept], *elites]):
            yield members, 1 - 2 * is_open
    if missing <= 0 and None not in (
        child.fitness.true for child in children
    ):  # the elites take the worst children's places
        best = _best(book, book.group_of(children), count - kept, written)
        yield [*elites, *best], -1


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
        member = Member(book.graph, book.setting.steps, Lookup(book.graph, place, genes, "survivor"))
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
            book.doubts.setdefault(figure, partial(unseen_mutation, book, own))
        elif member.origin not in bred:
            member.origin = member  # it is a member of the next generation now
    if mostly([member.origin in bred for member in members]) and len(members) == len(own.children):
        by_origin = {member.origin: member for member in members}
        own.children = [by_origin.get(child.origin, child) for child in own.children]
    own.following = members
    book.set_generation(members, own.number + 1)
    book.list_together(members)
