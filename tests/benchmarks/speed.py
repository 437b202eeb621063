"""Time for each child, beside DEAP, pymoo and PyGAD. Needs the `bench` extra. Name problems to run only those.

All use 20% elitism, crossover at 0.7 and the same operators, as nearly as each allows. The peers keep no history;
ga-tracer writes its whole trace to a file. The rows printed are those of docs/performance.md.
"""

import math
import random
import sys
import tempfile
import time
from functools import partial
from importlib.metadata import version
from pathlib import Path

import numpy as np

from tracer.engine.run import Run
from tracer.scenario.load import resolve
from tracer.trace.writing import TraceWriter

ROUNDS = 11
CROSSOVER_RATE = 0.7


class Sine:
    """Maximise sin(x) over one binary variable: a roulette wheel, uniform crossover, and bit flips at 0.005."""

    sign, unit = 1, "bits"

    def __init__(self, length):
        self.length = length

    def fitness(self, bits):
        return np.sin(np.pi * (bits @ 0.5 ** np.arange(1, self.length + 1)))

    def fitness_of_one(self, member):
        return math.sin(math.pi * int("".join(map(str, member)), 2) / 2**self.length)

    def ours(self):
        variables = {"x": {"bits": self.length, "min": 0, "max": 180}}
        return {"fitness": "sin(x * 3.142 / 180)", "variables": variables, "divisor": "2^n"}, {}

    def deap(self, tools):
        return {
            "draw": lambda: random.choices((0, 1), k=self.length),
            "select": tools.selRoulette,
            "mate": partial(tools.cxUniform, indpb=0.5),
            "mutate": partial(tools.mutFlipBit, indpb=0.005),
        }, 1.0

    def pymoo(self):
        from pymoo.operators.crossover.ux import UniformCrossover
        from pymoo.operators.mutation.bitflip import BitflipMutation
        from pymoo.operators.sampling.rnd import BinaryRandomSampling

        operators = BinaryRandomSampling(), UniformCrossover(prob=CROSSOVER_RATE), BitflipMutation(prob_var=0.005)
        return {"xl": 0, "xu": 1, "vtype": bool}, operators

    def pygad(self, size, chance):
        return {
            "initial_population": chance.integers(0, 2, (size, self.length)),
            "gene_type": int,
            "gene_space": [0, 1],
            "parent_selection_type": "rws",
            "crossover_type": "uniform",
            "mutation_probability": 0.005,
        }


class Tour:
    """The shortest tour of random points: tournaments of 2, order crossover, and inversion at 0.4 a child."""

    sign, unit = -1, "cities"

    def __init__(self, length):
        self.length = length
        self.points = np.random.default_rng(1).integers(0, 1000, (length, 2))
        self.matrix = np.linalg.norm(self.points[:, None] - self.points, axis=2)
        self.rows = self.matrix.tolist()

    def fitness(self, tours):
        return self.matrix[tours, np.roll(tours, -1, axis=1)].sum(axis=1)

    def fitness_of_one(self, tour):
        rows = self.rows
        return sum(rows[a][b] for a, b in zip(tour, tour[1:] + tour[:1], strict=True))

    def ours(self):
        return {
            "fitness": "tour_length(tour, distances(points))",
            "goal": "min",
            "variables": {"tour": {"kind": "permutation", "of": self.length}},
            "data": {"points": self.points.tolist()},
        }, {"selection": "tournament", "crossover": "order", "mutation": "inversion", "mutation_rate": 0.4}

    def deap(self, tools):
        return {
            "draw": lambda: random.sample(range(self.length), self.length),
            "select": partial(tools.selTournament, tournsize=2),
            "mate": tools.cxOrdered,
            "mutate": tools.mutInversion,
        }, 0.4

    def pymoo(self):
        from pymoo.operators.crossover.ox import OrderCrossover
        from pymoo.operators.mutation.inversion import InversionMutation
        from pymoo.operators.sampling.rnd import PermutationRandomSampling

        operators = PermutationRandomSampling(), OrderCrossover(prob=CROSSOVER_RATE), InversionMutation(prob=0.4)
        return {"xl": 0, "xu": self.length - 1, "vtype": int}, operators

    def pygad(self, size, chance):
        """It has no crossover of permutations, so it gets order crossover as a function of its user's."""

        def order(parents, shape, _):
            children = parents[: shape[0]].copy()
            for at in np.flatnonzero(chance.random(shape[0]) < CROSSOVER_RATE):
                start, end = sorted(random.sample(range(self.length + 1), 2))
                kept, mate = children[at, start:end].tolist(), parents[(at + 1) % len(parents)].tolist()
                has = set(kept)
                rest = [city for city in mate[end:] + mate[:end] if city not in has]
                children[at] = rest[self.length - end :] + kept + rest[: self.length - end]
            return children

        return {
            "initial_population": chance.random((size, self.length)).argsort(axis=1),
            "gene_type": int,
            "parent_selection_type": "tournament",
            "K_tournament": 2,
            "crossover_type": order,
            "mutation_type": "inversion",
            "mutation_probability": 0.4,
        }


