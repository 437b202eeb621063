"""Chromosomes, crossovers and mutations for the second GA, as lists and from the textbooks' definitions.

Those of permutations follow Eiben and Smith, Introduction to Evolutionary Computing; SBX and polynomial mutation
follow Deb. Real genes come out exact, and `Genes.agreeing` allows for their rounding.
"""

import math


class Genes:
    """The chromosomes of a [problem] section."""

    def __init__(self, problem):
        variables = list(problem["variables"].values())
        self.kind = variables[0].get("kind", "bit")
        # The variable that each position belongs to.
        self.variables = [each for each in variables for _ in range(each.get("bits", 1) * each.get("count", 1))]
        if self.kind == "permutation":
            of = variables[0]["of"]
            self.items = [str(item) for item in (range(1, of + 1) if isinstance(of, int) else of)]
            self.variables *= len(self.items)
        self.length = len(self.variables)

    def read(self, text):
        """Also checks that it is a chromosome of the problem."""
        genes = list(text) if self.kind in ("bit", "letter") else text.split(" ")
        genes = [{"integer": int, "real": float}.get(self.kind, str)(gene) for gene in genes]
        assert len(genes) == self.length
        assert self.kind != "permutation" or sorted(genes) == sorted(self.items)
        for gene, variable in zip(genes, self.variables, strict=True):
            if self.kind in ("bit", "letter"):
                assert gene in variable.get("alphabet", "01")
            elif self.kind != "permutation":
                assert variable["min"] <= gene <= variable["max"]
        return genes

    def agreeing(self, text, worked):
        """The genes of a logged chromosome, once they are seen to be those worked out here."""
        genes = self.read(text)
        if self.kind != "real":
            assert genes == worked
            return genes
        for gene, exact, variable in zip(genes, worked, self.variables, strict=True):
            low, high = variable["min"], variable["max"]
            decimals = variable.get("decimals", 6)
            assert abs(gene - min(max(exact, low), high)) <= 0.50001 * 10**-decimals
            assert gene in (round(gene, decimals), low, high)
        return genes


# Each crossover gives the child of `own`. `draw` is the pair's sites, mask, start or mix.


def at_points(own, mate, sites):
    for site in sites:
        own, mate = own[:site] + mate[site:], mate[:site] + own[site:]
    return own


def uniform(own, mate, mask):
    return [mate[at] if swap == "1" else own[at] for at, swap in enumerate(mask)]


def pmx(own, mate, sites):
    """Each of the mate's items in the segment that is not yet placed goes where the item that ousted it came from."""
    segment = range(*sites)
    child = [own[at] if at in segment else None for at in range(len(own))]
    for at in segment:
        if mate[at] not in child:
            place = at
            while place in segment:
                place = mate.index(own[place])
            child[place] = mate[at]
    return [mate[at] if item is None else item for at, item in enumerate(child)]


def order(own, mate, sites):
    start, end = sites
    rest = [item for item in mate[end:] + mate[:end] if item not in own[start:end]]
    after = len(own) - end
    return rest[after:] + own[start:end] + rest[:after]


def order_left(own, mate, sites):
    start, end = sites
    rest = [item for item in mate if item not in own[start:end]]
    return rest[:start] + own[start:end] + rest[start:]


def cycle_numbers(own, mate, start):
    """For each position, which cycle it is in, from 0."""
    numbers, count = [None] * len(own), 0
    for step in range(len(own)):
        at = (start - 1 + step) % len(own)
        if numbers[at] is None:
            while numbers[at] is None:
                numbers[at] = count
                at = own.index(mate[at])
            count += 1
    return numbers


def cycle(own, mate, start):
    return [(own, mate)[number % 2][at] for at, number in enumerate(cycle_numbers(own, mate, start))]


def cycle_first(own, mate, start):
    return [mate[at] if number else own[at] for at, number in enumerate(cycle_numbers(own, mate, start))]


