"""A question for practice: a small sheet with one cell left to fill."""

from typing import NamedTuple

ASKED = "?"


class Question(NamedTuple):
    text: list[str]
    hint: str
    sheet: list[list[str]]  # with ASKED in the cell to fill, and an empty row between tables
