"""Picks by tournament."""

import re
from collections.abc import Iterator, Sequence

from tracer.marking import words
from tracer.marking.book import Book, Pick
from tracer.marking.members import Group
from tracer.marking.reading.cues import LOOSE, cues_of
from tracer.marking.reading.evidence import is_counting, mostly
from tracer.marking.reading.selection.picking import GIVEN, Picking, place_named
from tracer.operators.selection.tournament import USUAL_MISTAKE, winner_rule
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.series import Field

Contestants = list[list[Figure]]  # of each record


def by_tournament(book: Book, target: Field, group: Group) -> Iterator[Picking]:
    for rows in _contestants(book, target, group):
        first = next(filter(None, rows), None)
        if not first or (first[0].kind is Kind.LABEL and target.first.kind is Kind.NUMBER):
            continue
        cell = first[0].cell
        is_lone = first[0].kind is Kind.NUMBER and len(rows) == 1  # any three small numbers could be one
        if is_lone and not words.mentions(words.TOURNAMENT + r"|\bvs\b|contestant", cell.text + cell.heading):
            continue
        picks = [_winner(book, figures, group) for figures in rows]
        yield Picking(picks, _prior(book, target, first, picks), {"contestants": [f for row in rows for f in row]})


def _winner(book: Book, figures: Sequence[Figure], group: Group) -> Pick | None:
    graph, sign = book.graph, book.problem.sign
    places = tuple(filter(None, (place_named(book, figure, group) for figure in figures)))
    slot = graph.slot(winner_rule(sign), places, group.everyone)
    # Any of those that tie may win.
    turned = (places[at:] + places[:at] for at in range(1, len(places)))
    slot.other_ways = [graph.slot(winner_rule(sign), each, group.everyone) for each in turned]
    loser = graph.slot(winner_rule(-sign), places, group.everyone)
    slot.mistakes = lambda: [(USUAL_MISTAKE, loser.as_written)]
    return Pick(slot, group, None, places) if places else None


def _prior(book: Book, target: Field, first: Sequence[Figure], picks: Sequence[Pick | None]) -> float:
    """`first` are the contestants of the first tournament."""
    about = " ".join([first[-1].cell.heading, first[-1].before, target.series.leads[0], *target.series.titles[:2]])
    is_said = "contestants" in words.roles(about) or words.mentions(words.TOURNAMENT, about)
    is_planned = "contestants" in book.plan.selection.roles
    winners = zip(target.figures, picks, strict=True)
    took_part = [pick and place_named(book, figure, pick.group) in pick.contestants for figure, pick in winners]
    are_among = mostly(took_part) and first[0].kind is not Kind.STRING
    cells = {figure.cell for figure in first}
    fill_their_cells = first[0].is_in_table and sum(len(cell.figures) for cell in cells) == len(first)
    return LOOSE * is_said + 2 * (is_planned + are_among + fill_their_cells) - 1


def _contestants(book: Book, target: Field, group: Group) -> Iterator[Contestants]:
    """They are written alike: all as labels, all as numbers or all as strings."""
    series, earlier, planned = target.series, target.to_the_left, book.plan.ga.tournament_size
    before = book.behind[-1] if book.behind else None
    if before and len(before) == len(series) and not any(place_named(book, each.first, group) for each in earlier):
        earlier = list(filter(book.is_free, before.fields))
    for kind in (Kind.LABEL, Kind.NUMBER, Kind.STRING):
        fields = [each for each in earlier if each.first.kind is kind and _could_contest(book, each, group)]
        sizes = {len(fields), planned, 2} if kind is Kind.NUMBER else {len(fields)}
        for size in sorted(each for each in sizes if each > 1 or each == len(fields) == planned):
            for start in range(len(fields) - size + 1):
                rows = zip(*(each.figures for each in fields[start : start + size]), strict=True)
                yield [[figure for figure in row if figure and figure.kind is kind] for row in rows]
    is_a_list = before and len(before) > 2 and len(before.fields) < 3
    if before and is_a_list and len(series) == 1 and book.is_free(before.fields[0]):
        yield [before.fields[0].filled]  # A, C, D → D


def _could_contest(book: Book, field: Field, group: Group) -> bool:
    if book.marks[field.first].role in ("member", "spin", "label") or _is_a_counter(book, field):
        return False
    if field.first.kind is Kind.NUMBER and cues_of(book, field).main not in (None, "contestants"):
        return False
    return all(place_named(book, figure, group) or figure.text == GIVEN for figure in field.filled)


def _is_a_counter(book: Book, field: Field) -> bool:
    is_known = all(figure.name in book.names and not figure.name.isdigit() for figure in field.filled)
    looks_so = is_counting(field) or field.first.is_name or cues_of(book, field).sure[-1:] == ("label",)
    has_a_rival = re.match(r"\s*(vs|versus|v|contre|contra|gegen)\b", field.first.after)
    return not field.to_the_left and not is_known and looks_so and not has_a_rival