def blended(name, ga, own, mate, draw, side):
    """One gene of the first (0) or second (1) child."""
    alpha = ga.get("blend_alpha", 0.5)
    if name == "arithmetic":
        return draw * own + (1 - draw) * mate
    if name == "intermediate":
        return own + draw * (mate - own)
    if name == "blend":
        gamma = (1 + 2 * alpha) * draw - alpha
        return (1 - gamma) * own + gamma * mate
    if name == "blend-interval":
        low, high = min(own, mate) - alpha * abs(own - mate), max(own, mate) + alpha * abs(own - mate)
        return high - draw * (high - low) if side else low + draw * (high - low)
    assert name == "sbx"
    beta = round(math.pow(2 * draw if draw <= 0.5 else 1 / (2 * (1 - draw)), 1 / (ga.get("crossover_eta", 2) + 1)), 6)
    return ((1 + beta) * own + (1 - beta) * mate) / 2


# The field of a `crossed` event that holds the draw, and the rule.
CROSSOVERS = {
    "one-point": ("sites", at_points),
    "two-point": ("sites", at_points),
    "uniform": ("mask", uniform),
    "pmx": ("sites", pmx),
    "order": ("sites", order),
    "order-left": ("sites", order_left),
    "cycle": ("start", cycle),
    "cycle-first": ("start", cycle_first),
}
DRAW_FIELDS = {"sites", "mask", "start", "mix"}


def crossed(ga, first, second, event):
    """Both children."""
    name = ga["crossover"]
    field, rule = CROSSOVERS.get(name, ("mix", None))
    assert DRAW_FIELDS & event.keys() <= {field}
    if field not in event:
        return [list(first), list(second)]
    draw, pairs = event[field], ((first, second), (second, first))
    if field == "sites":
        margin = rule is at_points
        assert len(draw) == 2 - (name == "one-point") and draw == sorted(set(draw))
        assert margin <= draw[0] and draw[-1] <= len(first) - margin
    if rule:
        return [rule(own, mate, draw) for own, mate in pairs]
    draws = draw * len(first) if name == "arithmetic" else draw
    return [
        [blended(name, ga, *genes, side) for genes in zip(own, mate, draws, strict=True)]
        for side, (own, mate) in enumerate(pairs)
    ]


def rearranged(name, genes, position, detail):
    genes, first = list(genes), position - 1
    if name == "scramble":
        low, high = min(detail), max(detail)
        assert position in (low, high) and low < high and sorted(detail) == list(range(low, high + 1))
        return genes[: low - 1] + [genes[at - 1] for at in detail] + genes[high:]
    second = detail - 1
    assert first != second and 0 <= second < len(genes)
    if name == "swap":
        genes[first], genes[second] = genes[second], genes[first]
    elif name == "insert":  # the second goes to just after the first
        moved = genes.pop(second)
        genes.insert(first + 1 if first < second else first, moved)
    elif name == "insert-at":
        genes.insert(second, genes.pop(first))
    else:
        assert name == "inversion"
        low, high = sorted((first, second))
        genes[low : high + 1] = reversed(genes[low : high + 1])
    return genes


REARRANGING = ("swap", "insert", "insert-at", "inversion", "scramble")


def new_gene(ga, gene, detail, variable):
    name = ga.get("mutation", "flip")
    if name == "flip":
        return "1" if gene == "0" else "0"
    if name == "reset":
        return detail
    if name == "gaussian":
        return gene + detail
    span = variable["max"] - variable["min"]
    if name == "uniform-step":
        return gene + detail * span
    assert name == "polynomial"
    power = 1 / (ga.get("mutation_eta", 20) + 1)
    delta = (2 * detail) ** power - 1 if detail < 0.5 else 1 - (2 * (1 - detail)) ** power
    return gene + round(delta, 6) * span


def mutated(ga, genes, event, variables):
    name, genes = ga.get("mutation", "flip"), list(genes)
    assert ("details" in event) == (name != "flip")
    for position, detail in zip(event["positions"], event.get("details", event["positions"]), strict=True):
        if name in REARRANGING:
            genes = rearranged(name, genes, position, detail)
        else:
            genes[position - 1] = new_gene(ga, genes[position - 1], detail, variables[position - 1])
    return genes
