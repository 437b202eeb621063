"""A setting for a sheet that comes with no scenario: what the user does not say is read off the sheet."""

import re
from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tracer.errors import InputError, KeyProblem
from tracer.files.numbers import read_number
from tracer.marking import words
from tracer.marking.gene_guessing import Guess, guess_genes
from tracer.marking.mark_scheme import MarkScheme
from tracer.marking.verdicts import mark
from tracer.model.scenario import Settings
from tracer.notation.figures import counted, short
from tracer.problems.formulas.puzzles import PUZZLES
from tracer.problems.formulas.rows import REDUCTIONS
from tracer.problems.formulas.syntax import CONSTANTS, FUNCTIONS
from tracer.problems.formulas.tokens import KEYWORDS
from tracer.scenario.load import resolve
from tracer.scenario.toml import set_key
from tracer.sheets.figures import folded
from tracer.sheets.formats.choice import read_lines

_RANGE = re.compile(r"(?:(\w+)\s*=\s*)?(\S+?)\s*\.\.\s*(\S+)")
_RATES = {"crossover_rate": rf"p_?c\b|({words.CROSSOVER})\w*", "mutation_rate": rf"p_?m\b|({words.MUTATION})\w*"}
_SHORTER = "shorte|kurzer|kurzest|plus court|mas corta|terpendek"  # as is said of a tour
_UNKNOWN = "not given"

Bounds = Mapping[str, dict[str, float]]


