"""A question for practice, as an operator or an encoding words it."""

from collections.abc import Sequence
from typing import NamedTuple


class Question(NamedTuple):
    text: list[str]
    hint: str
    role: str = ""  # of the figure that it asks for, where a chromosome has several
    mistakes: Sequence[tuple[str, int]] = ()  # where it asks for a member: causes, each with the one that it gives
