"""A Jupyter notebook: its Markdown, and what its code printed. The code is never run, and is not read as working."""

import json
from collections.abc import Iterator
from typing import Any

from tracer.errors import InputError
from tracer.notation.written import StringFinder
from tracer.sheets.formats.markdown import markdown_lines
from tracer.sheets.formats.plain import laid_out
from tracer.sheets.formats.webpage import webpage_lines
from tracer.sheets.lines import Line, gap


def is_notebook(text: str) -> bool:
    return text.lstrip().startswith("{") and '"cell_type"' in text


def _joined(source: Any) -> str:
    return source if isinstance(source, str) else "".join(source)


def _parts(cell: dict[str, Any], find: StringFinder) -> Iterator[list[Line]]:
    if cell["cell_type"] != "code":
        yield list(markdown_lines(_joined(cell["source"]), find))
    for output in cell.get("outputs", ()):
        data = output.get("data", {})
        if "text/html" in data:
            yield webpage_lines(_joined(data["text/html"]), find)
        elif marked_up := data.get("text/markdown") or data.get("text/latex"):
            yield list(markdown_lines(_joined(marked_up), find))
        elif not any(kind.startswith("image/") for kind in data):
            yield list(laid_out(_joined(output.get("text") or data.get("text/plain", "")).split("\n"), find))


def notebook_lines(text: str, find: StringFinder) -> list[Line]:
    """Lines are counted on through the cells."""
    lines = [gap(0)]
    try:
        for part in (part for cell in json.loads(text)["cells"] for part in _parts(cell, find)):
            before = lines[-1].number
            lines += [line._replace(number=before + line.number) for line in part]
            lines.append(gap(lines[-1].number))
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"not a readable notebook ({error}). Open it in Jupyter and save it again.") from None
    return lines
