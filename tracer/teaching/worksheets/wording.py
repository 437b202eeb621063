"""What a worksheet says before its tables: the problem, its figures, and every rule that the work needs."""

from collections.abc import Iterator, Sequence

from tracer.export.document import labelled
from tracer.genes.reals import Reals
from tracer.model.scenario import MAX_DATA_NUMBERS
from tracer.notation.figures import typed
from tracer.notation.table import Column, label_column
from tracer.operators.plan import Plan
from tracer.problems.dispatch.dispatch import ByLambda
from tracer.problems.formulas.puzzles import ATTACKS, DISTANCES, MATCHES, PATH_LENGTH, TOUR_LENGTH
from tracer.problems.formulas.syntax import Apply, walk
from tracer.problems.problem import Problem
from tracer.problems.scenes import Route, scene_of
from tracer.tables.summary import problem_settings
from tracer.teaching.worksheets.boxes import SIGNIFICANT_DIGITS, USUAL_PLACES, Box, BoxTable, gene_places
from tracer.teaching.worksheets.dispatch import units_table
from tracer.teaching.worksheets.dispatch_rules import dispatch_rules

ELITES = "The elites are the best members, best first. They open the next population unchanged."
_MOST_COLUMNS = 12  # a wider matrix is cut into several tables
_MEANINGS = {
    TOUR_LENGTH: "tour_length adds the distance of each leg, and of the way back to the start.",
    PATH_LENGTH: "path_length adds the distance of each leg, with no way back to the start.",
    DISTANCES: "distances are along straight lines between the points.",
    ATTACKS: "Gene i is the row of the queen in column i. attacks counts the pairs that share a row or a diagonal, "
    "whatever stands between them.",
    MATCHES: "matches counts the positions at which the two strings have the same letter.",
    **dict.fromkeys(("sin", "cos", "tan"), "sin, cos and tan take radians."),
}


def _matrices(problem: Problem) -> dict[str, list[list[float]]]:
    found = {name: numbers[..., 0] for name, numbers in problem.data.items()}
    return {f"Data {name}": each.tolist() for name, each in found.items() if each.ndim == 2}


def statement(plan: Plan) -> list[str]:
    """With every number of the data that no table gives."""
    left_out = {"Known best", *_matrices(plan.problem)}
    pairs = problem_settings(plan.scenario, plan.problem, MAX_DATA_NUMBERS)
    return labelled([pair for pair in pairs if pair[0] not in left_out])


def given_tables(problem: Problem) -> Iterator[BoxTable]:
    if problem.dispatch:
        yield units_table(problem.dispatch.system)
    route = scene_of(problem)
    for title, rows in _matrices(problem).items():
        labels, headings = ([str(at) for at in range(1, len(each) + 1)] for each in (rows, rows[0]))
        if isinstance(route, Route) and len(route.cities) == len(rows):
            are_points = route.points is not None and rows == route.points.tolist() and len(headings) <= len("xyz")
            headings = [*"xyz"[: len(headings)]] if are_points else headings
            labels, headings = route.cities, route.cities if rows == route.matrix.tolist() else headings
        for start in range(0, len(headings), _MOST_COLUMNS):
            part = slice(start, start + _MOST_COLUMNS)
            columns = [label_column("Row"), *(Column("given", heading, derived=False) for heading in headings[part])]
            boxes = [list(map(Box, (label, *map(typed, row[part])))) for label, row in zip(labels, rows, strict=True)]
            yield BoxTable(title + f", from column {start + 1}" * bool(start), columns, boxes)


def _meanings(problem: Problem) -> Iterator[str]:
    formulas = filter(None, (problem.formula, *problem.terms.values()))
    used = {node.operator for formula in formulas for node in walk(formula.tree) if isinstance(node, Apply)}
    return iter(dict.fromkeys(meaning for name, meaning in _MEANINGS.items() if name in used))


