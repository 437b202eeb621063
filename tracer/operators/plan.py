"""A scenario with its problem and its operators: all that is built from it, built once."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any, TypeVar

from tracer.errors import InputError, KeyProblem, excerpt, suggest
from tracer.model.events import Changed, Kept, Source
from tracer.model.generations import Round
from tracer.model.scenario import GivenGeneration, Scenario
from tracer.notation.figures import either
from tracer.notation.table import Marked
from tracer.operators import table
from tracer.operators.base import Knob, Operator, Step
from tracer.operators.survival.base import Survival
from tracer.problems.problem import Problem

T = TypeVar("T", bound=Operator)
SURVIVAL = "survival"  # the one what-if that is a rule, and not a draw


class Plan:
    def __init__(self, scenario: Scenario, problem: Problem) -> None:
        self.scenario = scenario
        self.problem = problem
        self.ga = ga = scenario.ga
        self.crossover = self._named("crossover", table.CROSSOVERS)(ga, problem)
        self.pairing = self._named("pairing", table.PAIRINGS)(ga, problem, self.crossover)
        self.selection = self._named("selection", table.SELECTIONS)(ga, problem, self.pairing)
        self.mutation = self._named("mutation", table.MUTATIONS)(ga, problem)
        self.scope = self._named("mutation_per", table.SCOPES)(ga, problem, self.mutation)
        self.survival = self._named("survival", table.SURVIVALS)(ga, problem)

    def _named(self, key: str, kinds: Mapping[str, type[T]]) -> type[T]:
        name = getattr(self.ga, key)
        if name not in kinds:
            spelled = re.sub(r"[ _-]+", "-", re.sub(r"[()]| (?=\+)|(?<=\+) ", "", name.lower()))
            meant = next((kind.name for kind in kinds.values() if spelled in kind.other_names), name)
            raise KeyProblem(f"ga.{key}", f'"{excerpt(name)}" is not known. {suggest(meant, kinds)}')
        encoding = self.problem.encoding
        if encoding.kind not in kinds[name].suits:
            others = either(f'"{kind.name}"' for kind in kinds.values() if encoding.kind in kind.suits)
            why = kinds[name].why_unsuited(encoding)
            raise KeyProblem(f"ga.{key}", f'"{name}" does not suit {encoding.plural}: {why}. Use {others}.')
        return kinds[name]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Plan) and self.scenario == other.scenario

    @property
    def operators(self) -> dict[str, Operator]:
        """By the key of [ga] that chose each."""
        chosen = (self.selection, self.pairing, self.crossover, self.mutation, self.scope, self.survival)
        return dict(zip(table.OPERATORS, chosen, strict=True))

    @property
    def steps(self) -> tuple[Step[Any], ...]:
        """Those that draw, in the order in which they take their raw words."""
        return self.selection, self.pairing, self.scope

    @cached_property
    def step_keys(self) -> list[set[str]]:
        """For each of `steps`, the given keys that it or any of its alternatives takes."""
        families = (("selection",), ("pairing", "crossover"), ("mutation", "mutation_per"))
        return [
            {key for family in each for kind in table.OPERATORS[family].values() for key in kind.given_keys}
            for each in families
        ]

    def given_sources(self, given: GivenGeneration) -> list[Source | None]:
        """For each of `steps`, how the log marks the draws that `given` holds for it; None where it holds none."""
        sources: list[Source | None] = []
        for keys in self.step_keys:
            is_given = any(getattr(given, key) is not None for key in keys)
            sources.append(("filled" if keys & {*given.filled} else "given") if is_given else None)
        return sources

    def as_bred(self, breeding: Round, number: int) -> Marked:
        """A child after mutation, with each gene marked by the parent that gave it, or as mutated."""
        chromosome = breeding.before_mutation(number)
        marks = ["a"] * self.problem.encoding.length
        if found := breeding.crossing_of.get(number):
            (_, crossing), side = found
            marks = list(self.crossover.sources(breeding.parents_of(crossing), crossing, side))
        if number in breeding.mutations:
            event = breeding.mutations[number].event
            chromosome = self.mutation.by_hand(chromosome, event.positions, event.details or ())
            for position in self.mutation.touched(event.positions, event.details or ()):
                marks[position - 1] = "m"
        return self.problem.encoding.painted(chromosome, "".join(marks))

    # What-ifs.

    def survival_named(self, name: object) -> Survival:
        return table.SURVIVALS[str(name)](self.ga, self.problem)

    def survival_at(self, changes: Iterable[Changed], generation: int, child: int) -> Survival:
        """The rule that judges one child, after `changes`."""
        made = [each for each in changes if each.what == SURVIVAL and (each.generation, each.at) <= (generation, child)]
        return self.survival_named(made[-1].value) if made else self.survival

    def other_survivals(self, present: Survival) -> Iterator[str]:
        """The rules that could take over from `present`."""
        for name in table.SURVIVALS:
            try:
                if name != present.name:
                    yield self._parse_survival(name)
            except InputError:
                continue

    def _parse_survival(self, name: str) -> str:
        if name not in table.SURVIVALS:
            raise InputError(f"Survival is {either(table.SURVIVALS)}.")
        self.survival_named(name).check()
        return name

    @cached_property
    def knobs(self) -> dict[str, Knob]:
        """By the name under which a change is logged."""
        survival = Knob(
            SURVIVAL,
            SURVIVAL,
            "survival",
            Kept,
            self.ga.children,
            "",
            "the rule from here on",
            self._parse_survival,
            lambda child, name: f'survival is "{name}" from child {child} on',
            lambda breeding, child: breeding.verdicts[child - 1].step,
        )
        return {knob.what: knob for knob in (*(knob for step in self.steps for knob in step.knobs()), survival)}
