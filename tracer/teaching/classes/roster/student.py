"""A student, as a roster gives one."""

import re
from collections.abc import Iterator
from typing import NamedTuple

EMAIL = re.compile(r"[<(]?(?<![^\s<>(),;])([^\s<>(),;]{1,254}@[^\s<>(),;]{1,254}\.\w+)[>)]?")


class Student(NamedTuple):
    name: str
    id: str = ""
    aliases: tuple[str, ...] = ()  # every number and login by which a course site may name their file

    @classmethod
    def known_as(cls, name: str, aliases: list[str]) -> "Student":
        return cls(name, next(iter(aliases), ""), tuple(dict.fromkeys(aliases)))


# Each line's number, with its student, or else with its text if it holds none.
Read = Iterator[tuple[int, Student | str]]
