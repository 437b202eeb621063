"""Find the events that match a few words."""

import operator
import re
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Callable

import numpy as np

from tracer.errors import InputError, excerpt, suggest
from tracer.model.arrays import FLOAT_NOISE
from tracer.model.events import CODES, TYPE_NAMES, Event, Generated, Generation, Mutated, Spared
from tracer.trace.trace import Trace

_GUIDE = """Any of these, together if you like:
  a type            rejected, mutated, crossed, generation, ...
  {:<17} {}
  a fitness bound   >0.99   <=100
  one chromosome    #12
  best              a new best fitness
  fall              a fall in fitsum"""
_BOUNDS = {">": operator.gt, ">=": operator.ge, "<": operator.lt, "<=": operator.le, "=": operator.eq}
_PIECE_STEPS = 3_000
_QUOTED = re.compile(r'"([^"]+)"|\[([^\]]+)\]')


def guide(trace: Trace) -> str:
    encoding = trace.problem.encoding
    return _GUIDE.format(f"a {encoding.gene} pattern", encoding.pattern_guide)


class Search:
    """Looks through a trace a piece at a time, so that a screen stays alive meanwhile."""

    def __init__(self, trace: Trace, text: str) -> None:
        self.trace = trace
        self.text = text
        self.steps = array("q")  # the matches so far
        self.scanned = 0
        self._kinds: set[type[Event]] = set()
        self._tests: list[Callable[[Generated], object]] = []
        self._new_best = self._fall = False
        self._best = self._fitsum = -np.inf
        self._passed = bytearray(1)  # for each id so far, whether it passes the tests
        patterns = ["".join(found) for found in _QUOTED.findall(text)]
        tidy = re.sub(r"(?i)\bnew\s+|\bin\s+fitsum|\bfitsum|\b(fitness|f)\s*(?=[<>=≤≥])", " ", _QUOTED.sub(" ", text))
        words = re.sub(r"([<>=]=?)\s*", r" \1", tidy.replace("≥", ">=").replace("≤", "<=")).split()
        if not words and not patterns:
            raise InputError("Type what to look for.")
        for pattern in patterns:
            if not self._add_pattern(pattern):
                raise InputError(
                    f"'{excerpt(pattern)}' is no pattern. Write one like {trace.problem.encoding.pattern_guide}."
                )
        if sum(map(self._is_a_gene, words)) > 1:
            raise InputError(f"Put a pattern in quotation marks, like {trace.problem.encoding.pattern_guide}.")
        for word in words:
            self._add(word)

    def _is_a_gene(self, word: str) -> bool:
        encoding = self.trace.problem.encoding
        return bool(encoding.separator) and (word == "*" or bool(encoding.matcher(word)))

    def _add_pattern(self, pattern: str) -> bool:
        if matches := self.trace.problem.encoding.matcher(pattern):
            self._tests.append(lambda member: matches(member.bits))
        return bool(matches)

    def _add(self, typed: str) -> None:
        word = typed.lower()
        if word in TYPE_NAMES:
            self._kinds.add(TYPE_NAMES[word])
        elif word == "best":
            self._new_best = True
        elif word in ("fall", "fell", "falls"):
            self._fall = True
        elif re.fullmatch("#[0-9]{1,18}", word):
            self._tests.append(lambda member: member.id == int(word[1:]))
        elif bound := re.fullmatch(r"([<>]=?|=)=?(-?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?)", word):
            holds, limit = _BOUNDS[bound[1]], float(bound[2])
            self._tests.append(lambda member: holds(member.fitness, limit))
        elif not self._add_pattern(typed):
            raise InputError(
                f"'{excerpt(word)}' is not something to look for. {suggest(word, [*TYPE_NAMES, 'best', 'fall'])}"
            )

    @property
    def done(self) -> bool:
        return self.scanned == len(self.trace) and not self.trace.loading

    def advance(self) -> None:
        first = self.scanned + 1
        if self._tests or self._new_best or self._fall:
            self.scanned = min(self.scanned + _PIECE_STEPS, len(self.trace))
            events = enumerate(self.trace.events(first, self.scanned), first)
            self.steps.extend(
                step
                for step, event in events
                if self._matches(event) and (not self._kinds or type(event) in self._kinds)
            )
        else:  # the index knows every event's type
            self.scanned = min(self.scanned + 100 * _PIECE_STEPS, len(self.trace))
            kinds = np.frombuffer(self.trace.index.kinds[first : self.scanned + 1], np.uint8)
            self.steps.extend((np.flatnonzero(np.isin(kinds, [CODES[kind] for kind in self._kinds])) + first).tolist())

    def _matches(self, event: Event) -> bool:
        if isinstance(event, Generated):
            score, best = self.trace.problem.sign * event.fitness, self._best
            self._best = max(score, best)
            self._passed.append(all(test(event) for test in self._tests))
            return bool(self._passed[-1]) and not self._fall and (score > best or not self._new_best)
        if isinstance(event, Generation):
            before, self._fitsum = self._fitsum, event.fitsum
            return self._fall and event.fitsum < before - FLOAT_NOISE * abs(before)
        if self._fall or self._new_best:
            return False
        if isinstance(event, Mutated | Spared):  # its child is not logged yet
            known = event.id < len(self.trace.index.births)
            return known and all(test(self.trace.chromosome(event.id)) for test in self._tests)
        numbers = getattr(event, "parents", None) or [getattr(event, "id", 0)]
        return any(self._passed[number] for number in numbers)

    def settled(self, step: int, backward: bool) -> bool:
        """Whether `nearest` has its final answer."""
        return self.done or (self.scanned >= step if backward else self.nearest(step, backward) is not None)

    def nearest(self, step: int, backward: bool) -> int | None:
        at = bisect_left(self.steps, step) - 1 if backward else bisect_right(self.steps, step)
        return self.steps[at] if 0 <= at < len(self.steps) else None
