"""The keys of a scenario file, with their ranges and defaults."""

import math
from typing import Annotated, Literal

from msgspec import Meta, Struct, field
from msgspec.structs import force_setattr

MAX_POPULATION = 100_000
MAX_VARIABLE_BITS = 1_000
MAX_CHROMOSOME_GENES = 10_000
MAX_POPULATION_GENES = 20_000_000
MAX_UNITS = 1_000
MAX_UNITS_WITH_LOSSES = 200
MAX_DATA_NUMBERS = 250_000
MAX_TERMS = 100

# What a weight formula may use besides the terms.
WEIGHT_NAMES = ("fitness", "best", "worst")

Share = Annotated[float, Meta(ge=0, le=1)]
Place = Annotated[int, Meta(ge=1)]
Size = Annotated[float, Meta(ge=-1e300, le=1e300)]
Numbers = Size | list[Size | list[Size]]
Divisor = Literal["2^n-1", "2^n"]
Coding = Literal["binary", "gray"]
GeneKind = Literal["bit", "integer", "real", "letter", "permutation"]
Chromosome = str | list[Size | str]  # text, once the scenario is resolved
Fillable = Literal[
    "picks",
    "spins",
    "contestants",
    "crossover_draws",
    "sites",
    "masks",
    "cycle_starts",
    "alphas",
    "blend_draws",
    "flips",
    "mutations",
    "mutation_positions",
]


class _Section(Struct, frozen=True, forbid_unknown_fields=True):
    pass


class Variable(_Section, frozen=True, omit_defaults=True):
    bits: Annotated[int, Meta(ge=1, le=MAX_VARIABLE_BITS)] | None = None
    min: Size | None = None
    max: Size | None = None
    count: Annotated[int, Meta(ge=1, le=MAX_CHROMOSOME_GENES)] | None = None
    kind: GeneKind = "bit"
    decimals: Annotated[int, Meta(ge=0, le=30)] | None = None
    alphabet: str | None = None
    of: Annotated[int, Meta(ge=2, le=MAX_CHROMOSOME_GENES)] | list[int | str] | None = None


class ProblemSection(_Section, frozen=True):
    fitness: str
    variables: dict[str, Variable]
    goal: Literal["max", "min"] = "max"
    divisor: Divisor = "2^n-1"
    coding: Coding = "binary"
    known_best: Size | None = None
    known_best_bits: Chromosome | None = None
    tolerance: Annotated[float, Meta(ge=0)] = 1e-6
    external: bool = False  # the fitness was a Python function, and `fitness` only names it
    # Text is the name of a file, until the scenario is resolved.
    data: str | dict[str, Numbers | str] = {}
    terms: dict[str, str] = {}


UnitCell = float | str | list[float | list[float]]
UnitRow = dict[str, UnitCell]


class LossSection(_Section, frozen=True, omit_defaults=True):
    B: Numbers | str  # a matrix or its diagonal; the name of a file, until the scenario is resolved
    B0: list[Size] | None = None
    B00: Size = 0.0
    base_mva: Annotated[float, Meta(ge=1e-6, le=1e12)] | None = None


class IterationSection(_Section, frozen=True, omit_defaults=True):
    method: Literal["gradient", "interpolation", "bisection"] = "gradient"
    start: Size | list[Size] = []
    tolerance: Annotated[float, Meta(ge=1e-9, le=1e9)] = 0.001


class DispatchSection(_Section, frozen=True, kw_only=True):
    demand: Size
    cost: str | None = None
    units: str | list[UnitRow]
    bits: Annotated[int, Meta(ge=1, le=52)] | None = None
    k: Annotated[float, Meta(gt=0, le=1e100)] = 1.0
    divisor: Divisor = "2^n-1"
    coding: Coding = "binary"
    known_best: Size | None = None
    tolerance: Annotated[float, Meta(ge=0)] | None = None
    incremental_cost: str | None = None
    loss: LossSection | None = None
    encoding: Literal["lambda", "outputs"] = "lambda"
    lambda_range: tuple[Size, Size] | None = None
    iteration: IterationSection | None = None
    balance: Literal["repair", "slack"] = "repair"
    slack_unit: Place | str | None = None
    penalty: Annotated[float, Meta(gt=0, le=1e100)] | None = None
    best_known_cost: Size | None = None
    worksheet: str | None = None  # of the file of units; gone once the scenario is resolved

    def __post_init__(self) -> None:
        """Outputs are real genes unless `bits` is given, and their tolerance goes by the cost."""
        for key, usual in (("bits", 12), ("tolerance", 1e-6)) if self.encoding == "lambda" else ():
            if getattr(self, key) is None:
                force_setattr(self, key, usual)


