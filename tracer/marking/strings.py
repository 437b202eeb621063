"""Which of the things that look like chromosomes are meant as such, by the words beside them."""

import re
from collections.abc import Iterator

from tracer.genes.bits.written import find_bit_strings
from tracer.genes.encoding import Encoding
from tracer.marking import words
from tracer.notation.written import Certainty, WrittenString
from tracer.sheets.figures import folded

_LOOK_BACK = 60
_IS_CALLED = re.compile(r"[^\W\d][(\[]$")  # the list in f(2, 3) is what the fitness is of
_A_DISTRIBUTION = re.compile(r"(?<![^\W\d])([NU𝒩]|(?i:normal|uniform|gauss\w*|rand\w*)) ?[(\[]$")
_STATES_THE_PROBLEM = re.compile(
    r"(?i)(an order of( the items)?|letters? from|matches\([^()]*,|\btarget( word| string| phrase)?( is)?"
    r"|objetivo( es)?)[\s:=\"'“]*$"
)
_BEFORE_A_SEED = re.compile(r"(?i)\b(exercise|seed:?) $")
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


def _is_something_else(kind: str, text: str, before: str, heading: str) -> bool:
    """However much it looks like a chromosome."""
    if _STATES_THE_PROBLEM.search(before) or words.heads_draws(heading):
        return True
    if kind == "letter":
        return bool(_IN_CAPITALS.fullmatch(text)) and len({*map(len, text.split())}) > 1 and words.is_quantity(text)
    are_members_numbers = folded(heading) == "contestants" and re.fullmatch(r"[0-9]+(, [0-9]+)+", text)
    return bool(are_members_numbers or (kind != "permutation" and _A_DISTRIBUTION.search(before)))


def is_meant(kind: str, found: WrittenString, text: str, heading: str = "") -> bool:
    before = text[max(found.start - _LOOK_BACK, 0) : found.start]
    if _BEFORE_A_SEED.search(before) or (kind != "bit" and _is_something_else(kind, text, before, heading)):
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
