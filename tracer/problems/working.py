"""From a chromosome to its values, its terms and its fitness: the columns and the working that tables share."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from tracer.model.events import Generated
from tracer.notation.figures import fixed, short, written_row
from tracer.notation.rules import Rule
from tracer.notation.table import Column, Working
from tracer.problems.dispatch.dispatch import ByOutputs
from tracer.problems.problem import Problem
from tracer.problems.scenes import scene_of

FITNESS = Column("fitness", "Fitness", width=8)


def decoding_columns(problem: Problem) -> list[Column]:
    terms = [Column(f"term:{name}", name, "word" if term.shape else "number") for name, term in problem.terms.items()]
    return [*problem.encoding.columns(problem.used), *terms, FITNESS]


def decoding_cells(problem: Problem, member: Generated) -> list[str]:
    terms = [written_row(value, fixed) for value in problem.terms_of(member.bits).values()]
    return [*problem.encoding.cells(member.bits, problem.used), *terms, fixed(member.fitness)]


def stated_values(problem: Problem, chromosome: str) -> list[str]:
    """The variables and the terms, each like `x = 13`."""
    if isinstance(problem.dispatch, ByOutputs):  # they would be taken for the outputs, which the balance may move
        return []
    terms = problem.terms_of(chromosome)
    return problem.encoding.stated(chromosome, problem.used) + [
        f"{name} = {short(terms[name])}" for name in problem.number_terms
    ]


def decoding_working(problem: Problem, member: Generated) -> Working:
    encoding, chromosome = problem.encoding, member.bits
    lines: Working = [*encoding.working(chromosome, problem.used)]
    numbers = encoding.numbers(chromosome)
    if problem.dispatch:
        lines += problem.dispatch.working(encoding.values(chromosome))
    if scene := scene_of(problem):
        lines.append(scene.working(chromosome))
    if problem.formula and (remark := encoding.remark(chromosome, problem.used)):
        lines.append(f"{remark}, and fitness is {problem.formula.written()}")
    for name, value in problem.terms_of(chromosome).items():
        if problem.terms[name].shape:
            lines.append(f"{name} = {problem.terms[name].written()} = {written_row(value)}")
        else:
            lines.append(term_rule(problem, name).working(chromosome, *numbers.values(), result=value))
    return [*lines, fitness_rule(problem).working(chromosome, *numbers.values(), result=member.fitness)]


def _inputs(problem: Problem, chromosome: str | None, figures: Sequence[float]) -> dict[str, Any]:
    names = problem.encoding.number_names
    found = problem.encoding.inputs_by_hand(chromosome, dict(zip(names, figures, strict=False)))
    return found | dict(zip(problem.number_terms, figures[len(names) :], strict=False))


def _arrays(problem: Problem, chromosome: str | None, figures: Sequence[float]) -> dict[str, Any]:
    inputs = _inputs(problem, chromosome, figures)
    return problem.with_terms({name: np.array(value, np.float64)[..., None] for name, value in inputs.items()}, 1)


def term_rule(problem: Problem, name: str) -> Rule:
    """Takes what `fitness_rule` takes, as far as the terms before this one."""
    formula = problem.terms[name]

    def compute(chromosome: str | None, *figures: float) -> float:
        return float(_arrays(problem, chromosome, figures)[name][0])

    def words(chromosome: str | None, *figures: float) -> str:
        worked = formula.worked(_arrays(problem, chromosome, figures), problem.data)
        return " = ".join(dict.fromkeys([formula.written(), worked]))

    return Rule(name, compute, words, short)


def fitness_rule(problem: Problem) -> Rule:
    """Takes the chromosome, if the encoding needs it, then its numbers, then any of the terms that are numbers.

    Terms that are left off the end are worked out, so that a sheet's own can be used where it has them.
    """

    def compute(chromosome: str | None, *figures: float) -> float:
        return float(problem.fitness_from(_arrays(problem, chromosome, figures), 1)[0])

    def words(chromosome: str | None, *figures: float) -> str:
        if problem.dispatch:
            return problem.dispatch.fitness_words(_inputs(problem, chromosome, figures))
        if not problem.formula:
            return "the Python function's result"
        if problem.terms or problem.data or any(problem.encoding.shapes.values()):
            return problem.formula.worked(_arrays(problem, chromosome, figures), problem.data)
        # As text, since a plain integer may have more digits than a float holds.
        return problem.formula.written({n: short(v) for n, v in _inputs(problem, chromosome, figures).items()})

    return Rule("fitness", compute, words)
