"""The figures that a sheet may give for one member, and how each follows from those before it."""

from dataclasses import replace
from functools import partial

from tracer.genes.encoding import CHROMOSOME, HandStep
from tracer.notation import rules
from tracer.problems.dispatch.system import Dispatch
from tracer.problems.dispatch.working import balance_fitness_rule, cost_rule, error_rule, output_rule, raw_output_rule
from tracer.problems.formulas.formula import Formula
from tracer.problems.formulas.puzzles import ATTACKS, MATCHES, PATH_LENGTH, TOUR_LENGTH
from tracer.problems.formulas.shapes import shape_of
from tracer.problems.formulas.syntax import Apply, Name, Node
from tracer.problems.problem import LAMBDA, Problem
from tracer.problems.working import fitness_rule, term_rule

Quantities = dict[str, HandStep]


TEXT_KINDS = ("part", "binary")  # steps of decoding that give genes, and no number
_STEPS = {ATTACKS: "attacks", MATCHES: "matches", TOUR_LENGTH: "length", PATH_LENGTH: "length", "abs": "miss"}


def kind_of(role: str) -> str:
    """`value` for `value:x`."""
    return role.partition(":")[0]


def quantities(problem: Problem) -> Quantities:
    """By role. There is no `fitness` where the problem cannot work it out."""
    found = problem.encoding.hand_steps()
    if problem.dispatch:
        return found | _dispatch_steps(problem.dispatch)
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


def _dispatch_steps(dispatch: Dispatch) -> Quantities:
    found = {}
    for number, unit in enumerate(dispatch.units, 1):
        found[f"raw-output:{number}"] = HandStep(raw_output_rule(unit), (f"value:{LAMBDA}",))
        found[f"output:{number}"] = HandStep(output_rule(unit), (f"raw-output:{number}",))
        found[f"unit-cost:{number}"] = HandStep(cost_rule(dispatch, unit), (f"output:{number}",))
    for role, part in (("total", "output"), ("cost", "unit-cost")):
        found[role] = HandStep(rules.SUM, tuple(each for each in found if kind_of(each) == part))
    found["error"] = HandStep(error_rule(dispatch), ("total",))
    return found | {"fitness": HandStep(balance_fitness_rule(dispatch), ("error",))}
