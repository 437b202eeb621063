"""Orders of some items, such as the cities of a tour. An array holds each item's place in the scenario's list."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tracer.errors import KeyProblem, excerpt
from tracer.genes import lists
from tracer.genes.direct import Direct, Stretch
from tracer.genes.encoding import places_name
from tracer.model.arrays import Floats, Genes
from tracer.model.scenario import ProblemSection
from tracer.notation.figures import either
from tracer.notation.written import Certainty, WrittenString

_ITEM = re.compile(r"\w(?:[\w.']|-(?=\w)){0,39}")
_MOST_NAMED = 12


@dataclass(frozen=True)
class Permutations(Direct):
    items: tuple[str, ...]
    are_numbers: bool

    kind = "permutation"
    plural = "permutations"
    lesson = "A chromosome is an order of the items, with each of them once."

    @classmethod
    def of(cls, section: ProblemSection) -> "Permutations":
        (name, variable), *others = section.variables.items()
        if others:
            raise KeyProblem(
                f"problem.variables.{others[0][0]}", "a permutation is the whole chromosome. Keep one variable."
            )
        listed = variable.of if isinstance(variable.of, list) else list(range(1, (variable.of or 0) + 1))
        items, key = tuple(map(str, listed)), f"problem.variables.{name}.of"
        if len(items) < 2:
            raise KeyProblem(key, "an order needs two items or more. List them all.")
        for at, item in enumerate(items, 1):
            if not _ITEM.fullmatch(item):
                raise KeyProblem(
                    f"{key}[{at}]",
                    f'"{excerpt(item)}" cannot be told from its neighbours in a chromosome. Use a number from 0, or a '
                    "word of up to 40 letters, like New_York.",
                )
        if twice := [item for item, count in Counter(items).items() if count > 1]:
            raise KeyProblem(key, f"{twice[0]} is listed twice. Remove one.")
        return cls((Stretch(name, 0, len(items)),), items, all(isinstance(each, int) for each in listed))

    @property
    def name(self) -> str:
        return self.variables[0].name

    @cached_property
    def places(self) -> dict[str, int]:
        return {item: at for at, item in enumerate(self.items)}

    def draw(self, stream: np.random.PCG64, count: int) -> Genes:
        return stream.random_raw((count, self.length)).argsort(axis=1, kind="stable")

    def to_matrix(self, chromosomes: Sequence[str]) -> Genes:
        places = list(map(self.places.__getitem__, " ".join(chromosomes).split()))
        return np.array(places, np.intp).reshape(len(chromosomes), self.length)

    @cached_property
    def _spellings(self) -> Genes:
        """Each item and a space, padded with zero bytes to a width that NumPy copies quickly."""
        spelled = [f"{item} ".encode() for item in self.items]
        return np.array(spelled, f"S{1 << (max(map(len, spelled)) - 1).bit_length()}")

    def to_strings(self, population: Genes) -> list[str]:
        # Every order of the items is as long as any other, so the text is cut by counting.
        text, width = self._spellings.take(population).tobytes().translate(None, b"\0").decode(), self.text_width
        return [text[at : at + width] for at in range(0, len(text), width + 1)]

    @cached_property
    def text_width(self) -> int:
        return len(" ".join(self.items))

    def is_chromosome(self, text: str) -> bool:
        return len(text) == self.text_width and self.places.keys() == set(text.split(" "))

    def from_text(self, gene: str) -> str | None:
        gene = str(int(gene)) if self.are_numbers and re.fullmatch("[0-9]{1,18}", gene) else gene
        return gene if _ITEM.fullmatch(gene) else None

    def typed_genes(self, text: str) -> list[str]:
        return super().typed_genes(re.sub(r"-*>|[–→]" if self._has_hyphens else r"[-–>→]", " ", text))

    @cached_property
    def _has_hyphens(self) -> bool:
        """Then a hyphen is part of a name, like Aix-en-Provence, and parts no items."""
        return any("-" in item for item in self.items)

    @cached_property
    def has_one_character_genes(self) -> bool:
        return all(len(item) == 1 for item in self.items)

    @property
    def refusal(self) -> str:
        return "is not a permutation"

    def flaw(self, text: str) -> str | None:
        counts = Counter(self.split(text))
        if not (missing := [item for item in self.items if item not in counts]):
            return None
        twice = [f"{item} is repeated" for item, count in counts.items() if count > 1 and item in self.places]
        strangers = [f"{item} is not one of the items" for item in counts if item not in self.places]
        faults = ", ".join([*twice, *strangers][:_MOST_NAMED])
        return f"{faults}, and there is no {either(missing[:_MOST_NAMED])}"

    def place_in(self, parent: str, child: str, at: int) -> int:
        return parent.split().index(child.split()[at])

    def may_hold(self, gene: str) -> bool:
        return gene in self.places

    def value_of(self, gene: str) -> Any:
        return int(gene) if self.are_numbers else gene

    def number_of(self, gene: str) -> float:
        """A named item is its place in the list."""
        return math.nan if gene not in self.places else int(gene) if self.are_numbers else self.places[gene] + 1

    @cached_property
    def _numbers(self) -> Floats:
        return np.array(list(map(self.number_of, self.items)), np.float64)

    def inputs(self, population: Genes, used: Collection[str]) -> dict[str, Floats]:
        found = {places_name(self.name): population.T + 1.0} if places_name(self.name) in used else {}
        return found | {self.name: self._numbers.take(population.T)} if self.name in used else found

    def inputs_by_hand(self, chromosome: str | None, numbers: Mapping[str, float]) -> dict[str, Any]:
        places = [self.places.get(gene, math.nan) + 1 for gene in self.split(chromosome or "")]
        return super().inputs_by_hand(chromosome, numbers) | {places_name(self.name): places}

    def description(self) -> list[tuple[str, str]]:
        items = self.items if self.length <= 2 * _MOST_NAMED else (*self.items[:_MOST_NAMED], "…", self.items[-1])
        return [(f"Variable {self.name}", f"an order of the items {', '.join(items)}")]

    @cached_property
    def information(self) -> float:
        return math.lgamma(self.length + 1) / math.log(2)

    @property
    def slip_information(self) -> float:
        return math.log2(self.length) + 0.5  # one slip often moves two items

    # On someone's sheet.

    @cached_property
    def _styles(self) -> list[tuple[str, str]]:
        """Any item of the same look is let in, so that a stranger is crossed and not passed over."""
        look = next((each for each in ("[0-9]", "[A-Z]", "[a-z]") if self._all_match(each)), None)
        gaps = (lists.SPACE, lists.COMMA, lists.SEMICOLON, lists.DASH, lists.ARROW, lists.WIDE_SPACE)
        if self._all_match("[0-9]+"):
            gene = "[0-9]{1,6}"
        else:
            names = (re.escape(item).replace("_", "[_ ]") for item in sorted(self.items, key=len, reverse=True))
            gene = look or "|".join(names)
        styles = [(gene, gap) for gap in gaps if gap != lists.DASH or not self._has_hyphens]
        return styles + ([(look, lists.NOTHING)] if look and self.length > 2 else [])

    def _all_match(self, pattern: str) -> bool:
        return all(re.fullmatch(pattern, item) for item in self.items)

    def find_written(self, text: str) -> Iterator[WrittenString]:
        return iter(lists.find_lists(text, self._styles, self._read, self.length))

    def _read(self, run: lists.Run) -> WrittenString | None:
        if abs(len(run.genes) - self.length) > 2:
            return None
        run = self._without_the_way_home(
            run._replace(genes=[self.from_text(g.replace(" ", "_")) or g for g in run.genes])
        )
        count, known = len(run.genes), len(self.places.keys() & set(run.genes))
        is_set_off = run.is_set_off
        is_miscounted = abs(count - self.length) == 1 and self.length >= lists.LEAST_FOR_A_WRONG_LENGTH and is_set_off
        # Cutting two parents and joining the pieces repeats many items, so any number may be repeated.
        strangers = sum(gene not in self.places for gene in run.genes)
        is_like_one = strangers <= 1 and known > self.length / 2 and (is_set_off or known >= self.length - 2)
        if not is_like_one or (count != self.length and not is_miscounted):
            return None
        is_sure = run.cuts or run.gap in (lists.DASH, lists.ARROW)
        certainty = Certainty.SURE if is_sure else Certainty.UNLESS_DENIED
        return WrittenString(run.start, run.end, " ".join(run.genes), run.cuts, certainty)

    def _without_the_way_home(self, run: lists.Run) -> lists.Run:
        """A tour may be written with its first city again at the end, or from a depot that is no item."""
        first, *rest = run.genes
        is_a_route = run.gap in (lists.DASH, lists.ARROW)
        if first not in self.places and self.places.keys() >= {*rest[: self.length]} and len(rest) >= self.length:
            is_from_a_depot = rest[self.length :] == [first] or (is_a_route and len(rest) == self.length)
            return (
                run._replace(genes=rest[: self.length], cuts=tuple(cut - 1 for cut in run.cuts))
                if is_from_a_depot
                else run
            )
        if len(rest) != self.length:
            return run
        if first == rest[-1]:
            return run._replace(genes=run.genes[:-1])
        if is_a_route:  # it ends in the wrong city, so of its two ends the one that is repeated counts
            return run._replace(genes=[first if first in rest[:-1] else rest[-1], *rest[:-1]])
        if run.gap == lists.SPACE and not run.is_bracketed and re.search(r"[^\W\d] $", run.text[: run.start]):
            # The first is a name, as in `Parent 2 4 1 3 2`.
            return run._replace(start=run.start + len(first) + 1, genes=rest, cuts=tuple(cut - 1 for cut in run.cuts))
        return run
