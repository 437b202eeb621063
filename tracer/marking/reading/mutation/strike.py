"""One child's mutation, and the draws that decide it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from tracer.marking.book import Book
from tracer.marking.reading.draws import Entry
from tracer.marking.slots import Slot
from tracer.notation.figures import listed, short
from tracer.notation.rules import Rule
from tracer.sheets.figures import Figure

Positions = tuple[int, ...]


@dataclass
class Strike:
    """One child's mutation."""

    positions: Positions | None  # None where the draws do not say
    figures: Entry = field(default_factory=list)  # that give the positions
    draws: Entry = field(default_factory=list)  # against the rate
    has_a_draw_for_each_gene: bool = False
    in_order: Positions = ()  # as they are written, repeats and all
    anchor: Figure | None = None  # in the record that calls its genes by their variables' names
    items: tuple[str, ...] = ()  # of a permutation, named in place of their positions


@dataclass
class Strikes:
    each: Sequence[Strike]
    prior: float
    is_sure: bool = False  # words say that these are the draws
    is_own: bool = False  # they stand in the step's own records
    note: str = ""
    is_a_guess: bool = False  # nothing ties these numbers to the children but their size


def positions_in_mask(book: Book, mask: str) -> Positions:
    return tuple(position for position, gene in enumerate(book.encoding.split(mask), 1) if gene == "1")


def positions_slot(book: Book, strike: Strike) -> Slot:
    """Takes the strike's figures as inputs."""
    book.take_as_input(strike.figures, "flips")
    book.take_as_input(strike.draws, "mutation-draw")
    if not strike.has_a_draw_for_each_gene:
        return book.graph.input(strike.positions)
    rate = short(book.plan.ga.mutation_rate)
    rule = Rule(
        "positions",
        lambda: strike.positions,
        lambda: f"those whose draws are below {rate}",
        lambda each: listed(each) or "none",
    )
    return book.graph.slot(rule)