def _of_evaluation(problem: Problem) -> Iterator[str]:
    yield from ["Write a chromosome with spaces between its genes."] * bool(
        problem.encoding.separator and problem.encoding.length > 1
    )
    yield from ["A chromosome holds the variables in the order above."] * (len(problem.encoding.shapes) > 1)
    yield from problem.encoding.instructions()
    if isinstance(problem.encoding, Reals) and (places := gene_places(problem.encoding)) > USUAL_PLACES:
        yield f"Give genes to {places} decimal places."
    yield from _meanings(problem)
    if problem.dispatch:
        yield from dispatch_rules(problem.dispatch)
    if isinstance(problem.dispatch, ByLambda):
        yield f"The error is demand{' + loss' * bool(problem.dispatch.system.losses)} − total output, with its sign."


def rules(plan: Plan, tables: Sequence[BoxTable]) -> Iterator[str]:
    yield (
        "Fill in the boxes, and keep the small print, which says which exercise this is. Count from 1, and from the "
        "left. Give whole numbers in full, "
        f"and other numbers to at least {USUAL_PLACES} decimal places or {SIGNIFICANT_DIGITS} significant digits. "
        "Within a box, round only the answer; later boxes may use that answer."
    )
    yield from rules_of_the_work(plan, tables)


def rules_of_the_work(plan: Plan, tables: Sequence[BoxTable]) -> Iterator[str]:
    """Only those that `tables` call for."""
    roles = {column.role for table in tables for column in table.columns}
    yield from _of_evaluation(plan.problem)
    if "share" in roles:
        part = "weight, or fitness where it has none," if "weight" in roles else "fitness"
        yield f"A share is a member's {part} over the sum. Its expected count is that share times the population."
    if roles & {"elite", "j", "from-the-top", "rank"} or plan.problem.dispatch:
        yield "Of two members of a population with equal fitness, the earlier counts as the better."
    if "elite" in roles:
        yield ELITES
    if "member" not in roles:
        return
    pairing, *crossing = plan.pairing.instructions()
    yield " ".join([*(plan.selection.instructions() if roles & plan.selection.roles else ()), pairing])
    if "crossover-draw" in roles:
        yield " ".join([*crossing, *_of_the_crossover_table(plan, roles)])
    else:
        yield "No pair is crossed, so each child starts as a copy of its parent."
    if "mutated" in roles:
        gene, mutation = plan.problem.encoding.gene, plan.mutation
        said = (plan.scope if "mutation-draw" in roles else mutation).instructions()
        yield " ".join(
            [f"Each child then has its {gene}s {mutation.participle} as its row says, in that order.", *said]
        )
    yield _of_survival(plan, roles)


def _of_the_crossover_table(plan: Plan, roles: set[str]) -> Iterator[str]:
    if "sites" in plan.crossover.given_keys:
        yield f"A site is the number of {plan.problem.encoding.gene}s to the left of a cut."
    if "mate" in roles:
        yield "Under Mate, write the number of the mate's row, or none."
        yield "A child starts from its own parent, by the draws in the row of the first of its pair."
    if "mix" in roles:
        yield f"The mix has one figure for {'each gene' if plan.crossover.words > 1 else 'the pair'}."
    if "pair" in roles:
        yield "A child stands in the row of its own parent, and starts from that one."


def _of_survival(plan: Plan, roles: set[str]) -> str:
    said = [plan.survival.instruction]
    said += ["The verdict is kept or rejected."] * ("verdict" in roles)
    if plan.survival.child_by_child:
        instead = ", with its parent in place of one that is rejected" * plan.survival.compares
        said.append(
            f"The next population lists {'the elites and then ' * ('elite' in roles)}each child in order{instead}."
        )
    return " ".join(said)


def notes_on_precision(table: BoxTable) -> Iterator[str]:
    for column, places in zip(table.columns, table.places, strict=True):
        if places > USUAL_PLACES:
            yield f"Give the whole column {column.heading} to at least {places} decimal places."
