"""The words beside each figure, and the numbers that are only names."""

import re

from tracer.sheets.figures import Cell, Figure, Kind, stem


def add_captions(cell: Cell) -> None:
    """Give each figure the words before it, and find the numbers that are names."""
    text, last_end, caption_start = cell.plain, 0, 0
    for at, figure in enumerate(cell.figures):
        figure.before, figure.caption = text[last_end : figure.start], text[caption_start : figure.start][-200:]
        if figure.working and figure.working[0].start < figure.start:
            figure.caption = text[caption_start : figure.working[0].start][-200:]
        if figure.kind is Kind.NUMBER and figure.whole is not None and not (figure.is_operand or figure.working):
            _name_number(figure, cell.figures[at + 1] if at + 1 < len(cell.figures) else None)
        last_end = figure.end
        is_argument = re.search(r"\w\([^()]*$", text[caption_start : figure.start][-60:])
        if not (figure.is_name or figure.is_operand or is_argument):
            caption_start = figure.end


def _name_number(figure: Figure, following: Figure | None) -> None:
    if figure.is_spelled:
        figure.name = f"{stem(figure.after.split()[0]) if figure.after.strip() else ''}{figure.whole}"
        return
    word = re.search(r"((?!ke-)[^\W\d]{2,}\.?|[^\x00-\u2fff])\s{0,2}(?:[(\[]|n[o°º]\.? ?|№ ?|ke-)?$", figure.before)
    primes = re.match(r"['″*]*", figure.after)
    assert primes
    figure.name = f"{stem(word[1]) if word else ''}{figure.whole}" + "'" * len(primes[0])
    between = figure.cell.plain[figure.end : following.start].strip("' ") if following else "none"
    leads_a_string = bool(following and following.kind is Kind.STRING and between in ("", "(", "[", ",", "→", "->"))
    if re.fullmatch(r" [^\W\d]{1,3} (\w+ )?(ke-)?", figure.before) and figure.after.startswith((":", " :", " (")):
        return  # the end of a list, as in `bits 2 and 6:`
    if re.fullmatch(r"Q\. ?", figure.before):  # of a question
        figure.is_name = True
    elif word or re.search(r"[^\W\d]\[$", figure.before):
        figure.is_name = leads_a_string or _is_set_off_as_a_name(figure, bool(word))
    elif figure.start == 0 and not figure.is_in_table:
        figure.is_name = leads_a_string or bool(re.match(r"[.):]|\s{2}", figure.after))


def _is_set_off_as_a_name(figure: Figure, follows_a_word: bool) -> bool:
    cell, after = figure.cell, figure.after
    heads_its_line = re.fullmatch(r"[^\W\d]+ ", cell.plain[: figure.start]) and re.match(r"\s[-&]\s|[.),]\s", after)
    heads_its_row = cell.column == 0 and len(cell.figures) == 1 and len(cell.text.split()) < 3
    is_an_index = follows_a_word and figure.before.endswith("[") and after.startswith("]")
    is_defined = re.match(r"['″*]*\]?\s*(:|=|\([^\W\d])|['″]", after)  # Child 1:  Child 1 =  Child 1'
    return bool(heads_its_line or heads_its_row or is_an_index or is_defined)
