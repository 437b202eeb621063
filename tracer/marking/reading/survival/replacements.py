"""Tables of survival that go by the scores alone: children replace the worst members, or everyone is ranked."""

from collections.abc import Iterator, Sequence

from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.members import Member, in_order_of, scores_of
from tracer.marking.reading.cues import LIKELY, cues_of
from tracer.marking.reading.evidence import Option
from tracer.marking.reading.listings.copies import copy_option, doubt_if_mutated_unseen, write_copies
from tracer.marking.reading.numbers import tie_field
from tracer.marking.reading.quantity_offers import Offer
from tracer.marking.slots import Lookup, Slot
from tracer.notation.rules import Rule
from tracer.operators.survival.best_of_all import ranking
from tracer.operators.survival.replace_worst import with_children_at, worst_places
from tracer.sheets.series import Field, Series


def _children(book: Book) -> list[Member]:
    """Without the spare one that an odd number leaves."""
    children, wanted = book.round.children, book.plan.ga.children
    return children[:wanted] if len(children) == wanted + 1 else children


def candidate_options(book: Book, target: Field) -> Iterator[Option]:
    """The members and the children in one list."""
    own = book.round
    everyone = [*own.members, *_children(book)]

    def commit(sources: Sequence[Member | None]) -> None:
        members = write_copies(book, target, "candidate", "as listed before", sources)
        for figure, source in zip(target.present, sources, strict=True):
            if own.child_at(source) is not None:
                doubt_if_mutated_unseen(book, figure)
        places = [everyone.index(each) if each else 0 for each in sources]
        book.survival_in[target.series].candidates = list(zip(places, members, strict=True))

    if own.children and own.members and len(everyone) == len(target.present):
        prior = max(cues_of(book, target).for_string("candidate"), 1) + LIKELY * book.plan.survival.judges_members
        yield from copy_option(book, target, everyone, prior, commit, any_order=True)


def read_ranking(book: Book, series: Series, fields: Sequence[Field]) -> None:
    """The rank of each of those, and whether it is kept."""
    size = len(book.round.members)
    if not (candidates := book.survival_in[series].candidates):
        return
    places = [place for place, _ in candidates]
    scores = scores_of([member for _, member in sorted(candidates, key=lambda pair: pair[0])], book.problem.sign)
    order = book.graph.step(lambda found: tuple(ranking(found[:size], found[size:])), scores)
    ranks = [_rank(book, order, scores, place) for place in places]
    goes_on = Rule("kept", lambda rank: "yes" if rank <= size else "no", lambda rank: f"{rank:g} against {size}", str)
    for field in filter(book.is_free, fields):
        if cues_of(book, field).is_surely("rank"):
            tie_field(book, field, Offer("rank", ranks.__getitem__), "heading")
            by_place = [rank for _, rank in sorted(zip(places, ranks, strict=True), key=lambda pair: pair[0])]
            book.round.next_order = in_order_of(by_place)
        elif cues_of(book, field).is_surely("verdict") and all(words.yes_or_no(figure.text) for figure in field.filled):
            for figure, rank in zip(field.figures, ranks, strict=True):
                slot = book.graph.slot(goes_on, rank)
                slot.other_ways = [] if rank.mark else [book.graph.slot(goes_on, each) for each in rank.other_ways]
                if figure:
                    book.write(figure, "verdict", slot, words.yes_or_no(figure.text))


def _rank(book: Book, order: Slot, scores: Slot, at: int) -> Slot:
    rule = Rule(
        "rank", lambda found: found.index(at) + 1, lambda found: f"its place among all {len(found)}, best first"
    )
    slot = book.graph.slot(rule, order)
    if known := scores.true:  # books break ties in different ways
        better = sum(score > known[at] for score in known)
        slot.other_ways = [book.graph.input(better + tied) for tied in range(1, known.count(known[at]) + 1)]
    return slot


def _with_children_at(places: Sequence[float], size: int) -> tuple[int, ...]:
    return tuple(with_children_at(list(map(int, places)), size))


def replaced_options(book: Book, target: Field) -> Iterator[Option]:
    """The members that make room for the children, by number or by chromosome."""
    population, cues, count = book.population, cues_of(book, target), len(target.series)
    if not population or count > len(population) or not cues.is_surely("replaced-member") or not book.round.children:
        return

    def commit() -> None:
        table = book.survival_in[target.series]
        worst = book.graph.step(
            lambda scores: tuple(worst_places(scores, count)), scores_of(population.members, book.problem.sign)
        )
        rule = Rule(
            "member", lambda found, at: found[at], lambda found, at: f"number {at + 1} of the {len(found)} worst"
        )
        places = table.replaced or [book.graph.slot(rule, worst, at) for at in range(count)]
        for place in (each for each in places if not each.mark and each.true):
            # Which child takes which of those places changes nothing but the order.
            fitness = population.fitness[place.true - 1].true
            equals = [book.graph.input(at) for at, each in enumerate(population.fitness, 1) if each.true == fitness]
            place.other_ways = [*equals, *(book.graph.slot(rule, worst, at) for at in range(count))]
        for figure, place in zip(target.figures, places, strict=True):
            if figure and cues.string_role == "replaced":
                book.new_member(figure, "replaced", Lookup(book.graph, place, population.genes, "replaced"))
            elif figure:
                book.write(figure, "replaced-member", place, population.place_of(book.named(figure, population)))
        table.replaced = places
        book.round.next_order = book.graph.step(_with_children_at, book.graph.pack(places), len(population))

    if cues.string_role == "replaced" or (target.first.name and words.mentions("member", target.heading)):
        yield Option(count * (book.encoding.information + LIKELY) + 2 * LIKELY, commit)
