"""Texts with a little damage, for fuzzing the readers."""

import re

from hypothesis import strategies as st

NUMBERS = ["0", "1", "-1", "2", "7", "0.5", "99", "1e308", "-1e300", "1e-320", "9" * 25, "nan", "inf", "01101"]
PIECES = [
    *NUMBERS,
    *"\"'[]{}(),;|=.\\\n\t #%-^*/²x\0\x1b",
    "",
    "true",
    "null",
    "Sum",
    "Max",
    "none",
    "λ = 9",
    "Parent",
    "Child",
]
ODD_VALUES = [None, True, 0, 1, 2, 3, -1, 99, 10**30, 0.5, 2.0, 1e300, -1e-320, [], [1, 2], {}]
ODD_VALUES += ["", "a", "2", "1 1", "given", "changed", "better", "pick", "equal"]


@st.composite
def damaged(draw, texts):
    """One of `texts` with a few words replaced, or lines dropped, doubled or swapped."""
    lines = draw(st.sampled_from(texts)).split("\n")
    chance = draw(st.randoms(use_true_random=True))
    for _ in range(chance.randint(1, 3)):
        at, other = chance.randrange(len(lines)), chance.randrange(len(lines))
        words = re.split(r"(\w+(?:\.\d+)?)", lines[at])
        place = chance.randrange(len(words))
        match chance.randrange(8):
            case 0:
                lines[at] = lines[other]
            case 1:
                lines[at], lines[other] = lines[other], lines[at]
            case 2:
                lines[at] = ""
            case 3:
                lines[at] = "".join([*words[:place], chance.choice(PIECES), *words[place + 1 :]])
            case 4:
                lines[at] = "".join(
                    [*words[:place], chance.choice(re.findall(r"\w+", lines[other]) or [""]), *words[place + 1 :]]
                )
            case _:
                figures = [n for n, word in enumerate(words) if word[:1].isdigit()] or [place]
                words[chance.choice(figures)] = chance.choice(NUMBERS)
                lines[at] = "".join(words)
    return "\n".join(lines)


def spoiled(value, chance):
    """Another value altogether, or a list with an entry spoiled, dropped or repeated."""
    if not value or not isinstance(value, list) or chance.random() < 0.2:
        odd = chance.choice(ODD_VALUES)
        return chance.choice([odd, odd, [odd]])
    at = chance.randrange(len(value))
    entries = chance.choice([[], [value[at]] * 2, *[[spoiled(value[at], chance)]] * 4])
    return [*value[:at], *entries, *value[at + 1 :]]


def explained(error):
    assert len(str(error).split()) > 4
