"""Why did fitsum change, and why is it stuck? One line for each generation."""

from collections.abc import Collection, Sequence
from decimal import Decimal
from functools import cache, partial

from tracer.genes.direct import Direct
from tracer.notation.table import Marked, marked
from tracer.study.bit_diversity import BitDiversity
from tracer.study.fitsum import figure, in_words, split
from tracer.study.gene_diversity import GeneDiversity
from tracer.trace.trace import Trace
from tracer.tui.browser import Entry, Listing
from tracer.tui.lines import Line

_MOST_PERCENT_COLUMNS = 16


def fitsum_listing(trace: Trace, generation: int) -> Listing:
    split_of = cache(partial(split, trace))

    def signed(value: Decimal) -> Marked:
        return marked(figure(value, signed=True), "d" if not value else "g" if value * trace.problem.sign > 0 else "x")

    def entry(at: int) -> Entry:
        found = split_of(at + 1)
        cells: list[Line] = [
            str(at + 1),
            figure(found.before),
            *map(signed, (*found.parts, found.change)),
            figure(found.after),
        ]
        return Entry(cells, trace.summaries[at + 1].step, lambda: in_words(found, trace.problem.maximise))

    count = len(trace.summaries) - 1
    headings = ["Gen.", "Before", "Selection", "Cross, mutate", "Survival", "Change", "After"]
    return Listing("Why did fitsum change?", headings, [True] * 7, count, entry, min(max(generation - 1, 0), count - 1))


def _percent(share: float) -> str:
    """0 and 100 are kept for a bit that every member agrees on."""
    return str(round(share * 100) if share in (0, 1) else min(max(round(share * 100), 1), 99))


def _tenths(share: float) -> str:
    return "·" if share == 0 else "█" if share == 1 else str(min(max(round(share * 10), 1), 9))


def _ruler(length: int) -> str:
    return "".join(str(at).ljust(10) for at in range(1, length + 1, 10)).rstrip()


def _share_cells(shares: Sequence[float], lost: Collection[int], unanimous: Collection[int]) -> list[Line]:
    """A column for each gene, or else one character. `unanimous` holds the shares at which all members agree."""
    genes = [(share, at in lost) for at, share in enumerate(shares, 1)]
    marks = "".join("x" if is_lost else "d" if share in unanimous else " " for share, is_lost in genes)
    if len(genes) > _MOST_PERCENT_COLUMNS:
        return [Marked("".join("!" if is_lost else _tenths(share) for share, is_lost in genes), marks)]
    return [marked("!" * is_lost + _percent(share), mark) for (share, is_lost), mark in zip(genes, marks, strict=True)]


def diversity_listing(trace: Trace, generation: int) -> Listing:
    encoding = trace.problem.encoding
    listing = _variety_listing(trace, encoding) if isinstance(encoding, Direct) else _bits_listing(trace)
    listing.at = min(generation, listing.count - 1)
    return listing


def _variety_listing(trace: Trace, encoding: Direct) -> Listing:
    variety, length = GeneDiversity(trace, encoding), encoding.length
    roomy = length <= _MOST_PERCENT_COLUMNS

    def entry(at: int) -> Entry:
        cells = _share_cells(variety.shares(at), {*variety.lost(at)}, unanimous=(0,))
        step = trace.summaries[at].step
        return Entry([str(at), str(variety.different(at)), *cells], step, lambda: variety.in_words(at))

    genes = [str(at).rjust(3) for at in range(1, length + 1)] if roomy else [_ruler(length)]
    title = f"Why is it stuck? {'%' if roomy else 'Tenths'} {variety.meaning}"
    right = [True, True, *[roomy] * len(genes)]
    return Listing(title, ["Gen.", "Different", *genes], right, len(trace.summaries), entry)


def _bits_listing(trace: Trace) -> Listing:
    diversity, length = BitDiversity(trace), trace.problem.encoding.length
    roomy = length <= _MOST_PERCENT_COLUMNS

    def entry(at: int) -> Entry:
        cells = _share_cells(diversity.shares(at).tolist(), {*diversity.lost(at)}, unanimous=(0, 1))
        return Entry([str(at), *cells], trace.summaries[at].step, lambda: diversity.in_words(at))

    bits = [f"{'bit ' * (length <= 8)}{bit}".rjust(3) for bit in range(1, length + 1)] if roomy else [_ruler(length)]
    title = f"Why is it stuck? {'% of ones' if roomy else 'Tenths of ones (· none, █ all)'}; ! a needed bit died out"
    return Listing(title, ["Gen.", *bits], [True, *[roomy] * len(bits)], len(trace.summaries), entry)
