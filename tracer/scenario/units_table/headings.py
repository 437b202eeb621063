"""What a heading stands for, as books and papers write it."""

import re
from enum import IntEnum
from functools import cache
from typing import NamedTuple
from unicodedata import normalize

from tracer.errors import InputError
from tracer.problems.dispatch.polynomials import OUTPUT
from tracer.problems.formulas.syntax import FUNCTIONS
from tracer.problems.formulas.tokens import KEYWORDS, LEFT_SIDE, words_in
from tracer.scenario.units_table.columns import LIMITS, NAME, RANGE, START, ZONES, column_name, formula_columns
from tracer.scenario.units_table.markup import GREEK, plain
from tracer.scenario.units_table.scales import scale_of

LONGEST_HEADING = 120  # characters; anything longer is prose

_OF_POWER = (
    r"(?:p|g|i|j|mw|kw|gw|pu|in|of|power|output|gen|generation|generating|generator|unit|real|active|operating|"
    r"limits?|bounds?|capacity|cap|load|loading|level|stable|technical|poten[ct]ia|puissance|leistung)*"
)
_OF_RAMPS = r"(?:i|j|mw|h|hr|per|hour|in|rates?|limits?|max|maximum)*"
_OF_ZONES = r"(?:\d|i|mw|in|of|operating|operation|limits?|bounds?|lower|low|lo|upper|high|hi|up|min|max|from|to|"
_OF_ZONES += r"start|end|lb|ub|l|u|h|proh?ibidas?|interdites?)*"
_ROLES = {
    "Pmin": rf"{_OF_POWER}(?:min|minim(?:um|[ao]|ale?)|lower|low|lb){_OF_POWER}",
    "Pmax": rf"{_OF_POWER}(?:max|maxim(?:um|[ao]|ale?)|upper|high|ub){_OF_POWER}",
    RANGE: rf"{_OF_POWER}(?:limits|range|bounds|min{_OF_POWER}(?:to)?p?i?max){_OF_POWER}",
    START: r"(?:p[gi]{0,2}(?:0|o|init|initial|prev|previous)i?|(?:initial|previous|starting|prior)(?:hour)?"
    r"(?:power|output|generation|mw|p|p0|pi0)+)(?:mw)?",
    "UR": rf"{_OF_RAMPS}(?:ur|ru|rup|(?:ur)?up(?:ward)?ramp(?:ing)?|ramp(?:ing)?{_OF_RAMPS}up|uprate)"
    rf"{_OF_RAMPS}(?:ur)?",
    "DR": rf"{_OF_RAMPS}(?:dr|rd|rdn|(?:dr)?down(?:ward)?ramp(?:ing)?|ramp(?:ing)?{_OF_RAMPS}(?:down|dn)|downrate)"
    rf"{_OF_RAMPS}(?:dr)?",
    ZONES: rf"(?:(?:prohibited|forbidden|restricted)(?:operating|operation)?(?:zones?|regions?|ranges?|bands?)?|"
    rf"zon[ae]s?|pozs?|pzs?|z\d(?=[a-z])){_OF_ZONES}(?:pozs?)?",
}
_CAPACITY = re.compile(r"(?:installed|rated|unit)?(?:capacity|rating|ratedpower|ratedoutput)(?:in)?(?:mw|kw|gw)?")
# What a heading may speak of instead of fuel cost and real power.
_OTHER_SUBJECT = re.compile(
    r"(?i)emission|\bnox|\bso2|\bco2|\bloss|reactive|\bq\b|mvar|voltage|\btime|ramp|start-? ?up|shut|reserve|heat\b"
)
_SIGN_OF_A_TERM = re.compile(r"(?<![\d.][eE])(?<![*^(])[-+]")
_POWER_OF_TEN = re.compile(r"(?<![\w.])(?:10+(?:\.0*)?|0?\.0*1|1(?:\.0*)?[eE][-+]?\d+)(?![\d.])")
_MEASURE = re.compile(r"(?:,|\bin\b|\s)\s*(?:[$€£₹/]|(?:Rs|R|USD|INR|EUR|[MkG]W|M?MBtu|rad|1/)\b).*")


class Fit(IntEnum):
    """How closely a heading gives a name. Of several columns, the closest has it."""

    EXACT = 0
    SPELLED = 1  # otherwise, as in a_i for a
    CASE = 2
    LOOSE = 3  # as in `Fixed cost a`, or `Capacity` for Pmax
    OTHER_SUBJECT = 4  # as in a under `Emission`


class Claim(NamedTuple):
    fit: Fit
    name: str


