"""Where did this come from? A family tree, and the origin of each gene."""

from functools import cache

from tracer.notation.figures import counted, fixed
from tracer.notation.table import Marked, joined, marked
from tracer.trace.lineage import Birth, Lineage
from tracer.tui.browser import Entry, Listing
from tracer.tui.lines import Line

# More than anyone reads. The .dot export has them all.
_MOST_ANCESTORS = 3_000
_DEEPEST_INDENT = 10


def _genes(lineage: Lineage, birth: Birth) -> Marked:
    return lineage.trace.problem.encoding.painted(birth.member.bits, birth.marks)


def _how(birth: Birth) -> str:
    parents = " × ".join(f"#{parent}" for parent in birth.shares())
    made = "first draw" if not parents else parents if "×" in parents else f"copy of {parents}"
    return made + (f", {birth.mutation}" if birth.mutation else "")


def _story(lineage: Lineage, birth: Birth) -> list[Line]:
    member, shown = birth.member, lineage.trace.problem.encoding.shown
    lines: list[Line] = [f"#{member.id} was generated at step {birth.step:,}, in generation {birth.generation}."]
    if not birth.parents:
        return [*lines, "It is a draw of the start, so it has no parents."]
    for parent, mark in zip(birth.parents, "ab", strict=False):
        lines.append(
            joined(marked(shown(lineage.birth(parent).member.bits), mark), f" parent {mark.upper()}, #{parent}")
        )
    key = " (M: mutated)" * ("m" in birth.marks) + " (C: both combined)" * ("c" in birth.marks)
    return [*lines, joined(_genes(lineage, birth), " child, from ", Marked(birth.marks.upper(), birth.marks), key)]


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
        cells: list[Line] = [
            joined(marked(twig, "d"), f"#{birth.member.id}"),
            str(birth.generation),
            _genes(lineage, birth),
        ]
        cells += [fixed(birth.member.fitness), marked("see above", "d") if again else _how(birth)]
        return Entry(cells, birth.step, lambda: _story(lineage, birth))

    extent = f"the first {len(rows):,} lines" if waiting else counted(len(seen) - 1, "ancestor")
    headings = ["Family", "Gen.", "Chromosome", "Fitness", "Made from"]
    return Listing(
        f"Where #{number} came from: {extent}", headings, [False, True, False, True, False], len(rows), entry
    )


def gene_origins(lineage: Lineage, number: int) -> Listing:
    encoding = lineage.trace.problem.encoding
    genes, noun = encoding.split(encoding.shown(lineage.birth(number).member.bits)), encoding.gene
    origins = cache(lambda: lineage.origins(number))

    def entry(at: int) -> Entry:
        origin = origins()[at]
        birth = origin.birth
        how = "a mutation of" if origin.mutated else "the blend that made" if birth.parents else "the first draw"
        what, source = f"{how} #{birth.member.id}", encoding.painted(birth.member.bits, " " * origin.at + "m")
        cells: list[Line] = [str(at + 1), genes[at], what, str(birth.generation), f"{origin.step:,}", source]
        story = (
            f"The {genes[at]} at {noun} {at + 1} of #{number} goes back unchanged to {what}, at step {origin.step:,}."
        )
        moved = f" There it stood at position {origin.at + 1}, and crossover has moved it since." * (origin.at != at)
        return Entry(cells, origin.step, lambda: [story + moved])

    headings = [noun.capitalize(), "Is", "Came from", "Gen.", "Step", "Chromosome"]
    title = f"Where each {noun} of #{number} came from"
    return Listing(title, headings, [True, True, False, True, True, False], len(genes), entry)
