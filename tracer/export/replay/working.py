"""Working as markup. Its prose wraps, and its diagrams keep their columns."""

import re
from itertools import groupby

from tracer.export.markup import Markup
from tracer.export.webpage import text
from tracer.notation.table import Marked, Working, plain
from tracer.operators.selection.wheel import Unrolled

_DIAGRAM = re.compile(r"(parent [AB]|child \d+|mask|from|before|after) +(?!= )\S| +\^[ ^]*$")
_ARROW = "  →  "


def _diagram_line(line: str | Marked) -> str:
    """A child that stands beside its parent is set apart, so that a narrow screen can put it below."""
    whole = Marked(line) if isinstance(line, str) else line
    cut = whole.text.find(f"{_ARROW}child ")
    if cut < 0:
        return f"<div><span>{text(line)}</span></div>"
    parent = text(Marked(whole.text[:cut], whole.marks))
    child = text(Marked(whole.text[cut + len(_ARROW) :], whole.marks[cut + len(_ARROW) :]))
    return f"<div><span>{parent}</span><span class='arrow'>{_ARROW}</span><span class='child'>{child}</span></div>"


def working_markup(lines: Working, wheel: Markup = "") -> Markup:
    """`wheel` takes the place of the one in characters, which is too wide for a phone."""
    parts: list[Markup] = []
    kept = (line for line in lines if not isinstance(line, Unrolled))
    for is_diagram, group in groupby(kept, lambda line: bool(_DIAGRAM.match(plain(line)))):
        if is_diagram:
            parts += ["<div class='diagram'>", *map(_diagram_line, group), "</div>"]
        else:
            parts += [f"<p>{text(line)}</p>" for line in group]
    return (wheel, "<div class='lines'>", tuple(parts), "</div>") if parts else ""
