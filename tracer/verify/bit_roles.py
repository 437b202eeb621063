"""Which columns hold bit strings, and what part each plays."""

import re
from collections import Counter
from collections.abc import Sequence

from tracer.verify.book import Book, distance, share
from tracer.verify.cells import folded
from tracer.verify.headings import bit_hint, hints
from tracer.verify.sheet import SheetColumn, SheetTable

BIT_ROLES = ("chromosome", "elite", "parent", "parent2", "mask", "child", "child2", "flip-mask", "mutated", "survivor")
Strings = Sequence[str | None]
_NUMERIC_HINTS = {"fitness", "integer", "value", "count", "expected", "share", "discards", "site", "spin", "ones"}


def _holds_bits(column: SheetColumn, length: int, length_seen: bool) -> bool:
    """`length_seen`: some other string on the sheet has the scenario's length."""
    if column.forced:
        return column.forced in BIT_ROLES
    if column.term:
        return False
    filled = [cell for cell in column.filled if not cell.is_nothing]
    if not filled:
        plain_hints = set(hints(column.heading)) - {"member", "verdict", "flips", "label"}
        is_draw = bit_hint(column.heading) == "flip-mask" or re.search("pos|point|bit", folded(column.heading))
        return bool(bit_hint(column.heading)) and not plain_hints and not is_draw
    digits = [cell.digits for cell in filled if cell.digits]
    if len(digits) < 0.6 * len(filled):
        return False
    numeric = bool(_NUMERIC_HINTS & set(column.hints))
    if sum(len(each) == length for each in digits) >= len(digits) / 2:
        looks_typed = any(len(each) > 1 and each[0] == "0" for each in digits)
        return looks_typed or length > 3 or (bool(bit_hint(column.heading)) and not numeric)
    # Leading zeros may be lost, which leaves strings of many lengths.
    if column.hints[:1] == ("discards",):
        return False
    longest = max(map(len, digits))
    padded = share([bool(cell.bits(length)) for cell in filled]) > 0.7
    # If they all fall short by the same amount, the scenario is likelier to be the wrong one.
    uniform = len(digits) > 3 and len(set(map(len, digits))) == 1 and not length_seen
    return (
        padded
        and not uniform
        and (longest > 3 or (longest > len(str(length)) and bool(bit_hint(column.heading)) and not numeric))
    )


def _conserved(a: str | None, b: str | None, c: str | None, d: str | None) -> bool:
    """Whether children c and d could come from parents a and b."""
    if not (a and b and c and d):
        return False
    w, x, y, z = (int(bits, 2) for bits in (a, b, c, d))
    return w & x == y & z and w | x == y | z


def crossed_from(parents: Strings, children: Strings) -> bool:
    """Crossover keeps the number of ones at each position, however the parents were paired."""
    if len(parents) != len(children) or len(parents) < 2 or Counter(parents) == Counter(children):
        return False
    pairs = range(0, len(parents) - 1, 2)
    if share([_conserved(*parents[at : at + 2], *children[at : at + 2]) for at in pairs]) >= 0.5:
        return True
    if not all(parents) or not all(children):
        return False
    before, after = (
        [column.count("1") for column in zip(*map(str, each), strict=True)] for each in (parents, children)
    )
    return before == after


def _drawn_from(strings: Strings, source: Strings) -> bool:
    known = set(source)
    return share([bits in known for bits in strings if bits]) >= 0.7


def _one_of(third: Strings, first: Strings, second: Strings) -> bool:
    return share([c in (a, b) for a, b, c in zip(first, second, third, strict=True) if c]) >= 0.7


def _same_list(left: Strings, right: Strings) -> bool:
    return len(left) == len(right) and Counter(left) == Counter(right)


def read_bit_roles(table: SheetTable, book: Book) -> None:
    seen = bool(book.by_bits) or any(len(cell.digits or "") == book.length for cell in table.cells())
    columns = [column for column in table.unread if _holds_bits(column, book.length, seen)]
    strings = {column: book.strings(column) for column in columns}
    for column in columns:
        role = column.forced or bit_hint(column.heading)
        if not role or (role == "chromosome" and not column.forced):
            continue
        if table.column(role) and role in ("parent", "child"):
            role = _second(table, strings, column, role)
        if role and not table.column(role):
            column.read_as(role, "heading")
    if len(columns) >= 3 and all(column.role is None for column in columns):
        _read_unheaded(columns, list(strings.values()), book)
    for column in columns:
        if column.role is None:
            role = _from_values(table, book, strings, column)
            how = "heading" if role == "chromosome" == bit_hint(column.heading) else "values"
            column.read_as(role if not table.column(role) else "another-chromosome", how)
    mask = table.column("mask")
    if mask and table.column("mutated") and not table.column("parent"):
        mask.role = "flip-mask"


