"""Who handed a file in, as far as its name, its folder or the name on it can tell."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import permutations
from pathlib import PurePosixPath

from tracer.teaching.classes.names import words_of
from tracer.teaching.classes.record import Issued, IssuedClass

_SHORTEST_NUMBER, _SHORTEST_LOGIN = 5, 3  # anything shorter turns up in file names by chance
_MOST_WORDS_REORDERED, _MOST_WORDS = 4, 12


def _whole_names(student: Issued) -> Iterator[str]:
    """Course sites put the family name first or last, and some run the words together."""
    words = words_of(student.name)
    orders = (words[at:] + words[:at] for at in range(len(words)))
    yield from map("".join, permutations(words) if len(words) <= _MOST_WORDS_REORDERED else orders)
    yield "".join(words_of(student.label))


def _numbers_and_logins(student: Issued) -> Iterator[str]:
    for alias in student.aliases:
        login = "".join(words_of(alias.partition("@")[0]))
        if len(login) >= (_SHORTEST_NUMBER if login.isdigit() else _SHORTEST_LOGIN):
            yield login


def _short_names(student: Issued) -> Iterator[str]:
    """With the middle left out."""
    words = [word for word in words_of(student.name) if len(word) > 1]
    return map("".join, permutations(words, 2) if 2 < len(words) <= _MOST_WORDS else ())


def _words(text: str) -> list[str]:
    """A site may run a name on into the number after it."""
    return [part for word in words_of(text) for part in re.findall(r"[0-9]+|[^0-9]+", word)]


def _by_spelling(students: Sequence[Issued], spellings: Callable[[Issued], Iterator[str]]) -> dict[str, list[Issued]]:
    known: dict[str, list[Issued]] = {}
    for student in students:
        for spelling in filter(None, set(spellings(student))):
            known.setdefault(spelling, []).append(student)
    return known


def _first_in(words: Sequence[str], known: dict[str, list[Issued]]) -> tuple[int, list[Issued]]:
    """Where the first known spelling starts, and whose it is. Of two that start together, the longer counts."""
    for start in range(len(words)):
        for end in range(min(start + _MOST_WORDS, len(words)), start, -1):
            if found := known.get("".join(words[start:end])):
                return start, found
    return len(words), []


class Owners:
    def __init__(self, issued: IssuedClass) -> None:
        students = issued.students if issued.is_named else []
        self._known = [_by_spelling(students, each) for each in (_whole_names, _numbers_and_logins, _short_names)]

    def named_in(self, text: str) -> list[Issued]:
        """Several if they are namesakes. A site puts the student's name before the file's own, so the first counts."""
        words = _words(text)
        sightings = [_first_in(words, known) for known in self._known]
        _, found = min(sightings, key=lambda each: each[0])
        _, by_number = sightings[1]
        return [each for each in found if each in by_number] or found

    def of_a_file(self, trail: str, name_on_it: str, set_for: Issued | None) -> list[Issued]:
        """`set_for` is whose exercise it holds. The name that it was issued under says nothing of who handed it in."""
        path = PurePosixPath(trail)
        is_as_issued = set_for is not None and path.stem == set_for.stem
        by_path = self.named_in(str(path.parent) if is_as_issued else str(path.with_suffix("")))
        by_name = self.named_in(name_on_it)
        return [each for each in by_path if each in by_name] or by_path or by_name
