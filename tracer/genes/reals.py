"""Real numbers as a kind of gene.

Every gene that is drawn or bred is rounded to its variable's decimals and then held within its bounds. So the text in
the log is the gene itself, short enough to read, and a hand calculation from the tables gives the same children.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tracer.errors import KeyProblem
from tracer.genes import lists
from tracer.genes.direct import stretches_of
from tracer.genes.fixed_point import fixed_point_texts
from tracer.genes.numeric import Numeric, as_json, bounds_of
from tracer.model.arrays import Floats, Genes, Places
from tracer.model.scenario import ProblemSection
from tracer.notation.figures import counted, in_full
from tracer.notation.written import Rounded, WrittenString

_USUAL_DECIMALS = 6
_DIGITS_OF_A_FLOAT = 15
# Fewer genes than this are written sooner one by one.
_LEAST_FOR_TABLES = 300
_POINTED = r"[-+]?(?:[0-9]{1,16}(?:\.[0-9]{1,40})?|\.[0-9]{1,40})(?:[eE][-+]?[0-9]{1,2})?"
_WITH_A_COMMA = r"[-+]?[0-9]{1,16}(?:,[0-9]{1,40})?"
# A gene may be held at a bound as small as 1e-300, and is still written with no exponent.
_NUMBER = re.compile(rf"{_POINTED}|-?0\.[0-9]{{1,400}}")
_WITH_AN_EXPONENT = re.compile(r"[0-9.]+e-?[0-9]+")
# As much as a match of two or three digits says. People seldom write more of a gene.
_INFORMATION_OF_A_GENE = 9.0


def _holds_a_value(low: float, high: float, decimals: int) -> bool:
    """If any number with these decimals is in the range, the one nearest to its middle is."""
    return low <= round((low + high) / 2, decimals) <= high


def _decimals(name: str, stated: int | None, low: float, high: float) -> int:
    """By default a million steps or more fit into the range."""
    key = f"problem.variables.{name}"
    most = _DIGITS_OF_A_FLOAT - math.ceil(math.log10(max(abs(low), abs(high))))
    usual = max(min(_USUAL_DECIMALS + max(-math.floor(math.log10(high - low)), 0), most, 30), 0)
    if stated is not None and stated > most:
        raise KeyProblem(f"{key}.decimals", f"numbers of this size hold only {max(most, 0)} decimals. Use fewer.")
    if _holds_a_value(low, high, places := usual if stated is None else stated):
        return places
    fault = f"no number with {counted(places, 'decimal')} lies from {low} to {high}."
    if _holds_a_value(low, high, usual):
        raise KeyProblem(f"{key}.decimals", f"{fault} Use more decimals, or widen the range.")
    raise KeyProblem(key, f"{fault} Widen the range, or rescale the variable.")


@dataclass(frozen=True)
class Reals(Numeric):
    decimals: tuple[int, ...]  # for each gene

    kind = "real"
    plural = "real numbers"
    noun = "real number"
    lesson = "A chromosome is a list of real numbers that stands for one answer."
    variety_meaning = "of each gene's range that the members still span"
    dtype = np.float64
    spelling = rf"[-+]?[0-9]{{1,16}},[0-9]{{1,40}}|{_POINTED}"

    @classmethod
    def of(cls, section: ProblemSection) -> "Reals":
        variables, bounds = stretches_of(section), bounds_of(section)
        decimals = [
            _decimals(each.name, section.variables[each.name].decimals, *bounds[each.start])
            for each in variables
            for _ in each.gene_names
        ]
        return cls(variables, bounds, tuple(decimals))

    @cached_property
    def scales(self) -> Floats:
        return np.array([10.0**places for places in self.decimals])

    def rounded(self, values: Floats, positions: Places | slice) -> Floats:
        scales = self.scales[positions]
        return np.rint(values * scales) / scales + 0.0  # the last turns -0.0 into 0.0

    def held(self, values: Floats, positions: Places | slice = slice(None)) -> Floats:
        """Rounded, and within their bounds."""
        return np.minimum(np.maximum(self.rounded(values, positions), self.lows[positions]), self.highs[positions])

    def rounded_by_hand(self, value: float, at: int) -> float:
        scale = 10.0 ** self.decimals[at]
        return round(value * scale) / scale

    def held_by_hand(self, value: float, at: int) -> str:
        low, high = self.bounds[at]
        return in_full(min(max(self.rounded_by_hand(value, at), low), high))

    def result_in_words(self, value: float, at: int) -> str:
        """What follows the arithmetic that gave `value`."""
        (low, high), rounded = self.bounds[at], self.rounded_by_hand(value, at)
        if low <= rounded <= high:
            return f"= {in_full(rounded)}"
        side = "below min" if rounded < low else "above max"
        return f"= {in_full(rounded)}, {side}, so it is held at {self.held_by_hand(value, at)}"

    def at_random(self, draws: Floats, positions: Places) -> Genes:
        lows = self.lows[positions]
        return self.held(lows + draws * (self.highs[positions] - lows), positions)

    @cached_property
    def _digits(self) -> tuple[int, float]:
        """The most decimals, and the largest size, of any gene."""
        return max(self.decimals), float(np.abs(self.bounds).max())

    def to_strings(self, population: Genes) -> list[str]:
        if not len(population):
            return []
        if population.size >= _LEAST_FOR_TABLES and (texts := fixed_point_texts(population, *self._digits)):
            return texts
        text = f"{as_json(population)}]".replace(".0,", ",").replace(".0]", "]").replace(",", " ")[:-1]
        if "e" in text:
            text = _WITH_AN_EXPONENT.sub(lambda found: in_full(float(found[0])), text)
        return text.split("] [")

    def from_text(self, gene: str) -> str | None:
        return in_full(float(gene)) if _NUMBER.fullmatch(gene) else None

    def shortened(self, chromosome: str) -> str:
        genes = enumerate(map(float, chromosome.split()))
        return " ".join(self.held_by_hand(round(gene, self.hand_decimals(at)), at) for at, gene in genes)

    def hand_decimals(self, at: int) -> int:
        """A hundred steps or more fit into the range."""
        low, high = self.bounds[at]
        return min(max(2 - math.floor(math.log10(high - low)), 0), self.decimals[at])

    def value_of(self, gene: str) -> float:
        return float(gene)

    def _fits(self, wanted: Any, gene: str) -> bool:
        """2.5 finds 2.54 too."""
        places = len(wanted.partition(".")[2])
        return super()._fits(wanted, gene) or wanted == in_full(round(float(gene), places))

    def variety(self, population: Genes) -> list[float]:
        return (np.ptp(population, axis=0) / (self.highs - self.lows)).tolist()  # type: ignore[no-any-return]

    def description(self) -> list[tuple[str, str]]:
        lines = zip(super().description(), self.variables, strict=True)
        return [(label, f"{text}, kept to {self.decimals[each.start]} decimals") for (label, text), each in lines]

    def instructions(self) -> list[str]:
        return ["A gene that crossover or mutation takes past a bound is set to that bound."]

    @cached_property
    def text_width(self) -> int:
        wholes = (max(len(f"{each:.0f}") for each in pair) for pair in self.bounds)
        return sum(whole + places + 2 for whole, places in zip(wholes, self.decimals, strict=True)) - 1

    @property
    def information(self) -> float:
        return _INFORMATION_OF_A_GENE * self.length

    def differences(self, written: str, other: str) -> list[int]:
        if isinstance(written, Rounded):
            return [at for at, miss in enumerate(written.misses(other)) if miss is None]
        return super().differences(written, other)

    def as_written(self, genes: Sequence[str]) -> str:
        typed = [gene.replace(",", ".").lower() for gene in genes]
        written = Rounded(" ".join(in_full(float(gene)) for gene in typed))
        units = list(map(_last_place, typed))
        # Precision belongs to the chromosome, since 2.50 is often written 2.5. And 2 is never a rounded 2.4.
        written.unit = max(min(*units, 0.1), 10.0 ** -min(self.decimals))
        digits = (abs(float(gene)) / unit for gene, unit in zip(typed, units, strict=True))
        written.slacks = [unit * (count >= 100) for unit, count in zip(units, digits, strict=True)]
        return written

    @cached_property
    def styles(self) -> list[tuple[str, str]]:
        pointed = [(_POINTED, gap) for gap in (lists.SPACE, lists.COMMA, lists.SEMICOLON)]
        return [*pointed, *((_WITH_A_COMMA, gap) for gap in (lists.SEMICOLON, ", ", lists.SPACE))]

    def _read(self, run: lists.Run) -> WrittenString | None:
        is_one_number = re.fullmatch(r"[-+]?[0-9]+,[0-9]+", run.text[run.start : run.end]) and not run.is_bracketed
        return None if is_one_number else super()._read(run)

    def _most_strays(self, run: lists.Run) -> int:
        """A child may be written before it is held within its bounds."""
        return self.length if run.is_bracketed else super()._most_strays(run)


def _last_place(number: str) -> float:
    digits, _, exponent = number.partition("e")
    return float(10.0 ** (int(exponent or 0) - len(digits.partition(".")[2])))