class Vocabulary:
    """The headings that mean something beside one formula."""

    def __init__(self, formula: str) -> None:
        self.formula = formula
        words = words_in(re.sub(f"^{LEFT_SIDE}|[⁰¹²³⁴-⁹]", " ", formula))
        self._written = [word for word in words if word not in (OUTPUT, "pi", *KEYWORDS)]
        factors = [word.removesuffix(OUTPUT) for word in self._written]  # the b of bP
        self.words = list(dict.fromkeys([*self._written, *factors]))
        self.coefficients = [word for word in dict.fromkeys(factors) if word not in (*FUNCTIONS, *LIMITS)]
        self.claim = cache(self._claim)
        self.serves = cache(self._serves)

    def _serves(self, names: tuple[str, ...]) -> bool:
        """Whether these columns are all that the formula needs."""
        try:
            formula_columns(names, self.formula)
        except InputError:
            return False
        return True

    def multiplies_output(self, name: str) -> bool:
        return bool(re.search(rf"\b{re.escape(name)}[\s/2*×·)]*{OUTPUT}(?![a-z])", self.formula))

    def rescales(self, name: str) -> bool:
        """Whether the formula has its own power of ten for a coefficient, as c*P^2/1000 has."""
        written = rf"(?<![^\W\d]){re.escape(name)}(?:\b|{OUTPUT})"
        terms = map(_within_its_brackets, _SIGN_OF_A_TERM.split(self.formula))
        return any(_POWER_OF_TEN.search(term) for term in terms if re.search(written, term))

    def _claim(self, heading: str) -> Claim | None:
        if not heading or len(heading) > LONGEST_HEADING:
            return None
        name = column_name(heading)
        if name in LIMITS and is_of_other_subject(heading):  # `Pmax (net of losses)` is a limit; `Max (ramp)` is not
            return Claim(Fit.SPELLED, name) if heading[0] in "Pp" else None
        if name in (NAME, *LIMITS):
            return Claim(Fit.EXACT, name)
        text = scale_of(plain(heading)).rest
        role = _role(text)
        # A formula that spells a limit in its own way is better refused than left without that limit.
        if role in LIMITS and text[0] in "Pp":
            return Claim(Fit.SPELLED, role)
        if name in self.words:
            return Claim(Fit.OTHER_SUBJECT if is_of_other_subject(heading[len(name) :]) else Fit.EXACT, name)
        stem = _stem(text)
        if claim := self._coefficient(stem):
            return claim
        if role:
            return Claim(Fit.EXACT if name == role != ZONES else Fit.SPELLED, role)
        if column_name(stem) == NAME:
            return Claim(Fit.SPELLED, NAME)
        return Claim(Fit.LOOSE, "Pmax") if _CAPACITY.fullmatch(_letters(stem)) else self._mentioned(text)

    def _coefficient(self, stem: str) -> Claim | None:
        mine = _symbol(stem)
        for fit, folded in ((Fit.SPELLED, str), (Fit.CASE, str.lower)):
            for has_index in (False, True):
                same = [word for word in self.words if _is_same(folded(mine), folded(_symbol(word)), has_index)]
                if len(same) == 1:
                    return Claim(fit, same[0])
        return None

    def _mentioned(self, text: str) -> Claim | None:
        """The one name that stands among words, as in `Linear coefficient (b)` or `Ramp limit, UR`."""
        words = re.findall(r"(?<![/\w])[^\W\d][\w^]*(?![/\w])", text)
        claims = {self._coefficient(word) for word in words}
        found = {claim.name for claim in claims if claim and claim.fit == Fit.SPELLED}
        found |= {role for word in words if re.match(r"P.|[UD]R", word) and (role := _role(word))}
        if len(found) != 1 or re.search(r"[=+]|\ba [a-z]", text):
            return None
        name = found.pop()
        return None if name in self.words and is_of_other_subject(text) else Claim(Fit.LOOSE, name)


def _within_its_brackets(term: str) -> str:
    """Without a factor of the whole sum, as that of `c*P^2)/1000` is."""
    while (opened := re.sub(r"\(([^()]*)\)", r" \1 ", term)) != term:
        term = opened
    return term.split(")")[0].split("(")[-1]


def is_of_other_subject(text: str) -> bool:
    return bool(_OTHER_SUBJECT.search(text))


def _stem(text: str) -> str:
    """Without its unit of measure, or the mark of a footnote."""
    return _MEASURE.sub("", re.sub(r"\([^()]*\)|\[[^\[\]]*\]|[\[(].*", " ", text).strip()).strip(" *†‡#%:")


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", normalize("NFKD", text)).lower()  # which also drops accents


def _role(text: str) -> str | None:
    # Brackets hold a unit of measure, except in P(0), P (max), Ramp (up) and [min, max].
    opened = re.sub(r"(?i)(?<=P) ?\(0\)", "0", text)
    if re.match(r"(?i)\W*(?:P\w?\b|power|output|gen|limit|capacity|ramp\b|$|\[)", opened):
        opened = re.sub(r"(?i)[\[(]((?:p?min|p?max|up|down|[ ,-])+)[\])]", r" \1 ", opened)
    letters = _letters(_stem(opened))
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, letters)), None)


def _symbol(word: str) -> str:
    bare = re.sub(r"[\W_]", "", word)
    return re.sub(rf"(?i)^({'|'.join(GREEK)})", lambda letter: GREEK[letter[0].lower()], bare)


def _is_same(one: str, other: str, has_index: bool) -> bool:
    short, long = sorted((one, other), key=len)
    return bool(short) and (long in [short + index for index in "ijkng"] if has_index else one == other)
