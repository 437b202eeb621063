"""The questions that a step of a run can ask. Each is a small sheet with one cell left to fill."""

from collections.abc import Iterator
from dataclasses import dataclass

from tracer.model import events as ev
from tracer.notation.figures import fixed, listed, short, typed
from tracer.problems.working import fitness_rule, stated_values
from tracer.tables import rules as operator_rules
from tracer.trace.state import Population, State

ASKED = "?"
SKILLS = ("decode", "fitness", "selection", "crossover", "mutation", "survival")
_SLOTS_SHOWN = 6


@dataclass(frozen=True)
class Question:
    step: int
    skill: str
    text: list[str]
    hint: str
    sheet: list[list[str]]  # with ASKED in the cell to fill
    table: str  # the one to look at meanwhile


def questions(state: State) -> Iterator[Question]:
    """About the event of `state`, to be asked while the step before it is on screen."""
    event, breeding = state.event, state.round
    if isinstance(event, ev.Generated):
        yield from _evaluating(state, event)
    elif isinstance(event, ev.Selected) and breeding:
        yield _selecting(state, breeding.parents, event)
    elif isinstance(event, ev.Crossed) and breeding and (event.mask or event.sites):
        first, second = (breeding.parents.by_id[number].bits for number in event.parents)
        heading, draw = ("Mask", event.mask) if event.mask else ("Site", listed(event.sites or ()))
        how = "where the mask has a 1" if event.mask else "between the cuts" if "," in draw else "after the cut"
        for side in (0, 1):
            children = [ASKED if at == side else bits for at, bits in enumerate(event.children)]
            yield Question(
                state.step,
                "crossover",
                [
                    f"parent A {first}",
                    f"parent B {second}",
                    f"{heading.lower():<8} {draw}",
                    f"What is child {2 * event.pair - 1 + side}?",
                ],
                f"Copy parent {'AB'[side]}, but take the bits of parent {'BA'[side]} {how}."
                + (" A site is the number of bits left of the cut." if event.sites else ""),
                [["Parent", heading, "Child"], [first, draw, children[0]], [second, "", children[1]]],
                "crossover",
            )
    elif isinstance(event, ev.Mutated) and breeding:
        bits, positions = breeding.crossed_bits(event.child), listed(event.positions)
        text = [f"Child {event.child} is {bits}, and bit {positions} is flipped. What does it become?"]
        sheet = [["Child", "Bits flipped", "After mutation"], [bits, positions, ASKED]]
        yield Question(
            state.step,
            "mutation",
            text,
            "Count from 1, from the left. 0 becomes 1, and 1 becomes 0.",
            sheet,
            "mutation",
        )
    elif isinstance(event, ev.Kept | ev.Rejected) and breeding and state.survival(len(breeding.children)) == "better":
        child, parent = breeding.children[-1].event, breeding.parent(len(breeding.children))
        text = [
            f"{name} {each.bits} has fitness {fixed(each.fitness)}."
            for name, each in (("Child ", child), ("Parent", parent))
        ]
        hint = f"The {'higher' if state.problem.maximise else 'lower'} fitness goes on, and a tie keeps the child."
        sheet = [["Child", "Child fitness", "Parent", "Parent fitness", "Verdict"]]
        sheet.append([child.bits, repr(child.fitness), parent.bits, repr(parent.fitness), ASKED])
        yield Question(
            state.step, "survival", [*text, "Who goes on, the child or the parent?"], hint, sheet, "survival"
        )


def _evaluating(state: State, member: ev.Generated) -> Iterator[Question]:
    problem, table = state.problem, "survival" if member.child else "start"
    for name, text, hint in problem.encoding.questions(member.bits, problem.used):
        yield Question(state.step, "decode", text, hint, [["Chromosome", f"Value {name}"], [member.bits, ASKED]], table)
    if not problem.computable:
        return
    values = problem.encoding.numbers(member.bits)
    known = ", ".join([member.bits, *stated_values(problem, member.bits)])
    formula = problem.formula.written() if problem.formula else ""
    if dispatch := problem.dispatch:
        total = dispatch.schedule(*values.values()).total
        known += f", and the units give {short(total)} MW of {typed(dispatch.demand)}"
        formula = f"1/(1 + {typed(dispatch.k)} × |demand − total|)"
    hint = f"Work out {fitness_rule(problem).words(member.bits, *values.values())}."
    sheet = [["Chromosome", "Fitness"], [member.bits, ASKED]]
    yield Question(
        state.step, "fitness", [f"Chromosome {known}.", f"What is its fitness, {formula}?"], hint, sheet, table
    )


def _selecting(state: State, population: Population, event: ev.Selected) -> Question:
    size, total = len(population.members), fixed(population.total_weight)
    listing = [["No.", "Chromosome", "Fitness"]]
    listing += [[str(place), each.bits, repr(each.fitness)] for place, each in enumerate(population.members, 1)]
    if event.contestants:
        rivals = ", ".join(f"member {place} has {fixed(population.fitness[place - 1])}" for place in event.contestants)
        text, hint = (
            [f"In this tournament {rivals}.", "Which member wins?"],
            "The best fitness wins; in a tie, the first.",
        )
        sheet = [*listing, [], ["Contestants", "Selected"], [listed(event.contestants), ASKED]]
    elif event.f is not None:
        text = [
            f"Eq. 2, with i = {event.pick}, f(i) = {fixed(event.f)}, N = {size} and a sum of {total}.",
            "What is j?",
        ]
        hint = "Work out 0.5 × f(i) × i × N/sum, drop the fraction, and hold it between 1 and N."
        sheet = [*listing, [], ["Pick", "j"], *([str(i), ASKED * (i == event.pick)] for i in range(1, event.pick + 1))]
    elif event.draw is not None:
        is_sus = state.scenario.ga.selection == "sus"
        point = (
            operator_rules.POINTER.compute(event.draw, event.pick, 2 * state.scenario.ga.pairs)
            if is_sus
            else event.draw
        )
        # The answer's place among the slots shown must not give it away.
        first = min(max(event.place - 1 - state.step % _SLOTS_SHOWN, 0), max(size - _SLOTS_SHOWN, 0))
        ends = (f"{at + 1}: {population.cumulative[at]:.4f}" for at in range(first, min(first + _SLOTS_SHOWN, size)))
        text = ["Cumulative shares of some members:" if size > _SLOTS_SHOWN else "Cumulative shares:", "  ".join(ends)]
        text.append(f"The {'pointer' if is_sus else 'spin'} is {short(point)}. Which member does it pick?")
        hint = "Take the first member whose cumulative share reaches the spin."
        sheet = [*listing, [], ["Spin", "Selected"], [f"{point:.17f}", ASKED]]
    else:
        weight = fixed(population.weights[event.place - 1])
        text = [f"The scenario picks member {event.place}. It weighs {weight}, and all together weigh {total}."]
        text.append("What share of the wheel is its slot?")
        hint = "Divide its weight by the total."
        sheet = [[*row, "Share" if at == 0 else ASKED * (at == event.place)] for at, row in enumerate(listing)]
    return Question(state.step, "selection", text, hint, sheet, "population")
