"""Every operator, under the key of [ga] that chooses it."""

from collections.abc import Mapping
from typing import TypeVar

from tracer.operators.base import Operator
from tracer.operators.crossover.base import Crossover
from tracer.operators.crossover.by_draw import ByDraw
from tracer.operators.crossover.consecutive import Consecutive
from tracer.operators.crossover.pairing import Pairing
from tracer.operators.crossover.points import OnePoint, TwoPoint
from tracer.operators.crossover.uniform import Uniform
from tracer.operators.mutation.base import Mutation
from tracer.operators.mutation.flip import Flip
from tracer.operators.mutation.per_child import PerChild
from tracer.operators.mutation.per_gene import PerGene
from tracer.operators.mutation.per_population import PerPopulation
from tracer.operators.mutation.scope import Scope
from tracer.operators.selection.base import Selection
from tracer.operators.selection.indexed import Indexed
from tracer.operators.selection.random import Random
from tracer.operators.selection.rank import Rank
from tracer.operators.selection.roulette import Roulette
from tracer.operators.selection.sus import UniversalSampling
from tracer.operators.selection.tournament import Tournament
from tracer.operators.selection.truncation import Truncation
from tracer.operators.survival.against_parent import Better, Child
from tracer.operators.survival.base import Survival
from tracer.operators.survival.best_of_all import BestOfAll
from tracer.operators.survival.replace_worst import ReplaceWorst

T = TypeVar("T", bound=Operator)


def _by_name(*operators: type[T]) -> dict[str, type[T]]:
    return {operator.name: operator for operator in operators}


SELECTIONS: dict[str, type[Selection]] = _by_name(
    Roulette,
    Indexed,
    Tournament,
    Rank,
    UniversalSampling,
    Truncation,
    Random,
)
PAIRINGS: dict[str, type[Pairing]] = _by_name(Consecutive, ByDraw)
CROSSOVERS: dict[str, type[Crossover]] = _by_name(Uniform, OnePoint, TwoPoint)
MUTATIONS: dict[str, type[Mutation]] = _by_name(Flip)
SCOPES: dict[str, type[Scope]] = _by_name(PerGene, PerChild, PerPopulation)
SURVIVALS: dict[str, type[Survival]] = _by_name(Child, Better, ReplaceWorst, BestOfAll)

OPERATORS: dict[str, Mapping[str, type[Operator]]] = {
    "selection": SELECTIONS,
    "pairing": PAIRINGS,
    "crossover": CROSSOVERS,
    "mutation": MUTATIONS,
    "mutation_per": SCOPES,
    "survival": SURVIVALS,
}
