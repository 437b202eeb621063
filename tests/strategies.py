"""Scenarios that combine every method, over problems whose fitness is also written out in plain Python."""

import math

from hypothesis import strategies as st
from naive import WEIGHTS

from tracer.model.scenario import Settings
from tracer.operators.table import OPERATORS


def knapsack(bits):
    packed = [item for item, bit in zip([(20, 6), (12, 3), (18, 5), (9, 2), (15, 4)], bits, strict=True) if bit == "1"]
    return sum(price for price, _ in packed) - 8 * max(0, sum(kilos for _, kilos in packed) - 12)


KNAPSACK = {
    "fitness": "value - 8*max(0, weight - 12)",
    "variables": {"take": {"bits": 1, "count": 5}},
    "data": {"price": [20, 12, 18, 9, 15], "kilos": [6, 3, 5, 2, 4]},
    "terms": {"value": "sum(take*price)", "weight": "sum(take*kilos)"},
    "known_best": 45,
}

# The section, the fitness of a bit string, and a bar that some draws reach.
PROBLEMS = [
    ({"fitness": "x^2", "variables": {"x": {"bits": 5}}, "known_best": 961}, lambda b: int(b, 2) ** 2, 200),
    (
        {
            "fitness": "sin(x)",
            "variables": {"x": {"bits": 6, "min": -2, "max": 4}},
            "divisor": "2^n",
            "known_best": 0.9997,
        },
        lambda b: math.sin(-2 + int(b, 2) / 64 * 6),
        0.1,
    ),
    (
        {
            "fitness": "(x - 3)^2 - y",
            "goal": "min",
            "variables": {"x": {"bits": 3}, "y": {"bits": 2}},
            "known_best": -3,
        },
        lambda b: (int(b[:3], 2) - 3) ** 2 - int(b[3:], 2),
        2,
    ),
    ({"fitness": "0x", "variables": {"x": {"bits": 3}}, "known_best": 1}, lambda b: 0, 0),
    ({"fitness": "ones(x)", "variables": {"x": {"bits": 70}}, "known_best": 70}, lambda b: b.count("1"), 33),
    (KNAPSACK, knapsack, 25),
    (
        {
            "fitness": "sum(x^2) + x[2]",
            "goal": "min",
            "variables": {"x": {"bits": 2, "count": 3, "min": -1, "max": 5}},
            "known_best": 2,
        },
        lambda b: sum((2 * int(b[at : at + 2], 2) - 1) ** 2 for at in (0, 2, 4)) + 2 * int(b[2:4], 2) - 1,
        30,
    ),
]


@st.composite
def runs(draw, **fixed):
    """Plain scenario data, and its fitness function. Any operator in the table may turn up."""
    section, function, bar = draw(st.sampled_from(PROBLEMS))
    ga = {
        "population": draw(st.integers(2, 9)),
        "start": draw(st.sampled_from(["random", "best-random", "best-random-stop", "threshold"])),
        "threshold_fitness": bar,
        "draw_limit": 300,
        **{
            key: draw(st.sampled_from([n for n in kinds if "bit" in kinds[n].suits]))
            for key, kinds in OPERATORS.items()
        },
        "tournament_size": draw(st.integers(2, 3)),
        "elitism": draw(st.sampled_from([0, 0.2, 0.5, 1])),
        "children_per_pair": draw(st.sampled_from([2, 1])),
        "crossover_rate": draw(st.sampled_from([0.7, 0, 1])),
        "mutation_rate": draw(st.sampled_from([0.1, 0.4, 0, 1])),
        "generations": draw(st.sampled_from([3, 1, 0])),
        "stop_on_convergence": draw(st.booleans()),
    }
    ga |= fixed
    if weight := draw(st.sampled_from([None, None, *WEIGHTS])):
        ga["weight"] = weight
    room = ga["population"] - Settings(population=ga["population"], elitism=ga["elitism"]).elites
    if draw(st.booleans()):
        ga["children"] = draw(st.integers(1, 12 if ga["survival"] == "best-of-all" else room))
    if ga["pairing"] == "by-draw" and ga.get("children", room) == 1:  # a pool of one is refused
        ga |= {"elitism": 0, "children": 2}
    return {"seed": draw(st.integers(0, 10**6)), "problem": section, "ga": ga}, function
