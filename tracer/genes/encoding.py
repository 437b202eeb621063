"""What the rest of the program may ask of a kind of gene.

A chromosome is text in the log and the tables, and a row of an array in the engine. `used` is always the set of
names that the problem's formulas mention, since a variable that none of them uses has no value worth showing.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, ClassVar, NamedTuple

import numpy as np

from tracer.errors import KeyProblem
from tracer.model.arrays import Floats, Genes, Shape
from tracer.model.scenario import Chromosome, GeneKind
from tracer.notation.question import Question
from tracer.notation.rules import Rule
from tracer.notation.table import Column, Marked
from tracer.notation.written import WrittenString

Value = float | str | list[float] | list[str]


class Sweep(NamedTuple):
    """Chromosomes along one axis, for drawing the fitness curve."""

    axis: str
    samples: list[str]
    position: Callable[[str], float]
    is_whole: bool = False  # the axis counts
    between: Callable[[str, str], list[str]] | None = None  # more samples, from one to another


CHROMOSOME = "chromosome"
CURVE_SAMPLES = 256


def places_name(variable: str) -> str:
    """Under this name a permutation also gives formulas each item's place in the scenario's list, from 1."""
    return f"places({variable})"


def check_range(low: float, high: float, key: str) -> None:
    if low >= high:
        raise KeyProblem(key, f"min {low:g} is not below max {high:g}. Correct or swap them.")


class HandStep(NamedTuple):
    """How one figure of a member follows from others, which are named by their roles."""

    rule: Rule
    inputs: tuple[str, ...] = (CHROMOSOME,)


class OtherDecoding(NamedTuple):
    """A way of decoding that people use, knowingly or not."""

    topic: str  # two on one topic never combine
    cause: str
    apply: Callable[[Any], "Encoding"]
    setting: str = ""  # that adopts it, after the section's name
    is_one_off: bool = True  # someone could do it for one member and not for the next


class Encoding(ABC):
    """How one problem's variables are laid out in a chromosome."""

    kind: ClassVar[GeneKind]
    plural: ClassVar[str]  # chromosomes of this kind hold *real numbers*
    gene: ClassVar[str]  # what one position is called
    lesson: ClassVar[str]
    separator: ClassVar[str] = ""  # between the genes of a chromosome's text
    trace_format: ClassVar[int]  # the first that can hold it

    @property
    @abstractmethod
    def length(self) -> int:
        """The number of genes."""

    @property
    @abstractmethod
    def shapes(self) -> dict[str, Shape]:
        """The variables, in their order."""

    # Drawn, held, read and written.

    @abstractmethod
    def draw(self, stream: np.random.PCG64, count: int) -> Genes:
        """`count` chromosomes. Each takes the same number of raw words, so it does not depend on `count`."""

    @abstractmethod
    def to_matrix(self, chromosomes: Sequence[str]) -> Genes: ...

    @abstractmethod
    def to_strings(self, population: Genes) -> list[str]: ...

    @abstractmethod
    def is_chromosome(self, text: str) -> bool: ...

    @property
    def requirement(self) -> str:
        """What `is_chromosome` asks, as in: this is not *a string of 5 bits*."""
        return f"a string of {self.length} {self.gene}s"

    @abstractmethod
    def given(self, entry: Chromosome, key: str) -> str:
        """The text of a chromosome that a scenario gives. Anything else is refused with the reason."""

    def split(self, chromosome: str) -> list[str]:
        return chromosome.split(self.separator) if self.separator else list(chromosome)

    def join(self, genes: Iterable[str]) -> str:
        return self.separator.join(genes)

    def shortened(self, chromosome: str) -> str:
        """One like it that is easier to work by hand."""
        return chromosome

    def shown(self, chromosome: str) -> str:
        """As a table's cell has it, in as many characters."""
        return chromosome

    def painted(self, chromosome: str, marks: str) -> Marked:
        """With one of `marks` over each gene."""
        if self.separator:
            marks = " ".join(mark * len(gene) for gene, mark in zip(self.split(chromosome), marks, strict=False))
        return Marked(self.shown(chromosome), marks)

    def place_in(self, parent: str, child: str, at: int) -> int:
        """From 0, where a parent holds the gene that it passed on to its child at `at`."""
        return at

    @property
    def text_width(self) -> int:
        """The room that a table keeps for a chromosome."""
        return self.length

    @property
    @abstractmethod
    def pattern_guide(self) -> str:
        """An example for `matcher`, with its meaning."""

    @abstractmethod
    def matcher(self, pattern: str) -> Callable[[str], object] | None:
        """A test for the chromosomes that a search word describes; None if the word is not such a pattern."""

    # Decoded.

    @abstractmethod
    def values(self, chromosome: str) -> dict[str, Value]:
        """Each variable's value; a list for a row."""

    @abstractmethod
    def inputs(self, population: Genes, used: Collection[str]) -> dict[str, Floats]:
        """The arrays that formulas need. The last axis runs over the members."""

    # Decoded by hand.

    @abstractmethod
    def numbers(self, chromosome: str) -> dict[str, float]:
        """The values that a hand table may give a column each."""

    @property
    @abstractmethod
    def number_names(self) -> list[str]:
        """The keys of `numbers`."""

    @abstractmethod
    def needs_chromosome(self, used: Collection[str]) -> bool:
        """Whether formulas need more than `numbers`."""

    @abstractmethod
    def inputs_by_hand(self, chromosome: str | None, numbers: Mapping[str, float]) -> dict[str, Any]:
        """Like `inputs` for one member, but from `numbers` as someone wrote them, wherever those serve."""

    @abstractmethod
    def columns(self, used: Collection[str]) -> list[Column]: ...

    @abstractmethod
    def cells(self, chromosome: str, used: Collection[str]) -> list[str]: ...

    @abstractmethod
    def working(self, chromosome: str, used: Collection[str]) -> list[str]: ...

    @abstractmethod
    def stated(self, chromosome: str, used: Collection[str]) -> list[str]:
        """The values without their working, each like `x = 13`."""

    @abstractmethod
    def remark(self, chromosome: str, used: Collection[str]) -> str | None:
        """Anything that formulas take from the chromosome besides its values."""

    @abstractmethod
    def description(self) -> list[tuple[str, str]]:
        """A label and a line for each variable."""

    @abstractmethod
    def instructions(self) -> list[str]:
        """What a worksheet must say for a student to decode a chromosome."""

    @abstractmethod
    def questions(self, chromosome: str, used: Collection[str]) -> list[Question]: ...

    @abstractmethod
    def sweep(self, best: str | None, used: Collection[str]) -> Sweep:
        """Along one variable, with the others held as in `best`."""

    # Marked on someone's sheet.

    @property
    @abstractmethod
    def widths(self) -> tuple[int, ...]:
        """The number of genes in each variable, since people may write those apart."""

    @property
    @abstractmethod
    def information(self) -> float:
        """The logarithm to base 2 of the number of chromosomes, which says how unlikely a chance match is."""

    @property
    def slip_information(self) -> float:
        """What it takes to say which gene has changed, and to what."""
        return math.log2(self.length)

    def is_readable(self, text: str) -> bool:
        """Whether work can go on from some written genes, even if they have a `flaw`."""
        return self.is_chromosome(text)

    def flaw(self, text: str) -> str | None:
        """Why readable genes are no chromosome."""
        return None

    @abstractmethod
    def constants(self) -> Iterator[float]:
        """The numbers that decoding by hand makes use of, such as a length and a divisor."""

    @abstractmethod
    def find_written(self, text: str) -> Iterator[WrittenString]:
        """The chromosomes in a line or a cell, however they are dressed."""

    @abstractmethod
    def from_cell(self, text: str, width: int | None = None) -> str | None:
        """A chromosome, or a part that wide, from a cell that a spreadsheet may have taken for a number."""

    def are_gene_names(self, labels: Sequence[str]) -> bool:
        """Whether they name the genes one by one, as x1 and x2 do."""
        return False

    @abstractmethod
    def from_cells(self, cells: Sequence[Sequence[str]], headings: Sequence[str] | None) -> list[str] | None:
        """One text for each row, if these neighbouring columns hold a chromosome between them.

        With no `headings`, something else has said that they do.
        """

    @abstractmethod
    def lost_in_spreadsheet(self, text: str) -> bool:
        """Whether a cell could be what is left of a chromosome that was stored as a number, too long to keep."""

    def differences(self, written: str, other: str) -> list[int]:
        """The places, from 0, at which some written genes are not those of another chromosome."""
        return [
            at for at, (own, due) in enumerate(zip(self.split(written), self.split(other), strict=True)) if own != due
        ]

    @abstractmethod
    def distance(self, one: str, other: str) -> int:
        """How many slips of the pen part two chromosomes."""

    @abstractmethod
    def hand_steps(self) -> dict[str, HandStep]:
        """By role, each after those that it takes. There is a `value:NAME` for each of `number_names`."""

    @abstractmethod
    def other_decodings(self) -> Iterator[OtherDecoding]: ...

    def column(self, role: str, heading: str, derived: bool = True) -> Column:
        """A column of whole chromosomes."""
        return Column(role, heading, "genes", derived, self.text_width)
