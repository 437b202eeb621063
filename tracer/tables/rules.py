"""How each cell of a hand table follows from others, and that step in words."""

from tracer.model.events import Weighting
from tracer.notation.figures import fixed, listed, short, term
from tracer.notation.rules import Rule
from tracer.operators.selection import WHOLE_SLACK
from tracer.operators.variation import child_of, flipped

POINTER = Rule(
    "pointer", lambda spin, pick, count: (spin + pick - 1) / count, lambda s, i, n: f"({short(s)} + {i - 1})/{n}", short
)
EQ2 = Rule(
    "Eq. 2",
    lambda f, i, size, total: 0.5 * f * i * size / total,
    lambda f, i, size, total: f"0.5 × {fixed(f)} × {i} × {size}/{fixed(total)}",
)
INDEX = Rule(
    "j",
    lambda raw, size: min(max(int(raw + WHOLE_SLACK), 1), size),
    lambda raw, size: f"{fixed(raw)} cut to a whole number from 1 to {size}",
)
CHILD = Rule("child", child_of, lambda own, mate, mask: f"{own} with the bits of {mate} where {mask} has a 1", str)
MUTANT = Rule(
    "mutated",
    flipped,
    lambda bits, positions: f"{bits} with " + (f"bit {listed(positions)} flipped" if positions else "no bit flipped"),
    str,
)


def weight_rule(weighting: Weighting, maximise: bool) -> Rule:
    """Takes a member's fitness, then every member's."""

    def rank(own: float, *everyone: float) -> float:
        worse = sum(other < own if maximise else other > own for other in everyone)
        return worse + (everyone.count(own) + 1) / 2

    return {
        "fitness": Rule("weight", lambda own, *_: own, lambda *_: ""),
        "equal": Rule("weight", lambda *_: 1.0, lambda *_: ""),
        "rank": Rule("weight", rank, lambda own, *everyone: f"the rank of {fixed(own)}, from 1 for the worst", short),
        "above-worst": Rule(
            "weight",
            lambda own, *everyone: own - min(everyone),
            lambda own, *everyone: f"fitness − worst = {fixed(own)} − {term(fixed(min(everyone)))}",
        ),
        "below-worst": Rule(
            "weight",
            lambda own, *everyone: max(everyone) - own,
            lambda own, *everyone: f"worst − fitness = {fixed(max(everyone))} − {term(fixed(own))}",
        ),
    }[weighting]
