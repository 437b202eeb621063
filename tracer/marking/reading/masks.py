"""Strings that are draws and not chromosomes: the masks of a crossover or of a mutation."""

from collections.abc import Sequence

from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.reading.cues import cues_of
from tracer.marking.reading.evidence import mostly
from tracer.marking.reading.mutation.strike import positions_in_mask
from tracer.sheets.series import Field


def read_masks(book: Book, strings: Sequence[Field]) -> None:
    """Among a series' fields of strings, a mask is told by its words, or by turning one into another."""
    for at, field in enumerate(strings):
        cues = cues_of(book, field)
        role = cues.forced or cues.string_role
        if role == "mask" and not cues.forced:
            is_of_mutation = cues.section_role == "mutated" or any(
                cues_of(book, each).string_role == "mutated" for each in strings[at + 1 : at + 2]
            )
            role = "flip-mask" if is_of_mutation and not words.mentions(words.CROSSOVER, field.heading) else role
        elif role in (None, "chromosome", "mutated") and not cues.forced and 0 < at < len(strings) - 1:
            role = _by_values(book, strings[:at], field, strings[at + 1])
        if role in ("mask", "flip-mask"):
            book.take_as_input(field.filled, role)
            for figure in field.present:
                book.marks[figure].role = role


def _by_values(book: Book, before: Sequence[Field], field: Field, after: Field) -> str | None:
    own, masks, made = ([book.genes(figure) for figure in each.figures] for each in (before[-1], field, after))
    are_known = mostly([mask in book.by_genes for mask in masks])
    if are_known and not field.first.cell.heading:
        return None
    mutation, crossover = book.plan.mutation, book.plan.crossover
    rows = [(a, mask, b) for a, mask, b in zip(own, masks, made, strict=True) if a and mask and b]
    if (
        not mutation.has_details
        and sum(mutation.by_hand(a, positions_in_mask(book, mask)) == b for a, mask, b in rows) > len(rows) / 2
    ):
        return "flip-mask"
    if are_known:
        return None  # similar chromosomes give each other under almost any mask
    if len(before) > 1:
        pairs = list(zip(map(book.genes, before[-2].figures), own, masks, made, strict=True))
    else:
        pairs = list(zip(own[::2], own[1::2], masks[::2], made[::2], strict=False))
    crossed = [
        child in (crossover.by_hand(a, b, shape), crossover.by_hand(b, a, shape))
        and mask not in (a, b, child)
        and crossover.sibling(a, b, mask) != child
        for a, b, mask, child in pairs
        if a and b and mask and child and (shape := crossover.shape_written_as_genes(mask))
    ]
    return "mask" if sum(crossed) > len(crossed) / 2 else None
