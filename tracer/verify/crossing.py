"""Children from parents, and mutants from children."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations
from typing import NamedTuple

from tracer.genes.bits.strings import as_bit_strings
from tracer.notation.rules import Rule
from tracer.operators.variation import child_of, flipped, mask_of
from tracer.tables import rules as operator_rules
from tracer.verify.book import Book, distance, share
from tracer.verify.cells import Cell
from tracer.verify.members import Member
from tracer.verify.sheet import SheetColumn, SheetTable
from tracer.verify.slots import Slot


class Pairing(NamedTuple):
    parents: tuple[Member, Member]
    cells: tuple[Cell | None, Cell | None]  # of the children
    rows: tuple[int, ...]  # that may hold its draws


def _opposite(mask: str) -> str:
    return mask.translate(str.maketrans("01", "10"))


def _misfit(mask: str, parents: Sequence[str], children: Sequence[str | None]) -> tuple[int, int, int]:
    offs = [distance(child_of(parents[side], parents[1 - side], mask), children[side]) for side in (0, 1)]
    return sum(map(bool, offs)), sum(offs), offs[0]


def _nearest_mask(book: Book, parents: Sequence[str], children: Sequence[str | None]) -> str:
    """The draw that comes closest to giving the children, under the scenario's kind of crossover."""
    length, cuts = book.length, book.scenario.ga.cuts
    side = 0 if children[0] else 1
    seen = "".join("01"[own != made] for own, made in zip(parents[side], children[side] or parents[side], strict=True))
    if not cuts:
        return seen
    # Cuts only matter beside a position where the parents differ.
    sites = [1, length - 1, *(at for at in range(1, length) if parents[0][at] != parents[1][at])]
    if cuts == 2 and len(sites) > 30:  # too many pairs to try, so only the ends of what was swapped
        sites = [1, length - 1, max(seen.find("1"), 1), min(seen.rfind("1") + 1, length - 1) or 1]
    masks = ["0" * length] + [mask_of(each, length) for each in combinations(sorted({*sites}), cuts)]
    masks += [mask_of([site], length) for site in sites] if cuts == 2 else []
    return min(masks + list(map(_opposite, masks)), key=lambda mask: _misfit(mask, parents, children))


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


def _cut_mistakes(own: str, mate: str, sites: list[int], mask: str) -> Iterator[tuple[str, str]]:
    length = len(own)
    if not sites:
        yield "the mask read from the right", child_of(own, mate, mask[::-1])
        return
    shifts = [[site + step for site in sites] for step in (-1, 1)]
    if len(sites) == 2:
        shifts += [[sites[0] + a, sites[1] + b] for a, b in ((-1, 0), (1, 0), (0, -1), (0, 1))]
    near = [child_of(own, mate, mask_of(s, length)) for s in shifts if 0 <= s[0] <= s[-1] <= length]
    yield from (("the cut off by one", child) for child in near)
    mirrored = child_of(own, mate, mask_of(sorted(length - site for site in sites), length))
    if mirrored not in near:
        yield "the cut counted from the right", mirrored


def _cross(table: SheetTable, book: Book, pairing: Pairing) -> list[Member]:
    first, second = pairing.parents
    parents = [first.written or "", second.written or ""]
    written = [cell.bits(book.length) if cell else None for cell in pairing.cells]
    mask, sites = _written_draw(table, book, pairing)
    if not all(parents) or (mask is None and not any(written)):
        return [book.member(cell) for cell in pairing.cells]
    rule = operator_rules.CHILD
    if mask is None:
        mask = _nearest_mask(book, parents, written)
        drawn = (
            "some draw gives this"
            if not _misfit(mask, parents, written)[0]
            else "no draw gives this pair; the nearest is"
        )
        rule = rule._replace(words=lambda *inputs: f"({drawn}) {operator_rules.CHILD.words(*inputs)}")
    elif _misfit(_opposite(mask), parents, written)[0] < _misfit(mask, parents, written)[0]:
        mask, sites = _opposite(mask), []  # the other convention only exchanges the two children
    elif sites:
        cut = f"after bit {sites[0]}" if len(sites) == 1 else f"from bit {sites[0] + 1} to bit {sites[1]}"
        rule = rule._replace(words=lambda own, mate, _: f"{own} with the bits of {mate} {cut}")
    children: list[Member] = []
    for side, (own, mate) in enumerate(((first, second), (second, first))):
        slot = book.graph.slot(rule, own.bits, mate.bits, mask)
        slot.mistakes = partial(_cut_mistakes, parents[side], parents[1 - side], sites, mask)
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


def _has_draws(table: SheetTable) -> bool:
    return any(table.column(role) for role in ("site", "mask", "crossover-draw", "mate"))


def _flip_mistakes(bits: str, positions: list[int]) -> Iterator[tuple[str, str]]:
    length = len(bits)
    shifts = [[position + step for position in positions] for step in (-1, 1)]
    near = [flipped(bits, shifted) for shifted in shifts if all(0 < position <= length for position in shifted)]
    yield from (("the position off by one", each) for each in near)
    mirrored = flipped(bits, [length + 1 - position for position in positions])
    if mirrored not in near:
        yield "the position counted from the right", mirrored
    yield "the bit was not flipped", bits


def mutated_children(table: SheetTable, book: Book, children: Sequence[Member], column: SheetColumn) -> list[Member]:
    flips, masks = table.column("flips"), table.column("flip-mask")
    mutants = []
    for at, (child, cell) in enumerate(zip(children, column.cells, strict=True)):
        positions = flips.cells[at].whole_numbers if flips and flips.filled else None
        if masks and (mask := masks.cells[at].bits(book.length)):
            positions = [position for position, bit in enumerate(mask, 1) if bit == "1"]
        slot: Slot | None = None
        if positions is not None and child.written:
            # Positions past the end of one string are counted across the whole population.
            positions = [(position - 1) % book.length + 1 for position in positions if position]
            slot = book.graph.slot(operator_rules.MUTANT, child.bits, tuple(positions))
            slot.mistakes = partial(_flip_mistakes, child.written, positions)
        elif child.written and (bits := cell.bits(book.length)):
            # Any flips could have been drawn, but a slip in the child is still carried through them.
            seen = tuple(
                place for place, pair in enumerate(zip(bits, child.written, strict=True), 1) if len({*pair}) > 1
            )
            free = Rule(
                "mutated",
                flipped,
                lambda *inputs: f"(some draw gives this) {operator_rules.MUTANT.words(*inputs)}",
                str,
            )
            slot = book.graph.slot(free, child.bits, seen)
        mutants.append(book.member(cell, slot))
        mutants[-1].parent, mutants[-1].mate = child.parent, child.mate
    return mutants
