"""Mutations that move a real gene by a step, after which it is rounded and held within its bounds."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from typing import Any, ClassVar

import numpy as np

from tracer.chance import SHORT_PLACES, normals, short_fractions
from tracer.errors import InputError, excerpt
from tracer.genes.reals import Reals
from tracer.model.arrays import Genes, Places
from tracer.model.events import Detail
from tracer.notation.figures import in_full, short, term
from tracer.notation.table import Working
from tracer.operators.mutation.base import Details
from tracer.operators.mutation.in_place import InPlace

# Of a gene's range, where the scenario gives no sigma.
_USUAL_SIGMA = 0.1


class Stepping(InPlace):
    suits = ("real",)
    encoding: Reals
    verb = "takes a step"
    participle = "moved"
    hint = ""
    symbol: ClassVar[str]  # of a detail
    allowed: ClassVar[tuple[float, float]]

    @abstractmethod
    def step(self, detail: Any, span: Any) -> Any:
        """`span` is max − min. It takes numbers or arrays."""

    @abstractmethod
    def step_in_words(self, detail: float, span: str) -> str: ...

    def preamble(self, detail: float) -> list[str]:
        """Working that comes before the step."""
        return []

    def _span(self, at: int) -> float:
        low, high = self.encoding.bounds[at]
        return high - low

    def mutate(self, children: Genes, places: Places, details: Details) -> None:
        positions, encoding = places % self.encoding.length, self.encoding
        steps = self.step(np.array(details, np.float64), encoding.highs[positions] - encoding.lows[positions])
        children.put(places, encoding.held(children.take(places) + steps, positions))

    def _moved(self, old: str, at: int, detail: float) -> float:
        return float(old) + float(self.step(detail, self._span(at)))

    def new_gene(self, old: str, at: int, detail: Any) -> str:
        return self.encoding.held_by_hand(self._moved(old, at, detail), at)

    def detail_from(self, position: int, typed: Sequence[str]) -> Detail:
        number, (low, high) = self.encoding.from_text(typed[0]) if len(typed) == 1 else None, self.allowed
        if number is None or not low <= float(number) <= high:
            raise InputError(
                f"'{excerpt(' '.join(typed))}' is no {self.symbol}. Give one number from {low:g} to {high:g}."
            )
        return float(number)

    def shortened(self, position: int, detail: Any) -> Detail:
        return float(f"{detail:.2g}")

    def action(self, positions: Sequence[int], details: Details = ()) -> str:
        struck = zip(positions, details, strict=True)
        return ", ".join(f"gene {at} moved with {self.symbol} = {short(float(detail), 9)}" for at, detail in struck)

    def working(self, chromosome: str, positions: Sequence[int], details: Details) -> Working:
        genes, lines = chromosome.split(), Working()
        for at, detail in zip((position - 1 for position in positions), details, strict=True):
            low, high = map(in_full, self.encoding.bounds[at])
            step, moved = self.step_in_words(detail, f"({high} − {term(low)})"), self._moved(genes[at], at, detail)
            lines.extend(self.preamble(detail))
            lines.append(
                f"{self.encoding.gene_names[at]} = {genes[at]} + {step} {self.encoding.result_in_words(moved, at)}"
            )
        return lines

    def detail_that_gives(self, old: str, new: str, at: int) -> float:
        return (float(new) - float(old)) / float(self.step(1.0, self._span(at)))

    def usual_mistakes(
        self, chromosome: str, positions: Sequence[int], details: Details = ()
    ) -> Iterator[tuple[str, str]]:
        yield from super().usual_mistakes(chromosome, positions, details)
        unheld, backward, unscaled = (chromosome.split() for _ in range(3))
        for at, detail in zip((position - 1 for position in positions), details, strict=True):
            old, moved = float(unheld[at]), self._moved(unheld[at], at, detail)
            unheld[at], backward[at] = in_full(moved), self.encoding.held_by_hand(2 * old - moved, at)
            unscaled[at] = self.encoding.held_by_hand(old + float(self.step(detail, 1.0)), at)
        yield "a gene not held within its bounds", " ".join(unheld)
        yield "the step taken with the wrong sign", " ".join(backward)
        yield "the step not scaled by max − min", " ".join(unscaled)


class UniformStep(Stepping):
    name = "uniform-step"
    other_names = ("creep", "random-step")
    spoken = r"uniform.step|creep|max\w* ?[-−] ?min"
    reads = ("step_size",)
    lesson = "Mutation nudges a gene by a small random share r of its range."
    symbol = "r"
    heading = "Step r"
    form = "gene, r"
    allowed = (-1, 1)

    def details(self, words: Any, positions: Places) -> list[Detail]:
        return (np.round((2 * short_fractions(words) - 1) * self.ga.step_size, 2 * SHORT_PLACES) + 0.0).tolist()  # type: ignore[no-any-return]

    def step(self, detail: Any, span: Any) -> Any:
        return detail * span

    def step_in_words(self, detail: float, span: str) -> str:
        return f"{term(in_full(detail))} × {span}"

    def instructions(self) -> list[str]:
        return ["A mutated gene x becomes x + r × (max − min)."]


class Gaussian(Stepping):
    name = "gaussian"
    other_names = ("normal", "gauss")
    spoken = r"gauss|\bnormal\b|\bn ?\(0|高斯"
    reads = ("sigma",)
    lesson = "Mutation adds a step from a bell curve to a gene, so small steps are common and large ones rare."
    symbol = "step"
    heading = "Step"
    form = "gene, step"
    allowed = (-1e18, 1e18)

    def details(self, words: Any, positions: Places) -> list[Detail]:
        sigma = self.ga.sigma or _USUAL_SIGMA * (self.encoding.highs[positions] - self.encoding.lows[positions])
        return self.encoding.rounded(sigma * normals(words), positions).tolist()  # type: ignore[no-any-return]

    def step(self, detail: Any, span: Any) -> Any:
        return detail

    def step_in_words(self, detail: float, span: str) -> str:
        return term(in_full(detail))

    def instructions(self) -> list[str]:
        return ["A mutated gene x becomes x + its step."]


class Polynomial(Stepping):
    """Deb's first form, in which the step does not depend on how near the gene is to a bound."""

    name = "polynomial"
    spoken = r"pol[iy]nom|多项式"
    reads = ("mutation_eta",)
    lesson = "Mutation moves a gene by a share δ of its range. The larger η is, the smaller most steps are."
    symbol = "u"
    heading = "Step draw u"
    form = "gene, u"
    allowed = (0, 1)
    step_places = SHORT_PLACES

    def details(self, words: Any, positions: Places) -> list[Detail]:
        return short_fractions(words).tolist()  # type: ignore[no-any-return]

    def step(self, detail: Any, span: Any) -> Any:
        """δ is rounded, so that the last digit of a power, which differs between machines, changes no child."""
        power = (2 * np.minimum(detail, 1 - detail)) ** (1 / (self.ga.mutation_eta + 1))
        return np.round(np.where(detail < 0.5, power - 1, 1 - power), self.step_places) * span

    def _delta(self, draw: str, is_low: bool) -> str:
        power = f"^(1/{self.ga.mutation_eta + 1:g})"
        return f"(2 × {draw}){power} − 1" if is_low else f"1 − (2 × (1 − {draw})){power}"

    def step_in_words(self, detail: float, span: str) -> str:
        return f"{term(in_full(float(self.step(detail, 1.0))))} × {span}"

    def preamble(self, detail: float) -> list[str]:
        return [
            f"δ = {self._delta(in_full(detail), detail < 0.5)} = {float(self.step(detail, 1.0)):.{self.step_places}f}"
        ]

    def instructions(self) -> list[str]:
        return [
            f"A mutated gene x becomes x + δ × (max − min), where δ is {self._delta('u', True)} for u below 0.5, and "
            f"otherwise {self._delta('u', False)}."
        ]

    def detail_that_gives(self, old: str, new: str, at: int) -> float:
        delta = min(max((float(new) - float(old)) / self._span(at), -1), 1)
        half = float((1 - abs(delta)) ** (self.ga.mutation_eta + 1)) / 2
        return half if delta < 0 else 1 - half
