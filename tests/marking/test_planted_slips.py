"""In a run's hand tables, a slip in any cell of the breeding tables gets a cross, under each way of breeding."""

import pytest
from hand_tables import hand_tables
from helpers import marks_of, scenario_of, with_verdict
from strategies import KNAPSACK

from tracer.export.markdown import markdown
from tracer.scenario.build import build_plan
from tracer.teaching.exercises import worked_exercise

SQUARE = {"fitness": "x^2 + 1", "variables": {"x": {"bits": 6}}}


def spoiled(text, column):
    if column.kind == "genes":
        return text[:2] + "10"[int(text[2])] + text[3:]
    if column.role in ("member", "replaced-member", "mate", "rank"):
        return "2" if text == "none" else "1" if text != "1" else "3"
    return {"kept": "rejected", "rejected": "kept"}.get(text) or f"{float(text) * 1.5 + 3:.4f}"


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("problem", "ga"),
    [
        (SQUARE, {"children": 1, "survival": "replace-worst", "selection": "tournament"}),
        (SQUARE, {"children_per_pair": 1, "mutation_per": "child", "selection": "truncation"}),
        (SQUARE, {"pairing": "by-draw", "selection": "random", "mutation_per": "population"}),
        (SQUARE, {"pairing": "by-draw", "children_per_pair": 1, "survival": "better"}),
        (SQUARE, {"children": 2, "survival": "best-of-all", "mutation_rate": 0.5}),
        (KNAPSACK, {"children": 2, "elitism": 1, "survival": "better", "weight": "value + fitness - worst + 1"}),
    ],
    ids=lambda each: ",".join(map(str, each.values())) if "fitness" not in each else "",
)
def test_every_planted_slip_is_crossed(problem, ga):
    usual = {"population": 4, "elitism": 0, "crossover": "one-point", "mutation_rate": 0.1}
    scenario = scenario_of({"problem": problem, "ga": usual | ga})
    key = hand_tables(worked_exercise(build_plan(scenario), 1))
    passed = []
    for grid in key.grids[1:]:
        for row in grid.rows:
            for at in (at for at, column in enumerate(grid.columns) if column.derived):
                if grid.columns[at].role == "verdict" and row[2] == row[4]:
                    continue  # in a tie between child and parent, either verdict is accepted
                right, row[at] = row[at], spoiled(row[at], grid.columns[at])
                if row[at] not in with_verdict(marks_of(markdown(key), scenario), "wrong"):
                    passed.append((grid.title, row[0], grid.columns[at].heading, right))
                row[at] = right
    assert passed == []


SHEET = """No.,Chromosome,Fitness
1,01100,144
2,10011,361
3,00101,25
4,11000,576

Parent,Site,Child
01100,2,01000
11000,,11100

No.,Chromosome
1,{}
2,{}
3,{}
4,{}
"""


@pytest.mark.parametrize(
    ("survival", "listed", "wrong"),
    [
        ("replace-worst", "01000 10011 11100 11000", []),
        ("replace-worst", "11100 11000 10011 01000", []),
        ("replace-worst", "01000 00101 11100 11000", ["00101"]),
        ("best-of-all", "11100 11000 10011 01100", []),
        ("best-of-all", "11100 11000 10011 01000", ["01000"]),
    ],
)
def test_the_next_population_is_checked_without_a_table_of_survival(survival, listed, wrong):
    scenario = scenario_of("x-squared", given={}, ga__children=2, ga__survival=survival)
    marks = marks_of(SHEET.format(*listed.split()), scenario)
    assert with_verdict(marks, "wrong") == wrong
    assert {cell.verdict for cell in marks.cells if cell.table == 3 and cell.heading == "Chromosome"} <= {
        "right",
        "wrong",
    }


def test_a_table_with_no_chromosomes_under_a_row_of_bits():
    marks = marks_of("Zza,Zzb\n27,0.262\n30,0.291\n34,0.330\n12,0.117\n", scenario_of({"problem": KNAPSACK}))
    assert with_verdict(marks, "right") == ["0.262", "0.291", "0.330", "0.117"]
