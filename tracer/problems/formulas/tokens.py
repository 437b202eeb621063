"""A formula's text cut into numbers, names and signs."""

import re
from collections.abc import Collection
from typing import NamedTuple
from unicodedata import normalize

from tracer.errors import InputError
from tracer.problems.formulas.puzzles import MATCHES
from tracer.problems.formulas.syntax import CONSTANTS, FUNCTIONS

KEYWORDS = ("if", "else", "and", "or", "not")
RESERVED_NAMES = (*FUNCTIONS, *KEYWORDS, "ones", "pi")  # but not e, which is a usual name for a coefficient
_SPELLINGS = {
    **dict.fromkeys("×·⋅∗", "*"),
    **dict.fromkeys("−–—", "-"),
    **{"**": "^", "÷": "/", "≤": "<=", "≥": ">=", "≠": "!=", "=": "==", "[": "(", "]": ")", "{": "(", "}": ")"},
}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_TEXT = "\"[^\"]+\"|'[^']+'|“[^”]+”"
_TOKEN = re.compile(
    rf"(?P<raised>⁻?[{_RAISED}]+)"
    rf"|(?P<text>{_TEXT})"
    r"|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    rf"|(?P<name>[^\W\d{_RAISED}][^\W{_RAISED}]*)"
    r"|(?P<sign>\*\*|[<>=!]=|[-+*/^%(),<>=|√×·⋅∗−–—÷≤≥≠\[\]{}])"
)
LEFT_SIDE = r"\s*\w+\s*\([\w\s,]*\)\s*=(?!=)"  # which people copy too, as in "f(x) = x^2"


class Token(NamedTuple):
    kind: str  # number, text, name, sign, raised or end
    text: str
    at: int


def words_in(source: str) -> list[str]:
    """The names in a formula that may not parse yet."""
    return re.findall(r"[^\W\d]\w*", re.sub(_TEXT, " ", source))


def refusal(source: str, at: int, problem: str) -> InputError:
    """An error that shows the formula with a caret under the place."""
    start = max(0, at - 40)
    shown = "".join(c if c.isprintable() else " " for c in source[start : at + 30])
    return InputError(f"at character {at + 1}: {problem}\n    {shown}\n    {' ' * (at - start)}^")


def tokenize(source: str, variables: Collection[str], functions: Collection[str]) -> list[Token]:
    at = 0
    if (head := re.match(LEFT_SIDE, source)) and head[0].split("(")[0].strip() not in (*functions, "ones"):
        at = head.end()
    tokens = []
    while at < len(source):
        if source[at].isspace():
            at += 1
            continue
        found = _TOKEN.match(source, at)
        if not found and source[at] in "\"'“" and MATCHES in functions:
            raise refusal(source, at, "text needs a letter or more, and a closing quotation mark. Add them.")
        if not found or (found.lastgroup == "text" and MATCHES not in functions):  # text is a row, or goes with one
            raise refusal(source, at, f"{source[at]!r} has no meaning in a formula. Remove it.")
        kind, text = str(found.lastgroup), found[0]
        if kind == "name":
            tokens += _names(text, at, variables, functions)
        elif kind == "raised":
            tokens.append(Token(kind, normalize("NFKC", text).replace("−", "-"), at))
        else:
            tokens.append(Token(kind, _SPELLINGS.get(text, text), at))
        at = found.end()
    return [*tokens, Token("end", "", len(source))]


def _names(text: str, at: int, variables: Collection[str], functions: Collection[str]) -> list[Token]:
    """One name, or several written side by side as in `3xy` or `bP`."""
    if text in variables:
        return [Token("name", text, at)]
    word = normalize("NFKC", text).replace("π", "pi")
    if word in KEYWORDS:
        return [Token("sign", word, at)]
    if word not in variables and word.lower() in (*functions, "pi", "ones"):
        return [Token("name", word.lower(), at)]
    parts: list[Token] = []
    rest = word
    while rest:
        starts = [name for name in (*variables, *CONSTANTS) if rest.startswith(name)]
        part = rest if rest in functions else max(starts, key=len, default="")
        # A doubled letter is a typing slip more often than a square.
        if not part or any(part == earlier.text for earlier in parts):
            return [Token("name", word, at)]
        parts.append(Token("name", part, at + len(word) - len(rest)))
        rest = rest[len(part) :]
    return parts
