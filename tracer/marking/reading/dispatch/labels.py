"""What a heading, or the left side of an equation, calls a figure of a dispatch."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from tracer.marking import words
from tracer.sheets.figures import Cell, Figure, folded

LAMBDA, STEP, OUTPUT = "lambda", "step", "output"
# Figures that are given, not worked.
COUNTER, BRACKET, DEMAND, COEFFICIENT = "counter", "bracket", "demand", "coefficient"

_LAMBDA = r"(?:λ|lamb?da|\blam\b|\blmb?d)"
_DELTA = r"(?:δ|del(?:ta)? ?|\bd ?)"
_BY = r"[d∂δ] ?"
_LOSS = rf"(?:{words.LOSS}|\bp ?l\b|\bpv\b)"
_DEMAND = r"(?:demand|load|\bp ?[dr]\b|\bd\b|\blast\b|bedarf|carga|charge|beban)"
_TOTAL = r"(?:\btot|\bsum|\bsom+[ae]|σ|gen|gesamt|jumlah|toplam|suppl|сумм|总|合计|\bp ?[gt]\b|p ?g?1 ?\+ ?p ?g?2)"
_INCREMENTAL = rf"(?:\bi[cf]\b|\bif?c ?\d|\bifc\b|{_BY}[cfk]\w* ?/ ?{_BY}p|increment|marginal|grenzkost)"
_FACTOR = r"(?:\bl ?[\di]?\b|\bpf|penal)"
# The first that matches counts.
_KINDS = (
    (
        "slope",
        rf"{_BY}p\w* ?/ ?{_BY}({_LAMBDA}|l\b)|slope|^gradient$|sensitiv|1 ?/ ?\(? ?2 ?\*? ?[a-zγ]|pendiente|pente",
    ),
    (STEP, rf"{_DELTA}{_LAMBDA}|correc|korrektur|change (in|of) {_LAMBDA}|{_LAMBDA} (step|change)"),
    (LAMBDA, rf"{_LAMBDA}\)?$"),
    (COEFFICIENT, r"coef|\bb ?(0|[0-9]{2}|ii)\b|\bbase"),
    ("penalised", rf"{_FACTOR}.*{_INCREMENTAL}|{_INCREMENTAL}.*([x×*·] ?{_FACTOR}|/ ?\(1 ?-)|penali[sz]ed"),
    ("incremental-loss", rf"^(?!1 ?[-/]).*({words.INCREMENTAL_LOSS})"),
    ("penalty-factor", rf"{words.PENALTY_FACTOR}|^penalty$"),
    (
        BRACKET,
        rf"^({_LAMBDA} ?)?\(?(low(er)?|high(er)?|upper|lo|hi|min|max|inf|sup|left|right)\b|{_LAMBDA} ?[lhu]\b",
    ),
    (LAMBDA, rf"{_LAMBDA}(?! ?[-+*/×])|^mid(point)?$"),
    ("incremental", _INCREMENTAL),
    (
        "error",
        rf"{_DELTA}p|erro|erre|^err?\b|mismatch|resid|balanc|bilan|short|defi[cz]it|surplus|excess|\bdiff?e?r?|[εϵ]|\beps",
    ),
    ("error", rf"abweich|fehl|ecart|desaj|desv|selisih|误差|невязк|{_DEMAND}.*-|-.*{_DEMAND}"),
    ("needed", rf"{_DEMAND} ?\+ ?{_LOSS}|{_LOSS} ?\+ ?{_DEMAND}|required|needed"),
    ("delivered", rf"receiv|deliver|\bnet[oat]*\b|{_TOTAL}.*- ?{_LOSS}"),
    ("loss", _LOSS),
    ("cost", r"cost|co[uû]t|custo|kosten|fuel|biaya|maliyet|成本|^[cfk] ?(\d+|t|tot\w*)?( ?\(.*)?$"),
    (DEMAND, _DEMAND),
    ("total", _TOTAL),
    (COUNTER, r"^(k|n|i|j|no\.?|nr\.?|#|it\.?)$|^(itera|iter\b|trial|guess|step|try|schritt|paso|essai|attempt|row)"),
)
_OF_ONE_UNIT = ("slope", "penalised", "incremental-loss", "penalty-factor", "incremental", "cost")
_UNIT = r"p ?\{?g?|g|u|gen(?:erator)?|unit|plant|output|power|station|grupo|unidad|block"
_NUMBERED_OUTPUT = re.compile(rf"(?:^|[\s(])(?:{_UNIT}) ?\{{?([0-9]{{1,3}})(?![0-9.,])")
# The 10 of `C = 10 + 2P` only opens a formula, and that of `10..85` a range.
_GOES_ON = re.compile(r"\s*([-+*/×^]\s*(?!MW|hr?\b)[\w(]|[Pλ]\w{0,3}\b(?!\s*=)|\.\.)|\(")
_OF_A_PROBLEM = re.compile(
    r"(?<![^\W\d])P\w{0,3}(\^|\*\*|²)|[0-9] ?[*·]? ?P\w{0,3}\b(?!\s*[=:≈])|(<=?|≤).{1,12}(<=?|≤)|\((λ|lambda) ?-"
)
_MEASURES = re.compile(r"[(\[][^()\[\]]*(mw|p\.? ?u\.?|/ ?hr?|\$|€|₹|\brs)[^()\[\]]*[)\]]|,? ?\b(in )?mw\b")
# The number of the trial, as in P1(2), P1^(2) or λ⁽²⁾.
_TRIAL_NUMBER = re.compile(r"\^? ?[({\[]+ ?([0-9]{1,2}|k( ?[-+] ?1)?) ?[)}\]]+|\^[0-9]{1,2}\b(?<!\^2)")
_CLAUSE_BREAK = re.compile(
    r"[;→⇒|]|[-=]>|[,.:] |\s{2,}|\b(?:so|and|then|gives?|giving|hence|thus|with|und|also|y|et)\b"
)
_STATES = re.compile(r"(?:[=≈≃≅]|(?<![0-9]):|\b(?:is|of|are))\s*(?:[$€£₹]|Rs\.?)?\s*\+?$")
_LONGEST_NAME = 7  # in words. Those before are the rest of a sentence
# As in `35.1 MW P2`, where no sign parts one result from the name of the next.
_RESULT_THEN_NAME = re.compile(r"\s*-?[1-9][0-9.,]* (?:(?:MW|\S*/MWh) )?(?!MW|p\.?u\b|\S*/)([^\W\d][\w ()]{0,20})")


class Label(NamedTuple):
    name: str  # as it is written, tidied
    kind: str | None = None
    unit: int | None = None  # from 0


def label_of(text: str, unit_names: Sequence[str]) -> Label:
    plain = folded(text[-120:]).replace("∆", "δ").replace("∑", "σ").replace("−", "-").replace("–", "-")
    name = " ".join(_TRIAL_NUMBER.sub("", _MEASURES.sub("", plain)).replace("_", " ").strip(" *`-•:").split())
    if re.search(r"[0-9][.,][0-9]", name):  # a side of an equation, with its coefficients
        return Label(name, COEFFICIENT)
    name = " ".join(name.split()[-_LONGEST_NAME:])
    kind = next((kind for kind, pattern in _KINDS if re.search(pattern, name)), None)
    unit = _unit_in(name, unit_names)
    is_one_output = unit is not None and not re.search(r"\w ?[-+/] ?\w+\d|σ|\btot|\bsum", name)
    if kind in (None, "total") and is_one_output:
        return Label(name, OUTPUT, unit)
    if kind not in _OF_ONE_UNIT or re.search(r"σ|\btot|\bsum|\+", name):
        return Label(name, kind)
    number = re.search(r"(?<![0-9/(])([0-9]{1,3})(?![0-9/])|(?<=[a-z])([0-9]{1,3})", name)
    at = int(number[0]) - 1 if number and unit is None else unit
    return Label(name, kind, at if at is not None and 0 <= at < len(unit_names) else None)


def _unit_in(name: str, unit_names: Sequence[str]) -> int | None:
    """By its own name, as in `P_North`, or else by its number."""
    for at, own in enumerate(folded(each).replace("_", " ") for each in unit_names):
        if not own.isdigit() and re.search(rf"(?:^|\W|^p ?){re.escape(own)}(?!\w)", name):
            return at
    number = _NUMBERED_OUTPUT.search(name)
    return int(number[1]) - 1 if number and 1 <= int(number[1]) <= len(unit_names) else None


def name_in_its_line(figure: Figure) -> str | None:
    """The left side of the equation that it ends. None if nothing says that it is the value of anything."""
    text = figure.cell.plain[max(figure.start - 400, 0) : figure.start]
    states = _STATES.search(text)
    if not states or re.search(r"[<>≤≥!]=?\s*$", text) or _GOES_ON.match(figure.after):
        return None
    sides = re.split(r"(?<![<>!])[=≈≃≅](?!>)", text[: states.start()])
    for at in range(len(sides) - 1, -1, -1):
        if at and (named := _RESULT_THEN_NAME.fullmatch(sides[at])):
            return named[1]
        *earlier, last = _CLAUSE_BREAK.split(_outside_brackets(sides[at]).rstrip())
        if (earlier and re.search(r"[^\W\d]", last)) or at == 0:
            return sides[at].rstrip()[len(sides[at].rstrip()) - len(last) :]
    return None


def is_a_trials_number(figure: Figure) -> bool:
    """As the 2 of `P1(2) =` is."""
    opens = re.search(r"\w\^?[({]+$", figure.cell.plain[: figure.start][-5:])
    return figure.whole is not None and bool(opens and re.match(r"[)}]+\s*[=≈]", figure.after))


def words_before(figure: Figure) -> str:
    """In its own clause, for a figure that stands in a sentence."""
    return _CLAUSE_BREAK.split(figure.caption)[-1]


def _outside_brackets(text: str) -> str:
    """As long as `text`. A comma inside brackets parts no clauses."""
    return re.sub(r"\([^()]*\)", lambda found: "_" * len(found[0]), text)


def states_the_problem(line: Cell, unit_names: Sequence[str]) -> bool:
    """It gives a unit's cost or its limits, and no output."""
    names = filter(None, (name_in_its_line(each) for each in line.figures if each.number and not each.is_operand))
    return bool(_OF_A_PROBLEM.search(line.plain)) and all(label_of(each, unit_names).kind != OUTPUT for each in names)
