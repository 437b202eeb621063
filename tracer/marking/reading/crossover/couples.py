"""Who could have been crossed with whom to give some children."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations, pairwise

from tracer.chance import passes
from tracer.marking.book import Book
from tracer.marking.members import Member
from tracer.marking.reading.cues import LOOSE, cues_of
from tracer.marking.reading.draws import draw_sources, is_fraction
from tracer.marking.reading.evidence import is_a_leading_counter, mostly
from tracer.marking.reading.member_names import later_strings
from tracer.marking.reading.operators import names_a_crossover
from tracer.operators.crossover.base import Crossover
from tracer.sheets.figures import Figure, Kind
from tracer.sheets.series import Field, Series

_MOST_PAIRED_BY_SEARCH = 60
_BRED = ("child", "child2", "mutated")


@dataclass
class Mating:
    """Two parents, and the figures that hold their children."""

    parents: tuple[Member, Member]
    children: tuple[Figure | None, Figure | None]
    rows: tuple[int, ...]  # the records that may hold its draws
    is_crossed: bool = True  # False for a member with no mate, which stands as both parents
    named: Crossover | None = None  # that the sheet may mean, in place of the scenario's

    @property
    def parents_genes(self) -> list[str]:
        return [parent.written or "" for parent in self.parents]

    def crossover(self, book: Book) -> Crossover:
        return self.named or book.plan.crossover


@dataclass
class Pairing:
    matings: list[Mating]
    prior: float
    is_own: bool = False  # the parents stand in the children's own records
    inputs: dict[str, list[Figure]] = field(default_factory=dict)  # that decide it, by role
    mates: dict[Figure, int | None] = field(default_factory=dict)  # figures that should name these rows
    continues: bool = False  # its one child is the second of the last pair


def pairings(book: Book, targets: Sequence[Field]) -> Iterator[Pairing]:
    """`targets` are one field of children, or two that hold a pair's children side by side."""
    series = targets[0].series
    children = [(f, row) for row in range(len(series)) for each in targets if (f := each.figures[row])]
    fields = _parent_fields(book, targets)
    for first, second in pairwise(fields):
        parents = [(member, row) for row in range(len(series)) for each in (first, second) if (member := each[row])]
        yield from _in_order([m for m, _ in parents], children, 3.0, is_own=True)
    if len(targets) == 1:
        for members in fields[-2:]:
            if all(members[row] for _, row in children):
                own = [member for _, row in children if (member := members[row])]
                yield from _down_a_column(book, series, own, children)
    if any(
        each.first.kind is Kind.STRING and each.first in book.member_of for each in series.fields if each not in targets
    ):
        return
    looks_like_parents = later_strings(targets[-1]) and cues_of(book, targets[0]).string_role != "child"
    for parents_before, prior in (
        _earlier_parents(book, len(children), targets[0].first.line) if not looks_like_parents else ()
    ):
        yield from _in_order(parents_before, children, prior, is_own=False)
    last = book.round.couples[-1] if book.round.couples else None
    if last and len(last.children) == len(children) == 1 and book.plan.pairing.per_pair == 2:
        yield Pairing([Mating(last.parents, (None, children[0][0]), (children[0][1],))], 2.0, continues=True)


def _parent_fields(book: Book, targets: Sequence[Field]) -> list[list[Member | None]]:
    """Strings if the records have any, and otherwise labels or members' numbers."""
    series, population = targets[0].series, book.population
    others = [each for each in series.fields if each not in targets]
    strings = [each for each in others if not each.first.name and each.first in book.member_of]
    strings = [each for each in strings if book.marks[each.first].role not in ("mask", "flip-mask")]
    if strings:
        return [book.members_in(each) for each in strings]
    found = []
    for each in targets[0].to_the_left:
        cues = cues_of(book, each)
        is_number = each.first.kind is Kind.NUMBER
        is_a_counter = is_number and (each.first.is_name or is_a_leading_counter(each))
        names_the_child = not each.first.is_in_table and each.first.after.lstrip()[:1] in ("=", ":")
        is_something_else = is_a_counter or names_the_child or (is_number and cues.main)
        if each.filled and not is_something_else:
            members = [book.named(figure, population if is_number else None) for figure in each.figures]
            found += [members] * mostly([book.named(f, population if is_number else None) for f in each.filled])
    return found


def _earlier_parents(book: Book, children: int, line: int) -> Iterator[tuple[Sequence[Member], float]]:
    """Those just mentioned, or the next in the pool."""
    own = book.round
    recent = [
        each
        for each in book.recent[-4 * children - 4 :]
        if not _is_mask(book, each) and (own.children or own.pool or each.figure not in book.doubts)
    ]
    waiting, is_bred_out = own.unpaired, len(own.children) >= book.plan.ga.children
    # An exam may ask for several crossovers of the same two parents.
    last = own.couples[-1].children[-1].figure if own.couples and own.couples[-1].children else None
    may_repeat = bool(last and names_a_crossover(book, last.line + 1, line))
    if may_repeat and children <= 2:
        yield own.couples[-1].parents, -2.0
    for count in dict.fromkeys((children + children % 2, 2 * children)):
        # The string between two parents and their children may be a mask that no word names.
        for parents, prior in ((recent[-count:], 1.0), (recent[-3:-1] if count == 2 else [], -2.0)):
            # Children are crossed in their turn only once they have been named as parents.
            are_children = any(each.figure and book.marks[each.figure].role in _BRED for each in parents)
            are_spent = (
                is_bred_out and not may_repeat and any(list(couple.parents) == parents[:2] for couple in own.couples)
            )
            if len(parents) == count and not are_children and not are_spent:
                yield parents, prior - LOOSE * is_bred_out
        if len(waiting) >= count:
            yield waiting[:count], 0.5


