"""Picks of parents: from spins, tournaments or Eq. 2, or from nothing but the result."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from tracer.files.numbers import Number
from tracer.notation.figures import short
from tracer.notation.rules import Rule
from tracer.operators.selection.sus import POINTER
from tracer.operators.selection.tournament import USUAL_MISTAKE, winner_rule
from tracer.operators.selection.wheel import landing, neighbouring_slots
from tracer.verify.book import Book, distance, pair_up, share
from tracer.verify.cells import Cell
from tracer.verify.members import Group, Member
from tracer.verify.offers import Offer
from tracer.verify.sheet import SheetColumn, SheetTable
from tracer.verify.slots import Lookup, Slot


def place_named(text: str, group: Group) -> int | None:
    """The member that a label or a number refers to, from 1."""
    key = Cell(text, 0).key
    if key in group.labels:
        return group.labels.index(key) + 1
    number = re.fullmatch(r"\D{0,12}([0-9]{1,6})", key)
    return int(number[1]) if number else None


def _landing(spin: float, ends: Sequence[float]) -> int:
    return landing(spin - 1e-12 * abs(spin), ends)


def _landing_words(spin: float, ends: Sequence[float]) -> str:
    place = _landing(spin, ends)
    return (
        f"the slot from {short(ends[place - 2]) if place > 1 else 0} to "
        f"{short(ends[place - 1])}, which holds {short(spin)}"
    )


_LANDING = Rule("member", _landing, _landing_words)


def _spun(book: Book, group: Group, spin: Slot, unit: float, ends: Slot) -> Slot:
    slot = book.graph.slot(_LANDING, spin, ends)
    # A spin on a border goes either way, and a long one was itself rounded for printing.
    slack = unit / 2 if unit < 2e-4 else 1e-9
    slot.other_ways = [book.graph.step(lambda s, e, d: _landing(s + d, e), spin, ends, d) for d in (slack, -slack)]
    return slot


def _wheel_picks(
    book: Book, group: Group, column: SheetColumn, count: int, scale: float
) -> tuple[list[Slot], list[Slot]]:
    """Places, and the pointers if the one spin of stochastic universal sampling sets them."""
    graph = book.graph
    ends = graph.pack(group.running if scale == 0 else group.cumulative)
    numbers = [cell.number for cell in column.cells]
    spins = [n and Number(n.value / (1 if n.percent else scale or 1), n.unit / (scale or 1)) for n in numbers]
    written = {spin.value for spin in spins if spin}
    if "pointer" in book.plan.selection.roles and len(written) == 1 and spins[0]:
        pointers = [graph.slot(POINTER, spins[0].value, pick, count) for pick in range(1, count + 1)]
        for pick, pointer in enumerate(pointers, 1):
            halves = (-spins[0].unit / 2, spins[0].unit / 2)
            pointer.other_ways = [graph.slot(POINTER, spins[0].value + half, pick, count) for half in halves]
        return [_spun(book, group, pointer, spins[0].unit, ends) for pointer in pointers], pointers
    return [_spun(book, group, graph.input(s.value), s.unit, ends) if s else graph.input() for s in spins], []


def _tournament_picks(book: Book, group: Group, columns: list[SheetColumn]) -> list[Slot]:
    sign, everyone = book.problem.sign, book.graph.pack(group.fitness)
    rule = winner_rule(sign)
    picks = []
    for cells in zip(*(column.cells for column in columns), strict=True):
        names = [name for cell in cells for name in re.split(r"[\s,;&/()\[\]-]+|\bvs\.?|\band\b", cell.text) if name]
        places = tuple(place_named(name, group) or 0 for name in names)
        slot = book.graph.slot(rule, places, everyone) if places and all(places) else book.graph.input()
        if slot.rule:
            slot.other_ways = [book.graph.slot(rule, places[::-1], everyone)]
            loser = book.graph.step(winner_rule(-sign).compute, places, everyone)
            slot.mistakes = partial(lambda loser: [(USUAL_MISTAKE, loser.as_written)], loser)
        picks.append(slot)
    return picks


def written_places(table: SheetTable, book: Book, group: Group) -> list[int | None]:
    """The picks as the sheet gives them, by reference or by bit string."""
    if column := table.column("member"):
        return [place_named(cell.text, group) for cell in column.cells]
    parents = table.column("parent")
    return _places_of(book.strings(parents) if parents else [], group)


def _places_of(strings: Sequence[str | None], group: Group) -> list[int | None]:
    first = {member.written: place for place, member in reversed(list(enumerate(group.members, 1)))}
    return [first.get(bits) if bits else None for bits in strings]


def _name(group: Group, place: int | None) -> str | int | None:
    """Members with the same bits cannot be told apart in a pool."""
    return (group.members[place - 1].written or place) if place and place <= len(group) else None


def _fit(picks: Sequence[Slot], places: Sequence[int | None], group: Group) -> float:
    due, got = [_name(group, pick.as_written) for pick in picks], [_name(group, place) for place in places]
    return share([a == b for a, b in zip(due, got, strict=False) if b]) if Counter(due) != Counter(got) else 1.0


def _find_draws(table: SheetTable, book: Book, group: Group) -> None:
    """Unheaded spins and picks, told by explaining each other."""
    for column in table.unread if not table.column("member") else ():
        names = [cell.key in group.labels and not cell.key.isdigit() for cell in column.filled]
        if names and all(names) and not column.forced:
            column.read_as("member", "values")
    spins = (
        [table.column("spin")] if table.column("spin") else [c for c in table.unread if c.is_numeric and not c.hints]
    )
    if known := table.column("member") or table.column("parent"):
        results = {known: written_places(table, book, group)}
    else:
        results = {
            column: [place_named(cell.text, group) for cell in column.cells]
            for column in table.unread
            if not column.forced and all(0 < (cell.whole_numbers or [0])[0] <= len(group) for cell in column.filled)
        }
    for spin in filter(None, spins) if results else ():
        picks = _wheel_picks(book, group, spin, table.size, _scales(spin, group)[0])[0]
        is_varied = spin.role or len({cell.text for cell in spin.cells}) > 2
        other = next((c for c, places in results.items() if c is not spin and _fit(picks, places, group) >= 0.6), None)
        if other and is_varied:
            for column, role in ((spin, "spin"), (other, "member")):
                if not column.role:
                    column.read_as(role, "values")
            return


def _scales(column: SheetColumn, group: Group) -> tuple[float, ...]:
    """What a full turn is: 1, 100 or 360, or 0 for the sum of the fitness."""
    largest = max((cell.number.value for cell in column.cells if cell.number), default=0)
    if largest > 1:
        return (0, *(scale for scale in (100, 360) if largest <= scale))
    # On a wheel that runs to thousands, spins below 1 would all pick the first member, and bless a slip that does too.
    return (1, 0) if (group.total_weight.true or 0) < 10 else (1,)


def drawn_picks(table: SheetTable, book: Book, group: Group) -> tuple[list[Slot], list[Offer]]:
    """A place for each row, where the table's draws or the scenario's Eq. 2 decide it."""
    _find_draws(table, book, group)
    spins, rivals = table.column("spin"), [column for column in table.columns if column.role == "contestants"]
    if rivals:
        return _tournament_picks(book, group, rivals), []
    if spins and spins.is_numeric:
        places = written_places(table, book, group)
        options = [_wheel_picks(book, group, spins, table.size, scale) for scale in _scales(spins, group)]
        picks, pointers = max(options, key=lambda option: _fit(option[0], places, group))
        return picks, [Offer("pointer", lambda: pointers)]
    by_eq2 = any(column.role in ("j", "eq2") or {"j", "eq2"} & {*column.hints} for column in table.columns)
    rows_given = {at for column in table.columns for at, cell in enumerate(column.cells) if cell.text == "given"}
    is_given = any(draws.picks for draws in book.scenario.given.generations)
    selection = book.plan.selection
    whole_pool = table.size == selection.count or book.scenario.ga.children <= table.size <= len(group) + 1
    picking = table.column("member") or (table.column("parent") and not book.pool and not table.column("survivor"))
    if by_eq2 or ("eq2" in selection.roles and picking and whole_pool and not is_given):
        ranks = group.j[: table.size]
        return [book.graph.input() if at in rows_given else group.place_of_rank(j) for at, j in enumerate(ranks)], []
    from_the_top = [selection.sorted_place(pick, len(group)) for pick in range(1, table.size + 1)]
    in_order = (table.column("member") or (picking and table.size == selection.count)) and not table.column("parent2")
    if all(from_the_top) and in_order and not is_given:
        best = (group.or_its_equal(group.place_of_rank(rank or 1)) for rank in from_the_top)
        return [book.graph.input() if at in rows_given else place for at, place in enumerate(best)], []
    return [], []


def _neighbours(place: Slot, values: Sequence[Any]) -> Iterator[tuple[str, Any]]:
    landed = place.rule is _LANDING and place.as_written
    if landed and not place.cell:
        yield from neighbouring_slots(landed, values)


def _free_pick(book: Book, group: Group, written: int | None) -> Slot:
    """With no draw to go by, any member will do that has a slot on the wheel."""
    if written is None:
        return book.graph.input()
    by_wheel = "spin" in book.plan.selection.roles and not book.scenario.given.generations

    def possible(place: int) -> bool:
        # Sheets that minimise often size the wheel in a way of their own, which gives the worst member a slot.
        return not (by_wheel and group.weights is group.fitness and group.weights[place - 1].true == 0)

    if 0 < written <= len(group) and possible(written):
        return book.graph.slot(Rule("member", lambda: written, lambda: "one that some draw picks"))
    nearest = min(filter(possible, range(1, len(group) + 1)), key=lambda place: abs(place - written), default=1)
    return book.graph.slot(
        Rule("member", lambda: nearest, lambda: f"no draw picks {written}; the nearest that one can")
    )


def _from_counts(book: Book, group: Group, places: list[int | None]) -> list[Slot]:
    """The pool that the actual counts call for, if they fill it."""
    if not book.counts or len(book.counts[2]) != len(group):
        return []
    counts = [(cell.whole_numbers or [0])[0] for cell in book.counts[0].cells]
    if sum(counts) != len(places):
        return []
    rule = Rule("member", lambda place: place, lambda place: "the one that the actual counts still call for")
    return [book.graph.slot(rule, place) for place, count in enumerate(counts, 1) for _ in range(count)]


def _matched(picks: list[Slot], places: list[int | None], group: Group, in_rows: bool) -> list[Slot | None]:
    """The pick behind each listed parent. A pool may be listed in the order of the picks, or sorted."""
    due, named = [_name(group, pick.as_written) for pick in picks], [_name(group, place) for place in places]
    order = pair_up(named, due)
    misses = sum(one != other for one, other in zip(due, named, strict=False))
    if len(picks) == len(places) and (in_rows or None in order or misses <= 1):
        order = list(range(len(picks)))
    return [None if at is None or picks[at].true is None else picks[at] for at in order]


def _stranger(book: Book, group: Group, bits: str) -> Slot:
    nearest = min(range(len(group)), key=lambda at: distance(group.members[at].written, bits)) + 1
    return book.graph.slot(Rule("member", lambda: nearest, lambda: f"none has {bits}; the one most like it"))


def picked_pool(
    table: SheetTable, book: Book, group: Group, picks: list[Slot], cells: Sequence[Cell | None]
) -> list[Member]:
    """The parents that `cells` or the table's references name, set against the picks."""
    references = table.column("member")
    strings, sources = [member.written for member in group.members], [member.bits for member in group.members]
    written = [cell.bits(book.length) if cell else None for cell in cells]
    places = written_places(table, book, group) if references else _places_of(written, group)
    in_rows = bool(picks) and places != sorted(places, key=lambda place: place or 0)
    book.picks = picks or book.picks
    matched = _matched(book.picks or _from_counts(book, group, places), places, group, in_rows)
    pool = []
    for row, (cell, bits, place, pick) in enumerate(zip(cells, written, places, matched, strict=False)):
        if pick is None:
            unknown = place is None and bits and all(strings) and not group.partial
            pick = _stranger(book, group, bits or "") if unknown else _free_pick(book, group, place)
        if references and not pick.cell:
            if pick.rule is _LANDING and pick.as_written:
                pick.mistakes = partial(neighbouring_slots, pick.as_written, range(1, len(group) + 1))
            pick.write(references.cells[row], place)
        slot = Lookup(book.graph, pick, sources, "parent")
        slot.mistakes = partial(_neighbours, pick, strings)
        chosen = place if references and place else pick.as_written
        twin = group.members[chosen - 1] if chosen and chosen <= len(group) else None
        pool.append(book.member(cell, slot if twin and twin.has_bits else None, twin))
    return pool


def elite_members(table: SheetTable, book: Book, group: Group, column: SheetColumn) -> list[Member]:
    references = table.column("member")
    members = []
    for at, cell in enumerate(column.cells):
        place = group.place_of_rank(at + 1)
        if references:
            place.write(references.cells[at], place_named(references.cells[at].text, group))
        members.append(book.member(cell, Lookup(book.graph, place, [each.bits for each in group.members], "elite")))
    return members
