"""Bit strings as a kind of gene."""

import re
import sys
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tracer.errors import InputError, KeyProblem
from tracer.genes.bits import arrays, by_hand, written
from tracer.genes.bits.segments import Segment, SegmentRow
from tracer.genes.encoding import CURVE_SAMPLES, Encoding, HandStep, OtherDecoding, Sweep, Value, check_range
from tracer.model.arrays import Floats, Genes, Shape
from tracer.model.scenario import Chromosome, ProblemSection
from tracer.notation.figures import short, typed, written_row
from tracer.notation.question import Question
from tracer.notation.table import Column
from tracer.notation.written import WrittenString

# A longer row would push the fitness off any screen or page, so its values stand in the working alone.
_MOST_COLUMNS_OF_A_ROW = 12
_MOST_QUESTIONS = 3


def _has_columns(variable: Segment | SegmentRow) -> bool:
    if isinstance(variable, Segment):
        return True
    return variable.count <= _MOST_COLUMNS_OF_A_ROW and not variable.first.is_bare_bit


def _counts_ones(used: Collection[str]) -> bool:
    return any(name.partition("(")[0] == "ones" for name in used)


def _ones(bits: Genes) -> Floats:
    return bits.sum(axis=1, dtype=np.uint16).astype(np.float64)  # type: ignore[no-any-return]


