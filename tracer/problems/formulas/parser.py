"""Formulas as people type them, parsed into a tree. Nothing here is ever run as Python."""

import math
from collections.abc import Callable, Collection, Mapping
from unicodedata import normalize

from tracer.errors import InputError, excerpt, suggest
from tracer.genes.encoding import places_name
from tracer.model.arrays import Shape
from tracer.problems.formulas.puzzles import PUZZLES, ROUTES
from tracer.problems.formulas.rows import REDUCTIONS, is_reduction
from tracer.problems.formulas.shapes import shape_in_words, shape_of
from tracer.problems.formulas.syntax import (
    COMPARISONS,
    CONSTANTS,
    FUNCTIONS,
    INDEX,
    Apply,
    Chain,
    Literal,
    Name,
    Node,
    Text,
    names_in,
)
from tracer.problems.formulas.tokens import Token, refusal, tokenize

MAX_FORMULA_LENGTH = 20_000
MAX_FORMULA_DEPTH = 40


def parse(source: str, variables: Mapping[str, Shape], counted: Collection[str], ordered: Collection[str]) -> Node:
    if len(source) > MAX_FORMULA_LENGTH:
        raise InputError(f"the formula is longer than the limit of {MAX_FORMULA_LENGTH:,} characters. Shorten it.")
    return _Parser(source, variables, counted, ordered).whole()


