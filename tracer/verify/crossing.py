"""Children from parents, and mutants from children."""

from collections.abc import Sequence
from functools import partial
from itertools import combinations
from typing import NamedTuple

from tracer.chance import passes
from tracer.genes.bits.strings import as_bit_strings
from tracer.notation.figures import listed
from tracer.notation.rules import Rule
from tracer.operators.crossover import points, uniform
from tracer.operators.crossover.swapping import CHILD, child_of, mask_of, opposite
from tracer.operators.mutation import flip
from tracer.operators.mutation.flip import MUTANT, flipped
from tracer.verify.book import Book, distance, share
from tracer.verify.cells import Cell
from tracer.verify.members import Member
from tracer.verify.sheet import SheetColumn, SheetTable
from tracer.verify.slots import Slot


class Pairing(NamedTuple):
    parents: tuple[Member, Member]
    cells: tuple[Cell | None, Cell | None]  # of the children
    rows: tuple[int, ...]  # that may hold its draws


def _misfit(mask: str, parents: Sequence[str], children: Sequence[str | None]) -> tuple[int, int, int]:
    offs = [distance(child_of(parents[side], parents[1 - side], mask), children[side]) for side in (0, 1)]
    return sum(map(bool, offs)), sum(offs), offs[0]


def _nearest_mask(book: Book, parents: Sequence[str], children: Sequence[str | None]) -> str:
    """The draw that comes closest to giving the children, under the scenario's kind of crossover."""
    side = 0 if children[0] else 1
    seen = "".join("01"[own != made] for own, made in zip(parents[side], children[side] or parents[side], strict=True))
    masks = book.plan.crossover.masks_that_could_give(parents, seen)
    return min(masks + list(map(opposite, masks)), key=lambda mask: _misfit(mask, parents, children))


def _written_draw(table: SheetTable, book: Book, pairing: Pairing) -> tuple[str | None, list[int]]:
    """The pair's mask, if the sheet gives one in any form, and the sites behind it."""
    length = book.length

    def cells(role: str) -> list[Cell]:
        found = [column.cells[row] for row in pairing.rows for column in table.columns if column.role == role]
        return [cell for cell in found if cell.text]

    draws = [cell.number for cell in cells("crossover-draw") if cell.number]
    rate = book.scenario.ga.crossover_rate
    if (
        len(set(draws)) == 1
        and rate < 1
        and draws[0].value >= rate + (draws[0].unit / 2 if draws[0].unit < 2e-4 else 0)
    ):
        return "0" * length, []
    for cell in cells("mask"):
        if mask := "0" * length if cell.is_nothing else cell.bits(length):
            return mask, []
    per_row = sum(column.role == "site" for column in table.columns)
    named = [cell.whole_numbers for cell in cells("site")[:per_row]]
    strings = [*(member.bits.cell for member in pairing.parents), *pairing.cells]
    barred = [each.cuts for each in strings if each and each.cuts]
    if len(segments := as_bit_strings(book.problem.encoding).listed) > 1:  # there a bar may only part the variables
        barred = [cuts for cuts in barred if cuts != [segment.start for segment in segments[1:]]]
    if named and None not in named:
        sites = sorted(site for each in named for site in each or ())
    elif barred:
        sites = barred[0]
    else:
        return None, []
    if len(sites) > 2 or any(site > length for site in sites):
        return None, []
    return mask_of(sites, length) if sites and sites != [0] else "0" * length, sites


