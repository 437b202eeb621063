"""The figures that a sheet may give for one member, and how each follows from those before it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from operator import neg
from typing import Any

import numpy as np

from tracer.genes.encoding import CHROMOSOME, HandStep
from tracer.notation import rules
from tracer.notation.rules import Rule
from tracer.problems.dispatch.dispatch import LAMBDA, ByOutputs, Dispatch
from tracer.problems.dispatch.working import (
    cost_rule,
    error_rule,
    loss_rule,
    megawatts,
    output_rule,
    solved_raw_output_rule,
)
from tracer.problems.formulas.formula import Formula
from tracer.problems.formulas.puzzles import ATTACKS, MATCHES, PATH_LENGTH, TOUR_LENGTH
from tracer.problems.formulas.shapes import shape_of
from tracer.problems.formulas.syntax import Apply, Name, Node
from tracer.problems.problem import Problem
from tracer.problems.working import fitness_rule, term_rule

Quantities = dict[str, HandStep]

TEXT_KINDS = ("part", "binary")  # steps of decoding that give genes, and no number
NUMBER_KINDS = ("integer", "value", "term", "fitness")  # the steps from a chromosome to its fitness
_STEPS = {ATTACKS: "attacks", MATCHES: "matches", TOUR_LENGTH: "length", PATH_LENGTH: "length", "abs": "miss"}


def kind_of(role: str) -> str:
    """`value` for `value:x`."""
    return role.partition(":")[0]


def quantities(problem: Problem) -> Quantities:
    """By role. There is no `fitness` where the problem cannot work it out."""
    found = problem.encoding.hand_steps()
    if problem.dispatch:
        return found | _dispatch_steps(problem, problem.dispatch)
    problem = _with_its_steps_named(problem)
    inputs = [f"value:{name}" for name in problem.encoding.number_names]
    for name in problem.number_terms:
        found[f"term:{name}"] = _from_values(problem, term_rule(problem, name), inputs)
        inputs.append(f"term:{name}")
    if problem.computable:
        found["fitness"] = _from_values(problem, fitness_rule(problem), inputs)
    return found


def _with_its_steps_named(problem: Problem) -> Problem:
    """People write down a tour's length or the queens' attacks on the way to the fitness, with or without a term."""
    if not problem.formula or problem.encoding.kind == "bit":
        return problem
    whole, terms = problem.formula.tree, dict(problem.terms)
    shapes = {**problem.encoding.shapes, **{name: data.shape[:-1] for name, data in problem.data.items()}}
    shapes |= {name: term.shape for name, term in terms.items()}

    def named(node: Node) -> Node:
        if not isinstance(node, Apply) or node.operator not in _STEPS or node == whole or shape_of(node, shapes):
            return node
        name = _STEPS[node.operator]
        if name in shapes:
            return node
        terms[name], shapes[name] = Formula(node), ()
        return Name(name)

    return replace(problem, formula=problem.formula.rewritten(named), terms=terms)


def _from_values(problem: Problem, rule: rules.Rule, inputs: list[str]) -> HandStep:
    """It takes the chromosome only if it must, so that it also serves a sheet that gives the values alone."""
    if problem.encoding.needs_chromosome(problem.used):
        return HandStep(rule, (CHROMOSOME, *inputs))
    return HandStep(rule._replace(compute=partial(rule.compute, ""), words=partial(rule.words, "")), tuple(inputs))


def balanced_output_rule(dispatch: ByOutputs, at: int) -> Rule:
    """Takes every gene."""

    def words(*genes: float) -> str:
        return dispatch.balance.output_words(np.array(genes), at)

    return Rule("output", lambda *genes: dispatch.outputs_of(genes)[at], words, megawatts)


def _output_steps(problem: Problem, dispatch: Dispatch) -> Quantities:
    found = {}
    for at, unit in enumerate(dispatch.system.units):
        raw, output = f"raw-output:{at + 1}", f"output:{at + 1}"
        if not isinstance(dispatch, ByOutputs):
            found[raw] = HandStep(solved_raw_output_rule(dispatch.system, at), (f"value:{LAMBDA}",))
            found[output] = HandStep(output_rule(unit), (raw,))
        elif names := problem.encoding.number_names:
            found[output] = HandStep(balanced_output_rule(dispatch, at), tuple(f"value:{name}" for name in names))
        else:
            found[output] = HandStep(_from_the_chromosome(problem, balanced_output_rule(dispatch, at)))
    return found


def _from_the_chromosome(problem: Problem, rule: Rule) -> Rule:
    def with_its_genes(work: Callable[..., Any], chromosome: str) -> Any:
        return work(*problem.encoding.values(chromosome).values())

    return rule._replace(compute=partial(with_its_genes, rule.compute), words=partial(with_its_genes, rule.words))


def _dispatch_steps(problem: Problem, dispatch: Dispatch) -> Quantities:
    system, found = dispatch.system, _output_steps(problem, dispatch)
    outputs = tuple(role for role in found if kind_of(role) == "output")
    for number, unit in enumerate(system.units, 1):
        found[f"unit-cost:{number}"] = HandStep(cost_rule(system.costing, unit), (f"output:{number}",))
    found["total"] = HandStep(rules.SUM, outputs)
    found["cost"] = HandStep(rules.SUM, tuple(role for role in found if kind_of(role) == "unit-cost"))
    if system.losses:
        found["loss"] = HandStep(loss_rule(system.losses), outputs)
    found["error"] = HandStep(error_rule(system), ("total", "loss") if system.losses else ("total",))
    # Its sign is a convention. Each way of writing it follows from the last, so that a slip in any is carried.
    found["error:surplus"] = HandStep(Rule("", neg, str, megawatts), ("error",))
    found["error:size"] = HandStep(Rule("", abs, str, megawatts), ("error:surplus",))
    taken = ("cost", "error:size") if isinstance(dispatch, ByOutputs) else ("error:size",)
    return found | {"fitness": HandStep(dispatch.fitness_rule, taken)}
