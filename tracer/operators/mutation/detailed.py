"""What the mutations have in common that draw a detail: how they are given, logged and changed by a what-if."""

import re
from abc import abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np

from tracer.errors import InputError, excerpt
from tracer.genes.direct import as_text
from tracer.model.events import Detail, Mutated, Value
from tracer.operators.mutation.base import Details, Mutation, Named

_NONE = "none"
_EXAMPLE_WORD = 0x9E3779B97F4A7C15  # any raw word would do; a fixed one gives the same example every time


class Detailed(Mutation):
    trace_format = 3
    given_keys = ("mutations",)
    form: ClassVar[str]  # of a given entry after the child, such as "gene, value"

    @abstractmethod
    def detail_from(self, position: int, typed: Sequence[str]) -> Detail:
        """From what follows the position. Refuses it with the reason."""

    def parts(self, position: int, detail: Any) -> list[Any]:
        """What `detail_from` takes."""
        return [detail]

    def shortened(self, position: int, detail: Any) -> Detail:
        return detail  # type: ignore[no-any-return]

    def named(self, entry: Sequence[Any], child_range: str) -> Named:
        length, typed = self.encoding.length, list(map(as_text, entry))
        if not typed or not re.fullmatch("[0-9]{1,6}", typed[0]) or not 1 <= int(typed[0]) <= length:
            child = f"child {child_range} and " * bool(child_range)
            raise InputError(f"Give [{'child, ' * bool(child_range)}{self.form}], with {child}positions 1 to {length}.")
        return int(typed[0]), self.detail_from(int(typed[0]), typed[1:]) if typed[1:] else None

    def is_partial(self, position: int, detail: Detail | None) -> bool:
        return detail is None or not self.is_whole_detail(position, detail)

    def check_logged(self, event: Mutated) -> None:
        if event.details is None or len(event.details) != len(event.positions):
            raise InputError(f"a mutation by {self.name} must have one of its details for each position.")
        self.check_positions(event.positions)
        for position, detail in zip(event.positions, event.details, strict=True):
            if not self.is_whole_detail(position, detail):
                raise InputError(
                    f"{excerpt(repr(detail))} is no detail of a mutation by {self.name} at position {position}."
                )

    def is_whole_detail(self, position: int, detail: Detail) -> bool:
        again = self.detail_from(position, list(map(as_text, self.parts(position, detail))))
        return again == detail and not (isinstance(detail, float) and isinstance(again, int))

    def entries(self, event: Mutated) -> list[Any]:
        struck = zip(event.positions, event.details or (), strict=True)
        short = ((at, detail if event.source else self.shortened(at, detail)) for at, detail in struck)
        return [self.entry(event.child, at, detail) for at, detail in short]

    def entry(self, child: int, position: int, detail: Detail | None) -> Any:
        return [child, position, *(() if detail is None else self.parts(position, detail))]

    def retyped(self, role: str, text: str, positions: Sequence[int], details: Details) -> list[Named]:
        if role != "detail":
            return self.named_by(text)
        typed = [text] if text == ";" else text.split(";")  # alone, it is a letter
        if len(typed) != len(positions):
            cure = f"Give {len(positions)}, with ; between them." if positions else "Give a position first."
            raise InputError(f"Each mutation of this child needs one. {cure}")
        where = (self.cells([at], [detail])[0] for at, detail in zip(positions, details, strict=True))
        return self.named_by("; ".join(f"{at} {each.strip()}" for at, each in zip(where, typed, strict=True)))

    def what_if(self) -> tuple[str, str, str]:
        example = self.as_typed((), ())
        parts = self.form.replace("position, position", "two positions").replace(",", " and")
        return "mutate", example, f"a child's {parts}; or none"

    def parse(self, text: str) -> str:
        return self._typed(self.named_by(text)) or _NONE

    def named_by(self, value: Value) -> list[Named]:
        # A comma or a semicolon that stands alone after a position is a letter, and no separator.
        entries = re.findall(r"[0-9]+ [,;](?= *(?:;|$))|[^; ][^;]*", str(value)) if str(value).lower() != _NONE else []
        found = [self.named(re.split(r",? +|,(?=.)", entry.strip()), "") for entry in entries]
        if len({position for position, _ in found}) < len(found):
            raise InputError("A position is listed twice. Remove one.")
        return found

    def _typed(self, named: Sequence[Named]) -> str:
        entries = ([at, *(() if detail is None else self.parts(at, detail))] for at, detail in named)
        return "; ".join(" ".join(self.encoding.shown(as_text(part)) for part in entry) for entry in entries)

    def as_typed(self, positions: Sequence[int], details: Details) -> str:
        """With no mutation, an example of one."""
        example = [(1, self.shortened(1, self.completed(1, None, np.array([_EXAMPLE_WORD], np.uint64))))]
        return self._typed(list(zip(positions, details, strict=True)) or example)

    def change_in_words(self, child: int, value: str) -> str:
        named = self.named_by(value)
        if named and not any(self.is_partial(*each) for each in named):
            return f"child {child} has {self.action(*zip(*named, strict=True))}"
        return f"child {child} is mutated at {value}" if named else f"child {child} is not mutated"
