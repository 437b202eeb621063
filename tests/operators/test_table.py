import ast
import re

from helpers import ROOT

from tracer.operators.table import OPERATORS

NAMES = {name for kinds in OPERATORS.values() for name in kinds}


def test_no_other_package_compares_a_setting_with_an_operators_name():
    found = []
    for path in (ROOT / "tracer").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))) if "operators" not in path.parts else ():
            parts = list(ast.walk(node)) if isinstance(node, ast.Compare) else []
            names = any(isinstance(part, ast.Constant) and part.value in NAMES for part in parts)
            if names and any(isinstance(part, ast.Attribute) and part.attr in OPERATORS for part in parts):
                found.append(f"{path.name}:{node.lineno}")
    assert found == []


def test_every_operator_has_its_row_in_the_manual():
    page = (ROOT / "docs" / "scenarios.md").read_text("utf-8")
    rows, key = [], ""
    for heading, name in re.findall(r'(?m)^\| (?:`(\w+)` )?\| `"([\w-]+)"` \|', page.split("### Operators")[1]):
        key = heading or key
        rows.append((key, name))
    assert sorted(rows) == sorted((key, name) for key, kinds in OPERATORS.items() for name in kinds)
