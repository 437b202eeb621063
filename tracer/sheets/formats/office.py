"""Word and OpenDocument files. They have no line numbers, so paragraphs and rows are counted."""

from collections.abc import Iterator
from itertools import count
from xml.etree.ElementTree import Element, fromstring

from tracer.errors import InputError
from tracer.files.rows import MAX_COLUMNS, check_cell_count, check_line_count
from tracer.files.workbook import ShownNumber
from tracer.notation.written import StringFinder
from tracer.sheets.formats.plain import laid_out
from tracer.sheets.lines import Line, Style, gap, table_lines

MAX_ELEMENTS = 1_000_000  # of XML; each takes about 200 bytes of memory
_UNSEEN = ("del", "annotation", "tracked-changes", "Fallback", "instrText", "pPr", "note")
_SPACES = {"tab": "\t", "br": "\n", "line-break": "\n"}


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _attribute(element: Element | None, name: str) -> str:
    pairs = element.attrib.items() if element is not None else ()
    return next((value for key, value in pairs if key.rpartition("}")[2] == name), "")


def _count(element: Element | None, name: str) -> int:
    value = _attribute(element, name)
    return int(value[:9]) if value.isascii() and value.isdigit() else 1


def _text(element: Element) -> str:
    name = _name(element)
    if name in _UNSEEN or element.find("{*}rPr/{*}strike") is not None:
        return ""
    if name == "s":
        return " " * min(_count(element, "c"), 100)
    inner = (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
    # The parts of Word's equations, and raised or lowered text.
    shifted = _attribute(element.find("{*}rPr/{*}vertAlign"), "val")
    if name in ("num", "den", "sup") or shifted == "superscript":
        inner = inner if inner.replace(".", "").isalnum() or not inner else f"({inner})"
        return {"num": "", "den": "/"}.get(name, "^" * bool(inner)) + inner
    if name == "sub" or shifted == "subscript":
        return "_" * bool(inner) + inner
    return {"d": f"({inner})", "rad": f"sqrt({inner})"}.get(name) or _SPACES.get(name) or inner


def _cell_text(cell: Element) -> str:
    paragraphs = (_text(each).strip() for each in cell if _name(each) in ("p", "h", "list", "sdt"))
    text = "; ".join(filter(None, paragraphs)).replace("\n", "; ")
    is_number = _attribute(cell, "value-type") in ("float", "percentage")
    return ShownNumber.of(text, _attribute(cell, "value") or text) if is_number else text


def _within(element: Element, names: tuple[str, ...]) -> Iterator[Element]:
    """The outermost elements with one of these names."""
    for child in element:
        if _name(child) in names:
            yield child
        elif _name(child) not in _UNSEEN:
            yield from _within(child, names)


def _rows(table: Element) -> Iterator[tuple[int, list[str]]]:
    """A spreadsheet stores a run of equal cells or rows once, even the million empty ones at its end."""
    number = cells_read = 0
    for row in _within(table, ("tr", "table-row")):
        cells: list[str] = []
        for cell in _within(row, ("tc", "table-cell", "covered-table-cell")):
            cells += [_cell_text(cell)] * min(_count(cell, "number-columns-repeated"), MAX_COLUMNS + 1 - len(cells))
            cells += [""] * (min(_count(cell.find("{*}tcPr/{*}gridSpan"), "val"), 100) - 1)
        while cells and not cells[-1]:
            cells.pop()
        repeats = _count(row, "number-rows-repeated")
        cells_read += repeats * len(cells)
        check_cell_count(cells_read)
        yield from ((number + at + 1, cells) for at in range(repeats if cells else 1))
        number += repeats


def office_lines(xml: bytes, find: StringFinder) -> Iterator[Line]:
    """From the XML of the document's body."""
    if xml.count(b"</") + xml.count(b"/>") > MAX_ELEMENTS:
        raise InputError(f"more than the limit of {MAX_ELEMENTS:,} paragraphs, cells and other parts. Split it.")
    root = fromstring(xml)
    is_spreadsheet = root.find("{*}body/{*}spreadsheet") is not None
    numbers = count(1)
    waiting: list[tuple[int, str]] = []  # paragraphs, which spaces or tabs may lay out as a table

    def paragraphs() -> Iterator[Line]:
        check_line_count(len(waiting))
        for line in laid_out([text for _, text in waiting], find):
            yield line._replace(number=waiting[line.number - 1][0])
        waiting.clear()

    for block in _within(root, ("p", "h", "tbl", "table")):
        style = _attribute(block.find("{*}pPr/{*}pStyle"), "val").lower()
        if _name(block) in ("tbl", "table"):
            yield from paragraphs()
            rows = _rows(block)
            yield from table_lines(rows if is_spreadsheet else ((next(numbers), cells) for _, cells in rows))
        elif _name(block) == "h" or style.startswith(("heading", "title")):
            yield from paragraphs()
            yield Line(next(numbers), [_text(block)], Style.TITLE)
        else:
            waiting += [(next(numbers), text.replace("\t", "    ")) for text in _text(block).split("\n")]
    yield from paragraphs()
    yield gap(0)
