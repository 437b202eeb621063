"""Strings that are a step in decoding the chromosome beside them, as the plain binary of a Gray code is."""

from collections.abc import Iterator
from functools import partial

from tracer.marking.book import Book
from tracer.marking.quantities import TEXT_KINDS, kind_of
from tracer.marking.reading.evidence import Option, mostly, string_fit
from tracer.marking.reading.numbers import tie_field
from tracer.marking.reading.quantity_offers import member_offers
from tracer.marking.reading.subjects import subjects_of
from tracer.sheets.series import Field


def recoding_options(book: Book, target: Field) -> Iterator[Option]:
    if not any(kind_of(role) in TEXT_KINDS for role in book.scheme.steps):
        return
    for subject in (each for each in subjects_of(book, target.series) if each.has_genes):
        for offer in (each for each in member_offers(book, subject) if kind_of(each.role) in TEXT_KINDS):
            slots = {figure: offer.slot_at(row) for figure, row in target.rows.items()}
            fits = [string_fit(book, figure, slot.values() if slot else ()) for figure, slot in slots.items()]
            if mostly([fit.fits for fit in fits]):
                yield Option(sum(fit.evidence for fit in fits) + 1, partial(tie_field, book, target, offer))