class Settings(_Section, frozen=True):
    """The [ga] section. The defaults are the paper's. Other genes than bits have their own in operators/table.py."""

    population: Annotated[int, Meta(ge=2, le=MAX_POPULATION)] = 40
    start: Literal["random", "best-random", "best-random-stop", "threshold"] = "random"
    threshold: Annotated[float, Meta(gt=0, le=1)] | None = None
    threshold_fitness: Size | None = None
    draw_limit: Annotated[int, Meta(ge=1, le=10**9)] = 1_000_000
    # The names of operators are checked against operators/table.py.
    selection: str = "roulette"
    tournament_size: Annotated[int, Meta(ge=1, le=100)] = 2
    elitism: Annotated[float, Meta(ge=0)] = 0.2  # a share below 1, and a count from 1
    crossover: str = "uniform"
    crossover_rate: Share = 0.7
    mutation_rate: Share = 0.005
    survival: str = "child"
    generations: Annotated[int, Meta(ge=0, le=10**9)] = 100
    stop_on_convergence: bool = True
    converge_on: Literal["population-best", "known-best"] = "population-best"
    weight: str | None = None
    stated_children: Annotated[int, Meta(ge=1, le=MAX_POPULATION)] | None = field(default=None, name="children")
    children_per_pair: Annotated[int, Meta(ge=1, le=2)] = 2
    pairing: str = "consecutive"
    mutation: str = "flip"
    mutation_per: str = "gene"
    blend_alpha: Annotated[float, Meta(ge=0, le=10)] = 0.5
    crossover_eta: Annotated[float, Meta(ge=0, le=1000)] = 2.0
    mutation_eta: Annotated[float, Meta(ge=0, le=1000)] = 20.0
    step_size: Annotated[float, Meta(gt=0, le=1)] = 0.1
    sigma: Annotated[float, Meta(gt=0, le=1e15)] | None = None

    @property
    def elites(self) -> int:
        """A share goes to the nearest member, halves up, leaving room for one child."""
        if self.elitism >= 1:
            return int(self.elitism)
        return min(math.floor(self.elitism * self.population + 0.5 + 1e-9), self.population - 1)

    @property
    def children(self) -> int:
        return self.stated_children or self.population - self.elites


class GivenGeneration(_Section, frozen=True, omit_defaults=True):
    picks: list[Place] | None = None
    spins: list[Share] | None = None
    contestants: list[list[Place]] | None = None
    crossover_draws: list[Share] | None = None
    sites: list[int | list[int]] | None = None
    masks: list[str] | None = None
    flips: list[tuple[Place, Place]] | None = None
    mutation_draws: list[Share | list[Share]] | None = None
    mutation_positions: list[Place] | None = None
    filled: list[Fillable] = []
    cycle_starts: list[int] | None = None
    alphas: list[Size | list[Size]] | None = None
    blend_draws: list[Share | list[Share]] | None = None
    mutations: list[list[int | Size | str]] | None = None


class Given(_Section, frozen=True, omit_defaults=True):
    population: list[Chromosome] = []
    discards: list[Annotated[int, Meta(ge=0, le=100_000)]] = []
    filled: list[Place] = []
    generations: list[GivenGeneration] = []


class Scenario(_Section, frozen=True):
    """A problem, a GA and its draws. Once resolved it holds the contents of its files, and no path."""

    title: str = ""
    description: str = ""
    seed: Annotated[int, Meta(ge=0, le=2**63 - 1)] = 1
    sheet: str | list[list[str]] | None = None
    problem: ProblemSection | None = None
    dispatch: DispatchSection | None = None
    ga: Settings = field(default_factory=Settings)
    given: Given = field(default_factory=Given)


def heading_of(scenario: Scenario) -> str:
    """For a report or the screen. A title was written for the formula, so it must say if a function took its place."""
    problem = scenario.problem
    if problem and problem.external and problem.fitness not in scenario.title:
        return f"{scenario.title}, with the {problem.fitness} as its fitness"
    return scenario.title


def is_same_problem(one: Scenario, other: Scenario) -> bool:
    return (one.problem, one.dispatch) == (other.problem, other.dispatch)
