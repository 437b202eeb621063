"""Picks of parents: from spins, tournaments, the order of fitness or the actual counts."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from string import digits
from typing import Any

from tracer.marking import words
from tracer.marking.book import Book, Pick
from tracer.marking.members import Group
from tracer.marking.reading.cues import AGAINST, LIKELY, LOOSE, SURE, cues_of, is_of_mutation
from tracer.marking.reading.draws import nearby
from tracer.marking.reading.evidence import Fit, Option, amount_of, is_counting, mostly, string_fit
from tracer.marking.reading.listings import pair_up
from tracer.marking.reading.numbers import place_fields
from tracer.marking.reading.offers import Offer
from tracer.marking.slots import Lookup, Slot, closeness
from tracer.marking.wheels import Wheel
from tracer.notation.rules import Rule
from tracer.operators.selection.sus import POINTER
from tracer.operators.selection.tournament import USUAL_MISTAKE, winner_rule
from tracer.operators.selection.wheel import LANDING, neighbouring_slots
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.series import Field, Series

GIVEN = "given"  # what our own tables show in place of a draw
_NEVER_A_PICK = {"fitness", "share", "value", "site", "flips", "contestants", "j", "eq2", "rank", "mate", "count"}
_WRONG_MEMBER = -3.0
_ENOUGH_FOR_A_NAME = 2.0
_LONG_SPIN = 2e-4  # one with a finer last place than this was itself rounded for printing


@dataclass
class Draws:
    """What could decide the picks of a series."""

    picks: Sequence[Pick | None]  # one for each record
    prior: float
    figures: dict[str, list[Figure]] = field(default_factory=dict)  # that are its draws, by role
    offers: Sequence[Offer] = ()  # for its other columns
    is_in_rows: bool = True  # each draw stands beside its pick, which so cannot be listed in another order
    role: str = "parent"


def _groups(book: Book) -> Iterator[tuple[Group, float]]:
    """Where the picks could come from."""
    own, following = book.round, book.next_population() if book.round.members else None
    is_pool_waiting = len(own.pool[own.paired :]) >= book.plan.pairing.pool
    for group, prior in ((book.population, -4.0 * bool(following) - 2 * is_pool_waiting), (following, 0.0)):
        if group and len(group) > 1:
            wheel = own.wheel_group
            is_same = wheel and len(wheel) == len(group) and all(group.own_place(m) for m in wheel.members)
            yield (wheel if wheel and is_same else group), prior


def _has_a_pool(book: Book, group: Group) -> bool:
    """Whether parents have been picked from it already."""
    return bool(book.round.pool) and all(group.own_place(member) for member in book.round.members)


def _spin_fields(book: Book, target: Field) -> Iterator[tuple[Field, list[Figure | None], bool]]:
    """Each with a figure for every record of the target, and whether it stands in those records."""
    series = target.series

    def could_be(each: Field, figures: Sequence[Figure | None]) -> bool:
        numbers = [figure.number for figure in figures if figure and figure.kind is Kind.NUMBER]
        cues = cues_of(book, each)
        is_headed_so = words.mentions("spin|wheel|sele[ck]|roul", each.first.cell.heading) or cues.forced
        is_of_crossover = any(
            cues_of(book, f).has("site", "mate") or cues_of(book, f).string_role == "mask"
            for f in each.series.fields
            if f.first.cell.heading
        )
        has_a_wheel = any(
            cues_of(book, f).has("cumulative", "share") or (cues_of(book, f).is_surely("member") and f.first.name)
            for f in each.series.fields
        )
        if (
            each.first.cell.heading
            and not is_headed_so
            and (cues.main or (is_of_crossover and not has_a_wheel))
            and cues.main != "pointer"
        ):
            return False
        is_a_name = each.first.is_name or is_counting(each)
        is_fine = (
            any(n and n.unit < 1 for n in numbers)
            or (
                (cues.is_surely("spin") and not re.match(r" [^\W\d]{4}", each.first.after))
                or (cues.has("spin") and len(numbers) > 1)
            )
            or (each.series is series and len(series) > 2)
        )
        return (
            bool(numbers)
            and all(n and n.value >= 0 for n in numbers)
            and is_fine
            and not is_a_name
            and cues.allows("spin")
        )

    for each in series.fields:
        is_before = series.fields.index(each) < series.fields.index(target) or cues_of(book, each).is_surely("spin")
        if is_before and each is not target and book.is_free(each) and could_be(each, each.figures):
            yield each, each.figures, True
    for distance, earlier in nearby(book):
        for each in earlier.fields:
            fresh: list[Figure | None] = [figure for figure in each.filled if book.is_free(figure)]
            is_near = distance < 2 or cues_of(book, each).has("spin")
            is_enough = len(fresh) >= len(series) or (len(fresh) == 1 and "pointer" in book.plan.selection.roles)
            if is_enough and is_near and could_be(each, fresh):
                yield each, [*fresh, *[None] * len(series)][: len(series)], False


def _is_of_the_wheel(figures: Sequence[Figure], wheel: Wheel) -> bool:
    """Whether these are the ends of slots, quoted beside the spins, or the members' own figures."""
    if len(wheel.group) > 50:
        return False
    slots = (*wheel.cumulative, *wheel.cumulative_starts, *wheel.running, *wheel.weights, *wheel.group.fitness)
    known = {value for slot in slots for value in (slot.true, slot.as_written)}
    amounts = [[amount_of(figure, None, scale) for scale in (1, 100)] for figure in figures]
    return mostly([any(closeness(each, value) == "right" for each in own for value in known) for own in amounts])


