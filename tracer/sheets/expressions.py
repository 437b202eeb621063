"""Find written arithmetic, such as `162 − 54 = 108`, and the figure that each piece of it claims to give."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise

from tracer.files.numbers import Number
from tracer.sheets.figures import Cell, Expression, Figure, Kind

# A cell is looked at as a skeleton, in which each figure or function is a run of one of these.
_NUMBER, _OTHER, _FUNCTION = "9§ƒ"
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_OPERATORS = "-+*/^×·⋅∗÷"
_ALLOWED = rf"[{_OPERATORS}{_NUMBER}{_FUNCTION}{_RAISED}π√()\[\]|, \n°]"
_EQUALS = re.compile(r"(?<![<>!=])(?:=(?![=>])|≈|≃|≅|~=?)")
_DOES_SOMETHING = re.compile(rf"[9)\]|π{_RAISED}]\s*[{_OPERATORS}(]|[{_FUNCTION}{_RAISED}√]|\|.*\||-\s*\(")
_FRACTION = re.compile(r"(?<![9/^*×])9+/9+(?![9/^*×(])")
# 2 + 0.5 (7 − 2) = 4.5. With no result after it, the bracket is a remark.
_SPACED_PRODUCT = re.compile(rf"([-+=] ?9+) (?=\([^(),]*9[^(),]*\){_ALLOWED}{{0,200}}[=≈])")
_LONG_SUM = re.compile(r"9+(?: ?\+ ?9+){3,}")
_ORDINAL_ENDING = re.compile(r"[eoa] [^\W\d]{3}")  # le 4e bit
_OF_A_PRICE = re.compile(r"\bRs\.?(?= ?[0-9])|(?<=[0-9])/([Mk]W-?hr?|hr?)\b")  # Rs 23.5/MWh is no quotient
_LONGEST = 2000


def _skeleton(cell: Cell, functions: Collection[str]) -> str:
    def function(word: re.Match[str]) -> str:
        name = word[0].lower()
        is_call = name in functions and re.match(r"\s?\(", word.string[word.end() :][:2])
        is_constant = name == "pi" or (name == "e" and word.string[word.end() :][:1] == "^")
        return (_FUNCTION if is_call else "π" if is_constant else "w") * len(name)

    unpriced = _OF_A_PRICE.sub(lambda found: " " * len(found[0]), cell.plain)
    parts = list(re.sub(r"[A-Za-z][A-Za-z0-9]*", function, unpriced))
    parts = ["w" if each.isdecimal() else each for each in parts]
    for figure in cell.figures:
        signed = figure.kind is Kind.NUMBER and parts[figure.start] == "-"
        filler = _NUMBER if figure.kind is Kind.NUMBER and not figure.is_spelled else _OTHER
        parts[figure.start + signed : figure.end] = filler * (figure.end - figure.start - signed)
    return _SPACED_PRODUCT.sub(r"\1×", "".join(parts))


def _is_whole(text: str) -> bool:
    """Whether it could be all of an expression."""
    depth = 0
    for at, sign in enumerate(text):
        depth += (sign in "([") - (sign in ")]")
        if depth < 0 or (sign == "," and (not depth or _FUNCTION not in text[:at])):
            return False
    has_loose_end = text[0] in _OPERATORS[1:] + _RAISED or text[-1] in _OPERATORS
    return not (depth or has_loose_end or text.count("|") % 2 or re.search(r"9\s+[9ƒ(]|\)\s+[9(]", text))


def _ending(skeleton: str, start: int, end: int) -> tuple[int, int] | None:
    """The longest stretch of numbers and signs that ends where this side of an equation does."""
    side = skeleton[start:end].rstrip()
    tail = re.match(f"{_ALLOWED}*", side[::-1][:_LONGEST])
    assert tail
    for at in range(len(side) - tail.end(), len(side)):
        before = side[:at].rstrip()
        is_start = side[at] not in " \n," and side[at - 1 : at] != side[at]
        if is_start and _is_whole(side[at:]):
            is_joined = before.endswith(tuple(_OPERATORS)) or re.match(r"[\w§)]", side[at - 1 : at])
            continues_a_name = side[at] == "-" and re.search(r"[\w§]$", before) and side[at + 1 : at + 2] == " "
            return None if is_joined or continues_a_name else (start + at, start + len(side))
    return None


def _beginning(skeleton: str, start: int, end: int) -> tuple[int, int] | None:
    """The same for the stretch that a side begins with."""
    found = re.compile(rf"\s*[$€£₹]?({_ALLOWED}{{0,{_LONGEST}}})").match(skeleton, start, end)
    assert found
    first, side = found.start(1), found[1]
    for length in range(len(side), 0, -1):
        text, rest = side[:length], skeleton[first + length : end]
        if text[-1] not in " \n," and rest[:1] != text[-1] and _is_whole(text):
            is_joined = re.match(r"\s*[+*/^×·÷]|\s*-\s*[w§]{1,2}\b|[w§](?!w)", rest)
            return None if is_joined else (first, first + length)
    return None


def _within(cell: Cell, span: tuple[int, int]) -> list[Figure]:
    return [figure for figure in cell.figures if span[0] <= figure.end - 1 < span[1]]


def _expression(cell: Cell, skeleton: str, span: tuple[int, int] | None) -> Expression | None:
    if span and _DOES_SOMETHING.search(skeleton[span[0] : span[1]]) and (operands := _within(cell, span)):
        return Expression(*span, operands)
    return None


def _give(result: Figure, expressions: list[Expression]) -> None:
    result.working += expressions
    for expression in expressions:
        for operand in expression.operands:
            operand.is_operand = True


def find_arithmetic(cell: Cell, functions: Collection[str]) -> None:
    if len(cell.figures) < 2 and not re.search(f"[{_OPERATORS}]|[0-9][A-Za-z]", cell.plain):
        return
    skeleton = _skeleton(cell, functions)
    signs = list(_EQUALS.finditer(skeleton))
    edges = [0, *(edge for sign in signs for edge in sign.span()), len(skeleton)]
    waiting: list[Expression] = []  # for the figure that ends their chain
    last: Figure | None = None
    for at, (start, end) in enumerate(zip(edges[::2], edges[1::2], strict=True)):
        first = _beginning(skeleton, start, end) if at else None
        fills_side = bool(first and not skeleton[first[1] : end].strip() and at < len(signs))
        if first and (opening := _expression(cell, skeleton, first)):
            if fills_side:
                waiting.append(opening)
                continue
            if last and not waiting and not _FRACTION.fullmatch(skeleton[first[0] : first[1]]):  # 1170 = 169 + …
                opening.is_remark = True
                _give(last, [opening])
        elif first and len(figures := _within(cell, first)) == 1:
            _give(figures[0], waiting)
        final = _ending(skeleton, start, end) if at < len(signs) else None
        closing = None if first and final and final[0] < first[1] else _expression(cell, skeleton, final)
        waiting = [closing] if closing else []
        last = next(iter(_within(cell, final)), None) if final and not closing else None
    _find_remarks(cell, skeleton)
    _join_fractions(cell, skeleton)
    for added in _LONG_SUM.finditer(skeleton):  # even with no result
        for figure in _within(cell, added.span()):
            figure.is_operand = True
    for figure in cell.figures:
        is_plain = figure.kind is Kind.NUMBER and not (figure.working or figure.is_spelled)
        figure.is_operand |= is_plain and not _ORDINAL_ENDING.match(figure.after) and _is_constant(figure, skeleton)


def join_working_to_results(row: Sequence[Cell], functions: Collection[str]) -> None:
    """A cell may hold nothing but working, such as 12+19+21, with its result in the next."""
    for cell, following in pairwise(row):
        if len(cell.figures) > 2 and len(following.figures) == 1 and following.figures[0].kind is Kind.NUMBER:
            skeleton = _skeleton(cell, functions)
            is_all_working = _beginning(skeleton, 0, len(skeleton)) == (0, len(skeleton))
            if is_all_working and (found := _expression(cell, skeleton, (0, len(skeleton)))):
                found.is_remark = True
                _give(following.figures[0], [found])


def _find_remarks(cell: Cell, skeleton: str) -> None:
    """Working in brackets after its result: 0.37 (0.11 + 0.26)."""
    for figure in cell.figures:
        remark = re.compile(rf"\s+\(({_ALLOWED}{{3,200}}?)\)(?!\s*=)").match(skeleton, figure.end)
        if remark and figure.kind is Kind.NUMBER and re.search(r"[+*/×]", remark[1]) and _is_whole(remark[1]):
            found = _expression(cell, skeleton, remark.span(1))
            if found and not figure.is_operand:
                found.is_remark = True
                _give(figure, [found])


def _join_fractions(cell: Cell, skeleton: str) -> None:
    """A fraction that is worked no further is one exact figure."""
    for found in _FRACTION.finditer(skeleton):
        parts = _within(cell, found.span())
        top, bottom = parts[0].whole, parts[-1].whole
        is_alone = not re.search(r"[-+]\s*$", skeleton[: found.start()][-4:])
        is_alone &= not re.match(r"\s*[-+]", skeleton[found.end() :][:4])
        if top is not None and bottom and is_alone and not any(part.is_operand for part in parts):
            parts[0].end, parts[0].numbers = parts[-1].end, [Number(top / bottom, 1e-9)]
            del parts[0].whole
            cell.figures.remove(parts[-1])


def _is_constant(figure: Figure, skeleton: str) -> bool:
    """Whether a number is part of a formula that has names in it, as in 3x or x^2."""
    before, after = skeleton[: figure.start][-5:], skeleton[figure.end :][:6]
    follows_a_sign = re.search(r"[w)²³]\s?[+*/^×·]\s?\(?$|(?<!w)w\s?-\s?$|[w²³]\s[-+]\s$(?<!www...)|\^$", before)
    return bool(
        follows_a_sign or re.match(r"[wπƒ](?!w)|\s?[*/^×·+]\s?\(?[wƒπ]|\^|\s-\s[w](?!w)|\sw(\^|[²³]|\s[-+])", after)
    )