class _Parser:
    """Recursive descent, from the loosest binding (a choice) to the tightest (an atom)."""

    def __init__(
        self, source: str, variables: Mapping[str, Shape], counted: Collection[str], ordered: Collection[str]
    ) -> None:
        self.source = source
        self.variables = variables
        self.counted = counted
        self.ordered = ordered
        # Where there is no row, `sum` is no word of ours: it may be the product of s, u and m.
        self.functions = [*FUNCTIONS, *((*REDUCTIONS, *PUZZLES) if any(variables.values()) else ())]
        self.tokens = tokenize(source, variables, self.functions)
        self.position = 0
        self.depth = 0
        self.in_bars = False  # then the next bar closes, and does not open a factor as in 3|x|

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    def refuse(self, problem: str, token: Token | None = None) -> InputError:
        return refusal(self.source, (token or self.next).at, problem)

    def take(self, *signs: str) -> str | None:
        if self.next.kind == "sign" and self.next.text in signs:
            self.position += 1
            return self.tokens[self.position - 1].text
        return None

    def expect(self, sign: str, problem: str) -> None:
        if not self.take(sign):
            raise self.refuse(problem)

    def nested(self, part: Callable[[], Node]) -> Node:
        self.depth += 1
        if self.depth > MAX_FORMULA_DEPTH:
            raise self.refuse(f"nested deeper than the limit of {MAX_FORMULA_DEPTH} levels. Simplify the formula.")
        node = part()
        self.depth -= 1
        return node

    def whole(self) -> Node:
        node = self.choice()
        if self.next.text == ",":
            raise self.refuse("a comma only separates a function's arguments. Write decimals with a point.")
        if self.next.kind != "end":
            raise self.refuse(f"unexpected '{excerpt(self.next.text)}'. Check the brackets and operators before it.")
        return node

    def choice(self) -> Node:
        value = self.either()
        if not self.take("if"):
            return value
        condition = self.either()
        self.expect("else", "'else' is missing. Write: A if condition else B.")
        return Apply("if", (value, condition, self.nested(self.choice)))

    def chain(self, signs: tuple[str, ...], operand: Callable[[], Node]) -> Node:
        operators, operands = [], [operand()]
        while sign := self.take(*signs):
            operators.append(sign)
            operands.append(operand())
        return Chain(tuple(operators), tuple(operands)) if operators else operands[0]

    def either(self) -> Node:
        return self.chain(("or",), lambda: self.chain(("and",), self.negation))

    def negation(self) -> Node:
        if self.take("not"):
            return Apply("not", (self.nested(self.negation),))
        return self.chain(COMPARISONS, lambda: self.chain(("+", "-"), self.product))

    def starts_factor(self) -> bool:
        return self.next.kind == "name" or self.next.text in ("(", "√") or (self.next.text == "|" and not self.in_bars)

    def product(self) -> Node:
        operators: list[str] = []
        operands = [self.signed()]
        while True:
            sign = self.take("*", "/", "%")
            if not sign and self.next.kind == "number":
                raise self.refuse("an operator is missing before this number. Write * to multiply or ^ for a power.")
            if not sign and not self.starts_factor():
                return Chain(tuple(operators), tuple(operands)) if operators else operands[0]
            if not sign and operators and operators[-1] == "/":
                raise self.refuse("this can be read two ways, like 1/2x. Write 1/(2x) or 1/2*x.")
            operators.append(sign or "*")
            operands.append(self.signed())

    def signed(self) -> Node:
        if sign := self.take("-", "+"):
            operand = self.nested(self.signed)
            return Apply("-", (operand,)) if sign == "-" else operand
        return self.power()

    def exponent(self) -> Node | None:
        if self.next.kind == "raised":
            return self.number()
        return self.nested(self.signed) if self.take("^") else None

    def power(self) -> Node:
        base = self.atom()
        typed = self.next.text == "^"
        exponent = self.exponent()
        if exponent is None:
            return base
        if typed and self.next.kind == "name" and not names_in(base) and self.source[self.next.at - 1].isdigit():
            raise self.refuse("this can be read two ways, like e^2x. Write e^(2x) or e^2*x.")
        return Apply("^", (base, exponent))

    def number(self) -> Node:
        token = self.next
        if not math.isfinite(float(token.text)):
            raise self.refuse("this number is too large. Keep numbers below 1e308.")
        self.position += 1
        return Literal(float(token.text), token.text)

    def atom(self) -> Node:
        if self.next.kind == "number":
            return self.number()
        if self.next.kind == "name":
            return self.named()
        if self.next.kind == "text":
            self.position += 1
            return Text(normalize("NFC", self.tokens[self.position - 1].text[1:-1]))
        if self.take("√"):
            return Apply("sqrt", (self.nested(self.atom),))
        for opening, closing, operator in (("(", ")", "()"), ("|", "|", "abs")):
            if self.take(opening):
                outer, self.in_bars = self.in_bars, opening == "|"
                inner = self.nested(self.choice)
                self.in_bars = outer
                self.expect(closing, f"a closing '{closing}' is missing. Add it.")
                return Apply(operator, (inner,))
        raise self.refuse("a number, a variable or '(' is missing here. Complete the formula.")

    def named(self) -> Node:
        token = self.next
        name = token.text
        self.position += 1
        if name in self.variables:
            return self.indexed(Name(name)) if self.variables[name] else Name(name)
        if name in CONSTANTS:
            return Literal(CONSTANTS[name], name)
        if name == "ones" and self.counted:
            return self.ones()
        if name in self.functions:
            return self.call(token)
        if name in (*REDUCTIONS, *PUZZLES):
            raise self.refuse(f"{name} works on a row, and there is none here. Give a variable a count.", token)
        if self.next.text == "(":
            raise self.refuse(f"unknown function '{excerpt(name)}'. {suggest(name, self.functions)}", token)
        raise self.refuse(f"unknown name '{excerpt(name)}'. {suggest(name, [*self.variables, *CONSTANTS])}", token)

    def indexed(self, row: Name) -> Node:
        """`x[2]`, `m[1][3]` or `m[1, 3]`. After anything but a row, square brackets only group."""
        node: Node = row
        if self.source[self.next.at - 1 : self.next.at + 1] == f"{row.name[-1]}(":
            raise self.refuse(f"this can be read two ways. Write {row.name}[1] for an element, or * to multiply.")
        indices = 0
        while self.source.startswith("[", self.next.at):
            self.position += 1
            for index in self.arguments("a closing ']' is missing. Add it."):
                indices += 1
                if indices > len(self.variables[row.name]):
                    shape = shape_in_words(self.variables[row.name])
                    raise self.refuse(f"{row.name} is {shape}, so this is one index too many. Remove it.")
                node = Apply(INDEX, (node, index))
        return node

    def arguments(self, unclosed: str) -> list[Node]:
        """Those after an opening bracket, and its closing one."""
        arguments = [self.nested(self.choice)]
        while self.take(","):
            arguments.append(self.nested(self.choice))
        self.expect(")", unclosed)
        return arguments

    def ones(self) -> Node:
        if not self.take("(") or self.take(")"):
            return Name("ones")
        variable = self.next.text
        problem = "ones counts the 1 bits of one variable. Write ones(x), or ones() for the whole chromosome."
        if variable not in self.counted:
            raise self.refuse(problem)
        self.position += 1
        self.expect(")", problem)
        return Name(f"ones({variable})")

    def call(self, token: Token) -> Node:
        name = token.text
        # sin^2(x) squares the sine, but sin^-1(x) would mean its inverse.
        raised = self.next.kind == "raised" or (self.take("^") and self.next.kind == "number")
        if raised and self.next.text.startswith("-"):
            raise self.refuse(f"this can be read two ways. Write 1/{name}(x), or name the inverse function.")
        exponent = self.number() if raised else None
        self.expect("(", f"{name} needs brackets. Write {name}(x).")
        arguments = self.arguments("a closing ')' is missing. Add it.")
        node = Apply(name, tuple(arguments))
        if name in ROUTES and isinstance(tour := arguments[0], Name) and tour.name in self.ordered:
            # The matrix has the cities in the order of the scenario's list, whatever they are called.
            node = Apply(name, (Name(places_name(tour.name), tour.name), *arguments[1:]))
        if name not in PUZZLES and not (is_reduction(node) and shape_of(arguments[0], self.variables)):
            self.check_count(token, len(arguments))
        return Apply("^", (node, exponent)) if exponent else node

    def check_count(self, token: Token, count: int) -> None:
        name = token.text
        if name not in FUNCTIONS:
            raise self.refuse(f"{name} works on one row. For single numbers, write + between them.", token)
        function = FUNCTIONS[name]
        if not function.least <= count <= function.most:
            wanted = f"at least {function.least}" if count < function.least else f"at most {function.most}"
            raise self.refuse(f"{name} takes {wanted} value(s), not {count}. Check the commas.", token)
