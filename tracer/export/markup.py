"""HTML in pieces."""

from typing import TypeAlias

# A tuple stands for its parts in a row. A page that shows the same part at many steps then holds it once.
Markup: TypeAlias = "str | tuple[Markup, ...]"

GENE_MARKS = {"a": "from parent A", "b": "from parent B", "c": "a blend of both", "m": "mutated"}


def flat(markup: Markup) -> str:
    return markup if isinstance(markup, str) else "".join(map(flat, markup))
