"""Whole numbers as a kind of gene."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tracer.errors import KeyProblem
from tracer.genes import lists
from tracer.genes.direct import stretches_of
from tracer.genes.numeric import Numeric, as_json, bounds_of
from tracer.model.arrays import Floats, Genes, Places
from tracer.model.scenario import ProblemSection

# 247 is an ordinary number, and 2474 may be four genes.
_LEAST_RUN_TOGETHER = 4


@dataclass(frozen=True)
class Integers(Numeric):
    kind = "integer"
    plural = "whole numbers"
    noun = "whole number"
    lesson = "A chromosome is a list of whole numbers that stands for one answer."
    dtype = np.int64
    spelling = "-?[0-9]{1,16}"

    @classmethod
    def of(cls, section: ProblemSection) -> "Integers":
        for name, each in section.variables.items():
            if not all(float(bound or 0).is_integer() for bound in (each.min, each.max)):
                raise KeyProblem(
                    f"problem.variables.{name}",
                    'min and max must be whole numbers. Correct them, or use kind = "real".',
                )
        return cls(stretches_of(section), bounds_of(section))

    def at_random(self, draws: Floats, positions: Places) -> Genes:
        lows = self.lows[positions]
        return (lows + np.floor(draws * (self.highs[positions] - lows + 1))).astype(np.int64)

    def to_strings(self, population: Genes) -> list[str]:
        return as_json(population).replace(",", " ").split("] [") if len(population) else []

    def from_text(self, gene: str) -> str | None:
        return str(int(gene)) if re.fullmatch(r"[-+]?[0-9]{1,16}", gene) else None

    def value_of(self, gene: str) -> int:
        return int(gene)

    @cached_property
    def has_one_character_genes(self) -> bool:
        return all(low >= 0 and high <= 9 for low, high in self.bounds)

    @cached_property
    def text_width(self) -> int:
        return sum(max(len(str(int(each))) for each in pair) + 1 for pair in self.bounds) - 1

    @cached_property
    def information(self) -> float:
        return sum(math.log2(high - low + 1) for low, high in self.bounds)

    def as_written(self, genes: Sequence[str]) -> str:
        return " ".join(str(int(gene)) for gene in genes)

    @cached_property
    def styles(self) -> list[tuple[str, str]]:
        found = [(self.spelling, gap) for gap in (lists.SPACE, lists.COMMA, lists.SEMICOLON)]
        found += [("[0-9]{1,16}", "-")] * (self.length > 2)
        return found + [("[0-9]", lists.NOTHING)] * (
            self.has_one_character_genes and self.length >= _LEAST_RUN_TOGETHER
        )
