"""Cells without the LaTeX, Markdown or HTML that dressed them."""

import re
from unicodedata import normalize

GREEK = {
    **{"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "zeta": "ζ", "eta": "η"},
    **{"theta": "θ", "lambda": "λ", "mu": "μ", "xi": "ξ", "rho": "ρ", "phi": "φ", "omega": "ω"},
}
_COMMANDS = {
    **GREEK,
    **{"times": "×", "cdot": "·", "infty": "∞", "le": "≤", "leq": "≤", "sim": "~", "sum": "Σ", "Sigma": "Σ"},
    **{"min": "min", "max": "max", "textendash": "-", "textemdash": "-", "cup": ";", "quad": " "},
}
_SIGNS = str.maketrans(dict.fromkeys("−–—‐‑‒", "-") | dict.fromkeys("⋅∙", "·") | dict.fromkeys("✕⨯", "×") | {"∗": "*"})
_RAISED = re.compile("[⁻⁺]?[⁰¹²³⁴-⁹]+")
_BRACED = r"\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}"
_LAYOUT = re.compile(r"\\(?:cline|cmidrule|rowcolor|cellcolor)(?:\(\w*\))?\{[^{}]*\}|(?<=\\\\)\[\w+\]|\\addlinespace")
_SPAN = re.compile(r"\\multicolumn\{(\d{1,2})\}" + _BRACED + _BRACED)
_STACK = re.compile(r"\\multirow\{-?\d+\}\{[^{}]*\}")
_BAR = re.compile(r"\\(over|under)(?:line|bar)\s*\{?P\}?")
_LONGEST_DRESSED = 400  # characters; a longer cell is prose, and slow to search
_WIDE_DOLLAR = "＄"  # stands for \$ until the dollars that fence mathematics are gone


def spelled_out(latex: str) -> str:
    """With signs for the commands that mean something, and an empty cell for each that a heading spans."""
    latex = _STACK.sub("", _LAYOUT.sub("", latex)).replace(r"\$", _WIDE_DOLLAR)
    latex = _SPAN.sub(lambda span: span[3] + "&" * (int(span[1]) - 1), latex)
    latex = _BAR.sub(lambda bar: "Pmax" if bar[1] == "over" else "Pmin", latex)
    latex = re.sub(r"(?<!\\)\\[,;!]", " ", latex)
    return re.sub(r"\\([A-Za-z]+)", lambda command: _COMMANDS.get(command[1], command[0]), latex)


def plain(cell: str) -> str:
    """Raised digits come after a caret, so that 10³ cannot become 103."""
    if len(cell) > _LONGEST_DRESSED or (cell.isascii() and cell.replace(".", "").isalnum()):
        return cell
    text = re.sub(r"(?i)</?(?:sub|sup|b|i|em|strong)>", lambda tag: "^" * (tag[0].lower() == "<sup>"), cell)
    text = re.sub(r"(?i)<br ?/?>|&nbsp;|\\[()]", " ", text)
    if re.search(r"\\[A-Za-z$]|[_^]\{|\$[^$/()]+\$", text):
        text = re.sub(r"\\[A-Za-z]*|[{}]|\$(?!/)", "", spelled_out(text))
    text = normalize("NFKC", _RAISED.sub(r"^\g<0>", text)).translate(_SIGNS).replace("`", "")
    text = re.sub(r"(?<![\w*])(\*{1,3}|_{1,2})([^\s*_][^*]{0,80}?)\1(?![\w*])", r"\2", text)
    return " ".join(text.split())
