"""Worksheets in CSV, read and filled in with no help from the program."""

import csv
import io
import re

from tracer.export.forms.writers import FORM_WRITERS
from tracer.teaching.worksheets.filled import read_filled
from tracer.teaching.worksheets.marking import mark_worksheet
from tracer.teaching.worksheets.worksheet import Worksheet

FIRST, SELECTION = "Population of generation 0", "Selection for generation 1"
CROSSOVER, MUTATION = "Crossover for generation 1", "Mutation for generation 1"
SURVIVAL, NEXT = "Survival for generation 1", "Population of generation 1"


def marked_form(trace, form, suffix=".csv"):
    filled = read_filled(FORM_WRITERS[suffix](form), suffix, trace.problem.encoding.find_written)
    return mark_worksheet(Worksheet(trace), filled)


class Sheet:
    def __init__(self, path):
        self.rows = list(csv.reader(io.StringIO(path.read_text("utf-8-sig"))))

    def _span(self, title):
        start = self.rows.index([title]) + 1
        return start, next((at for at in range(start, len(self.rows)) if len(self.rows[at]) < 2), len(self.rows))

    @property
    def titles(self):
        return [row[0] for row, under in zip(self.rows, self.rows[1:], strict=False) if len(row) == 1 < len(under)]

    def column(self, title, heading):
        """Without its summaries."""
        start, end = self._span(title)
        return [row[self.rows[start].index(heading)] for row in self.rows[start + 1 : end] if row[0].isdigit()]

    def get(self, title, label, heading):
        start, end = self._span(title)
        return next(row for row in self.rows[start + 1 : end] if row[0] == str(label))[self.rows[start].index(heading)]

    def put(self, title, label, heading, value):
        start, end = self._span(title)
        row = next(row for row in self.rows[start + 1 : end] if row[0] == str(label))
        row[self.rows[start].index(heading)] = str(value)
        return self

    def without(self, *titles):
        for title in titles:
            start, end = self._span(title)
            del self.rows[start - 1 : end]
        return self

    def as_bytes(self, delimiter=",", encoding="utf-8"):
        out = io.StringIO()
        csv.writer(out, delimiter=delimiter).writerows(self.rows)
        return out.getvalue().encode(encoding, "replace")

    def save(self, path, **style):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(self.as_bytes(**style))
        return path


def work_x_squared(sheet, slips=None):
    """Fill in a blank of x^2 with a wheel and one-point crossover. Each slip changes a figure, and is carried on."""

    def put(title, label, heading, value):
        value = (slips or {}).get((title, label, heading), lambda same: same)(value)
        sheet.put(title, label, heading, f"{value:.4f}" if isinstance(value, float) else value)
        return round(value, 4) if isinstance(value, float) else value

    def evaluate(title, members):
        values = [put(title, at, "x", int(bits, 2)) for at, bits in enumerate(members, 1)]
        fitness = [put(title, at, "Fitness", x * x) for at, x in enumerate(values, 1)]
        total = put(title, "Sum", "Fitness", sum(fitness))
        put(title, "Average", "Fitness", total / len(members))
        put(title, "Max", "Fitness", max(fitness))
        return fitness, total

    members, ends, pool = sheet.column(FIRST, "Chromosome"), [0], []
    fitness, total = evaluate(FIRST, members)
    for at, own in enumerate(fitness, 1):
        share = put(FIRST, at, "Share", own / total)
        ends.append(put(FIRST, at, "Cumulative", ends[-1] + share))
        put(FIRST, at, "Expected", share * len(members))
    for at, spin in enumerate(sheet.column(SELECTION, "Spin"), 1):
        landed = next((place for place in range(1, len(ends)) if float(spin) <= ends[place]), len(members))
        pool.append(put(SELECTION, at, "Parent", members[put(SELECTION, at, "Member", landed) - 1]))
    pool = [put(CROSSOVER, at, "Parent", bits) for at, bits in enumerate(pool, 1)]
    cuts = [sheet.get(CROSSOVER, at // 2 * 2 + 1, "Site").replace("none", "5") for at in range(len(pool))]
    children = [pool[at][: int(cut)] + pool[at ^ 1][int(cut) :] for at, cut in enumerate(cuts)]
    children = [put(CROSSOVER, at, "Child", bits) for at, bits in enumerate(children, 1)]
    for at in range(1, len(pool) + 1) if MUTATION in sheet.titles else ():
        bits = put(MUTATION, at, "Before mutation", children[at - 1])
        flips = re.findall(r"\d", sheet.get(MUTATION, at, "Bits flipped"))
        flipped = "".join("10"[int(bit)] if str(place) in flips else bit for place, bit in enumerate(bits, 1))
        children[at - 1] = put(MUTATION, at, "After mutation", flipped)
    evaluate(NEXT, [put(NEXT, at, "Chromosome", bits) for at, bits in enumerate(children, 1)])
    return sheet
