"""The chromosomes of a series, and the labels that stand for them. They anchor every other figure."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, groupby

from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.reading.crossover.crossings import crossing_options
from tracer.marking.reading.cues import cues_of
from tracer.marking.reading.evidence import Option, best
from tracer.marking.reading.field_contents import (
    STRING_ROLES,
    could_name_members,
    holds_strings,
    holds_verdicts,
    is_of_another_row,
    may_be_draws,
)
from tracer.marking.reading.generations import best_string_options
from tracer.marking.reading.listings.relisted import listing_options
from tracer.marking.reading.masks import read_masks
from tracer.marking.reading.member_names import learn_names
from tracer.marking.reading.mutation.mutations import mutation_options
from tracer.marking.reading.numbers import place_fields
from tracer.marking.reading.quantity_offers import offers_for
from tracer.marking.reading.recodings import recoding_options
from tracer.marking.reading.selection.picks import pick_options, read_named_pool
from tracer.marking.reading.subjects import subjects_of
from tracer.marking.reading.survival.next_population import next_population_options
from tracer.marking.reading.survival.replacements import candidate_options, replaced_options
from tracer.marking.reading.survival.survivors import own_parent_options, read_verdicts, survivor_options
from tracer.sheets.figures import Kind, stem
from tracer.sheets.series import Field, Series

# Each offers what a field of strings could be. In a tie the first wins.
_READINGS = (
    listing_options,
    pick_options,
    crossing_options,
    mutation_options,
    own_parent_options,
    next_population_options,
    survivor_options,
    candidate_options,
    replaced_options,
    recoding_options,
    best_string_options,
)
_WELL_EXPLAINED = 0.6  # of the evidence that a field could give
_MENTIONS_KEPT = 600


def read_mentions(book: Book, series: Series) -> None:
    parts = _parts(book, series)
    for part in parts:
        _read_part(book, part)
        book.behind.append(part)
    del book.behind[-len(parts) :]


def _options(book: Book, field: Field) -> Iterator[Option]:
    return chain.from_iterable(find(book, field) for find in _READINGS)


def _parts(book: Book, series: Series) -> list[Series]:
    """One series may list parents and then children. It is read in parts unless it is well explained whole."""
    first = next(filter(partial(holds_strings, book), series.fields), None)
    if first is None or len(series) < 2:
        return [series]
    runs = [list(rows) for _, rows in groupby(range(len(series)), partial(_kind_of_record, first))]
    roles = [_kind_of_record(first, rows[0])[0] for rows in runs]
    if book.encoding.kind != "bit" and "child" in roles and {*roles} & {None, "parent"}:
        return list(map(series.part, runs))
    if len(runs) == 1 and not series.passage.is_table and len(series) > 2 and not book.round.is_open:
        runs = [list(range(at, min(at + 2, len(series)))) for at in range(0, len(series), 2)]
    whole = best(_options(book, first)) if len(runs) > 1 else None
    most = book.encoding.information * len(first.filled)
    # Other genes than bits are seldom alike by chance, so a good reading of them has almost no misfit.
    share = _WELL_EXPLAINED if book.encoding.kind == "bit" else 1 - 0.5 / len(series)
    if whole is None or whole.evidence > share * most - 2 or _are_names(runs, first):
        return [series]
    return list(map(series.part, runs))


def _are_names(runs: Sequence[Sequence[int]], first: Field) -> bool:
    """Alice, Bob and Carol are one list."""
    kinds = [_kind_of_record(first, rows[0]) for rows in runs]
    return all(len(rows) == 1 for rows in runs) and len(runs) > 2 and not any(role for role, _ in kinds)


def _kind_of_record(field: Field, row: int) -> tuple[str | None, str]:
    """The role that its opening words suggest, and the last of those words."""
    opening, figure = field.series.records[row][0], field.figures[row]
    lead = field.series.leads[row] if figure is not opening or not figure.is_in_table else ""
    is_a_letter = opening.is_name and opening.index is None
    role, word = words.string_role(lead), stem(opening.before if is_a_letter else lead)
    return None if role == "chromosome" else role, word + "'" * opening.name.count("'")


def _in_working_order(book: Book, series: Series) -> list[Field]:
    """From left to right, except where the children stand to the left of their parents."""
    cues = {each: cues_of(book, each) for each in series.fields}
    role_of = {each: own.forced or own.string_role for each, own in cues.items() if holds_strings(book, each)}
    roles = list(role_of.values())
    if "parent" not in roles or roles[0] == "parent" or book.round.children:
        return series.fields
    has_a_cut = "mask" in roles or any(own.has("site", "mate") for own in cues.values())
    is_a_population = roles[0] != "child" and any(own.has("spin", "share", "cumulative") for own in cues.values())
    if has_a_cut and not is_a_population:
        return sorted(series.fields, key=lambda each: role_of.get(each) != "parent")
    return series.fields


def _read_part(book: Book, series: Series) -> None:
    fields, has_strings = _in_working_order(book, series), partial(holds_strings, book)
    read_masks(book, list(filter(has_strings, fields)))
    for at, field in enumerate(fields):
        if not book.is_free(field) or cues_of(book, field).forced in ("ignore", "label"):
            continue
        if has_strings(field):
            _place_numbers(book, series, fields[:at])
            max(_options(book, field), key=lambda option: option.evidence).commit()
            _unname_strings(book, field)
        elif could_name_members(book, field) and book.round.members:
            if any(each.first.genes for each in fields[:at]):
                _place_numbers(book, series, fields[:at])
            _read_names(book, field, leads_strings=any(map(has_strings, fields[at + 1 : at + 2])))
        elif holds_verdicts(book, field) and any(map(has_strings, fields[at + 1 :])):
            _place_numbers(book, series, fields[:at])
            read_verdicts(book, field)
    for field in filter(has_strings, fields):
        learn_names(book, field)
    _remember(book, series)


def _unname_strings(book: Book, field: Field) -> None:
    """A string that lost its leading zeros looks like a number, and any number could have been a member's name."""
    for figure in field.filled:
        if figure.kind is Kind.NUMBER and book.marks[figure].role in STRING_ROLES:
            figure.name = ""


