"""Generations worked with no help from the product, and written down as tables, as lists or as equations."""

import random
import re
import string
from dataclasses import dataclass

BITS = 7
STYLES = ("table", "list", "equations")
# For each step: its title, its headings, and one record as an item of a list and as an equation.
FORMS = {
    "members": (
        "Population",
        "Name|Chromosome|x|Fitness|Probability|Cumulative",
        "- {0}: {1} decodes to {2}, with fitness {3}, probability {4} and cumulative {5}",
        "{0} = {1}, x = {2}, f(x) = {3}, p = {4}, q = {5}",
    ),
    "sums": ("", "", "The total fitness is {0}, and the average fitness is {1}.", "sum f = {0}, average f = {1}"),
    "picks": ("Selection", "Random number|Selected", "- A spin of {0} selects {1}", "r = {0} → {1}"),
    "pairs": (
        "Crossover",
        "Parent 1|Parent 2|Cut point|Child 1|Child 2",
        "- Parents {0} and {1}, cut after bit {2}, give children {3} and {4}",
        "{0} × {1} (cut = {2}) → {3}, {4}",
    ),
    "flips": (
        "Mutation",
        "Child|Bit flipped|After mutation",
        "- In {0}, flipping bit {1} gives {2}",
        "{0} (flip bit {1}) → {2}",
    ),
}


@dataclass(eq=False)
class Entry:
    text: str
    is_derived: bool = True
    line: int = 0


def given(value):
    return Entry(str(value), is_derived=False)


def flipped(bits, position):
    return bits[: position - 1] + "10"[int(bits[position - 1])] + bits[position:]


class Homework:
    def __init__(self, seed, size=4, generations=1):
        self.random = random.Random(seed)
        self.steps = []
        self.scenario = {
            "problem": {"fitness": "x^2 + 100", "variables": {"x": {"bits": BITS}}},
            "ga": {"population": size, "elitism": 0, "crossover": "one-point"},
        }
        members = [format(n, f"0{BITS}b") for n in self.random.sample(range(12, 2**BITS), size)]
        for generation in range(generations):
            members = self.breed(members, self.evaluate(members, are_given=not generation))
        self.evaluate(members, are_given=False)

    def evaluate(self, members, are_given):
        """Gives the ends of the slots."""
        fitness = [int(bits, 2) ** 2 + 100 for bits in members]
        total = sum(fitness)
        ends = [sum(fitness[: at + 1]) / total for at in range(len(members))]
        rows = []
        for at, bits in enumerate(members):
            figures = (int(bits, 2), fitness[at], f"{fitness[at] / total:.4f}", f"{ends[at]:.4f}")
            rows.append([given(f"C{at + 1}"), Entry(bits, not are_given), *(Entry(str(each)) for each in figures)])
        self.steps += [("members", rows), ("sums", [[Entry(str(total)), Entry(f"{total / len(members):.2f}")]])]
        return ends

    def breed(self, members, ends):
        clear = [n / 1000 for n in range(1, 1000) if all(abs(n / 1000 - end) > 0.001 for end in ends)]
        spins = [self.random.choice(clear) for _ in members]
        places = [next(at for at, end in enumerate(ends) if spin <= end) for spin in spins]
        picks = [[given(f"{spin:.3f}"), Entry(f"C{at + 1}")] for spin, at in zip(spins, places, strict=True)]
        pairs, children = [], []
        for first, second in zip(places[::2], places[1::2], strict=True):
            a, b, cut = members[first], members[second], self.random.randrange(1, BITS)
            children += [a[:cut] + b[cut:], b[:cut] + a[cut:]]
            pairs.append([Entry(a), Entry(b), given(cut), *map(Entry, children[-2:])])
        positions = [self.random.randint(1, BITS) for _ in children]
        mutants = list(map(flipped, children, positions))
        flips = [[Entry(c), given(at), Entry(m)] for c, at, m in zip(children, positions, mutants, strict=True)]
        self.steps += [("picks", picks), ("pairs", pairs), ("flips", flips)]
        return mutants

    @property
    def derived(self):
        return [entry for _, rows in self.steps for row in rows for entry in row if entry.is_derived]

    def spoiled(self, entry):
        """Its text with a slip that no rounding could explain."""
        text = entry.text
        if text[0] == "C":
            return f"C{int(text[1:]) % self.scenario['ga']['population'] + 1}"
        if len(text) == BITS and not text.strip("01"):
            return flipped(text, 3)
        at = 2 if text[1] == "." else 0
        return text[:at] + str((int(text[at]) + 3) % 9 + 1) + text[at + 1 :]

    def written(self, style, slip=None):
        """As Markdown. It tells each entry its line."""
        lines = []
        for step, rows in self.steps:
            title, headings, item, equation = FORMS[step]
            lines += [f"## {title}", ""] if title else []
            form = equation if style == "equations" else item
            if style == "table" and headings:
                count = headings.count("|") + 1
                lines += [f"| {headings.replace('|', ' | ')} |", "|---" * count + "|"]
                form = "| {} " * count + "|"
            for row in rows:
                lines.append(form.format(*(self.spoiled(each) if each is slip else each.text for each in row)))
                for entry in row:
                    entry.line = len(lines)
            lines.append("")
        return "\n".join(lines)

    def verdicts(self, marks):
        """Of each derived entry, in the sheet that was last written."""
        found = {}
        for row in (row for _, rows in self.steps for row in rows):
            own = [cell.verdict for cell in marks.cells if cell.line == row[0].line]
            found |= dict(zip(row, own, strict=True))
        return [found[entry] for entry in self.derived]


def in_nonsense(sheet, seed=0):
    """With every word replaced, the same way each time that it comes."""

    def nonsense(word):
        chooser = random.Random(f"{seed}{word[0].lower()}")
        return "zq" + "".join(chooser.choices(string.ascii_lowercase[21:], k=max(len(word[0]) - 2, 1)))

    return re.sub(r"(?<![\\\w])[^\W\d_]{2,}(?![\w(])", nonsense, sheet)
