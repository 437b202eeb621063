import math

import numpy as np
import pytest

from tracer import InputError
from tracer.problems.formulas.formula import Formula


def value(source):
    return Formula.parse(source, dict.fromkeys(["x", "y", "x1"], ()))(
        {"x": np.array([3.0]), "y": np.array([-2.0]), "x1": np.array([5.0])}, 1
    )[0]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("15x - x^2", 36),
        ("x² + x**3", 36),
        ("-x^2", -9),
        ("2^3^2", 512),
        ("2^-1 + x⁻¹", 0.5 + 1 / 3),
        ("3xy²", 36),
        ("3|y| + ||y| - x| + |x - (2|y|)|", 8),
        ("2(x + 1)(y - 1)", -24),
        ("x(x + 1)", 12),
        ("x₁ − 2×x ÷ 4", 3.5),
        ("f(x) = 2πx", 6 * math.pi),
        ("1e2 + 2e", 100 + 2 * math.e),
        ("x sin(x)", 3 * math.sin(3)),
        ("sin²(x) + cos^2(x)", 1),
        ("sind(30) + cosd(90) + tand(45) + asind(1)", 91.5),
        ("ln(e) + log(8, 2) + log10(100) + √9 + |y|", 11),
        ("max(x, y, 0) + min(x, y) + round(2.5) + floor(-0.5) + 7 % 4", 6),
        ("1 if y < 0 < x else 2", 1),
        ("1 if x ≤ 2 else 2 if x = 3 else 3", 2),
        ("(x > 1) + (not x > 1) + (x > 5 or y < 0 and x != 1)", 2),
        ("0 if y < 0 else sqrt(y)", 0),
        ("y > 0 and ln(y) > 1", 0),
        ("+".join(["x"] * 3000), 9000),
    ],
    ids=lambda each: str(each)[:30],
)
def test_formulas_as_people_type_them(source, expected):
    assert value(source) == pytest.approx(expected)


@pytest.mark.parametrize("source", ["sqrt(y)", "1/(x - 3)", "tand(90)", "1 if sqrt(y) > 0 else 2", "9^9^9"])
def test_a_formula_with_no_value_gives_none(source):
    assert not math.isfinite(value(source))


@pytest.mark.parametrize(
    ("source", "at", "words"),
    [
        ("x + z", 5, "unknown name 'z'"),
        ("sine(x)", 1, "Did you mean 'sin"),
        ("sin x", 5, "needs brackets"),
        ("(x + 1", 7, "missing"),
        ("x +", 4, "missing"),
        ("1/2x", 4, "two ways"),
        ("e^2x", 4, "two ways"),
        ("0,5 * x", 2, "decimals with a point"),
        ("x 2", 3, "operator is missing"),
        ("x.real", 2, "no meaning"),
        ("__import__('os')", 12, "no meaning"),
        ("1 if x", 7, "'else'"),
        ("max(x)", 1, "at least 2"),
        ("(" * 99 + "x", 42, "nested deeper"),
    ],
    ids=lambda each: str(each)[:20],
)
def test_anything_else_is_refused_at_its_place(source, at, words):
    with pytest.raises(InputError, match=f"at character {at}:") as error:
        value(source)
    assert words in str(error.value)
