"""Our operators beside DEAP's, which get the same draws in place of their `random`.

Where the peers define something else:

- DEAP's `cxPartialyMatched` swaps pairs in turn, and its record of positions goes stale once an item stands between
  the cuts in both parents. It is then not the textbook's PMX.
- DEAP's `mutPolynomialBounded` and `cxSimulatedBinaryBounded`, and pymoo's `PM` and `SBX`, shrink their steps near a
  bound. Ours are Deb's first forms, and hold the result at the bound.
- pymoo's `OrderCrossover` fills from the left, which is "order-left".
- `mutShuffleIndexes` is "swap" with a draw for each gene, and no scramble.
"""

from types import SimpleNamespace
from unittest.mock import patch

import pytest
from deap import tools
from helpers import children_of, mutant_of
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import integer, numbers, permutation, real

LENGTH = 8
ORDERS, WHOLES, REALS = permutation(list(range(LENGTH))), integer(-9, 9, count=LENGTH), real(-999, 999, count=LENGTH)
STRIKES, SPARES = 0.0, 0.9  # draws against a rate of 0.5

few = settings(max_examples=settings().max_examples // 2)
orders = st.permutations(range(LENGTH))
wholes = st.lists(st.integers(-9, 9), min_size=LENGTH, max_size=LENGTH)
reals = st.lists(st.integers(-5000, 5000).map(lambda n: n / 1000), min_size=LENGTH, max_size=LENGTH)
fractions = st.lists(st.integers(0, 999).map(lambda n: n / 1000), min_size=LENGTH, max_size=LENGTH)


def two_of(low, high):
    return st.lists(st.integers(low, high), min_size=2, max_size=2, unique=True).map(sorted)


def deaps(operator, parents, draws, *arguments):
    """`draws` are the results of its calls of `random`, in order."""
    left = list(reversed(draws))
    names = ("random", "randint", "randrange", "sample", "gauss")
    with patch(f"{operator.__module__}.random", SimpleNamespace(**dict.fromkeys(names, lambda *_: left.pop()))):
        children = operator(*map(list, parents), *arguments)
    assert not left
    return list(children)


def ours(variable, parents, crossover, draws, **ga):
    return list(map(numbers, children_of(variable, parents, draws, crossover=crossover, **ga)))


@few
@given(orders, orders, two_of(0, LENGTH - 1))
def test_order_crossover(first, second, ends):
    """Its two numbers are the first and last genes kept, and its first child keeps the second parent's."""
    theirs = deaps(tools.cxOrdered, [first, second], [ends])
    assert ours(ORDERS, [first, second], "order", {"sites": [[ends[0], ends[1] + 1]]}) == theirs[::-1]


@few
@given(orders, two_of(0, LENGTH).filter(lambda sites: sites[1] - sites[0] <= LENGTH // 2), st.data())
def test_pmx_where_no_item_is_between_the_cuts_in_both_parents(first, sites, data):
    start, end = sites
    between = data.draw(st.permutations(first[:start] + first[end:]))[: end - start]
    rest = data.draw(st.permutations([item for item in first if item not in between]))
    second = rest[:start] + between + rest[start:]
    theirs = deaps(tools.cxPartialyMatched, [first, second], [start, end - 1])
    assert ours(ORDERS, [first, second], "pmx", {"sites": [sites]}) == theirs[::-1]


@few
@given(wholes, wholes, two_of(1, LENGTH - 1), fractions)
def test_crossovers_that_swap_genes(first, second, sites, draws):
    parents, mask = [first, second], "".join("01"[draw < 0.5] for draw in draws)
    assert ours(WHOLES, parents, "one-point", {"sites": sites[:1]}) == deaps(tools.cxOnePoint, parents, sites[:1])
    assert ours(WHOLES, parents, "two-point", {"sites": [sites]}) == deaps(tools.cxTwoPoint, parents, sites[::-1])
    assert ours(WHOLES, parents, "uniform", {"masks": [mask]}) == deaps(tools.cxUniform, parents, draws, 0.5)


@pytest.mark.parametrize(
    ("name", "operator", "key", "values", "slack"),
    [
        ("blend", tools.cxBlend, "blend_alpha", [0.5, 0, 0.366], 5.1e-7),
        # β is rounded to 6 places too, and the parents are up to 10 apart.
        ("sbx", tools.cxSimulatedBinary, "crossover_eta", [2, 1, 15], 3.1e-6),
    ],
)
@few
@given(first=reals, second=reals, draws=fractions, data=st.data())
def test_blends(name, operator, key, values, slack, first, second, draws, data):
    value = data.draw(st.sampled_from(values))
    found = ours(REALS, [first, second], name, {"blend_draws": [draws]}, **{key: value})
    assert found == [pytest.approx(child, abs=slack) for child in deaps(operator, [first, second], draws, value)]


@few
@given(orders, two_of(1, LENGTH))
def test_inversion_and_swap(genes, positions):
    low, high = positions
    assert [numbers(mutant_of(ORDERS, genes, [positions], "inversion"))] == deaps(
        tools.mutInversion, [genes], [low - 1, high]
    )
    draws = [*[SPARES] * (low - 1), STRIKES, high - 2, *[SPARES] * (LENGTH - low)]
    assert [numbers(mutant_of(ORDERS, genes, [positions], "swap"))] == deaps(
        tools.mutShuffleIndexes, [genes], draws, 0.5
    )


def draws_for(details):
    return [draw for at in range(1, LENGTH + 1) for draw in ([STRIKES, details[at]] if at in details else [SPARES])]


@few
@given(wholes, st.dictionaries(st.integers(1, LENGTH), st.integers(-9, 9)))
def test_reset(genes, values):
    theirs = deaps(tools.mutUniformInt, [genes], draws_for(values), -9, 9, 0.5)
    assert [numbers(mutant_of(WHOLES, genes, values.items(), "reset"))] == theirs


@few
@given(reals, st.dictionaries(st.integers(1, LENGTH), st.integers(-(10**7), 10**7).map(lambda n: n / 10**7)))
def test_gaussian(genes, steps):
    (theirs,) = deaps(tools.mutGaussian, [genes], draws_for(steps), 0, 1, 0.5)
    assert numbers(mutant_of(REALS, genes, steps.items(), "gaussian")) == pytest.approx(theirs, abs=5.1e-7)


@few
@given(st.dictionaries(st.integers(1, LENGTH), st.integers(1, 999).map(lambda n: n / 1000)))
def test_polynomial_mutation_far_from_the_bounds(draws):
    genes = [0.5] * LENGTH
    (theirs,) = deaps(tools.mutPolynomialBounded, [genes], draws_for(draws), 40, 0, 1, 0.5)
    found = mutant_of(real(0, 1, count=LENGTH), genes, draws.items(), "polynomial", mutation_eta=40)
    assert numbers(found) == pytest.approx(theirs, abs=5.1e-7)
