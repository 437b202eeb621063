"""Picks that need no draw: the paper's Eq. 2, truncation, the elites, the best and the worst."""

from collections.abc import Iterator

from tracer.marking import words
from tracer.marking.book import Book, Pick
from tracer.marking.members import Group
from tracer.marking.reading.cues import LIKELY, cues_of
from tracer.marking.reading.numbers import place_fields
from tracer.marking.reading.quantity_offers import Offer
from tracer.marking.reading.selection.picking import Picking, place_named
from tracer.sheets.figures import Kind
from tracer.sheets.series import Field, Series


def _has_a_pool(book: Book, group: Group) -> bool:
    """Whether parents have been picked from it already."""
    return bool(book.round.pool) and all(group.own_place(member) for member in book.round.members)


def by_order(book: Book, target: Field, group: Group) -> Iterator[Picking]:
    """Eq. 2 and truncation."""
    selection, count = book.plan.selection, len(target.series)
    is_given = any(draws.picks for draws in book.plan.scenario.given.generations)
    is_a_population = cues_of(book, target).string_role == "chromosome" and target.first.kind is Kind.STRING
    is_due = not (is_given or is_a_population or _has_a_pool(book, group))
    is_whole_pool = count == selection.count or len(group) - count in (0, 1)
    shows_eq2 = any(cues_of(book, each).has("j", "eq2") for each in target.series.fields)
    if shows_eq2 or ("eq2" in selection.roles and is_due and is_whole_pool):
        columns = book.wheels_of(group)[-1].eq2(count)
        offers = [Offer(role, slots.__getitem__) for role, slots in columns.items()]
        yield Picking([Pick(group.place_of_rank(j), group) for j in columns["j"]], LIKELY * shows_eq2, {}, offers)
    ranks = [selection.sorted_place(pick, len(group)) for pick in range(1, count + 1)]
    if all(ranks) and is_due:
        yield Picking([Pick(group.place_of_rank(rank or 1), group) for rank in ranks], 0)


def read_eq2_alone(book: Book, series: Series) -> None:
    """The columns of Eq. 2, with no picks after them."""
    fields = [each for each in series.fields if book.is_free(each) and cues_of(book, each).has("j", "eq2")]
    population = book.population
    if not fields or not population or not series.passage.is_table:
        return
    first = series.fields[0]
    numbers = [figure.whole if figure and first not in fields else row for row, figure in enumerate(first.figures, 1)]
    if all(number and number <= 2 * len(population) for number in numbers):
        picks = list(filter(None, numbers))
        columns = book.wheels_of(population)[-1].eq2(max(picks))
        offers = [Offer(role, [slots[pick - 1] for pick in picks].__getitem__) for role, slots in columns.items()]
        place_fields(book, series.fields, offers.copy, trust_words=True)


def by_being_best(book: Book, target: Field, group: Group) -> Iterator[Picking]:
    count = len(target.series)
    if count >= len(group) or not cues_of(book, target).allows("elite", "member"):
        return
    is_elite, is_best = _is_said_elite(book, target, group), _is_said_best(book, target, group)
    if is_elite or is_best:
        # The number in `Best: 4` is far likelier to be a fitness than a member's.
        prior = LIKELY + 1 if target.first.kind is not Kind.NUMBER else 0 if is_best else LIKELY - 1
        picks = [Pick(group.place_of_rank(rank), group) for rank in range(1, count + 1)]
        yield Picking(picks, prior, role="elite" if is_elite else "best")


def _is_said_elite(book: Book, target: Field, group: Group) -> bool:
    series, cues = target.series, cues_of(book, target)
    about = [target.heading, cues.caption, series.leads[0], target.first.after[:12], *series.passage.headings]
    is_under_their_title = cues.section_role == "elite" and len(series) <= book.plan.ga.elites
    return words.string_role(" ".join(about)) == "elite" or (is_under_their_title and not _has_a_pool(book, group))


def _is_said_best(book: Book, target: Field, group: Group) -> bool:
    series, cues = target.series, cues_of(book, target)
    is_said = cues.summaries[:1] == ("best",) and words.is_about_fitness(cues.caption)
    is_one_list = len({*map(words.key_words, series.leads)} - {()}) < 2  # and not Best, and then Best ever
    return is_said and is_one_list and (not series.passage.is_table or bool(place_named(book, target.first, group)))


def by_being_worst(book: Book, target: Field, group: Group) -> Iterator[Picking]:
    count, is_said = len(target.series), words.summaries(cues_of(book, target).caption)[:1] == ("worst",)
    if is_said and count < len(group) and target.first.kind is Kind.LABEL:
        in_order = [Pick(group.place_of_rank(len(group) - at), group) for at in range(count)]
        picks = in_order if count > 1 else [_one_of_the_worst(book, target, group)]
        yield Picking(picks, LIKELY + 1, is_in_rows=False, role="best")


def _one_of_the_worst(book: Book, target: Field, group: Group) -> Pick:
    """In `the worst are B and E`, each label may be either of the two, but not both the same."""
    labels = [each for each in target.series.records[0] if each.kind is Kind.LABEL][: len(group)]
    named = {group.place_of(book.member_of.get(each)) for each in labels}
    places = [group.place_of_rank(len(group) - at) for at in range(len(labels))]
    first, *others = [each for each in places if each.true not in named] or places
    first.other_ways += others
    return Pick(first, group)
