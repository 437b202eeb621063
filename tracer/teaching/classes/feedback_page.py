"""What a student gets back. It names no other student."""

from collections.abc import Iterator, Sequence

from tracer.export import webpage
from tracer.export.marked_sheet import STYLE, html_passages
from tracer.marking.report import LEGEND, explanation, words_of_slips
from tracer.notation.figures import counted
from tracer.notation.table import plain
from tracer.teaching.worksheets.result import Result

_HEADING = "Marked worksheet: "


def is_feedback(texts: Sequence[str]) -> bool:
    return bool(texts) and texts[0].startswith(_HEADING)


def _paragraphs(lines: Sequence[str]) -> list[str]:
    return [f"<p>{webpage.text(line)}</p>" for line in lines]


def _summary(result: Result) -> Iterator[str]:
    marks = result.marks
    by_skill = ", ".join(f"{skill} {each.earned} of {each.possible}" for skill, each in result.by_skill.items())
    yield f"<p><b>Score: {result.points}.</b> By skill: {by_skill}.</p>"
    yield from _paragraphs(marks.faults)
    if not marks.slips:
        yield "<p>No slip was found.</p>"
        return
    first = marks.slips[0]
    lines = list(map(plain, explanation(first)))
    if carried := sum(each.mark.source is first and result.earns(each.mark) for each in result.answers):
        lines.append(f"You carried it rightly into {counted(carried, 'later box')}, for full credit.")
    why = webpage.text("\n".join(lines))
    yield f'<h2>Your first slip</h2><p class="why">{why}</p>'
    yield from _paragraphs(words_of_slips(marks))


def feedback_page(name: str, lines: Sequence[str], result: Result | None) -> bytes:
    """`lines` state the problem, or else why there is no `result`."""
    title = webpage.text(_HEADING + name)
    parts = [webpage.HEAD, STYLE, f"<title>{title}</title></head><body><h1>{title}</h1>"]
    if result:
        parts += [*_summary(result), "<hr>", *_paragraphs([*lines, LEGEND]), *html_passages(result.marks)]
    else:
        parts += _paragraphs(lines)
    return "\n".join([*parts, "</body></html>\n"]).encode()