@dataclass(frozen=True)
class BitStrings(Encoding):
    variables: tuple[Segment | SegmentRow, ...]

    kind = "bit"
    plural = "bits"
    gene = "bit"
    trace_format = 1
    lesson = "A chromosome is a string of bits that stands for one answer."

    @classmethod
    def of(cls, section: ProblemSection) -> "BitStrings":
        variables: list[Segment | SegmentRow] = []
        length = 0
        for name, each in section.variables.items():
            key = f"problem.variables.{name}"
            assert each.bits
            if (each.min is None) != (each.max is None):
                raise KeyProblem(key, "give both min and max to scale the variable, or neither for a plain integer.")
            bounds = None if each.min is None or each.max is None else (each.min, each.max)
            if bounds:
                check_range(*bounds, key)
            first = Segment(name, length, each.bits, bounds, section.divisor == "2^n", section.coding == "gray")
            variables.append(first if each.count is None else SegmentRow(first, each.count))
            length = variables[-1].end
        return cls(tuple(variables))

    @cached_property
    def length(self) -> int:
        return self.variables[-1].end

    @cached_property
    def shapes(self) -> dict[str, Shape]:
        return {variable.name: variable.shape for variable in self.variables}

    @cached_property
    def segments(self) -> list[Segment]:
        return [segment for variable in self.variables for segment in variable.segments]

    @cached_property
    def listed(self) -> list[Segment]:
        """The segments that may have columns of their own."""
        return self._shown(self.shapes)

    def _shown(self, used: Collection[str]) -> list[Segment]:
        shown = (variable for variable in self.variables if variable.name in used and _has_columns(variable))
        return [segment for variable in shown for segment in variable.segments]

    def changed(self, change: Callable[[Segment], Segment]) -> "BitStrings":
        return BitStrings(tuple(variable.changed(change) for variable in self.variables))

    def draw(self, stream: np.random.PCG64, count: int) -> Genes:
        return arrays.from_words(stream.random_raw(count * arrays.words_for(self.length)), self.length)

    def to_matrix(self, chromosomes: Sequence[str]) -> Genes:
        return arrays.to_matrix(chromosomes, self.length)

    def to_strings(self, population: Genes) -> list[str]:
        return arrays.to_strings(population)

    def is_chromosome(self, text: str) -> bool:
        return len(text) == self.length and not text.strip("01")

    def given(self, entry: Chromosome, key: str) -> str:
        parts = entry if isinstance(entry, str) else (each if isinstance(each, str) else typed(each) for each in entry)
        text = "".join(parts).replace(" ", "")
        arrays.check_bits(text, self.length, key)
        return text

    @property
    def pattern_guide(self) -> str:
        return "1*0***** (* is either bit)"

    def matcher(self, pattern: str) -> Callable[[str], object] | None:
        if not re.fullmatch("[01*?]+", pattern):
            return None
        if len(pattern) != self.length:
            raise InputError(
                f"The pattern has {len(pattern)} places, and a chromosome has {self.length}. Fill it out with *."
            )
        return re.compile(re.sub("[*?]", ".", pattern)).match

    def values(self, chromosome: str) -> dict[str, Value]:
        return {variable.name: variable.value(chromosome) for variable in self.variables}

    def inputs(self, population: Genes, used: Collection[str]) -> dict[str, Floats]:
        found = {"ones": _ones(population)} if "ones" in used else {}
        for variable in self.variables:
            bits = population[:, variable.start : variable.end]
            if variable.name in used:
                found[variable.name] = variable.decode(bits)
            if f"ones({variable.name})" in used:
                found[f"ones({variable.name})"] = _ones(bits)
        return found

    def numbers(self, chromosome: str) -> dict[str, float]:
        return {segment.name: segment.value(chromosome) for segment in self.listed}

    @cached_property
    def number_names(self) -> list[str]:
        return [segment.name for segment in self.listed]

    def needs_chromosome(self, used: Collection[str]) -> bool:
        return _counts_ones(used) or any(each.name in used and not _has_columns(each) for each in self.variables)

    def inputs_by_hand(self, chromosome: str | None, numbers: Mapping[str, float]) -> dict[str, Any]:
        found: dict[str, Any] = {"ones": chromosome.count("1")} if chromosome else {}
        for variable in self.variables:
            if _has_columns(variable):
                figures = [numbers[segment.name] for segment in variable.segments]
                found[variable.name] = figures if variable.shape else figures[0]
            elif chromosome:
                found[variable.name] = variable.value(chromosome)
            if chromosome:
                found[f"ones({variable.name})"] = variable.part(chromosome).count("1")
        return found

    def columns(self, used: Collection[str]) -> list[Column]:
        columns = []
        for segment in self._shown(used):
            if segment.bounds:
                heading = "Integer" if len(self.segments) == 1 else f"Integer {segment.name}"
                columns.append(Column(f"integer:{segment.name}", heading))
            columns.append(Column(f"value:{segment.name}", segment.symbol, width=9 if segment.bounds else 0))
        return columns

    def cells(self, chromosome: str, used: Collection[str]) -> list[str]:
        cells = []
        for segment in self._shown(used):
            integer = segment.integer(chromosome)
            cells += [str(integer), short(segment.scale(integer))] if segment.bounds else [str(integer)]
        return cells

    def working(self, chromosome: str, used: Collection[str]) -> list[str]:
        variables = [variable for variable in self.variables if variable.name in used]
        if len(variables) > 1 and all(isinstance(each, Segment) and each.is_bare_bit for each in variables):
            return [", ".join(self.stated(chromosome, used))]
        lines = []
        for variable in variables:
            if not variable.shape or not variable.segments[0].is_bare_bit:
                lines += [segment.working(chromosome) for segment in variable.segments[:_MOST_COLUMNS_OF_A_ROW]]
            if not _has_columns(variable):
                lines += self.stated(chromosome, {variable.name})
        return lines

    def stated(self, chromosome: str, used: Collection[str]) -> list[str]:
        variables = (variable for variable in self.variables if variable.name in used)
        return [f"{variable.symbol} = {written_row(variable.value(chromosome))}" for variable in variables]

    def remark(self, chromosome: str, used: Collection[str]) -> str | None:
        return f"{chromosome} has {chromosome.count('1')} ones" if _counts_ones(used) else None

    def description(self) -> list[tuple[str, str]]:
        return [(f"Variable {variable.symbol}", variable.description()) for variable in self.variables]

    def instructions(self) -> list[str]:
        is_scaled = any(segment.bounds for segment in self.segments)
        is_gray = any(segment.gray for segment in self.segments)
        gray = "Undo the Gray code first: the first bit stays, and each next is the binary bit before it XOR its own."
        return [gray] * is_gray + ["A value is min + integer/divisor × (max − min)."] * is_scaled

    def questions(self, chromosome: str, used: Collection[str]) -> list[Question]:
        wide = [segment for segment in self._shown(used) if segment.width > 1]
        return [_question(segment, chromosome) for segment in wide[:_MOST_QUESTIONS]]

    def sweep(self, best: str | None, used: Collection[str]) -> Sweep:
        valued = [segment for each in self.variables if each.name in used for segment in each.segments]
        widest = max(valued, key=lambda segment: segment.width, default=None)
        if widest is None or (widest.width == 1 and self.length > 1):
            # Single bits and counts of ones have no axis of their own.
            only_counted = widest is None and len(self.variables) == 1
            counts = range(0, self.length + 1, 1 + self.length // CURVE_SAMPLES) if only_counted else ()
            samples = ["1" * count + "0" * (self.length - count) for count in counts]
            return Sweep("number of ones", samples, lambda chromosome: chromosome.count("1"), True)
        held = best or "0" * self.length

        def spread(low: int, high: int) -> list[str]:
            integers = sorted({low + (high - low) * at // (CURVE_SAMPLES - 1) for at in range(CURVE_SAMPLES)})
            return [held[: widest.start] + widest.bits_of(integer) + held[widest.end :] for integer in integers]

        return Sweep(
            widest.symbol + (" (others as in the best member)" if len(valued) > 1 else ""),
            spread(0, 2**widest.width - 1),
            lambda chromosome: float(widest.value(chromosome)),
            between=lambda low, high: spread(widest.integer(low), widest.integer(high)),
        )

    @cached_property
    def widths(self) -> tuple[int, ...]:
        return tuple(segment.width for segment in self.segments)

    @property
    def information(self) -> float:
        return self.length

    def constants(self) -> Iterator[float]:
        for width in {*self.widths, self.length}:
            yield from (width, 2**width - 1, 2**width) if width <= sys.float_info.mant_dig else (width,)

    def find_written(self, text: str) -> Iterator[WrittenString]:
        return written.find_bit_strings(text, self.widths)

    def from_cell(self, text: str, width: int | None = None) -> str | None:
        return written.with_zeros_restored(text, width or self.length)

    def from_cells(self, cells: Sequence[Sequence[str]], headings: Sequence[str] | None) -> list[str] | None:
        return written.joined_cells(cells, self.widths)

    def lost_in_spreadsheet(self, text: str) -> bool:
        return written.is_cut_short(text, self.length)

    def distance(self, one: str, other: str) -> int:
        return (int(one, 2) ^ int(other, 2)).bit_count()

    def hand_steps(self) -> dict[str, HandStep]:
        return by_hand.steps(self.listed)

    def other_decodings(self) -> Iterator[OtherDecoding]:
        return by_hand.other_decodings(self.segments)


def _question(segment: Segment, chromosome: str) -> Question:
    name = segment.symbol
    where = f" as {segment.part(chromosome)}" if segment.width < len(chromosome) else ""
    hint = "Each bit is worth twice the one on its right, and the last is worth 1."
    if segment.gray:
        where += " in Gray code"
        hint = f"Undo the Gray code first: each bit is the one before it XOR its own. {hint}"
    if segment.bounds:
        where += f", from {short(segment.bounds[0])} to {short(segment.bounds[1])} with divisor {segment.divisor}"
        hint += f" Then {name} = min + integer/divisor × (max − min)."
    text = [f"Chromosome {chromosome} holds {name}{where}.", f"What is {name}?"]
    return Question(text, hint, f"value:{segment.name}")


def as_bit_strings(encoding: Encoding) -> BitStrings:
    """For work that only has a meaning on bits."""
    if not isinstance(encoding, BitStrings):
        raise InputError(f"this needs chromosomes of bits, and these hold {encoding.plural}.")
    return encoding