def _cross(table: SheetTable, book: Book, pairing: Pairing) -> list[Member]:
    first, second = pairing.parents
    parents = [first.written or "", second.written or ""]
    written = [cell.bits(book.length) if cell else None for cell in pairing.cells]
    mask, sites = _written_draw(table, book, pairing)
    if not all(parents) or (mask is None and not any(written)):
        return [book.member(cell) for cell in pairing.cells]
    rule = CHILD
    if mask is None:
        mask = _nearest_mask(book, parents, written)
        drawn = (
            "some draw gives this"
            if not _misfit(mask, parents, written)[0]
            else "no draw gives this pair; the nearest is"
        )
        rule = rule._replace(words=lambda *inputs: f"({drawn}) {CHILD.words(*inputs)}")
    elif (
        book.plan.pairing.per_pair == 2
        and _misfit(opposite(mask), parents, written)[0] < _misfit(mask, parents, written)[0]
    ):
        mask, sites = opposite(mask), []  # the other convention only exchanges the two children
    elif sites:
        cut = f"after bit {sites[0]}" if len(sites) == 1 else f"from bit {sites[0] + 1} to bit {sites[1]}"
        rule = rule._replace(words=lambda own, mate, _: f"{own} with the bits of {mate} {cut}")
    children: list[Member] = []
    for side, (own, mate) in enumerate(((first, second), (second, first))):
        slot = book.graph.slot(rule, own.bits, mate.bits, mask)
        if sites:
            slot.mistakes = partial(points.usual_mistakes, parents[side], parents[1 - side], sites)
        else:
            slot.mistakes = partial(uniform.usual_mistakes, parents[side], parents[1 - side], mask)
        if children:  # one wrong cut spoils both children, and counts once
            slot.other_ways.append(book.graph.step(_leftover, own.bits, mate.bits, children[0].bits))
        children.append(book.member(pairing.cells[side], slot))
        children[-1].parent, children[-1].mate = own, mate
    return children


def _leftover(own: str, mate: str, sibling: str) -> str:
    return format(int(own, 2) ^ int(mate, 2) ^ int(sibling, 2), f"0{len(own)}b")


def _mates(table: SheetTable, book: Book, pool: list[Member], written: list[str | None]) -> list[int]:
    """For each parent, the row of its mate."""
    count = len(pool)
    if column := table.column("mate"):
        labels = table.column("label")
        keys = [cell.key for cell in labels.cells] if labels else []
        named = [keys.index(c.key) if c.key in keys else (c.whole_numbers or [0])[0] - 1 for c in column.cells]
        if len(named) == count and all(
            0 <= mate < count and named[mate] == at != mate for at, mate in enumerate(named)
        ):
            return named
    mates = [at ^ 1 if at ^ 1 < count else at for at in range(count)]

    def fits(a: int, b: int) -> bool:
        own, mate, child, sibling = pool[a].written, pool[b].written, written[a], written[b]
        return bool(own and mate and child) and _leftover(own or "", mate or "", child or "") == sibling

    if count > 200 or not all(written) or share([fits(at, mate) for at, mate in enumerate(mates)]) >= 0.5:
        return mates
    # Books often pair the pool at random and do not say how.
    found = dict(enumerate(range(count)))
    for a, b in combinations(range(count), 2):
        if found[a] == a and found[b] == b and fits(a, b):
            found[a], found[b] = b, a
    alone = [at for at, mate in found.items() if at == mate]
    for a, b in zip(alone[::2], alone[1::2], strict=False):
        found[a], found[b] = b, a
    return list(found.values()) if len(alone) <= max(count / 2, 1) else mates