def _by_spins(book: Book, target: Field, group: Group) -> Iterator[Draws]:
    wheel = book.wheels_of(group)[-1]
    for spins, figures, is_own in _spin_fields(book, target):
        cues, present = cues_of(book, spins), [figure for figure in figures if figure and figure.number]
        is_said = cues.is_surely("spin") or cues.is_surely("pointer")
        if (
            not (is_said and spins.first.cell.heading)
            and _is_of_the_wheel(present, wheel)
            and not _is_alone(book, spins, is_said)
        ):
            continue
        largest = max(figure.numbers[0].value for figure in present)
        about = " ".join([cues.caption, spins.heading, *spins.series.titles[:1]])
        prior = (LIKELY if is_said else LOOSE if cues.has("spin") else 0) + (
            3 if is_own and (largest <= 1 or target.first.kind is not Kind.NUMBER) else -1
        )
        prior -= SURE * (words.mentions(f"{words.CROSSOVER}|{words.MUTATION}", about) and not cues.forced)
        prior += AGAINST * (cues.main not in (None, "spin", "pointer")) - LIKELY * (
            len(book.round.pool) >= len(group) and not book.round.children and not is_said
        )
        # On a wheel that runs to thousands, spins below 1 would all pick the first member.
        total = wheel.totals["sum"].true or 0
        turns = [
            turn
            for turn in ((0, 100, 360) if largest > 1 else (1, 0) if total < 10 else (1,))
            if largest <= (turn or total)
        ]
        for at, turn in enumerate(turns):
            found = _spun(book, wheel, figures, turn, is_pointer=cues.is_surely("pointer"))
            yield Draws(found[0], prior - at, {"spin": [f for f in figures if f]}, found[1], is_own)


def _is_alone(book: Book, spins: Field, is_said: bool) -> bool:
    """A spin may fall on an edge, if no other figure could be the spin."""
    return is_said and cues_of(book, spins).main != "cumulative"


def _spun(
    book: Book, wheel: Wheel, figures: Sequence[Figure | None], turn: float, is_pointer: bool
) -> tuple[list[Pick | None], list[Offer]]:
    """`turn` is what a whole wheel is written as; 0 for the sum of the weights."""
    graph, ends = book.graph, wheel.cumulative_ends if turn else wheel.running_ends
    spins = [amount_of(figure, None, turn or 1) if figure else None for figure in figures]

    def pick(point: Slot, unit: float, spin: float | None) -> Pick:
        slot = graph.slot(LANDING, point, ends)
        slack = unit / 2 if unit < _LONG_SPIN else 1e-9  # a spin on an edge goes either way
        nudged = (graph.step(float.__add__, point, each) for each in (slack, -slack))
        slot.other_ways = [graph.slot(LANDING, each, ends) for each in nudged]
        slot.mistakes = lambda: neighbouring_slots(slot.true or 0, range(1, len(wheel.group) + 1))
        return Pick(slot, wheel.group, spin if turn and wheel.is_planned else None)

    first, count = spins[0], len(spins)
    if "pointer" in book.plan.selection.roles and first and len({*filter(None, spins)}) == 1 and not is_pointer:
        pointers = [graph.slot(POINTER, first.value, at, count) for at in range(1, count + 1)]
        for at, pointer in enumerate(pointers, 1):
            halves = (first.value - first.unit / 2, first.value + first.unit / 2)
            pointer.other_ways = [graph.slot(POINTER, each, at, count) for each in halves]
        return [pick(each, first.unit, first.value) for each in pointers], [Offer("pointer", pointers.__getitem__)]
    return [pick(graph.input(spin.value), spin.unit, spin.value) if spin else None for spin in spins], []