def _second(table: SheetTable, strings: dict[SheetColumn, list[str | None]], column: SheetColumn, role: str) -> str:
    """A second column headed parent or child: the other of a pair, or a later stage."""
    if role == "parent" or table.column("parent2") or re.search(r"\b(2|b|ii)\b|\D2$", folded(column.heading)):
        return role + "2"
    parent, child = table.column("parent"), table.column("child")
    assert child
    return "survivor" if parent and _takes_parents(strings[column], strings[child], strings[parent]) else "mutated"


def _takes_parents(strings: Strings, children: Strings, parents: Strings) -> bool:
    took = any(s == p != c for s, c, p in zip(strings, children, parents, strict=True))
    return took and _one_of(strings, children, parents)


def _read_unheaded(columns: list[SheetColumn], strings: list[list[str | None]], book: Book) -> None:
    """Layouts that no left-to-right reading would find: a pair to a row, and child against parent."""
    roles: Sequence[str] = ()
    if len(columns) >= 4 and share(list(map(_conserved, *strings[:2], *strings[-2:]))) >= 0.5:
        roles = ["parent", "parent2", *["mask"] * (len(columns) == 5), "child", "child2"]
    elif len(columns) == 3 and _one_of(strings[2], *strings[:2]) and _takes_parents(strings[2], *strings[:2]):
        earlier = [member.written for member in book.pool]
        parents_first = bool(earlier) and strings[0] == earlier[: len(strings[0])]
        roles = ["parent", "child", "survivor"] if parents_first else ["child", "parent", "survivor"]
    if len(roles) == len(columns):
        for column, role in zip(columns, roles, strict=True):
            column.read_as(role, "values")


def _from_values(
    table: SheetTable, book: Book, strings: dict[SheetColumn, list[str | None]], column: SheetColumn
) -> str:
    own, columns = strings[column], list(strings)
    at = columns.index(column)
    later = [strings[other] for other in columns[at + 1 :]]
    left = {other.role: strings[other] for other in columns[:at]}
    everywhere = {other.role: strings[other] for other in columns}
    if (
        "child" in everywhere
        and "parent" in everywhere
        and _takes_parents(own, everywhere["child"], everywhere["parent"])
    ):
        return "survivor"
    if "mutated" in left:
        return "another-chromosome"
    if "parent2" in left and "child" in left:
        return "child2"
    if "child" in left:
        xor = (
            later
            and share(
                [distance(a, b) == (m or "").count("1") for a, m, b in zip(left["child"], own, later[0], strict=True)]
            )
            > 0.7
        )
        return "flip-mask" if xor and not table.column("flip-mask") else "mutated"
    if "parent" in left:
        masks = later and crossed_from(left["parent"], later[0]) and not crossed_from(left["parent"], own)
        return "mask" if masks and not table.column("mask") else "child"
    if "chromosome" in left:
        return "parent" if _drawn_from(own, left["chromosome"]) else "another-chromosome"
    return _first_column(table, book, own, columns[at + 1 :], later)


def _first_column(
    table: SheetTable, book: Book, own: Strings, others: list[SheetColumn], later: list[list[str | None]]
) -> str:
    suggested = {column.hints[0] for column in table.unread if column.hints}
    title = folded(table.title)
    population = [member.written for member in book.population.members] if book.population else []
    if others:
        following = others[0].role
        if following in ("child", "mask", "parent2"):
            return "parent"
        if not following and "spin" not in suggested:
            if book.stage == "child" and _same_list(own, [member.written for member in book.brood]):
                return "child"
            if crossed_from(own, later[0]) or (
                not book.brood and _same_list(own, [each.written for each in book.pool])
            ):
                return "parent"
        if following is None and ({"site", "mate"} & suggested or any(c.cuts for c in table.columns[0].cells)):
            return "parent"
        near = share([distance(a, b) <= max(1, book.length // 4) for a, b in zip(own, later[0], strict=True)]) > 0.7
        if following in ("mutated", "flip-mask") or (not following and near and "spin" not in suggested):
            return "child"
        return "child" if table.column("survivor") and table.column("parent") else "chromosome"
    sizes_wheel = {"share", "cumulative", "expected"} & suggested
    if book.stage == "child" and not sizes_wheel and ("flips" in suggested or "muta" in title):
        return "mutated"
    if book.pool and not book.brood:
        pool = [member.written for member in book.pool]
        if "site" in suggested or crossed_from(pool, own) or bit_hint(table.title) == "child":
            return "parent" if _same_list(own, pool) else "child"
    if population and not book.brood and not sizes_wheel:
        picked = {"spin", "contestants", "member", "mate", "site"} & suggested or bit_hint(table.title) == "parent"
        if picked and own != population and _drawn_from(own, population):
            return "parent"
    return "chromosome"
