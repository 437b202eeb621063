"""A second GA, in plain loops and exact fractions. It takes only the draws from a log, and checks all the rest."""

from fractions import Fraction

from pytest import approx


def check_log(log, data, function):
    ga, problem = data["ga"], data["problem"]
    size, sign = ga["population"], -1 if problem.get("goal") == "min" else 1
    events = list(reversed(log[1:]))

    def take(*types):
        assert events[-1]["type"] in types
        return events.pop()

    def evaluated():
        event = take("generated")
        assert event["fitness"] == approx(function(event["bits"]), abs=1e-12)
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
        weights = wheel([Fraction(each) for each in fitness], sign, ga["selection"])
        assert complete.get("weights", fitness) == approx([float(weight) for weight in weights])
        ranked = sorted(range(size), key=lambda at: -sign * fitness[at])
        following = [
            members[at] for at in ranked[: min(int(Fraction(str(ga["elitism"])) * size + Fraction(1, 2)), size - 1)]
        ]
        assert [take("elite")["id"] for _ in following] == [member["id"] for member in following]
        wanted = size - len(following)
        count = wanted + wanted % 2
        parents = []
        for i in range(1, count + 1):
            event = take("selected")
            at = pick(event, i, count, ga["selection"], weights, ranked, [sign * each for each in fitness])
            assert (event["place"], event["id"]) == (at + 1, members[at]["id"])
            parents.append(members[at])
        children = []
        for first, second in zip(parents[::2], parents[1::2], strict=True):
            children += cross(take("crossed"), list(first["bits"]), list(second["bits"]), ga)
        while events[-1]["type"] == "mutated":
            event = events.pop()
            assert all(draw < ga["mutation_rate"] for draw in event["draws"])
            for position in event["positions"]:
                child = children[event["child"] - 1]
                child[position - 1] = "1" if child[position - 1] == "0" else "0"
        for bits, parent in zip(children[:wanted], parents, strict=False):
            child = evaluated()
            assert child["bits"] == "".join(bits)
            stays = ga["survival"] == "child" or sign * child["fitness"] >= sign * parent["fitness"]
            assert take("kept" if stays else "rejected")["parent"] == parent["id"]
            following.append(child if stays else parent)
        members = following
    raise AssertionError("the log has no end")


def wheel(fitness, sign, method):
    if method == "rank":
        ordered = sorted(sign * each for each in fitness)
        places = [[at + 1 for at, other in enumerate(ordered) if other == sign * each] for each in fitness]
        return [Fraction(sum(tied), len(tied)) for tied in places]
    if sign == 1 and min(fitness) >= 0 and any(fitness):
        return fitness
    if len(set(fitness)) == 1:
        return [Fraction(1)] * len(fitness)
    worst = min(sign * each for each in fitness)
    return [sign * each - worst for each in fitness]


def pick(event, i, count, method, weights, ranked, scores):
    size = len(weights)
    if method == "indexed":
        j = int(weights[ranked[min(i, size) - 1]] * i * size / (2 * sum(weights)) + Fraction(1, 10**9))
        return ranked[min(max(j, 1), size) - 1]
    if method == "tournament":
        return max((place - 1 for place in event["contestants"]), key=scores.__getitem__)
    spin = Fraction(event["draw"])
    spin = (spin + i - 1) / count if method == "sus" else spin
    return next(at for at in range(size) if weights[at] and spin * sum(weights) <= sum(weights[: at + 1]))


def cross(event, first, second, ga):
    assert ("mask" in event or "sites" in event) == (event["draw"] < ga["crossover_rate"])
    if "sites" in event:
        assert len(set(event["sites"])) == {"one-point": 1, "two-point": 2}[ga["crossover"]]
        assert all(0 < site < len(first) for site in event["sites"])
    for site in event.get("sites", ()):
        first, second = first[:site] + second[site:], second[:site] + first[site:]
    for at, swap in enumerate(event.get("mask", "")):
        if swap == "1":
            first[at], second[at] = second[at], first[at]
    return [first, second]