def place_named(book: Book, figure: Figure | None, group: Group) -> int | None:
    if figure and figure.kind is Kind.STRING:
        return group.place_of(book.genes(figure))
    return group.place_of(book.named(figure, group))


def _contestant_fields(book: Book, target: Field, group: Group) -> Iterator[list[list[Figure]]]:
    """The contestants of each record. They are written alike: all as labels, all as numbers or all as strings."""
    series = target.series
    earlier = [each for each in series.fields[: series.fields.index(target)]]
    before = next(iter(book.behind[-1:]), None)
    if before and len(before) == len(series) and not any(place_named(book, each.first, group) for each in earlier):
        earlier = [each for each in before.fields if book.is_free(each)]
    for kind in (Kind.LABEL, Kind.NUMBER, Kind.STRING):
        fields = [
            each
            for each in earlier
            if each.first.kind is kind
            and book.marks[each.first].role not in ("member", "spin", "label")
            and (kind is not Kind.NUMBER or cues_of(book, each).main in (None, "contestants"))
            and not (each is each.series.fields[0] and _is_a_counter(book, each))
            and all(place_named(book, figure, group) or figure.text == GIVEN for figure in each.filled)
        ]
        sizes = {len(fields), book.plan.ga.tournament_size, 2} if kind is Kind.NUMBER else {len(fields)}
        for size in sorted(
            each
            for each in sizes
            if 1 < each <= len(fields) or (each == len(fields) == 1 == book.plan.ga.tournament_size)
        ):
            for start in range(len(fields) - size + 1):
                rows = zip(*(each.figures for each in fields[start : start + size]), strict=True)
                yield [[figure for figure in row if figure and figure.kind is kind] for row in rows]
    if before and len(series) == 1 and len(before) > 2 and len(before.fields) < 3 and book.is_free(before.fields[0]):
        yield [before.fields[0].filled]  # A, C, D → D


def _is_a_counter(book: Book, field: Field) -> bool:
    is_known = all(figure.name in book.names and not figure.name.isdigit() for figure in field.filled)
    return not is_known and (is_counting(field) or field.first.is_name or cues_of(book, field).sure[-1:] == ("label",))


def _by_tournament(book: Book, target: Field, group: Group) -> Iterator[Draws]:
    graph, sign = book.graph, book.problem.sign
    is_planned = "contestants" in book.plan.selection.roles
    for rows in _contestant_fields(book, target, group):
        first = next((figures for figures in rows if figures), None)
        if not first or (first[0].kind is Kind.LABEL and target.first.kind is Kind.NUMBER):
            continue
        picks: list[Pick | None] = []
        for figures in rows:
            places = tuple(filter(None, (place_named(book, figure, group) for figure in figures)))
            slot = graph.slot(winner_rule(sign), places, group.everyone)
            slot.other_ways = [
                graph.slot(winner_rule(sign), places[at:] + places[:at], group.everyone) for at in range(1, len(places))
            ]
            loser = graph.step(winner_rule(-sign).compute, places, group.everyone)
            slot.mistakes = partial(lambda loser: [(USUAL_MISTAKE, loser.as_written)], loser)
            picks.append(Pick(slot, group, None, places) if places else None)
        about = " ".join([first[-1].cell.heading, first[-1].before, target.series.leads[0], *target.series.titles[:2]])
        is_said = "contestants" in words.roles(about) or words.mentions(words.TOURNAMENT, about)
        if (
            first[0].kind is Kind.NUMBER
            and len(rows) == 1
            and not words.mentions(words.TOURNAMENT + r"|\bvs\b|contestant", first[0].cell.text + first[0].cell.heading)
        ):
            continue
        are_among = mostly(
            [p and place_named(book, f, group) in p.contestants for f, p in zip(target.figures, picks, strict=True)]
        )
        prior = LOOSE * is_said + 2 * is_planned + 2 * are_among * (first[0].kind is not Kind.STRING) - 1
        cells = {figure.cell for figure in first}
        prior += 2 * (first[0].cell.column is not None and sum(len(cell.figures) for cell in cells) == len(first))
        yield Draws(picks, prior, {"contestants": [figure for figures in rows for figure in figures]})


