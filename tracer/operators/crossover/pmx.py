"""Partially mapped crossover (PMX).

Outside the cuts a child takes the mate's gene at the same place. If it already has that item, it looks where its own
parent holds it, and takes the mate's gene from there; and so on, until it finds one that it lacks.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from tracer.model.arrays import Flags, Genes, Places
from tracer.notation.table import Marked, Working, joined, marked
from tracer.operators.crossover.reordering import Reordering


def _chain(gene: str, mapping: dict[str, str]) -> list[str]:
    chain = [gene]
    while chain[-1] in mapping and len(chain) <= len(mapping):
        chain.append(mapping[chain[-1]])
    return chain


def _mapping(own: Sequence[str], mate: Sequence[str], start: int, end: int) -> dict[str, str]:
    return dict(zip(own[start:end], mate[start:end], strict=True))


class PartiallyMapped(Reordering):
    name = "pmx"
    other_names = ("partially-mapped", "partially-matched")
    spoken = r"\bpmx\b|partial\w*.(mapp|match)|parcialmente|partiellement|部分(映射|匹配)"
    title = "PMX"
    filling = (
        "takes the other parent's gene at each other place. An item that it already has is replaced by the one that "
        "faces it between the sites, until it is new"
    )

    def fill(self, own: Genes, mates: Genes, is_kept: Flags, ends: Places) -> Genes:
        leads_to = np.arange(own.size)
        leads_to[own[is_kept]] = mates[is_kept]
        for _ in range(self.encoding.length.bit_length()):  # each turn doubles the steps taken along every chain
            leads_to = leads_to.take(leads_to)
        return np.where(is_kept, own, leads_to.take(mates))

    def child(self, own: Sequence[str], mate: Sequence[str], start: int, end: int) -> list[str]:
        mapping = _mapping(own, mate, start, end)
        return [own[at] if start <= at < end else _chain(gene, mapping)[-1] for at, gene in enumerate(mate)]

    def explanation(self, own: Sequence[str], mate: Sequence[str], start: int, end: int, side: int) -> Working:
        mapping, (mine, theirs) = _mapping(own, mate, start, end), "ba" if side else "ab"
        pairs: list[str | Marked] = []
        for kept, facing in mapping.items():
            pairs += [marked(kept, mine), " → ", marked(facing, theirs), ", "]
        lines: Working = [joined("  Between the cuts the parents map ", *pairs[:-1], ".")]
        for at in (at for at, gene in enumerate(mate) if gene in mapping and not start <= at < end):
            *taken, free = _chain(mate[at], mapping)
            opening = f"  Gene {at + 1} would be {taken[0]}, which it has: "
            lines.append(joined(opening, marked(" → ".join(taken), mine), " → ", marked(free, theirs), "."))
        return [*lines, f"  The other genes are as in parent {'BA'[side]}."]

    def other_fills(
        self, own: Sequence[str], mate: Sequence[str], start: int, end: int
    ) -> Iterator[tuple[str, list[str]]]:
        mapping = _mapping(own, mate, start, end)
        once = [own[at] if start <= at < end else mapping.get(gene, gene) for at, gene in enumerate(mate)]
        yield "the mapping followed for one step only", once
