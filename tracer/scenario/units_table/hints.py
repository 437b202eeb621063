"""Where figures belong that a table holds and the dispatch does not use."""

import re
from collections.abc import Iterable, Sequence

from tracer.errors import InputError, excerpt
from tracer.scenario.units_table.columns import formula_columns
from tracer.scenario.units_table.markup import plain

_MOST_LISTED = 12  # which keeps a sentence to a line or two

_INCREMENTAL = r"(?i:incremental|marginal|\bic(?![a-z]{2})|\bd[FC]\w{0,2} ?[/_] ?dP)"
_HINTS = {
    r"^B(?:[_ ]?(?:[ij]{1,2}|\d+|[0o][io]|i\d+))?\b|(?i:\bb_?i[ij]\b|\bB[- ](?:matrix|coef)|"
    r"(?<!neglect )(?<!ignore )(?<!no )loss(?!less|es (?:are )?(?:neglected|ignored)))": (
        "Loss coefficients go under [dispatch.loss]."
    ),
    r"^[ef](?:_?i)?\b|(?i:valve)": (
        'For valve points, add abs(e*sin(f*(Pmin - P))) to the cost and set encoding = "outputs".'
    ),
    r"(?i)ramp|^(?:ur|dr|ru|rd)(?:_?i)?\b": (
        "For ramp limits, add P0, the output to ramp from, beside figures under UR or DR."
    ),
    r"(?i)^p_?i?\^?0(?:_?i)?\b|initial (?:output|power)": "Ramp limits need the column P0, with UR or DR.",
    r"(?i)prohibit|forbid|\bpoz|^zones": "Prohibited zones go in a column called zones, as in [[210, 240]].",
    r"(?i)^(?!q|v|.*(?:time|up|down|ramp)).*(?:m[ií]n|m[aá]x|l[ií]mit|capacity|\btop\b)": (
        "Limits are called Pmin and Pmax."
    ),
    r"(?i)(?:number|no\.?) of (?:units|sets)|^(?:count|quantity|qty)\b": "Each row counts as one unit.",
    r"(?i)\bname\b|^station\b": "A column called unit gives the names.",
    _INCREMENTAL: "A formula for incremental costs goes under incremental_cost.",
}


def listing(items: Iterable[str]) -> str:
    *others, last = dict.fromkeys(items)
    if len(others) >= _MOST_LISTED:
        return f"{', '.join(others[:_MOST_LISTED])} and {len(others) + 1 - _MOST_LISTED:,} more"
    return f"{', '.join(others)} and {last}" if others else last


def not_used(noun: str, items: Sequence[str]) -> str:
    """As in `the columns e and f are not used.`"""
    return (
        f"the {noun}s {listing(items)} are not used." if len(set(items)) > 1 else f"the {noun} {items[0]} is not used."
    )


def hint_for(text: str) -> str:
    """A sentence to add, with its space, or nothing."""
    short = plain(excerpt(text, 200))
    return next((f" {hint}" for pattern, hint in _HINTS.items() if re.search(pattern, short)), "")


def about_unused_columns(headings: Iterable[str], noun: str = "column") -> list[str]:
    """One sentence for each place where some of them may belong, and one for the rest."""
    groups: dict[str, list[str]] = {}
    for heading in headings:
        groups.setdefault(hint_for(heading), []).append(excerpt(heading, 40))
    return [not_used(noun, group) + hint for hint, group in groups.items()]


def used_columns(names: Sequence[str], formula: str, context: Iterable[str]) -> set[str]:
    """As `formula_columns`, with a cure drawn from the table's headings and titles where the formula does not fit."""
    try:
        return formula_columns(names, formula)
    except InputError as error:
        text = " ".join(plain(excerpt(each, 200)) for each in context)
        if re.search(_INCREMENTAL, text) and not re.search(_INCREMENTAL, formula):
            cure = "These look like incremental costs: write their formula under incremental_cost, in place of cost."
        elif re.search(r"\d ?\*? ?P\w? ?(?:\^|\+)", text):
            cure = "A cell cannot hold a formula: give each coefficient a column."
        else:
            raise
        raise InputError(f"{error}\n{cure}") from None
