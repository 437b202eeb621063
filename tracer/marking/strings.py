"""Which of the things that look like chromosomes are meant as such, by the words beside them."""

import re
from collections.abc import Iterator

from tracer.genes.bits.written import find_bit_strings
from tracer.genes.encoding import Encoding
from tracer.marking import words
from tracer.notation.written import Certainty, WrittenString

_LOOK_BACK = 60
_IS_CALLED = re.compile(r"[^\W\d][(\[]$")  # the list in f(2, 3) is what the fitness is of
_A_DISTRIBUTION = re.compile(r"(?<![^\W\d])([NU𝒩]|(?i:normal|uniform|gauss\w*|rand\w*)) ?[(\[]$")
_IN_CAPITALS = re.compile(r"[A-Z]+( [A-Z]+)+")
_NAMES_A_MEMBER = re.compile(
    r"(?i)(?<![^\W\d])([pco]_?[0-9]+'*|(parent|child|offspring|chromosome) ?[0-9ab]*'*)\s*[=:]\s*$"
)


def strings_in(encoding: Encoding, text: str, heading: str = "") -> Iterator[WrittenString]:
    """`heading` is that of the text's column."""
    found = [each for each in encoding.find_written(text) if is_meant(encoding.kind, each, text, heading)]
    if encoding.kind != "bit" and words.string_role(heading or text[:_LOOK_BACK].partition("1")[0]) == "mask":
        return iter(list(find_bit_strings(text, (encoding.length,))) or found)
    return iter(found)


def is_meant(kind: str, found: WrittenString, text: str, heading: str = "") -> bool:
    before = text[max(found.start - _LOOK_BACK, 0) : found.start]
    is_in_a_title = _IN_CAPITALS.fullmatch(text) and len({*map(len, text.split())}) > 1 and words.is_quantity(text)
    if (kind == "letter" and is_in_a_title) or (kind in ("integer", "real") and _A_DISTRIBUTION.search(before)):
        return False
    if found.certainty is Certainty.SURE:
        return True
    if kind == "letter":
        return not words.is_of_a_table(found.genes)
    if found.certainty is Certainty.ONLY_IF_SAID:
        is_all_of_its_cell = not (before + text[found.end :]).strip("() ")
        ends_a_line = _NAMES_A_MEMBER.search(before) and not re.match(r"\s*[-+*/×(]", text[found.end :])
        return bool(ends_a_line) or (is_all_of_its_cell and words.heads_chromosomes(heading))
    return bool(_IS_CALLED.search(before)) or not words.is_another_list(before if before.strip(" ([{<") else heading)
