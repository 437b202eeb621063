"""Time for each child, beside DEAP, pymoo and PyGAD. Needs the `bench` extra.

All maximise sin(x) over one binary variable, with 20% elitism, a roulette wheel, uniform crossover at 0.7 and bit
flips at 0.005, as nearly as each allows. The peers keep no history; ga-tracer writes its whole trace to a file.
"""

import math
import random
import tempfile
import time
from importlib.metadata import version
from pathlib import Path

import numpy as np

from tracer.engine.run import Run
from tracer.scenario.load import load
from tracer.trace.writing import write_trace

CASES = [(40, 8, 300), (1000, 64, 15)]  # population, bits, generations
ROUNDS = 11


def sine(bits):
    return np.sin(np.pi * (bits @ 0.5 ** np.arange(1, bits.shape[-1] + 1)))


def ours(size, bits, generations):
    settings = {"population": size, "generations": generations, "stop_on_convergence": False}
    plan = load("sine-conventional", None, [("ga", settings), ("problem.variables.x.bits", bits)]).plan
    with tempfile.TemporaryDirectory() as folder:
        began = time.perf_counter()
        write_trace(Path(folder) / "trace.jsonl", Run(plan).batches())
        return time.perf_counter() - began


def deap(size, bits, generations):
    from deap import algorithms, base, creator, tools

    if not hasattr(creator, "Member"):
        creator.create("Score", base.Fitness, weights=(1.0,))
        creator.create("Member", list, fitness=creator.Score)

    def evaluate(members):
        for member in members:
            if not member.fitness.valid:
                member.fitness.values = (math.sin(math.pi * int("".join(map(str, member)), 2) / 2**bits),)

    box = base.Toolbox()
    box.register("mate", tools.cxUniform, indpb=0.5)
    box.register("mutate", tools.mutFlipBit, indpb=0.005)
    began = time.perf_counter()
    members = [creator.Member(random.choices((0, 1), k=bits)) for _ in range(size)]
    evaluate(members)
    for _ in range(generations):
        children = algorithms.varAnd(tools.selRoulette(members, size - size // 5), box, 0.7, 1.0)
        evaluate(children)
        members = tools.selBest(members, size // 5) + children
    return time.perf_counter() - began


def pymoo(size, bits, generations):
    """It has no roulette wheel, so it keeps its binary tournament, and its survival of the fittest."""
    from pymoo.algorithms.soo.nonconvex.ga import GA
    from pymoo.core.problem import Problem
    from pymoo.operators.crossover.ux import UniformCrossover
    from pymoo.operators.mutation.bitflip import BitflipMutation
    from pymoo.operators.sampling.rnd import BinaryRandomSampling
    from pymoo.optimize import minimize

    class Sine(Problem):
        def _evaluate(self, x, out, *_, **__):
            out["F"] = -sine(x)

    method = GA(
        pop_size=size,
        n_offsprings=size - size // 5,
        sampling=BinaryRandomSampling(),
        crossover=UniformCrossover(prob=0.7),
        mutation=BitflipMutation(prob_var=0.005),
        eliminate_duplicates=False,
    )
    began = time.perf_counter()
    minimize(Sine(n_var=bits, n_obj=1, xl=0, xu=1, vtype=bool), method, ("n_gen", generations + 1), seed=1)
    return time.perf_counter() - began


def pygad(size, bits, generations):
    import pygad

    method = pygad.GA(
        num_generations=generations,
        num_parents_mating=size - size // 5,
        fitness_func=lambda _, batch, __: sine(np.asarray(batch)) + 1e-9,
        fitness_batch_size=size,
        initial_population=np.random.default_rng(1).integers(0, 2, (size, bits)),
        gene_type=int,
        gene_space=[0, 1],
        parent_selection_type="rws",
        keep_elitism=size // 5,
        crossover_type="uniform",
        crossover_probability=0.7,
        mutation_probability=0.005,
        suppress_warnings=True,
    )
    began = time.perf_counter()
    method.run()
    return time.perf_counter() - began


def main():
    peers = (deap, pymoo, pygad)
    print(", ".join(f"{name} {version(name)}" for name in ("numpy", *(peer.__name__ for peer in peers))))
    for size, bits, generations in CASES:
        # In turns, and the best round of each, since other work on the machine only ever adds time.
        rounds = [[each(size, bits, generations) for each in (ours, *peers)] for _ in range(ROUNDS)]
        times = [min(column) / (generations * (size - size // 5)) * 1e6 for column in zip(*rounds, strict=True)]
        figures = ", ".join(f"{each.__name__} {us:.1f}" for each, us in zip((ours, *peers), times, strict=True))
        print(
            f"population {size}, {bits} bits, microseconds a child: {figures}; "
            f"{min(times[1:]) / times[0]:.1f} times the fastest"
        )


if __name__ == "__main__":
    main()
