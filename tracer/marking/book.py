"""The state of a reading: the run that the sheet has set up so far, to which each later figure is tied."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, TypeVar, cast

from tracer.marking import words
from tracer.marking.mark_scheme import MarkScheme
from tracer.marking.marks import Mark
from tracer.marking.members import Group, Member, Totals
from tracer.marking.slots import Graph, Slot, copy_rule
from tracer.marking.wheels import Wheel, planned_wheel
from tracer.model.events import Value
from tracer.operators.crossover.base import Crossover
from tracer.operators.mutation.base import Mutation
from tracer.operators.survival.base import Replacement
from tracer.operators.table import SURVIVALS
from tracer.sheets.figures import Cell, Figure, Kind
from tracer.sheets.series import Field, Series
from tracer.sheets.sheet import Sheet

T = TypeVar("T")
_BRED = ("child", "child2", "mutated", "survivor")


class Pick(NamedTuple):
    place: Slot
    group: Group
    spin: float | None = None
    contestants: tuple[int, ...] = ()


@dataclass
class Couple:
    parents: tuple[Member, Member]
    shape: Value | None = None  # None where no draw is written
    seen: Value | None = None  # a draw that gives its children, if none is written
    draw: float | None = None  # against the crossover rate
    children: list[Member] = field(default_factory=list)
    crossover: Crossover | None = None


@dataclass
class Round:
    """One generation's work."""

    number: int = 0
    members: list[Member] = field(default_factory=list)
    is_open: bool = True  # more members may yet be listed
    is_partial: bool = False  # some members are left out
    first_number: int = 1  # that the sheet gives its members
    elites: list[Member] = field(default_factory=list)
    picks: list[Pick] = field(default_factory=list)
    pool: list[Member] = field(default_factory=list)
    paired: int = 0  # how many of the pool have been crossed or passed over
    cited: set[int] = field(default_factory=set)  # places in the pool, since the last crossing
    crossed_at: int = 0  # how many series had been read by its first crossing
    couples: list[Couple] = field(default_factory=list)
    children: list[Member] = field(default_factory=list)  # each at its latest stage
    mutations: dict[int, tuple[int, ...]] = field(default_factory=dict)  # by the child's place from 0
    # The same where a mutation has details: its operator, positions and details, in the order of the sheet.
    detailed: dict[int, list[tuple[Mutation, tuple[int, ...], tuple[Any, ...]]]] = field(default_factory=dict)
    tests: list[float] = field(default_factory=list)  # where each member of the pool has a crossover draw
    shows_mutation: bool = False
    survival: str | None = None  # where the sheet plainly follows another rule than the scenario's
    survivors: list[Member] = field(default_factory=list)
    following: list[Member] = field(default_factory=list)  # the next population, once it is listed
    next_order: Slot | None = None  # its places among the members and the children, where a table has worked those
    counts: tuple[list[Slot], Group] | None = None  # actual counts, still to be set against the picks
    wheel_group: Group | None = None  # the members, in the order of the wheel that the sheet last gave

    @property
    def unpaired(self) -> list[Member]:
        """The rest of the pool."""
        return self.pool[self.paired :]

    def places_of(self, members: Sequence[Member | None]) -> list[int | None]:
        """Among the children, from 0."""
        places = {child.origin: at for at, child in enumerate(self.children)}
        return [places.get(member.origin) if member else None for member in members]

    def child_at(self, member: Member | None) -> int | None:
        return self.places_of([member])[0]


class Placed(NamedTuple):
    """A field that was tied to a quantity."""

    role: str
    slots: Sequence[Slot | None]
    members: Sequence[Member | None] = ()
    scale: float = 1
    totals: Totals | None = None


@dataclass
class SurvivalTable:
    """What the columns of one table of survival have told so far."""

    first_parent: Member | None = None  # where parents are given by their fitness alone
    contests: Sequence[tuple[Member, Member]] = ()  # each child with its parent
    decisions: Sequence[Slot] = ()
    candidates: Sequence[tuple[int, Member]] = ()  # each after its place among the members and the children
    replaced: Sequence[Slot] = ()


