"""Tournament selection: the best of a few members, drawn with replacement. The first drawn wins a tie."""

import re
from collections.abc import Sequence
from itertools import repeat
from typing import Any

import numpy as np

from tracer.model.arrays import Floats, Places
from tracer.model.events import Selected
from tracer.model.generations import Population
from tracer.notation.figures import fixed, listed, origin
from tracer.notation.question import Question
from tracer.notation.rules import Rule
from tracer.notation.table import Column, Working
from tracer.operators.auditing import expect
from tracer.operators.given import check_count, check_places
from tracer.operators.members import Members
from tracer.operators.selection.base import Details, Selection

USUAL_MISTAKE = "the worse contestant was taken"


def winner_rule(sign: int) -> Rule:
    """Takes the contestants' places and every member's fitness. With the other sign it gives the loser."""
    return Rule(
        "member",
        lambda places, fitness: max(places, key=lambda place: sign * fitness[place - 1]),
        lambda places, _: f"the best of members {listed(places)}",
    )


def _rivals(population: Population, event: Selected) -> list[str]:
    return [f"member {place} has {fixed(population.fitness[place - 1])}" for place in event.contestants or ()]


class Tournament(Selection):
    name = "tournament"
    trace_format = 1
    reads = ("tournament_size",)
    given_keys = ("picks", "contestants")
    fields_used = ("contestants",)
    lesson = "For each parent a few members are drawn at random, and the best of them wins."
    columns = (Column("contestants", "Contestants", "word", derived=False),)
    draw_in_words = "the numbers of the members that meet"

    @property
    def title(self) -> str:
        return f"tournament of {self.ga.tournament_size}"

    @property
    def words(self) -> int:
        return self.count * self.ga.tournament_size

    def numbers(self, drawn: Floats) -> Places:
        return (drawn * self.ga.population).astype(np.intp).reshape(len(drawn), self.count, -1)

    def choose(self, members: Members, weights: Floats, numbers: Places) -> tuple[Places, Details]:
        winners = numbers[np.arange(self.count), members.scores[numbers].argmax(axis=1)]
        return winners, (repeat(None), (numbers + 1).tolist())

    def check_own_draws(self, entries: list[Any], key: str) -> None:
        self.check_one_for_each_pick(entries, key)
        for at, group in enumerate(entries, 1):
            check_count(group, self.ga.tournament_size, f"{key}[{at}]", "ga.tournament_size is")
            check_places(group, self.ga.population, f"{key}[{at}]", "member")

    def given_numbers(self, entries: list[Any]) -> Places:
        return np.array(entries, np.intp) - 1

    def audit(self, population: Population, event: Selected, earlier: Sequence[Selected]) -> tuple[int, str]:
        # `check_logged` lets a pick with no contestants pass, since it may be a given one.
        expect("the number of contestants", len(event.contestants or ()), self.ga.tournament_size)
        return winner_rule(self.problem.sign).compute(event.contestants, population.fitness), "the tournament is won by"

    def cells(self, event: Selected) -> list[str]:
        return [listed(event.contestants or ())]

    def working(self, population: Population, event: Selected, result: str) -> Working:
        rivals = "; ".join(_rivals(population, event))
        return [f"Drawn for the tournament{origin(event.source)}: {rivals}.", f"The best wins, so {result}"]

    def instructions(self) -> list[str]:
        return ["The best of the contestants is picked; in a tie, the first listed."]

    def short_draws(self, population: Population, picks: Sequence[Selected]) -> list[Any]:
        return [event.contestants for event in picks]

    def typed_draw(self, text: str) -> list[int]:
        return [int(number) for number in re.findall("[0-9]{1,9}", text)]

    def draws_that_pick(self, population: Population, places: Sequence[int]) -> list[Any]:
        return [[place] * self.ga.tournament_size for place in places]

    def question(self, population: Population, event: Selected, turn: int) -> Question | None:
        if len({*(event.contestants or ())}) < 2:
            return None
        text = [f"In this tournament {', '.join(_rivals(population, event))}.", "Which member wins?"]
        losers = [(USUAL_MISTAKE, place) for place in event.contestants or () if place != event.place]
        return Question(text, "The best fitness wins; in a tie, the first.", mistakes=losers)
