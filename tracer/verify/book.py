"""What the tables so far have set up, and how a later table's rows link back to it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from tracer.model.events import Changed
from tracer.model.scenario import Scenario
from tracer.operators.plan import SURVIVAL, Plan
from tracer.operators.survival.base import Survival
from tracer.problems.problem import Problem
from tracer.verify.cells import Cell
from tracer.verify.members import Group, Member
from tracer.verify.sheet import SheetColumn, SheetTable
from tracer.verify.slots import Graph, Slot, copy_rule


@dataclass
class Book:
    plan: Plan
    changes: Sequence[Changed] = ()
    graph: Graph = field(default_factory=Graph)
    population: Group | None = None
    latest_listing: Group | None = None  # the last members listed that could serve as a population
    elites: list[Member] = field(default_factory=list)
    picks: list[Slot] = field(default_factory=list)  # places, where draws decide them
    pool: list[Member] = field(default_factory=list)
    brood: list[Member] = field(default_factory=list)  # the children at their latest stage
    stage: str = ""  # child, mutated or survivor
    following: Slot | None = None  # who takes each place of the next population, if a table has worked that out
    counts: tuple[SheetColumn, list[Slot], Group] | None = None  # actual counts, still to be set against picks
    by_bits: dict[str, Member] = field(default_factory=dict)
    by_label: dict[str, Member] = field(default_factory=dict)
    crossing_table: SheetTable | None = None  # a pool whose draws wait for a later table of children
    copied: list[Slot] = field(default_factory=list)  # figures of the scenario: inputs, unless miscopied
    later: list[Callable[[], None]] = field(default_factory=list)  # checks that overrule a cell's verdict

    @property
    def scenario(self) -> Scenario:
        return self.plan.scenario

    @property
    def problem(self) -> Problem:
        return self.plan.problem

    @property
    def survivals(self) -> list[Survival]:
        """The scenario's rule, and any that a what-if changed it to on the way."""
        later = (self.plan.survival_named(change.value) for change in self.changes if change.what == SURVIVAL)
        return [self.plan.survival, *later]

    @property
    def survival_changes(self) -> bool:
        return len(self.survivals) > 1

    @property
    def length(self) -> int:
        return self.problem.encoding.length

    def strings(self, column: SheetColumn) -> list[str | None]:
        return [cell.bits(self.length) for cell in column.cells]

    def member(self, cell: Cell | None, bits: Slot | None = None, twin: Member | None = None) -> Member:
        """The member that `cell` holds. It should equal `bits`; without those, it is an input."""
        written = cell.bits(self.length) if cell else None
        slot = bits
        if cell and (written or cell.digits):
            # A string of the wrong length is wrong whatever it was meant to be, and nothing can follow from it.
            slot = bits or self.graph.input()
            if written:
                slot.write(cell, written)
            else:
                cell.verdict, cell.expected = "wrong", slot.true
                cell.shown = slot.true or f"{self.length} bits"
                cell.cause = f"it has {len(cell.digits or '')} bits, and a chromosome has {self.length}"
        elif cell and slot:
            slot.write(cell, None)
        if written and (twin is None or twin.written != written):
            twin = self.by_bits.get(written)
        member = Member(self.graph, self.problem, slot, twin)
        if twin:
            member.parent, member.mate = twin.parent, twin.mate
        return member

    def copy(self, cell: Cell | None, earlier: Member, where: str = "as listed before") -> Member:
        bits = self.graph.slot(copy_rule("chromosome", where), earlier.bits) if earlier.has_bits else None
        member = self.member(cell, bits, earlier)
        member.parent, member.mate = earlier.parent, earlier.mate
        return member

    def relist(self, column: SheetColumn, earlier: Sequence[Member], where: str, strict: bool = True) -> list[Member]:
        """Members for a column that lists `earlier` again, in any order. Unless `strict`, a stranger is an input."""
        strings = self.strings(column)
        matches = pair_up(strings, [member.written for member in earlier])
        members = []
        for cell, bits, at in zip(column.cells, strings, matches, strict=True):
            linked = at is not None and (strict or bits in (None, earlier[at].written))
            members.append(self.copy(cell, earlier[at], where) if at is not None and linked else self.member(cell))
        return members

    def group(self, members: list[Member]) -> Group:
        return Group(self.graph, self.problem, members, self.plan.selection)

    def remember(self, members: Sequence[Member]) -> None:
        self.by_bits |= {member.written: member for member in members if member.written}

    def begin_generation(self, population: Group) -> None:
        self.population = population
        self.elites, self.picks, self.pool, self.brood, self.stage = [], [], [], [], ""
        self.crossing_table = self.following = None


def pair_up(written: Sequence[Any], earlier: Sequence[Any]) -> list[int | None]:
    """For each written value, the earlier one that it stands for: an equal one, or else one that is left over.

    Leftovers pair only where the two lists are plainly the same list: equally long, and at least half alike.
    """
    matches: list[int | None] = [at if earlier[at : at + 1] == [value] else None for at, value in enumerate(written)]
    taken = set(matches)
    free: dict[Any, list[int]] = {}
    for at, value in enumerate(earlier):
        if at not in taken:
            free.setdefault(value, []).append(at)
    in_order = len(written) == len(earlier) and all(
        match is not None or value is None for match, value in zip(matches, written, strict=True)
    )
    if in_order:
        return list(range(len(written)))
    for at, value in enumerate(written):
        if matches[at] is None and value is not None and free.get(value):
            matches[at] = free[value].pop(0)
    left = sorted(at for places in free.values() for at in places)
    strangers = sum(match is None and value is not None for match, value in zip(matches, written, strict=True))
    if len(written) == len(earlier) and strangers <= len(written) / 2:
        matches = [left.pop(0) if match is None else match for match in matches]
    return matches


def share(flags: Sequence[bool]) -> float:
    return sum(flags) / len(flags) if flags else 0.0


def distance(left: str | None, right: str | None) -> int:
    """How many bits differ. Nothing differs from a cell that is empty."""
    return (int(left, 2) ^ int(right, 2)).bit_count() if left and right else 0
