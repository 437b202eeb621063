"""The events of a trace. Places, picks, pairs, children and gene positions count from 1."""

from typing import Annotated, Any, Literal, get_args

from msgspec import Meta, Struct

from tracer.model.scenario import Place, Scenario, Share, Size

# Where a draw came from, if not from the seed. "filled" stands in for something that the source does not print.
Source = Literal["given", "filled", "changed"]
Reason = Literal["converged", "known best found", "generation limit", "draw limit", "bad fitness", "bad weight"]
Value = float | str | list[Any]  # of a what-if, where a list holds numbers
Detail = int | float | str | list[int]  # of one mutation: a new gene, a step, a second position or a new order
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
    bits: str  # the chromosome as text, whatever its kind of gene
    fitness: Size
    child: int | None = None  # its number in its generation; None for a draw of the start
    source: Source | None = None


class Balanced(_Event, frozen=True):
    """The outputs that the chromosome before it stands for, once a repair or a slack unit has met the demand."""

    id: int
    outputs: list[Size]
    error: Size  # in MW; 0 unless the units could not move far enough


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
    j: Place | None = None  # its number when the members are sorted best first
    source: Source | None = None


class Tested(_Event, frozen=True):
    """A member of the pool has a crossover draw of its own."""

    id: int
    pick: int
    draw: Share
    passed: bool
    source: Source | None = None


class Crossed(_Event, frozen=True):
    """Has a mask, sites, a mix or a start if the pair was crossed, and none of them if it was copied."""

    pair: int
    parents: tuple[int, int]
    draw: Share | None
    children: tuple[str, ...]  # one or two, before mutation
    mask: str | None = None
    sites: list[int] | None = None
    source: Source | None = None
    picks: tuple[int, int] | None = None  # of the parents, where they are not consecutive
    mix: list[Size] | None = None  # the draws of a blend
    start: int | None = None  # the position at which the first cycle starts

    @property
    def is_crossed(self) -> bool:
        return bool(self.mask or self.sites or self.mix or self.start)


class Mutated(_Event, frozen=True):
    id: int
    child: int
    positions: Annotated[list[int], Meta(min_length=1)]
    draws: list[Share] | None = None
    source: Source | None = None
    details: list[Detail] | None = None  # one for each position, unless bits are flipped


class Spared(_Event, frozen=True):
    """A child's one mutation draw did not mutate it."""

    id: int
    child: int
    draw: Share
    source: Source | None = None


class Kept(_Event, frozen=True):
    id: int
    parent: int
    replaces: int | None = None  # the place that it takes
    rank: Place | None = None  # among the members and children together


class Rejected(_Event, frozen=True):
    id: int
    parent: int
    rank: Place | None = None


class Stayed(_Event, frozen=True):
    """A member competed with the children, and goes on."""

    id: int
    place: int
    rank: Place


class Dropped(_Event, frozen=True):
    id: int
    place: int
    rank: Place


class Generation(_Event, frozen=True):
    number: int
    members: list[int]
    fitsum: float
    weighting: str = "fitness"
    weights: list[Weight] | None = None  # only where the fitness is not the weight


class Changed(_Event, frozen=True):
    """A what-if: from here on the run differs from the one that the scenario gives."""

    generation: int
    what: str
    at: int  # the pick, pair or child; for survival, the first child under the new rule
    value: Value


class Ended(_Event, frozen=True):
    reason: Reason
    message: str = ""


Event = (
    Started
    | Generated
    | Balanced
    | Accepted
    | Discarded
    | Elite
    | Selected
    | Tested
    | Crossed
    | Mutated
    | Spared
    | Kept
    | Rejected
    | Stayed
    | Dropped
    | Generation
    | Changed
    | Ended
)
Drawn = Selected | Tested | Crossed | Mutated | Spared  # those of a round that hold a draw, and say where it came from
EVENT_TYPES: tuple[type[Event], ...] = get_args(Event)
CODES = {kind: code for code, kind in enumerate(EVENT_TYPES)}
TYPE_NAMES = {str(kind.__struct_config__.tag): kind for kind in EVENT_TYPES}
