"""What integer and real genes have in common: each is a number between two bounds."""

import re
from abc import abstractmethod
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, ClassVar

import msgspec
import numpy as np

from tracer.errors import KeyProblem
from tracer.genes import lists
from tracer.genes.direct import Independent
from tracer.genes.encoding import CURVE_SAMPLES, HandStep, Sweep, check_range
from tracer.model.arrays import Floats, Genes
from tracer.model.scenario import ProblemSection
from tracer.notation.figures import counted, in_full
from tracer.notation.rules import Rule
from tracer.notation.written import Certainty, WrittenString

# Up to here every whole number is exact in a formula.
LARGEST_BOUND = 1e15
# A sheet is not expected to give more genes than this a column or a name each.
_MOST_NAMED_GENES = 12
_ENCODE = msgspec.json.Encoder().encode


def bounds_of(section: ProblemSection) -> tuple[tuple[float, float], ...]:
    """One pair for each gene."""
    found: list[tuple[float, float]] = []
    for name, each in section.variables.items():
        key = f"problem.variables.{name}"
        assert each.min is not None and each.max is not None
        check_range(each.min, each.max, key)
        if max(abs(each.min), abs(each.max)) > LARGEST_BOUND:
            raise KeyProblem(key, f"a bound passes the limit of ±{LARGEST_BOUND:g}. Scale the variable down.")
        found += [(each.min + 0, each.max + 0)] * (each.count or 1)  # no gene may be held at -0.0
    return tuple(found)


def as_json(population: Genes) -> str:
    """Like `1,2],[3,4`. The JSON encoder writes numbers several times as fast as Python does."""
    return _ENCODE(population.tolist())[2:-2].decode()