@dataclass(frozen=True)
class NoScenario:
    fitness: str | None = None
    ranges: Sequence[str] = ()
    settings: Sequence[tuple[str, object]] = ()
    roles: Mapping[str, str] = field(default_factory=dict)

    def read_off(self, data: bytes, suffix: str) -> MarkScheme:
        lines = read_lines(data, suffix)
        texts = [cell for line in lines for cell in line.cells]
        rows = [" ".join(line.cells) for line in lines]
        guess = guess_genes(texts) or guess_genes(rows)
        plain, said = self._scenario(guess, "\n".join(rows))
        first = self._scheme(plain, ())
        # The size of the population is known only once the sheet has been read.
        rounds = mark(read_lines(data, suffix, first.lexicon.find_strings), first, every_heading=False).rounds
        # Two other chromosomes than bits are the parents of an exam question, which may bring in more.
        if (size := len(rounds[0].members)) > (1 if first.plan.problem.encoding.kind == "bit" else 2):
            plain["ga"]["population"] = size
            said.insert(1, counted(size, "member"))
        stated = [f"Read off the sheet: {'; '.join(said)}."] if guess else []
        if self.fitness is None:
            stated.append('No fitness was given, so each is taken as written. Add --fitness "x^2" to check them.')
        return self._scheme(plain, stated)

    def _other_variables(self, guess: Guess, names: list[str], bounds: Bounds) -> tuple[dict[str, Any], list[str]]:
        """A name for each gene, or one for the whole row."""
        if len(names) not in (1, guess.length) or (len(names) > 1 and guess.kind == "permutation"):
            raise InputError(
                f"the sheet's chromosomes are {guess.in_words}, and --fitness names {', '.join(names)}. Name each gene "
                "or the whole row, or write a scenario for a problem with data."
            )
        count = {"count": guess.length} if len(names) == 1 and guess.kind != "permutation" else {}
        variables = {name: guess.variable | count | bounds.get(name, bounds.get("", {})) for name in names}
        return variables, [guess.in_words]

    def _bit_variables(self, length: int | None, names: list[str], bounds: Bounds) -> tuple[dict[str, Any], list[str]]:
        total = length or 8 * len(names)
        is_set = any(key.startswith("problem.variables") for key, _ in self.settings)
        if total % len(names) and not is_set:
            raise InputError(
                f"{total} bits cannot be shared equally among {', '.join(names)}. "
                f"Say how many each has, as in --set problem.variables.{names[0]}.bits={total // 2}."
            )
        variables = {
            name: {"bits": max(total // len(names), 1), **bounds.get(name, bounds.get("", {}))} for name in names
        }
        said = [
            f"{counted(total, 'bit')}"
            + (f", {total // len(names)} each for {', '.join(names)}" if len(names) > 1 and not is_set else "")
        ]
        return variables, said

    def _scenario(self, guess: Guess | None, text: str) -> tuple[dict[str, Any], list[str]]:
        bounds = dict(map(_range, self.ranges))
        names = list(dict.fromkeys([*filter(None, bounds), *sorted(_variables(self.fitness or ""))])) or ["x"]
        if guess and guess.kind != "bit":
            variables, said = self._other_variables(guess, names, bounds)
        else:
            variables, said = self._bit_variables(guess and guess.length, names, bounds)
        problem = {"fitness": self.fitness or _UNKNOWN, "variables": variables, "external": self.fitness is None}
        minimise = f"{words.MINIMISE}|{_SHORTER}" if guess and guess.kind == "permutation" else words.MINIMISE
        if words.mentions(minimise, text) and not words.mentions(words.MAXIMISE, text):
            problem["goal"] = "min"
        said.append("less is better" if "goal" in problem else "more is better")
        ga: dict[str, Any] = {"elitism": 0}
        for key, rate in _rates(text):
            ga[key] = rate
            said.append(f"{key.replace('_', ' ')} {short(rate)}")
        return {"problem": problem, "ga": ga}, said

    def _scheme(self, plain: dict[str, Any], stated: Sequence[str]) -> MarkScheme:
        data = deepcopy(plain)
        for key, value in self.settings:
            set_key(data, key, deepcopy(value))
        try:
            plan = resolve(data, Path()).plan
        except KeyProblem as error:
            is_fitness = error.key == "problem.fitness"
            raise InputError(f"--fitness: {error.problem}" if is_fitness else str(error)) from None
        known = {*plain["ga"], *(key.removeprefix("ga.") for key, _ in self.settings)} - {"elitism"}
        return MarkScheme(plan, self.roles, (), frozenset(Settings.__struct_fields__) - known, stated)


def _range(text: str) -> tuple[str, dict[str, float]]:
    found = _RANGE.fullmatch(text.strip())
    low, high = (read_number(found[2]), read_number(found[3])) if found else (None, None)
    if not found or not low or not high:
        raise InputError(f"--range {text}: write it as NAME=LOW..HIGH, like --range x=-1..2.")
    if low.value >= high.value:
        raise InputError(f"--range {text}: {found[2]} is not below {found[3]}. Correct or swap them.")
    return found[1] or "", {"min": low.value, "max": high.value}


def _variables(formula: str) -> set[str]:
    right_side = re.sub(r"^\s*\w+\s*\([\w\s,]*\)\s*=(?!=)", "", formula)
    right_side = re.sub(r"\"[^\"]*\"|'[^']*'", "", right_side)
    names = set(
        re.findall(r"(?<![^\W\d])(?<![0-9]e)[^\W\d²³][^\W²³]*", re.sub(r"(?<=[0-9])[eE][-+]?[0-9]+", "", right_side))
    )
    names -= {*FUNCTIONS, *CONSTANTS, *KEYWORDS, *REDUCTIONS, *PUZZLES, "ones", "π"}
    # xy is a product where x and y also stand alone.
    return {name for name in names if len(name) == 1 or not set(name) <= names}


def _rates(text: str) -> Iterator[tuple[str, float]]:
    """Each rate that the sheet states once."""
    for key, name in _RATES.items():
        stated = re.finditer(
            rf"([^\n,;(]{{0,40}}?(?:{name})[^\n,;\d=]{{0,25}})[=:]?\s*(?P<rate>[0-9]*[.,]?[0-9]+ ?%?)", folded(text)
        )
        numbers = [read_number(each["rate"]) for each in stated if "rate" in words.roles(each[1])]
        rates = {number.value for number in numbers if number and 0 <= number.value <= 1}
        if len(rates) == 1:
            yield key, rates.pop()
