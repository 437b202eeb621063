"""One cell of a sheet: what was typed, the ways to read it, and its mark."""

import html
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, Literal
from unicodedata import combining, normalize

from tracer.files.numbers import Number, readings

Verdict = Literal["right", "rounding", "carried", "wrong", "input", "unchecked"]

_NOTHING = re.compile(r"[-–—−_.·/]*|none|no|nil|n/?a|not? (crossover|crossed|mutation|mutated|change)|keine?|ninguno")
_YES = re.compile(r"(y|yes|true|ok|accept|keep|kept|child|offspring|pass|si|sim|oui|ja|ya|да|acept)(ed|ado)?\b|[✓✔]")
_NO = re.compile(r"(n|no|not|false|reject|discard|parent|fail|non|nein|nao|tidak|нет|rechaz|descart)(ed|ado)?\b|[✗✘×]")
_FIGURE = r"[0-9]*[.,]?[0-9]+\s?%?"
_INTERVALS = (
    re.compile(rf"[\[(\]]?\s*({_FIGURE})\s*(?:[-–—]|to|\.\.+|…|;|, |[<≤]=?\s*\w+\s*[<≤]=?)\s*({_FIGURE})\s*[\])\[]?"),
    re.compile(r"[\[(\]]\s*([0-9.]+%?),([0-9.]+%?)\s*[\])\[]"),
)


def bare(raw: str) -> str:
    """Without the marks of Markdown, HTML and LaTeX."""
    text = html.unescape(re.sub(r"</?(?:b|i|u|em|strong|sub|span|code|mark)\b[^>]*>", "", raw.replace("<br>", " ")))
    text = re.sub(r"\*\*|__|`|\\(?:textbf|mathbf|texttt|underline)", "", text).strip()
    if len(text) > 2 and text[0] == text[-1] and text[0] in "*_$":
        text = text[1:-1]
    return text.removeprefix("'").strip()


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Lower case and without accents, for matching words."""
    return "".join(c for c in normalize("NFKD", text.replace("²", "^2")) if not combining(c)).lower().strip()


@dataclass(eq=False)
class Cell:
    raw: str
    line: int
    text: str = ""
    mark: str = "."  # the decimal mark of its file
    table: int = 0
    row: int = 0
    row_label: str = ""
    heading: str = ""
    verdict: Verdict = "unchecked"
    expected: Any = None
    shown: str = ""  # the expected value, a little finer than it was written
    cause: str | None = None
    working: Callable[[], list[str]] = list  # made only when asked for
    source: "Cell | None" = None  # the slip that it carries
    by_convention: bool = False  # its cause is said once for the whole column

    def __post_init__(self) -> None:
        self.text = bare(self.raw)

    @property
    def place(self) -> str:
        return f"table {self.table}, row {self.row_label or self.row}, column '{self.heading}'"

    @cached_property
    def numbers(self) -> list[Number]:
        """Every reading as a number, the likeliest first. Of `169/1170 = 0.14` only the result counts."""
        found = readings(self.text)
        if not found and not re.match(r"\W*([^\W\d]{3,}+(?!\()|[λΣ∑])", self.text):  # a word in front makes it a remark
            found = readings(re.split("[=≈]", self.text)[-1].strip(" °*"))
        if not found and (ratio := re.fullmatch(r"(\d{1,15}) ?/ ?([1-9]\d{0,14})", self.text)):
            return [Number(int(ratio[1]) / int(ratio[2]), 1e-9)]
        return [found[mark] for mark in sorted(found, key=lambda mark: mark != self.mark)]

    @property
    def number(self) -> Number | None:
        return next(iter(self.numbers), None)

    @cached_property
    def digits(self) -> str | None:
        """The 0s and 1s, if the cell holds nothing else but the ways people dress a bit string."""
        text = re.sub(r"^0b|^[A-Za-z]{1,2}\d*'*\s*[=:]\s*|₂$|_2$", "", self.text)
        if re.fullmatch(r"[01](, ?[01]){2,}", text.strip("[]() ")):
            text = text.replace(",", "")
        text = re.sub(r"[\s|¦│\[\](){}<>*_\"'’^]", "", text)
        return text if text and not text.strip("01") else None

    def bits(self, length: int) -> str | None:
        """A chromosome, with the leading zeros that a spreadsheet drops put back."""
        digits = self.digits
        if digits and len(digits) < length and self.text.isdigit() and (digits[0] == "1" or digits == "0"):
            return digits.zfill(length)
        return digits if digits and len(digits) == length else None

    @property
    def cuts(self) -> list[int]:
        """The sites that bars inside a bit string mark."""
        pieces = re.sub(r"[^01|]", "", re.sub("[¦│]", "|", self.text)).strip("|").split("|")
        return [len("".join(pieces[:at])) for at in range(1, len(pieces))]

    @property
    def is_nothing(self) -> bool:
        return bool(_NOTHING.fullmatch(folded(self.text)))

    @cached_property
    def whole_numbers(self) -> list[int] | None:
        """Sites, positions or places: `4`, `2, 5`, `bit 3`. Empty for `none`; None for anything else."""
        if self.is_nothing:
            return []
        text = re.sub(r"\b(bits?|after|at|and|pos\w*|k)\b|(?<=\d)(st|nd|rd|th|\.0+)\b", " ", folded(self.text))
        if re.search(r"[^0-9\s,;&=\[\]()–-]|[0-9]{10}", text):
            return None
        return [int(number) for number in re.findall("[0-9]+", text)] or None

    @property
    def yes(self) -> bool | None:
        word = folded(self.text)
        return False if _NO.match(word) else True if _YES.match(word) else None

    @property
    def interval(self) -> tuple[str, str] | None:
        found = next(filter(None, (pattern.fullmatch(self.text[:80]) for pattern in _INTERVALS)), None)
        if not found:
            return None
        return found[1] + "%" * (found[2].endswith("%") and not found[1].endswith("%")), found[2]

    @cached_property
    def is_value(self) -> bool:
        return bool(self.numbers or self.digits or self.interval or re.fullmatch(r"\d+(, ?\d+)+", self.text))

    @property
    def is_label(self) -> bool:
        return bool(re.fullmatch(r"#\d+|[^\W\d]{1,12}[ _.-]?\d{1,4}['′″*]*|[A-Z]['′]*", normalize("NFKC", self.text)))

    @property
    def key(self) -> str:
        """A label as other tables may refer to it."""
        return re.sub(r"[\s_.]", "", folded(self.text))
