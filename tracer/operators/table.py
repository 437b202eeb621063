"""Every operator, under the key of [ga] that chooses it."""

from collections.abc import Mapping
from typing import Any, TypeVar

from tracer.genes.encoding import Encoding
from tracer.operators.base import Operator
from tracer.operators.crossover.arithmetic import Arithmetic, Intermediate
from tracer.operators.crossover.base import Crossover
from tracer.operators.crossover.blend import Blend, BlendOnAnInterval
from tracer.operators.crossover.by_draw import ByDraw
from tracer.operators.crossover.consecutive import Consecutive
from tracer.operators.crossover.cycle import Cycle, FirstCycle
from tracer.operators.crossover.order import Order, OrderFromTheLeft
from tracer.operators.crossover.pairing import Pairing
from tracer.operators.crossover.pmx import PartiallyMapped
from tracer.operators.crossover.points import OnePoint, TwoPoint
from tracer.operators.crossover.sbx import SimulatedBinary
from tracer.operators.crossover.uniform import Uniform
from tracer.operators.mutation.base import Mutation
from tracer.operators.mutation.flip import Flip
from tracer.operators.mutation.per_child import PerChild
from tracer.operators.mutation.per_gene import PerGene
from tracer.operators.mutation.per_population import PerPopulation
from tracer.operators.mutation.rearranging import Insert, InsertAt, Inversion, Scramble, Swap
from tracer.operators.mutation.reset import Reset
from tracer.operators.mutation.scope import Scope
from tracer.operators.mutation.steps import Gaussian, Polynomial, UniformStep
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
CROSSOVERS: dict[str, type[Crossover]] = _by_name(
    Uniform,
    OnePoint,
    TwoPoint,
    PartiallyMapped,
    Order,
    OrderFromTheLeft,
    Cycle,
    FirstCycle,
    Arithmetic,
    Intermediate,
    Blend,
    BlendOnAnInterval,
    SimulatedBinary,
)
MUTATIONS: dict[str, type[Mutation]] = _by_name(
    Flip, Reset, Swap, Insert, InsertAt, Inversion, Scramble, UniformStep, Gaussian, Polynomial
)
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

# The keys of [ga] whose defaults depend on the kind of gene, and the first three of those for each kind but bits.
SUITED_KEYS = ("crossover", "mutation", "mutation_per", "mutation_rate")
_USUAL = {
    "integer": (Uniform.name, Reset.name, PerGene.name),
    "letter": (Uniform.name, Reset.name, PerGene.name),
    "permutation": (Order.name, Inversion.name, PerChild.name),
    "real": (Blend.name, Gaussian.name, PerGene.name),
}
_USUAL_MUTATIONS_A_CHILD = 0.4


def usual_settings(encoding: Encoding, stated: Mapping[str, Any]) -> dict[str, Any]:
    """For those of `SUITED_KEYS` that are not `stated`."""
    if encoding.kind not in _USUAL:
        return {}
    usual = dict(zip(SUITED_KEYS, _USUAL[encoding.kind], strict=False))
    draws = 1 if stated.get("mutation_per", usual["mutation_per"]) == PerChild.name else encoding.length
    rate = float(f"{_USUAL_MUTATIONS_A_CHILD / draws:.2g}")
    return {key: value for key, value in (usual | {"mutation_rate": rate}).items() if key not in stated}
