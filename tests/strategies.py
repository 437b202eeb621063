"""Scenarios that combine every method, over problems whose fitness is also written out in plain Python."""

import math

from hypothesis import strategies as st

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
]


@st.composite
def runs(draw, **fixed):
    """Plain scenario data, and its fitness function."""
    section, function, bar = draw(st.sampled_from(PROBLEMS))
    ga = {
        "population": draw(st.integers(2, 9)),
        "start": draw(st.sampled_from(["random", "best-random", "best-random-stop", "threshold"])),
        "threshold_fitness": bar,
        "draw_limit": 300,
        "selection": draw(st.sampled_from(["roulette", "indexed", "tournament", "rank", "sus"])),
        "tournament_size": draw(st.integers(2, 3)),
        "elitism": draw(st.sampled_from([0, 0.2, 0.5])),
        "crossover": draw(st.sampled_from(["uniform", "one-point", "two-point"])),
        "crossover_rate": draw(st.sampled_from([0.7, 0, 1])),
        "mutation_rate": draw(st.sampled_from([0.1, 0, 1])),
        "survival": draw(st.sampled_from(["child", "better"])),
        "generations": draw(st.sampled_from([3, 1, 0])),
        "stop_on_convergence": draw(st.booleans()),
    }
    return {"seed": draw(st.integers(0, 10**6)), "problem": section, "ga": ga | fixed}, function
