"""A scenario's keys as the fields of a form: what each means, and what it may be."""

from collections.abc import Iterator, Mapping, Sequence
from enum import Enum, auto
from typing import NamedTuple

from msgspec import Struct
from msgspec import inspect as types

from tracer.model.scenario import DispatchSection, Given, ProblemSection, Scenario, Settings
from tracer.operators.table import OPERATORS

# In the order of the form, which puts first what people change most.
MEANINGS = {
    "seed": "Decides every draw that is left to chance. The same seed always gives the same run.",
    "problem.fitness": "A formula over the variables, such as 15x - x^2, x*sin(x) or sum(take*price).",
    "problem.goal": "Whether more fitness is better, or less.",
    "problem.variables": "What a chromosome holds, as in x = { bits = 8, min = -1, max = 2 }, y = { bits = 4 }. "
    'For other genes give a kind: x = { kind = "integer", min = 0, max = 9, count = 4 }.',
    "dispatch.demand": "The load to meet, in MW.",
    "dispatch.cost": "A unit's cost, as a formula over P and the units' own columns, such as a + b*P + c*P^2.",
    "dispatch.units": "The name of a file of units, or a list such as [{ a = 100, b = 8, c = 0.004, Pmax = 200 }, …].",
    "dispatch.encoding": "What a chromosome holds: the incremental cost λ, or each unit's output.",
    "ga.population": "How many chromosomes are alive at one time.",
    "ga.generations": "How many generations to breed, at most.",
    "ga.selection": "How parents are picked.",
    "ga.crossover": "How two parents are mixed.",
    "ga.crossover_rate": "The chance that a pair is crossed, from 0 to 1.",
    "ga.mutation": "How a gene is changed.",
    "ga.mutation_rate": "The chance of a mutation, from 0 to 1. See mutation_per for what it is a chance of.",
    "ga.elitism": "The best members go on unchanged: a share such as 0.2, or a count such as 2.",
    "ga.survival": "Who makes the next population.",
    "given.population": "The first population, with commas, as in 01101, 11000. Empty, the seed draws it.",
    "given.generations": "Each generation's draws, such as [{ spins = [0.3, 0.8], sites = [2] }]. Empty, the seed "
    "makes them.",
    "title": "Shown at the top of the screen and of reports.",
    "description": "Shown at the first step.",
    "problem.data": 'Numbers that the formulas use, as in price = [20, 12, 18], or a file: d = "towns.csv".',
    "problem.terms": 'Named steps on the way to the fitness, as in load = "sum(take*kilos)".',
    "problem.coding": "How a variable's bits stand for an integer.",
    "problem.divisor": "A variable with a range is min + integer/divisor × (max − min).",
    "problem.known_best": "The best fitness there is, if you know it.",
    "problem.known_best_bits": "The chromosome that has it, if you know it.",
    "problem.tolerance": "A fitness this near to the known best counts as reaching it.",
    "dispatch.incremental_cost": "In place of the cost: its slope, such as b + 2*c*P.",
    "dispatch.loss": "Loss coefficients, as in B = [0.0001, 0.0002]; also B0, B00 and base_mva.",
    "dispatch.bits": "The bits of λ, or of each output. Outputs with none are real genes.",
    "dispatch.k": "The weight of the error in the fitness of λ.",
    "dispatch.coding": "How the bits stand for an integer.",
    "dispatch.divisor": "A value is min + integer/divisor × (max − min).",
    "dispatch.lambda_range": "The least and the greatest λ, as in [7, 10].",
    "dispatch.iteration": 'How the λ iteration is worked, as in method = "bisection", start = [7, 10].',
    "dispatch.balance": "How outputs are made to meet the demand.",
    "dispatch.slack_unit": "The unit that takes up the difference, by number or name.",
    "dispatch.penalty": "The cost of each MW by which the demand is missed.",
    "dispatch.best_known_cost": "A published cost to compare with.",
    "dispatch.known_best": "The best fitness there is, in place of the one that is worked out.",
    "dispatch.tolerance": "A fitness this near to the known best counts as reaching it.",
    "dispatch.worksheet": "The worksheet to read, if the units are in a workbook.",
    "ga.start": "How the first population is drawn.",
    "ga.threshold": "For a threshold start: the share of the known best that a draw must reach.",
    "ga.threshold_fitness": "For a threshold start: the fitness that a draw must reach.",
    "ga.draw_limit": "The start gives up after this many draws.",
    "ga.weight": "The size of a slot on the wheel, if not the fitness: a formula such as 1/(1 + fitness).",
    "ga.tournament_size": "How many members meet in a tournament.",
    "ga.children": "How many children to breed. Empty, all but the elites.",
    "ga.children_per_pair": "Whether a pair of parents gives two children or one.",
    "ga.pairing": "Whether consecutive picks pair, or each has a draw of its own.",
    "ga.mutation_per": "What the mutation rate applies to.",
    "ga.blend_alpha": "How far past its parents a blend may reach.",
    "ga.crossover_eta": "For SBX: the larger, the nearer children lie to their parents.",
    "ga.mutation_eta": "For polynomial mutation: the larger, the smaller the steps.",
    "ga.step_size": "For a uniform step: the largest, as a share of the gene's range.",
    "ga.sigma": "For Gaussian mutation: the standard deviation of a step.",
    "ga.stop_on_convergence": "Whether the run ends once the population has converged.",
    "ga.converge_on": "The fitness that every member must have for that.",
    "given.discards": "For each given chromosome, how many draws were discarded before it.",
    "given.filled": "The numbers of the given chromosomes that the source does not print.",
}
_SECTIONS: dict[str, type[Struct]] = {
    "": Scenario,
    "problem": ProblemSection,
    "dispatch": DispatchSection,
    "ga": Settings,
    "given": Given,
}


