"""Which columns hold labels and draws."""

from collections.abc import Callable

from tracer.operators.crossover.swapping import child_of, mask_of
from tracer.operators.mutation.flip import flipped
from tracer.verify.book import Book, share
from tracer.verify.cells import Cell
from tracer.verify.sheet import SheetColumn, SheetTable

DRAW_ROLES = (
    "spin",
    "member",
    "contestants",
    "crossover-draw",
    "site",
    "mate",
    "flips",
    "discards",
    "verdict",
    "mutation-draw",
)


def _mostly(column: SheetColumn, test: Callable[[Cell], object]) -> bool:
    return not column.filled or share([bool(test(cell)) for cell in column.filled]) >= 0.6


def _is_reference(cell: Cell) -> bool:
    return cell.is_label or len(cell.whole_numbers or ()) == 1


def _has_shape(column: SheetColumn, role: str, table: SheetTable, book: Book) -> bool:
    """Whether the cells could be what the heading suggests."""
    crossing = bool(table.column("child") or table.column("parent") or book.pool)
    if role == "site":
        return crossing and _mostly(column, lambda cell: cell.whole_numbers is not None)
    if role == "flips":
        if "site" in column.hints and not table.column("mutated"):
            return False
        return _mostly(column, lambda cell: cell.whole_numbers is not None) and not {"fitness", "value"} & {
            *column.hints
        }
    if role in ("crossover-draw", "mutation-draw"):
        is_crossover = bool(table.column("child") or table.column("mask"))
        return is_crossover and _mostly(column, lambda cell: cell.text == "given" or cell.numbers)
    if role == "spin":
        return not table.column("mutated") and _mostly(column, lambda cell: cell.text == "given" or cell.numbers)
    if role in ("member", "mate"):
        numeric = {"fitness", "share", "value", "integer", "count", "expected"} & {*column.hints}
        picking = role == "mate" or not (table.column("chromosome") and column is table.columns[0])
        return (
            not numeric
            and picking
            and _mostly(column, lambda cell: _is_reference(cell) or (role == "mate" and cell.is_nothing))
        )
    if role == "verdict":
        return _mostly(column, lambda cell: cell.yes is not None)
    if role == "discards":
        return _mostly(column, lambda cell: cell.whole_numbers)
    return role == "contestants"


def read_draw_roles(table: SheetTable, book: Book) -> None:
    for column in table.unread:
        for role in column.hints:
            if role == "spin" and table.column("child") and not column.forced and not table.column("member"):
                role = "crossover-draw"
            if (
                role == "crossover-draw"
                and table.column("mutated")
                and not table.column("parent")
                and not column.forced
            ):
                role = next((each.role for each in book.plan.scope.columns), role)
            repeatable = role in ("contestants", "site")
            fits = role in DRAW_ROLES and (column.forced or _has_shape(column, role, table, book))
            if fits and (repeatable or not table.column(role)):
                column.read_as(role, "heading")
                break
    for column in table.unread:
        if _is_label(column, table):
            column.read_as("label", "heading" if "label" in column.hints else "values")
        elif not column.forced and column.filled and not set(column.hints) - {"label"}:
            role = _from_values(column, table, book) or ""
            if role and not table.column(role):
                column.read_as(role, "values")
    for column in table.columns:
        if column.role == "label":
            column.take_as_input()


def _is_label(column: SheetColumn, table: SheetTable) -> bool:
    if column.forced or column.term or not column.filled:
        return column.forced == "label"
    texts = [cell.text.rstrip(".)") for cell in column.cells]
    counts = any(texts == [str(first + at) for at in range(table.size)] for first in (0, 1))
    if column is table.columns[0]:
        numeric_hint = {"value", "integer", "fitness", "spin", "count"} & {
            *column.hints
        } and "label" not in column.hints
        return (counts and not numeric_hint) or not _mostly(column, lambda cell: cell.is_value) or _named(column)
    if all(cell.text.startswith("#") for cell in column.filled) or _named(column):
        return True
    # Names for the bit strings beside them, such as O1 to O4.
    beside = table.columns[table.columns.index(column) + 1 :][:1]
    distinct = len(set(texts)) == len(texts)
    return (
        distinct and all(c.is_label for c in column.cells) and any(each.role in ("child", "mutated") for each in beside)
    )


def _named(column: SheetColumn) -> bool:
    return column.hints == ("label",) and _mostly(column, lambda cell: cell.whole_numbers or not cell.is_value)


def _from_values(column: SheetColumn, table: SheetTable, book: Book) -> str | None:
    if not column.is_numeric and _mostly(column, lambda cell: cell.yes is not None):
        return "verdict"
    numbers = [cell.whole_numbers for cell in column.cells]
    if any(each is None or not all(number > 0 for number in each) for each in numbers):
        return None
    lists = [each or [] for each in numbers]
    parent, child, mutated = (table.column(role) for role in ("parent", "child", "mutated"))
    if child and mutated:
        rows = zip(book.strings(child), book.strings(mutated), lists, strict=True)
        wrapped = [(a, b, [(p - 1) % book.length + 1 for p in ps]) for a, b, ps in rows if a and ps]
        if share([flipped(a, positions) == b for a, b, positions in wrapped]) > 0.5:
            return "flips"
    if not parent or not child:
        return None
    singles = [each[0] if len(each) == 1 else 0 for each in lists]
    if all(0 < mate <= table.size and mate != at and singles[mate - 1] == at for at, mate in enumerate(singles, 1)):
        return "mate"
    parents = book.strings(parent)
    mates = [bits for other in (parent, table.column("parent2")) if other for bits in book.strings(other)[:200] if bits]
    explained = [
        max(sites) < book.length and any(child_of(own, mate, mask_of(sites, book.length)) == made for mate in mates)
        for own, made, sites in zip(parents, book.strings(child), map(sorted, lists), strict=True)
        if own and sites
    ]
    return "site" if share(explained) >= 0.5 else None