def _read_names(book: Book, field: Field, leads_strings: bool) -> None:
    chosen = best(chain(pick_options(book, field), replaced_options(book, field)))
    if chosen and chosen.evidence > 0:
        chosen.commit()
    elif not leads_strings or cues_of(book, field).is_surely("member"):
        read_named_pool(book, field)


def _place_numbers(book: Book, series: Series, fields: Sequence[Field]) -> None:
    """A pick or a survivor may follow from figures on its left as they are written."""
    members = {each for each in fields if each.first in book.member_of}
    after = [each for each in fields if each in members or members.intersection(each.to_the_left)]
    numbers = [each for each in after if not may_be_draws(book, each) and not is_of_another_row(book, each)]
    place_fields(book, numbers, lambda: offers_for(book, subjects_of(book, series)), trust_words=False)


def _remember(book: Book, series: Series) -> None:
    for record in series.records:
        mentioned = [each for each in record if each in book.member_of and each.kind is not Kind.BLANK]
        strings = [each for each in mentioned if not each.name]
        named = [book.named(each) for each in record if each.kind is Kind.LABEL]
        is_a_couple = len(named) == 2 and (all(named) or book.encoding.kind == "bit")
        # A line such as `P2 and P4, α = 0.6 and 0.1` is two records.
        is_a_couple |= len(series) == 2 and series.records[0][0].cell is series.records[1][0].cell and len(named) == 1
        couple = filter(None, named) if is_a_couple else ()
        book.recent += [book.member_of[each] for each in strings or mentioned] or couple
    del book.recent[:-_MENTIONS_KEPT]
