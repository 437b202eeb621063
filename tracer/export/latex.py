"""A document as LaTeX that any engine compiles with standard packages."""

import re
import unicodedata
from collections.abc import Iterator

from tracer.export.document import Document, Grid
from tracer.export.latex_drawing import latex_drawings
from tracer.files.text import one_line

_PREAMBLE = r"""\documentclass{article}
\usepackage{iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
  \newcommand{\codepoint}[1]{[U+#1]}
\else
  \newcommand{\codepoint}[1]{\symbol{"#1}}
\fi
\usepackage{longtable}
\usepackage[paperwidth=PAPERmm,paperheight=297mm,margin=18mm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\LTleft}{0pt}"""
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu "
    "xi - pi rho - sigma tau upsilon phi chi psi omega"
)
_MATH = {
    **{chr(0x3B1 + at): "\\" + name for at, name in enumerate(_GREEK.split()) if name != "-"},
    **{"×": r"\times", "−": "-", "≤": r"\le", "≥": r"\ge", "≠": r"\ne", "→": r"\to", "÷": r"\div", "·": r"\cdot"},
    **{"²": "{}^2", "³": "{}^3", "°": r"{}^\circ", "√": r"\surd", "Σ": r"\Sigma", "Δ": r"\Delta", "±": r"\pm"},
    "∂": r"\partial",
}
_WORDS = {"\\": "backslash", "~": "asciitilde", "^": "asciicircum", "<": "less", ">": "greater", "|": "bar"}
_ESCAPES = {
    **{sign: "\\" + sign for sign in "#$%&_{}"},
    **{sign: "{" + sign + "}" for sign in "[]*`"},
    **{sign: rf"\text{name}{{}}" for sign, name in _WORDS.items()},
    **{sign: f"${code}$" for sign, code in _MATH.items()},
    **{"…": r"\ldots{}", "–": r"\textendash{}", "—": r"\textemdash{}", "’": "'", "‘": "{`}", "“": "``", "”": "''"},
}
_MM_A_CHARACTER = 1.75


def _character(sign: str) -> str:
    if sign in _ESCAPES:
        return _ESCAPES[sign]
    accented = "Ā" <= sign <= "ž" and re.fullmatch("[0-9A-F]{4} 03..", unicodedata.decomposition(sign))
    return (
        sign if sign <= "~" or "À" <= sign <= "ÿ" or sign in "ŁłŒœ" or accented else rf"\codepoint{{{ord(sign):04X}}}"
    )


def _escaped(text: str) -> str:
    return re.sub(r"([-,])(?=\1)", r"\1{}", "".join(map(_character, one_line(text))))


def _table(grid: Grid) -> Iterator[str]:
    def line(row: list[str]) -> str:
        cells = zip(map(_escaped, row), grid.columns, strict=True)
        return " & ".join(rf"\texttt{{{text}}}" if text and c.kind == "genes" else text for text, c in cells) + r" \\"

    yield rf"\subsection*{{{_escaped(grid.title)}}}"
    rows = grid.all_rows
    is_blank = any(not rows[row][column] for row, column in grid.asked)
    shape = ["r" if column.kind == "number" else "l" for column in grid.columns]
    # A worksheet needs boxes, and room to write in them.
    yield r"{\small" + r"\renewcommand{\arraystretch}{1.7}" * is_blank
    yield rf"\begin{{longtable}}{{{'|' + '|'.join(shape) + '|' if is_blank else ''.join(shape)}}}"
    room = [rf"\hspace*{{{max(c.width, 8) * _MM_A_CHARACTER:.0f}mm}}" if c.derived else "" for c in grid.columns]
    yield from [" & ".join(room) + r" \kill"] * is_blank
    yield from (r"\hline", " & ".join(map(_escaped, grid.headings)) + r" \\", r"\hline\endhead")
    for part in filter(None, (grid.rows, grid.summary)):
        for row in part:
            yield from [line(row), *[r"\hline"] * (is_blank or row is part[-1])]
    yield r"\end{longtable}}"
    yield from (_escaped(note) + r"\par" for note in grid.notes)


def _width_mm(grid: Grid) -> float:
    columns = zip(grid.columns, zip(grid.headings, *grid.all_rows, strict=True), strict=True)
    return sum(
        max(column.width, 8 * (not cells[-1]), *map(len, cells)) * _MM_A_CHARACTER + 4.4 for column, cells in columns
    )


def latex(document: Document) -> bytes:
    # A4, or wider if a table would run off it.
    paper = min(max([210, *(round(_width_mm(grid)) + 36 for grid in document.grids)]), 5000)
    colour = [r"\usepackage{color}"] * bool(document.drawings)
    lines = [_PREAMBLE.replace("PAPER", str(paper)), *colour, r"\begin{document}"]
    lines += [rf"\section*{{\LARGE {_escaped(document.title)}}}", _escaped(document.description) + r"\par"]
    if document.drawings:
        # `verify` skips a command's definition, and so takes no coordinate for a figure of the working.
        lines += [r"\setlength{\unitlength}{1mm}", r"\newcommand{\drawings}{"]
        lines += latex_drawings(document.drawings, _escaped)
        lines += ["}", rf"\drawings\par {_escaped(document.caption)}\par"]
    for section in document.sections:
        lines += [
            "",
            *[rf"\section*{{{_escaped(section.heading)}}}"] * bool(section.heading),
            *(_escaped(line) + r"\par" for line in section.lines),
        ]
        for grid in section.grids:
            lines += ["", *_table(grid)]
        lines += [rf"{{\tiny\texttt{{{_escaped(line)}}}\par}}" for line in section.small_print]
    return "\n".join([*lines, r"\end{document}", ""]).encode()
