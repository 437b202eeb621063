"""Parents and children one under another, with their genes in columns and a bar at each cut."""

from collections.abc import Sequence
from itertools import zip_longest

from rich.cells import cell_len

from tracer.genes.encoding import Encoding
from tracer.model.events import Crossed
from tracer.model.generations import child_numbers
from tracer.notation.table import Marked, Working, joined, marked

# Longer chromosomes would not fit 80 columns beside their children.
_SIDE_BY_SIDE = 14


class Diagram:
    def __init__(self, encoding: Encoding, parents: Sequence[str], event: Crossed) -> None:
        self.encoding = encoding
        self.parents = parents
        self.event = event
        columns = zip(*map(encoding.split, (*parents, *event.children)), strict=True)
        self.widths = [max(map(cell_len, column)) if encoding.separator else 0 for column in columns]
        self.label_width = len("child ") + max(len(str(max(child_numbers(event)))), 2)

    def genes(self, genes: Sequence[str], marks: str) -> Marked:
        gap, sites = self.encoding.separator, self.event.sites or ()
        parts: list[str | Marked] = []
        for at, (gene, mark, width) in enumerate(zip(genes, marks, self.widths, strict=True)):
            parts += [marked("|", "d"), gap] * (at in sites)
            parts += [" " * (width - cell_len(gene)), marked(self.encoding.shown(gene), mark), gap]
        return joined(*parts, marked("|", "d")) if len(genes) in sites else joined(*parts[:-1])

    def line(self, label: str, genes: Sequence[str], marks: str) -> Marked:
        return joined(f"{label:<{self.label_width}} ", self.genes(genes, marks))

    def parent(self, side: int) -> Marked:
        return self.line(f"parent {'AB'[side]}", self.encoding.split(self.parents[side]), "ab"[side] * len(self.widths))

    def child(self, side: int, sources: str) -> Marked:
        genes = self.encoding.split(self.event.children[side])
        return self.line(f"child {child_numbers(self.event)[side]}", genes, sources)

    def whole(self, sources: Sequence[str]) -> Working:
        """`sources` has the marks of each child. Letters under or beside it say the same without colour."""
        lines = [self.parent(0), self.parent(1)]
        children = [(self.child(side, marks), self.genes(marks.upper(), marks)) for side, marks in enumerate(sources)]
        if sum(self.widths) + len(self.widths) <= _SIDE_BY_SIDE:
            pairs = zip_longest(lines, children)
            return [joined(line, "  →  ", made[0], "  from ", made[1]) if made else line for line, made in pairs]
        return [
            *lines,
            *(line for child, own in children for line in (child, joined("from".ljust(self.label_width + 1), own))),
        ]