def _by_fitness(book: Book, target: Field, group: Group) -> Iterator[Draws]:
    """Picks that need no draw: the paper's Eq. 2, truncation, and the elites."""
    series, selection, cues = target.series, book.plan.selection, cues_of(book, target)
    count, has_pool = len(series), _has_a_pool(book, group)
    is_given = any(draws.picks for draws in book.plan.scenario.given.generations)
    shows_eq2 = any(cues_of(book, each).has("j", "eq2") for each in series.fields)
    is_given |= cues.string_role == "chromosome" and target.first.kind is Kind.STRING  # a population, and no pool
    is_whole_pool = not has_pool and not is_given and (count == selection.count or len(group) - count in (0, 1))
    if shows_eq2 or ("eq2" in selection.roles and is_whole_pool):
        columns = book.wheels_of(group)[-1].eq2(count)
        offers = [Offer(role, slots.__getitem__) for role, slots in columns.items()]
        yield Draws([Pick(group.place_of_rank(j), group) for j in columns["j"]], LIKELY * shows_eq2, {}, offers)
    ranks = [selection.sorted_place(pick, len(group)) for pick in range(1, count + 1)]
    if all(ranks) and not has_pool and not is_given:
        yield Draws([Pick(group.place_of_rank(rank or 1), group) for rank in ranks], 0)
    about = " ".join(
        [
            target.heading,
            cues.caption,
            series.leads[0],
            target.first.after[:12],
            *(e.heading for e in series.fields if e.first.cell.heading),
        ]
    )
    is_elite = words.string_role(about) == "elite" or (
        cues.section_role == "elite" and not has_pool and count <= book.plan.ga.elites
    )
    is_best = (
        cues.summaries[:1] == ("best",)
        and words.is_about_fitness(cues.caption)
        and len({*map(words.key_words, series.leads)} - {()}) < 2
    )
    is_best &= not series.passage.is_table or bool(place_named(book, target.first, group))
    if count < len(group) and words.summaries(cues.caption)[:1] == ("worst",) and target.first.kind is Kind.LABEL:
        yield Draws(_worst(book, target, group), LIKELY + 1, is_in_rows=False, role="best")
    if count < len(group) and (is_elite or is_best) and cues.allows("elite", "member"):
        places = [Pick(group.place_of_rank(rank), group) for rank in range(1, count + 1)]
        yield Draws(
            places,
            LIKELY + 1 - (target.first.kind is Kind.NUMBER) * (LIKELY + 1 if is_best else 2),
            role="elite" if is_elite else "best",
        )


def _worst(book: Book, target: Field, group: Group) -> list[Pick]:
    """In `the worst are B and E`, each label may be either of the two, but not both the same."""
    if len(target.series) > 1:
        return [Pick(group.place_of_rank(len(group) - at), group) for at in range(len(target.series))]
    labels = [each for each in target.series.records[0] if each.kind is Kind.LABEL][: len(group)]
    named = {group.place_of(book.member_of.get(each)) for each in labels}
    places = [group.place_of_rank(len(group) - at) for at in range(len(labels))]
    first, *others = [each for each in places if each.true not in named] or places
    first.other_ways += others
    return [Pick(first, group)]


def _by_counts(book: Book, target: Field, group: Group) -> Iterator[Draws]:
    """The pool that the actual counts call for, if they fill it."""
    if not book.round.counts or book.round.pool:
        return
    slots, counted = book.round.counts
    counts = [int(slot.as_written or 0) for slot in slots]
    if sum(counts) == len(target.series) and len(counted) == len(group):
        rule = Rule("member", lambda place: place, lambda place: "the one that the actual counts still call for")
        places = (place for place, count in enumerate(counts, 1) for _ in range(count))
        yield Draws(
            [Pick(book.graph.slot(rule, place), counted) for place in places], 0, {"count": []}, is_in_rows=False
        )


