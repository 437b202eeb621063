"""Rows that list a population: where its members came from, and whether the start should have let them in."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import partial

from tracer.genes.bits.strings import as_bit_strings
from tracer.notation.figures import compared, fixed
from tracer.notation.rules import Rule
from tracer.scenario.build import threshold_bar
from tracer.verify.book import Book, share
from tracer.verify.cells import folded
from tracer.verify.members import Group, Member
from tracer.verify.offers import Offer, heading_fit, member_offers, place_columns, take, wheel_offers, written_value
from tracer.verify.replacing import replaced_population
from tracer.verify.sheet import SheetColumn, SheetTable
from tracer.verify.slots import Graph, Slot
from tracer.verify.surviving import survivor_of


def listed_population(table: SheetTable, book: Book, column: SheetColumn) -> Group:
    strings = book.strings(column)
    earlier = book.population
    if earlier and not book.brood and strings == [member.written for member in earlier.members]:
        members = [
            book.copy(cell, member) if member.bits.rule else book.member(cell, twin=member)
            for cell, member in zip(column.cells, earlier.members, strict=True)
        ]
    elif book.brood:
        members = _bred(book, column)
    else:
        members = [book.member(cell) for cell in column.cells]
    group = book.group(members)
    if earlier and [member.written for member in members] == [member.written for member in earlier.members]:
        group.twin = None if book.brood else earlier
    group.partial = table.elided
    return group


def _bred(book: Book, column: SheetColumn) -> list[Member]:
    """The next population: the elites, and then each child, or its parent where that is better."""
    ga, earlier, count = book.scenario.ga, book.population, book.plan.survival.elites
    brood = book.brood
    # Where the sheet skips a step that has draws of its own, any change could have come from that step.
    strict = book.stage != "child" or ga.mutation_rate == 0
    if replaced := replaced_population(book, book.strings(column)):
        return book.relist(column, replaced, "as it was bred", strict)
    if book.stage != "survivor" and book.plan.survival.compares and len(column.cells) >= len(brood):
        brood = [survivor_of(book, None, child, child.parent) if child.parent else child for child in brood]
    elites = book.elites
    missing = len(column.cells) - len(brood) - len(elites)
    if earlier and not elites and missing + len(brood) % 2 > 0 and 0 < count <= len(earlier) == len(column.cells):
        places = [earlier.place_of_rank(rank).as_written for rank in range(1, count + 1)]
        elites = [earlier.members[place - 1] for place in places if place]
    expected = [*elites, *brood]
    if len(expected) == len(column.cells) + 1:  # the spare child of an odd population
        expected.pop()
    strangers = Counter(book.strings(column)) - Counter(member.written for member in expected)
    old = {member.written for member in earlier.members} if earlier else set()
    if book.stage != "survivor" and not book.plan.survival.compares and not book.elites and strangers.keys() <= old:
        strict = strict and not strangers.keys() - {None}
    return book.relist(column, expected, "as it was bred", strict)


def unlisted_population(table: SheetTable, book: Book) -> Group:
    """Rows without bit strings: earlier members, by label or by order, or else figures taken on trust."""
    labels = table.column("label")
    keys = [cell.key for cell in labels.cells] if labels else []
    candidates = []
    if keys and all(key in book.by_label and not key.isdigit() for key in keys):
        candidates.append([book.by_label[key] for key in keys])
    earlier = book.population.members if book.population else []
    candidates += [each for each in (book.brood, earlier, book.pool) if len(each) == table.size]
    for members in candidates:
        if _describes(table, members, by_name=members is candidates[0] and bool(keys) and not keys[0].isdigit()):
            group = book.group([book.copy(None, member) for member in members])
            group.twin = book.population if members == earlier else None
            return group
    if candidates:
        table.notes.append("These figures are not those of the earlier chromosomes, so they were taken as inputs.")
    group = book.group([book.member(None) for _ in range(table.size)])
    group.partial = table.elided
    _take_inputs(table, group)
    return group


def _describes(table: SheetTable, members: list[Member], by_name: bool) -> bool:
    """Whether the table's own values or fitness, if it has any, are those of `members`."""
    segments = as_bit_strings(members[0].problem.encoding).listed
    roles = ["fitness", *(f"{kind}:{segment.name}" for segment in segments for kind in ("value", "integer"))]
    claims = [
        column for column in table.unread if {"fitness", "value", "integer"} & {*column.hints[:1]} and column.filled
    ]

    def agrees(column: SheetColumn, role: str) -> bool:
        slots = [member.slot(role) for member in members]
        written = [(slot, written_value(cell, slot)) for slot, cell in zip(slots, column.cells, strict=True)]
        near = [
            abs(w.value - s.as_written) < max(w.unit, 0.01 * abs(w.value))
            for s, w in written
            if w and not isinstance(w, str) and s.as_written is not None
        ]
        return share(near) >= (0.25 if by_name else 0.5)

    return not claims or any(agrees(column, role) for column in claims for role in roles)


