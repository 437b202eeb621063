"""Where did this come from? A family tree, and the origin of each bit."""

from functools import cache

from tracer.notation.figures import counted, fixed, listed
from tracer.notation.table import Marked, joined, marked
from tracer.trace.lineage import Birth, Lineage
from tracer.tui.browser import Entry, Listing
from tracer.tui.lines import Line

# More than anyone reads. The .dot export has them all.
_MOST_ANCESTORS = 3_000
_DEEPEST_INDENT = 10


def _bits(birth: Birth) -> Marked:
    marks = ("m" if position in birth.flips else "ab"[int(swap)] for position, swap in enumerate(birth.mask, 1))
    return Marked(birth.member.bits, "".join(marks))


def _how(birth: Birth) -> str:
    parents = " × ".join(f"#{parent}" for parent in birth.shares())
    made = "first draw" if not parents else parents if "×" in parents else f"copy of {parents}"
    return made + (f", bit {listed(birth.flips)} flipped" if birth.flips else "")


def _story(lineage: Lineage, birth: Birth) -> list[Line]:
    member = birth.member
    lines: list[Line] = [f"#{member.id} was generated at step {birth.step:,}, in generation {birth.generation}."]
    if not birth.parents:
        return [*lines, "It is a draw of the start, so it has no parents."]
    for parent, mark in zip(birth.parents, "ab", strict=False):
        lines.append(joined(marked(lineage.birth(parent).member.bits, mark), f" parent {mark.upper()}, #{parent}"))
    bits = _bits(birth)
    return [
        *lines,
        joined(bits, " child, from ", Marked(bits.marks.upper(), bits.marks), " (M: mutated)" * bool(birth.flips)),
    ]


def family_tree(lineage: Lineage, number: int) -> Listing:
    """Depth first. An ancestor on several branches is followed only once."""
    rows: list[tuple[str, Birth, bool]] = []
    waiting, seen = [(number, "", "")], set()
    while waiting and len(rows) < _MOST_ANCESTORS:
        ancestor, twig, indent = waiting.pop()
        birth = lineage.birth(ancestor)
        rows.append((twig, birth, ancestor in seen))
        if ancestor not in seen:
            seen.add(ancestor)
            parents = list(birth.shares())
            shown = indent if len(indent) <= 2 * _DEEPEST_INDENT else "…" + indent[1 - 2 * _DEEPEST_INDENT :]
            for parent in reversed(parents):
                twig, below = ("└ ", "  ") if parent == parents[-1] else ("├ ", "│ ")
                waiting.append((parent, shown + twig, (indent + below)[-2 * _DEEPEST_INDENT - 2 :]))

    def entry(at: int) -> Entry:
        twig, birth, again = rows[at]
        cells: list[Line] = [joined(marked(twig, "d"), f"#{birth.member.id}"), str(birth.generation), _bits(birth)]
        cells += [fixed(birth.member.fitness), marked("see above", "d") if again else _how(birth)]
        return Entry(cells, birth.step, lambda: _story(lineage, birth))

    extent = f"the first {len(rows):,} lines" if waiting else counted(len(seen) - 1, "ancestor")
    headings = ["Family", "Gen.", "Chromosome", "Fitness", "Made from"]
    return Listing(
        f"Where #{number} came from: {extent}", headings, [False, True, False, True, False], len(rows), entry
    )


def bit_origins(lineage: Lineage, number: int) -> Listing:
    bits = lineage.birth(number).member.bits
    origins = cache(lambda: lineage.origins(number))

    def entry(at: int) -> Entry:
        origin = origins()[at]
        birth = origin.birth
        what = f"a mutation of #{birth.member.id}" if origin.mutated else f"the first draw #{birth.member.id}"
        source = Marked(birth.member.bits, " " * at + "m")
        cells: list[Line] = [str(at + 1), bits[at], what, str(birth.generation), f"{origin.step:,}", source]
        story = f"The {bits[at]} at bit {at + 1} of #{number} goes back unchanged to {what}, at step {origin.step:,}."
        return Entry(cells, origin.step, lambda: [story])

    headings = ["Bit", "Is", "Came from", "Gen.", "Step", "Chromosome"]
    return Listing(
        f"Where each bit of #{number} came from", headings, [True, True, False, True, True, False], len(bits), entry
    )