def crossed_children(
    table: SheetTable, book: Book, pool: list[Member], cells: list[Cell], pair_rows: bool
) -> list[Member]:
    """`pair_rows`: each row of the table holds a whole pair."""
    padded: list[Cell | None] = [*cells, *[None] * (len(pool) - len(cells))]
    written = [cell.bits(book.length) if cell else None for cell in padded]
    earlier = book.crossing_table
    if earlier and not _has_draws(table) and _has_draws(earlier):
        table, pair_rows = earlier, earlier.size < len(pool)
    mates = [min(at ^ 1, len(pool) - 1) for at in range(len(pool))] if pair_rows else _mates(table, book, pool, written)
    children: dict[int, Member] = {}
    for at, mate in enumerate(mates):
        if mate == at:
            children[at] = book.member(padded[at])
        elif at < mate:
            rows = tuple(row for row in ((at // 2,) if pair_rows else (at, mate)) if row < table.size)
            pairing = Pairing((pool[at], pool[mate]), (padded[at], padded[mate]), rows)
            children[at], children[mate] = _cross(table, book, pairing)
    return [children[at] for at in range(len(cells))]


def paired_as_planned(table: SheetTable, book: Book, pool: list[Member], cells: list[Cell]) -> list[Member] | None:
    """The children, where the scenario does not make two from each two consecutive parents."""
    pairing, draws = book.plan.pairing, table.column("crossover-draw")
    numbers = [cell.number.value for cell in draws.cells if cell.number] if draws else []
    if pairing.tests and len(numbers) == len(pool) == len(cells):
        passed = [row for row, draw in enumerate(numbers, 1) if passes(draw, book.scenario.ga.crossover_rate)]
        return _paired_by_draws(table, book, pool, cells, pairing.couples(passed))
    if pairing.per_pair == 2 or table.column("child2"):
        return None
    if len(pool) != 2 * len(cells):  # who was crossed with whom cannot be told
        return list(map(book.member, cells))
    rows = [(at,) if at < table.size else () for at in range(len(cells))]
    pairs = (Pairing((pool[2 * at], pool[2 * at + 1]), (cell, None), rows[at]) for at, cell in enumerate(cells))
    return [_cross(table, book, pair)[0] for pair in pairs]


def _paired_by_draws(
    table: SheetTable, book: Book, pool: list[Member], cells: list[Cell], couples: list[tuple[int, int]]
) -> list[Member]:
    per_pair = book.plan.pairing.per_pair
    children: dict[int, Member] = {}
    mates: dict[int, int] = {}
    for first, second in couples:
        rows = (first - 1, second - 1)[:per_pair]
        own_cells = (cells[first - 1], cells[second - 1] if per_pair == 2 else None)
        children.update(
            zip(rows, _cross(table, book, Pairing((pool[first - 1], pool[second - 1]), own_cells, rows)), strict=False)
        )
        mates.update(zip(rows, (second, first), strict=False))
    rule = Rule("mate", lambda mate: mate, lambda _: "by the draws that are below the rate", str)
    for row, cell in enumerate(column.cells if (column := table.column("mate")) else ()):
        written = (listed(cell.whole_numbers) or "none") if cell.text and cell.whole_numbers is not None else None
        book.graph.slot(rule, str(mates.get(row, "none"))).write(cell, written)
    for row in (row for row in range(len(pool)) if row not in children):
        children[row] = book.copy(cells[row], pool[row], "a copy of its parent, which has no mate")
        children[row].parent, children[row].mate = pool[row], None
    return [children[row] for row in range(len(pool))]


def _has_draws(table: SheetTable) -> bool:
    return any(table.column(role) for role in ("site", "mask", "crossover-draw", "mate"))


def mutated_children(table: SheetTable, book: Book, children: Sequence[Member], column: SheetColumn) -> list[Member]:
    flips, masks, draws = table.column("flips"), table.column("flip-mask"), table.column("mutation-draw")
    mutants = []
    for at, (child, cell) in enumerate(zip(children, column.cells, strict=True)):
        positions = flips.cells[at].whole_numbers if flips and flips.filled else None
        if masks and (mask := masks.cells[at].bits(book.length)):
            positions = [position for position, bit in enumerate(mask, 1) if bit == "1"]
        if draws and (draw := draws.cells[at].number) and not passes(draw.value, book.scenario.ga.mutation_rate):
            positions = []
        slot: Slot | None = None
        if positions is not None and child.written:
            # Positions past the end of one string are counted across the whole population.
            positions = [(position - 1) % book.length + 1 for position in positions if position]
            slot = book.graph.slot(MUTANT, child.bits, tuple(positions))
            slot.mistakes = partial(flip.usual_mistakes, child.written, positions)
        elif child.written and (bits := cell.bits(book.length)):
            # Any flips could have been drawn, but a slip in the child is still carried through them.
            seen = flip.positions_that_give(child.written, bits)
            free = Rule(
                "mutated",
                flipped,
                lambda *inputs: f"(some draw gives this) {MUTANT.words(*inputs)}",
                str,
            )
            slot = book.graph.slot(free, child.bits, seen)
        mutants.append(book.member(cell, slot))
        mutants[-1].parent, mutants[-1].mate = child.parent, child.mate
    return mutants
