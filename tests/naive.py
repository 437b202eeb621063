"""A second GA, in plain loops and exact fractions. It takes only the draws from a log, and checks all the rest."""

from fractions import Fraction

from naive_genes import DRAW_FIELDS, Genes, crossed, mutated
from pytest import approx

# Weight formulas that the tests use, written out again over the fitness, the best and the worst.
WEIGHTS = {
    "1/(1 + abs(fitness - best))": lambda fitness, best, worst: 1 / (1 + abs(fitness - best)),
    "(fitness - worst)^2": lambda fitness, best, worst: (fitness - worst) ** 2,
}


def check_log(log, data, function):
    ga, problem = data["ga"], data["problem"]
    size, sign = ga["population"], -1 if problem.get("goal") == "min" else 1
    events, genes = list(reversed(log[1:])), Genes(problem)

    def take(*types):
        assert events[-1]["type"] in types
        return events.pop()

    def evaluated():
        event = take("generated")
        assert genes.read(event["bits"])
        assert event["fitness"] == approx(function(event["bits"]), rel=1e-12, abs=1e-12)
        return event

    def is_best(member):
        return ga["start"] == "best-random-stop" and sign * member["fitness"] >= sign * problem["known_best"] - 1e-6

    members, draws = [], 0
    bar = ga["threshold_fitness"] if ga["start"] == "threshold" else None
    while len(members) < size:
        if (members and is_best(members[-1])) or draws == ga["draw_limit"]:
            assert take("ended")["reason"] == ("known best found" if members and is_best(members[-1]) else "draw limit")
            return members
        drawn, draws = evaluated(), draws + 1
        passes = bar is None or sign * drawn["fitness"] >= sign * bar
        assert take("accepted" if passes else "discarded")["bar"] == bar
        if passes:
            members.append(drawn)
            bar = drawn["fitness"] if ga["start"].startswith("best") else bar

    for number in range(ga["generations"] + 1):
        complete = take("generation")
        fitness = [member["fitness"] for member in members]
        assert (complete["number"], complete["members"]) == (number, [member["id"] for member in members])
        assert complete["fitsum"] == approx(sum(fitness), abs=1e-9)
        reasons = {
            "known best found": any(map(is_best, members)),
            "converged": ga["stop_on_convergence"] and len(set(fitness)) == 1,
            "generation limit": number == ga["generations"],
        }
        if any(reasons.values()):
            assert take("ended")["reason"] == next(reason for reason, holds in reasons.items() if holds)
            assert not events
            return members
        weights = wheel([Fraction(each) for each in fitness], sign, ga)
        assert complete.get("weights", fitness) == approx([float(weight) for weight in weights])
        members = Round(ga, sign, genes, members, weights, take, events).next_population(evaluated)
    raise AssertionError("the log has no end")


def wheel(fitness, sign, ga):
    method, equal = ga["selection"], [Fraction(1)] * len(fitness)
    best, worst = max(fitness, key=lambda each: sign * each), min(fitness, key=lambda each: sign * each)
    if method == "random":
        return equal
    if method == "rank":
        ordered = sorted(sign * each for each in fitness)
        places = [[at + 1 for at, other in enumerate(ordered) if other == sign * each] for each in fitness]
        return [Fraction(sum(tied), len(tied)) for tied in places]
    if "weight" in ga and method in ("roulette", "sus", "indexed"):
        weights = [WEIGHTS[ga["weight"]](each, best, worst) for each in fitness]
        return weights if any(weights) else equal
    if sign == 1 and min(fitness) >= 0 and any(fitness):
        return fitness
    return equal if best == worst else [sign * (each - worst) for each in fitness]


