"""The chromosomes that a step is about, and where the parts of each came from."""

from abc import abstractmethod
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from tracer.model.events import Crossed, Generated, Mutated, Spared
from tracer.model.generations import child_numbers
from tracer.notation.figures import short
from tracer.pictures.drawing import Drawing, FirstAndLast
from tracer.tables.steps import in_focus
from tracer.trace.outcome import Outcome
from tracer.trace.state import State

PLAIN, LOST, NEW = " ", "x", "g"
MEANINGS = {PLAIN: "", "a": "parent A's", "b": "parent B's", "c": "blended", LOST: "old", NEW: "new"}
LETTERS = {"a": "A", "b": "B", "c": "C", LOST: "O", NEW: "N"}
NONE_DRAWN = "No chromosome is drawn yet"


class Subject(NamedTuple):
    title: str
    chromosome: str
    own_mark: str = PLAIN  # for a part that none of its kin has
    kin: Sequence[tuple[str, str]] = ()  # a mark and a chromosome
    sources: str = ""  # of a child's genes, as the crossover's working marks them

    def marks(self, parts_of: Callable[[str], Sequence[Hashable]]) -> list[str]:
        """For each part, such as a leg, the mark of the first of its kin that has it too."""
        known = {part: mark for mark, chromosome in reversed(self.kin) for part in parts_of(chromosome)}
        return [known.get(part, self.own_mark) for part in parts_of(self.chromosome)]


def _evaluated(role: str, member: Generated, mark: str = PLAIN) -> Subject:
    return Subject(f"{role} #{member.id}: {short(member.fitness)}", member.bits, mark)


def after_mutation(state: State, child: int) -> str:
    assert state.round
    before, logged = state.round.before_mutation(child), state.round.mutations.get(child)
    return state.plan.mutation.by_hand(before, logged.event.positions, logged.event.details or ()) if logged else before


def _family(state: State, crossing: Crossed) -> list[Subject]:
    assert state.round
    members, parents = state.round.parents.by_id, state.round.parents_of(crossing)
    found = [
        _evaluated(f"Parent {mark.upper()}", members[number], mark)
        for mark, number in zip("ab", crossing.parents, strict=True)
    ]
    kin = list(zip("ab", parents, strict=True))
    for side, number in enumerate(child_numbers(crossing)):
        sources = state.plan.crossover.sources(parents, crossing, side)
        found.append(Subject(f"Child {number}", crossing.children[side], NEW, [kin[side], kin[1 - side]], sources))
    return found


def subjects(state: State, chosen: Generated | None) -> list[Subject]:
    """Empty before the first draw."""
    event = state.event
    if chosen:
        return [_evaluated("Chromosome", chosen)]
    if isinstance(event, Crossed):
        return _family(state, event)
    if isinstance(event, Mutated | Spared) and state.round:
        before, after = state.round.before_mutation(event.child), after_mutation(state, event.child)
        if isinstance(event, Spared):
            return [Subject(f"Child {event.child}, not mutated", before)]
        return [
            Subject(f"Child {event.child} before mutation", before, LOST, [(PLAIN, after)]),
            Subject(f"Child {event.child} after mutation", after, NEW, [(PLAIN, before)]),
        ]
    member = in_focus(state)
    role = "Best member" if state.members and member == Outcome.of(state).best else "Chromosome"
    return [_evaluated(role, member)] if member else []


class Portraits(FirstAndLast):
    """A picture that has room for one chromosome, so that several stand side by side."""

    @abstractmethod
    def portrait(self, subject: Subject) -> Drawing:
        """The bare map or board, if the subject has no chromosome."""

    def of_step(self, state: State, chosen: Generated | None = None) -> list[Drawing]:
        return list(map(self.portrait, subjects(state, chosen) or [Subject(NONE_DRAWN, "")]))

    def of_population(self, state: State, which: str) -> Drawing:
        best = Outcome.of(state).best
        return self.portrait(Subject(f"Best of the {which} population", best.bits if best else ""))
