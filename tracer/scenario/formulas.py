"""A [problem] section as a checked problem: its variables, data, terms and fitness."""

import re
from collections.abc import Collection, Mapping
from itertools import islice

import numpy as np

from tracer.errors import InputError, KeyProblem, at_key
from tracer.genes.encoding import Encoding
from tracer.genes.kinds import encoding_of
from tracer.model.arrays import Floats, Shape
from tracer.model.scenario import MAX_DATA_NUMBERS, MAX_TERMS, WEIGHT_NAMES, Numbers, ProblemSection
from tracer.problems.formulas.formula import Formula
from tracer.problems.formulas.parser import MAX_FORMULA_LENGTH
from tracer.problems.formulas.puzzles import DISTANCES, PUZZLES, ROUTES
from tracer.problems.formulas.rows import REDUCTIONS
from tracer.problems.formulas.shapes import shape_in_words
from tracer.problems.formulas.syntax import Apply, Chain, Name, Node, calls_in, names_in, walk
from tracer.problems.formulas.tokens import RESERVED_NAMES, words_in
from tracer.problems.problem import Problem


def checked_encoding(section: ProblemSection) -> Encoding:
    if not section.variables:
        raise KeyProblem("problem.variables", "there are none. Add one, like { x = { bits = 5 } }.")
    for name in section.variables:
        _check_name(name, f"problem.variables.{name}")
    return encoding_of(section)


def formula_problem(section: ProblemSection) -> Problem:
    encoding = checked_encoding(section)
    if section.known_best_bits is not None:
        encoding.given(section.known_best_bits, "problem.known_best_bits")
    data = _data(section)
    names = _Names(section, encoding.shapes | {name: array.shape[:-1] for name, array in data.items()}, data)
    terms = _terms(section, names)
    with at_key("problem.fitness"):
        formula = None if section.external else names.formula(section.fitness)
    if formula and formula.shape:
        raise KeyProblem(
            "problem.fitness",
            f"this gives {shape_in_words(formula.shape)}, and a fitness is one number. Add it up with sum(…).",
        )
    maximise = section.goal == "max"
    return Problem(encoding, maximise, section.known_best, section.tolerance, formula, terms=terms, data=data)


def _check_name(name: str, key: str) -> None:
    if not re.fullmatch(r"[^\W\d]\w{0,39}", name) or name in RESERVED_NAMES:
        raise KeyProblem(key, "a formula cannot use this name. Choose one like x, x1 or width.")


def _check_new_name(name: str, key: str, taken: Mapping[str, object]) -> None:
    _check_name(name, key)
    if name in taken or name in REDUCTIONS:
        raise KeyProblem(key, "this name already stands for something else. Choose another.")


def _data(section: ProblemSection) -> dict[str, Floats]:
    data = {}
    for name, numbers in section.data.items() if isinstance(section.data, dict) else [("", section.data)]:
        key = f"problem.data.{name}".rstrip(".")
        if isinstance(numbers, str):
            raise KeyProblem(key, "only a scenario file can name another file. Give the numbers themselves.")
        _check_new_name(name, key, section.variables)
        _check_rectangle(numbers, key)
        data[name] = np.array(numbers, np.float64)[..., None]
    if (size := sum(array.size for array in data.values())) > MAX_DATA_NUMBERS:
        raise KeyProblem("problem.data", f"{size:,} numbers pass the limit of {MAX_DATA_NUMBERS:,}. Use fewer.")
    return data


def _check_rectangle(numbers: Numbers, key: str) -> None:
    if not isinstance(numbers, list):
        return
    shapes = [(len(entry),) if isinstance(entry, list) else () for entry in numbers]
    if not shapes or (0,) in shapes:
        raise KeyProblem(key, "an empty list has no numbers to work with. Fill it in, or remove it.")
    for at, shape in enumerate(shapes, 1):
        if shape != shapes[0]:
            raise KeyProblem(
                f"{key}[{at}]",
                f"this is {shape_in_words(shape)}, and the first entry is {shape_in_words(shapes[0])}. "
                "Give every row of a matrix the same length.",
            )


class _Names:
    """What a formula may mention so far."""

    def __init__(self, section: ProblemSection, shapes: dict[str, Shape], data: Collection[str]) -> None:
        self.shapes = shapes
        self.data = data
        self.counted = [name for name, each in section.variables.items() if each.bits]
        self.ordered = [name for name, each in section.variables.items() if each.of]
        self.matrices: dict[str, Node] = {}  # terms that only name a matrix of distances, and need no column

    def formula(self, source: str) -> Formula:
        parsed = Formula.parse(source, self.shapes, self.counted, self.ordered)
        formula = parsed.rewritten(lambda node: self.matrices.get(node.name, node) if isinstance(node, Name) else node)
        if self.matrices and any(islice(walk(formula.tree), MAX_FORMULA_LENGTH, None)):
            raise InputError("with its matrices written out, this formula is too long. Simplify it.")
        for call in calls_in(formula.tree, (DISTANCES, *ROUTES)):
            if varying := names_in(call.operands[call.operator in ROUTES]) - {*self.data}:
                raise InputError(
                    f"distances are the same for every member, so they cannot use {min(varying)}. Use data."
                )
        return formula


def _terms(section: ProblemSection, names: _Names) -> dict[str, Formula]:
    if len(section.terms) > MAX_TERMS:
        raise KeyProblem("problem.terms", f"{len(section.terms):,} terms pass the limit of {MAX_TERMS}. Use fewer.")
    terms = {}
    for name, source in section.terms.items():
        key = f"problem.terms.{name}"
        _check_new_name(name, key, names.shapes | dict.fromkeys(WEIGHT_NAMES))
        words = [word for word in words_in(source) if word not in PUZZLES]
        if later := [word for word in words if word in section.terms and word not in names.shapes]:
            cure = "Give the term another name" if later[0] == name else f"Move {later[0]} in front of {name}"
            raise KeyProblem(key, f"a term can use only the terms before it, and {later[0]} is not one. {cure}.")
        with at_key(key):
            term = names.formula(source)
        names.shapes[name] = term.shape
        if len(term.shape) == 2 and calls_in(term.tree, [DISTANCES]) and term.names <= {*names.data}:
            names.matrices[name] = Apply("()", (term.tree,)) if isinstance(term.tree, Chain) else term.tree
        else:
            terms[name] = term
    return terms