@dataclass(frozen=True)
class Numeric(Independent):
    bounds: tuple[tuple[float, float], ...]

    dtype: ClassVar[type[np.generic]]
    noun: ClassVar[str]  # one gene is a *whole number*
    spelling: ClassVar[str]  # a pattern for one gene on a sheet

    @abstractmethod
    def as_written(self, genes: Sequence[str]) -> str:
        """A chromosome's text from the genes on a sheet."""

    @property
    @abstractmethod
    def styles(self) -> list[tuple[str, str]]:
        """The ways of listing genes on a sheet, as `lists.find_lists` takes them."""

    @cached_property
    def lows(self) -> Floats:
        return np.array([low for low, _ in self.bounds])

    @cached_property
    def highs(self) -> Floats:
        return np.array([high for _, high in self.bounds])

    def range_of(self, at: int) -> tuple[float, float]:
        return self.bounds[at]

    def range_in_words(self, at: int) -> str:
        return "{} to {}".format(*map(in_full, self.bounds[at]))

    def number_of(self, gene: str) -> float:
        return float(self.value_of(gene))

    def gene_flaw(self, gene: str, at: int) -> str | None:
        low, high = self.bounds[at]
        return None if low <= float(gene) <= high else f"gene {at + 1} is {gene}, outside {self.range_in_words(at)}"

    def to_values(self, genes: Genes) -> list[Any]:
        return genes.tolist()  # type: ignore[no-any-return]

    def from_values(self, values: Sequence[Any]) -> Genes:
        return np.array(values, self.dtype)

    def to_matrix(self, chromosomes: Sequence[str]) -> Genes:
        return np.array(" ".join(chromosomes).split(), self.dtype).reshape(len(chromosomes), self.length)

    def description(self) -> list[tuple[str, str]]:
        return [
            (
                f"Variable {each.name}",
                (f"a row of {counted(each.count, self.noun)}, each" if each.count else f"a {self.noun}")
                + f" from {self.range_in_words(each.start)}",
            )
            for each in self.variables
        ]

    def sweep(self, best: str | None, used: Collection[str]) -> Sweep:
        at = next((each.start for each in self.variables if each.name in used), 0)
        low, high = self.bounds[at]

        def position(chromosome: str) -> float:
            return float(chromosome.split()[at])

        def spread(first: float, last: float) -> list[str]:
            samples = self.to_matrix([best or self.example]).repeat(CURVE_SAMPLES, axis=0)
            shares = np.linspace(first, min(last, 1 - 1e-15), CURVE_SAMPLES)
            samples[:, at] = self.at_random(shares, np.full(CURVE_SAMPLES, at))
            return list(dict.fromkeys(self.to_strings(samples)))

        def between(*ends: str) -> list[str]:
            return spread(*((position(each) - low) / (high - low) for each in ends))

        axis = self.gene_names[at] + " (others as in the best member)" * (self.length > 1)
        return Sweep(axis, spread(0, 1), position, self.dtype is np.int64, between)

    # On someone's sheet, where the genes may also stand under their names.

    @cached_property
    def number_names(self) -> list[str]:
        return self.gene_names if self.length <= _MOST_NAMED_GENES else []

    def numbers(self, chromosome: str) -> dict[str, float]:
        return dict(zip(self.number_names, map(self.value_of, chromosome.split()), strict=False))

    def hand_steps(self) -> dict[str, HandStep]:
        def gene(at: int, chromosome: str) -> Any:
            return self.value_of(chromosome.split()[at])

        return {
            f"value:{name}": HandStep(Rule(name, partial(gene, at), f"gene {at + 1} of {{}}".format, in_full))
            for at, name in enumerate(self.number_names)
        }

    @cached_property
    def name_patterns(self) -> list[str]:
        """For each gene, the ways of writing its name: `x[1]` is also x1 and x_1."""
        parts = (re.fullmatch(r"(.*?)[_\[]?([0-9]*)\]?", name) for name in self.gene_names)
        return [re.escape(each[1]) + (rf"'?[_\[(]?{each[2]}[\])]?" if each[2] else "") for each in parts if each]

    @cached_property
    def _by_names(self) -> re.Pattern[str]:
        stated = (rf"{name}'* ?= ?({self.spelling})" for name in self.name_patterns[:_MOST_NAMED_GENES])
        return re.compile(r"(?<!\w)" + r"(?:[,;]? +|[,;]|,? [^\W\d]{1,3} )".join(stated) + r"(?![\w.,]?[0-9])")

    def find_written(self, text: str) -> Iterator[WrittenString]:
        if not re.search("[0-9]", text):
            return iter(())
        if self.length == 1:
            lone = re.finditer(rf"(?<![\w.,#^/)])(?:{self.spelling})(?![\w%/^]|[.,][0-9])", text)
            return (
                WrittenString(*each.span(), self.as_written([each[0]]), (), Certainty.ONLY_IF_SAID) for each in lone
            )
        found = lists.find_lists(text, self.styles, self._read, self.length)
        if not found and self.number_names:
            named = self._by_names.finditer(text)
            found = [WrittenString(*each.span(), self.as_written(each.groups())) for each in named]
        return iter(found)

    def _read(self, run: lists.Run) -> WrittenString | None:
        count = len(run.genes)
        if count != self.length and not (abs(count - self.length) == 1 and self._may_be_miscounted(run)):
            return None
        is_long = count >= lists.LEAST_FOR_A_WRONG_LENGTH or (count > 2 and run.gap == lists.SPACE)
        genes = self.as_written(run.genes)
        strays = sum(map(bool, map(self.gene_flaw, genes.split(), range(self.length))))
        is_a_range = count == 2 and tuple(map(float, genes.split())) in self.bounds and not run.is_alone
        is_all_astray = strays == self.length > 2  # a row of some matrix, say
        is_something_else = strays > self._most_strays(run) or is_a_range or is_all_astray
        if is_something_else or not (run.is_set_off or is_long):
            return None
        return WrittenString(
            run.start, run.end, genes, run.cuts, Certainty.SURE if run.cuts else Certainty.UNLESS_DENIED
        )

    def _may_be_miscounted(self, run: lists.Run) -> bool:
        return self.length >= lists.LEAST_FOR_A_WRONG_LENGTH and (run.is_set_off or run.gap == lists.NOTHING)

    def _most_strays(self, run: lists.Run) -> int:
        """How many genes may be outside their bounds."""
        return 1 if run.is_bracketed or run.is_alone or self.length > 2 else 0

    def from_cells(self, cells: Sequence[Sequence[str]], headings: Sequence[str] | None) -> list[str] | None:
        """Any columns of numbers could be genes, so only their headings can say that they are."""
        if len(cells[0]) != self.length or (headings is not None and not self._are_gene_headings(headings)):
            return None
        is_full = [all(re.fullmatch(self.spelling, cell) for cell in row) for row in cells]
        texts = [
            f"({'; '.join(row)})" if full else " ".join(row).strip() for row, full in zip(cells, is_full, strict=True)
        ]
        return texts if any(is_full) else None

    def are_gene_names(self, labels: Sequence[str]) -> bool:
        return self.length > 1 and not all(map(str.isdigit, labels)) and self._are_gene_headings(labels)

    def _are_gene_headings(self, headings: Sequence[str]) -> bool:
        named = (rf"(?i)(?:.*[\W_])?{name}'*(?:[\s_].*)?" for name in self.name_patterns)
        numbered = (rf"(?i)(?:.*\b(?:gene?|[gxq]|col\w*|pos\w*)\.?[ _]?)?{at}" for at in range(1, self.length + 1))
        return len(headings) == self.length and any(
            all(map(re.fullmatch, each, headings)) for each in (named, numbered)
        )
