"""The quantities that a field of numbers could hold."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from tracer.marking.book import Book
from tracer.marking.members import Group, Totals
from tracer.marking.quantities import TEXT_KINDS, kind_of
from tracer.marking.reading.subjects import Subject
from tracer.marking.slots import Slot
from tracer.marking.wheels import Wheel, other_wheels, ranks

_TURNS = (1, 100, 360)  # what a whole wheel may be written as
OF_A_WHEEL = {
    "share": ("shares", _TURNS),
    "cumulative": ("cumulative", _TURNS),
    "expected": ("expected", (1,)),
    "running": ("running", (1,)),
    "cumulative-from": ("cumulative_starts", _TURNS),
    "running-from": ("running_starts", (1,)),
}
_UNCALLED_FOR = 3.0  # a wheel, where the scenario picks by tournament
_SELDOM = {"ones": -2.0, "raw-output": -1.0, "unit-cost": -1.0, "rank": -1.0, "running-from": -1.0}


@dataclass(eq=False)
class Offer:
    """A quantity that a field could hold."""

    role: str
    slot_at: Callable[[int], Slot | None]  # for a record
    subject: Subject | None = None
    prior: float = 0
    scale: float = 1
    totals: Callable[[], Totals | None] = lambda: None
    on_taken: Callable[[], None] = lambda: None
    may_be_trusted: bool = True  # on its words alone


def member_offers(book: Book, subject: Subject) -> Iterator[Offer]:
    def slot_at(role: str, row: int) -> Slot | None:
        member = subject.members[row]
        return member.slot(role) if member else None

    present = [member for member in subject.members if member]
    is_partial = any(group.is_partial for group in subject.groups)
    own = book.group_of(present, is_partial) if len(present) == len(subject.members) > 1 else None
    for at, role in enumerate(book.scheme.member_roles):
        prior = subject.prior + _SELDOM.get(kind_of(role), 0) - 0.001 * at
        totals = partial(own.totals, role) if own and kind_of(role) not in TEXT_KINDS else lambda: None
        yield Offer(role, partial(slot_at, role), subject, prior, totals=totals)


def wheel_offers(book: Book, subject: Subject, group: Group, prior: float) -> Iterator[Offer]:
    is_in_order = [id(each and each.slots) for each in subject.members] == [id(each.slots) for each in group.members]

    def slot_at(slots: Callable[[], Sequence[Slot]], row: int) -> Slot | None:
        place = row + 1 if is_in_order else group.place_of(subject.members[row])
        return slots()[place - 1] if place else None

    def offer(role: str, wheel: Wheel | None, slots: Callable[[], Sequence[Slot]], less: float = 0) -> Offer:
        taken = partial(_use_wheel, book, group, wheel, role)
        totals = (lambda: wheel.totals) if wheel and role == wheel.name else lambda: None
        own = prior - less + _SELDOM.get(role, 0)
        return Offer(
            role, partial(slot_at, slots), subject, own, totals=totals, on_taken=taken, may_be_trusted=not less
        )

    others = book.remembered(("other wheels", group), lambda: list(other_wheels(group)))
    from_the_best = book.remembered(("ranks", group), lambda: ranks(group, from_the_best=True))
    used = book.wheels_of(group)[::-1]
    prior -= _UNCALLED_FOR * ("contestants" in book.plan.selection.roles)
    # A scenario that does not say how the wheel is sized leaves that to the sheet.
    is_free = "selection" in book.scheme.open_keys or (group.sign < 0 and not book.plan.ga.weight)
    for at, wheel in enumerate([*used, *(each for each in others if each not in used and len(subject.members) > 1)]):
        if wheel.weights is not group.fitness:
            yield offer(wheel.name, wheel, partial(getattr, wheel, "weights"), 0.1 * (at > 0))
        for role, (name, scales) in OF_A_WHEEL.items() if wheel in used or is_free else ():
            for scale in scales:
                found = offer(role, wheel, partial(getattr, wheel, name), 0 if not at else 1 if wheel in used else 3)
                found.scale, found.prior = scale, found.prior - (scale > 1) - (scale > 100) * 2
                yield found
    yield offer("rank", None, lambda: from_the_best, 0.2)


def _use_wheel(book: Book, group: Group, wheel: Wheel | None, role: str) -> None:
    if wheel:
        group.wheels = [*(each for each in book.wheels_of(group) if each is not wheel), wheel]
    if role in OF_A_WHEEL and role != "expected":
        book.round.wheel_group = group


def offers_for(book: Book, subjects: Sequence[Subject]) -> list[Offer]:
    found = [offer for subject in subjects for offer in member_offers(book, subject)]
    seen = set()
    for subject in subjects:
        for at, group in enumerate(subject.groups):
            key = group, tuple(map(group.place_of, subject.members))
            if key not in seen and len(group) > 1 and group.is_evaluated:
                found += wheel_offers(book, subject, group, subject.prior - 0.5 * at)
            seen.add(key)
    return found