class Book:
    """All that is known of one sheet while it is read. Every step of the reading looks things up and writes here."""

    def __init__(self, sheet: Sheet, scheme: MarkScheme, marks: dict[Figure, Mark]) -> None:
        self.sheet = sheet
        self.scheme = scheme
        self.plan = scheme.plan
        self.problem = scheme.plan.problem
        self.encoding = self.problem.encoding
        self.marks = marks
        self.graph = Graph()
        self.rounds = [Round()]
        self.member_of: dict[Figure, Member] = {}
        self.slot_of: dict[Figure, Slot] = {}
        self.placed: dict[Field, Placed] = {}
        self.survival_in: defaultdict[Series, SurvivalTable] = defaultdict(SurvivalTable)
        self.names: dict[str, Member] = {}
        self.passing_names: set[str] = set()  # such as Parent 1, which hold for one pair only
        self.by_genes: dict[str, Member] = {}
        self.recent: list[Member] = []  # mentions, in reading order
        self.listings: list[Group] = []  # that a summary may be of
        self.behind: list[Series] = []  # all that has been read
        self.ahead: list[Series] = []  # the rest of the line being read
        self.learned: defaultdict[Hashable, Counter[str]] = defaultdict(Counter)  # what this writer's words mean
        self.doubts: dict[Figure, Callable[[], str | None]] = {}  # why a figure can get neither tick nor cross
        self.undrawn: dict[Figure, str] = {}  # why a figure can get no tick
        self.references: set[Figure] = set()  # that only point to a member, and are inputs unless they are wrong
        self.late_checks: list[Callable[[], None]] = []  # checks that need every verdict, and may overrule one
        self.late_claims: list[Callable[[], None]] = []  # for the figures that arithmetic leaves over
        self.notes: list[str] = []
        self.of_trials: set[Cell] = set()  # the cells of a lambda iteration, and the lines around it
        self.tried: list[tuple[float, Sequence[Slot]]] = []  # each trial's lambda, and its outputs
        self.used_draws: set[Figure] = set()  # sites and masks that some pair has been crossed by
        self._memo: dict[Hashable, Any] = {}
        self._groups: dict[tuple[int, ...], Group] = {}
        self._totals: dict[tuple[int, ...], dict[str, Totals]] = {}

    def remembered(self, key: Hashable, work: Callable[[], T]) -> T:
        if key not in self._memo:
            self._memo[key] = work()
        return cast(T, self._memo[key])

    # Figures.

    def is_free(self, figure: Figure | Field) -> bool:
        if isinstance(figure, Field):
            return figure not in self.placed and all(map(self.is_free, figure.filled or figure.present))
        return self.marks[figure].role is None

    def claim(self, figure: Figure, role: str, member: Member | None = None) -> Mark:
        mark = self.marks[figure]
        mark.role, mark.generation = role, member.generation if member else self.round.number
        mark.chromosome = (member.genes.true or member.written) if member else None
        return mark

    def take_as_input(self, figures: Iterable[Figure], role: str) -> None:
        for figure in figures:
            if figure.kind is not Kind.BLANK and figure not in self.slot_of:
                self.claim(figure, role).verdict = "input"

    def write(self, figure: Figure, role: str, slot: Slot, written: Any, member: Member | None = None) -> Slot:
        self.slot_of[figure] = slot.write(self.claim(figure, role, member), written)
        return self.slot_of[figure]

    def doubt(self, figure: Figure, why: str) -> None:
        self.doubts[figure] = lambda: why

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def genes(self, figure: Figure | None) -> str | None:
        if figure is None or self.is_cut_short(figure):
            return None
        if figure.genes and self.encoding.is_readable(figure.genes):
            return figure.genes
        return self.encoding.from_cell(figure.text) if figure.is_in_table else None

    def is_cut_short(self, figure: Figure) -> bool:
        return self.sheet.is_from_spreadsheet(figure) and self.encoding.lost_in_spreadsheet(figure.text)

    @cached_property
    def cells_on(self) -> dict[int, list[Cell]]:
        """By line."""
        found: dict[int, list[Cell]] = {}
        for cell in self.sheet.cells:
            found.setdefault(cell.line, []).append(cell)
        return found

    @cached_property
    def text(self) -> str:
        headings = (heading for passage in self.sheet.passages for heading in passage.headings)
        return "\n".join([*(cell.text for cell in self.sheet.cells), *headings])

    @cached_property
    def may_mutate_unseen(self) -> bool:
        """Not if nothing can mutate, or if the sheet, in words that we know, never speaks of it or denies it."""
        if self.scheme.rate("mutation_rate") == 0:
            return False
        lines = [line for line in self.text.split("\n") if words.mentions(words.MUTATION, line)]
        if lines:
            return not any(words.denies(line) and not words.mentions(r"\d\W*$", line) for line in lines)
        return not self.has_known_words or words.mentions(words.MUTATION_IN_OTHER_WORDS, self.text)

    @cached_property
    def has_known_words(self) -> bool:
        """At least two, since one may be a coincidence."""
        long_words = set(re.findall(r"[^\W\d_]{4,}|[\u3040-\u9fff]{2,}", self.text))
        return sum(bool(words.roles(word) or words.string_role(word)) for word in long_words) > 1

    # Members.

    @property
    def round(self) -> Round:
        return self.rounds[-1]

    @property
    def population(self) -> Group | None:
        return self.group_of(self.round.members, self.round.is_partial) if self.round.members else None

    def new_member(
        self, figure: Figure | None, role: str, slot: Slot | None = None, generation: int | None = None
    ) -> Member:
        """An individual whose genes should be those of `slot`. Without one they are an input."""
        member = Member(self.graph, self.scheme.steps, slot, figure)
        member.generation = self.round.number + (role in _BRED) if generation is None else generation
        if figure:
            member.genes = self.write(figure, role, member.genes, self.genes(figure))
            self.marks[figure].generation = member.generation
            self.member_of[figure] = member
            self.marks[figure].chromosome = member.genes.true
        if genes := member.written:
            if twin := self.by_genes.get(genes):
                member.resembles(twin)
            self.by_genes[genes] = member
        return member

    def mention(self, figure: Figure | None, role: str, earlier: Member, where: str | Slot) -> Member:
        """The same individual once more. `where` says where it is copied from, or is the slot that it should equal."""
        slot = self.graph.slot(copy_rule("chromosome", where), earlier.genes) if isinstance(where, str) else where
        member = self.new_member(figure, role, slot if earlier.written else None, earlier.generation)
        member.stand_for(earlier)
        if (member.written, member.genes.true) == (earlier.written, earlier.genes.true):
            member.slots, member.earlier = earlier.slots, earlier.earlier
        return member

    def members_in(self, field: Field, rows: Iterable[int] | None = None) -> list[Member | None]:
        """One for each of `rows`, or else for every record."""
        figures = field.figures if rows is None else [field.figures[row] for row in rows]
        return [self.member_of.get(figure) if figure else None for figure in figures]

    def group_of(self, members: Sequence[Member], is_partial: bool = False) -> Group:
        key = tuple(id(member.slots) for member in members)
        if key not in self._groups:
            totals = self._totals.setdefault(tuple(sorted(key)), {})
            self._groups[key] = Group(self.graph, members, self.problem.sign, totals)
            self._groups[key].is_partial = is_partial
        return self._groups[key]

    def wheels_of(self, group: Group) -> list[Wheel]:
        if not group.wheels:
            group.wheels.append(planned_wheel(group, self.plan.selection))
            group.wheels[0].is_planned = True
        return group.wheels

    def list_together(self, members: Sequence[Member], is_partial: bool = False) -> None:
        if len(members) > 1 and self.listings[-1:] != [group := self.group_of(members, is_partial)]:
            self.listings.append(group)

    def begin_round(self, members: Sequence[Member], is_partial: bool = False) -> None:
        self.rounds.append(Round(self.round.number + 1, list(members), False, is_partial, self.round.first_number))
        self.set_generation(members, self.round.number)

    def start_afresh(self) -> None:
        """For a generation that the sheet gives without the breeding that leads to it."""
        self.rounds.append(Round(self.round.number + 1))
        self.names, self.recent, self.listings, self.behind = {}, [], [], []

    def set_generation(self, members: Sequence[Member], number: int) -> None:
        for member in members:
            member.generation = number
            if member.figure and self.marks[member.figure].role == "chromosome":
                self.marks[member.figure].generation = number

    def breed_from(self, group: Group) -> None:
        """Parents come from `group`. If that is not the population, the sheet has gone on to the next generation."""
        if {member.origin for member in group.members} != {member.origin for member in self.round.members}:
            self.begin_round(group.members, group.is_partial)
        self.round.is_open = False

    def next_population(self) -> Group | None:
        """What could be bred from next. Books often go straight on from the table of children."""
        own = self.round
        members = own.following or [*own.elites, *(own.survivors or own.children)]
        return self.group_of(members) if len(members) >= max(len(own.members), 2) else None

    def names_of(self, origin: Member) -> list[str]:
        return [name for name, member in self.names.items() if member.origin is origin]

    @cached_property
    def replacements(self) -> list[Replacement]:
        """Every rule of survival that goes by the scores alone."""
        return [kind(self.plan.ga, self.problem) for kind in SURVIVALS.values() if issubclass(kind, Replacement)]

    def named(self, figure: Figure | None, group: Group | None = None) -> Member | None:
        """The member that a label or a number refers to; one of `group`, if that is given."""
        if figure is None or not figure.name:
            return None
        member = self.member_of.get(figure) or (None if figure.name.isdigit() else self.names.get(figure.name))
        if group is None or (member and group.own_place(member)):
            return member
        if member and figure.kind is Kind.LABEL:
            return None
        # A number counts in the list where the members were first given, and a wheel may list them in another order.
        is_the_population = len(group) == len(self.round.members) and all(
            group.own_place(m) for m in self.round.members
        )
        numbered = self.round.members if is_the_population else group.members
        first = self.round.first_number
        return (
            numbered[figure.index - first]
            if figure.index is not None and 0 <= figure.index - first < len(group)
            else None
        )
