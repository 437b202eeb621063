"""Survival that goes by the scores alone: children replace the worst members, or everyone is ranked."""

from collections import Counter
from collections.abc import Sequence

from tracer.notation.figures import fixed
from tracer.notation.rules import Rule
from tracer.operators.survival.base import Replacement
from tracer.operators.survival.best_of_all import ranking
from tracer.operators.survival.replace_worst import with_children_at, worst_places
from tracer.verify.book import Book
from tracer.verify.cells import folded
from tracer.verify.members import Group, Member
from tracer.verify.offers import Offer, take
from tracer.verify.sheet import SheetColumn, SheetTable
from tracer.verify.slots import Lookup, Slot


def _children(book: Book) -> list[Member]:
    """Without the spare one that an odd number leaves."""
    wanted = book.scenario.ga.children
    return book.brood[:wanted] if len(book.brood) == wanted + 1 else book.brood


def _scores(book: Book, members: Sequence[Member]) -> Slot:
    sign = book.problem.sign
    return book.graph.step(lambda *fitness: tuple(sign * each for each in fitness), *(m.fitness for m in members))


def replaced_population(book: Book, listed: Sequence[str | None]) -> list[Member] | None:
    """The population that should be `listed` next, if such a rule makes it."""
    rule, earlier, children = book.plan.survival, book.population, _children(book)
    if not earlier or len(listed) != len(earlier) or book.stage == "survivor":
        return None
    everyone, following = [*earlier.members, *children], book.following
    if not following:
        if not isinstance(rule, Replacement) or Counter(listed) == Counter(child.written for child in children):
            return None
        is_listed = _listed_copies([*children, *earlier.members], listed)

        def by_hand(old: Sequence[float], young: Sequence[float]) -> tuple[int, ...]:
            # Books break ties in different ways, so among equals those that the sheet lists come first.
            old_keys, young_keys = zip(old, is_listed[len(young) :], strict=True), zip(young, is_listed, strict=False)
            return tuple(rule.by_hand(list(old_keys), list(young_keys)))

        following = book.graph.step(by_hand, _scores(book, earlier.members), _scores(book, children))
    # A damaged table of survival may name children that the sheet does not have.
    is_known = following.as_written and max(following.as_written) < len(everyone)
    if not is_known or not all(each.has_bits for each in everyone):
        return None
    members, sources = [], [each.bits for each in everyone]
    for place in range(len(earlier)):
        source = book.graph.step(lambda found, at: found[at] + 1, following, place)
        twin = everyone[source.as_written - 1]
        members.append(book.member(None, Lookup(book.graph, source, sources, "survivor"), twin))
    return members


def _listed_copies(members: Sequence[Member], listed: Sequence[str | None]) -> list[bool]:
    left, found = Counter(listed), []
    for member in members:
        found.append(left[member.written] > 0)
        left[member.written] -= 1
    return found


def mark_replacement_table(table: SheetTable, book: Book) -> bool:
    """False unless the table has the very headings that such a rule gives its own."""
    headings = [folded(column.heading) for column in table.columns]
    for rule in book.survivals:
        if isinstance(rule, Replacement) and headings == [folded(column.heading) for column in rule.columns]:
            for column, own in zip(table.columns, rule.columns, strict=True):
                column.read_as(column.role or own.role, "heading")
                if own.kind == "label":
                    column.take_as_input()
            (_ranked if rule.judges_members else _replacing)(table, book)
            return True
    return False


def _write(column: SheetColumn | None, slots: Sequence[Slot]) -> None:
    if column and column.role != "ignore":
        take(column, Offer(column.role or "", tuple), "heading", slots)


def _write_fitness(table: SheetTable, after: SheetColumn, members: Sequence[Member]) -> None:
    column = table.columns[table.columns.index(after) + 1]
    _write(column, [member.fitness for member in members])
    column.of = after.heading


def _as_bred(book: Book, column: SheetColumn, earlier: Sequence[Member]) -> list[Member]:
    strict = book.stage == "mutated" or book.scenario.ga.mutation_rate == 0
    if strict and len(earlier) == len(column.cells):
        return [book.copy(cell, each, "as listed before") for cell, each in zip(column.cells, earlier, strict=True)]
    return book.relist(column, earlier, "as listed before", strict=False)


def _replacing(table: SheetTable, book: Book) -> None:
    own, theirs, earlier = table.column("child"), table.column("replaced"), book.population
    if not own or not theirs:
        return
    children = _as_bred(book, own, _children(book))
    _write_fitness(table, own, children)
    if not earlier or table.size > len(earlier):
        _write_fitness(table, theirs, list(map(book.member, theirs.cells)))
        return
    worst = book.graph.step(lambda scores: tuple(worst_places(scores, table.size)), _scores(book, earlier.members))
    rule = Rule("member", lambda found, at: found[at], lambda found, at: f"number {at + 1} of the {len(found)} worst")
    places = [earlier.or_its_equal(book.graph.slot(rule, worst, at)) for at in range(table.size)]
    for place in places:  # which child takes which of those places changes nothing but the order
        place.other_ways += [book.graph.slot(rule, worst, at) for at in range(table.size)]
    _write(table.column("replaced-member"), places)
    leaving = [_member_at(book, earlier, place, theirs, row) for row, place in enumerate(places)]
    _write_fitness(table, theirs, leaving)
    book.brood, book.stage = children, "mutated"
    book.following = book.graph.step(
        lambda found: tuple(with_children_at([int(each) for each in found], len(earlier))), book.graph.pack(places)
    )


def _member_at(book: Book, group: Group, place: Slot, column: SheetColumn, row: int) -> Member:
    bits = Lookup(book.graph, place, [each.bits for each in group.members], "replaced")
    return book.member(column.cells[row], bits)


def _ranked(table: SheetTable, book: Book) -> None:
    column, earlier = table.column("candidate"), book.population
    if not column:
        return
    size = len(earlier) if earlier else book.scenario.ga.population
    everyone = _as_bred(book, column, [*earlier.members, *_children(book)] if earlier else [])
    _write_fitness(table, column, everyone)
    scores = _scores(book, everyone)
    order = book.graph.step(lambda found: tuple(ranking(found[:size], found[size:])), scores)
    ranks = [_rank(book, order, scores, at) for at in range(table.size)]
    _write(table.column("rank"), ranks)
    goes_on = Rule("kept", lambda rank: "yes" if rank <= size else "no", lambda rank: f"{rank:g} against {size}", str)
    verdicts = table.column("verdict")
    for cell, rank in zip(verdicts.cells if verdicts else (), ranks, strict=False):
        book.graph.slot(goes_on, rank).write(cell, None if cell.yes is None else "yes" if cell.yes else "no")
    if earlier and table.size > size:
        book.brood, book.stage = everyone[size:], "mutated"
        book.following = book.graph.step(
            lambda found: tuple(sorted(range(len(found)), key=found.__getitem__)[:size]), book.graph.pack(ranks)
        )


def _rank(book: Book, order: Slot, scores: Slot, at: int) -> Slot:
    def words(_: object, found: Sequence[float]) -> str:
        return f"the place of {fixed(book.problem.sign * found[at])} among all {len(found)}, best first"

    slot = book.graph.slot(Rule("rank", lambda found, _: found.index(at) + 1, words), order, scores)
    if known := scores.true:  # books break ties in different ways
        better = sum(score > known[at] for score in known)
        slot.other_ways = [book.graph.input(better + tied) for tied in range(1, known.count(known[at]) + 1)]
    return slot
