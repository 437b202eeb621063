"""Titles and footnotes, which may bear on the figures."""

import re
from collections.abc import Iterable, Sequence

from tracer.errors import InputError, excerpt
from tracer.files.rows import Row, filled
from tracer.scenario.units_table.bodies import Body
from tracer.scenario.units_table.headings import Vocabulary
from tracer.scenario.units_table.markup import plain
from tracer.scenario.units_table.naming import written_scale
from tracer.scenario.units_table.scales import speaks_of_a_scale


def remarks_around(bodies: Sequence[Body], after: Sequence[Row]) -> list[Row]:
    """The lines of text above, among and `after` the units of one page."""
    titles = [row for body in bodies for row in body.table.titles]
    among = [row for body in bodies if not body.table.is_transposed for row in body.others]
    return [row for row in (*titles, *among, *after) if filled(row)]


def clauses_of(remark: Row) -> list[str]:
    """Those that may speak of the units, and not of losses."""
    clauses = re.split(r";|(?<!\b[A-Z])\. ", plain(excerpt(", ".join(filled(remark)), 400)))
    return [clause for clause in clauses if not re.search(r"(?i:loss)|\bB(?:\b|ij|0)", clause)]


def check_remarks(remarks: Iterable[Row], body: Body, vocabulary: Vocabulary) -> None:
    """A title or a footnote that rescales the figures cannot be left aside, unless that is already done."""
    if any(written_scale(column).power != 0 or vocabulary.rescales(column.name) for column in body.columns):
        return
    for row in remarks:
        if clause := next(filter(speaks_of_a_scale, clauses_of(row)), None):
            raise InputError(
                f"{body.table.place('line', row.line)}: '{excerpt(clause.strip())}' seems to scale the figures. Put "
                "the scale in its column's heading, as in 'c (×10^-3)', or remove the line."
            )
