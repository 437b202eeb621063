"""Why did fitsum change, and why is it stuck? One line for each generation."""

from decimal import Decimal
from functools import cache, partial

from tracer.genes.direct import Direct
from tracer.notation.table import Marked, marked
from tracer.study.diversity import Diversity
from tracer.study.fitsum import figure, in_words, split
from tracer.study.variety import Variety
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


def diversity_listing(trace: Trace, generation: int) -> Listing:
    encoding = trace.problem.encoding
    return (
        _variety_listing(trace, encoding, generation)
        if isinstance(encoding, Direct)
        else _bits_listing(trace, generation)
    )


def _variety_listing(trace: Trace, encoding: Direct, generation: int) -> Listing:
    variety, length = Variety(trace, encoding), encoding.length
    roomy = length <= _MOST_PERCENT_COLUMNS

    def entry(at: int) -> Entry:
        lost, shares = variety.lost(at), list(enumerate(variety.shares(at), 1))
        marks = ["x" if gene in lost else " " if share else "d" for gene, share in shares]
        cells: list[Line] = [
            marked("!" * (g in lost) + _percent(s), m) for (g, s), m in zip(shares, marks, strict=True)
        ]
        if not roomy:
            cells = [Marked("".join("!" if gene in lost else _tenths(share) for gene, share in shares), "".join(marks))]
        return Entry(
            [str(at), str(variety.different(at)), *cells], trace.summaries[at].step, lambda: variety.in_words(at)
        )

    headings = [
        "Gen.",
        "Different",
        *([str(at).rjust(3) for at in range(1, length + 1)] if roomy else [_ruler(length)]),
    ]
    title = f"Why is it stuck? {'%' if roomy else 'Tenths'} {variety.meaning}"
    count = len(trace.summaries)
    return Listing(
        title, headings, [True, True, *[roomy] * (len(headings) - 2)], count, entry, min(generation, count - 1)
    )


def _ruler(length: int) -> str:
    return "".join(str(at).ljust(10) for at in range(1, length + 1, 10)).rstrip()


def _bits_listing(trace: Trace, generation: int) -> Listing:
    diversity, length = Diversity(trace), trace.problem.encoding.length
    roomy = length <= _MOST_PERCENT_COLUMNS

    def entry(at: int) -> Entry:
        lost = set(diversity.lost(at))
        shares = list(enumerate(diversity.shares(at).tolist(), 1))
        marks = ["x" if bit in lost else "d" if share in (0, 1) else " " for bit, share in shares]
        cells: list[Line]
        if roomy:
            cells = [
                marked(f"{'!' * (bit in lost)}{_percent(s)}", m) for (bit, s), m in zip(shares, marks, strict=True)
            ]
        else:
            cells = [Marked("".join("!" if bit in lost else _tenths(share) for bit, share in shares), "".join(marks))]
        return Entry([str(at), *cells], trace.summaries[at].step, lambda: diversity.in_words(at))

    headings = [
        "Gen.",
        *([f"{'bit ' * (length <= 8)}{bit}".rjust(3) for bit in range(1, length + 1)] if roomy else [_ruler(length)]),
    ]
    title = f"Why is it stuck? {'% of ones' if roomy else 'Tenths of ones (· none, █ all)'}; ! a needed bit died out"
    count = len(trace.summaries)
    return Listing(title, headings, [True, *[roomy] * (len(headings) - 1)], count, entry, min(generation, count - 1))
