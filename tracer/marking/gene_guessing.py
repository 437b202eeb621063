"""The kind of gene that a sheet's chromosomes have, told from their looks alone."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from string import ascii_lowercase, ascii_uppercase
from typing import Any, NamedTuple

from tracer.genes import lists
from tracer.marking import words
from tracer.marking.strings import is_meant
from tracer.model.scenario import GeneKind
from tracer.notation.written import Certainty, WrittenString

_BITS = re.compile(
    r"(?<![\w.^/#])(?<![0-9],)"
    r"(?:[01](?: (?:\| )?[01]){2,}|[01]+(?: ?\| ?[01]+)*(?: [01]{3,})*)"
    r"(?![\w%/^]|[.,][0-9](?![01]{2}))"
)
_GAPS = (lists.SPACE, lists.COMMA, lists.SEMICOLON, lists.DASH, lists.ARROW)
_STYLES = (
    *((gene, gap) for gene in ("[0-9]{1,3}", "[A-Za-z]") for gap in _GAPS),
    *((r"-?[0-9]{1,9}(?:\.[0-9]{1,20})?", gap) for gap in _GAPS[:3]),
    (r"-?[0-9]{1,9}(?:,[0-9]{1,20})?", lists.SEMICOLON),
    *((gene, lists.NOTHING) for gene in ("[0-9]", "[A-Z_]", "[a-z_]")),
)
# Two parents and a child, or a mutant with its source and one more. Fewer lists of a length may be a coincidence.
_LEAST_STRINGS = 3
_SHORTEST_ORDER = 4
_SHORTEST_RUN_TOGETHER = 5
_LONGEST_TEXT = 2_000
_MOST_TEXTS = 3_000
# For genes whose range nobody has stated. It is wide enough for any hand calculation.
_NO_BOUND = 10**6


class Guess(NamedTuple):
    kind: GeneKind
    length: int
    strings: int  # that were found
    variable: dict[str, Any]  # the keys of one variable that holds them, but for its count
    example: str

    @property
    def in_words(self) -> str:
        if self.kind == "permutation":
            items = self.variable["of"]
            return f"permutations of {', '.join(map(str, items if len(items) <= 12 else [*items[:3], '…', items[-1]]))}"
        nouns = {"bit": "bits", "integer": "whole numbers", "real": "real numbers", "letter": "letters"}
        return f"{self.length} {nouns[self.kind]}"


def usual_bit_length(texts: Sequence[str]) -> int | None:
    """Of the strings of 0s and 1s in these texts. A spreadsheet may have made some shorter, but none longer."""
    found = _bit_strings(texts)
    lengths = Counter(len(each) for each in found if len(each) > 3 or (len(each) == 3 and each[0] == "0"))
    with_zeros = Counter(len(each) for each in found if len(each) > 2 and each[0] == "0")
    enough = [length for length, count in lengths.items() if count >= max(lengths.values()) / 2]
    if not enough or sum(lengths.values()) < 2:
        return None
    return max(enough, key=lambda length: (length in with_zeros, length))


def _bit_strings(texts: Sequence[str]) -> list[str]:
    return [re.sub("[^01]", "", each) for text in texts for each in _BITS.findall(text)]


def guess_genes(texts: Sequence[str]) -> Guess | None:
    """The kind of which there are most strings of one length. Masks are bits too, so bits must be the most by far."""
    by_length: dict[tuple[int, bool], list[lists.Run]] = {}
    for run in (run for text in texts[:_MOST_TEXTS] if len(text) < _LONGEST_TEXT for run in _runs(text)):
        by_length.setdefault((len(run.genes), run.genes[0][-1].isdigit()), []).append(run)
    guesses = [guess for runs in by_length.values() if (guess := _guess(runs))]
    best = max(guesses, key=lambda each: each.strings * min(each.length, _SHORTEST_ORDER), default=None)
    if length := usual_bit_length(texts):
        own = [each for each in _bit_strings(texts) if len(each) == length]
        if not best or len(own) >= best.strings * (0.5 if best.length == length else 0.25):
            return Guess("bit", length, len(own), {}, next(iter(own), ""))
    return best


def _runs(text: str) -> Iterator[lists.Run]:
    taken: list[lists.Run] = []
    runs = (run for gene, gap in _STYLES for run in lists.runs_in(text, gene, gap) if _is_like_a_chromosome(run))
    for run in sorted(runs, key=lambda run: run.start - run.end):
        if all(run.end <= other.start or other.end <= run.start for other in taken):
            taken.append(run)
            is_closed = (
                len(run.genes) > _SHORTEST_ORDER and run.genes[0] == run.genes[-1] and _is_an_order(run.genes[1:])
            )
            yield run._replace(genes=run.genes[:-1]) if is_closed and run.gap in (lists.DASH, lists.ARROW) else run


def _is_like_a_chromosome(run: lists.Run) -> bool:
    genes, is_set_off = "".join(run.genes), run.is_bracketed or bool(run.cuts)
    if not genes.strip("01"):
        return False
    if run.gap == lists.NOTHING and not run.cuts:
        is_like_a_word = genes.isalpha() and (words.is_of_a_table(genes) or (genes.islower() and not run.is_bracketed))
        if len(genes) < _SHORTEST_RUN_TOGETHER or is_like_a_word or (genes.isdigit() and not _is_no_number(run)):
            return False
    elif not is_set_off and len(run.genes) < _SHORTEST_ORDER:
        return False
    found = WrittenString(run.start, run.end, genes, run.cuts, Certainty.SURE if run.cuts else Certainty.UNLESS_DENIED)
    return is_meant("", found, run.text)


def _is_no_number(run: lists.Run) -> bool:
    """Five digits are an ordinary number, unless they are an order."""
    return len(run.genes) > _SHORTEST_RUN_TOGETHER or _is_an_order(run.genes)


def _is_an_order(genes: Sequence[str]) -> bool:
    if len({*genes}) < len(genes) or len(genes) < _SHORTEST_ORDER:
        return False
    if not all(gene.isdigit() for gene in genes):
        return all(gene.isalpha() for gene in genes)
    return max(map(int, genes)) - min(map(int, genes)) == len(genes) - 1


def _guess(runs: Sequence[lists.Run]) -> Guess | None:
    length, genes = len(runs[0].genes), [gene for run in runs for gene in run.genes]
    typical = next((run for run in runs if run.gap != lists.NOTHING), runs[0])  # and not some word of a title
    example = typical.text[typical.start : typical.end]
    orders = Counter(frozenset(run.genes) for run in runs if _is_an_order(run.genes)).most_common(1)
    if orders and orders[0][1] >= max(len(runs) / 2, 2):
        items = sorted(int(each) if each.isdigit() else each for each in orders[0][0])
        return Guess("permutation", length, len(runs), {"kind": "permutation", "of": items}, example)
    if len({tuple(run.genes) for run in runs}) < _LEAST_STRINGS - any(run.is_bracketed or run.cuts for run in runs):
        return None
    if not genes[0][-1].isdigit():
        cases = (letters for letters in (ascii_uppercase, ascii_lowercase) if {*letters} & {*genes})
        alphabet = "".join(cases) + " " * ("_" in genes)
        return Guess("letter", length, len(runs), {"kind": "letter", "alphabet": alphabet}, example)
    if not any(run.is_bracketed or run.cuts or run.gap == lists.NOTHING for run in runs):
        return None  # rows of a table that only spaces hold together
    if sum(not gene.lstrip("-").isdigit() for gene in genes) > len(genes) / 4:
        return Guess("real", length, len(runs), {"kind": "real", "min": -_NO_BOUND, "max": _NO_BOUND}, example)
    are_digits = any(run.gap == lists.NOTHING for run in runs)
    bounds = {"min": 0, "max": 9} if are_digits else {"min": -_NO_BOUND, "max": _NO_BOUND}
    return Guess("integer", length, len(runs), {"kind": "integer", **bounds}, example)
