"""Choose a format by a file's suffix."""

from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path

from tracer.errors import InputError
from tracer.export.document import Document
from tracer.export.figures import image_bytes
from tracer.export.latex import latex
from tracer.export.markdown import markdown
from tracer.export.spreadsheets import csv_document, workbook
from tracer.export.webpage import webpage

FIGURES = (".svg", ".png", ".pdf")


def _figure(kind: str, document: Document) -> bytes:
    assert document.figure
    return image_bytes(document.figure, kind)


WRITERS: dict[str, Callable[[Document], bytes]] = {
    ".md": markdown,
    ".tex": latex,
    ".xlsx": workbook,
    ".csv": csv_document,
    ".html": webpage,
    **{suffix: partial(_figure, suffix[1:]) for suffix in FIGURES},
}


def suffix_of(path: Path, allowed: Collection[str]) -> str:
    found = next((suffix for suffix in allowed if path.name.lower().endswith(suffix)), None)
    if found is None:
        raise InputError(f"{path}: its suffix names no format. End the name with one of {', '.join(allowed)}.")
    return found
