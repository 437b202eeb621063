"""The formats of a worksheet, by suffix."""

from collections.abc import Callable

from tracer.export.forms.form import Form
from tracer.export.forms.webpage import forms_webpage
from tracer.export.latex import latex
from tracer.export.markdown import markdown
from tracer.export.spreadsheets import csv_document


def _workbook(form: Form) -> bytes:
    from tracer.export.forms.workbook import form_workbook

    return form_workbook(form)


def _pdf(form: Form) -> bytes:
    from tracer.export.forms.pdf import forms_pdf

    return forms_pdf([form])


FORM_WRITERS: dict[str, Callable[[Form], bytes]] = {
    ".xlsx": _workbook,
    ".pdf": _pdf,
    ".html": lambda form: forms_webpage([form]),
    ".md": lambda form: markdown(form.as_document()),
    ".csv": lambda form: csv_document(form.as_document()),
    ".tex": lambda form: latex(form.as_document()),
}
