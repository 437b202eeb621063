"""What the kinds of gene have in common in which a gene is itself the value, so that there is nothing to decode."""

import math
import re
from abc import abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tracer.chance import fractions
from tracer.errors import InputError, KeyProblem, excerpt
from tracer.genes.encoding import Encoding, HandStep, OtherDecoding, Sweep, Value
from tracer.model.arrays import Floats, Genes, Places, Shape
from tracer.model.scenario import Chromosome, ProblemSection
from tracer.notation.figures import counted, in_full
from tracer.notation.question import Question
from tracer.notation.table import Column
from tracer.notation.written import is_one_string

_EITHER = ("*", "?")


@dataclass(frozen=True)
class Stretch:
    """The genes of one variable."""

    name: str
    start: int
    count: int | None  # None for a single gene, which is no row

    @property
    def places(self) -> slice:
        return slice(self.start, self.start + (self.count or 1))

    @property
    def gene_names(self) -> list[str]:
        return [f"{self.name}[{at}]" for at in range(1, self.count + 1)] if self.count else [self.name]


def stretches_of(section: ProblemSection) -> tuple[Stretch, ...]:
    found: list[Stretch] = []
    for name, variable in section.variables.items():
        found.append(Stretch(name, found[-1].places.stop if found else 0, variable.count))
    return tuple(found)


