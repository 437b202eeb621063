"""Whether the start should have let each draw in."""

from collections.abc import Sequence
from functools import partial

from tracer.marking import words
from tracer.marking.book import Book
from tracer.marking.members import Member
from tracer.marking.reading.cues import cues_of
from tracer.marking.reading.numbers import place_fields
from tracer.marking.reading.quantity_offers import Offer
from tracer.marking.slots import Slot
from tracer.notation.figures import compared, fixed
from tracer.notation.rules import Rule
from tracer.scenario.build import threshold_bar
from tracer.sheets.figures import Kind
from tracer.sheets.series import Field, Series

# With more misses than this, a list that says nothing of a start is likelier not to be one.
_MOST_MISSES = 0.3


def read_start(book: Book, series: Series, decisions: Field | None) -> None:
    """For a series that lists first draws. `decisions` says yes or no to each."""
    members = [each for each in book.round.members if each.figure and any(each.figure in f.rows for f in series.fields)]
    if book.round.number or book.round.children or len(members) != len(series):
        return
    ga, sign, graph = book.plan.ga, book.problem.sign, book.graph
    for field in series.fields:
        if cues_of(book, field).is_surely("discards"):
            book.take_as_input(field.filled, "discards")
    is_shown = bool(decisions) or any(cues_of(book, each).has("discards", "bar") for each in series.fields)
    if not is_shown and (ga.start == "random" or len(series) < 3):
        return
    fixed_bar = threshold_bar(ga, book.problem) if ga.start == "threshold" else None
    copy = Rule("bar", lambda bar: bar, lambda bar: "the threshold" if fixed_bar is not None else "the last accepted")
    rule = Rule("accepted", lambda f, bar: "yes" if sign * f >= sign * bar else "no", compared, str)
    bars: list[Slot] = []
    tests: list[Slot] = []
    last: Slot | float | None = fixed_bar
    said = (
        [figure and words.yes_or_no(figure.text) for figure in decisions.figures]
        if decisions
        else ["yes"] * len(members)
    )
    for member, word in zip(members, said, strict=True):
        bars.append(graph.input() if last is None else graph.slot(copy, last))
        tests.append(graph.step(lambda: "yes") if last is None else graph.slot(rule, member.fitness, bars[-1]))
        if fixed_bar is None and (word or tests[-1].as_written) == "yes":
            last = member.fitness
    place_fields(
        book,
        [each for each in series.fields if cues_of(book, each).is_surely("bar")],
        lambda: [Offer("bar", bars.__getitem__)],
        True,
    )
    if ga.start == "random":
        book.note("The scenario has a random start, so acceptance was checked as for best random.")
    if decisions:
        for figure, test, word, member in zip(decisions.figures, tests, said, members, strict=True):
            if figure and figure.kind in (Kind.WORD, Kind.BLANK):
                book.write(figure, "verdict", test, word, member)
        book.round.members = [member for member, word in zip(members, said, strict=True) if word != "no"]
    else:
        book.late_checks.append(partial(_refuse_misses, book, members, tests, bars, is_shown and ga.start != "random"))


def _refuse_misses(book: Book, members: Sequence[Member], tests: list[Slot], bars: list[Slot], surely: bool) -> None:
    """A list of accepted draws cannot hold one that misses its bar."""
    missed = [at for at, test in enumerate(tests) if {way.value for way in test.ways()} == {"no"}]
    for at in missed if surely or len(missed) <= _MOST_MISSES * len(tests) else ():
        if figure := members[at].figure:
            mark = book.marks[figure]
            mark.verdict, mark.expected, mark.shown = "wrong", "discarded", "discarded"
            mark.cause = f"it misses the bar of {fixed(bars[at].true)}, so the start discards it"
            mark.working = members[at].fitness.working