def _fit(book: Book, figure: Figure | None, pick: Pick | None) -> Fit:
    if not figure or not pick or figure.kind in (Kind.BLANK, Kind.WORD):
        return Fit(0, False)
    members = [pick.group.members[int(place) - 1] for place in pick.place.values()]
    if not figure.name:
        found = string_fit(book, figure, [member.written for member in members])
        is_another = not found.fits and pick.group.place_of(book.genes(figure))
        return Fit(max(found.evidence, book.encoding.information - SURE), False) if is_another else found
    place = place_named(book, figure, pick.group)
    if place in pick.place.values():
        return Fit(math.log2(len(pick.group)), True)
    is_like_a_member = figure.kind is Kind.LABEL and figure.name.rstrip(digits) in {
        n.rstrip(digits) for n in book.names
    }
    return Fit(
        -1
        if place in pick.contestants or (is_like_a_member and not place)
        else _WRONG_MEMBER
        if place
        else 2 * _WRONG_MEMBER,
        False,
    )


def _in_listed_order(book: Book, target: Field, picks: Sequence[Pick | None]) -> list[Pick | None]:
    def genes(pick: Pick | None, place: int | None) -> Any:
        return (pick.group.members[place - 1].written or place) if pick and place else None

    some = next(filter(None, picks))
    written = [genes(some, place_named(book, figure, some.group)) for figure in target.figures]
    order = pair_up(written, [genes(pick, pick and pick.place.as_written) for pick in picks])
    return [None if at is None else picks[at] for at in order]


def pick_options(book: Book, target: Field) -> Iterator[Option]:
    """`target` holds strings, labels or members' numbers."""
    cues, is_name = cues_of(book, target), any(figure.name for figure in target.filled)
    if is_name and _NEVER_A_PICK & {*words.roles(target.first.cell.heading)} and not cues.is_surely("member"):
        return
    if is_name:
        said = (cues.forced == "member" and 1000) or (LOOSE if cues.has("member") else AGAINST * bool(cues.main))
        is_a_number = target.first.kind is Kind.NUMBER
        said = max(said, 0) if not is_a_number else said
        said -= SURE * (
            (
                is_a_number
                and (
                    bool((cues.main and not cues.is_surely("member")) or cues.main in ("fitness", "count"))
                    or cues.sure[:1] == ("flips",)
                )
            )
            or not cues.allows("member")
        )
    elif target.filled or (cues.string_role and cues.forced != "member"):
        said = max(cues.for_string("parent"), cues.for_string("elite"))
    else:
        said = SURE if cues.is_surely("member") else -SURE
    said -= SURE * is_of_mutation(target) + SURE * (
        is_name
        and target.first.kind is Kind.NUMBER
        and len(target.series) == 1
        and not cues.has("member", "spin")
        and not re.search("→|->", target.first.before)
    )
    before = target.series.fields[: target.series.fields.index(target)]
    is_pick = [book.marks[each.first].role == "member" for each in before[-2:]]
    spells_a_number = is_pick[-1:] == [True] and (before[-1].first.kind, target.first.kind) == (Kind.NUMBER, Kind.LABEL)
    if spells_a_number or (any(is_pick) and not is_name):
        return  # it only spells out the member just named
    for group, from_here in _groups(book):
        if None in (slot.true for slot in group.fitness):
            continue
        for find in (_by_spins, _by_tournament, _by_fitness, _by_counts):
            for draws in find(book, target, group):
                needs_words = is_name and not draws.figures and draws.role == "parent"  # small numbers fit by chance
                if not any(draws.picks) or (needs_words and not cues.has("member")):
                    continue
                orders = (
                    [draws.picks] if draws.is_in_rows else [draws.picks, _in_listed_order(book, target, draws.picks)]
                )
                for at, picks in enumerate(orders):
                    fits = [_fit(book, figure, pick) for figure, pick in zip(target.figures, picks, strict=True)]
                    evidence = (
                        sum(fit.evidence for fit in fits)
                        + draws.prior
                        + said
                        + (from_here if draws.role == "parent" or book.round.following else -from_here / 4)
                        - at * len(fits) * 0.75
                    )
                    yield Option(evidence - _ENOUGH_FOR_A_NAME * is_name, partial(_commit, book, target, draws, picks))


