"""A student who works one generation on paper, with no help from the product, and may make one slip."""

import csv
import io
import math
import random

from openpyxl import Workbook

PROBLEMS = {
    "square": ({"fitness": "x^2 + 1", "variables": {"x": {"bits": 6}}}, lambda x: x * x + 1),
    "wave": (
        {"fitness": "x sin(3x) + 4", "variables": {"x": {"bits": 9, "min": -1, "max": 2}}},
        lambda x: x * math.sin(3 * x) + 4,
    ),
}
HEADINGS = {
    "english": "No.|Chromosome|Integer|x|Fitness|Probability|Cumulative|Expected count|Random number|Selected|"
    "Mating pool|Crossover site|Offspring|Mutation position|After mutation|Parent|Survivor",
    "spanish": "Nº|Cromosoma|Entero|x|Aptitud|Probabilidad|Acumulada|Esperado|Aleatorio|Seleccionado|"
    "Padres|Punto de corte|Hijos|Posición mutada|Tras la mutación|Padre|Sobreviviente",
    "unknown": "|".join(f"Zz{letter}" for letter in "abcdefghijklmnopq"),
}
KEYS = "no bits integer x f p q e spin pick pool site child flip mutant parent survivor"


class Student:
    def __init__(self, seed, problem, places, headings="english", rounds=True, slip=None):
        """`rounds`: later cells follow from earlier ones as written. `slip`: which derived cell to spoil, from 0."""
        self.random = random.Random(seed)
        self.section, self.function = PROBLEMS[problem]
        self.variable = self.section["variables"]["x"]
        self.length = self.variable["bits"]
        self.places, self.rounds, self.slip = places, rounds, slip
        self.names = dict(zip(KEYS.split(), HEADINGS[headings].split("|"), strict=True))
        self.derived = 0
        self.spoiled = None  # (table, column, text)
        self.tables = []
        self.scenario = {
            "problem": self.section,
            "ga": {"population": 6, "elitism": 0, "crossover": "one-point", "survival": "better"},
        }
        self.work()

    def put(self, key, value, spoil=None):
        """Write a derived cell, and give back the value that later cells will use."""
        if self.derived == self.slip:
            value = (spoil or self.spoil_number)(value)
        text = f"{value:.{self.places}f}" if isinstance(value, float) else str(value)
        if self.derived == self.slip:
            self.spoiled = len(self.tables), self.names[key], text
        self.derived += 1
        self.tables[-1][-1].append(text)
        return float(text) if isinstance(value, float) and (self.rounds or self.derived - 1 == self.slip) else value

    def table(self, keys):
        self.tables.append([[self.names[key] for key in keys.split()]])

    def row(self, *cells):
        self.tables[-1].append([str(cell) for cell in cells])

    def flip(self, bits, at):
        return bits[:at] + "10"[int(bits[at])] + bits[at + 1 :]

    def spoil_number(self, value):
        """Away from 0, so that the slip is never the right value again."""
        return value * 1.37 + math.copysign(7 * 10**-self.places, value) if isinstance(value, float) else value + 3

    def spin(self, ends):
        """Beside an end either pick is right, so a sheet that is to hold a slip spins clear of them."""
        while True:
            spin = self.random.randrange(1, 9000) / 10000 + 0.00003
            if self.slip is None or all(abs(spin - end) > 2 * 10**-self.places for end in ends):
                return spin

    def spoil_bits(self, bits):
        return self.flip(bits, self.random.randrange(self.length))

    def scale(self, integer):
        low, high = self.variable["min"], self.variable["max"]
        return low + integer * (high - low) / (2**self.length - 1)

    def evaluate(self, bits):
        scaled = "min" in self.variable
        x = self.put("integer" if scaled else "x", int(bits, 2))
        return self.put("f", self.function(self.put("x", self.scale(x)) if scaled else x))

    def work(self):
        decoded = "integer x f" if "min" in self.variable else "x f"
        members = [format(n, f"0{self.length}b") for n in self.random.sample(range(8, 2**self.length), 6)]
        self.table(f"no bits {decoded}")
        fitness = []
        for number, bits in enumerate(members, 1):
            self.row(f"C{number}", bits)
            fitness.append(self.evaluate(bits))
        blanks = [""] * len(decoded.split())
        self.row("Sum", *blanks)
        total = self.put("f", sum(fitness))
        self.row("Average", *blanks)
        self.put("f", total / 6)

        self.table("no f p q e")
        ends = [0.0]
        for number, own in enumerate(fitness, 1):
            self.row(f"C{number}", f"{own:.{self.places}f}" if isinstance(own, float) else own)
            share = self.put("p", own / total)
            ends.append(self.put("q", ends[-1] + share))
            self.put("e", share * 6)

        self.table("spin pick")
        pool = []
        for _ in members:
            spin = self.spin(ends)
            self.row(f"{spin:.5f}")
            place = next((at for at, end in enumerate(ends) if spin <= end), 6)
            pool.append(int(self.put("pick", f"C{place}", lambda name: f"C{int(name[1]) % 6 + 1}")[1]) - 1)

        self.table("pool site child")
        children = []
        for at in range(6):
            own, mate = members[pool[at]], members[pool[at ^ 1]]
            if at % 2 == 0:
                site = self.random.randrange(1, self.length)
            self.row(own, site)
            children.append(self.put("child", own[:site] + mate[site:], self.spoil_bits))

        self.table(f"child flip mutant {decoded}")
        mutants = []
        for child in children:
            at = self.random.randrange(self.length)
            self.row(child, at + 1)
            mutant = self.put("mutant", self.flip(child, at), self.spoil_bits)
            mutants.append((mutant, self.evaluate(mutant)))

        self.table("child parent survivor")
        for (mutant, own), place in zip(mutants, pool, strict=True):
            self.row(mutant, members[place])
            both = {mutant, members[place]}
            better = mutant if own >= fitness[place] else members[place]
            self.put(
                "survivor",
                better,
                lambda bits, both=both: "1" * self.length if "1" * self.length not in both else "0" * self.length,
            )

    def saved(self, style):
        if style == "xlsx":
            return self.workbook()
        text = "\n\n".join(f"Step {n}\n{getattr(self, style)(table)}" for n, table in enumerate(self.tables, 1))
        return text.encode({"semicolons": "cp1252", "tsv": "utf-16"}.get(style, "utf-8"))

    def csv(self, table, delimiter=","):
        out = io.StringIO()
        csv.writer(out, delimiter=delimiter).writerows(table)
        return out.getvalue()

    def tsv(self, table):
        return self.csv(table, "\t")

    def semicolons(self, table):
        return self.csv([table[0], *([cell.replace(".", ",") for cell in row] for row in table[1:])], ";")

    def markdown(self, table):
        return "\n".join("| " + " | ".join(row) + " |" for row in (table[0], ["---"] * len(table[0]), *table[1:]))

    def aligned(self, table):
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        return "\n".join("   ".join(map(str.rjust, row, widths)) for row in table)

    def workbook(self):
        book = Workbook()
        for table in self.tables:
            for row in table:
                book.active.append(row)
                for cell in book.active[book.active.max_row]:
                    text = cell.value or ""
                    if text.lstrip("-").replace(".", "").isdigit():
                        # As a spreadsheet takes what is typed: bit strings become numbers and lose their zeros.
                        cell.value = float(text) if "." in text else int(text)
                        cell.number_format = "0." + "0" * len(text.split(".")[1]) if "." in text else "General"
            book.active.append([" "])
        out = io.BytesIO()
        book.save(out)
        return out.getvalue()


STYLES = ("csv", "tsv", "semicolons", "markdown", "aligned", "xlsx")
