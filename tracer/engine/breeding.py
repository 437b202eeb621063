"""One round of breeding, worked on arrays and then written out as events."""

from itertools import repeat
from typing import Any

import numpy as np
from msgspec.structs import replace

from tracer.engine.draws import Draws
from tracer.engine.members import Members
from tracer.genes.bits.arrays import to_strings
from tracer.model.arrays import Floats, Genes
from tracer.model.events import Crossed, Elite, Event, Generated, Kept, Mutated, Rejected, Selected
from tracer.operators import selection, variation
from tracer.operators.selection import Places


def choose_elites(members: Members, scores: Floats, count: int) -> tuple[Places, list[Elite]]:
    places = selection.best_first(scores)[:count] if count else np.empty(0, np.intp)
    return places, list(map(Elite, members.ids[places].tolist(), (places + 1).tolist()))


def select(members: Members, scores: Floats, weights: Floats, draws: Draws) -> tuple[Places, list[Selected]]:
    method, count = draws.layout.ga.selection, 2 * draws.layout.pairs
    nothing = repeat(None)
    details: tuple[object, ...]
    if method == "indexed":
        found = selection.indexed(scores, weights, count)
        places, details = found.places, (nothing, nothing, found.f.tolist(), found.raw.tolist(), found.j.tolist())
    elif method == "tournament":
        places, details = selection.tournament(scores, draws.contestants), (nothing, (draws.contestants + 1).tolist())
    elif method == "sus":
        spin = float(draws.spins[0])
        places, details = selection.roulette(weights, selection.sus_pointers(spin, count)), (repeat(spin),)
    else:
        places, details = selection.roulette(weights, draws.spins), (draws.spins.tolist(),)
    columns = (members.ids[places].tolist(), range(1, count + 1), (places + 1).tolist(), *details)
    events: list[Selected] = list(map(Selected, *columns))
    for at, place in draws.picks.items():
        places[at] = place
        events[at] = Selected(int(members.ids[place]), at + 1, place + 1)
    for at, source in draws.pick_sources.items():
        events[at] = replace(events[at], source=source)
    return places, events


def cross(parents: Genes, parent_ids: list[int], draws: Draws) -> tuple[Genes, list[Crossed]]:
    layout = draws.layout
    crossing = variation.passes(draws.crossover_draws, layout.ga.crossover_rate)
    logged_draws: list[float | None] = draws.crossover_draws.tolist()
    for pair, crossed in draws.crossing.items():
        crossing[pair], logged_draws[pair] = crossed, None
    masks = variation.site_masks(draws.shapes, layout.length) if layout.cuts else draws.shapes
    children = variation.cross(parents, masks * crossing[:, None])
    strings = to_strings(children)
    shapes: list[Any] = draws.shapes.tolist() if layout.cuts else to_strings(masks)
    for pair in (~crossing).nonzero()[0].tolist():
        shapes[pair] = None
    events = list(
        map(
            Crossed,
            range(1, layout.pairs + 1),
            zip(parent_ids[::2], parent_ids[1::2], strict=True),
            logged_draws,
            zip(strings[::2], strings[1::2], strict=True),
            repeat(None) if layout.cuts else shapes,
            shapes if layout.cuts else repeat(None),
        )
    )
    for pair, source in draws.pair_sources.items():
        events[pair] = replace(events[pair], source=source)
    return children[: layout.children], events


def mutate(children: Genes, first_id: int, draws: Draws) -> tuple[Genes, list[Mutated]]:
    flat = draws.flips.ravel().nonzero()[0]
    if not len(flat):
        return children, []
    rows, columns = np.divmod(flat, draws.layout.length)
    owners, positions, used = (rows + 1).tolist(), (columns + 1).tolist(), draws.mutation_draws(flat)
    # Each child's flips are one stretch of those lists.
    ends = dict(zip(owners, range(1, len(owners) + 1), strict=True))
    events = [
        Mutated(first_id + child - 1, child, positions[start:end], used[start:end])
        for (child, end), start in zip(ends.items(), (0, *ends.values()), strict=False)
    ]
    for at, event in enumerate(events if draws.child_sources else ()):
        logged = None if event.child - 1 in draws.fixed_flips else event.draws
        events[at] = replace(event, draws=logged, source=draws.child_sources.get(event.child - 1))
    return variation.mutate(children, draws.flips), events


def verdicts(children: list[Generated], parent_ids: list[int], rejected: Places) -> list[Event]:
    """Each child, followed by its verdict."""
    first_id = children[0].id
    events: list[Event] = [*children, *children]
    events[::2] = children
    events[1::2] = map(Kept, range(first_id, first_id + len(children)), parent_ids)
    for at in rejected.tolist():
        events[2 * at + 1] = Rejected(first_id + at, parent_ids[at])
    return events