class Holds(Enum):
    TEXT = auto()
    NUMBER = auto()
    LIST = auto()
    KEYS = auto()
    CHROMOSOMES = auto()


class Field(NamedTuple):
    key: str
    meaning: str
    holds: Holds
    choices: tuple[str, ...] = ()
    synonyms: Mapping[str, str] = {}  # of the choices


_HOLDS = (
    (Holds.KEYS, (types.DictType, types.StructType)),
    (Holds.LIST, (types.ListType, types.TupleType)),
    (Holds.NUMBER, (types.IntType, types.FloatType)),
)
_SYNONYMS = {
    **dict.fromkeys(("yes", "on"), "true"),
    **dict.fromkeys(("no", "off"), "false"),
    **{f"{goal}{ending}": goal for goal in ("min", "max") for ending in ("imise", "imize", "imum")},
    "grey": "gray",
    "λ": "lambda",
}


def _kinds(key: str) -> Sequence[types.Type]:
    section, _, name = key.rpartition(".")
    struct = types.type_info(_SECTIONS[section])
    assert isinstance(struct, types.StructType)
    declared = next(each.type for each in struct.fields if each.encode_name == name)
    return declared.types if isinstance(declared, types.UnionType) else (declared,)


def _field(key: str, genes: str) -> Field:
    kinds = _kinds(key)
    holds = next((holds for holds, own in _HOLDS if any(isinstance(each, own) for each in kinds)), Holds.TEXT)
    holds = {"given.population": Holds.CHROMOSOMES, "problem.known_best_bits": Holds.TEXT}.get(key, holds)
    field = Field(key, MEANINGS[key], holds, synonyms=_SYNONYMS)
    if operators := OPERATORS.get(key.removeprefix("ga.")):
        other_names = {other: each.name for each in operators.values() for other in each.other_names}
        suited = tuple(each.name for each in operators.values() if genes in each.suits)
        return field._replace(choices=suited, synonyms={name: name for name in operators} | other_names)
    if isinstance(kinds[0], types.LiteralType):
        return field._replace(choices=tuple(map(str, kinds[0].values)))
    return field._replace(choices=("true", "false")) if isinstance(kinds[0], types.BoolType) else field


def fields(is_dispatch: bool, genes: str) -> Iterator[Field]:
    """`genes` is their kind, which decides the operators on offer."""
    other = "problem." if is_dispatch else "dispatch."
    return (_field(key, genes) for key in MEANINGS if not key.startswith(other))