class Rastrigin:
    """Minimise it within ±5.12: tournaments of 2, SBX of every gene, and one polynomial mutation a child on average."""

    sign, unit = -1, "reals"
    bound, crossover_eta, mutation_eta = 5.12, 15, 20

    def __init__(self, length):
        self.length = length

    def fitness(self, x):
        return (x * x - 10 * np.cos(2 * np.pi * x) + 10).sum(axis=1)

    def fitness_of_one(self, member):
        return sum(x * x - 10 * math.cos(2 * math.pi * x) + 10 for x in member)

    def ours(self):
        variables = {"x": {"kind": "real", "min": -self.bound, "max": self.bound, "count": self.length}}
        return {"fitness": "sum(x^2 - 10*cos(2*pi*x) + 10)", "goal": "min", "variables": variables}, {
            "selection": "tournament",
            "crossover": "sbx",
            "crossover_eta": self.crossover_eta,
            "mutation": "polynomial",
            "mutation_eta": self.mutation_eta,
            "mutation_rate": 1 / self.length,
        }

    def deap(self, tools):
        bounds = {"low": -self.bound, "up": self.bound}
        return {
            "draw": lambda: [random.uniform(-self.bound, self.bound) for _ in range(self.length)],
            "select": partial(tools.selTournament, tournsize=2),
            "mate": partial(tools.cxSimulatedBinary, eta=self.crossover_eta),
            "mutate": partial(tools.mutPolynomialBounded, eta=self.mutation_eta, indpb=1 / self.length, **bounds),
        }, 1.0

    def pymoo(self):
        from pymoo.operators.crossover.sbx import SBX
        from pymoo.operators.mutation.pm import PM
        from pymoo.operators.sampling.rnd import FloatRandomSampling

        crossover = SBX(prob=CROSSOVER_RATE, prob_var=1.0, eta=self.crossover_eta)
        mutation = PM(prob=1.0, prob_var=1 / self.length, eta=self.mutation_eta)
        return {"xl": -self.bound, "xu": self.bound}, (FloatRandomSampling(), crossover, mutation)

    def pygad(self, size, chance):
        return {
            "initial_population": chance.uniform(-self.bound, self.bound, (size, self.length)),
            "init_range_low": -self.bound,
            "init_range_high": self.bound,
            "parent_selection_type": "tournament",
            "K_tournament": 2,
            "crossover_type": "sbx",
            "sbx_crossover_eta": self.crossover_eta,
            "mutation_type": "polynomial",
            "polynomial_mutation_eta": self.mutation_eta,
            "mutation_probability": 1 / self.length,
        }


