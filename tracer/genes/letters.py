"""Letters of an alphabet as a kind of gene. An array holds their code points, and so does a formula."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from unicodedata import combining, normalize

import numpy as np

from tracer.errors import KeyProblem, excerpt
from tracer.genes import lists
from tracer.genes.direct import Independent, stretches_of
from tracer.genes.encoding import Value
from tracer.model.arrays import Floats, Genes, Places
from tracer.model.scenario import ProblemSection
from tracer.notation.figures import counted
from tracer.notation.written import Certainty, WrittenString

_VISIBLE_SPACES = "_␣·□"
_BEFORE_A_STRING = re.compile(r"(?:^|[=:→>×+(,;&|0-9]|\s{2}|\b[A-Z]'*|\bx)\s*$")
_AFTER_A_STRING = re.compile(r"\s*(?:$|[-=→×+(),;.&|0-9]|\s\S|x\s)")


def _alphabet(name: str, typed: str) -> str:
    key, alphabet = f"problem.variables.{name}.alphabet", normalize("NFC", typed)
    for letter in alphabet:
        if not letter.isprintable() or combining(letter):
            raise KeyProblem(key, f"{letter!r} cannot stand alone in a line of text. Remove it.")
    if len({*alphabet}) < len(alphabet):
        twice = next(letter for at, letter in enumerate(alphabet) if letter in alphabet[:at])
        raise KeyProblem(key, f"'{twice}' is listed twice. Remove one.")
    if len(alphabet) < 2:
        raise KeyProblem(key, 'list every letter that a gene may be, at least two, like "abc ".')
    return alphabet


@dataclass(frozen=True)
class Letters(Independent):
    alphabets: tuple[str, ...]  # for each gene

    kind = "letter"
    plural = "letters"
    gene = "letter"
    separator = ""
    lesson = "A chromosome is a string of letters that stands for one answer."

    @classmethod
    def of(cls, section: ProblemSection) -> "Letters":
        variables = section.variables.items()
        rows = ([_alphabet(name, each.alphabet or "")] * (each.count or 1) for name, each in variables)
        return cls(stretches_of(section), tuple(alphabet for row in rows for alphabet in row))

    @cached_property
    def _letters(self) -> str:
        """Of every alphabet, one after another."""
        return "".join(dict.fromkeys(self.alphabets))

    @cached_property
    def _table(self) -> tuple[Genes, Places, Places]:
        """`_letters` as code points, and for each gene where its alphabet starts and how long it is."""
        starts = {alphabet: self._letters.index(alphabet) for alphabet in {*self.alphabets}}
        where, sizes = zip(*((starts[each], len(each)) for each in self.alphabets), strict=True)
        return self.from_values(list(self._letters)), np.array(where), np.array(sizes)

    def at_random(self, draws: Floats, positions: Places) -> Genes:
        points, starts, sizes = self._table
        return points[starts[positions] + (draws * sizes[positions]).astype(np.intp)]

    def range_of(self, at: int) -> str:
        return self.alphabets[at]

    def gene_flaw(self, gene: str, at: int) -> str | None:
        return None if gene in self.alphabets[at] else f"letter {at + 1} is '{gene}', which is not in the alphabet"

    def to_values(self, genes: Genes) -> list[Any]:
        return list(map(chr, genes.tolist()))

    def from_values(self, values: Sequence[Any]) -> Genes:
        return np.array(list(map(ord, values)), np.uint32)

    def to_matrix(self, chromosomes: Sequence[str]) -> Genes:
        return np.array(chromosomes, f"U{self.length}").view(np.uint32).reshape(len(chromosomes), self.length)

    def to_strings(self, population: Genes) -> list[str]:
        return np.ascontiguousarray(population).view(f"U{self.length}").ravel().tolist()  # type: ignore[no-any-return]

    @cached_property
    def _spaces(self) -> str:
        """What people write for a space, if the alphabet has one."""
        return "".join(each for each in _VISIBLE_SPACES if " " in self._letters and each not in self._letters)

    def shown(self, chromosome: str) -> str:
        """A space at either end of a cell could not be seen, and would be lost."""
        return chromosome.replace(" ", self._spaces[:1] or " ")

    def from_text(self, gene: str) -> str | None:
        return None if len(gene) != 1 else " " if gene in self._spaces else gene

    def typed_genes(self, text: str) -> list[str]:
        return list(normalize("NFC", text))

    def may_hold(self, gene: str) -> bool:
        return gene in self._letters

    def value_of(self, gene: str) -> str:
        return gene

    def number_of(self, gene: str) -> float:
        return ord(gene)

    def values(self, chromosome: str) -> dict[str, Value]:
        return {each.name: chromosome[each.places] for each in self.variables}

    def description(self) -> list[tuple[str, str]]:
        return [
            (
                f"Variable {each.name}",
                f'{counted(each.count or 1, "letter")} from "{excerpt(self.shown(self.alphabets[each.start]), 200)}"',
            )
            for each in self.variables
        ]

    def instructions(self) -> list[str]:
        return [f"Write {self._spaces[0]} for a space."] if self._spaces else []

    @cached_property
    def information(self) -> float:
        return sum(math.log2(len(alphabet)) for alphabet in self.alphabets)

    # On someone's sheet, where they must be told from the words around them.

    @cached_property
    def _spelling(self) -> str:
        """One letter. A letter of the same case is let in too, so that a stranger is crossed and not passed over."""
        own = re.escape(self._letters.replace(" ", "").replace("|", "") + self._spaces)
        return f"[{own}{'A-Z' * bool(re.search('[A-Z]', own))}{'a-z' * bool(re.search('[a-z]', own))}]"

    def find_written(self, text: str) -> Iterator[WrittenString]:
        styles = [(self._spelling, gap) for gap in (lists.NOTHING, lists.SPACE, lists.COMMA, lists.DASH)]
        found = lists.find_lists(text, styles, self._read, self.length)
        return iter(self._with_spaces(text) or found if " " in self._letters else found)

    def _read(self, run: lists.Run) -> WrittenString | None:
        genes = "".join(self.from_text(gene) or gene for gene in run.genes)
        is_set_off = run.is_bracketed or bool(run.cuts) or run.gap != lists.NOTHING
        is_miscounted = abs(len(genes) - self.length) == 1 and self.length >= lists.LEAST_FOR_A_WRONG_LENGTH
        if len(genes) != self.length and not (is_miscounted and run.cuts):
            return None
        if sum(letter not in self._letters for letter in genes) > 1:
            return None
        stands_apart = _BEFORE_A_STRING.search(run.text[: run.start][-8:]) and _AFTER_A_STRING.match(run.text, run.end)
        is_like_a_word = genes.isalpha() and (genes.islower() or genes.istitle())
        if not (is_set_off or stands_apart or not is_like_a_word):
            return None
        is_sure = is_set_off or not genes.isalpha()
        return WrittenString(
            run.start, run.end, genes, run.cuts, Certainty.SURE if is_sure else Certainty.UNLESS_DENIED
        )

    def _with_spaces(self, text: str) -> list[WrittenString]:
        """Where a space is a gene, only quotation marks or the edges of a cell can show where a string ends."""
        quoted = re.finditer(r"\"([^\"]+)\"|“([^”]+)”|(?<!\w)'([^']+)'", text)
        found = []
        for start, end in [each.span(each.lastindex or 0) for each in quoted] or [(0, len(text))]:
            parts = text[start:end].split("|")
            genes = "".join(self.from_text(letter) or letter for letter in "".join(parts))
            if self.is_chromosome(genes):
                cuts = tuple(len("".join(parts[:at])) for at in range(1, len(parts)))
                is_sure = start > 0 or bool(cuts) or (" " not in text[start:end].strip() and not genes.isalpha())
                found.append(
                    WrittenString(start, end, genes, cuts, Certainty.SURE if is_sure else Certainty.UNLESS_DENIED)
                )
        return found
