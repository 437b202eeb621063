"""The events of a trace. Places, picks, pairs, children and bit positions count from 1."""

from typing import Annotated, Literal, get_args

from msgspec import Meta, Struct

from tracer.model.scenario import Scenario, Share, Size

# Where a draw came from, if not from the seed. "filled" stands in for something that the source does not print.
Source = Literal["given", "filled", "changed"]
Reason = Literal["converged", "known best found", "generation limit", "draw limit", "bad fitness"]
Weighting = Literal["fitness", "above-worst", "below-worst", "equal", "rank"]
What = Literal["spin", "pick", "mask", "sites", "flips", "survival"]
Weight = Annotated[float, Meta(ge=0, le=2e300)]


class _Event(Struct, frozen=True, tag_field="type", tag=str.lower, omit_defaults=True, gc=False):
    @property
    def type(self) -> str:
        """As in the file: "generated", "kept" and so on."""
        return str(self.__struct_config__.tag)


class Started(_Event, frozen=True):
    format: int
    scenario: Scenario


class Generated(_Event, frozen=True):
    """A chromosome and its fitness. Populations are made of these."""

    id: int
    bits: str
    fitness: Size
    child: int | None = None  # its number in its generation; None for a draw of the start
    source: Source | None = None


class Accepted(_Event, frozen=True):
    id: int
    bar: Size | None


class Discarded(_Event, frozen=True):
    id: int
    bar: Size | None


class Elite(_Event, frozen=True):
    id: int
    place: int


class Selected(_Event, frozen=True):
    id: int
    pick: int
    place: int
    draw: Share | None = None
    contestants: list[int] | None = None  # places
    f: Weight | None = None  # Eq. 2, with i = pick
    raw: Size | None = None
    j: int | None = None
    source: Source | None = None


class Crossed(_Event, frozen=True):
    """Has a mask or sites if the pair was crossed, and neither if it was copied."""

    pair: int
    parents: tuple[int, int]
    draw: Share | None
    children: tuple[str, str]  # bit strings, before mutation
    mask: str | None = None
    sites: list[int] | None = None
    source: Source | None = None

    @property
    def swapped(self) -> str:
        """1 at each position where the parents' bits were swapped."""
        length = len(self.children[0])
        first, second = (*(self.sites or ()), length, length)[:2]
        return self.mask or "0" * first + "1" * (second - first) + "0" * (length - second)


class Mutated(_Event, frozen=True):
    id: int
    child: int
    positions: list[int]
    draws: list[Share] | None = None
    source: Source | None = None


class Kept(_Event, frozen=True):
    id: int
    parent: int


class Rejected(_Event, frozen=True):
    id: int
    parent: int


class Generation(_Event, frozen=True):
    number: int
    members: list[int]
    fitsum: float
    weighting: Weighting = "fitness"
    weights: list[Weight] | None = None  # only where the fitness is not the weight


class Changed(_Event, frozen=True):
    """A what-if: from here on the run differs from the one that the scenario gives."""

    generation: int
    what: What
    at: int  # the pick, pair or child; for survival, the first child under the new rule
    value: float | str | list[int]


class Ended(_Event, frozen=True):
    reason: Reason
    message: str = ""


Event = (
    Started
    | Generated
    | Accepted
    | Discarded
    | Elite
    | Selected
    | Crossed
    | Mutated
    | Kept
    | Rejected
    | Generation
    | Changed
    | Ended
)
EVENT_TYPES: tuple[type[Event], ...] = get_args(Event)
CODES = {kind: code for code, kind in enumerate(EVENT_TYPES)}
TYPE_NAMES = {str(kind.__struct_config__.tag): kind for kind in EVENT_TYPES}
