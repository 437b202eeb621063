"""Tables that books write as numbered equations: `v1 = (0110)`, `v2 = (1011)`, and so on."""

import re
from itertools import groupby, pairwise
from typing import NamedTuple
from unicodedata import normalize

from tracer.files.numbers import readings

_NAME = r"([^\W\d][^\d=:|,;\t]{0,20}?)\[?(\d{1,4})\]?(['′]*(?: ?\))?)"
_EQUATION = re.compile(rf"{_NAME}\s*[=:](?:.*=)?\s*([^=]+?)[.,;]?")
_NEXT_EQUATION = re.compile(rf"(?<=[\d)\]W%])[,;]?\s+(?={_NAME.replace('{0,20}?', '{0,9}?')}\s*=)")


class _Equation(NamedTuple):
    heading: str
    number: str
    value: str


def _equations(line: str) -> list[_Equation]:
    """Empty unless the whole line is such equations."""
    if len(line) > 600 or not re.search("[=:]", line):
        return []
    text = normalize("NFKC", line).strip().lstrip("-*• ")
    cuts = [0, *(gap.end() for gap in _NEXT_EQUATION.finditer(text)), len(text)]
    found = []
    for start, end in pairwise(cuts):
        parts = _EQUATION.fullmatch(text[start:end].strip())
        if not parts or not (readings(parts[4]) or re.fullmatch(r"[(\[]?[01][01 |]+[)\]]?", parts[4])):
            return []
        # "eval(v1) = f(6.08, 5.65) = 26.02" also says what the variables were taken to be.
        call = re.search(r"=\s*\w+\(([-−\d., ]+)\)\s*=", parts[0])
        arguments = enumerate(re.split(", ?", call[1]) if call else (), 1)
        found += [_Equation(f"argument {place}", parts[2], value) for place, value in arguments]
        found.append(_Equation(parts[1].strip(" _") + parts[3], parts[2], parts[4]))
    return found


def take_equations(lines: list[str]) -> list[tuple[int, list[str]]]:
    """Rows for each run of such lines, which are blanked in `lines`: a column for each name, a row for each number."""
    rows: list[tuple[int, list[str]]] = []
    for is_run, group in groupby(enumerate(map(_equations, lines)), lambda pair: bool(pair[1])):
        run = list(group) if is_run else []
        cells = {(each.number, each.heading): each.value for _, found in run for each in found}
        first_lines = {each.number: at + 1 for at, found in reversed(run) for each in reversed(found)}
        if len(first_lines) < 2 or len(cells) < sum(len(found) for _, found in run):
            continue
        headings = list(dict.fromkeys(heading for _, heading in cells))
        if len(headings) > 50:
            continue
        rows.append((run[0][0] + 1, ["No.", *headings]))
        for index in sorted(first_lines, key=int):
            rows.append(
                (max(first_lines[index], rows[-1][0]), [index, *(cells.get((index, each), "") for each in headings)])
            )
        for at, _ in run:
            lines[at] = ""
    return rows