def _take_inputs(table: SheetTable, group: Group) -> None:
    """With no chromosomes, the earliest quantity that the table has is its input."""
    offers = [offer for offer in member_offers(group, None) if offer.kind in ("integer", "value", "fitness")]
    for offer in offers:
        columns = [column for column in table.unread if column.is_numeric and heading_fit(column, offer, table) > 0.85]
        columns = [column for column in columns if offer.kind == "fitness" or "fitness" not in column.hints]
        if columns and offer.slots()[0].true is None:
            take(max(columns, key=lambda c: heading_fit(c, offer, table)), offer, "heading", offer.slots())
    if any(offer.column for offer in offers) or _take_outputs(table, group):
        return
    first = next((column for column in table.unread if column.is_numeric and not column.hints), None)
    for offer in offers[-2:] if first else ():
        if first and _explains_more(table, first, group, offer.role):
            take(first, offer, "values", offer.slots())
            return


def _take_outputs(table: SheetTable, group: Group) -> bool:
    """A dispatch to a row, with no lambda: any outputs will do that keep to their limits."""
    offers = [offer for offer in member_offers(group, None) if offer.kind == "output"]
    for offer in offers:
        column = next((each for each in table.unread if heading_fit(each, offer, table) > 1), None)
        for cell, slot in zip(column.cells if column else (), offer.slots(), strict=False):
            slot.inputs = (cell.number.value if cell.number else None,)
            slot.mistakes = partial(list, [("a limit not applied", slot.inputs[0])])
        if column:
            take(column, offer, "heading", offer.slots())
    return any(offer.column for offer in offers)


def _explains_more(table: SheetTable, column: SheetColumn, like: Group, role: str) -> bool:
    """Try `column` as the input on a scratch copy, and see whether any other column follows from it."""
    graph = Graph()
    group = Group(graph, like.problem, [Member(graph, like.problem, None) for _ in like.members], like.selection)
    copies = [SheetColumn(each.heading, each.cells) for each in (column, *table.unread) if each.is_numeric]
    scratch = SheetTable("", 0, [copies[0], *(each for each in copies[1:] if each.cells is not column.cells)])
    offers = [*member_offers(group, None), *wheel_offers(group, None)]
    offer = next(offer for offer in offers if offer.role == role)
    take(copies[0], offer, "", offer.slots())
    place_columns(scratch, offers, trust_headings=False)
    return len(scratch.unread) < len(scratch.columns) - 1


def admission_offers(table: SheetTable, book: Book, group: Group) -> Iterator[Offer]:
    """Set each draw against its bar, if the table shows a start that has one."""
    ga, sign, graph = book.scenario.ga, book.problem.sign, book.graph
    decisions, chromosomes = table.column("verdict"), table.column("chromosome")
    shown = decisions or table.column("discards") or any("bar" in column.hints for column in table.unread)
    first = book.population is None and not re.search(r"gen\w*\W*[1-9]", folded(table.title))
    if not shown and (ga.start == "random" or not first or table.size < 3):
        return
    fixed_bar = threshold_bar(ga, book.problem) if ga.start == "threshold" else None
    copy = Rule("bar", lambda bar: bar, lambda bar: "the threshold" if fixed_bar is not None else "the last accepted")
    rule = Rule("accepted", lambda f, bar: "yes" if sign * f >= sign * bar else "no", compared, str)
    bars: list[Slot] = []
    tests: list[Slot] = []
    last: Slot | float | None = fixed_bar
    for at, member in enumerate(group.members):
        bars.append(graph.input() if last is None else graph.slot(copy, last))
        tests.append(graph.step(lambda: "yes") if last is None else graph.slot(rule, member.fitness, bars[-1]))
        said = decisions.cells[at].yes if decisions else True
        if fixed_bar is None and (said or (said is None and tests[-1].as_written == "yes")):
            last = member.fitness
    yield Offer("bar", lambda: bars)
    if ga.start == "random":
        table.notes.append("The scenario has a random start, so acceptance was checked as for best random.")
    if decisions:
        for cell, test in zip(decisions.cells, tests, strict=True):
            test.write(cell, None if cell.yes is None else "yes" if cell.yes else "no")
    elif chromosomes:
        book.later.append(
            partial(_refuse_failures, chromosomes, group, tests, bars, bool(shown) and ga.start != "random")
        )


def _refuse_failures(column: SheetColumn, group: Group, tests: list[Slot], bars: list[Slot], surely: bool) -> None:
    """A list of accepted draws cannot hold one that misses its bar."""
    failed = [at for at, test in enumerate(tests) if {way.value for way in test.ways()} == {"no"}]
    if not surely and len(failed) > 0.3 * len(tests):
        return
    for at in failed:
        cell = column.cells[at]
        cell.verdict, cell.expected, cell.shown = "wrong", "discarded", "discarded"
        cell.cause = f"it misses the bar of {fixed(bars[at].true)}, so the start discards it"
        cell.working = group.fitness[at].working
