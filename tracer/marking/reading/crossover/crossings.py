"""The evidence that some strings are children of a crossing."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.reading.crossover.children import write_children
from tracer.marking.reading.crossover.couples import Mating, Pairing, pairings
from tracer.marking.reading.crossover.cuts import Cuts, cut_sources
from tracer.marking.reading.crossover.nearest import nearest_crossing
from tracer.marking.reading.cues import LIKELY, cues_of, is_of_mutation
from tracer.marking.reading.evidence import Option, sampled
from tracer.marking.reading.member_names import later_strings
from tracer.marking.reading.mutation.strike import Strike
from tracer.marking.reading.mutation.strike_sources import strike_sources
from tracer.marking.reading.operators import operators_for
from tracer.operators.crossover.blending import Blending
from tracer.sheets.figures import ARROW, Figure, Kind
from tracer.sheets.line_series import LIST_GAP
from tracer.sheets.series import Field


class _CrossingFit(NamedTuple):
    evidence: float
    fitting: int  # children
    strikes: dict[Figure, Strike]  # where the children are written only after their mutation


def crossing_options(book: Book, target: Field) -> Iterator[Option]:
    """The target holds all the children, or the first of each pair, with the second in a later field."""
    if _stands_as_a_parent(book, target):
        return
    said = _said(book, target)
    seconds = [each for each in target.to_the_right if book.is_free(each) and _holds_children(book, each)][:2]
    for targets in ([target], *([target, each] for each in seconds)):
        against_second = 3 * min(cues_of(book, targets[-1]).for_string("child"), 0) if len(targets) > 1 else 0
        for pairing in _by_operator(book, filter(partial(_is_possible, book, targets), pairings(book, targets))):
            for cuts in cut_sources(book, target.series, pairing):
                if option := _option(book, targets, pairing, cuts, said):
                    yield Option(option.evidence + against_second, option.commit)


def _by_operator(book: Book, found: Iterable[Pairing]) -> Iterator[Pairing]:
    """Each pairing once for each crossover that its pairs may have been crossed by."""
    for pairing in found:
        if pairing.continues:
            choices = [[book.round.couples[-1].crossover or book.plan.crossover]]
        else:
            firsts = (next(filter(None, mating.children), None) for mating in pairing.matings)
            choices = [operators_for(book, book.plan.crossover, child) for child in firsts]
        for at in range(max(map(len, choices))):
            pairs = zip(pairing.matings, choices, strict=True)
            matings = [replace(mating, named=own[min(at, len(own) - 1)]) for mating, own in pairs]
            yield replace(pairing, matings=matings, prior=pairing.prior - 0.1 * at)


def _is_possible(book: Book, targets: Sequence[Field], pairing: Pairing) -> bool:
    role = cues_of(book, targets[0]).string_role
    parents = [parent for mating in pairing.matings for parent in mating.parents]
    is_in_a_line_of_mutation = is_of_mutation(targets[0]) and not pairing.is_own and role != "child"
    is_a_mutant_of_a_child = role == "mutated" and book.round.child_at(parents[0]) is not None
    if role == words.string_role(targets[0].first.caption) == "parent" and book.encoding.kind != "bit":
        return False
    is_lopsided = len(targets) > 1 and not all(all(mating.children) for mating in pairing.matings)
    are_known = all(parent.written for parent in parents)
    return are_known and not (is_in_a_line_of_mutation or is_a_mutant_of_a_child or is_lopsided)


def _option(book: Book, targets: Sequence[Field], pairing: Pairing, cuts: Cuts, said: float) -> Option | None:
    has_draws = any(cut.figures for cut in cuts.each)
    if said < -LIKELY and cues_of(book, targets[0]).is_headed and not has_draws:
        return None  # parents are also what some crossing of their children gives
    found = _weigh(book, targets, pairing, cuts)
    are_parents_sure = pairing.is_own or said > 0
    may_all_be_wrong = are_parents_sure and (cuts.is_sure or not has_draws)
    is_near = book.encoding.kind != "bit" and found.evidence > LIKELY  # too like the children to be so by chance
    if targets[0].filled and not found.fitting and not may_all_be_wrong and not is_near:
        return None
    is_a_guess = not are_parents_sure and all(cut.shape is None for cut in cuts.each)
    prior = said + pairing.prior + cuts.prior - 2 * is_a_guess - 2 * LIKELY * _says_nothing(book, pairing, cuts)
    return Option(found.evidence + prior, partial(write_children, book, targets, pairing, cuts, found.strikes))


def _stands_as_a_parent(book: Book, target: Field) -> bool:
    """As A and B do in `A × B → C, D`, and A does in `A → C`."""
    cues, cell, later = cues_of(book, target), target.first.cell, later_strings(target)
    if cues.is_headed or cues.forced or cues.string_role == "child" or not later:
        return False
    is_first = not any(target in later_strings(each) for each in target.series.fields if each.first.genes)
    leads_on = later[0].first.cell is cell and ARROW.search(cell.plain, target.first.end, later[0].first.start)
    return len(later) > 1 or (is_first and bool(leads_on))


def _says_nothing(book: Book, pairing: Pairing, cuts: Cuts) -> bool:
    """Copies of members that stand elsewhere, with no draw, are no sign of a crossing."""
    pairs = ((book.genes(child), mating.parents) for mating in pairing.matings for child in mating.children if child)
    are_copies = all(genes in (first.written, second.written) for genes, (first, second) in pairs)
    headings = (child.cell.heading for mating in pairing.matings for child in mating.children if child)
    role = words.string_role(next(headings, ""))
    if isinstance(pairing.matings[0].crossover(book), Blending):  # any 0 or 1 on the sheet would do as its mix
        return are_copies and role != "child" and not any(cut.draw for cut in cuts.each)
    has_a_draw = any(cut.draw or (cut.figures and book.is_free(cut.figures[0])) for cut in cuts.each)
    is_due = len(book.round.children) < book.plan.ga.children and any(cut.shape is not None for cut in cuts.each)
    is_beside_its_parent = pairing.is_own and role != "chromosome"  # and not only beside its own name
    return are_copies and not is_beside_its_parent and not has_a_draw and not is_due


def _said(book: Book, target: Field) -> float:
    cues, beside = cues_of(book, target), [book.member_of.get(figure) for figure in target.series.records[0]]
    said = cues.for_string("child") if cues.string_role != "mutated" or cues.forced else 0.0
    is_crossed_already = any(member and member.parent and member.parent in beside for member in beside)
    is_something_else = cues.string_role in ("parent", "survivor", "elite") or is_of_mutation(target)
    has_room_for_pairs = len(book.round.pool) - book.round.paired >= 2 * len(target.series)
    may_be_a_second_parent = said <= 0 and len(later_strings(target)) > 1 and has_room_for_pairs
    return said - 2 * LIKELY * (is_something_else + is_crossed_already) - LIKELY * may_be_a_second_parent


def _holds_children(book: Book, field: Field) -> bool:
    return (any(map(book.genes, field.filled)) and field.first.kind is Kind.STRING) or (
        not field.filled and cues_of(book, field).string_role == "child"
    )


def _evidence(book: Book, pairing: Pairing, cuts: Cuts, strikes: dict[Figure, Strike], fields: int) -> _CrossingFit:
    distance = book.encoding.distance
    sums, fitting, siblings = [0.0, 0.0], 0, 0
    tried = sampled(len(pairing.matings))
    for at in tried:
        mating, cut = pairing.matings[at], cuts.each[at]
        nearest, parents = nearest_crossing(book, mating, cut, strikes), mating.parents_genes
        (first, second), crossover = map(book.genes, mating.children), mating.crossover(book)
        own = [fit.evidence for fit in nearest.fits]
        are_both_wrong = not any(fit.fits for fit in nearest.fits)
        are_siblings = first and second and crossover.sibling(parents[0], parents[1], first) == second
        if cuts.is_sure and are_both_wrong and are_siblings:
            own[1] = book.encoding.information - 1  # one wrong cut spoils both children, and counts once
        is_free = cut.shape is None and (first or second) and not pairing.continues
        price = crossover.freedom(parents) if is_free else 0
        sums = [total + each - price / 2 for total, each in zip(sums, own, strict=True)]
        siblings += (
            not (first and second)
            or _are_listed_together(mating)
            or distance(second, nearest.made[1]) <= distance(second, first)
        )
        fitting += sum(fit.fits for fit in nearest.fits)
    sums = [each * len(pairing.matings) / len(tried) for each in sums]
    if fields == 1:
        return _CrossingFit(sum(sums), fitting, strikes)
    # Other readings are of one field, so two count as the better of them. The second may be a mutant of the first.
    return _CrossingFit(
        max(sums) + 0.1 * min(*sums, 10) + (1 if siblings > len(tried) / 2 else -LIKELY), fitting, strikes
    )


def _are_listed_together(mating: Mating) -> bool:
    """As in `gives A and B`."""
    first, second = mating.children
    return bool(first and second and first.cell is second.cell and LIST_GAP.fullmatch(second.before))


def _weigh(book: Book, targets: Sequence[Field], pairing: Pairing, cuts: Cuts) -> _CrossingFit:
    """A sheet may show each child only after its mutation."""
    plain, target = _evidence(book, pairing, cuts, {}, len(targets)), targets[0]
    series, figures = target.series, [each for mating in pairing.matings for each in mating.children if each]
    is_last = not target.has_strings_to_the_right
    may_be_mutants = is_last and len(targets) == 1 and not any(figure.cuts for figure in figures)
    if not may_be_mutants or any(cut.shape is None for cut in cuts.each):
        return plain
    found, rows, first = [plain], [target.rows[figure] for figure in figures], len(book.round.children)
    taken = {figure for cut in cuts.each for figure in (*cut.figures, cut.draw)}
    for strikes in strike_sources(book, series, rows, range(first, first + len(rows))):
        draws = [figure for each in strikes.each for figure in (*each.figures, *each.draws)]
        if strikes.is_a_guess or not all(map(book.is_free, draws)) or taken.intersection(draws):
            continue
        if book.plan.mutation.has_details and not any(each.figures for each in strikes.each):
            continue
        if strikes.is_own and strikes.is_sure:
            found = [each for each in found if each is not plain]
        elif plain.fitting >= len(target.filled) or book.plan.mutation.has_details:
            continue
        is_said = strikes.is_sure and (strikes.is_own or len(rows) > 1)
        own = _evidence(book, pairing, cuts, dict(zip(figures, strikes.each, strict=True)), 1)
        found.append(own._replace(evidence=own.evidence + min(strikes.prior / 10, 1) - LIKELY * (not is_said)))
    return max(found, key=lambda each: each.evidence)