def _commit(book: Book, target: Field, draws: Draws, picks: Sequence[Pick | None]) -> None:
    group = next(filter(None, picks)).group
    if draws.role != "best":
        book.breed_from(group)
    own = book.round
    for role, figures in draws.figures.items():
        book.take_as_input(figures, role)
    if draws.offers:
        place_fields(book, target.series.fields[: target.series.fields.index(target)], lambda: draws.offers, True)
    is_string = target.first.kind is Kind.STRING or (
        cues_of(book, target).string_role in ("parent", "elite")
        and not target.filled
        and not cues_of(book, target).forced == "member"
    )
    is_string |= bool(target.filled) and not any(figure.name for figure in target.filled)
    for figure, pick in zip(target.figures, picks, strict=True):
        if figure:
            is_given = any(each.text == GIVEN for each in target.series.records[target.rows[figure]])
            pick = pick if pick and not is_given else _undrawn(book, figure, group, is_given)
            member = write_pick(book, figure, pick, draws.role, is_string)
            if draws.role == "parent":
                own.pool.append(member)
                own.picks += [pick] * ("count" not in draws.figures)
            elif draws.role == "elite" and all(member.origin is not each.origin for each in own.elites):
                own.elites.append(member)


def _undrawn(book: Book, figure: Figure, group: Group, is_given: bool) -> Pick:
    if is_given:
        book.references.add(figure)
    else:
        book.undrawn[figure] = "no draw is written that picks it"
    place = place_named(book, figure, group)
    return Pick(book.graph.slot(Rule("member", lambda: place, lambda: "as written")), group)


def write_pick(book: Book, figure: Figure, pick: Pick, role: str, is_string: bool) -> Any:
    group, written = pick.group, place_named(book, figure, pick.group)
    place = pick.place
    if not is_string:
        place = book.write(figure, "member", place, written or figure.index)
    genes = Lookup(book.graph, place, group.genes, role)
    if is_string:
        genes.mistakes = partial(_as_genes, place.mistakes, group)
    chosen = written or place.as_written
    earlier = group.members[int(chosen) - 1] if chosen and chosen <= len(group) else group.members[0]
    member = book.mention(figure if is_string else None, "parent" if role == "parent" else role, earlier, genes)
    book.member_of[figure] = member
    book.claim(figure, book.marks[figure].role or role, member)
    return member


def _as_genes(mistakes: Callable[[], Any], group: Group) -> Iterator[tuple[str, str | None]]:
    return ((cause, group.members[place - 1].written) for cause, place in mistakes() if place)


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


def read_named_pool(book: Book, target: Field, series: Series) -> None:
    """Labels or numbers with no draws beside them: the pool once more, or else picks that cannot be checked."""
    own, population, cues = book.round, book.population, cues_of(book, target)
    if (
        not population
        or not (cues.has("member") or words.string_role(cues.caption) == "parent")
        or not cues.allows("member")
    ):
        return
    if target.first.cell.heading and "member" not in words.roles(target.heading) and not cues.forced:
        return
    places = [place_named(book, figure, population) for figure in target.filled]
    if not places or not mostly(places) or cues.main or any(f.is_name and f.kind is Kind.NUMBER for f in target.filled):
        return
    if len(own.pool) == len(places) and len(own.picks) == len(places):
        orders = (own.picks, _in_listed_order(book, target, own.picks))
        picks = max(
            orders, key=lambda picks: sum(_fit(book, f, p).fits for f, p in zip(target.figures, picks, strict=False))
        )
        if (
            mostly([_fit(book, figure, pick).fits for figure, pick in zip(target.figures, picks, strict=False)])
            or len(places) == 2
        ):
            for figure, pick in zip(target.filled, picks, strict=True):
                if pick:
                    write_pick(book, figure, pick, "parent", is_string=False)
            return
    if not own.pool[own.paired :] and all(places):
        is_alone = (
            sum(
                each.first.kind is target.first.kind and book.is_free(each) and cues_of(book, each).has("member")
                for each in series.fields
            )
            == 1
        )
        for figure in target.filled:
            is_given = any(each.text == GIVEN for each in series.records[target.rows[figure]])
            member = write_pick(book, figure, _undrawn(book, figure, population, is_given), "parent", is_string=False)
            own.pool += [member] * is_alone
