"""Scenarios that combine every method, over problems whose fitness is also written out in plain Python."""

import math
from itertools import combinations, pairwise

from hypothesis import settings
from hypothesis import strategies as st
from naive import WEIGHTS
from naive_genes import REARRANGING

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


def numbers(text):
    return [float(gene) for gene in text.split()]


def attacks(text):
    queens = combinations(enumerate(numbers(text)), 2)
    return sum(a == b or i - a == j - b or i + a == j + b for (i, a), (j, b) in queens)


def equation(text):
    a, b, c = numbers(text)
    return abs(a + 2 * b + 3 * c - 30)


def surface(text):
    x1, x2 = numbers(text)
    return 19 + x1 * math.sin(math.pi * x1) + (10 - x2) * math.sin(math.pi * x2)


TOWNS = {"A": [10, 20], "B": [55, 60], "C": [90, 25], "D": [20, 70], "E": [60, 5], "F": [85, 75], "G": [40, 35]}
# One-way streets, so that the direction of a route matters.
STREETS = [[0 if a == b else 1 + (7 * a + 3 * b * b) % 23 for b in range(6)] for a in range(6)]


def tour(text):
    towns = [TOWNS[name] for name in text.split()]
    return sum(round(math.dist(a, b)) for a, b in pairwise([*towns, towns[0]]))


def delivery(text):
    return sum(STREETS[a - 1][b - 1] for a, b in pairwise([1, *map(int, text.split())]))


def integer(low, high, **more):
    return {"kind": "integer", "min": low, "max": high, **more}


def real(low, high, **more):
    return {"kind": "real", "min": low, "max": high, **more}


def letters(alphabet, count):
    return {"kind": "letter", "alphabet": alphabet, "count": count}


def permutation(of):
    return {"kind": "permutation", "of": of}


def _section(fitness, goal, known_best, variables, **more):
    return {"fitness": fitness, "goal": goal, "known_best": known_best, "variables": variables, **more}


# Its variables have different ranges, so no mutation may move a gene from one to another.
EQUATION = _section(
    "abs(a + 2b + 3c - 30)", "min", 0, {"a": integer(0, 30), "b": integer(-9, 9), "c": integer(-120, 120)}
)
PROBLEMS_OF = {
    "bit": PROBLEMS,
    "integer": [
        (_section("15 - attacks(q)", "max", 15, {"q": integer(1, 6, count=6)}), lambda t: 15 - attacks(t), 9),
        (EQUATION, equation, 150),
    ],
    "letter": [
        (
            _section('matches(word, "to be")', "max", 5, {"word": letters("beot ", 5)}),
            lambda t: sum(map(str.__eq__, t, "to be")),
            2,
        ),
        (
            _section('matches(dna, "GATTACA")', "max", 7, {"dna": letters("ACGT", 7)}),
            lambda t: sum(map(str.__eq__, t, "GATTACA")),
            2,
        ),
    ],
    "permutation": [
        (
            _section(
                "tour_length(tour, round(distances(points)))",
                "min",
                277,
                {"tour": permutation(list(TOWNS))},
                data={"points": list(TOWNS.values())},
            ),
            tour,
            400,
        ),
        (
            _section("path_length(p, d, 1)", "min", 31, {"p": permutation([2, 3, 4, 5, 6])}, data={"d": STREETS}),
            delivery,
            60,
        ),
        (_section("attacks(q)", "min", 0, {"q": permutation(11)}), attacks, 7),
    ],
    "real": [
        (
            _section(
                "19 + x1*sin(pi*x1) + (10 - x2)*sin(pi*x2)",
                "max",
                37,
                {"x1": real(-5, 9.8, decimals=4), "x2": real(0, 7.3, decimals=2)},
            ),
            surface,
            19,
        ),
        (
            _section("sum(x^2)", "min", 0, {"x": real(-5.12, 5.12, count=3)}),
            lambda t: sum(x * x for x in numbers(t)),
            25,
        ),
    ],
}
KINDS = tuple(PROBLEMS_OF)
OPERATOR_SETTINGS = {"blend_alpha": 0.25, "crossover_eta": 15, "mutation_eta": 3, "step_size": 0.5, "sigma": 2}


def _suits(section, key, name):
    """Whether the operator `name` can work on that problem."""
    variables = list(section["variables"].values())
    if (name in REARRANGING and section is EQUATION) or (name == "two-point" and "x2" in section["variables"]):
        return False
    return variables[0].get("kind", "bit") in OPERATORS[key][name].suits


# For a test whose every example marks a whole run.
SLOW = settings(max_examples=4) if settings().max_examples < 60 else settings()


@st.composite
def runs(draw, kinds=KINDS, **fixed):
    """Plain scenario data, and its fitness function. Any kind of gene and any operator in the table may turn up."""
    named = [(key, name) for key, name in fixed.items() if key in OPERATORS]
    suited = [[each for each in PROBLEMS_OF[kind] if all(_suits(each[0], *n) for n in named)] for kind in kinds]
    section, function, bar = draw(st.sampled_from(draw(st.sampled_from([each for each in suited if each]))))
    ga = {
        "population": draw(st.integers(2, 9)),
        "start": draw(st.sampled_from(["random", "best-random", "best-random-stop", "threshold"])),
        "threshold_fitness": bar,
        "draw_limit": 300,
        **{
            key: draw(st.sampled_from([name for name in names if _suits(section, key, name)]))
            for key, names in OPERATORS.items()
        },
        "tournament_size": draw(st.integers(2, 3)),
        "elitism": draw(st.sampled_from([0, 0.2, 0.5, 1])),
        "children_per_pair": draw(st.sampled_from([2, 1])),
        "crossover_rate": draw(st.sampled_from([0.7, 0, 1])),
        "mutation_rate": draw(st.sampled_from([0.1, 0.4, 0, 1])),
        "generations": draw(st.sampled_from([3, 1, 0])),
        "stop_on_convergence": draw(st.booleans()),
    }
    if section in [each[0] for each in PROBLEMS_OF["real"]] and draw(st.booleans()):
        ga |= OPERATOR_SETTINGS
    ga |= fixed
    if weight := draw(st.sampled_from([None, None, *WEIGHTS])):
        ga["weight"] = weight
    room = ga["population"] - Settings(population=ga["population"], elitism=ga["elitism"]).elites
    if draw(st.booleans()):
        ga["children"] = draw(st.integers(1, 12 if ga["survival"] == "best-of-all" else room))
    if ga["pairing"] == "by-draw" and ga.get("children", room) == 1:  # a pool of one is refused
        ga |= {"elitism": 0, "children": 2}
    return {"seed": draw(st.integers(0, 10**6)), "problem": section, "ga": ga}, function
