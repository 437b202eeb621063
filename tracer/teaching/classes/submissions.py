"""One handed-in file: whose it is, which exercise it holds, and its marks."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from tracer.errors import InputError, excerpt
from tracer.marking.marks import Mark
from tracer.marking.slots import closeness
from tracer.problems.working import FITNESS
from tracer.teaching.classes.feedback_page import feedback_page, is_feedback
from tracer.teaching.classes.handed_in import HandedIn
from tracer.teaching.classes.owners import Owners
from tracer.teaching.classes.record import Issued, IssuedClass
from tracer.teaching.skills import Skill
from tracer.teaching.worksheets.answers import amount_in, genes_in
from tracer.teaching.worksheets.filled import Filled, read_filled
from tracer.teaching.worksheets.finding import FoundRow
from tracer.teaching.worksheets.marking import mark_worksheet
from tracer.teaching.worksheets.result import Points, Result
from tracer.teaching.worksheets.stamp import codes_on

_MOST_CODES = 2  # one sheet may have another's head or small print pasted into it
_LEAST_TO_TELL_A_COPY = 3  # different figures


@dataclass
class Submission:
    """With all that is needed of its marks, which are too large to keep for a whole class."""

    file: str
    owners: list[Issued] = field(default_factory=list)  # several only if it could not be told between namesakes
    unmarked: str = ""  # why, if it is
    is_unreadable: bool = False  # and not merely something other than a worksheet
    name_on_it: str = ""
    by_skill: dict[Skill, Points] = field(default_factory=dict)
    empty: int = 0  # boxes
    flags: list[str] = field(default_factory=list)
    first_slip: str = ""
    slips: Counter[str] = field(default_factory=Counter)  # by their step and column
    causes: Counter[str] = field(default_factory=Counter)
    page: bytes = b""

    @property
    def points(self) -> Points:
        return Points.total(self.by_skill.values())


class SubmissionMarker:
    def __init__(self, issued: IssuedClass, with_pages: bool) -> None:
        self.issued, self.with_pages = issued, with_pages
        self.encoding, self.owners = issued.problem.encoding, Owners(issued)
        self.by_code = {each.code: each for each in issued.students}
        self.by_members: dict[tuple[object, ...], list[Issued]] = {}
        for each in issued.students:
            self.by_members.setdefault(tuple(each.given.population), []).append(each)

    def mark(self, file: HandedIn) -> Submission:
        try:
            return self._mark(file, read_filled(file.read(), file.suffix, self.encoding.find_written))
        except InputError as error:
            why = str(error)
        except Exception as error:  # one strange file must not cost a teacher the rest of the class
            why = f"it could not be marked ({type(error).__name__}: {excerpt(error)}). Save it again as .xlsx."
        return Submission(file.name, self.owners.of_a_file(file.trail, "", None), why, is_unreadable=True)

    def _mark(self, file: HandedIn, filled: Filled) -> Submission:
        if is_feedback(filled.texts):
            return Submission(file.name, unmarked="it is feedback from an earlier marking.")
        codes = codes_on(filled.texts)
        if len(codes) > _MOST_CODES:
            raise InputError(f"it holds {len(codes):,} worksheets. Save each in its own file.")
        coded = [self.by_code[code] for code in codes if code in self.by_code]
        named = self.owners.of_a_file(file.trail, filled.name, next(iter(coded), None))
        if codes and not coded:
            why = f"its exercise, {codes[0]}, was not set for this class. Mark it alone with 'ga-tracer verify'."
            return Submission(file.name, named, why, is_unreadable=True)
        set_for, result = self._against_its_exercise(filled, [*coded, *named])
        if not result.found and not coded:
            return Submission(file.name, named, "it holds no table of a worksheet.")
        if set_for is None:
            return Submission(file.name, [], "nothing in it or its name says whose it is.", is_unreadable=True)
        if not coded:
            named = self.owners.of_a_file(file.trail, filled.name, set_for)
        owners = [set_for] if set_for in named else named or coded[:1] or [set_for]
        found = Submission(file.name, owners, name_on_it=filled.name)
        if owners == [set_for]:
            self._take_marks(found, result)
        else:
            found.flags = [f"handed in the exercise of {set_for.label}, which earns nothing (it has {result.points})"]
            said = "What you handed in is not the exercise that was set for you, so it earns nothing."
            found.page = feedback_page(owners[0].label, [said], None)
        return found

    def _against_its_exercise(self, filled: Filled, likely: list[Issued]) -> tuple[Issued | None, Result]:
        """Its first population tells which that is better than its code, since a sheet can be pasted over another."""
        tried = next(iter(likely), self.issued.students[0])
        result = mark_worksheet(self.issued.worksheet(tried), filled, self.issued.statement)
        members = tuple(row and genes_in(self.encoding, row.cells[1] or "") for row in _first_rows(result))
        fitting = self.by_members.get(members, [])
        set_for = next(iter([*(each for each in likely if each in fitting), *fitting, *likely]), None)
        if set_for is None or set_for is tried:
            return set_for, result
        return set_for, mark_worksheet(self.issued.worksheet(set_for), filled, self.issued.statement)

    def _take_marks(self, found: Submission, result: Result) -> None:
        slips = [entry for entry in result.answers if entry.mark.verdict == "wrong"]
        found.by_skill, found.flags = result.by_skill, [*result.flags, *self._copied_answers(result)]
        found.flags += ["nothing is filled in"] * (result.is_blank and bool(result.answers))
        found.empty = result.empty
        found.first_slip = next((_in_brief(entry.mark) for entry in slips), "")
        found.slips = Counter(f"{entry.table.step}: {entry.heading}" for entry in slips)
        found.causes = Counter(_in_general(entry.mark.cause) for entry in slips if entry.mark.cause)
        if self.with_pages:
            found.page = feedback_page(found.owners[0].label, self.issued.statement, result)

    @cached_property
    def _first_fitness(self) -> dict[Issued, list[float]]:
        problem = self.issued.problem
        return {
            each: problem.fitness(self.encoding.to_matrix(list(map(str, each.given.population)))).tolist()
            for each in self.issued.students
        }

    def _copied_answers(self, result: Result) -> Iterator[str]:
        """A friend's answers beside one's own givens are all slips, from which much could be carried."""
        first = result.worksheet.to_work[0]
        column = [each for each in result.answers if each.table is first and each.heading == FITNESS.heading]
        if sum(each.mark.verdict in ("wrong", "carried") for each in column) < _LEAST_TO_TELL_A_COPY:
            return
        amounts = [amount_in(each.mark.text, 1, first.places[each.at]) for each in column]
        for student, fitness in self._first_fitness.items():
            are_theirs = all(closeness(amount, each) for amount, each in zip(amounts, fitness, strict=False))
            if are_theirs and len({*fitness}) >= _LEAST_TO_TELL_A_COPY:
                yield f"its first answers are those to the exercise of {student.label}"
                return


def _first_rows(result: Result) -> list[FoundRow | None]:
    """Those of the members of the first population."""
    table = result.worksheet.to_work[0]
    return result.found[table][0].rows[: -table.summary_rows] if table in result.found else []


def _in_brief(mark: Mark) -> str:
    return f"{mark.place}: {mark.text} should be {mark.shown}" + f" ({mark.cause})" * bool(mark.cause)


def _in_general(cause: str) -> str:
    """Without the figures of one sheet, as in `swapped digits: 196 for 169`."""
    return "a string of the wrong length" if cause.startswith("it has ") else cause.partition(":")[0]
