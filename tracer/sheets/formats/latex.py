"""LaTeX, as a whole document or as the mathematics inside other text."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any
from unicodedata import normalize

from tracer.sheets.lines import Line, Style, gap

# Stand-ins that survive until the text is cut into lines.
_CELL, _ROW, _OPEN, _CLOSE, _TITLE = "\ue000\ue001\ue002\ue003\ue004"
_TABLES = ("tabular", "tabular*", "tabularx", "longtable", "array")
_TITLES = ("section", "subsection", "subsubsection", "paragraph", "caption", "title", "chapter")
_SIGNS = {
    **dict.fromkeys(("to", "rightarrow", "longrightarrow", "Rightarrow", "Longrightarrow", "implies", "mapsto"), " → "),
    **dict.fromkeys(("quad", "qquad", "hfill"), "  "),
    **dict.fromkeys((",", ";", ":", " ", "item", "par", "enspace"), " "),
    **dict.fromkeys(("mid", "vert", "|", "lvert", "rvert", "textbar"), "|"),
    **dict.fromkeys(("dots", "ldots", "cdots", "vdots"), "…"),
    **dict.fromkeys(("times", "cdot", "ast"), "×"),
    **dict.fromkeys(("le", "leq", "leqslant"), "≤"),
    **dict.fromkeys(("ge", "geq", "geqslant"), "≥"),
    **dict.fromkeys(("approx", "simeq", "cong"), "≈"),
    **dict.fromkeys(("sum", "Sigma"), "Σ"),
    **{"div": "÷", "pi": "π", "lambda": "λ", "mu": "μ", "in": " ∈ ", "ne": "≠", "neq": "≠", "prime": "'"},
    **{"lt": "<", "gt": ">", "leftarrow": " ← ", "oplus": "⊕", "lfloor": "floor(", "rfloor": ")", "checkmark": "✓"},
    **{"textasciicircum": "^", "textbackslash": "\\", "textasciitilde": "~", "textless": "<", "textgreater": ">"},
    **{name: name for name in ("sin", "cos", "tan", "exp", "ln", "log", "max", "min", *"%&#_${}")},
    "\n": "\n",
}
_ACCENTS = {"'": "\u0301", "`": "\u0300", '"': "\u0308", "~": "\u0303", "c": "\u0327", "bar": "\u0304"}
_ACCENTS["overline"] = _ACCENTS["bar"]
# Their arguments, as the parser writes them, of which only the last is text.
_WRAPPERS = {"textcolor": "{{", "colorbox": "{{", "multicolumn": "{{{", "multirow": "{{{", "xrightarrow": "[{"}
_LAYOUT = {
    **dict.fromkeys(("cline", "label", "color", "pagestyle", "bibliographystyle", "phantom", "ref", "tag"), "{"),
    **dict.fromkeys(("usepackage", "documentclass", "includegraphics", "cellcolor", "rowcolor"), "[{"),
    **dict.fromkeys(("hspace", "vspace"), "*{"),
    **{"setlength": "{{", "newcommand": "*{[[{", "renewcommand": "*{[[{"},
}
_FRACTIONS = ("frac", "dfrac", "tfrac")


@cache
def _context() -> Any:
    from pylatexenc.latexwalker import get_default_latex_context_db
    from pylatexenc.macrospec import EnvironmentSpec, MacroSpec

    shapes = _WRAPPERS | _LAYOUT | dict.fromkeys(_FRACTIONS, "{{") | dict.fromkeys(_TITLES, "*[{")
    shapes |= dict.fromkeys(_ACCENTS, "{")
    tables = [EnvironmentSpec(name, "{[{" if name[-1] in "*x" else "[{") for name in _TABLES]
    context = get_default_latex_context_db()
    macros = [MacroSpec(name, shape) for name, shape in shapes.items()]
    context.add_context_category("sheets", macros=macros, environments=tables, prepend=True)
    return context


def _bracketed(text: str) -> str:
    return text.strip() if re.fullmatch(r"\s*[\w.,]+\s*", text) else f"({text.strip()})"


def _macro(node: Any) -> str:
    name = node.macroname
    arguments = [_text([each]) for each in (node.nodeargd.argnlist if node.nodeargd else ()) if each is not None]
    last = arguments[-1] if arguments else ""
    if name in ("\\", "newline", "tabularnewline"):
        return _ROW
    if name in _LAYOUT:
        return ""
    if name in _FRACTIONS and len(arguments) == 2:
        return "/".join(map(_bracketed, arguments))
    if name in _ACCENTS:
        return normalize("NFC", last[:1] + _ACCENTS[name] + last[1:]) if last[:1].isalpha() else last
    if name == "multicolumn" and arguments[0].isdecimal():
        return last + _CELL * (min(int(arguments[0][:3]), 100) - 1)
    if name in _TITLES:
        return f"{_ROW}{_TITLE}{last}{_ROW}"
    special = {"sqrt": f"sqrt({last})", "xrightarrow": f" ({last}) → ", "item": f"{_ROW}{last} "}
    return special.get(name) or _SIGNS.get(name, last)


def _text(nodes: Sequence[Any]) -> str:
    """With as many line ends as the source has, so that each figure keeps its line."""
    parts: list[str] = []
    for node in filter(None, nodes):
        kind = type(node).__name__
        if kind == "LatexCharsNode":
            text = node.chars
        elif kind == "LatexSpecialsNode":
            text = {"&": _CELL, "~": " ", "--": "–", "---": "—"}.get(node.specials_chars, node.specials_chars)
        elif kind == "LatexMacroNode":
            text = _macro(node)
        elif kind == "LatexEnvironmentNode":
            inner = getattr(node.nodeargd, "verbatim_text", None) or _text(node.nodelist)
            text = f"{_OPEN}{inner}{_CLOSE}" if node.environmentname in _TABLES else inner
        else:
            text = _text(getattr(node, "nodelist", None) or ())
            text = _bracketed(text) if parts and parts[-1].endswith("^") and text != "'" else text
        parts.append(text + "\n" * (node.latex_verbatim().count("\n") - text.count("\n")))
    return "".join(parts)


def _converted(source: str) -> str:
    if not re.search(r"[\\{}&~]", source):
        return source.replace("$", "")
    from pylatexenc.latexwalker import LatexWalker

    source = re.sub(r"\\cmidrule(\(\w*\))?", r"\\cline", re.sub(r"\\kill\b", r"\\\\", source))
    source = re.sub(r"(?<=[0-9])\\,(?=[0-9]{3}(?![0-9]))(?![01]{3})", "", source)  # 1\,170
    try:
        text = _text(LatexWalker(source, _context(), tolerant_parsing=True).get_latex_nodes()[0])
    except Exception:  # the parser raises almost anything for what is not LaTeX, and then the text stands as it is
        return source
    return text.replace("^'", "'")


def mathematics(source: str) -> str:
    """A formula from between dollar signs, as text on as many lines as it had."""
    text = _converted(re.sub(r"(?<!\\)%", r"\\%", source))
    text = re.sub(f"{_ROW}(?![ \t]*(\n|$))", ";  ", text)
    return re.sub(f"[{_ROW}{_OPEN}{_CLOSE}{_TITLE}]", "", text).replace(_CELL, "  ")


def is_latex(text: str) -> bool:
    has_markdown = re.search(r"(?m)^(#{1,6} |\|.*\||\$\$)", text)
    return "\\documentclass" in text or (not has_markdown and bool(re.search(r"\\(begin|(sub)*section\*?)\{", text)))


def latex_lines(source: str) -> Iterator[Line]:
    number, is_table = 1, False
    for part in re.split(f"([{_OPEN}{_CLOSE}{_ROW}])", _converted(source)):
        if part in (_OPEN, _CLOSE):
            is_table = part == _OPEN
            yield gap(number)
        elif part.startswith(_TITLE):
            yield Line(number, [part[1:]], Style.TITLE)
        elif is_table and part.strip(f"{_ROW} \n"):
            before = part[: len(part) - len(part.lstrip())].count("\n")
            yield Line(number + before, part.split(_CELL), Style.ROW)
        elif part != _ROW and not is_table:
            for at, text in enumerate(part.replace(_CELL, " ").split("\n"), number):
                yield from [Line(at, [text])] if text.strip() else []
        number += part.count("\n")