def _is_mask(book: Book, member: Member) -> bool:
    return bool(member.figure and book.marks[member.figure].role in ("mask", "flip-mask"))


def _in_order(
    parents: Sequence[Member], children: Sequence[tuple[Figure, int]], prior: float, is_own: bool
) -> Iterator[Pairing]:
    pairs = list(zip(parents[::2], parents[1::2], strict=False))
    if not pairs or len(parents) % 2:
        return
    if len(pairs) == len(children):
        yield Pairing(
            [Mating(pair, (child, None), (row,)) for pair, (child, row) in zip(pairs, children, strict=True)],
            prior - 0.5,
            is_own,
        )
    elif len(parents) - len(children) in (0, 1):
        figures = [*(figure for figure, _ in children), None]
        rows = [tuple(dict.fromkeys(row for _, row in children[at : at + 2])) for at in range(0, len(parents), 2)]
        matings = [Mating(pair, (figures[2 * at], figures[2 * at + 1]), rows[at]) for at, pair in enumerate(pairs)]
        yield Pairing(matings, prior, is_own)


def _from_couples(
    pool: Sequence[Member],
    children: Sequence[tuple[Figure, int]],
    couples: Sequence[tuple[int, int]],
    per_pair: int = 2,
) -> list[Mating]:
    """`couples` count from 0. Each child stands in its own parent's row."""
    found = {}
    for first, second in couples:
        rows = tuple(children[at][1] for at in (first, second)[:per_pair])
        found[first] = Mating(
            (pool[first], pool[second]), (children[first][0], children[second][0] if per_pair == 2 else None), rows
        )
    taken = {at for couple in couples for at in couple[:per_pair]}
    for at in set(range(len(pool))) - taken:
        found[at] = Mating((pool[at], pool[at]), (children[at][0], None), (children[at][1],), is_crossed=False)
    return [found[at] for at in sorted(found)]


def _down_a_column(
    book: Book, series: Series, pool: Sequence[Member], children: Sequence[tuple[Figure, int]]
) -> Iterator[Pairing]:
    count = len(pool)
    if count < 2:
        return
    neighbours = [(at, at + 1) for at in range(0, count - 1, 2)]
    yield Pairing(_from_couples(pool, children, neighbours), 2.0, True)
    free = [each for each in series.fields if book.is_free(each) and len(each.filled) > 1]
    for each in free:
        if couples := _named_mates(each, series, count):
            prior = 2.5 + LOOSE * cues_of(book, each).has("mate")
            yield Pairing(_from_couples(pool, children, couples), prior, True, {"mate": each.filled})
    yield from _by_draws(book, series, pool, children, free)
    if count > 2 and (couples := _by_search(book, pool, children)) and couples != neighbours:
        yield Pairing(_from_couples(pool, children, couples), -count / 2, True)


def _named_mates(mates: Field, series: Series, count: int) -> list[tuple[int, int]]:
    rows = {record[0].name: at for at, record in enumerate(series.records) if record[0] not in mates.rows}
    named = [
        rows.get(figure.name, (figure.index or 0) - 1) if figure and figure.name else -1 for figure in mates.figures
    ]
    is_mutual = len(named) == count and all(
        mate < 0 or (mate < count and named[mate] == at != mate) for at, mate in enumerate(named)
    )
    return [(at, mate) for at, mate in enumerate(named) if at < mate] if is_mutual else []


def _by_draws(
    book: Book, series: Series, pool: Sequence[Member], children: Sequence[tuple[Figure, int]], free: Sequence[Field]
) -> Iterator[Pairing]:
    """Each member of the pool has its own draw, and those that pass are paired."""
    pairing, rate, units = book.plan.pairing, book.plan.ga.crossover_rate, [[row] for _, row in children]
    for source in draw_sources(book, series, units, "crossover-draw", is_fraction) if pairing.tests else ():
        if not source.is_one_each:
            continue
        draws = [entry[0] for entry in source.entries]
        passed = [at for at, draw in enumerate(draws, 1) if passes(draw.numbers[0].value, rate)]
        couples = [(first - 1, second - 1) for first, second in pairing.couples(passed)]
        matings = _from_couples(pool, children, couples, pairing.per_pair)
        found = Pairing(matings, 7 + source.prior, True, {"crossover-draw": draws})
        due = dict(couples) | ({second: first for first, second in couples} if pairing.per_pair == 2 else {})
        for each in (each for each in free if cues_of(book, each).has("mate")):
            found.mates = {figure: due.get(row) for figure, row in each.rows.items()}
            found.prior += 1  # no other pairing explains that column
        yield found


def _by_search(book: Book, pool: Sequence[Member], children: Sequence[tuple[Figure, int]]) -> list[tuple[int, int]]:
    """Books often pair the pool at random and do not say how."""
    parents, made = [member.written or "" for member in pool], [book.genes(figure) or "" for figure, _ in children]
    if len(pool) > _MOST_PAIRED_BY_SEARCH or not all(parents) or not all(made):
        return []
    couples, alone = [], set(range(len(pool)))
    for a, b in combinations(range(len(pool)), 2):
        sibling = book.plan.crossover.sibling
        if (
            {a, b} <= alone
            and sibling(parents[a], parents[b], made[a]) == made[b]
            and sibling(parents[b], parents[a], made[b]) == made[a]
        ):
            couples.append((a, b))
            alone -= {a, b}
    left = sorted(alone)
    return sorted([*couples, *zip(left[::2], left[1::2], strict=False)]) if len(left) <= len(pool) / 2 else []
