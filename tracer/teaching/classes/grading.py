"""A whole class, marked."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from tracer.teaching.classes.handed_in import HandedIn
from tracer.teaching.classes.record import Issued, IssuedClass
from tracer.teaching.classes.submissions import Submission, SubmissionMarker
from tracer.teaching.skills import Skill
from tracer.teaching.worksheets.result import Points

NOT_HANDED_IN = "nothing handed in"


@dataclass
class Grade:
    issued: IssuedClass
    student: Issued
    files: list[Submission]  # all that are theirs

    @property
    def _marked(self) -> list[Submission]:
        return [each for each in self.files if not each.unmarked]

    @cached_property
    def counted(self) -> Submission | None:
        """Of several, the one that earns most. File dates do not survive a course site, so they cannot decide."""
        return max(self._marked, key=lambda each: (each.points.earned, bool(each.by_skill)), default=None)

    @cached_property
    def by_skill(self) -> dict[Skill, Points]:
        if self.counted and self.counted.by_skill:
            return self.counted.by_skill
        return {skill: Points(0, count) for skill, count in self.issued.worksheet(self.student).boxes_by_skill.items()}

    @property
    def points(self) -> Points:
        return Points.total(self.by_skill.values())

    @cached_property
    def flags(self) -> list[str]:
        return list(dict.fromkeys(self._flags())) if self.files else [NOT_HANDED_IN]

    def _flags(self) -> Iterator[str]:
        marked = self._marked
        yield from self.counted.flags if self.counted else ()
        if len(marked) > 1:
            said = "; ".join(f"{each.file}, {each.points if each.by_skill else each.flags[0]}" for each in marked)
            yield f"{len(marked)} submissions, of which the best counts: {said}"
            yield from ["one of them may be a namesake's"] * (self.student.label != self.student.name)
        for each in self.files:
            # A course site adds a receipt for each student, which is no cause for a flag.
            if each.is_unreadable or (each.unmarked and not marked):
                yield f"not marked, {each.file}: {each.unmarked.removesuffix('.')}"
            if len(each.owners) > 1 and (each.is_unreadable or not each.unmarked):
                yield f"{each.file} may be a namesake's"


class Common(NamedTuple):
    what: str
    students: int
    slips: int


def _commonest(counts: Sequence[Counter[str]]) -> list[Common]:
    """`counts` has one for each student."""
    students, slips = Counter(what for each in counts for what in each), sum(counts, Counter[str]())
    found = (Common(what, students[what], slips[what]) for what in students)
    return sorted(found, key=lambda each: (-each.students, -each.slips))


@dataclass
class Graded:
    issued: IssuedClass
    grades: list[Grade]  # in the roster's order
    strays: list[Submission]  # that are no one's

    @property
    def needs_an_eye(self) -> bool:
        return any(each.flags for each in self.grades) or any(each.is_unreadable for each in self.strays)

    @cached_property
    def skills(self) -> list[Skill]:
        return [skill for skill in Skill if any(skill in each.by_skill for each in self.grades)]

    @cached_property
    def marked(self) -> list[Submission]:
        """One for each student who handed in their own exercise."""
        return [each.counted for each in self.grades if each.counted and each.counted.by_skill]

    @property
    def commonest_slips(self) -> list[Common]:
        return _commonest([each.slips for each in self.marked])

    @property
    def commonest_causes(self) -> list[Common]:
        return _commonest([each.causes for each in self.marked])

    @property
    def by_skill(self) -> dict[Skill, Points]:
        """Over the sheets that were marked."""
        own = {skill: [each.by_skill[skill] for each in self.marked if skill in each.by_skill] for skill in self.skills}
        return {skill: Points.total(points) for skill, points in own.items() if points}


def grade_class(
    issued: IssuedClass, files: Sequence[HandedIn], with_pages: bool, progress: Callable[[int], None]
) -> Graded:
    marker, strays = SubmissionMarker(issued, with_pages), []
    by_student: dict[Issued, list[Submission]] = {each: [] for each in issued.students}
    for done, file in enumerate(files, 1):
        found = marker.mark(file)
        strays += [found] * (not found.owners)
        for owner in found.owners:
            by_student[owner].append(found)
        progress(done)
    grades = [Grade(issued, each, own) for each, own in by_student.items()]
    return Graded(issued, grades, strays)
