"""Crossover and mutation, with every bit marked by where it came from."""

from collections.abc import Iterable

from tracer.model.events import Crossed, Mutated
from tracer.notation.figures import listed, origin, short
from tracer.notation.table import Column, Marked, Row, Table, Working, blank_row, joined, label_column, marked
from tracer.operators.variation import flipped
from tracer.trace.state import Round, State

# Longer chromosomes would not fit 80 columns beside their children.
_SIDE_BY_SIDE_BITS = 14
_CROSSOVER_LESSON = "Crossover mixes two parents into two children, in the hope of joining the good parts of both."
_MUTATION_LESSON = "Mutation flips a bit now and then. It is the only way to get a bit that no member has."


def sources(event: Crossed, side: int) -> str:
    """For each bit of the first (0) or second (1) child, `a` or `b` for the parent that gave it."""
    return event.swapped.translate(str.maketrans("01", "ba" if side else "ab"))


def with_flips(bits: str, parents: str, positions: Iterable[int]) -> Marked:
    """`bits` marked by their `parents`, except those that mutated."""
    marks = list(parents)
    for position in positions:
        marks[position - 1] = "m"
    return Marked(bits, "".join(marks))


def child_bits(breeding: Round, number: int) -> Marked:
    """A child after mutation."""
    crossing = breeding.crossings[(number - 1) // 2].event
    positions = breeding.mutations[number].event.positions if number in breeding.mutations else []
    return with_flips(flipped(breeding.crossed_bits(number), positions), sources(crossing, (number - 1) % 2), positions)


def crossover_table(state: State) -> Table:
    ga, problem, breeding = state.scenario.ga, state.problem, state.round
    crossings = breeding.crossings if breeding else []

    def row(at: int) -> Row:
        if not breeding or at >= len(breeding.picks):
            return blank_row(at + 1)
        pair, side = divmod(at, 2)
        parent = breeding.parent(at + 1)
        cells: list[str | Marked] = [str(at + 1), str(pair + 1), marked(parent.bits, "ab"[side])]
        if pair >= len(crossings):
            return Row(cells, None, parent)
        step, event = crossings[pair]
        draw = "given" if event.draw is None else short(event.draw)
        shape = event.mask or (listed(event.sites) if event.sites else "none")
        cells += ["", ""] if side else [draw, shape]
        cells.append(Marked(event.children[side], sources(event, side)))
        return Row(cells, step, parent, lambda: _crossing(state, breeding, event))

    sites = Column("site", "Site" if ga.cuts == 1 else "Sites", "word", derived=False)
    columns = [
        label_column(),
        Column("pair", "Pair", "label", derived=False),
        problem.encoding.column("parent", "Parent"),
        Column("crossover-draw", "Draw", derived=False, width=8),
        sites if ga.cuts else problem.encoding.column("mask", "Mask", derived=False),
        problem.encoding.column("child", "Child"),
    ]
    notes = ["The last child is not needed, and is dropped."] * (ga.children % 2)
    if crossings and crossings[0].event.source == "filled":
        notes.append(f"The {'sites' if ga.cuts else 'masks'} are filled in: the source does not print them.")
    title = f"Crossover for generation {state.generation or 1}"
    return Table("crossover", title, columns, 2 * ga.pairs, row, 2 * len(crossings), (), _CROSSOVER_LESSON, notes)


def _crossing(state: State, breeding: Round, event: Crossed) -> Working:
    rate = state.scenario.ga.crossover_rate
    opening = f"Pair {event.pair}"
    if event.draw is not None:
        opening = (
            f"Draw {short(event.draw)} {'<' if event.draw < rate else '≥'} {rate:g}, "
            f"the crossover rate, so pair {event.pair}"
        )
    if not event.mask and not event.sites:
        return [f"{opening} is not crossed{origin(event.source)}. Its children are copies of the parents."]
    if not event.sites:
        how = "swaps at the mask's 1s"
    elif len(event.sites) == 1:
        how = f"swaps everything after bit {event.sites[0]}"
    else:
        how = f"swaps bits {event.sites[0] + 1} to {event.sites[1]}"

    def cut(bits: str, marks: str) -> Marked:
        for site in reversed(event.sites or ()):
            bits, marks = f"{bits[:site]}|{bits[site:]}", f"{marks[:site]}d{marks[site:]}"
        return Marked(bits, marks)

    strings = [breeding.parents.by_id[number].bits for number in event.parents]
    parents = [
        joined(f"parent {name} ", cut(bits, name.lower() * len(bits))) for name, bits in zip("AB", strings, strict=True)
    ]
    children = [
        joined(
            f"child {2 * event.pair - 1 + side:<{max(len(str(2 * event.pair)), 2)}} ",
            cut(event.children[side], sources(event, side)),
        )
        for side in (0, 1)
    ]
    if len(strings[0]) <= _SIDE_BY_SIDE_BITS:
        origins = [cut(sources(event, side).upper(), sources(event, side)) for side in (0, 1)]
        parents = [joined(p, "  →  ", c, "  from ", o) for p, c, o in zip(parents, children, origins, strict=True)]
        children = []
    masks = [
        joined("mask     ", Marked(mask, mask.translate(str.maketrans("01", "dh")))) for mask in [event.mask] if mask
    ]
    return [f"{opening} {how}{origin(event.source)}.", parents[0], *masks, parents[1], *children]


def mutation_table(state: State) -> Table:
    ga, problem, breeding = state.scenario.ga, state.problem, state.round
    # A child with no event of its own is known to be unchanged once a later event has passed it.
    filled = 0 if not breeding else ga.children if breeding.children else max(breeding.mutations, default=0)

    def row(at: int) -> Row:
        if not breeding or at >= 2 * len(breeding.crossings):
            return blank_row(at + 1)
        cells: list[str | Marked] = [str(at + 1), breeding.crossed_bits(at + 1)]
        if at >= filled:
            return Row(cells)
        logged = breeding.mutations.get(at + 1)
        after = child_bits(breeding, at + 1)
        after = Marked(after.text, after.marks.replace("a", " ").replace("b", " "))
        cells += [listed(logged.event.positions) if logged else "none", after]
        member = breeding.children[at].event if at < len(breeding.children) else None
        step = logged.step if logged else breeding.crossings[at // 2].step
        return Row(cells, step, member, lambda: _mutating(state, breeding, at + 1, logged and logged.event, after))

    columns = [
        label_column(),
        problem.encoding.column("child", "Before mutation"),
        Column("flips", "Bits flipped", "word", derived=False),
        problem.encoding.column("mutated", "After mutation"),
    ]
    title = f"Mutation for generation {state.generation or 1}"
    return Table("mutation", title, columns, ga.children, row, filled, (), _MUTATION_LESSON)


def _mutating(state: State, breeding: Round, number: int, event: Mutated | None, after: Marked) -> Working:
    if not event:
        return [f"No bit of child {number} is flipped."]
    why = f"Child {number} has bit {listed(event.positions)} flipped{origin(event.source)}."
    if event.draws:
        rate = state.scenario.ga.mutation_rate
        draws = "; ".join(
            f"bit {bit} drew {short(draw)}" for bit, draw in zip(event.positions, event.draws, strict=False)
        )
        why = f"Each bit of child {number} gets a draw, and flips if that is below {rate:g}: {draws}."
    pointers = after.marks.replace("m", "^").rstrip()
    return [why, f"before {breeding.crossed_bits(number)}", joined("after  ", after), marked(f"       {pointers}", "h")]