CASES = [  # the problem, the population and the generations
    (Sine(8), 40, 300),
    (Sine(64), 1000, 15),
    (Tour(50), 100, 100),
    (Tour(50), 1000, 15),
    (Rastrigin(30), 100, 100),
    (Rastrigin(30), 1000, 15),
]


def ours(problem, size, generations):
    section, ga = problem.ours()
    ga |= {"population": size, "generations": generations, "stop_on_convergence": False}
    plan = resolve({"problem": section, "ga": ga | {"crossover_rate": CROSSOVER_RATE}}, Path()).plan
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        TraceWriter(Path(folder) / "trace.jsonl").write(Run(plan).batches())
        return time.perf_counter() - began


def deap(problem, size, generations):
    from deap import algorithms, base, creator, tools

    if not hasattr(creator, "Member"):
        creator.create("Score", base.Fitness, weights=(1.0,))
        creator.create("Member", list, fitness=creator.Score)

    def evaluate(members):
        for member in members:
            if not member.fitness.valid:
                member.fitness.values = (problem.sign * problem.fitness_of_one(member),)

    box, (operators, mutated_share) = base.Toolbox(), problem.deap(tools)
    for name, operator in operators.items():
        box.register(name, operator)
    began = time.perf_counter()
    members = [creator.Member(box.draw()) for _ in range(size)]
    evaluate(members)
    for _ in range(generations):
        children = algorithms.varAnd(box.select(members, size - size // 5), box, CROSSOVER_RATE, mutated_share)
        evaluate(children)
        members = tools.selBest(members, size // 5) + children
    return time.perf_counter() - began


def pymoo(problem, size, generations):
    """It has no roulette wheel, so it always keeps its binary tournament, and its survival of the fittest."""
    from pymoo.algorithms.soo.nonconvex.ga import GA
    from pymoo.core.problem import Problem
    from pymoo.optimize import minimize

    class Wrapped(Problem):
        def _evaluate(self, x, out, *_, **__):
            out["F"] = -problem.sign * problem.fitness(x)

    bounds, (sampling, crossover, mutation) = problem.pymoo()
    method = GA(
        pop_size=size,
        n_offsprings=size - size // 5,
        sampling=sampling,
        crossover=crossover,
        mutation=mutation,
        eliminate_duplicates=False,
    )
    began = time.perf_counter()
    minimize(Wrapped(n_var=problem.length, n_obj=1, **bounds), method, ("n_gen", generations + 1), seed=1)
    return time.perf_counter() - began


def pygad(problem, size, generations):
    import pygad

    method = pygad.GA(
        num_generations=generations,
        num_parents_mating=size - size // 5,
        fitness_func=lambda _, batch, __: problem.sign * problem.fitness(np.asarray(batch)) + 1e-9,
        fitness_batch_size=size,
        keep_elitism=size // 5,
        crossover_probability=CROSSOVER_RATE,
        suppress_warnings=True,
        **problem.pygad(size, np.random.default_rng(1)),
    )
    began = time.perf_counter()
    method.run()
    return time.perf_counter() - began


def main(names):
    peers = (deap, pymoo, pygad)
    print(f"Microseconds a child, with NumPy {version('numpy')}")
    headings = [f"{peer.__name__} {version(peer.__name__)}" for peer in peers]
    print("|", " | ".join(["Problem", "Population", "ga-tracer", *headings, "Against the fastest"]), "|")
    for problem, size, generations in CASES:
        if names and type(problem).__name__.lower() not in names:
            continue
        # In turns, and the best round of each, since other work on the machine only ever adds time.
        rounds = [[each(problem, size, generations) for each in (ours, *peers)] for _ in range(ROUNDS)]
        times = [min(column) / (generations * (size - size // 5)) * 1e6 for column in zip(*rounds, strict=True)]
        cells = [f"{type(problem).__name__}, {problem.length} {problem.unit}", f"{size:,}"]
        cells += [*(f"{each:.1f}" for each in times), f"{min(times[1:]) / times[0]:.1f} times"]
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