@dataclass(frozen=True)
class Direct(Encoding):
    """A gene is text in a chromosome, a number in an array, and a *value* in [given], the log and the API."""

    variables: tuple[Stretch, ...]

    gene = "gene"
    separator = " "
    trace_format = 3

    # Particular to each kind.

    @abstractmethod
    def from_text(self, gene: str) -> str | None:
        """One gene as a chromosome has it, from any way of typing it; None if it is no gene of this kind at all."""

    @abstractmethod
    def value_of(self, gene: str) -> Any: ...

    @abstractmethod
    def number_of(self, gene: str) -> float:
        """What a formula takes it for."""

    @abstractmethod
    def flaw(self, text: str) -> str | None: ...

    # The same for all.

    @cached_property
    def length(self) -> int:
        return int(self.variables[-1].places.stop)

    @cached_property
    def shapes(self) -> dict[str, Shape]:
        return {each.name: (each.count,) if each.count else () for each in self.variables}

    @cached_property
    def gene_names(self) -> list[str]:
        return [name for variable in self.variables for name in variable.gene_names]

    def is_readable(self, text: str) -> bool:
        genes = self.split(text)
        return len(genes) == self.length and all(self.from_text(gene) == gene for gene in genes)

    def is_chromosome(self, text: str) -> bool:
        return self.is_readable(text) and not self.flaw(text)

    def typed_genes(self, text: str) -> list[str]:
        """The genes of a chromosome or a pattern, as someone typed it."""
        genes = re.findall(r"[^\s,;|()\[\]]+", text)
        return list("".join(genes)) if len(genes) != self.length and self.has_one_character_genes else genes

    @property
    def has_one_character_genes(self) -> bool:
        """Then people leave out the spaces."""
        return False

    def given(self, entry: Chromosome, key: str) -> str:
        typed = self.typed_genes(entry) if isinstance(entry, str) else list(map(as_text, entry))
        quoted = f'"{excerpt(entry if isinstance(entry, str) else self.join(typed))}"'
        if len(typed) != self.length:
            has = counted(len(typed), self.gene)
            raise KeyProblem(key, f"{quoted} has {has}, but a chromosome has {self.length}. Correct it.")
        genes = [self.from_text(gene) or "" for gene in typed]
        if "" in genes:
            stranger = excerpt(typed[genes.index("")])
            raise KeyProblem(key, f"{quoted} holds '{stranger}', but its genes must be {self.plural}. Correct it.")
        if flaw := self.flaw(self.join(genes)):
            raise KeyProblem(key, f"{quoted} {self.refusal}: {flaw}. Correct it.")
        return self.join(genes)

    @property
    def requirement(self) -> str:
        return f"a chromosome of this problem, such as '{excerpt(self.example)}'"

    @property
    def refusal(self) -> str:
        return "is no chromosome of this problem"

    @property
    def pattern_guide(self) -> str:
        genes = self.split(self.shown(self.example))
        return f'"{self.join([genes[0], *["*"] * min(self.length - 1, 7)])}" (* is any {self.gene})'

    @cached_property
    def example(self) -> str:
        return self.to_strings(self.draw(np.random.PCG64(0), 1))[0]

    def matcher(self, pattern: str) -> Callable[[str], object] | None:
        """A pattern with fewer genes than a chromosome may stand anywhere in it."""
        typed = self.typed_genes(pattern)
        wanted = [gene if gene in _EITHER else self.from_text(gene) for gene in typed]
        if not wanted or not all(gene in _EITHER or (gene and self.may_hold(gene)) for gene in wanted):
            return None
        if len(wanted) > self.length:
            raise InputError(f"The pattern has {len(wanted)} places, and a chromosome has {self.length}. Shorten it.")

        def matches(chromosome: str) -> bool:
            genes = self.split(chromosome)
            windows = (genes[at:] for at in range(self.length - len(wanted) + 1))
            return any(all(map(self._fits, wanted, window)) for window in windows)

        return matches

    def may_hold(self, gene: str) -> bool:
        return True

    def _fits(self, wanted: Any, gene: str) -> bool:
        return wanted in _EITHER or wanted == gene

    def variety(self, population: Genes) -> list[float]:
        """For each position, from 0 where all the members agree, up to 1."""
        return [1 - np.unique_counts(column).counts.max().item() / len(column) for column in population.T]

    def values(self, chromosome: str) -> dict[str, Value]:
        values = list(map(self.value_of, self.split(chromosome)))
        return {each.name: values[each.places] if each.count else values[each.start] for each in self.variables}

    def inputs(self, population: Genes, used: Collection[str]) -> dict[str, Floats]:
        columns = population.T.astype(np.float64, order="C")
        return {each.name: columns[each.places] if each.count else columns[each.start] for each in self.variables}

    def numbers(self, chromosome: str) -> dict[str, float]:
        return {}

    @property
    def number_names(self) -> list[str]:
        return []

    def needs_chromosome(self, used: Collection[str]) -> bool:
        return not self.number_names

    def inputs_by_hand(self, chromosome: str | None, numbers: Mapping[str, float]) -> dict[str, Any]:
        figures = list(numbers.values()) or list(map(self.number_of, self.split(chromosome or "")))
        return {each.name: figures[each.places] if each.count else figures[each.start] for each in self.variables}

    def columns(self, used: Collection[str]) -> list[Column]:
        return []

    def cells(self, chromosome: str, used: Collection[str]) -> list[str]:
        return []

    def working(self, chromosome: str, used: Collection[str]) -> list[str]:
        return [", ".join(stated)] if (stated := self.stated(chromosome, used)) else []

    def stated(self, chromosome: str, used: Collection[str]) -> list[str]:
        """Nothing where the chromosome is one variable, and so says it already."""
        genes = self.split(self.shown(chromosome))
        named = (each for each in self.variables if each.name in used and len(self.variables) > 1)
        return [f"{each.name} = {self.join(genes[each.places])}" for each in named]

    def remark(self, chromosome: str, used: Collection[str]) -> str | None:
        return None

    def instructions(self) -> list[str]:
        return []

    def questions(self, chromosome: str, used: Collection[str]) -> list[Question]:
        return []

    def sweep(self, best: str | None, used: Collection[str]) -> Sweep:
        return Sweep("genes unlike the best member's", [], lambda each: self.distance(each, best or each), True)

    @cached_property
    def widths(self) -> tuple[int, ...]:
        return (self.length,)

    @property
    def slip_information(self) -> float:
        return math.log2(self.length) + self.information / self.length

    def constants(self) -> Iterator[float]:
        yield self.length

    def from_cell(self, text: str, width: int | None = None) -> str | None:
        return None

    def from_cells(self, cells: Sequence[Sequence[str]], headings: Sequence[str] | None) -> list[str] | None:
        if len(cells[0]) != self.length:
            return None
        joined = [self.join(row) if all(row) else " ".join(filter(None, row)) for row in cells]
        rows = [text for text, row in zip(joined, cells, strict=True) if all(row) and self._is_whole(text)]
        is_right = [not self.flaw(next(self.find_written(text)).genes) for text in rows]
        return joined if sum(is_right) > len(cells) / 2 else None

    def _is_whole(self, text: str) -> bool:
        return is_one_string(text, self.find_written) and self.is_readable(next(self.find_written(text)).genes)

    def lost_in_spreadsheet(self, text: str) -> bool:
        return False

    def distance(self, one: str, other: str) -> int:
        return len(self.differences(one, other))

    def hand_steps(self) -> dict[str, HandStep]:
        return {}

    def other_decodings(self) -> Iterator[OtherDecoding]:
        return iter(())


@dataclass(frozen=True)
class Independent(Direct):
    """Each gene takes any value of its own range, whatever the others have."""

    @abstractmethod
    def at_random(self, draws: Floats, positions: Places) -> Genes:
        """A gene for each of `positions`, from a fraction each."""

    @abstractmethod
    def gene_flaw(self, gene: str, at: int) -> str | None:
        """Why it cannot stand at that position, from 0."""

    @abstractmethod
    def range_of(self, at: int) -> object: ...

    @abstractmethod
    def to_values(self, genes: Genes) -> list[Any]: ...

    @abstractmethod
    def from_values(self, values: Sequence[Any]) -> Genes: ...

    @property
    def are_genes_alike(self) -> bool:
        return len({self.range_of(each.start) for each in self.variables}) == 1

    def draw(self, stream: np.random.PCG64, count: int) -> Genes:
        return self.at_random(fractions(stream.random_raw((count, self.length))), np.arange(self.length))

    def flaw(self, text: str) -> str | None:
        return next(filter(None, map(self.gene_flaw, self.split(text), range(self.length))), None)


def as_text(value: object) -> str:
    return in_full(value) if isinstance(value, int | float) else str(value)
