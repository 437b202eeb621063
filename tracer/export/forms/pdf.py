"""Worksheets as a PDF. Typst sets them, since it shapes any script and finds a font for it.

Their text reaches the template as data, and so is never read as markup.
"""

import atexit
import json
import re
import shutil
import tempfile
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path
from typing import Any

import typst

from tracer.export.document import Grid
from tracer.export.forms import form as forms
from tracer.export.forms.form import Form
from tracer.files.text import one_line
from tracer.files.writing import TEMPORARY_FOLDER, writing

_TEMPLATE = Path(__file__).with_name("sheets.typ")
_BREAK = "\u200b"
_SET_AT_ONCE = 25  # sheets, since the time that Typst takes grows as the square of their number


@cache
def _fonts() -> typst.Fonts:
    """matplotlib brings DejaVu Sans, so the pages look the same on every machine.

    Typst takes whole folders, and that one also holds placeholders, which it might prefer to a font for another script.
    """
    matplotlib = find_spec("matplotlib")
    assert matplotlib and matplotlib.origin
    fonts = Path(matplotlib.origin).parent / "mpl-data" / "fonts" / "ttf"
    with writing(TEMPORARY_FOLDER):
        own = tempfile.mkdtemp(prefix="ga-tracer-fonts-")
        atexit.register(shutil.rmtree, own, ignore_errors=True)
        for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "DejaVuSansMono.ttf"):
            shutil.copyfile(fonts / name, Path(own, name))
    return typst.Fonts(font_paths=[own])


def has_fonts_for(text: str) -> bool:
    """An ordinary PDF shows an empty box for a letter that no font has. One for archives refuses it."""
    source = b'#set text(font: "DejaVu Sans")\n#sys.inputs.text'
    try:
        typst.compile(
            source, font_paths=_fonts(), sys_inputs={"text": one_line(text)}, pdf_standards="a-2b", timestamp=0
        )
    except typst.TypstError as error:
        return "could not be displayed" not in str(error)
    return True


def _cell(text: str, room: int) -> str:
    """A long run of bits has no space at which to wrap."""
    return re.sub(r"(\S{8})(?=\S)", rf"\1{_BREAK}", one_line(text)) if len(text) > room else one_line(text)


def _table(grid: Grid, is_landscape: bool) -> dict[str, Any]:
    widths = forms.widths(grid)
    scale = forms.scale_to_fit(sum(widths), is_landscape)
    return {
        "title": one_line(grid.title),
        "scale": scale,
        "widths": [width * forms.MM_A_CHARACTER * scale for width in widths],
        "lines": forms.lines_in_a_row(grid.columns),
        "headings": list(map(one_line, grid.headings)),
        "cells": [
            {"text": _cell(text, widths[at]), "asked": (number, at) in grid.asked, "kind": grid.columns[at].kind}
            for number, row in enumerate(grid.all_rows)
            for at, text in enumerate(row)
        ],
        "rows": len(grid.all_rows),
        "notes": list(map(one_line, grid.notes)),
    }


def _sheet(form: Form, is_landscape: bool) -> dict[str, Any]:
    return {
        "title": one_line(form.title),
        "name": one_line(form.name),
        "code": form.code,
        "sections": [
            {
                "heading": section.heading,
                "lines": list(map(one_line, section.lines)),
                "tables": [_table(grid, is_landscape) for grid in section.grids],
                "small_print": section.small_print,
            }
            for section in form.sections
        ],
    }


def forms_pdf(sheets: Sequence[Form], is_two_sided: bool = False) -> bytes:
    """Each starts on a new page, and on a new leaf if it `is_two_sided`."""
    is_landscape = any(form.is_landscape for form in sheets)
    if len(sheets) <= _SET_AT_ONCE:
        return _typeset(sheets, is_landscape, is_two_sided)
    import pypdfium2

    whole, out = pypdfium2.PdfDocument.new(), BytesIO()
    for start in range(0, len(sheets), _SET_AT_ONCE):
        if is_two_sided and len(whole) % 2:
            whole.new_page(*whole[0].get_size())
        part = _typeset(sheets[start : start + _SET_AT_ONCE], is_landscape, is_two_sided)
        whole.import_pages(pypdfium2.PdfDocument(part))
    whole.save(out)
    return out.getvalue()


def _typeset(sheets: Sequence[Form], is_landscape: bool, is_two_sided: bool) -> bytes:
    data = {
        "page": sheets[0].paper.millimetres[:: -1 if is_landscape else 1],
        "room": forms.room_mm(is_landscape),
        "margin": forms.MARGIN_MM,
        "two_sided": is_two_sided,
        "labels": {"name": forms.NAME, "code": forms.CODE},
        "shades": {"answer": forms.ANSWER_SHADE, "heading": forms.HEADING_SHADE},
        "sheets": [_sheet(form, is_landscape) for form in sheets],
    }
    made = typst.compile(_TEMPLATE, font_paths=_fonts(), sys_inputs={"data": json.dumps(data)}, pdf_tags=False)
    assert isinstance(made, bytes)
    return made