class Round:
    def __init__(self, ga, sign, genes, members, weights, take, events):
        self.ga, self.sign, self.genes, self.members, self.weights = ga, sign, genes, members, weights
        self.take, self.events, self.size = take, events, len(members)
        self.ranked = sorted(range(self.size), key=lambda at: -self.score(members[at]))
        share = min(int(Fraction(str(ga["elitism"])) * self.size + Fraction(1, 2)), self.size - 1)
        self.wanted = ga.get("children", self.size - (ga["elitism"] if ga["elitism"] >= 1 else share))
        self.per_pair = ga.get("children_per_pair", 2)

    def score(self, member):
        return self.sign * member["fitness"]

    def next_population(self, evaluated):
        rule = self.ga["survival"]
        elites = [self.members[at] for at in self.ranked[: self.size - self.wanted] if rule in ("child", "better")]
        assert [self.take("elite")["id"] for _ in elites] == [member["id"] for member in elites]
        bred = {"consecutive": self.consecutive, "by-draw": self.by_draw}[self.ga.get("pairing", "consecutive")]()
        self.mutate([genes for genes, _ in bred])

        def children():
            for genes, parent in bred:
                child = evaluated()
                self.genes.agreeing(child["bits"], genes)
                yield child, parent

        survive = {
            "child": self.against_parent,
            "better": self.against_parent,
            "replace-worst": self.replace_worst,
            "best-of-all": self.best_of_all,
        }
        return elites + survive[rule](children())

    def pool(self, count):
        picked = []
        for i in range(1, count + 1):
            event = self.take("selected")
            at = self.pick(event, i, count)
            assert (event["place"], event["id"]) == (at + 1, self.members[at]["id"])
            picked.append(self.members[at])
        return picked

    def pick(self, event, i, count):
        method, size, weights, ranked = self.ga["selection"], self.size, self.weights, self.ranked
        if method == "indexed":
            j = int(weights[ranked[min(i, size) - 1]] * i * size / (2 * sum(weights)) + Fraction(1, 10**9))
            return ranked[min(max(j, 1), size) - 1]
        if method == "truncation":
            return (ranked * count)[i - 1]
        if method == "tournament":
            assert len(event["contestants"]) == self.ga["tournament_size"]
            return max((place - 1 for place in event["contestants"]), key=lambda at: self.score(self.members[at]))
        assert method in ("roulette", "rank", "sus", "random")
        spin = Fraction(event["draw"])
        spin = (spin + i - 1) / count if method == "sus" else spin
        return next(at for at in range(size) if weights[at] and spin * sum(weights) <= sum(weights[: at + 1]))

    def consecutive(self):
        """Each child's genes, with its own parent."""
        pool = self.pool(2 * self.wanted if self.per_pair == 1 else self.wanted + self.wanted % 2)
        bred = []
        for pair in zip(pool[::2], pool[1::2], strict=True):
            event = self.take("crossed")
            assert bool(DRAW_FIELDS & event.keys()) == (event["draw"] < self.ga["crossover_rate"])
            bred += zip(self.cross(event, *pair), pair, strict=False)
        return bred[: self.wanted]

    def by_draw(self):
        pool = self.pool(self.wanted)
        bred, passed = [(self.genes.read(member["bits"]), member) for member in pool], []
        for at, member in enumerate(pool):
            event = self.take("tested")
            assert (event["id"], event["passed"]) == (member["id"], event["draw"] < self.ga["crossover_rate"])
            passed += [at] * event["passed"]
        if self.per_pair == 2:
            pairs = [(passed[at], passed[at + 1]) for at in range(0, len(passed) - 1, 2)]
        else:
            pairs = [(own, passed[(at + 1) % len(passed)]) for at, own in enumerate(passed) if len(passed) > 1]
        for pair in pairs:
            event = self.take("crossed")
            assert event["picks"] == [at + 1 for at in pair] and DRAW_FIELDS & event.keys()
            for genes, at in zip(self.cross(event, pool[pair[0]], pool[pair[1]]), pair, strict=False):
                bred[at] = genes, pool[at]
        return bred

    def cross(self, event, parent, mate):
        assert event["parents"] == [parent["id"], mate["id"]]
        children = crossed(self.ga, self.genes.read(parent["bits"]), self.genes.read(mate["bits"]), event)
        return [self.genes.agreeing(*each) for each in zip(event["children"], children[: self.per_pair], strict=True)]

    def mutate(self, children):
        rate, scope, events = self.ga["mutation_rate"], self.ga.get("mutation_per", "gene"), []
        while self.events[-1]["type"] in ("mutated", "spared"):
            events.append(self.events.pop())
        struck = [event for event in events if event["type"] == "mutated"]
        if scope == "population":
            due = int(Fraction(str(rate)) * self.wanted * self.genes.length)
            assert sum(len(set(event["positions"])) for event in events) == due
        elif scope == "child":
            assert [event["child"] for event in events] == list(range(1, self.wanted + 1))
            assert all(len(event["positions"]) == 1 and event["draws"][0] < rate for event in struck)
            assert all(event["draw"] >= rate for event in events if event not in struck)
        else:
            assert scope == "gene" and all(draw < rate for event in events for draw in event["draws"])
        for event in struck:
            child = children[event["child"] - 1]
            child[:] = mutated(self.ga, child, event, self.genes.variables)

    def against_parent(self, children):
        following = []
        for child, parent in children:
            stays = self.ga["survival"] == "child" or self.score(child) >= self.score(parent)
            assert self.take("kept" if stays else "rejected")["parent"] == parent["id"]
            following.append(child if stays else parent)
        return following

    def replace_worst(self, children):
        following = list(self.members)
        for (child, parent), at in zip(children, sorted(self.ranked[-self.wanted :]), strict=True):
            assert self.take("kept") == {"type": "kept", "id": child["id"], "parent": parent["id"], "replaces": at + 1}
            following[at] = child
        return following

    def best_of_all(self, children):
        young = [child for child, _ in children]
        everyone = self.members + young
        order = sorted(range(len(everyone)), key=lambda at: (-self.score(everyone[at]), at < self.size, at))
        for at, each in enumerate(everyone):
            rank = order.index(at) + 1
            event = self.take((("stayed", "dropped") if at < self.size else ("kept", "rejected"))[rank > self.size])
            assert (event["id"], event["rank"]) == (each["id"], rank)
        return [everyone[at] for at in order[: self.size]]
